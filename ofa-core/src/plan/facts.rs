//! What there is to know about one pattern.
//!
//! An engine is built when it is first asked for, and kept. So a pattern pays only for the engines that its
//! plan considers, and searches that ask for the same engine share it.

use std::cell::OnceCell;

use ofa_common::cost::Cost;
use ofa_common::filter::Unit;
use ofa_common::nfa::Layout;
use ofa_common::plan::Context;

use super::automata::{self, Allowance, Alternative, Anchor, Automata, CursorTries, DfaKind};
use super::engines::{Absence, AnchoredDfa, Basis, CompiledOfa, DfaPurpose, Form};
use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::limits;
use crate::base::options::{Budget, Haystack, Settings};
use crate::base::part::Part;
use crate::dfa::{DEAD, Dfa, Edge};
use crate::direct::{self, Anywhere, Code};
use crate::nfa::{LazyDfa, Purpose};
use crate::syntax::{Look, Sets, Syntax, Width};
use crate::vector::bits::{self, Bits};
use crate::vector::{self, Finder, Prefilter, Run};

/// Behind a prefilter that is expected to cost less than this, a machine reads little of the input.
const SHARP_COST: f64 = 0.5;

/// A prefilter that is expected to cost this much is likely to fail on some input.
const BLUNT_COST: f64 = 0.2;

/// Without vectors, several cursors get tries only if every match is this long. Otherwise they skip too little.
const SHORT_MATCH: usize = 4;
/// With vectors, every match has to be this long, since cursors then only see input that defeats the prefilter.
const LONG_MATCH: usize = 12;

/// An engine that is built on demand. It holds `None` if the pattern cannot have that engine.
type LazyPart<T> = OnceCell<Option<Part<T>>>;

/// The properties of one pattern, and its engines.
pub struct Facts<'a> {
    pub anchor: Anchor,
    /// Whether every match ends at the end of the input.
    pub ends_with_input: bool,
    pub width: Width,
    pub tags: usize,
    /// How many members the pattern has, if it is the alternation of a set. Otherwise 0.
    pub names: usize,
    pub has_vectors: bool,
    /// What a stream has to keep. Only a pattern for bytes has a stream.
    pub stream_context: Option<Context>,
    syntax: &'a Syntax,
    automata: Automata<'a>,
    direct: LazyPart<Code>,
    prefilter: LazyPart<Prefilter>,
    ends_prefilter: LazyPart<Prefilter>,
    bits: LazyPart<Bits>,
    anchored: LazyPart<AnchoredDfa>,
    reverse: LazyPart<AnchoredDfa>,
    ends: LazyPart<CompiledOfa>,
    cursors: LazyPart<CompiledOfa>,
    leftmost: LazyPart<CompiledOfa>,
    lazy: OnceCell<Part<LazyDfa>>,
    lazy_reverse: LazyPart<LazyDfa>,
    naming: LazyPart<CompiledOfa>,
    lazy_naming: OnceCell<Part<LazyDfa>>,
}

fn once<T>(known: &LazyPart<T>, build: impl FnOnce() -> Option<T>) -> Option<Part<T>> {
    known.get_or_init(|| build().map(Part::new)).clone()
}

