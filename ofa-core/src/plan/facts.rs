//! What there is to know about one pattern. An engine is built when it is first asked about, and an
//! answer never changes.

use std::cell::OnceCell;

use ofa_format::filter::Unit;
use ofa_format::nfa::{Layout, Toward};
use ofa_format::plan::Context;

use super::automata::{self, Allowance, Anchor, Automata, Kind};
use super::engines::{Absence, AnchoredDfa, Basis, CompiledOfa, Form, Role};
use super::form;
use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::ids::Member;
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::nfa::{LazyDfa, Purpose};
use crate::syntax::{Expr, Look, Repeat, Set, Sets, Syntax, Width};
use crate::vector::bits::{self, Bits};
use crate::vector::{self, Finder, Prefilter};

const ONLY: Member = Member(0);
/// Behind a prefilter that is expected to cost less than this, a machine reads little of the input.
const SHARP_COST: f64 = 0.5;

/// A prefilter that is expected to cost this much is likely to fail on some input.
const BLUNT_COST: f64 = 0.2;

/// Before a shorter match, several cursors never skip enough for that to pay.
const SHORT_MATCH: usize = 4;
/// Nor do they on input that sets a prefilter off all the time.
const LONG_MATCH: usize = 12;

type Known<T> = OnceCell<Option<Part<T>>>;

pub struct Facts<'a> {
    pub anchor: Anchor,
    pub ends_with_input: bool,
    pub width: Width,
    pub tags: usize,
    pub has_vectors: bool,
    /// What a stream has to keep. Only a pattern for bytes has a stream.
    pub stream_context: Option<Context>,
    automata: Automata<'a>,
    prefilter: Known<Prefilter>,
    ends_prefilter: Known<Prefilter>,
    bits: Known<Bits>,
    anchored: Known<AnchoredDfa>,
    reverse: Known<AnchoredDfa>,
    ends: Known<CompiledOfa>,
    cursors: Known<CompiledOfa>,
    leftmost: Known<CompiledOfa>,
    lazy: OnceCell<Part<LazyDfa>>,
    lazy_reverse: Known<LazyDfa>,
}

fn once<T>(known: &Known<T>, build: impl FnOnce() -> Option<T>) -> Option<Part<T>> {
    known.get_or_init(|| build().map(Part::new)).clone()
}

impl<'a> Facts<'a> {
    pub fn new(syntax: &'a Syntax, sets: Sets, haystack: Haystack, settings: &'a Settings) -> Self {
        let (expr, prefilter) = (&syntax.expr, OnceCell::new());
        let anchor = Anchor::of(expr);
        let first = || once(&prefilter, || Prefilter::new(&[expr], &sets));
        let allowance = if !settings.simd || expr.size() > limits::HEAPLESS_NFA_STATES {
            Allowance::Generous
        } else if anchor == Anchor::Neither && first().is_none_or(|it| it.first.cost >= SHARP_COST)
        {
            Allowance::Bytes(limits::BUSY_BYTES)
        } else {
            Allowance::Bytes(limits::SELDOM_RUN_BYTES)
        };
        Self {
            anchor,
            ends_with_input: expr.requires_look(Look::END),
            width: expr.width(&sets),
            tags: 2 * (syntax.names.len() - 1),
            has_vectors: settings.simd,
            stream_context: (haystack == Haystack::Bytes).then(|| crate::syntax::context(expr)),
            automata: Automata::new(
                std::slice::from_ref(expr),
                sets,
                haystack,
                settings,
                allowance,
            ),
            prefilter,
            ends_prefilter: Known::new(),
            bits: Known::new(),
            anchored: Known::new(),
            reverse: Known::new(),
            ends: Known::new(),
            cursors: Known::new(),
            leftmost: Known::new(),
            lazy: OnceCell::new(),
            lazy_reverse: Known::new(),
        }
    }

    pub fn into_basis(self) -> Basis {
        let reverse = self.lazy_reverse.get().is_some_and(Option::is_some);
        self.automata.into_basis(usize::from(self.lazy.get().is_some()) + usize::from(reverse))
    }

    /// It is only to be asked for beside a DFA.
    pub fn alphabet(&self) -> &Alphabet {
        self.automata.alphabet()
    }

