//! The plan of a lexer: one anchored DFA for all its members, and how the groups of each token are found.

mod faults;
mod members;
mod overhang;
mod skips;

use ofa_common::lexer::{FIRST_EXIT, NO_MEMBER, NOT_IN_NAME, REGISTERS, SHADOWS};
use rustc_hash::FxHashSet;

use self::members::Members;
pub use self::members::{LexerMember, LexerRole, TokenGroups};
use self::overhang::Overhang;
use super::automata::{Allowance, Automata};
use super::engines::{Absence, Basis, Form};
use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::ids::{AcceptId, Id, StateId};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::dfa::{DEAD, Dfa, Far, Trie};
use crate::syntax::Sets;

pub struct LexerPlan {
    pub dfa: Dfa,
    /// The states in which a walk can overrun its token without bound.
    pub far: Far,
    /// The states that tell keywords from names, if a table steps through them.
    pub trie: Option<Trie>,
    /// For each state, whether code is written for it. A walk that comes to a state without code begins again,
    /// by the table.
    pub has_code: Vec<bool>,
    /// How many members are tokens. The DFA reports those by the lowest numbers.
    pub variants: usize,
    /// Skipped bytes that can be passed in a simple loop before each walk.
    pub blanks: Option<ByteSet>,
    /// For each token, how its groups are found, if its fields take any.
    pub groups: Vec<Option<TokenGroups>>,
    /// The overhang of each token. It is 0 for one whose fields take no groups.
    pub overhangs: Vec<Overhang>,
    pub basis: Basis,
}

impl LexerPlan {
    /// Plans a lexer. An error that no single member causes has the number of members as its member.
    pub fn new(
        written: &[LexerMember<'_>],
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let (members, groups) = Members::parse(written, &mut sets, haystack, settings)?;
        let automata =
            Automata::new(&members.branches, sets, haystack, settings, Allowance::Generous);
        let refuse = |absence| faults::no_dfa(&members, &automata, absence);
        let dfa = faults::build(&automata, &members.alternatives).map_err(refuse)?;
        let edges = dfa.edges.iter().collect::<FxHashSet<_>>().len();
        check_table(&dfa, edges).map_err(refuse)?;

        let far = Far::new(&dfa);
        if far.most_at_once > SHADOWS {
            let message = format!(
                "this lexer can read on in vain in over {SHADOWS} ways at once, which is too many to stay linear\n\
                 help: lower the counts of the repeats that come before or in a `*` or a `+`"
            );
            return Err(Error::new(message).in_member(written.len()));
        }
        faults::check_each_can_win(&members, &automata, &dfa)?;
        skips::check(&members, &automata, &dfa)?;

        // The trie's table names a symbol in one byte, and has both members and exits in its labels.
        let fits = dfa.columns < usize::from(NOT_IN_NAME)
            && edges.max(written.len()) < usize::from(FIRST_EXIT);
        let trie = fits.then(|| Trie::find(&dfa, automata.alphabet())).flatten();
        let has_code = states_with_code(&dfa, automata.alphabet(), trie.as_ref());
        let variants = members.tokens;
        let blanks = blanks(&dfa, automata.alphabet(), variants);
        Ok(Self {
            dfa,
            far,
            blanks,
            trie,
            has_code,
            variants,
            groups,
            overhangs: members.overhangs,
            basis: automata.into_basis(Vec::new()),
        })
    }

    /// Whether the DFA is written as code, or only as a table.
    pub fn form(&self) -> Form {
        if self.has_code.contains(&true) { Form::Match } else { Form::LargeTable }
    }
}

/// Chooses the states that get code: all if they fit, or else those that ASCII leads to, or else none.
///
/// Under `(?i)`, the rest of a keyword after `ſ` or the Kelvin sign has states of its own, which hardly any
/// text comes to. The states of the trie take no room.
fn states_with_code(dfa: &Dfa, alphabet: &Alphabet, trie: Option<&Trie>) -> Vec<bool> {
    let is_in_trie = |state: usize| trie.is_some_and(|trie| trie.has[state]);
    let fits = |chosen: &Vec<bool>| {
        (0..dfa.rows()).filter(|&it| chosen[it] && !is_in_trie(it)).count() <= limits::LEXER_STATES
    };
    let by_ascii = reached_by_ascii(dfa, alphabet);
    let common = (0..dfa.rows()).map(|state| by_ascii[state] || is_in_trie(state)).collect();
    let all = vec![true; dfa.rows()];
    [all, common].into_iter().find(fits).unwrap_or(vec![false; dfa.rows()])
}

/// For each state, whether a walk over ASCII alone can come to it. The dead state counts.
fn reached_by_ascii(dfa: &Dfa, alphabet: &Alphabet) -> Vec<bool> {
    let ascii_symbols = &alphabet.bytes[..0x80];
    let mut is_reached = vec![false; dfa.rows()];
    let mut stack: Vec<_> = dfa.starts.iter().copied().chain([DEAD]).collect();
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_reached[state.index()], true) {
            stack.extend(ascii_symbols.iter().map(|&symbol| dfa.row(state)[symbol].next));
        }
    }
    is_reached
}

/// Finds ASCII bytes of which any run is skipped, as with `[ \t]+`.
///
/// They are the loop of a state that reports only skipped members, that leads only to itself, and that every
/// start leads to by the same symbols. Such a match can be cut anywhere, and each part is skipped as well.
fn blanks(dfa: &Dfa, alphabet: &Alphabet, variants: usize) -> Option<ByteSet> {
    let is_blank = |&state: &StateId| {
        dfa.row(state).iter().enumerate().all(|(symbol, edge)| {
            let is_skipped = |it: AcceptId| dfa.accepts[it.index()].members[0].index() >= variants;
            let is_entered_from_starts =
                || dfa.starts.iter().all(|&start| dfa.row(start)[symbol].next == state);
            edge.accept.is_some_and(is_skipped)
                && dfa.ends_here(edge)
                && (edge.next == DEAD || (edge.next == state && is_entered_from_starts()))
        })
    };
    let bytes = |state| {
        let stays = (0..=u8::MAX)
            .zip(&alphabet.bytes)
            .filter(|&(byte, &symbol)| byte.is_ascii() && dfa.row(state)[symbol].next == state);
        stays.map(|(byte, _)| ByteSet::of(byte)).collect::<ByteSet>()
    };
    dfa.states().filter(is_blank).map(bytes).find(|bytes| !bytes.is_empty())
}

/// Checks that the DFA fits the lexer's table, where a label of two bytes names each of the distinct `edges`.
fn check_table(dfa: &Dfa, edges: usize) -> Result<(), Absence> {
    if dfa.registers > REGISTERS {
        Err(Absence::TooManyWaiting)
    } else if edges.max(dfa.moves.iter().map(Vec::len).sum()) >= usize::from(NO_MEMBER) {
        Err(Absence::OverBudget(dfa.rows() / 2))
    } else {
        Ok(())
    }
}
