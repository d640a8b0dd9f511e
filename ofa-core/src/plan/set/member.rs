//! The engine with which a member of a set runs alone.
//!
//! Most members seldom run, so they get the tables of a lazy DFA, and share one cache. One whose lazy
//! DFA would need a heap is compiled as it would be outside the set.

use rustc_hash::FxHashMap;

use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::nfa::{LazyDfa, Purpose, Scratch};
use crate::plan::automata::{Allowance, Anchor, Automata};
use crate::plan::choose;
use crate::plan::engines::Basis;
use crate::plan::facts::Facts;
use crate::plan::searches::{EndScanner, Route};
use crate::syntax::{Expr, Groups, Set, Sets, Syntax};
use crate::vector;

/// A member that is a longer string than this gets an automaton, since a stream has to keep a whole string.
const LONGEST_VERBATIM: usize = 256;

/// Whether a set is small enough to ask its members one by one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SetSize {
    /// The members have direct code too.
    Small,
    Large,
}

/// The plan of one member of a set.
pub struct MemberPlan {
    pub pattern: String,
    pub syntax: Syntax,
    pub is_anchored: bool,
    pub engine: MemberEngine,
    /// The member's own searches, in a small set.
    pub own_searches: Option<OwnSearches>,
    /// The bytes that no match begins with.
    pub idle: ByteSet,
    /// The basis of `engine`, unless that has no automata.
    pub basis: Option<Basis>,
}

/// The routes that a member would have as a lone pattern. A small set runs them for `first` and `matches`.
pub struct OwnSearches {
    pub captures: Route,
    pub is_match: Route,
    pub basis: Basis,
}

/// What the index runs for a member.
pub enum MemberEngine {
    /// A comparison with a plain string.
    Verbatim(Vec<u8>),
    Lazy(Part<LazyDfa>),
    /// The searches of a lone pattern, for a member whose lazy DFA would need a heap.
    Compiled {
        route: Box<Route>,
        scanner: EndScanner,
        overrun_nfa: Option<Part<LazyDfa>>,
    },
}

impl MemberPlan {
    /// `shared` has the classes of all the members. The member's automata only get those that it uses.
    pub fn new(
        pattern: &str,
        mut syntax: Syntax,
        shared: &Sets,
        size: SetSize,
        haystack: Haystack,
        settings: &Settings,
    ) -> Self {
        let is_anchored = Anchor::of(&syntax.expr) == Anchor::Start;
        let idle = vector::idle_bytes(&syntax.expr, shared);
        let text = verbatim(&syntax.expr, shared);
        let mut sets = Sets::default();
        let mut moved = FxHashMap::default();
        syntax.trees_mut().for_each(|tree| move_sets(tree, shared, &mut sets, &mut moved));
        let own_searches = (size == SetSize::Small)
            .then(|| OwnSearches::new(Facts::new(&syntax, sets.clone(), haystack, settings)));
        let (engine, basis) = if let Some(text) = text {
            (MemberEngine::Verbatim(text), None)
        } else {
            let (engine, basis) = automata(&syntax, sets, haystack, settings);
            (engine, Some(basis))
        };
        Self { pattern: pattern.to_owned(), syntax, is_anchored, engine, own_searches, idle, basis }
    }
}

impl OwnSearches {
    fn new(facts: Facts<'_>) -> Self {
        let find = choose::find(&facts, Groups::Unwanted);
        let is_match = choose::is_match(&facts, &find).plan;
        let captures = choose::captures(&facts, &find);
        Self { captures: captures.plan, is_match, basis: facts.into_basis() }
    }
}

/// The engine of a member that is no plain string.
fn automata(
    syntax: &Syntax,
    sets: Sets,
    haystack: Haystack,
    settings: &Settings,
) -> (MemberEngine, Basis) {
    let exprs = std::slice::from_ref(&syntax.expr);
    let automata = Automata::new(exprs, sets, haystack, settings, Allowance::Generous);
    let purpose = Purpose::seldom_run(syntax.tags(), settings);
    let lazy = Part::new(automata.lazy_dfa(Anchor::of(&syntax.expr), purpose));
    // A look-around without a bound needs a heap anyway, and only the lazy DFA keeps its marks from one run
    // to the next.
    if lazy.scratch == Scratch::Stack || lazy.unbounded > 0 {
        return (MemberEngine::Lazy(lazy.clone()), automata.into_basis(vec![lazy]));
    }
    let facts = Facts::new(syntax, automata.sets, haystack, settings);
    let groups = if syntax.tags() > 0 { Groups::Wanted } else { Groups::Unwanted };
    let route = Box::new(choose::find(&facts, groups).plan);
    let scanner = choose::end_scanner(&facts);
    let overrun_nfa = choose::overrun_nfa(&facts, &route);
    (MemberEngine::Compiled { route, scanner, overrun_nfa }, facts.into_basis())
}

/// The one string that an expression matches, unless that is empty or has groups or assertions.
fn verbatim(expr: &Expr, sets: &Sets) -> Option<Vec<u8>> {
    let items = if let Expr::Concat(items) = expr { items } else { std::slice::from_ref(expr) };
    let mut text = Vec::new();
    for item in items {
        let Expr::Set(set) = item else { return None };
        match (&sets[*set], sets[*set].bounds()) {
            (Set::Bytes(bytes), _) if bytes.len() == 1 => text.extend(bytes.iter()),
            (Set::Chars(chars), &[code, end]) if chars.ascii.is_empty() && end == code + 1 => {
                text.extend(char::from_u32(code)?.to_string().bytes());
            }
            _ => return None,
        }
    }
    (1..=LONGEST_VERBATIM).contains(&text.len()).then_some(text)
}

/// Copies the classes of an expression into `to`, and renumbers them. `moved` has the new numbers so far.
fn move_sets(expr: &mut Expr, from: &Sets, to: &mut Sets, moved: &mut FxHashMap<SetId, SetId>) {
    if let Expr::Set(set) = expr {
        *set = *moved.entry(*set).or_insert_with(|| to.intern(&from[*set]));
    }
    expr.parts_mut().iter_mut().for_each(|part| move_sets(part, from, to, moved));
}
