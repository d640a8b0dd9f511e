//! Chooses the strategy of each search. An engine is built when the first of them asks for it.

use ofa_format::plan::{
    Captures, Ends, EveryEnd, FirstEnd, Matcher, Nfa, Reader, Seek, Span, Sweep, Test, Tries, Whole,
};

use super::form;
use super::parts::{Absence, Built, Form, Part, Role, Stock};
use super::workshop::{self, Anchor, Kind, Workshop};
use crate::dfa::{self, Dfa};
use crate::filter::{Filter, Finder, Sieve};
use crate::ids::{Member, PartId};
use crate::openers::Openers;
use crate::options::Haystack;
use crate::syntax::{Look, Syntax, Width};
use crate::{backtracker, bits, limits};

const ONLY: Member = Member(0);

pub struct Searches {
    pub test: Test<Built>,
    pub first_end: FirstEnd<Built>,
    pub whole: Whole<Built>,
    pub span: Span<Built>,
    pub captures: Captures<Built>,
    pub every_end: EveryEnd<Built>,
    pub stream: Option<Ends<Built>>,
}

/// The engines that have been asked for.
#[derive(Default)]
struct Known {
    ends: Option<Ends<Built>>,
    #[expect(clippy::option_option, reason = "that there is none is worth knowing too")]
    reverse: Option<Option<PartId>>,
    fallback: Option<Matcher<Built>>,
    nfa: Option<Nfa<Built>>,
}

pub struct Planner<'a> {
    shop: Workshop<'a>,
    syntax: &'a Syntax,
    width: Width,
    anchor: Anchor,
    sieve: Option<PartId>,
    /// The anchored DFA, and whether it gives the groups.
    walker: Option<(Matcher<Built>, Role)>,
    known: Known,
}

impl<'a> Planner<'a> {
    pub fn new(mut shop: Workshop<'a>, syntax: &'a Syntax, sieve: Option<Sieve>) -> Self {
        let (width, anchor) = (syntax.expr.width(&shop.stock.sets), Anchor::of(&syntax.expr));
        let sieve = sieve.map(|sieve| shop.stock.add(Part::Sieve(Box::new(sieve))));
        let walker = walker(&mut shop, 2 * (syntax.names.len() - 1), anchor);
        Self { shop, syntax, width, anchor, sieve, walker, known: Known::default() }
    }

    pub fn searches(mut self) -> (Searches, Stock) {
        let span = self.span();
        let captures = match (self.walker, span) {
            _ if self.syntax.names.len() == 1 => Captures::Along(span),
            (Some((walker, Role::Walker)), Span::AtEnd(_)) => Captures::After(span, walker),
            (
                None | Some((_, Role::Walker)),
                Span::AtStart(..) | Span::NearEnd(..) | Span::Seek(_),
            ) => Captures::Along(span),
            // Reading a match again would decide its look-aheads again, without the accounts.
            (_, Span::Seek(seek)) if self.peeks() => {
                Captures::Along(Span::Seek(Seek { matcher: self.fallback(), ..seek }))
            }
            _ => Captures::After(span, self.fallback()),
        };
        let first_end = self.first_end(span);
        let test = self.test(first_end, span);
        let ends_with_input = self.syntax.expr.requires_look(Look::END);
        let whole = self.whole(test, ends_with_input);
        let every_end =
            if ends_with_input { EveryEnd::AtEnd(test) } else { EveryEnd::Scan(self.ends()) };
        let streams = self.shop.stock.haystack == Haystack::Bytes
            && self.syntax.arounds.iter().all(|around| !around.is_long);
        let stream = streams.then(|| self.ends());
        (Searches { test, first_end, whole, span, captures, every_end, stream }, self.shop.stock)
    }

    #[cfg(feature = "inspect")]
    pub fn searches_with_scan(mut self) -> (Searches, Stock) {
        let every_end = EveryEnd::Scan(self.ends());
        let (searches, stock) = self.searches();
        (Searches { every_end, ..searches }, stock)
    }

