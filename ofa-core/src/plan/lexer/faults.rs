//! Why a lexer is refused: it has no DFA, or a variant never wins.

use super::members::{LexerRole, Members};
use crate::ambiguity::hidden;
use crate::base::error::Error;
use crate::base::ids::Id;
use crate::dfa::{self, Dfa};
use crate::plan::automata::{Alternative, Automata, DfaKind};
use crate::plan::engines::Absence;
use crate::syntax::{Expr, TakenMatch};

/// The DFA of a lexer that has only these alternatives.
pub fn build(automata: &Automata<'_>, alternatives: &[Alternative]) -> Result<Dfa, Absence> {
    automata.renew_work();
    automata.dfa(alternatives, DfaKind::LONGEST)
}

/// The error for a lexer that has no DFA. It blames the member that is the cause by itself, if there is one.
pub fn no_dfa(members: &Members<'_>, automata: &Automata<'_>, absence: Absence) -> Error {
    let units = |alternative: &Alternative| automata.units.get(alternative.expr.index());
    let index = |alternative: &Alternative| members.index_of(alternative.reported);
    // Each longer match would have to wait for the look-aheads of all shorter ones, which fits no budget.
    let waits_without_bound = |&alternative: &&Alternative| {
        let is_unbounded =
            |part: &Expr| matches!(part, Expr::Around(it, _) if it.width.max.is_none());
        alternative.taken == TakenMatch::Preferred
            && units(alternative).is_some_and(|units| units.has(&is_unbounded))
            && build(automata, &[*alternative]).is_err()
    };
    let all = || members.alternatives.iter();
    if let Some(behind) = all().find(|it| units(it).is_some_and(Expr::looks_behind)) {
        absence.refuse("a lexer", "").in_member(index(behind))
    } else if let Some(waiting) = all().find(waits_without_bound) {
        let message = "a lexer cannot follow a lazy repeat beside this look-ahead, which has no bound\n\
                       help: make the repeat greedy, or give the look-ahead's repeats a small limit, such as `{0,8}` for `*`";
        Error::new(message.to_owned()).in_member(index(waiting))
    } else {
        absence.refuse("a lexer", "").in_member(members.written.len())
    }
}

/// Refuses a variant that wins on no input.
pub fn check_each_can_win(
    members: &Members<'_>,
    automata: &Automata<'_>,
    dfa: &Dfa,
) -> Result<(), Error> {
    let wins = dfa::winners(dfa, members.written.len());
    let is_hidden = |&index: &usize| {
        !matches!(members.written[index].role, LexerRole::Skip)
            && !wins[members.numbers[index].index()]
    };
    let Some(hidden) = (0..members.written.len()).find(is_hidden) else {
        return check_none_is_partly_hidden(members, automata);
    };
    let alone = build(automata, members.alternatives_of(hidden)).ok();
    let label = members.written[hidden].label();
    let message = match alone.and_then(|alone| dfa::winner_against(&alone, dfa)) {
        None => format!("{label} matches nothing"),
        Some(winner) => format!(
            "{label} can never win: {} hides it\n\
             help: the longest match wins, and then the first variant; put the more specific one first",
            members.written[members.index_of(winner)].label()
        ),
    };
    Err(Error::new(message).in_member(hidden))
}

/// Refuses a variant of which an earlier one hides a part that must be meant to win.
fn check_none_is_partly_hidden(
    members: &Members<'_>,
    automata: &Automata<'_>,
) -> Result<(), Error> {
    let variants = members
        .written
        .iter()
        .zip(&members.exprs)
        .take_while(|(it, _)| !matches!(it.role, LexerRole::Skip));
    let exprs: Vec<_> = variants.map(|(_, expr)| expr.without_groups()).collect();
    let Some(hidden) = hidden::find(&exprs, &automata.sets, automata.haystack) else {
        return Ok(());
    };
    Err(Error::new(hidden.message(|it| members.written[it].label())).in_member(hidden.variant))
}