impl<'a> Facts<'a> {
    pub fn new(syntax: &'a Syntax, sets: Sets, haystack: Haystack, settings: &'a Settings) -> Self {
        let expr = &syntax.expr;
        let anchor = Anchor::of(expr);
        let prefilter = LazyPart::new();
        let lacks_sharp_prefilter = || {
            once(&prefilter, || Prefilter::with_look_behind(expr, &sets))
                .is_none_or(|it| it.first.cost >= SHARP_COST)
        };
        let allowance = if !settings.simd || expr.size() > limits::HEAPLESS_NFA_STATES {
            Allowance::Generous
        } else if anchor == Anchor::Neither && lacks_sharp_prefilter() {
            Allowance::Bytes(limits::BUSY_BYTES)
        } else {
            Allowance::Bytes(limits::SELDOM_RUN_BYTES)
        };
        Self {
            anchor,
            ends_with_input: expr.requires_look(Look::END),
            width: expr.width(&sets),
            tags: syntax.tags(),
            names: expr.names(),
            has_vectors: settings.simd,
            stream_context: (haystack == Haystack::Bytes).then(|| crate::syntax::context(expr)),
            automata: Automata::new(
                std::slice::from_ref(expr),
                sets,
                haystack,
                settings,
                allowance,
            ),
            syntax,
            direct: LazyPart::new(),
            prefilter,
            ends_prefilter: LazyPart::new(),
            bits: LazyPart::new(),
            anchored: LazyPart::new(),
            reverse: LazyPart::new(),
            ends: LazyPart::new(),
            cursors: LazyPart::new(),
            leftmost: LazyPart::new(),
            lazy: OnceCell::new(),
            lazy_reverse: LazyPart::new(),
            naming: LazyPart::new(),
            lazy_naming: OnceCell::new(),
        }
    }

    /// The bytes that begin no match.
    pub fn idle_bytes(&self) -> ByteSet {
        vector::idle_bytes(&self.syntax.expr, &self.automata.sets)
    }

    /// What all the look-behinds together can read, nearest first.
    pub fn reach_of_look_behinds(&self) -> Vec<Run> {
        vector::reach_of_look_behinds(&self.syntax.expr, &self.automata.sets)
    }

    /// Ends the planning, and keeps what the engines that were built have in common.
    pub fn into_basis(self) -> Basis {
        let reverse = self.lazy_reverse.into_inner().flatten();
        let naming = self.lazy_naming.into_inner().filter(|it| self.lazy.get() != Some(it));
        let lazy_dfas = [self.lazy.into_inner(), reverse, naming];
        self.automata.into_basis(lazy_dfas.into_iter().flatten().collect())
    }

    /// The alphabet of the DFAs. It panics if there is none, so ask only once a DFA has been built.
    pub fn alphabet(&self) -> &Alphabet {
        self.automata.alphabet()
    }

    /// What a symbol stands for.
    pub fn symbol_unit(&self) -> Unit {
        self.automata.unit()
    }

    /// Whether a look-around is left that an anchored DFA decides only after the end of the match.
    pub fn has_long_look_around(&self) -> bool {
        self.automata.units.first().is_some_and(automata::has_long_look)
    }

    /// The best prefilter, whether or not it is worth running. There is none without vectors.
    pub fn prefilter(&self) -> Option<Part<Prefilter>> {
        let Automata { exprs, sets, .. } = &self.automata;
        self.has_vectors
            .then(|| once(&self.prefilter, || Prefilter::with_look_behind(&exprs[0], sets)))?
    }

    /// The prefilter for a search that wants no start.
    pub fn ends_prefilter(&self) -> Option<Part<Prefilter>> {
        // A scan for ends has to read something at each candidate, and an empty match leaves it nothing.
        let prefilter = self.prefilter().filter(|_| self.width.min > 0)?;
        once(&self.ends_prefilter, || prefilter.for_ends()).or(Some(prefilter))
    }

    /// Whether the pattern is one long run of a common class. Probes would test that class at each
    /// offset, where bit streams test it once and an OFA skips.
    pub fn is_long_run(&self) -> bool {
        let probes_a_run = |prefilter: Part<Prefilter>| match &*prefilter.first.finder {
            Finder::Probes(probes) => probes.is_long_run(),
            Finder::ShiftOr(_) => false,
        };
        self.anchor == Anchor::Neither
            && self.width.fixed().is_some()
            && self.prefilter().is_some_and(probes_a_run)
            && self.bits().is_some()
            && self.ends_ofa().is_some()
    }

    /// The bit-stream operations that find ends. Only an unanchored pattern with vectors can have them.
    pub fn bits(&self) -> Option<Part<Bits>> {
        once(&self.bits, || {
            let Automata { units, sets, haystack, .. } = &self.automata;
            let units =
                units.first().filter(|_| self.has_vectors && self.anchor == Anchor::Neither);
            bits::compile(units?, sets, *haystack)
        })
    }