    /// What a symbol stands for.
    pub fn symbol_unit(&self) -> Unit {
        self.automata.unit()
    }

    /// What a match can start at. A pattern for bytes that has no alphabet reads whole characters, but
    /// may begin inside one.
    pub fn start_unit(&self) -> Unit {
        match (self.automata.haystack, &self.automata.alphabet) {
            (Haystack::Text, _) => Unit::Char,
            (Haystack::Bytes, Ok(_)) => self.symbol_unit(),
            (Haystack::Bytes, Err(_)) => Unit::Byte,
        }
    }

    /// Whether a look-around is left that an anchored DFA decides only after the end of the match.
    pub fn peeks(&self) -> bool {
        self.automata.units.first().is_some_and(automata::has_long_look)
    }

    /// The bytes that a match can read first, in that direction. If it can be empty, they are all.
    pub fn edge_bytes(&self, toward: Toward) -> ByteSet {
        vector::edge_bytes(&self.automata.exprs[0], &self.automata.sets, toward)
    }

    pub fn prefilter(&self) -> Option<Part<Prefilter>> {
        let Automata { exprs, sets, .. } = &self.automata;
        self.has_vectors.then(|| once(&self.prefilter, || Prefilter::new(&[&exprs[0]], sets)))?
    }

    /// The same for a search that wants no start.
    pub fn ends_prefilter(&self) -> Option<Part<Prefilter>> {
        once(&self.ends_prefilter, || self.prefilter()?.for_ends()).or_else(|| self.prefilter())
    }

    /// Bytes of the class, if the pattern begins with any number of one. Only assertions come before that.
    pub fn leading_run(&self) -> Option<ByteSet> {
        let Automata { exprs, sets, haystack, .. } = &self.automata;
        let first = exprs[0].items().into_iter().find(|item| !matches!(item, Expr::Look(_)))?;
        let Expr::Repeat(Repeat { max: None, .. }, body) = first else { return None };
        let [Expr::Set(set)] = body.items()[..] else { return None };
        Some(match &sets[*set] {
            Set::Chars(chars) if chars.has_all_non_ascii() && *haystack == Haystack::Text => {
                sets[*set].possible_bytes()
            }
            set => set.single_bytes(),
        })
        .filter(|bytes| self.has_vectors && !bytes.is_empty())
    }

    /// Whether the pattern is one long run of a common class. Probes would test that class at each
    /// offset, where bit streams test it once and an OFA skips.
    pub fn is_long_run(&self) -> bool {
        let probes = |it: Part<Prefilter>| matches!(&*it.first.finder, Finder::Probes(it) if it.is_long_run());
        self.anchor == Anchor::Neither
            && self.width.fixed().is_some()
            && self.prefilter().is_some_and(probes)
            && self.bits().is_some()
            && self.ends_ofa().is_some()
    }

    pub fn bits(&self) -> Option<Part<Bits>> {
        once(&self.bits, || {
            let Automata { units, sets, haystack, .. } = &self.automata;
            let units =
                units.first().filter(|_| self.has_vectors && self.anchor == Anchor::Neither);
            bits::compile(units?, sets, *haystack)
        })
    }

    /// The tagged DFA if it fits as code, or else the one without tags in any form.
    pub fn anchored_dfa(&self) -> Option<Part<AnchoredDfa>> {
        let (automata, tags) = (&self.automata, self.tags);
        let is_alone = self.anchor == Anchor::Start;
        let arms = if is_alone { limits::LONE_ANCHORED_ARMS } else { limits::ANCHORED_ARMS };
        once(&self.anchored, || {
            if tags > 0 {
                match automata.dfa(ONLY, Kind::anchored(tags)) {
                    Some(dfa) if form::fits_anchored(&dfa, automata.alphabet(), tags, arms) => {
                        return Some(AnchoredDfa {
                            role: Role::Tagged(tags),
                            dfa,
                            form: Form::Match,
                        });
                    }
                    _ => automata.note(Absence::TooManyTags),
                }
            }
            let dfa = automata.dfa(ONLY, Kind::anchored(0))?;
            let fits = form::fits_anchored(&dfa, automata.alphabet(), 0, arms);
            // A table has no register for the end of a match that waits for a look-ahead.
            if !fits && dfa.registers > 0 {
                automata.note(Absence::LookAround);
                return None;
            }
            let role = if tags > 0 { Role::Untagged } else { Role::Tagged(0) };
            Some(AnchoredDfa { role, dfa, form: if fits { Form::Match } else { Form::LargeTable } })
        })
    }

