//! Writes the pattern at one start as Rust.
//!
//! The variable `at` is the position. Most methods take `fail`, the code to run if their part does not match.
//! That leaves the innermost choice by `break`, with `at` where it has failed. The choice then pays fuel for
//! going back, unless that is only a little, and resets `at`.
//!
//! A generated function returns the end of its match, or else where it has failed.

mod backtracking;

use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::Truth;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::classes::Classes;
use crate::base::ids::{ClassId, Id, PartId};
use crate::direct::{Block, Caseless, Choice, Code, CountStep, Guard, Op, Probe, Reach};
use crate::emit::module::{DirectNames, Module};
use crate::emit::values::{self, bound, byte_pattern, bytes, number};
use crate::syntax::Look;

/// Writes the direct code of one pattern.
pub struct Writer<'a> {
    module: &'a mut Module,
    code: &'a Code,
    classes: Classes<'a>,
    /// The name of the function of each part.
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

    /// Code that tries the pattern at `start`, and returns if it matches. This also defines the functions
    /// that the code calls.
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

    /// An expression that pays for going back from `at` to `resumed`, and is false if the fuel is out.
    pub fn payment(&mut self, resumed: &TokenStream) -> TokenStream {
        let price = self.price();
        quote!(fuel.pays(#price, at, #resumed))
    }

    /// Code that moves the variable `earliest` back over these runs, but not before `floor`.
    pub fn runs_back(&mut self, reach: &[Reach], floor: &TokenStream) -> TokenStream {
        let step = |run: &Reach| {
            let class = self.class(run.class);
            let max = most(run.max);
            quote!(earliest = run_start(#class, bytes, #floor, earliest, #max);)
        };
        reach.iter().map(step).collect()
    }

    fn price(&mut self) -> Ident {
        let Self { module, code, price, .. } = self;
        let value = values::price(code.price);
        price.get_or_insert_with(|| module.constant("PRICE", &quote!(Price), &value)).clone()
    }

    /// Defines the function of one part.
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
        values::label(&format_ident!("{stem}{}", self.labels))
    }

    fn block(&mut self, block: &Block, fail: &TokenStream) -> TokenStream {
        block.ops.iter().map(|op| self.op(op, fail)).collect()
    }

    /// Code that runs a block, and says in the variable `matches` whether it has succeeded.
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
                let len = number(sets.len());
                let sets = sets.iter().copied().map(byte_pattern);
                quote!(let [#(#sets,)* ..] = rest(bytes, at) else { #fail }; at += #len;)
            }
            Op::Take(class) => {
                let class = self.class(*class);
                unless(quote!(#class.take(bytes, &mut at)))
            }
            Op::TakeAll(class, count) => {
                let class = self.class(*class);
                let count = number(*count);
                unless(quote!(#class.take_all(bytes, &mut at, #count)))
            }
            Op::Run { class, may_be_empty, max } => {
                let class = self.class(*class);
                let max = most(*max);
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

    /// Code that calls a part with another value in a loop's counter, and then puts the old one back.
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
        let counter = number(counter);
        let call = self.call(part);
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

    /// Code that runs the one choice whose guard passes.
    fn switch(&mut self, choices: &[Choice], fail: &TokenStream) -> TokenStream {
        let arms = choices.iter().enumerate().map(|(index, Choice { guard, block })| {
            let guard = if index + 1 == choices.len() { quote!(_) } else { guard_pattern(*guard) };
            let block = self.block(block, fail);
            quote!(#guard => { #block })
        });
        quote!(match byte_at(bytes, at) { #(#arms)* })
    }
}

/// Code that goes on from the result of a part's function.
fn after_call(result: &TokenStream, fail: &TokenStream) -> TokenStream {
    quote!(match #result { Ok(end) => at = end, Err(failed_at) => { at = failed_at; #fail } })
}

/// The upper bound of a count.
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

/// A Rust pattern for the results of `byte_at` that pass a guard.
fn guard_pattern(guard: Guard) -> TokenStream {
    let bytes = byte_pattern(guard.bytes);
    match (guard.bytes.is_empty(), guard.may_end) {
        (true, _) => quote!(None),
        (false, false) => quote!(Some(#bytes)),
        (false, true) => quote!(None | Some(#bytes)),
    }
}
