//! Writes the `Program` of a regex, and the parts of it that a set has too.

use ofa_common::plan::{Context, Lengths};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::groups::{self, PatternType};
use super::module::Module;
use super::prefilter;
use super::values::{bound, bytes, name, number, optional, variant};
use super::writer::Writer;
use crate::base::options::Haystack;
use crate::plan::{MatchStreaming, Plan, Regex, Streaming};

/// The module behind `ofa!`, of which `REGEX` is the value.
pub fn regex(plan: &Plan<Regex>) -> Module {
    let Plan { subject: regex, searches, basis } = plan;
    let mut writer = Writer::new(basis);
    writer.engines.module.first_shard = regex.pattern.bytes().map(usize::from).sum();
    let source = &regex.pattern;
    let group_names = groups::names(&regex.syntax);
    let Lengths { min, max, tail, head } = regex.lengths;
    let [min, max, tail, head] = [min, max, tail, head].map(bound);
    let find = writer.write(&searches.find.plan);
    let captures = writer.write(&regex.captures.plan);
    let is_match = writer.write(&searches.is_match.plan);
    let shortest_match = writer.write(&regex.shortest_match.plan);
    let is_full_match = writer.write(&regex.is_full_match.plan);
    let dense = writer.write(&regex.dense);
    let overrun_nfa = writer.write(&searches.overrun_nfa);
    let overlapping = writer.write(&regex.overlapping);
    let match_stream =
        optional(searches.match_stream.as_ref().map(|it| match_stream(&mut writer, it)));
    let end_positions = writer.write(&searches.end_positions.plan);
    let stream = optional(searches.stream.as_ref().map(|it| stream(&mut writer, it)));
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
            overrun_nfa: #overrun_nfa,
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

fn stream(writer: &mut Writer<'_>, stream: &Streaming) -> TokenStream {
    let ends = writer.write(&stream.ends);
    let unit = variant(stream.unit);
    let context = context(stream.context);
    quote!(Streaming::new(#ends, Unit::#unit, #context))
}

pub fn match_stream(writer: &mut Writer<'_>, stream: &MatchStreaming) -> TokenStream {
    let nfa = writer.write(&stream.nfa);
    let idle = bytes(&stream.idle.class());
    let skip = writer.write(&stream.skip);
    let context = context(stream.context);
    let reach = prefilter::reach(&stream.reach);
    quote!(&MatchStreaming { nfa: #nfa, idle: #idle, skip: #skip, context: #context, reach: #reach })
}

/// The module of `ofa::__private` that has the constructors for this kind of haystack.
pub fn api_module(haystack: Haystack) -> Ident {
    name(match haystack {
        Haystack::Text => "for_text",
        Haystack::Bytes => "for_bytes",
    })
}