    /// The pattern as direct code, unless it is too large or has a loop that such code cannot run.
    pub fn direct_code(&self) -> Option<Part<Code>> {
        once(&self.direct, || {
            let Automata { sets, haystack, settings, .. } = &self.automata;
            let prefilter = (self.anchor != Anchor::Start).then(|| self.prefilter()).flatten();
            let has_dfa = self.anchored_dfa().is_some();
            // A lazy DFA keeps up with a table, unless it asks look-arounds or a long count fills its cache.
            let is_slow = !has_dfa
                && (self.has_long_look_around() || automata::has_long_count(&self.syntax.expr));
            let anywhere = match self.anchor {
                Anchor::Start => None,
                // Without vectors, an OFA skips more than any filter.
                _ if !self.has_vectors && has_dfa => None,
                _ => Some(Anywhere {
                    filter: prefilter.as_ref().map(|it| &it.first),
                    has_reverse_dfa: self.anchor == Anchor::End && self.reverse_dfa().is_some(),
                }),
            };
            let budget = settings.budget.map_or(usize::MAX, |Budget(states)| states);
            direct::compile(&direct::Source {
                expr: &self.syntax.expr,
                written: self.syntax.as_written(),
                tags: self.tags,
                sets,
                haystack: *haystack,
                has_vectors: self.has_vectors,
                anywhere,
                linear_pace: if is_slow { Cost::LAZY_BYTE } else { Cost::BYTE },
                budget: budget.min(limits::DIRECT_OPERATIONS),
            })
        })
    }

    fn dfa(&self, kind: DfaKind) -> Option<Dfa> {
        self.automata.dfa(Alternative::ONLY, kind).ok()
    }

    /// The DFA that reads from the start of the input until any match is certain.
    pub fn any_dfa(&self) -> Result<Dfa, Absence> {
        self.automata.dfa(Alternative::ONLY, DfaKind::ends(self.anchor).any())
    }

    /// The DFA for the preferred match at one start.
    pub fn anchored_dfa(&self) -> Option<Part<AnchoredDfa>> {
        once(&self.anchored, || {
            let dfa = self.dfa(DfaKind::ANCHORED)?;
            Some(AnchoredDfa { purpose: DfaPurpose::Anchored, dfa })
        })
    }

    /// Whether the pattern is anchored at the start, and no match can be extended to a longer one.
    pub fn has_one_end(&self) -> bool {
        let stops = |edge: &Edge| edge.accept.is_none() || edge.next == DEAD;
        self.anchor == Anchor::Start
            && self.anchored_dfa().is_some_and(|it| it.dfa.edges.iter().all(stops))
    }

    /// Whether the anchored DFA is missing, so that the others, which mostly are larger, are not tried.
    fn skips_larger_dfas(&self) -> bool {
        self.automata.gives_up_early() && self.anchored_dfa().is_none()
    }

    /// The DFA that reads from the end of a match back to its earliest start.
    pub fn reverse_dfa(&self) -> Option<Part<AnchoredDfa>> {
        once(&self.reverse, || {
            let is_worth_trying = self.anchor == Anchor::End || !self.skips_larger_dfas();
            let dfa = is_worth_trying.then(|| self.dfa(DfaKind::REVERSE))??;
            Some(AnchoredDfa { purpose: DfaPurpose::Reverse, dfa })
        })
    }

    /// The OFA for every end.
    pub fn ends_ofa(&self) -> Option<Part<CompiledOfa>> {
        let build = || {
            let dfa =
                (!self.skips_larger_dfas()).then(|| self.dfa(DfaKind::ends(self.anchor)))??;
            let is_seldom_run = self.has_vectors && self.anchor != Anchor::Neither;
            let form = if is_seldom_run { Form::SeldomRunTable } else { Form::Match };
            Some(self.automata.ofa(DfaPurpose::Ends, dfa, form))
        };
        self.ends.get_or_init(build).clone()
    }