    fn span(&mut self) -> Span<Built> {
        if self.anchor == Anchor::End
            && let Some(reverse) = self.reverse()
        {
            return Span::AtEnd(reverse);
        }
        // A DFA reads no more than a filter would, and an anchored pattern has had none so far.
        if self.anchor != Anchor::Neither
            && self.shop.stock.options.simd
            && (self.walker.is_none() || self.anchor == Anchor::End)
        {
            let sieve =
                Sieve::new(&[&self.syntax.expr], &self.shop.stock.sets).filter(Sieve::is_sparse);
            self.sieve = sieve.map(|sieve| self.shop.stock.add(Part::Sieve(Box::new(sieve))));
        }
        let mut matcher = self.walker.map_or_else(|| self.fallback(), |walker| walker.0);
        if self.anchor == Anchor::Start {
            return Span::AtStart(self.sieve.take(), matcher);
        }
        // Probes test a class at each offset of a long run. Bit streams test it once, and an OFA skips.
        let is_long_run = self.anchor == Anchor::Neither
            && self.width.fixed().is_some()
            && matches!(self.sieve(), Some(Sieve { first: Filter { finder: Finder::Probes(probes), .. }, .. }) if probes.is_long_run())
            && matches!(self.ends(), Ends { bits: Some(_), reader: Reader::Machine(_), .. });
        if is_long_run {
            self.sieve = None;
            self.known.ends = self.known.ends.map(|ends| Ends { sieve: None, ..ends });
        }
        let sweep = self.sweep();
        // With no machine to take over, tries that overlap had better pass a count in one run.
        if matches!((matcher, sweep), (Matcher::Table(_), Sweep::Nfa(_)))
            && workshop::has_long_count(&self.syntax.expr)
        {
            (matcher, self.walker) = (self.fallback(), None);
        }
        let tries = match (self.sieve(), matcher) {
            _ if is_long_run => Tries::Never,
            (Some(sieve), _) if sieve.is_exact => Tries::Needless(self.width.min),
            (_, Matcher::Nfa(_)) => Tries::Never,
            // Without vectors, a machine skips the most.
            _ if !self.shop.stock.options.simd && !matches!(sweep, Sweep::Nfa(_)) => Tries::Never,
            _ if self.walker_dfa().is_some_and(dfa::fail_together) => {
                Tries::Strides(self.openers())
            }
            _ => Tries::Each(self.openers()),
        };
        let seek = Seek { sieve: self.sieve, tries, matcher, sweep };
        if self.anchor == Anchor::End
            && let Some(loose) = self.shop.loose_reverse()
        {
            return Span::NearEnd(
                self.shop.stock.add(Part::Walker(Role::Reverse, Box::new(loose), Form::SpareTable)),
                seek,
            );
        }
        Span::Seek(seek)
    }

    fn sweep(&mut self) -> Sweep<Built> {
        if self.anchor == Anchor::Neither
            && let ends @ Ends { reader: Reader::Machine(_), .. } = self.ends()
        {
            if let Some(len) = self.width.fixed() {
                return Sweep::Fixed(ends, len);
            } else if self.walker_dfa().is_some_and(dfa::first_end_leads)
                && let Some(reverse) = self.reverse()
            {
                return Sweep::FirstEnd(ends, reverse);
            }
        }
        let has_ends = matches!(self.known.ends, Some(Ends { reader: Reader::Machine(_), .. }));
        if (has_ends || !self.shop.is_thrifty())
            && let Some(reverse) = self.reverse()
            && let Some(dfa) = self.shop.dfa(ONLY, Kind::LEFTMOST)
        {
            let form = if self.shop.stock.options.simd { Form::SpareTable } else { Form::Match };
            let timing = workshop::timing(&dfa);
            return Sweep::Leftmost(
                self.shop.machine(Role::Leftmost, dfa, &[ONLY], timing, form),
                reverse,
            );
        }
        Sweep::Nfa(self.nfa())
    }

