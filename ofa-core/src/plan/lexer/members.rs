//! The patterns of a lexer, and the branches that its DFA is built from.

use std::cmp::Reverse;
use std::sync::Arc;

use super::overhang::{self, Overhang};
use crate::ambiguity::{self, Comparison};
use crate::base::error::{Error, printable};
use crate::base::ids::{Id, Member};
use crate::base::library::Library;
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::plan::automata::Alternative;
use crate::plan::span_groups::{Lists, SpanGroups};
use crate::syntax::{self, Expr, Greed, Sets, Shared, Source, Syntax, TakenMatch};

/// One pattern of a lexer. Of two with matches of one length, the earlier wins.
pub struct LexerMember<'a> {
    /// The pattern as it was written.
    pub pattern: &'a str,
    /// What its references stand for.
    pub library: Option<Arc<Library>>,
    /// What becomes of its matches.
    pub role: LexerRole,
}

/// What becomes of a match of one of a lexer's patterns.
pub enum LexerRole {
    /// The match is a token. Tokens are numbered in their order.
    Token {
        /// The name of the variant.
        name: String,
        /// Whether a field takes one of the pattern's groups.
        needs_groups: bool,
        /// The groups of which a field takes every repetition.
        listed: Vec<usize>,
    },
    /// The match is skipped, and the pattern stands on the variant of this name.
    SkippedVariant(String),
    /// The match is skipped, and the pattern stands on the enum. Such members come last.
    Skip,
}

/// How the groups of a token are found.
pub enum TokenGroups {
    /// Each group keeps only its last repetition.
    Last(SpanGroups),
    /// Some groups keep every repetition.
    Every(Lists),
}

impl TokenGroups {
    fn new(
        syntax: &Syntax,
        listed: &[usize],
        sets: &Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let own = match listed {
            [] => Self::Last(SpanGroups::new(syntax, sets, haystack, settings)),
            _ => Self::Every(Lists::new(syntax, listed, sets, haystack, settings)),
        };
        let (Self::Last(groups) | Self::Every(Lists { groups, .. })) = &own;
        if !groups.reads_without_bound() {
            return Ok(own);
        }
        Err(Error::new(
            "where fields take a variant's groups, a look-ahead without a bound has to stand at its start or its end, and hold no group\n\
             help: give its repeats a limit, or take the whole match and split it with `with`"
                .to_owned(),
        ))
    }
}

impl LexerMember<'_> {
    /// What an error message calls the member.
    pub(super) fn label(&self) -> String {
        match &self.role {
            LexerRole::Token { name, .. } | LexerRole::SkippedVariant(name) => {
                format!("variant `{name}`")
            }
            LexerRole::Skip => format!("the skipped `{}`", printable(self.pattern.chars())),
        }
    }

    fn is_token(&self) -> bool {
        matches!(self.role, LexerRole::Token { .. })
    }
}

/// All the members of a lexer, parsed.
pub struct Members<'a> {
    pub written: &'a [LexerMember<'a>],
    /// The tree of each member.
    pub exprs: Vec<Expr>,
    /// The number by which the DFA reports each member. The tokens have the lowest.
    pub numbers: Vec<Member>,
    /// How many members are tokens.
    pub tokens: usize,
    /// The overhang of each token.
    pub overhangs: Vec<Overhang>,
    haystack: Haystack,
    /// The branches of all members, in their order.
    pub branches: Vec<Expr>,
    /// How the DFA takes and reports each branch.
    pub alternatives: Vec<Alternative>,
}

impl<'a> Members<'a> {
    /// Parses and checks the members. It also returns how the groups of each token are found.
    pub fn parse(
        written: &'a [LexerMember<'a>],
        sets: &mut Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<(Self, Vec<Option<TokenGroups>>), Error> {
        let tokens = written.iter().filter(|member| member.is_token()).count();
        let mut members = Self {
            written,
            exprs: Vec::new(),
            numbers: Vec::new(),
            tokens,
            overhangs: Vec::new(),
            haystack,
            branches: Vec::new(),
            alternatives: Vec::new(),
        };
        let mut shared = Shared::default();
        let mut groups = Vec::new();
        let mut size = 0;
        for (index, member) in written.iter().enumerate() {
            let tokens_before = groups.len();
            let skips_before = index - tokens_before;
            let number = if member.is_token() { tokens_before } else { tokens + skips_before };
            let syntax = members.add(member, Member::new(number), sets, &mut shared);
            let syntax = syntax.map_err(|error| error.in_member(index))?;
            if let LexerRole::Token { needs_groups, listed, .. } = &member.role {
                let own = needs_groups
                    .then(|| TokenGroups::new(&syntax, listed, sets, haystack, settings));
                let overhang = needs_groups.then(|| overhang::of_token(&syntax.expr, sets));
                members.overhangs.push(overhang.unwrap_or(0));
                groups.push(own.transpose().map_err(|error| error.in_member(index))?);
            }
            size += members
                .alternatives_of(index)
                .iter()
                .map(|it| members.branches[it.expr.index()].size())
                .sum::<usize>();
            if size > limits::NFA_STATES {
                return Err(syntax::too_large().in_member(written.len()));
            }
        }
        Ok((members, groups))
    }

