//! Chooses how each search runs. A plan is plain data, with the reason for whatever it lacks.

mod set;
mod workshop;

pub use self::set::{Engine, SetPlan};
use self::workshop::Workshop;
use crate::alphabet::{Alphabet, Obstacle};
use crate::bits::{self, Bits};
use crate::dfa::{self, Dfa};
use crate::fields::{self, Field};
use crate::filter::{self, Filter};
use crate::ids::Member;
use crate::nfa::{Direction, Nfa};
use crate::ofa::Ofa;
use crate::syntax::{self, Expr, Look, Sets, Syntax, Width};
use crate::{Error, Haystack, Options};

/// A part of a plan, or why it is not there.
pub type Part<T> = Result<T, Absence>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// Another part does its job.
    NotNeeded,
    /// It has more states than this budget, or took too much work.
    OverBudget(usize),
    NoAlphabet(Obstacle),
}

/// Which edge of the input every match touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    Neither,
}

/// How `find` looks for a match that is not anchored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seek {
    /// Walk from each position that the filter leaves, and scan when that wastes too much.
    Attempts,
    /// The same, but the next walk starts where the last one failed.
    Strides,
    Scan,
}

/// How a machine is written out, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Match,
    /// A table, since rustc would be slow to compile it.
    LargeTable,
    /// A table, since few programs run it and all would compile it.
    SpareTable,
}

/// An OFA that scans for ends of matches.
#[derive(Debug)]
pub struct Scanner {
    pub dfa: Dfa,
    pub ofa: Ofa,
    pub form: Form,
}

/// A DFA that runs from one given position.
#[derive(Debug)]
pub struct Walker {
    pub dfa: Dfa,
    pub form: Form,
}

/// The search for every end position.
#[derive(Debug)]
pub struct Ends {
    pub alphabet: Result<Alphabet, Obstacle>,
    pub scanner: Part<Scanner>,
    pub filter: Option<Filter>,
    pub bits: Option<Bits>,
    /// Present if any search may need it.
    pub nfa: Option<Nfa>,
}

#[derive(Debug)]
pub struct Plan {
    pub pattern: String,
    pub haystack: Haystack,
    pub sets: Sets,
    pub syntax: Syntax,
    pub fields: Vec<Field>,
    pub width: Width,
    pub anchor: Anchor,
    pub seek: Seek,
    pub ends: Ends,
    /// `is_match` for a pattern anchored at the start. It stops at the first end.
    pub tester: Part<Walker>,
    /// The leftmost-first match at a position, with its groups.
    pub walker: Part<Walker>,
    /// The same without groups, where they make `walker` too large to be quick.
    pub plain_walker: Part<Walker>,
    /// The end of the leftmost-first match.
    pub leftmost: Part<Scanner>,
    /// From the end of a match back to its start.
    pub reverse: Part<Dfa>,
}

impl Plan {
    pub fn new(pattern: &str, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let syntax = syntax::parse(pattern, haystack, &mut sets)?;
        let expr = &syntax.expr;
        let (width, anchor) = (expr.width(&sets), Anchor::of(expr));
        let is_vectorized = options.simd && anchor == Anchor::Neither;
        let filter = is_vectorized.then(|| filter::choose(&[expr], &sets)).flatten();

        let mut shop = Workshop::new(std::slice::from_ref(expr), &mut sets, haystack, options);
        let units = shop.units(Member(0)).filter(|_| is_vectorized);
        let bits = units.and_then(|units| bits::compile(units, &sets, haystack));

        // The order is that of importance, since they share one allowance of work.
        let walker = shop.walker(2 * (syntax.names.len() - 1));
        let is_quick = matches!(&walker, Ok(w) if w.form == Form::Match && !w.dfa.gives_up());
        let plain_walker = needed_if(syntax.names.len() > 1 && !is_quick, || shop.walker(0));
        let scanner = shop.ends_scanner(anchor);
        let tester = needed_if(anchor == Anchor::Start, || Ok(shop.tester(borrowed(&scanner)?)));
        // With one length, the first end gives the leftmost match.
        let ends_suffice = scanner.is_ok()
            && (anchor == Anchor::Start || (anchor == Anchor::Neither && width.fixed().is_some()));
        let reverse = needed_if(!ends_suffice, || shop.reverse());
        let leftmost = needed_if(anchor == Anchor::Neither, || {
            borrowed(&reverse)?;
            shop.leftmost_scanner()
        });

        let scans = ends_suffice || leftmost.is_ok();
        let seek = match plain_walker.as_ref().or(walker.as_ref()) {
            _ if scans && !options.simd => Seek::Scan,
            Ok(walker) if anchor != Anchor::Start && dfa::fail_together(&walker.dfa) => {
                Seek::Strides
            }
            _ => Seek::Attempts,
        };
        let ends = Ends { alphabet: shop.into_alphabet(), scanner, filter, bits, nfa: None };
        let mut plan = Self {
            pattern: pattern.to_owned(),
            fields: fields::fields(&syntax),
            haystack,
            sets,
            syntax,
            width,
            anchor,
            seek,
            ends,
            tester,
            walker,
            plain_walker,
            leftmost,
            reverse,
        };
        if plan.needs_nfa() {
            plan.ends.nfa = Some(Nfa::new(&[(Member(0), &plan.syntax.expr)], Direction::Forward));
        }
        Ok(plan)
    }

    fn needs_nfa(&self) -> bool {
        let failed = |absence: Option<&Absence>| absence.is_some_and(|a| *a != Absence::NotNeeded);
        let falls_short = |walker: &Part<Walker>| match walker {
            Ok(walker) => walker.dfa.gives_up(),
            Err(absence) => failed(Some(absence)),
        };
        falls_short(&self.walker)
            || falls_short(&self.plain_walker)
            || failed(self.ends.scanner.as_ref().err())
            || failed(self.leftmost.as_ref().err())
            || failed(self.reverse.as_ref().err())
    }
}

impl Anchor {
    fn of(expr: &Expr) -> Self {
        if expr.requires_look(Look::START) {
            Self::Start
        } else if expr.requires_look(Look::END) {
            Self::End
        } else {
            Self::Neither
        }
    }
}

fn needed_if<T>(is_needed: bool, build: impl FnOnce() -> Part<T>) -> Part<T> {
    if is_needed { build() } else { Err(Absence::NotNeeded) }
}

fn borrowed<T>(part: &Part<T>) -> Part<&T> {
    part.as_ref().map_err(|absence| *absence)
}
