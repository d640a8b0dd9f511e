//! Refuses a lexer in which a `skip` of the enum could take what is meant as a token, or the other way round.
//!
//! Such a skip has no place among the variants, so nothing says which is meant to win a tie. One tie is
//! allowed: a variant that is a special case of the skip, as a doc comment is of a comment, must be meant to
//! win. Even that is refused where the skip would match more around the token and so swallow it, as a run of
//! blanks does a line end.

use ofa_common::nfa::Toward;
use rustc_hash::FxHashMap;

use super::faults::build;
use super::members::{LexerRole, Members};
use crate::ambiguity::{self, Walk};
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::options::Haystack;
use crate::dfa::Dfa;
use crate::plan::automata::Automata;
use crate::syntax::{Expr, Sets, Shared, Source};
use crate::vector;

/// One skip of the enum, in its lexer.
struct Skip<'a> {
    /// The skip's place among the members.
    index: usize,
    expr: Expr,
    members: &'a Members<'a>,
    automata: &'a Automata<'a>,
    /// The DFA of the whole lexer.
    lexer: &'a Dfa,
    around: &'a Surroundings,
}

/// What may stand around a token in a text.
struct Surroundings {
    /// The classes of the lexer, and of the two expressions below.
    sets: Sets,
    space: Expr,
    /// Any text that ends with a line end.
    lines: Expr,
}

impl Surroundings {
    fn new(mut sets: Sets, haystack: Haystack) -> Result<Self, Error> {
        let mut parse = |pattern| {
            let source = Source { pattern, library: None, haystack };
            ambiguity::parse(source, &mut sets, &mut Shared::default()).map(|syntax| syntax.expr)
        };
        let lines = if haystack == Haystack::Text { r"(?s).*\n" } else { r"(?s-u).*\n" };
        Ok(Self { space: parse(" ")?, lines: parse(lines)?, sets })
    }
}

/// Checks each skip of the enum against each token.
pub fn check(members: &Members<'_>, automata: &Automata<'_>, lexer: &Dfa) -> Result<(), Error> {
    let around = &Surroundings::new(automata.sets.clone(), automata.haystack)?;
    for (index, member) in members.written.iter().enumerate() {
        if matches!(member.role, LexerRole::Skip) {
            let expr = members.exprs[index].without_groups();
            let skip = Skip { index, expr, members, automata, lexer, around };
            skip.check_ties()?;
            (0..members.tokens).try_for_each(|token| skip.check_overrun(Member::new(token)))?;
        }
    }
    Ok(())
}

impl Skip<'_> {
    /// Refuses a token that can tie with the skip, unless it is a special case that the skip cannot swallow.
    fn check_ties(&self) -> Result<(), Error> {
        let Self { members, automata, .. } = *self;
        let Ok(alone) = build(automata, members.alternatives_of(self.index)) else { return Ok(()) };
        let mut verdicts = FxHashMap::<Member, bool>::default();
        let mut is_special_case = |token: Member| {
            *verdicts.entry(token).or_insert_with(|| {
                let own = self.expr_of(token);
                self.covers(&self.expr, &own) && !self.takes_after_a_space(&own)
            })
        };
        let skip_may_match = |[_, skip]: &[Walk; 2]| !skip.has_ended() || skip.outcome.is_some();
        let is_tie = &mut |walks: &[Walk; 2]| {
            tied_token(walks).is_some_and(|it| it.index() < members.tokens && !is_special_case(it))
        };
        let dfas = [self.lexer, &alone];
        let found = ambiguity::find_input(dfas, automata.alphabet(), &skip_may_match, is_tie);
        let Ok(Some(found)) = found else { return Ok(()) };
        let Some(token) = tied_token(&found.walks) else { return Ok(()) };
        let help = if self.covers(&self.expr, &self.expr_of(token)) {
            r"a longer run of the skip would swallow it; leave its characters out of the skip, as `[ \t]+` does a line end".to_owned()
        } else {
            format!(
                "leave out of the skip what must always be a token, or give the skip a variant of its own, as in `#[ofa({:?}, skip)] Skipped`; the longer match then wins, and of two as long the first",
                members.written[self.index].pattern
            )
        };
        Err(self.error(token, "ties with", found.example, &help))
    }

    /// Refuses a token that is a special case of the skip, if the skip can go on where the token ends.
    fn check_overrun(&self, token: Member) -> Result<(), Error> {
        let Self { members, automata, .. } = *self;
        let own = self.expr_of(token);
        let first_bytes = |expr| vector::edge_bytes(expr, &automata.sets, Toward::Ahead);
        if !first_bytes(&own).meets(first_bytes(&self.expr)) || !self.has_special_case(own.clone())
        {
            return Ok(());
        }
        let alternatives = members.alternatives_of(members.index_of(token));
        let Ok(alone) = build(automata, alternatives) else { return Ok(()) };
        let token_may_match =
            |[_, token]: &[Walk; 2]| !token.has_ended() || token.outcome.is_some();
        let is_overrun = &mut |[lexer, token]: &[Walk; 2]| match (&lexer.outcome, &token.outcome) {
            (Some(winner), Some(own)) => {
                winner.member == members.numbers[self.index] && winner.end != own.end
            }
            _ => false,
        };
        let dfas = [self.lexer, &alone];
        let found = ambiguity::find_input(dfas, automata.alphabet(), &token_may_match, is_overrun);
        let Ok(Some(found)) = found else { return Ok(()) };
        let help = format!(
            "the longest match wins, so let the two end alike; if the token is meant to be lost there, give the skip a variant of its own, as in `#[ofa({:?}, skip)] Skipped`",
            members.written[self.index].pattern
        );
        Err(self.error(token, "is swallowed by", found.example, &help))
    }

    /// Whether the skip matches wherever a token does, as long as the text has a last line end.
    fn has_special_case(&self, token: Expr) -> bool {
        let Surroundings { sets, lines, .. } = self.around;
        let in_a_text = Expr::concat([token, lines.clone()]);
        ambiguity::matches_wherever(&self.expr, &in_a_text, sets, self.automata.haystack)
    }

    /// Whether a token is lost if a space comes first, since only the skip can begin there.
    fn takes_after_a_space(&self, token: &Expr) -> bool {
        let indented = Expr::concat([self.around.space.clone(), token.clone()]);
        self.covers(&self.expr, &indented) && !self.covers(token, &indented)
    }

    /// Whether `outer` matches every text that `inner` does.
    fn covers(&self, outer: &Expr, inner: &Expr) -> bool {
        ambiguity::matches_all_of(outer, inner, &self.around.sets, self.automata.haystack)
    }

    fn expr_of(&self, token: Member) -> Expr {
        self.members.exprs[self.members.index_of(token)].without_assertions()
    }

    fn error(&self, token: Member, relation: &str, example: Option<String>, help: &str) -> Error {
        let token = self.members.index_of(token);
        let place = example.map(|text| format!(", as on `{text}`")).unwrap_or_default();
        let [label, skip] = [token, self.index].map(|it| self.members.written[it].label());
        Error::new(format!("{label} {relation} {skip}{place}\nhelp: {help}")).in_member(token)
    }
}

/// The member that wins in the lexer, if its match ends where that of the skip alone does.
fn tied_token([lexer, skip]: &[Walk; 2]) -> Option<Member> {
    let winner = lexer.outcome.as_ref()?;
    (winner.end == skip.outcome.as_ref()?.end).then_some(winner.member)
}
