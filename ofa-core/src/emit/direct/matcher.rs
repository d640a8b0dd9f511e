//! The pattern at one start, as Rust.
//!
//! A failure leaves the innermost choice by `break`, with `at` where it has failed. That choice pays for
//! the way back unless that is short, and puts `at` there.
//! A function gives the end of its match, or else where it has failed.

use std::ops::Range;

use ofa_common::cost::Price;
use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::Truth;
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::classes::Classes;
use crate::base::byte_set::ByteSet;
use crate::base::ids::{ClassId, Id, PartId};
use crate::direct::{
    Around, Block, Caseless, Choice, Code, CountStep, Gap, Guard, Loop, Op, Probe, Reach,
};
use crate::emit::module::{DirectNames, Module};
use crate::emit::values::{bound, bytes, number};
use crate::syntax::{Greed, Look};

pub struct Writer<'a> {
    module: &'a mut Module,
    code: &'a Code,
    classes: Classes<'a>,
    parts: Vec<Ident>,
    /// The name of the code's price, once that has been written.
    price: Option<Ident>,
    /// How many labels the function has so far.
    labels: usize,
}

impl<'a> Writer<'a> {
    pub fn new(module: &'a mut Module, code: &'a Code) -> Self {
        let parts = code.parts.iter().map(|_| module.name("part")).collect();
        Self { module, code, classes: Classes::new(&code.classes), parts, price: None, labels: 0 }
    }

    pub fn finish(self) -> DirectNames {
        self.classes.into_names()
    }

    /// Tries the pattern at `start`, and returns its match. It writes the functions that this calls.
    pub fn attempt(&mut self) -> TokenStream {
        let others = (0..self.code.parts.len()).rev().map(PartId::new);
        others.filter(|&part| part != self.code.entry).for_each(|part| self.function(part));
        self.labels = 0;
        let test = self.test("attempt", &self.code.parts[self.code.entry.index()]);
        quote! {
            let mut at = start;
            #test
            if matches { return Tried::found(start, at); }
        }
    }

    pub fn class(&mut self, id: ClassId) -> Ident {
        self.classes.name(self.module, id)
    }

    pub fn probes(&mut self, alternatives: &[Vec<Probe>]) -> Ident {
        self.classes.probes(self.module, alternatives)
    }

