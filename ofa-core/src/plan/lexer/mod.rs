//! A lexer: one DFA for all its members, and a way to the groups of each.

mod groups;

use ofa_format::lexer::{FIRST_EXIT, NO_LETTER, NO_MEMBER, REGISTERS, ROW_UNIT, SHADOWS};
use rustc_hash::FxHashSet;

pub use self::groups::{Offset, TokenGroups};
use super::automata::{Allowance, Automata, looks_behind};
use super::engines::{Absence, Basis, Form};
use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::base::error::{Error, printable};
use crate::base::ids::{AcceptId, Id, Member, StateId};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::dfa::{self, DEAD, Dfa, Far, Semantics, Starts, Trie};
use crate::syntax::{self, Expr, Greed, Sets, Source};

/// A variant, or what is skipped.
pub struct LexerMember<'a> {
    /// Its fragments are written out.
    pub pattern: &'a str,
    /// That of the variant. Those that have none come last.
    pub name: Option<String>,
    /// Whether a field takes one of its groups.
    pub needs_groups: bool,
}

pub struct LexerPlan {
    pub dfa: Dfa,
    pub far: Far,
    pub trie: Option<Trie>,
    pub variants: usize,
    /// Bytes that can be passed before each walk.
    pub blanks: Option<ByteSet>,
    pub groups: Vec<Option<TokenGroups>>,
    pub basis: Basis,
}

impl LexerPlan {
    /// An error of the whole lexer has a member beyond the last.
    pub fn new(members: &[LexerMember<'_>], settings: &Settings) -> Result<Self, Error> {
        let (mut sets, mut shared) = (Sets::default(), syntax::Shared::default());
        let mut parse = |member: &LexerMember<'_>| {
            let syntax = syntax::parse_member(
                Source::new(member.pattern, Haystack::Text, settings),
                &mut sets,
                &mut shared,
            )?;
            if syntax.expr.can_be_empty() {
                let help = "make it match at least one character, as with `+` for `*`";
                return Err(Error::new(format!(
                    "{} can be empty, so the lexer might never move on\nhelp: {help}",
                    member.label()
                )));
            }
            let groups = member.needs_groups.then(|| TokenGroups::new(&syntax, &sets, settings));
            Ok(((has_lazy_repeat(syntax.as_written()), syntax.expr), groups.transpose()?))
        };
        let parsed = members
            .iter()
            .enumerate()
            .map(|(index, member)| parse(member).map_err(|error| error.in_member(index)));
        let ((is_lazy, exprs), groups): ((Vec<_>, Vec<_>), _) = parsed.collect::<Result<_, _>>()?;
        if exprs.iter().map(Expr::size).sum::<usize>() > limits::NFA_STATES {
            return Err(syntax::too_large().in_member(members.len()));
        }

        let automata =
            Automata::new(&exprs, sets, Haystack::Text, &settings.options, Allowance::Generous);
        let all: Vec<_> = (0..members.len()).map(Member::new).collect();
        let mut preferring = all.clone();
        preferring.retain(|member| is_lazy[member.index()]);
        let build = |members: &[Member], preferring| {
            automata.sole_dfa(members, (Semantics::Longest, Starts::Here), preferring)
        };
        let refuse = |absence: Absence| {
            let at_fault = automata.units.iter().position(looks_behind);
            absence.refuse("a lexer", "").in_member(at_fault.unwrap_or(members.len()))
        };
        let dfa = build(&all, &preferring).map_err(refuse)?;
        let edges = dfa.edges.iter().collect::<FxHashSet<_>>().len();
        check_table(&dfa, edges).map_err(refuse)?;

        let far = Far::new(&dfa);
        if far.most_at_once > SHADOWS {
            let fault = format!(
                "this lexer can read on in vain in over {SHADOWS} ways at once, which is too many to stay linear"
            );
            return Err(Error::new(format!("{fault}\nhelp: lower the counts of the repeats that come before or in a `*` or a `+`")).in_member(members.len()));
        }

        let variants = members.iter().filter(|member| member.name.is_some()).count();
        if let Some(hidden) =
            dfa::winners(&dfa, members.len())[..variants].iter().position(|wins| !wins)
        {
            let winner = build(&all[hidden..=hidden], &[])
                .ok()
                .and_then(|alone| dfa::winner_against(&alone, &dfa));
            return Err(never_wins(&members[hidden], winner.map(|it| &members[it.index()]))
                .in_member(hidden));
        }
        let fits = has_room_for_trie(&dfa, edges.max(members.len()));
        let trie = fits.then(|| Trie::find(&dfa, automata.alphabet())).flatten();
        let blanks = blanks(&dfa, automata.alphabet(), variants);
        Ok(Self {
            dfa,
            far,
            blanks,
            trie,
            variants,
            groups,
            basis: automata.into_basis(settings, 0),
        })
    }

    pub fn form(&self) -> Form {
        let in_trie = self.trie.iter().flat_map(|trie| &trie.has).filter(|&&it| it).count();
        if self.dfa.rows() - in_trie <= limits::LEXER_STATES {
            Form::Match
        } else {
            Form::LargeTable
        }
    }
}

impl LexerMember<'_> {
    fn label(&self) -> String {
        match &self.name {
            Some(name) => format!("variant `{name}`"),
            None => format!("the skipped `{}`", printable(self.pattern.chars())),
        }
    }
}

fn has_lazy_repeat(expr: &Expr) -> bool {
    expr.has(&|part| matches!(part, Expr::Repeat(repeat, _) if repeat.greed == Greed::Lazy))
}

/// The bytes of a state that only reports what is skipped, and only goes on to itself, where every start goes to it too.
/// Such a match can be cut anywhere, and each part is skipped as well.
fn blanks(dfa: &Dfa, alphabet: &Alphabet, variants: usize) -> Option<ByteSet> {
    let is_blank = |&state: &StateId| {
        dfa.row(state).iter().enumerate().all(|(symbol, edge)| {
            let is_skipped = |it: AcceptId| dfa.accepts[it.index()].members[0].index() >= variants;
            edge.accept.is_some_and(is_skipped)
                && dfa.ends_here(edge)
                && (edge.next == DEAD
                    || (edge.next == state
                        && dfa.starts.iter().all(|&start| dfa.row(start)[symbol].next == state)))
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

/// The table's numbers have two bytes, and one names each of the distinct `edges`.
fn check_table(dfa: &Dfa, edges: usize) -> Result<(), Absence> {
    if dfa.registers > REGISTERS {
        Err(Absence::TooManyTags)
    } else if edges.max(dfa.moves.iter().map(Vec::len).sum()) >= usize::from(NO_MEMBER) {
        Err(Absence::OverBudget(dfa.rows() / 2))
    } else {
        Ok(())
    }
}

/// A trie's table has at most twice the columns, and names rows, members and exits in two bytes.
fn has_room_for_trie(dfa: &Dfa, names: usize) -> bool {
    let (columns, cells) = (2 * dfa.columns, usize::from(u16::MAX) * ROW_UNIT);
    columns < usize::from(NO_LETTER)
        && dfa.rows() * (columns + ROW_UNIT) <= cells
        && names < usize::from(FIRST_EXIT)
}

fn never_wins(hidden: &LexerMember<'_>, winner: Option<&LexerMember<'_>>) -> Error {
    let Some(winner) = winner else {
        return Error::new(format!("{} matches nothing", hidden.label()));
    };
    Error::new(format!(
        "{} can never win: {} hides it\nhelp: the longest match wins, and then the first variant; put the more specific one first",
        hidden.label(),
        winner.label()
    ))
}