    fn first_end(&mut self, span: Span<Built>) -> FirstEnd<Built> {
        match (span, self.walker) {
            (Span::AtStart(..), Some((walker, _))) if !self.peeks() => FirstEnd::AtStart(walker),
            (Span::AtEnd(reverse), _) => FirstEnd::AtEnd(reverse),
            _ => match self.ends() {
                Ends { reader: Reader::Machine(machine), .. } if self.anchor == Anchor::Start => {
                    let scanner = self.shop.stock.scanner(machine);
                    let tester = Part::Walker(
                        Role::Tester,
                        Box::new(dfa::earliest(&scanner.dfa)),
                        Form::LargeTable,
                    );
                    FirstEnd::AtStart(Matcher::Table(self.shop.stock.add(tester)))
                }
                ends => FirstEnd::Scan(ends),
            },
        }
    }

    fn test(&mut self, first_end: FirstEnd<Built>, span: Span<Built>) -> Test<Built> {
        let is_span_quicker = match (first_end, span) {
            (
                FirstEnd::Scan(Ends { reader: Reader::Nfa(_), .. }),
                Span::AtStart(..) | Span::Seek(_),
            ) => {
                return self.loose(span).unwrap_or(Test::Span(span));
            }
            (FirstEnd::Scan(Ends { reader: Reader::Nfa(_), .. }), _)
            | (_, Span::Seek(Seek { tries: Tries::Needless(_), .. })) => true,
            (
                _,
                Span::Seek(Seek {
                    tries: Tries::Each(Some(id)) | Tries::Strides(Some(id)), ..
                }),
            ) if matches!(
                self.shop.stock.part(id),
                Part::Openers(Openers { barren: Some(_), .. })
            ) =>
            {
                true
            }
            (_, Span::Seek(Seek { matcher: Matcher::Walker(_), .. })) => {
                self.sieve().is_some_and(Sieve::is_sparse)
            }
            _ => false,
        };
        if is_span_quicker { Test::Span(span) } else { Test::FirstEnd(first_end) }
    }

    fn loose(&mut self, span: Span<Built>) -> Option<Test<Built>> {
        let (dfa, exact) = self.shop.loose_tester(self.anchor)?;
        let loose = if self.anchor == Anchor::Start {
            FirstEnd::AtStart(Matcher::Table(self.shop.stock.add(Part::Walker(
                Role::Loose,
                Box::new(dfa),
                Form::SpareTable,
            ))))
        } else {
            let timing = workshop::timing(&dfa);
            let machine = self.shop.machine(Role::Loose, dfa, &[ONLY], timing, Form::SpareTable);
            FirstEnd::Scan(Ends { sieve: self.sieve, bits: None, reader: Reader::Machine(machine) })
        };
        Some(Test::Loose(loose, exact, span))
    }

    fn whole(&mut self, test: Test<Built>, ends_with_input: bool) -> Whole<Built> {
        if self.width.fixed().is_some() || (self.anchor == Anchor::Start && ends_with_input) {
            return Whole::Test(test);
        } else if self.anchor == Anchor::Start {
            if let ends @ Ends { reader: Reader::Machine(_), .. } = self.ends() {
                return Whole::LastEnd(ends);
            }
        } else if (self.known.reverse.is_some() || self.known.fallback.is_none())
            && let Some(reverse) = self.reverse()
        {
            return Whole::Reverse(reverse);
        }
        Whole::Matcher(self.fallback())
    }

    fn ends(&mut self) -> Ends<Built> {
        if let Some(ends) = self.known.ends {
            return ends;
        }
        let Stock { haystack, options, .. } = self.shop.stock;
        let floats = self.anchor == Anchor::Neither;
        let is_hopeless = self.walker.is_none() && self.shop.is_thrifty();
        let reader =
            match (!is_hopeless).then(|| self.shop.dfa(ONLY, Kind::ends(self.anchor))).flatten() {
                Some(dfa) => {
                    let form = if options.simd && !floats { Form::SpareTable } else { Form::Match };
                    let timing = workshop::timing(&dfa);
                    Reader::Machine(self.shop.machine(Role::Ends, dfa, &[ONLY], timing, form))
                }
                None => Reader::Nfa(self.nfa()),
            };
        let units = self.shop.units.first().filter(|_| options.simd && floats);
        let bits = units.and_then(|units| bits::compile(units, &self.shop.stock.sets, haystack));
        let bits = bits.map(|bits| self.shop.stock.add(Part::Bits(bits)));
        *self.known.ends.insert(Ends { sieve: self.sieve, bits, reader })
    }