    /// The OFA for every end as a table for several cursors, if it may have to read much of the input.
    ///
    /// There is none if `lookahead` is given, which asks for the paper's machine alone.
    pub fn cursors_ofa(&self) -> Option<Part<CompiledOfa>> {
        once(&self.cursors, || {
            let is_busy = self.prefilter().is_none_or(|it| it.first.cost >= BLUNT_COST);
            let is_wanted =
                self.anchor == Anchor::Neither && self.automata.settings.lookahead.is_none();
            let ends = self.ends_ofa().filter(|_| is_wanted && is_busy)?;
            let shortest = if self.has_vectors { LONG_MATCH } else { SHORT_MATCH };
            let tries =
                if self.width.min >= shortest { CursorTries::Deep } else { CursorTries::None };
            self.automata.cursors_ofa(&ends, tries)
        })
    }

    /// The OFA for the end of the leftmost-first match. It is only of use with the reverse DFA.
    pub fn leftmost_ofa(&self) -> Option<Part<CompiledOfa>> {
        let build = || {
            let is_worth_trying = self.ends_ofa().is_some() || !self.automata.gives_up_early();
            is_worth_trying.then(|| self.reverse_dfa())??;
            let dfa = self.dfa(DfaKind::LEFTMOST)?;
            Some(self.automata.ofa(DfaPurpose::Leftmost, dfa, Form::Match))
        };
        self.leftmost.get_or_init(build).clone()
    }

    /// The lazy DFA that reads forwards. Every pattern can have one.
    pub fn lazy_dfa(&self) -> Part<LazyDfa> {
        let build = || {
            // Behind direct code and a DFA, it only finds the groups of a match that has used the fuel up.
            let is_seldom_run = || self.anchored_dfa().is_some() && self.direct_code().is_some();
            let purpose = if self.names > 0 {
                Purpose::Alternation(self.tags)
            } else if is_seldom_run() {
                Purpose::seldom_run(self.tags, self.automata.settings)
            } else {
                Purpose::Pattern(self.tags)
            };
            self.automata.lazy_dfa(self.anchor, purpose)
        };
        self.lazy.get_or_init(|| Part::new(build())).clone()
    }

    /// Whether the pattern is so large that its tables would add megabytes to a program.
    pub fn is_huge(&self) -> bool {
        self.syntax.expr.size() > limits::HEAPLESS_NFA_STATES
    }

    /// For a set, the OFA for every end whose reports name the members.
    pub fn naming_ofa(&self) -> Option<Part<CompiledOfa>> {
        self.naming.get_or_init(|| self.build_naming_ofa()).clone()
    }

    fn build_naming_ofa(&self) -> Option<Part<CompiledOfa>> {
        let settings = self.automata.settings;
        let dfa = self.dfa(DfaKind::ends(self.anchor).naming())?;
        // A joint machine is seldom idle, so as a `match` it would mispredict at most bytes.
        let has_cursors = self.has_vectors && settings.lookahead.is_none() && !dfa.can_die();
        let form = match self.has_vectors {
            true if has_cursors => Form::SetCursors,
            true => Form::SeldomRunTable,
            false => Form::Match,
        };
        Some(self.automata.ofa(DfaPurpose::Ends, dfa, form))
    }

    /// The lazy DFA for every end. A small set has one of its own for that, which has a bit-parallel NFA.
    pub fn naming_lazy_dfa(&self) -> Part<LazyDfa> {
        let own = || Part::new(self.automata.lazy_dfa(self.anchor, Purpose::Set));
        self.lazy_naming
            .get_or_init(|| if self.names == 0 || self.is_huge() { self.lazy_dfa() } else { own() })
            .clone()
    }

    /// The lazy DFA that reads backwards, if that needs no more memory than the stack is sure to have.
    pub fn lazy_reverse_dfa(&self) -> Option<Part<LazyDfa>> {
        once(&self.lazy_reverse, || {
            let is_plain = self.automata.alphabet.is_ok() && !self.has_long_look_around();
            let lazy = is_plain.then(|| self.automata.lazy_dfa(self.anchor, Purpose::Reverse))?;
            (lazy.nfa.layout == Layout::Flat && lazy.symbols.is_some()).then_some(lazy)
        })
    }
}
