//! Writes a set: its alternation, its members, and its index.

use ofa_common::keys::{ClassTest, Entry, Key, List};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::module::Module;
use super::nfa::Cache;
use super::plans::{api_module, context, match_stream};
use super::values::{bytes, number, optional, packed, price, variant};
use super::writer::Writer;
use super::{groups, prefilter, tables};
use crate::base::byte_set::ByteSet;
use crate::plan::{
    EndScanner, Index, Joint, Keys, Matches, MemberEngine, MemberPlan, Plan, Set, SetEnds,
};
use crate::vector::keys::Trigger;

/// If the start of a match is known to within so many bytes, running the member over them is quicker than
/// testing their class.
const UNTESTED_REACH: usize = 8;

/// The module behind `set!`, of which `SET` is the value.
pub fn set(whole: &Plan<Set>) -> Module {
    let Plan { subject: plan, searches, basis } = whole;
    let mut writer = Writer::new(basis);
    writer.engines.pool = Some(shared_cache(&mut writer.engines.module, whole));

    let find = alternation(&mut writer, whole);
    let match_stream =
        optional(searches.match_stream.as_ref().map(|it| match_stream(&mut writer, it)));
    let is_match = plan.has_code.then(|| writer.write(&searches.is_match.plan));
    let is_match = is_match.map_or(quote!(Index(&INDEX)), |route| quote!(Alternation(#route)));
    let all = joint(&mut writer, &plan.all);
    let keyless = plan.keyless.as_ref().map(|keyless| {
        writer.engines.set_basis(&keyless.basis);
        joint(&mut writer, &keyless.joint)
    });
    let (first, matches) = match plan.matches {
        Matches::Each => {
            let mut captures = Vec::new();
            let mut is_match = Vec::new();
            for own in plan.members.iter().filter_map(|member| member.own_searches.as_ref()) {
                writer.engines.set_basis(&own.basis);
                captures.push(writer.write(&own.captures));
                is_match.push(writer.write(&own.is_match));
            }
            (quote!(Each(&[#(#captures),*])), quote!(Each(&[#(#is_match),*])))
        }
        Matches::Joint => (quote!(Index(&INDEX)), quote!(Joint(#all))),
        Matches::Index => (quote!(Index(&INDEX)), matches_by_index(plan, keyless.as_ref())),
    };
    let context = context(plan.context);
    let ends = match plan.ends {
        SetEnds::Joint(unit) => {
            let unit = variant(unit);
            quote!(SetEnds::joint(#all, Unit::#unit, #context))
        }
        SetEnds::Keyed => {
            let keyless = optional(keyless);
            let far = list(plan.index.far_members);
            quote!(SetEnds::keyed(#all, #keyless, &INDEX, #far, #context))
        }
    };
    let index = index(&mut writer, plan);

    let patterns = plan.members.iter().map(|member| &member.pattern);
    let groups = plan.members.iter().map(|member| groups::names(&member.syntax));
    let api = api_module(basis.haystack);
    let mut module = writer.engines.module;
    module.items.extend(quote! {
        static INDEX: Index = #index;
        static FIRST: First = First::#first;
        static WHICH: Which = Which::#matches;
        static ALTERNATION: Alternation = #find;
        static SET_ENDS: SetEnds = #ends;
        const PROGRAM: &SetProgram = &SetProgram {
            patterns: &[#(#patterns),*],
            groups: &[#(#groups),*],
            index: &INDEX,
            is_match: AnyMatch::#is_match,
            matches: &WHICH,
            first: &FIRST,
            find: &ALTERNATION,
            ends: &SET_ENDS,
            match_stream: #match_stream,
        };
        pub const SET: &#api::RegexSet = &#api::regex_set(PROGRAM);
    });
    module
}

/// The one cache of all the set's lazy DFAs.
fn shared_cache(module: &mut Module, Plan { subject: plan, basis, .. }: &Plan<Set>) -> Cache {
    let members = || plan.members.iter();
    let bases = (members().filter_map(|member| member.basis.as_ref()))
        .chain(members().filter_map(|member| Some(&member.own_searches.as_ref()?.basis)))
        .chain([basis])
        .chain(plan.keyless.as_ref().map(|keyless| &keyless.basis));
    let lazy: Vec<_> = bases.flat_map(|basis| &basis.lazy_dfas).map(|lazy| &**lazy).collect();
    Cache::new(module, &lazy, basis.settings.cache.map(|size| size.0))
}

fn alternation(writer: &mut Writer<'_>, whole: &Plan<Set>) -> TokenStream {
    let Plan { subject: plan, searches, .. } = whole;
    let route = writer.write(&searches.find.plan);
    let overrun_nfa = writer.write(&searches.overrun_nfa);
    let tags = number(plan.tags);
    let price = price(plan.price);
    let Set { has_code, needs_heap, .. } = plan;
    quote!(Alternation { route: #route, overrun_nfa: #overrun_nfa, tags: #tags, has_code: #has_code, price: #price, needs_heap: #needs_heap })
}

fn matches_by_index(plan: &Set, keyless: Option<&TokenStream>) -> TokenStream {
    let members = plan.members.iter().zip(&plan.index.triggers);
    let unanchored =
        members.filter(|(member, trigger)| !member.is_anchored && trigger.reach().is_some());
    let unanchored = number(unanchored.count());
    let joint = optional(keyless);
    quote!(Index(&INDEX, #joint, #unanchored))
}

/// Defines a scan for the ends of several members, with the means to tell whose end it has found.
fn joint(writer: &mut Writer<'_>, Joint { ends, members }: &Joint) -> TokenStream {
    let naming = match &ends.scanner {
        _ if members.len() <= 1 => quote!(Lone),
        EndScanner::Ofa(ofa) => {
            let reports = tables::reports(&ofa.ofa.reports);
            quote!(Reports(#reports))
        }
        EndScanner::Lazy(_) => quote!(Threads),
    };
    let ends = writer.write(ends);
    let members = packed(&members.iter().map(|member| member.0).collect::<Vec<_>>());
    let value = quote!(Joint { ends: #ends, naming: Naming::#naming, members: #members });
    let name = writer.engines.module.define("JOINT", "Joint", &value);
    quote!(&#name)
}

fn index<'a>(writer: &mut Writer<'a>, plan: &'a Set) -> TokenStream {
    let Index { triggers, anywhere, skip, at_start, tests, entries, keyless, near, far, .. } =
        &plan.index;
    let all = || plan.members.iter().zip(triggers);
    let members: Vec<_> = all().map(|(plan, trigger)| member(writer, plan, trigger)).collect();
    // The index of the first member that passes a test, or else the number of members.
    let first = |test: fn(&MemberPlan, &Trigger) -> bool| {
        number(all().take_while(|(member, trigger)| !test(member, trigger)).count())
    };
    let verbatim = |member: &MemberPlan| {
        if let MemberEngine::Verbatim(text) = &member.engine { text.len() } else { 0 }
    };
    let longest_verbatim = number(plan.members.iter().map(verbatim).max().unwrap_or(0));
    let first_unanchored = first(|member, _| !member.is_anchored);
    let first_with_late_keys =
        first(|member, trigger| member.is_anchored && trigger.reach().is_some());
    let skip = optional(skip.as_ref().map(|filter| {
        let filter = writer.engines.filter(filter);
        quote!(&#filter)
    }));
    let start_buckets = number((1 << at_start.finder.buckets) - 1);
    let [anywhere, at_start] = [anywhere, at_start].map(keys);
    let tests = bytes(&tests.iter().copied().flat_map(ClassTest::encode).collect::<Vec<_>>());
    let entries = bytes(&entries.iter().copied().flat_map(Entry::encode).collect::<Vec<_>>());
    let keyless = list(*keyless);
    let near = number(*near);
    let far = far.iter().map(|far| {
        let class = bytes(&far.class.class());
        let others = number(far.others);
        quote!(LooseClass { class: #class, others: #others })
    });
    quote! {
        Index {
            members: &[#(#members),*],
            anywhere: #anywhere,
            skip: #skip,
            at_start: #at_start,
            start_buckets: #start_buckets,
            tests: #tests,
            entries: #entries,
            keyless: #keyless,
            near: #near,
            far: &[#(#far),*],
            longest_verbatim: #longest_verbatim,
            first_unanchored: #first_unanchored,
            first_with_late_keys: #first_with_late_keys,
        }
    }
}

fn keys(Keys { finder, keys }: &Keys) -> TokenStream {
    let finder = prefilter::shift_or(finder);
    let keys = bytes(&keys.iter().copied().flat_map(Key::encode).collect::<Vec<_>>());
    quote!(Keys { finder: #finder, keys: #keys })
}

fn list(List { start, end }: List) -> TokenStream {
    let [start, end] = [start, end].map(Literal::u32_unsuffixed);
    quote!(List { start: #start, end: #end })
}

fn member<'a>(writer: &mut Writer<'a>, plan: &'a MemberPlan, trigger: &Trigger) -> TokenStream {
    if let Some(basis) = &plan.basis {
        writer.engines.set_basis(basis);
    }
    let engine = match &plan.engine {
        MemberEngine::Verbatim(text) => {
            let text = bytes(text);
            quote!(Verbatim(#text))
        }
        MemberEngine::Lazy(lazy) => {
            let lazy = writer.engines.lazy(lazy);
            quote!(Lazy(#lazy))
        }
        MemberEngine::Compiled { route, scanner, overrun_nfa } => {
            let route = writer.write(route);
            let scanner = match scanner {
                EndScanner::Ofa(ofa) => writer.engines.ofa(ofa),
                EndScanner::Lazy(lazy) => writer.engines.lazy(lazy),
            };
            let overrun_nfa = writer.write(overrun_nfa);
            quote!(Compiled(#route, #scanner, #overrun_nfa))
        }
    };
    let reach = reach(plan, trigger);
    let is_anchored = plan.is_anchored;
    quote!(Member { engine: MemberEngine::#engine, reach: #reach, is_anchored: #is_anchored, })
}

/// The runtime's `Reach`: where a member's match can start, seen from its key.
fn reach(plan: &MemberPlan, trigger: &Trigger) -> TokenStream {
    let write = |min: usize, max: Option<usize>, class: Option<ByteSet>| {
        let min = number(min);
        let max = max.map(number).map_or(quote!(!0), |max| quote!(#max));
        let class = optional(class.map(|class| bytes(&class.class())));
        quote!(Reach { min: #min, max: #max, class: #class })
    };
    match trigger {
        Trigger::Keys { reach, .. } => {
            let is_tested = reach.max.is_none_or(|max| max - reach.min > UNTESTED_REACH);
            write(reach.min, reach.max, is_tested.then_some(reach.bytes))
        }
        Trigger::AtStart(_) => write(0, Some(0), None),
        Trigger::Everywhere => {
            write(0, Some(0), Some(plan.idle).filter(|&idle| idle != ByteSet::EMPTY))
        }
    }
}
