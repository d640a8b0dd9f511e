//! Why a lexer is refused: it has no DFA, a variant never wins, or a variant ties with what is skipped.

use rustc_hash::FxHashMap;

use super::members::{LexerRole, Members};
use crate::ambiguity::{self, Walk};
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::options::Haystack;
use crate::dfa::{self, Dfa, Semantics, Starts};
use crate::plan::automata::{Alternative, Automata};
use crate::plan::engines::Absence;
use crate::syntax::{Expr, TakenMatch};

/// The DFA of a lexer that has only these alternatives.
pub fn build(automata: &Automata<'_>, alternatives: &[Alternative]) -> Result<Dfa, Absence> {
    automata.renew_work();
    automata.sole_dfa(alternatives, Semantics::Longest, Starts::Here)
}

/// Blames the member that keeps the DFA from being built, if one does by itself.
pub fn no_dfa(members: &Members<'_>, automata: &Automata<'_>, absence: Absence) -> Error {
    let units = |alternative: &Alternative| automata.units.get(alternative.expr.index());
    let index = |alternative: &Alternative| members.index_of(alternative.reported);
    // Each longer match has to wait for the look-aheads of all shorter ones, which no budget would hold.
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
    let Some(hidden) = (0..members.written.len()).find(is_hidden) else { return Ok(()) };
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

/// The enum's `skip` has no place among the variants, so nothing says which is meant to win a tie. A
/// variant that matches only what the skip does, as a doc comment does, has no other chance to. But inside
/// a run of one class, as a line end is among blanks, it would have none at all.
pub fn check_ties(members: &Members<'_>, automata: &Automata<'_>, dfa: &Dfa) -> Result<(), Error> {
    let is_skip = |&index: &usize| matches!(members.written[index].role, LexerRole::Skip);
    for skip in (0..members.written.len()).filter(is_skip) {
        let Ok(alone) = build(automata, members.alternatives_of(skip)) else { continue };
        let mut verdicts = FxHashMap::<Member, bool>::default();
        let skipped = &members.exprs[skip];
        let is_run = matches!(skipped, Expr::Repeat(repeat, body) if repeat.max.is_none() && matches!(**body, Expr::Set(_)));
        let covers = |outer: &Expr, inner: &Expr| {
            ambiguity::matches_all_of(outer, inner, &automata.sets, Haystack::Text)
        };
        let own = |token: Member| members.exprs[members.index_of(token)].without_assertions();
        let mut is_special_case = |token: Member| {
            *verdicts.entry(token).or_insert_with(|| {
                let own = own(token);
                covers(skipped, &own) && (!is_run || covers(&own, skipped))
            })
        };
        let skip_may_match = |[_, skip]: &[Walk; 2]| !skip.has_ended() || skip.outcome.is_some();
        let is_tie = &mut |walks: &[Walk; 2]| {
            tied_token(walks).is_some_and(|it| it.index() < members.tokens && !is_special_case(it))
        };
        let found =
            ambiguity::find_input([dfa, &alone], automata.alphabet(), &skip_may_match, is_tie);
        if let Ok(Some(found)) = found
            && let Some(token) = tied_token(&found.walks)
        {
            let help = if covers(skipped, &own(token)) {
                r"a longer run of the skip would swallow it; leave its characters out of the skip, as `[ \t]+` does a line end".to_owned()
            } else {
                format!(
                    "leave out of the skip what must always be a token, or give the skip a variant of its own, as in `#[ofa({:?}, skip)] Skipped`; the longer match then wins, and of two as long the first",
                    members.written[skip].pattern
                )
            };
            let token = members.index_of(token);
            let place = found.example.map(|text| format!(", as on `{text}`")).unwrap_or_default();
            let [label, skip] = [token, skip].map(|it| members.written[it].label());
            let message = format!("{label} ties with {skip}{place}\nhelp: {help}");
            return Err(Error::new(message).in_member(token));
        }
    }
    Ok(())
}

/// The winner in the lexer, if its match ends where that of the skip does.
fn tied_token([lexer, skip]: &[Walk; 2]) -> Option<Member> {
    let winner = lexer.outcome.as_ref()?;
    (winner.end == skip.outcome.as_ref()?.end).then_some(winner.member)
}