    /// Whether there is fuel for going back from `at` to `resumed`.
    pub fn payment(&mut self, resumed: &TokenStream) -> TokenStream {
        let price = self.price();
        quote!(fuel.pays(#price, at, #resumed))
    }

    /// Moves the variable `earliest` back over these runs, but not before `floor`.
    pub fn runs_back(&mut self, reach: &[Reach], floor: &TokenStream) -> TokenStream {
        let step = |run: &Reach| {
            let (class, max) = (self.class(run.class), most(run.max));
            quote!(earliest = run_start(#class, bytes, #floor, earliest, #max);)
        };
        reach.iter().map(step).collect()
    }

    fn price(&mut self) -> Ident {
        let Self { module, code, price, .. } = self;
        let [retry, byte] = [code.price.retry, code.price.byte].map(Literal::u32_unsuffixed);
        let value = quote!(Price { retry: #retry, byte: #byte });
        price.get_or_insert_with(|| module.constant("PRICE", &quote!(Price), &value)).clone()
    }

    fn function(&mut self, part: PartId) {
        self.labels = 0;
        let fail = &quote!(return Err(at));
        let body = self.block(&self.code.parts[part.index()], fail);
        let name = &self.parts[part.index()];
        let check = self.code.is_deep.then(|| quote!(if !locals.has_stack(fuel) { #fail }));
        let Code { tags, memories, counters, .. } = *self.code;
        let [tags, memories, counters] = [tags, memories, counters].map(number);
        let history = (!self.code.listed.is_empty()).then(|| quote!(history: &mut History<'_>));
        self.module.items.extend(quote! {
            #[inline]
            fn #name(
                bytes: &[u8],
                mut at: usize,
                tags: &mut [Slot; #tags],
                fuel: &mut Fuel,
                locals: &mut Locals<#memories, #counters>,
                #history
            ) -> Result<usize, usize> {
                #check #body Ok(at)
            }
        });
    }

    fn label(&mut self, stem: &str) -> TokenStream {
        self.labels += 1;
        let tick = Punct::new('\'', Spacing::Joint);
        let name = format_ident!("{stem}{}", self.labels);
        quote!(#tick #name)
    }

    fn block(&mut self, block: &Block, fail: &TokenStream) -> TokenStream {
        block.ops.iter().map(|op| self.op(op, fail)).collect()
    }

    /// Runs a block, and says in the variable `matches` whether it has succeeded.
    fn test(&mut self, stem: &str, block: &Block) -> TokenStream {
        let label = self.label(stem);
        let body = self.block(block, &quote!(break #label false));
        quote!(let matches = #label: { #body true };)
    }

    fn op(&mut self, op: &Op, fail: &TokenStream) -> TokenStream {
        let unless = |test: TokenStream| quote!(if !#test { #fail });
        match op {
            Op::Literal(text) => {
                let text = bytes(text);
                unless(quote!(literal(bytes, &mut at, #text)))
            }
            Op::Caseless(Caseless { text, is_wide }) => {
                let step = if *is_wide { quote!(caseless_or_wide) } else { quote!(caseless) };
                let text = bytes(text);
                unless(quote!(#step(bytes, &mut at, #text)))
            }
            Op::Bytes(sets) => {
                let (len, sets) = (number(sets.len()), sets.iter().copied().map(pattern));
                quote!(let [#(#sets,)* ..] = rest(bytes, at) else { #fail }; at += #len;)
            }
            Op::Take(class) => {
                let class = self.class(*class);
                unless(quote!(#class.take(bytes, &mut at)))
            }
            Op::TakeAll(class, count) => {
                let (class, count) = (self.class(*class), number(*count));
                unless(quote!(#class.take_all(bytes, &mut at, #count)))
            }
            Op::Run { class, may_be_empty, max } => {
                let (class, max) = (self.class(*class), most(*max));
                let end = quote!(#class.run(bytes, at, #max));
                if *may_be_empty {
                    return quote!(at = #end;);
                }
                quote!(let end = #end; if end == at { #fail } at = end;)
            }
            Op::Look(truth) => look(*truth, fail),
            Op::Peek { toward, wanted, class } => {
                let class = self.class(*class);
                let side =
                    if *toward == Toward::Ahead { quote!(is_ahead) } else { quote!(is_behind) };
                let not = (*wanted == Wanted::Match).then(|| quote!(!));
                quote!(if #not #class.#side(bytes, at) { #fail })
            }
            Op::Around(around) => self.around(around, fail),
            Op::Arrive => quote!(if at != locals.goal { #fail }),
            Op::Tag(tag) if self.code.listed.contains(tag) => {
                let tag = number(*tag);
                quote!(tags[#tag] = history.add(tags[#tag], at);)
            }
            Op::Tag(tag) => {
                let tag = number(*tag);
                quote!(tags[#tag] = Slot(at);)
            }
            Op::Name(member) => {
                let [last, member] = [self.code.tags - 1, *member].map(number);
                quote!(tags[#last] = Slot(#member);)
            }
            Op::Clear(tags) => {
                tags.clone().map(number).map(|tag| quote!(tags[#tag] = UNSET;)).collect()
            }
            Op::Switch(choices) => self.switch(choices, fail),
            Op::First { choices, restored } => self.first(choices, restored, fail),
            Op::Loop(repeat) => self.repeat(repeat, fail),
            Op::Gap(gap) => self.gap(gap, fail),
            Op::Call(part) => after_call(&self.call(*part), fail),
            Op::Count { counter, step, part } => self.count(*counter, *step, *part, fail),
            Op::Enough { min: 0, .. } => TokenStream::new(),
            Op::Enough { counter, min } => {
                let [counter, min] = [*counter, *min].map(number);
                quote!(if locals.passes[#counter] < #min { #fail })
            }
        }
    }

    fn call(&self, part: PartId) -> TokenStream {
        let part = &self.parts[part.index()];
        let history = (!self.code.listed.is_empty()).then(|| quote!(, history));
        quote!(#part(bytes, at, tags, fuel, locals #history))
    }

    fn count(
        &self,
        counter: usize,
        step: CountStep,
        part: PartId,
        fail: &TokenStream,
    ) -> TokenStream {
        let (value, max) = match step {
            CountStep::Reset => (quote!(0), None),
            CountStep::Next(max) => (quote!(passes + 1), max.map(number)),
        };
        let check = max.map(|max| quote!(if passes == #max { #fail }));
        let (counter, call) = (number(counter), self.call(part));
        let go_on = after_call(&quote!(result), fail);
        quote! {
            let passes = locals.passes[#counter];
            #check
            locals.passes[#counter] = #value;
            let result = #call;
            locals.passes[#counter] = passes;
            #go_on
        }
    }

    /// Pays for going back to `resumed` after a block, unless that is free. Without fuel, it does `give_up`.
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

    fn switch(&mut self, choices: &[Choice], fail: &TokenStream) -> TokenStream {
        let arms = choices.iter().enumerate().map(|(index, Choice { guard, block })| {
            let guard = if index + 1 == choices.len() { quote!(_) } else { guard_pattern(*guard) };
            let block = self.block(block, fail);
            quote!(#guard => { #block })
        });
        quote!(match byte_at(bytes, at) { #(#arms)* })
    }

    fn first(
        &mut self,
        choices: &[Choice],
        restored: &Range<usize>,
        fail: &TokenStream,
    ) -> TokenStream {
        // Without the `if`, rustc would warn of the code after it.
        let Some((last, others)) = choices.split_last() else { return quote!(if true { #fail }) };
        let chosen = self.label("chosen");
        let (save, restore) = (save(restored), restore(restored));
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

    fn repeat(&mut self, repeat: &Loop, fail: &TokenStream) -> TokenStream {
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
            let (save, restore) = (save(restored), restore(restored));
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

    fn gap(&mut self, gap: &Gap, fail: &TokenStream) -> TokenStream {
        let class = self.class(gap.class);
        let stops = self.probes(std::slice::from_ref(&gap.stops));
        let required = gap.required.as_ref().map(|it| self.probes(std::slice::from_ref(it)));
        let watch = required.is_some().then(|| quote!(let mut required = Required::after(at);));
        let is_missing = required.map(|text| quote!(|| required.is_missing(#text, bytes)));
        let (max, price) = (most(gap.max), self.price());
        let memory = gap.memory.map(number).map(|index| quote!(locals.failed[#index]));
        let is_known = memory.as_ref().map(|memory| quote!(if #memory.covers(at) { #fail }));
        let note = memory.as_ref().map(|memory| quote!(#memory = gap.failed();));
        let failed = memory.unwrap_or(quote!(Failed::NOWHERE));
        let (open, skip, next) = match gap.greed {
            Greed::Greedy => (
                quote!(let mut gap = GreedyGap::open(#class, bytes, &mut at, #max, #failed);),
                None,
                quote!(give_back(#stops, bytes, &mut at, fuel, #price)),
            ),
            Greed::Lazy => (
                quote!(let mut gap = LazyGap::new(at, #max, #failed);),
                Some(quote!(at = gap.skip(#class, #stops, bytes);)),
                quote!(take_more(#class, #stops, bytes, &mut at, fuel, #price)),
            ),
        };
        let found = self.label("gap");
        let (save, restore) = (save(&gap.restored), restore(&gap.restored));
        let test = self.test("stop", &gap.rest);
        quote! {
            #is_known
            #save
            #watch
            #open
            #found: loop {
                #skip
                #test
                if matches { break #found; }
                #restore
                if !gap.#next #is_missing { #note #fail }
            }
        }
    }

    fn around(&mut self, around: &Around, fail: &TokenStream) -> TokenStream {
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
            let (starts, payment) = (self.label("starts"), self.payment(&quote!(from)));
            let (save, restore) = (save(&around.restored), restore(&around.restored));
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
}

fn after_call(result: &TokenStream, fail: &TokenStream) -> TokenStream {
    quote!(match #result { Ok(end) => at = end, Err(failed_at) => { at = failed_at; #fail } })
}

fn save(tags: &Range<usize>) -> Option<TokenStream> {
    let [first, count] = [tags.start, tags.len()].map(number);
    (!tags.is_empty()).then(|| quote!(let saved = save::<#count>(tags, #first);))
}

fn restore(tags: &Range<usize>) -> Option<TokenStream> {
    let first = number(tags.start);
    (!tags.is_empty()).then(|| quote!(restore(tags, #first, &saved);))
}

fn most(max: Option<usize>) -> TokenStream {
    max.map_or(quote!(UNBOUNDED), bound)
}

fn look(truth: Truth, fail: &TokenStream) -> TokenStream {
    match Look::Plain(truth) {
        Look::START => quote!(if at != 0 { #fail }),
        Look::END => quote!(if at != bytes.len() { #fail }),
        _ => {
            let truth = Literal::u64_unsuffixed(truth.0);
            quote!(if !holds(#truth, &COMMON, bytes, at) { #fail })
        }
    }
}

/// A pattern of Rust for these bytes, of which there is at least one.
fn pattern(set: ByteSet) -> TokenStream {
    let ranges = set.ranges().into_iter().map(|range| {
        let [first, last] = [*range.start(), *range.end()].map(Literal::byte_character);
        if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// The same for the next byte, if there is one.
fn guard_pattern(guard: Guard) -> TokenStream {
    let bytes = pattern(guard.bytes);
    match (guard.bytes.is_empty(), guard.may_end) {
        (true, _) => quote!(None),
        (false, false) => quote!(Some(#bytes)),
        (false, true) => quote!(None | Some(#bytes)),
    }
}

fn guarded(guard: Guard, code: &TokenStream) -> TokenStream {
    if guard.may_end && guard.bytes == ByteSet::ALL {
        return code.clone();
    }
    let guard = guard_pattern(guard);
    quote!(if let #guard = byte_at(bytes, at) { #code })
}