    /// The anchored DFA, if the pattern has groups and it gives them.
    pub fn tagged_dfa(&self) -> Option<Part<AnchoredDfa>> {
        self.anchored_dfa().filter(|dfa| dfa.tags() > 0)
    }

    /// Whether the anchored DFA is too large, so that the others, which mostly are larger, are not tried.
    fn is_hopeless(&self) -> bool {
        self.automata.is_thrifty() && self.anchored_dfa().is_none()
    }

    pub fn reverse_dfa(&self) -> Option<Part<AnchoredDfa>> {
        once(&self.reverse, || {
            let is_worth_trying = self.anchor == Anchor::End || !self.is_hopeless();
            let dfa = is_worth_trying.then(|| self.automata.dfa(ONLY, Kind::REVERSE))??;
            Some(AnchoredDfa { role: Role::Reverse, dfa, form: Form::SpareTable })
        })
    }

    /// The OFA for every end.
    pub fn ends_ofa(&self) -> Option<Part<CompiledOfa>> {
        let build = || {
            let dfa = (!self.is_hopeless())
                .then(|| self.automata.dfa(ONLY, Kind::ends(self.anchor)))??;
            let is_spare = self.has_vectors && self.anchor != Anchor::Neither;
            let (timing, form) =
                (automata::timing(&dfa), if is_spare { Form::SpareTable } else { Form::Match });
            Some(self.automata.ofa(Role::Ends, dfa, &[ONLY], timing, form))
        };
        self.ends.get_or_init(build).clone()
    }

    /// The same for several cursors, if it may have to read much of the input. A given `lookahead` asks
    /// for the paper's machine alone.
    pub fn cursors_ofa(&self) -> Option<Part<CompiledOfa>> {
        once(&self.cursors, || {
            let is_busy = self.prefilter().is_none_or(|it| it.first.cost >= BLUNT_COST);
            let is_wanted =
                self.anchor == Anchor::Neither && self.automata.settings.lookahead.is_none();
            let ends = self.ends_ofa().filter(|_| is_wanted && is_busy)?;
            let shortest = if self.has_vectors { LONG_MATCH } else { SHORT_MATCH };
            self.automata.cursors_ofa(&ends, self.width.min >= shortest)
        })
    }

    /// The OFA for the end of the leftmost-first match. It is only of use with the reverse DFA.
    pub fn leftmost_ofa(&self) -> Option<Part<CompiledOfa>> {
        let build = || {
            let is_worth_trying = self.ends_ofa().is_some() || !self.automata.is_thrifty();
            is_worth_trying.then(|| self.reverse_dfa())??;
            let dfa = self.automata.dfa(ONLY, Kind::LEFTMOST)?;
            let timing = automata::timing(&dfa);
            Some(self.automata.ofa(Role::Leftmost, dfa, &[ONLY], timing, Form::Match))
        };
        self.leftmost.get_or_init(build).clone()
    }

    pub fn lazy_dfa(&self) -> Part<LazyDfa> {
        let build = || self.automata.lazy_dfa(&[ONLY], self.anchor, Purpose::Pattern(self.tags));
        self.lazy.get_or_init(|| Part::new(build())).clone()
    }

    /// The lazy DFA that reads backwards, if that needs no more memory than the stack is sure to have.
    pub fn lazy_reverse_dfa(&self) -> Option<Part<LazyDfa>> {
        once(&self.lazy_reverse, || {
            let is_plain = self.automata.alphabet.is_ok() && !self.peeks();
            let lazy =
                is_plain.then(|| self.automata.lazy_dfa(&[ONLY], self.anchor, Purpose::Reverse))?;
            (lazy.nfa.layout == Layout::Flat && lazy.symbols.is_some()).then_some(lazy)
        })
    }
}
