//! Writes a set: its alternation, its members, and its index.

use ofa_common::keys::{ClassTest, Entry, Key, List};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::module::Module;
use super::nfa::Cache;
use super::plans::{Writer, context, flavor};
use super::values::{bytes, number, optional, packed, variant};
use super::{groups, prefilter, tables};
use crate::base::byte_set::ByteSet;
use crate::plan::{
    EndScanner, Index, Joint, Keys, Matches, MemberEngine, MemberPlan, Plan, Set, SetEnds,
};
use crate::vector::keys::Calling;

/// A run begins so many bytes too early in less time than it takes to test them.
const UNTESTED_REACH: usize = 8;

/// The module behind `set!`, of which `SET` is the value.
pub fn set(whole: &Plan<Set>) -> Module {
    let Plan { subject: plan, searches, basis } = whole;
    let mut writer = Writer::new(basis);
    let alone: Vec<_> = plan.members.iter().filter_map(|member| member.alone.as_ref()).collect();
    let bases = (plan.members.iter().filter_map(|member| member.basis.as_ref()))
        .chain(alone.iter().map(|alone| &alone.basis))
        .chain([basis])
        .chain(plan.keyless.as_ref().map(|keyless| &keyless.basis));
    let lazy: Vec<_> = bases.flat_map(|basis| &basis.lazy_dfas).map(|lazy| &**lazy).collect();
    let size = basis.settings.cache.map(|size| size.0);
    writer.engines.pool = Some(Cache::new(&mut writer.engines.module, &lazy, size));

    let find = alternation(&mut writer, whole);
    let match_stream = writer.match_stream(searches.match_stream.as_ref());
    let is_match = plan.has_code.then(|| writer.route(&searches.is_match.plan));
    let is_match = is_match.map_or(quote!(Index(&INDEX)), |route| quote!(Alternation(#route)));
    let all = joint(&mut writer, &plan.all);
    let keyless = plan.keyless.as_ref().map(|keyless| {
        writer.engines.turn_to(&keyless.basis);
        joint(&mut writer, &keyless.joint)
    });
    let (first, matches) = match plan.matches {
        Matches::Each => {
            let (captures, is_match): (Vec<_>, Vec<_>) = alone
                .into_iter()
                .map(|member| {
                    writer.engines.turn_to(&member.basis);
                    (writer.route(&member.captures), writer.route(&member.is_match))
                })
                .unzip();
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
            let (keyless, far) = (optional(keyless), list(plan.index.far_members));
            quote!(SetEnds::keyed(#all, #keyless, &INDEX, #far, #context))
        }
    };
    let index = index(&mut writer, plan);

    let patterns = plan.members.iter().map(|member| &member.pattern);
    let groups = plan.members.iter().map(|member| groups::names(&member.syntax));
    let flavor = flavor(basis.haystack);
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
        pub const SET: &#flavor::RegexSet = &#flavor::regex_set(PROGRAM);
    });
    module
}

fn alternation<'a>(writer: &mut Writer<'a>, whole: &'a Plan<Set>) -> TokenStream {
    let Plan { subject: plan, searches, .. } = whole;
    let route = writer.route(&searches.find.plan);
    let slow_way = writer.slow_way(searches.slow_way.as_ref());
    let tags = number(plan.tags);
    let [retry, byte] = [plan.price.retry, plan.price.byte].map(Literal::u32_unsuffixed);
    let price = quote!(Price { retry: #retry, byte: #byte });
    let Set { has_code, needs_heap, .. } = plan;
    quote!(Alternation { route: #route, slow_way: #slow_way, tags: #tags, has_code: #has_code, price: #price, needs_heap: #needs_heap })
}

fn matches_by_index(plan: &Set, keyless: Option<&TokenStream>) -> TokenStream {
    let members = plan.members.iter().zip(&plan.index.callings);
    let unanchored =
        members.filter(|(member, calling)| !member.is_anchored && calling.reach().is_some());
    let (joint, unanchored) = (optional(keyless), number(unanchored.count()));
    quote!(Index(&INDEX, #joint, #unanchored))
}

fn joint<'a>(writer: &mut Writer<'a>, Joint { ends, members }: &'a Joint) -> TokenStream {
    let naming = match &ends.scanner {
        _ if members.len() <= 1 => quote!(Lone),
        EndScanner::Ofa(ofa) => {
            let reports = tables::reports(&ofa.ofa.reports);
            quote!(Reports(#reports))
        }
        EndScanner::Lazy(_) => quote!(Threads),
    };
    let ends = writer.ends(ends);
    let members = packed(&members.iter().map(|member| member.0).collect::<Vec<_>>());
    let value = quote!(Joint { ends: #ends, naming: Naming::#naming, members: #members });
    let name = writer.engines.module.define("JOINT", "Joint", &value);
    quote!(&#name)
}

fn index<'a>(writer: &mut Writer<'a>, plan: &'a Set) -> TokenStream {
    let Index { callings, anywhere, skip, at_start, tests, entries, keyless, near, far, .. } =
        &plan.index;
    let all = || plan.members.iter().zip(callings);
    let members: Vec<_> = all().map(|(plan, calling)| member(writer, plan, calling)).collect();
    let first = |test: fn(&MemberPlan, &Calling) -> bool| {
        number(all().take_while(|(member, calling)| !test(member, calling)).count())
    };
    let verbatim = |member: &MemberPlan| {
        if let MemberEngine::Verbatim(text) = &member.engine { text.len() } else { 0 }
    };
    let longest_verbatim = number(plan.members.iter().map(verbatim).max().unwrap_or(0));
    let first_unanchored = first(|member, _| !member.is_anchored);
    let first_with_late_keys =
        first(|member, calling| member.is_anchored && calling.reach().is_some());
    let skip = optional(skip.as_ref().map(|filter| {
        let filter = writer.engines.filter(filter);
        quote!(&#filter)
    }));
    let start_buckets = number((1 << at_start.finder.buckets) - 1);
    let [anywhere, at_start] = [anywhere, at_start].map(keys);
    let tests = bytes(&tests.iter().copied().flat_map(ClassTest::encode).collect::<Vec<_>>());
    let entries = bytes(&entries.iter().copied().flat_map(Entry::encode).collect::<Vec<_>>());
    let (keyless, near) = (list(*keyless), number(*near));
    let far = far.iter().map(|far| {
        let (class, others) = (bytes(&far.class.class()), number(far.others));
        quote!(Mostly { class: #class, others: #others })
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

fn member<'a>(writer: &mut Writer<'a>, plan: &'a MemberPlan, calling: &Calling) -> TokenStream {
    if let Some(basis) = &plan.basis {
        writer.engines.turn_to(basis);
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
        MemberEngine::Compiled(route, scanner, slow_way) => {
            let route = writer.route(route);
            let scanner = match scanner {
                EndScanner::Ofa(ofa) => writer.engines.ofa(ofa),
                EndScanner::Lazy(lazy) => writer.engines.lazy(lazy),
            };
            let slow_way = writer.slow_way(slow_way.as_ref());
            quote!(Compiled(#route, #scanner, #slow_way))
        }
    };
    let (min, max, class) = match calling {
        Calling::Keys { reach, .. } => {
            let is_tested = reach.max.is_none_or(|max| max - reach.min > UNTESTED_REACH);
            (reach.min, reach.max, is_tested.then_some(reach.bytes))
        }
        Calling::AtStart(_) => (0, Some(0), None),
        Calling::Everywhere => (0, Some(0), Some(plan.idle).filter(|&idle| idle != ByteSet::EMPTY)),
    };
    let min = number(min);
    let max = max.map(number).map_or(quote!(!0), |max| quote!(#max));
    let class = optional(class.map(|class| bytes(&class.class())));
    let is_anchored = plan.is_anchored;
    quote! {
        Member {
            engine: MemberEngine::#engine,
            reach: Reach { min: #min, max: #max, class: #class },
            is_anchored: #is_anchored,
        }
    }
}
