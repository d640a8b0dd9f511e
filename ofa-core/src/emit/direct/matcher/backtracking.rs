//! Writes the operations that may have to go back: choices, loops, gaps and look-arounds.
//!
//! They save the position and the tags that a failed try could change, and restore them. Going back is what
//! could take more than linear time, so this is also where fuel is paid.

use std::ops::Range;

use ofa_common::cost::Price;
use ofa_common::nfa::Wanted;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Writer, guard_pattern, most};
use crate::base::byte_set::ByteSet;
use crate::direct::{Around, Block, Choice, Gap, Guard, Loop};
use crate::emit::values::number;
use crate::syntax::Greed;

impl Writer<'_> {
    /// Code that runs the choices in turn, until one succeeds.
    pub(super) fn first(
        &mut self,
        choices: &[Choice],
        restored: &Range<usize>,
        fail: &TokenStream,
    ) -> TokenStream {
        // Without the `if`, rustc would warn of the code after it.
        let Some((last, others)) = choices.split_last() else { return quote!(if true { #fail }) };
        let chosen = self.label("chosen");
        let save = save(restored);
        let restore = restore(restored);
        let attempt = |choice: &Choice| {
            let test = self.test("choice", &choice.block);
            let pay = self.pay(&choice.block, &quote!(here), fail);
            guarded(
                choice.guard,
                &quote!(#test if matches { break #chosen; } #pay #restore at = here;),
            )
        };
        let others: Vec<_> = others.iter().map(attempt).collect();
        let last = self.block(&last.block, fail);
        quote!(#chosen: { let here = at; #save #(#others)* #last })
    }

    /// Code that repeats a block, and never comes back for another count.
    pub(super) fn repeat(&mut self, repeat: &Loop, fail: &TokenStream) -> TokenStream {
        let Choice { guard, block } = &repeat.pass;
        let min = number(repeat.min);
        if repeat.max == Some(repeat.min) {
            let pass = self.block(block, fail);
            return quote!(for _ in 0..#min { #pass });
        }
        let is_counted = repeat.min > 0 || repeat.max.is_some();
        let count = is_counted.then(|| quote!(passes += 1;));
        let again = self.label("again");
        let pass = if let Some(restored) = &repeat.restored {
            let test = self.test("pass", block);
            let save = save(restored);
            let restore = restore(restored);
            let pay = self.pay(block, &quote!(here), fail);
            quote! {
                let here = at;
                #save
                #test
                if !matches { #pay #restore at = here; break #again; }
                #count
            }
        } else {
            let pass = self.block(block, fail);
            quote!(#pass #count)
        };
        let guard = guard_pattern(*guard);
        let has_room = repeat.max.map(number).map(|max| quote!(passes < #max &&));
        let passes = quote!(#again: while #has_room let #guard = byte_at(bytes, at) { #pass });
        let check = (repeat.min > 0).then(|| quote!(if passes < #min { #fail }));
        if is_counted { quote!({ let mut passes: usize = 0; #passes #check }) } else { passes }
    }

    /// Code that tries the rest of the pattern at each place where a gap can end, in the order of preference.
    pub(super) fn gap(&mut self, gap: &Gap, fail: &TokenStream) -> TokenStream {
        let class = self.class(gap.class);
        let stops = self.probes(std::slice::from_ref(&gap.stops));
        let required = gap.required.as_ref().map(|it| self.probes(std::slice::from_ref(it)));
        let watch = required.is_some().then(|| quote!(let mut required = Required::after(at);));
        let is_missing = required.map(|text| quote!(|| required.is_missing(#text, bytes)));
        let max = most(gap.max);
        let price = self.price();
        let memory = gap.memory.map(number).map(|index| quote!(locals.failed[#index]));
        let is_known = memory.as_ref().map(|memory| quote!(if #memory.covers(at) { #fail }));
        let note = memory.as_ref().map(|memory| quote!(#memory = gap.failed();));
        let failed = memory.unwrap_or(quote!(Failed::NOWHERE));
        let open = match gap.greed {
            Greed::Greedy => quote!(GreedyGap::open(#class, bytes, &mut at, #max, #failed)),
            Greed::Lazy => quote!(LazyGap::new(at, #max, #failed)),
        };
        let skip =
            (gap.greed == Greed::Lazy).then(|| quote!(at = gap.skip(#class, #stops, bytes);));
        let next = match gap.greed {
            Greed::Greedy => quote!(give_back(#stops, bytes, &mut at, fuel, #price)),
            Greed::Lazy => quote!(take_more(#class, #stops, bytes, &mut at, fuel, #price)),
        };
        let found = self.label("gap");
        let save = save(&gap.restored);
        let restore = restore(&gap.restored);
        let test = self.test("stop", &gap.rest);
        quote! {
            #is_known
            #save
            #watch
            let mut gap = #open;
            #found: loop {
                #skip
                #test
                if matches { break #found; }
                #restore
                if !gap.#next #is_missing { #note #fail }
            }
        }
    }

    /// Code for a look-around. A look-behind tries its body at each start from which it could end here.
    pub(super) fn around(&mut self, around: &Around, fail: &TokenStream) -> TokenStream {
        let test = self.test("body", &around.body);
        let nearest = number(around.nearest);
        let search = if around.has_one_start() {
            let pay = self.pay(&around.body, &quote!(from), &quote!(at = here; #fail));
            let attempt = quote!(let from = at; #test is_found = matches; #pay);
            if around.nearest == 0 {
                attempt
            } else {
                quote!(if at >= #nearest { at -= #nearest; #attempt })
            }
        } else {
            let starts = self.label("starts");
            let payment = self.payment(&quote!(from));
            let save = save(&around.restored);
            let restore = restore(&around.restored);
            let furthest = if let Some(furthest) = around.furthest.map(number) {
                quote!(#furthest)
            } else {
                let runs = self.runs_back(&around.reach, &quote!(0));
                let payment = self.payment(&quote!(earliest));
                quote!({ let mut earliest = here; #runs if !#payment { #fail } here - earliest })
            };
            quote! {
                let furthest = #furthest;
                #save
                let goal = locals.goal;
                locals.goal = here;
                #starts: for from in behind(here, #nearest, furthest) {
                    at = from;
                    #test is_found = matches;
                    if !#payment { at = here; #fail }
                    if is_found { break #starts; }
                    #restore
                }
                locals.goal = goal;
            }
        };
        let not = (around.wanted == Wanted::Match).then(|| quote!(!));
        quote!({
            let here = at;
            let mut is_found = false;
            #search
            at = here;
            if #not is_found { #fail }
        })
    }

    /// Code that pays for going back to `resumed` after a block, unless that is free. It runs `give_up` if the
    /// fuel is out.
    fn pay(
        &mut self,
        block: &Block,
        resumed: &TokenStream,
        give_up: &TokenStream,
    ) -> Option<TokenStream> {
        let is_free = self.code.price == Price::FREE || block.is_brief();
        let payment = (!is_free).then(|| self.payment(resumed))?;
        Some(quote!(if !#payment { #give_up }))
    }
}

/// Code that keeps a copy of these tags in the variable `saved`.
fn save(tags: &Range<usize>) -> Option<TokenStream> {
    let [first, count] = [tags.start, tags.len()].map(number);
    (!tags.is_empty()).then(|| quote!(let saved = save::<#count>(tags, #first);))
}

fn restore(tags: &Range<usize>) -> Option<TokenStream> {
    let first = number(tags.start);
    (!tags.is_empty()).then(|| quote!(restore(tags, #first, &saved);))
}

/// Runs `code` only if the next byte passes the guard.
fn guarded(guard: Guard, code: &TokenStream) -> TokenStream {
    if guard.may_end && guard.bytes == ByteSet::ALL {
        return code.clone();
    }
    let guard = guard_pattern(guard);
    quote!(if let #guard = byte_at(bytes, at) { #code })
}