    fn reverse(&mut self) -> Option<PartId> {
        *self.known.reverse.get_or_insert_with(|| {
            let dfa = self.shop.dfa(ONLY, Kind::REVERSE)?;
            Some(self.shop.stock.add(Part::Walker(Role::Reverse, Box::new(dfa), Form::SpareTable)))
        })
    }

    /// The matcher that needs no DFA, and gives groups.
    fn fallback(&mut self) -> Matcher<Built> {
        let (nfa, stock) = (self.nfa(), &mut self.shop.stock);
        // Giving up pays once the steps have cost what the NFA will.
        let allowance = match nfa {
            Nfa::Words(id) => 1 + stock.word_nfa(id).words,
            Nfa::Threads(_) => limits::THREADS_ALLOWANCE,
        };
        *self.known.fallback.get_or_insert_with(|| {
            match backtracker::compile(&self.syntax.expr, &stock.sets, stock.haystack, allowance) {
                Some(program) => {
                    Matcher::Backtracker(stock.add(Part::Backtracker(Box::new(program))), nfa)
                }
                None => Matcher::Nfa(nfa),
            }
        })
    }

    fn nfa(&mut self) -> Nfa<Built> {
        *self.known.nfa.get_or_insert_with(|| self.shop.nfa(&[ONLY], self.anchor))
    }

    /// None are needed where each candidate of the sieve is a start, but for what lies behind it.
    fn openers(&mut self) -> Option<PartId> {
        let openers =
            Openers::new(self.shop.units.first()?, self.shop.stock.alphabet.as_ref().ok()?);
        let is_needless = |sieve: &Sieve| {
            sieve.first.reach.is_empty()
                && matches!(sieve.first.finder, Finder::Probes(_))
                && !(openers.barren.is_some() || (openers.look_behind() && !sieve.is_sparse()))
        };
        (!self.sieve().is_some_and(is_needless))
            .then(|| self.shop.stock.add(Part::Openers(openers)))
    }

    /// Whether the walker, if there is one, learns of a match only after its end.
    fn peeks(&self) -> bool {
        self.shop.units.first().is_some_and(workshop::has_long_look)
    }

    fn sieve(&self) -> Option<&Sieve> {
        self.sieve.map(|id| self.shop.stock.sieve(id))
    }

    fn walker_dfa(&self) -> Option<&Dfa> {
        let (Matcher::Walker(id) | Matcher::Table(id)) = self.walker?.0 else { return None };
        Some(self.shop.stock.walker(id))
    }
}

/// The tagged DFA if it fits as code, or else the plain one in any form.
fn walker(shop: &mut Workshop<'_>, tags: usize, anchor: Anchor) -> Option<(Matcher<Built>, Role)> {
    let arms = if anchor == Anchor::Start { limits::LONE_WALKER_ARMS } else { limits::WALKER_ARMS };
    if tags > 0 {
        match shop.dfa(ONLY, Kind::walker(tags)) {
            Some(dfa) if form::fits_walker(&dfa, shop.alphabet(), tags, arms) => {
                let part = Part::Walker(Role::Walker, Box::new(dfa), Form::Match);
                return Some((Matcher::Walker(shop.stock.add(part)), Role::Walker));
            }
            _ => shop.note(Absence::TooManyTags),
        }
    }
    let (dfa, role) =
        (shop.dfa(ONLY, Kind::walker(0))?, if tags > 0 { Role::PlainWalker } else { Role::Walker });
    let form = if form::fits_walker(&dfa, shop.alphabet(), 0, arms) {
        Form::Match
    } else {
        Form::LargeTable
    };
    // A table has no register for the end of a match that waits for a look-ahead.
    if form != Form::Match && dfa.registers > 0 {
        shop.note(Absence::LookAround);
        return None;
    }
    let id = shop.stock.add(Part::Walker(role, Box::new(dfa), form));
    Some((if form == Form::Match { Matcher::Walker(id) } else { Matcher::Table(id) }, role))
}
