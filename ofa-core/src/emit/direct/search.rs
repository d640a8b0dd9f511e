//! Writes the function that a search calls. It takes candidates, and tries the pattern at the starts that they
//! leave possible.

use proc_macro2::TokenStream;
use quote::quote;

use super::matcher::Writer;
use crate::base::part::Part;
use crate::direct::{Candidates, Code, Confirmed, Ending, Starts};
use crate::emit::module::{self, Module};
use crate::emit::values::{bytes, number};

/// Defines the code, and returns a value that implements `Direct`.
pub fn define(module: &mut Module, code: &Part<Code>) -> TokenStream {
    let mut writer = Writer::new(module, code);
    let variables = variables(code);
    let attempt = writer.attempt();
    let body = match &code.starts {
        Some(starts) => search(&mut writer, starts, &attempt),
        None if code.is_metered => {
            quote!(#attempt if fuel.is_out() { Tried::out_of_fuel(start) } else { Tried::NOTHING })
        }
        None => quote!(#attempt Tried::NOTHING),
    };
    let check_ending = code.ending.as_ref().map(|ending| check_ending(&mut writer, ending));
    let names = writer.finish();
    let method = quote! {
        fn run(&self, bytes: &[u8], mut start: usize, tags: &mut [Slot], fuel: &mut Fuel, mut feed: Option<&mut Feed<'_>>) -> Tried {
            #check_ending
            #variables
            #body
        }
    };
    module.code(module::Code::Direct(code.clone(), names), &method)
}

/// Code that gives up at once if the input does not end as every match has to.
fn check_ending(writer: &mut Writer<'_>, ending: &Ending) -> TokenStream {
    let test = match ending {
        Ending::Text(text) => {
            let text = bytes(text);
            quote!(bytes.ends_with(#text))
        }
        Ending::Byte(class) => {
            let class = writer.class(*class);
            quote!(#class.is_behind(bytes, bytes.len()))
        }
    };
    quote!(if !#test { return Tried::NOTHING; })
}

/// Declares `tags` and `locals`. Groups are written in place, unless the caller gives no room for them.
fn variables(code: &Code) -> TokenStream {
    let [tags, memories, counters] = [code.tags, code.memories, code.counters].map(number);
    let tags = if code.tags == 0 {
        quote!(let tags: &mut [Slot; 0] = &mut [];)
    } else if !code.listed.is_empty() {
        quote! {
            let (tags, history) = &mut History::after(#tags, tags);
            tags.fill(UNSET);
            let Some(tags) = tags.first_chunk_mut::<#tags>() else { return Tried::NOTHING };
        }
    } else {
        quote! {
            let tags: &mut [Slot; #tags] = match tags.first_chunk_mut() {
                Some(tags) => tags,
                None => &mut [UNSET; #tags],
            };
        }
    };
    quote!(#tags let locals = &mut Locals::<#memories, #counters>::new();)
}

/// The loop over starts. Those before `limit` are still possible for the last candidate.
fn search(writer: &mut Writer<'_>, starts: &Starts, attempt: &TokenStream) -> TokenStream {
    let own = own_candidate(writer, starts);
    let candidate = quote! {
        let candidate = match &mut feed {
            None => #own,
            Some(feed) => feed.next(bytes, start, fuel),
        };
        let Some(candidate) = candidate else { return Tried::NOTHING };
    };
    let limit = starts.looks_back().then(|| {
        let first = starts.tries_first.then(|| quote!(+ 1));
        quote!(let mut limit = start #first;)
    });
    let first_start = if starts.looks_back() {
        let look_back = look_back(writer, starts);
        quote!(while start >= limit { #candidate limit = candidate + 1; #look_back })
    } else {
        quote!(#candidate start = candidate;)
    };
    let pass_idle = pass_idle(writer, starts);
    let pay = writer.payment(&quote!(start));
    let pass_over = pass_over(writer, starts);
    let pass_others = pass_wide_others(writer, starts);
    quote! {
        #limit
        loop {
            #first_start
            #pass_idle
            #attempt
            if !#pay { return Tried::out_of_fuel(start); }
            #pass_others
            #pass_over
            start += 1;
        }
    }
}

/// An expression for the first candidate from `start` on, by the code's own probes.
fn own_candidate(writer: &mut Writer<'_>, starts: &Starts) -> TokenStream {
    match &starts.candidates {
        Candidates::Everywhere => quote!(within(bytes, start)),
        Candidates::Probes(alternatives) => {
            let probes = writer.probes(alternatives);
            if let Some(Confirmed { offset, text }) = &starts.confirmed {
                let offset = number(*offset);
                let text = bytes(text);
                quote!(#probes.find_with(bytes, start, #offset, #text))
            } else if starts.behind > 0 {
                let behind = number(starts.behind);
                quote!(#probes.find_behind(bytes, start, #behind))
            } else {
                quote!(#probes.find(bytes, start))
            }
        }
        Candidates::End => quote!(within(bytes, start).map(|_| bytes.len())),
    }
}

/// Moves `start` to the earliest that the candidate leaves possible.
///
/// Taking each run as far back as it goes ends at or before the start of any match of those runs.
fn look_back(writer: &mut Writer<'_>, starts: &Starts) -> TokenStream {
    let lead = number(starts.lead);
    let end = if starts.lead == 0 {
        quote!(candidate)
    } else {
        quote!(min(candidate + #lead, bytes.len()))
    };
    let runs = writer.runs_back(&starts.reach, &quote!(start));
    quote!(let mut earliest = #end; #runs start = min(earliest, limit);)
}

/// Moves on from a start whose byte begins no match.
fn pass_idle(writer: &mut Writer<'_>, starts: &Starts) -> Option<TokenStream> {
    let idle = writer.class(starts.idle?);
    let next = if starts.passes_idle_runs() {
        quote!(start = run_end(#idle, bytes, start + 1);)
    } else {
        quote!(start += 1;)
    };
    Some(quote!(if #idle.is_ahead(bytes, start) { #next continue; }))
}

/// Moves on over the starts that fail because this one has.
fn pass_over(writer: &mut Writer<'_>, starts: &Starts) -> Option<TokenStream> {
    let class = writer.class(starts.passed_over?);
    Some(quote!(start = run_end(#class, bytes, start);))
}

/// Moves on if the start has failed at a character that the probes cannot tell from a member. More such
/// characters are likely to follow.
fn pass_wide_others(writer: &mut Writer<'_>, starts: &Starts) -> Option<TokenStream> {
    let class = writer.class(starts.wide_first?);
    let idle = writer.class(starts.idle?);
    Some(quote! {
        let next = #class.pass_wide_others(#idle, bytes, start);
        if next > start { start = next; continue; }
    })
}
