//! Interprets the pattern at one start.

use std::ops::Range;

use ofa::__private::{
    COMMON, Class, Failed, Fuel, GreedyGap, LazyGap, Locals, Price, Required, Slot, UNSET, behind,
    caseless, caseless_or_wide, holds, literal, run_start,
};
use ofa_common::nfa::{Toward, Wanted};
use ofa_core::inspect::direct::{
    Around, Block, Caseless, Choice, ClassId, Code, CountStep, Gap, Greed, Loop, Op, PartId,
};

use super::classes::{Alternatives, LoadedClass};

/// The variables of one call of direct code.
///
/// A method that runs a part of the pattern returns whether that has matched, and leaves `at` where it has
/// ended or failed.
pub struct Matcher<'a> {
    code: &'a Code,
    classes: &'a [LoadedClass],
    bytes: &'a [u8],
    tags: &'a mut [Slot],
    pub fuel: &'a mut Fuel,
    at: usize,
    /// Where each gap that remembers has failed.
    failed: Vec<Failed>,
    /// The counter of each loop that counts.
    passes: Vec<usize>,
    /// Holds only the goal of a look-behind and the check of the stack. Its arrays have a constant size, so
    /// `failed` and `passes` stand in for them.
    locals: Locals<0, 0>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        code: &'a Code,
        classes: &'a [LoadedClass],
        bytes: &'a [u8],
        tags: &'a mut [Slot],
        fuel: &'a mut Fuel,
    ) -> Self {
        let failed = vec![Failed::NOWHERE; code.memories];
        let passes = vec![0; code.counters];
        Self { code, classes, bytes, tags, fuel, at: 0, failed, passes, locals: Locals::new() }
    }

    /// The end of the match at `start`, or else where it has failed.
    pub fn attempt(&mut self, start: usize) -> Result<usize, usize> {
        self.at = start;
        let code = self.code;
        if self.block(&code.parts[code.entry.0 as usize]) { Ok(self.at) } else { Err(self.at) }
    }

    fn class(&self, id: ClassId) -> LoadedClass {
        self.classes[id.0 as usize]
    }

    fn next_byte(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    fn block(&mut self, block: &Block) -> bool {
        for op in &block.ops {
            let matches = match op {
                Op::Switch(choices) => {
                    let chosen = choices.iter().position(|it| it.guard.passes(self.next_byte()));
                    self.block(&choices[chosen.unwrap_or(choices.len() - 1)].block)
                }
                Op::First { choices, restored } => self.first(choices, restored),
                Op::Loop(repeat) => self.repeat(repeat),
                Op::Gap(gap) => self.gap(gap),
                Op::Around(around) => self.around(around),
                Op::Call(part) => self.call(*part),
                Op::Count { counter, step, part } => self.count(*counter, *step, *part),
                _ => self.step(op),
            };
            if !matches {
                return false;
            }
        }
        true
    }

    /// Runs an operation that holds no block.
    fn step(&mut self, op: &Op) -> bool {
        let bytes = self.bytes;
        let mut at = self.at;
        let matches = match op {
            Op::Literal(text) => text.iter().all(|&byte| literal(bytes, &mut at, &[byte])),
            Op::Caseless(text) => in_any_case(text, bytes, &mut at),
            Op::Bytes(sets) => {
                let members =
                    sets.iter().zip(&bytes[at..]).filter(|(set, byte)| set.contains(**byte));
                at += sets.len();
                members.count() == sets.len()
            }
            Op::Take(class) => self.class(*class).take(bytes, &mut at),
            Op::TakeAll(class, count) => {
                return self.class(*class).take_all(bytes, &mut self.at, *count);
            }
            Op::Run { class, may_be_empty, max } => {
                at = self.class(*class).run(bytes, at, max.unwrap_or(usize::MAX));
                *may_be_empty || at > self.at
            }
            Op::Look(truth) => holds(truth.0, &COMMON, bytes, at),
            Op::Peek { toward, wanted, class } => {
                let test =
                    if *toward == Toward::Ahead { Class::is_ahead } else { Class::is_behind };
                test(self.class(*class), bytes, at) == (*wanted == Wanted::Match)
            }
            Op::Arrive => at == self.locals.goal,
            Op::Enough { counter, min } => self.passes[*counter] >= *min,
            Op::Tag(tag) => {
                self.tags[*tag] = Slot(at);
                true
            }
            Op::Name(member) => {
                self.tags[self.code.tags - 1] = Slot(*member);
                true
            }
            Op::Clear(tags) => {
                self.tags[tags.clone()].fill(UNSET);
                true
            }
            _ => unreachable!("it holds a block"),
        };
        if matches {
            self.at = at;
        }
        matches
    }

    fn call(&mut self, part: PartId) -> bool {
        let code = self.code;
        (!code.is_deep || self.locals.has_stack(self.fuel))
            && self.block(&code.parts[part.0 as usize])
    }

    fn count(&mut self, counter: usize, step: CountStep, part: PartId) -> bool {
        let passes = self.passes[counter];
        self.passes[counter] = match step {
            CountStep::Reset => 0,
            CountStep::Next(max) if max == Some(passes) => return false,
            CountStep::Next(_) => passes + 1,
        };
        let matches = self.call(part);
        self.passes[counter] = passes;
        matches
    }

    /// Pays for going back to `resumed` after a block. Returns false if the fuel is out.
    fn pays(&mut self, block: &Block, resumed: usize) -> bool {
        let price = self.code.price;
        price == Price::FREE || block.is_brief() || self.fuel.pays(price, self.at, resumed)
    }

    /// Tries a block, and goes back if it fails. Returns `None` if the fuel for that is out.
    fn try_block(&mut self, block: &Block, restored: &Range<usize>) -> Option<bool> {
        let here = self.at;
        let saved = self.tags[restored.clone()].to_vec();
        if self.block(block) {
            return Some(true);
        }
        if !self.pays(block, here) {
            return None;
        }
        self.tags[restored.clone()].copy_from_slice(&saved);
        self.at = here;
        Some(false)
    }

    fn first(&mut self, choices: &[Choice], restored: &Range<usize>) -> bool {
        let Some((last, others)) = choices.split_last() else { return false };
        let byte = self.next_byte();
        for choice in others.iter().filter(|choice| choice.guard.passes(byte)) {
            match self.try_block(&choice.block, restored) {
                Some(false) => {}
                outcome => return outcome.is_some(),
            }
        }
        self.block(&last.block)
    }

    fn repeat(&mut self, repeat: &Loop) -> bool {
        let Choice { guard, block } = &repeat.pass;
        let has_fixed_count = repeat.max == Some(repeat.min);
        let mut passes = 0;
        while Some(passes) != repeat.max && (has_fixed_count || guard.passes(self.next_byte())) {
            let outcome = match &repeat.restored {
                None => self.block(block).then_some(true),
                Some(restored) => self.try_block(block, restored),
            };
            match outcome {
                Some(true) => passes += 1,
                Some(false) => break,
                None => return false,
            }
        }
        passes >= repeat.min
    }

    fn gap(&mut self, gap: &Gap) -> bool {
        let class = self.class(gap.class);
        let classes = self.classes;
        let window = |probes| Alternatives { probes: std::slice::from_ref(probes), classes };
        let probes = window(&gap.stops);
        let text = gap.required.as_ref().map(window);
        let mut required = Required::after(self.at);
        let bytes = self.bytes;
        let price = self.code.price;
        let max = gap.max.unwrap_or(usize::MAX);
        let known = gap.memory.map_or(Failed::NOWHERE, |index| self.failed[index]);
        if known.covers(self.at) {
            return false;
        }
        let saved = self.tags[gap.restored.clone()].to_vec();
        let mut stops = if gap.greed == Greed::Greedy {
            Stops::Greedy(GreedyGap::open(class, bytes, &mut self.at, max, known))
        } else {
            Stops::Lazy(LazyGap::new(self.at, max, known))
        };
        let failed = loop {
            if let Stops::Lazy(stops) = &mut stops {
                self.at = stops.skip(class, probes, bytes);
            }
            if self.block(&gap.rest) {
                return true;
            }
            self.tags[gap.restored.clone()].copy_from_slice(&saved);
            let at = &mut self.at;
            let fuel = &mut *self.fuel;
            let (has_stop, failed) = match &mut stops {
                Stops::Greedy(it) => (it.give_back(probes, bytes, at, fuel, price), it.failed()),
                Stops::Lazy(it) => {
                    (it.take_more(class, probes, bytes, at, fuel, price), it.failed())
                }
            };
            if !has_stop || text.is_some_and(|text| required.is_missing(text, bytes)) {
                break failed;
            }
        };
        if let Some(index) = gap.memory {
            self.failed[index] = failed;
        }
        false
    }

    fn around(&mut self, around: &Around) -> bool {
        let here = self.at;
        let goal = self.locals.goal;
        let has_several_starts = !around.has_one_start();
        let earliest = around.reach.iter().fold(here, |at, run| {
            run_start(
                self.class(run.class).single,
                self.bytes,
                0,
                at,
                run.max.unwrap_or(usize::MAX),
            )
        });
        if around.furthest.is_none() && !self.fuel.pays(self.code.price, here, earliest) {
            return false;
        }
        let saved = self.tags[around.restored.clone()].to_vec();
        if has_several_starts {
            self.locals.goal = here;
        }
        let mut is_found = false;
        for from in behind(here, around.nearest, around.furthest.unwrap_or(here - earliest)) {
            self.at = from;
            is_found = self.block(&around.body);
            let is_paid = if has_several_starts {
                self.fuel.pays(self.code.price, self.at, from)
            } else {
                self.pays(&around.body, from)
            };
            self.at = here;
            if !is_paid {
                return false;
            } else if is_found {
                break;
            }
            self.tags[around.restored.clone()].copy_from_slice(&saved);
        }
        self.locals.goal = goal;
        is_found == (around.wanted == Wanted::Match)
    }
}

/// The places at which a gap can end, in the order of preference.
enum Stops {
    Greedy(GreedyGap),
    Lazy(LazyGap),
}

/// Matches a caseless literal. The runtime takes its length as a constant, so each length has its own call.
fn in_any_case(Caseless { text, is_wide }: &Caseless, bytes: &[u8], at: &mut usize) -> bool {
    macro_rules! by_length {
        ($($len:literal)*) => {$(
            if let Ok(text) = <&[u8; $len]>::try_from(&text[..]) {
                return if *is_wide { caseless_or_wide(bytes, at, text) } else { caseless(bytes, at, text) };
            }
        )*};
    }
    by_length!(1 2 3 4 5 6 7 8);
    unreachable!("a caseless literal fits a word")
}
