//! Writes each search's plan as the value that the runtime executes.

use ofa_common::cost::Cost;
use ofa_common::plan::{Context, Lengths};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::engines::Engines;
use super::groups::PatternType;
use super::module::Module;
use super::values::{bound, bytes, name, number, optional, variant};
use super::{groups, tables};
use crate::base::options::Haystack;
use crate::base::part::Part;
use crate::nfa::LazyDfa;
use crate::plan::{
    Anchored, Basis, Bulk, Dense, EndScanner, Ends, EveryEnd, FirstEnds, MatchStreaming, Plan,
    Regex, Route, Search, Skip, SpanScanner, Tries, Unanchored,
};

/// The module behind `ofa!`, of which `REGEX` is the value.
pub fn regex(plan: &Plan<Regex>) -> Module {
    let Plan { subject: regex, searches, basis } = plan;
    let mut writer = Writer::new(basis);
    writer.engines.module.first_shard = regex.pattern.bytes().map(usize::from).sum();
    let source = &regex.pattern;
    let group_names = groups::names(&regex.syntax);
    let Lengths { min, max, tail, head } = regex.lengths;
    let [min, max, tail, head] = [min, max, tail, head].map(bound);
    let find = writer.route(&searches.find.plan);
    let captures = writer.route(&regex.captures.plan);
    let is_match = writer.route(&searches.is_match.plan);
    let shortest_match = writer.route(&regex.shortest_match.plan);
    let is_full_match = writer.route(&regex.is_full_match.plan);
    let dense = optional(regex.dense.as_ref().map(|dense| writer.dense(dense)));
    let slow_way = writer.slow_way(searches.slow_way.as_ref());
    let overlapping = optional(regex.overlapping.as_ref().map(|nfa| writer.engines.lazy(nfa)));
    let match_stream = writer.match_stream(searches.match_stream.as_ref());
    let end_positions = match &searches.end_positions.plan {
        EveryEnd::AtEnd(route) => {
            let route = writer.route(route);
            quote!(EveryEnd::AtEnd(#route))
        }
        EveryEnd::Scan(ends) => {
            let ends = writer.ends(ends);
            quote!(EveryEnd::Scan(#ends))
        }
    };
    let stream = optional(searches.stream.as_ref().map(|stream| {
        let ends = writer.ends(&stream.ends);
        let unit = variant(stream.unit);
        let context = context(stream.context);
        quote!(Streaming::new(#ends, Unit::#unit, #context))
    }));
    let mut module = writer.engines.module;
    let api = api_module(basis.haystack);
    let PatternType { type_name, value } = groups::pattern(&mut module, plan);
    module.items.extend(quote! {
        const PROGRAM: &Program = &Program {
            about: &About {
                source: #source,
                groups: #group_names,
                lengths: Lengths { min: #min, max: #max, tail: #tail, head: #head },
            },
            is_match: #is_match,
            shortest_match: #shortest_match,
            is_full_match: #is_full_match,
            find: #find,
            captures: #captures,
            dense: #dense,
            overlapping: #overlapping,
            slow_way: #slow_way,
            end_positions: #end_positions,
            stream: #stream,
            match_stream: #match_stream,
        };
        pub const REGEX: &#api::Regex<#type_name> = &#api::regex(#value, PROGRAM);
    });
    module
}

pub fn context(Context { behind, ahead }: Context) -> TokenStream {
    let [behind, ahead] = [behind, ahead].map(|bytes| optional(bytes.map(number)));
    quote!(Context { behind: #behind, ahead: #ahead })
}

fn cost(Cost(cost): Cost) -> TokenStream {
    let cost = Literal::u64_unsuffixed(cost);
    quote!(Cost(#cost))
}

/// The module of `ofa::__private` that has the constructors for this kind of haystack.
pub fn api_module(haystack: Haystack) -> Ident {
    name(match haystack {
        Haystack::Text => "for_text",
        Haystack::Bytes => "for_bytes",
    })
}

/// Writes searches, and the engines that they name. What several searches share is written once.
pub struct Writer<'a> {
    pub engines: Engines<'a>,
    unanchored: Vec<(&'a Unanchored, Ident)>,
    ends: Vec<(&'a Ends, Ident)>,
}

impl<'a> Writer<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        Self { engines: Engines::new(basis), unanchored: Vec::new(), ends: Vec::new() }
    }

    pub fn route(&mut self, route: &'a Route) -> TokenStream {
        let code = optional(route.code.as_ref().map(|code| self.engines.direct(code)));
        let longest = bound(route.longest.unwrap_or(usize::MAX));
        let search = optional(route.search.as_ref().map(|search| self.search(search)));
        let advance = Literal::u32_unsuffixed(route.advance);
        quote!(&Route { code: #code, longest: #longest, advance: #advance, search: #search })
    }

    pub fn slow_way(&mut self, nfa: Option<&Part<LazyDfa>>) -> TokenStream {
        optional(nfa.map(|nfa| self.engines.lazy(nfa)))
    }

    pub fn match_stream(&mut self, stream: Option<&MatchStreaming>) -> TokenStream {
        optional(stream.map(|stream| {
            let nfa = self.engines.lazy(&stream.nfa);
            let skip = self.skip(&stream.skip);
            let context = context(stream.context);
            let idle = bytes(&stream.idle.class());
            let reach = super::prefilter::reach(&stream.reach);
            quote!(&MatchStreaming { nfa: #nfa, idle: #idle, skip: #skip, context: #context, reach: #reach })
        }))
    }

    fn search(&mut self, search: &'a Search) -> TokenStream {
        let (kind, parts) = match search {
            Search::AtStart(engine) => ("AtStart", vec![self.anchored(engine)]),
            Search::AtEnd(engine) => ("AtEnd", vec![self.anchored(engine)]),
            Search::ThenGroups(span, engine) => {
                ("ThenGroups", vec![self.search(span), self.anchored(engine)])
            }
            Search::Unanchored(unanchored) => return self.unanchored(unanchored),
            Search::Ends(ends) => return self.ends(ends),
        };
        let kind = name(kind);
        quote!(&#kind(#(#parts),*))
    }

    fn anchored(&mut self, engine: &Anchored) -> TokenStream {
        match engine {
            Anchored::Compiled(dfa) => self.engines.anchored(dfa),
            Anchored::Lazy(lazy) => self.engines.lazy(lazy),
            Anchored::Direct { code, linear } => {
                let code = self.engines.direct(code);
                let linear = optional(linear.as_deref().map(|it| self.anchored(it)));
                quote!(&AtOneStart { code: #code, linear: #linear })
            }
        }
    }

    fn skip(&mut self, Skip { prefilter, pace }: &Skip) -> TokenStream {
        let (prefilter, pace) =
            (optional(prefilter.as_ref().map(|it| self.engines.prefilter(it))), cost(*pace));
        quote!(Skip { prefilter: #prefilter, pace: #pace })
    }

    fn tries(&mut self, Tries { code, toll }: &Tries) -> TokenStream {
        let code = self.engines.direct(code);
        let toll = Literal::u32_unsuffixed(*toll);
        quote!(Tries { code: #code, toll: #toll })
    }

    fn unanchored(&mut self, unanchored: &'a Unanchored) -> TokenStream {
        if let Some((_, name)) = self.unanchored.iter().find(|known| known.0 == unanchored) {
            return quote!(&#name);
        }
        let tries = optional(unanchored.tries.as_ref().map(|it| self.tries(it)));
        let (skip, scanner) = (self.skip(&unanchored.skip), self.span_scanner(&unanchored.scanner));
        let value = quote!(Unanchored { skip: #skip, tries: #tries, scanner: #scanner });
        self.unanchored
            .push((unanchored, self.engines.module.define("UNANCHORED", "Unanchored", &value)));
        self.unanchored(unanchored)
    }

    fn span_scanner(&mut self, scanner: &SpanScanner) -> TokenStream {
        match scanner {
            SpanScanner::FixedLength { ends, len, groups } => {
                let (ends, len) = (first_ends(&mut self.engines, ends), number(*len));
                let groups = optional(groups.as_ref().map(|it| self.anchored(it)));
                quote!(&FixedLength { ends: #ends, len: #len, groups: #groups })
            }
            SpanScanner::FirstEnd { ends, reverse, forward, groups } => {
                let ends = first_ends(&mut self.engines, ends);
                let reverse = self.engines.anchored(reverse);
                let forward = self.anchored(forward);
                let groups = optional(groups.as_ref().map(|it| self.anchored(it)));
                quote!(&FirstEnd { ends: #ends, reverse: #reverse, forward: #forward, groups: #groups })
            }
            SpanScanner::LastEnd { ofa, reverse, groups } => {
                let (ofa, reverse) = (self.engines.ofa(ofa), self.engines.anchored(reverse));
                let groups = optional(groups.as_ref().map(|it| self.anchored(it)));
                quote!(&LastEnd { ofa: ExactOfa(#ofa), reverse: #reverse, groups: #groups })
            }
            SpanScanner::Lazy(lazy) => self.engines.lazy(lazy),
        }
    }

    fn dense(&mut self, Dense { restarts, anchored, gap, scanned_gap }: &Dense) -> TokenStream {
        let restarts = tables::restarts(restarts, self.engines.module.alphabet.as_ref());
        let anchored = self.engines.anchored(anchored);
        let [gap, scanned_gap] = [*gap, *scanned_gap].map(number);
        quote!(&Dense { restarts: #restarts, anchored: #anchored, gap: #gap, scanned_gap: #scanned_gap })
    }

    pub fn ends(&mut self, ends: &'a Ends) -> TokenStream {
        if let Some((_, name)) = self.ends.iter().find(|known| known.0 == ends) {
            return quote!(&#name);
        }
        let (skip, engines) = (self.skip(&ends.skip), &mut self.engines);
        let scanner = match &ends.scanner {
            EndScanner::Ofa(ofa) => engines.ofa(ofa),
            EndScanner::Lazy(lazy) => {
                let lazy = engines.lazy(lazy);
                quote!(LazyDfa::scanning(#lazy))
            }
        };
        let bulk = bulk(engines, ends.bulk.as_ref());
        let value = quote!(Ends { skip: #skip, scanner: #scanner, bulk: #bulk });
        self.ends.push((ends, engines.module.define("ENDS", "Ends", &value)));
        self.ends(ends)
    }
}

fn first_ends(engines: &mut Engines<'_>, ends: &FirstEnds) -> TokenStream {
    let ofa = engines.ofa(&ends.ofa);
    let bits = optional(ends.bits.as_ref().map(|bits| engines.bits(bits)));
    quote!(FirstEnds { ofa: ExactOfa(#ofa), bits: #bits })
}

fn bulk(engines: &mut Engines<'_>, bulk: Option<&Bulk>) -> TokenStream {
    let (kind, engine) = match bulk {
        Some(Bulk::Bits(bits)) => (quote!(bits), engines.bits(bits)),
        Some(Bulk::Cursors(ofa)) => (quote!(cursors), engines.ofa(ofa)),
        None => return quote!(None),
    };
    quote!(Bulk::#kind(#engine))
}