    /// Parses one member, and adds its branches under this number.
    fn add(
        &mut self,
        member: &LexerMember<'_>,
        number: Member,
        sets: &mut Sets,
        shared: &mut Shared,
    ) -> Result<Syntax, Error> {
        let library = member.library.as_deref();
        let source = Source { pattern: member.pattern, library, haystack: self.haystack };
        let syntax = ambiguity::parse_as_written(source, sets, shared)?.syntax;
        if syntax.expr.can_be_empty() {
            return Err(Error::new(format!(
                "{} can be empty, so the lexer might never move on\n\
                 help: make it match at least one character, as with `+` for `*`",
                member.label()
            )));
        }
        for branch in syntax::branches(&syntax, sets)? {
            if branch.taken == TakenMatch::Preferred {
                check_ending(member, &branch.expr)?;
                check_order(member, &branch.expr, sets, self.haystack)?;
            }
            let expr = Member::new(self.branches.len());
            self.alternatives.push(Alternative { expr, reported: number, taken: branch.taken });
            self.branches.push(branch.expr.without_groups());
        }
        self.exprs.push(syntax.expr.clone());
        self.numbers.push(number);
        Ok(syntax)
    }

    /// The alternatives of the member at this index. They stand together.
    pub fn alternatives_of(&self, index: usize) -> &[Alternative] {
        let is_own = |alternative: &Alternative| alternative.reported == self.numbers[index];
        let end = self.alternatives.iter().rposition(is_own).map_or(0, |last| last + 1);
        let len = self.alternatives[..end].iter().rev().take_while(|it| is_own(it)).count();
        &self.alternatives[end - len..end]
    }

    /// The index of the member that the DFA reports by this number.
    pub fn index_of(&self, number: Member) -> usize {
        self.numbers.iter().position(|&it| it == number).expect("the DFA reports only members")
    }
}

/// Refuses a branch that ends in a lazy repeat. With nothing that has to follow, the repeat would stop at once.
fn check_ending(member: &LexerMember<'_>, branch: &Expr) -> Result<(), Error> {
    if !ends_lazily(branch) {
        return Ok(());
    }
    Err(Error::new(format!(
        "{} has a lazy repeat with nothing that has to follow it, so it would stop at once\n\
         help: make the repeat greedy, as in `//.*`, or say what ends it, as in `.*?(?m:$)`",
        member.label()
    )))
}

fn ends_lazily(expr: &Expr) -> bool {
    let needs_something = |item: &Expr| {
        item.requires(&|part| matches!(part, Expr::Set(_) | Expr::Look(_) | Expr::Around(..)))
    };
    match expr {
        // `<=??` says that the shorter one is to win.
        Expr::Repeat(repeat, _) if repeat.greed == Greed::Lazy => {
            repeat.max.is_none_or(|max| max > repeat.min.max(1))
        }
        Expr::Concat(items) => {
            let last_needed = items.iter().rposition(needs_something).unwrap_or(0);
            items[last_needed..].iter().any(ends_lazily)
        }
        Expr::Repeat(repeat, _) if repeat.max != Some(1) => false,
        _ => expr.children().iter().any(ends_lazily),
    }
}

/// Refuses a branch with a lazy repeat, if a shorter choice in it would win over a longer one.
///
/// Beside a lazy repeat the first choice wins, where anywhere else in a lexer the longest does.
fn check_order(
    member: &LexerMember<'_>,
    branch: &Expr,
    sets: &Sets,
    haystack: Haystack,
) -> Result<(), Error> {
    let written = branch.without_groups();
    let mut reordered = written.clone();
    put_longer_choices_first(&mut reordered, sets);
    if reordered == written {
        return Ok(());
    }
    let comparison = ambiguity::compare(&[written, reordered], 0, &mut sets.clone(), haystack);
    let Comparison::Different(input) = comparison else { return Ok(()) };
    let example = input.map(|input| format!(", as on `{input}`")).unwrap_or_default();
    Err(Error::new(format!(
        "{} has a lazy repeat, so a shorter choice in it would win over a longer one{example}\n\
         help: put the longer choice first, as in `<=|<`, or make the rest of it lazy, as in `<=??`",
        member.label()
    )))
}

fn put_longer_choices_first(expr: &mut Expr, sets: &Sets) {
    if let Expr::Alternation(choices) = expr
        && choices.iter().all(|choice| choice.width(sets).max.is_some())
    {
        choices.sort_by_cached_key(|choice| Reverse(choice.width(sets).max));
    }
    expr.parts_mut().iter_mut().for_each(|part| put_longer_choices_first(part, sets));
}
