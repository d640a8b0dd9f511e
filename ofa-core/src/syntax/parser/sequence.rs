//! Reads alternations, concatenations and single characters.

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, Flag};
use regex_syntax::hir::ClassUnicode;

use super::ligatures::{self, Followed, Item};
use super::refusals::{self, Refusal};
use super::state::Parser;
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::syntax::expr::Expr;
use crate::syntax::factor;
use crate::syntax::look::Look;
use crate::syntax::sets::Set;
use crate::syntax::span::span_of;

impl Parser<'_> {
    /// Reads all of the pattern, or of a definition.
    pub(super) fn whole_text(&mut self) -> Result<Expr, Error> {
        let expr = self.branches()?;
        let start = self.reader.at;
        if self.reader.eat(")") {
            return Err(self.reader.fail(start, &ErrorKind::GroupUnopened));
        }
        Ok(expr)
    }

    /// Reads an alternation, up to a closing bracket or the end. Flags that are set on the way end there.
    pub(super) fn branches(&mut self) -> Result<Expr, Error> {
        let start = self.reader.at;
        let outer = self.flags;
        let mut branches = vec![self.sequence()?];
        while self.reader.eat("|") {
            branches.push(self.sequence()?);
        }
        self.flags = outer;
        if branches.len() == 1 {
            return Ok(branches.remove(0));
        }
        Ok(match self.union(&branches, start)? {
            Some(set) => {
                self.last_union = Some(start);
                Expr::Set(self.sets.intern(&set))
            }
            None => factor::alternation(flattened(branches), self.sets),
        })
    }

    /// The one set that stands for these branches, if each is a set of the same kind.
    fn union(&mut self, branches: &[Expr], start: usize) -> Result<Option<Set>, Error> {
        let as_set = |branch: &Expr| match branch {
            Expr::Set(set) => Some(&self.sets[*set]),
            _ => None,
        };
        let Some(sets) = branches.iter().map(as_set).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        if sets.iter().all(|set| matches!(set, Set::Bytes(_))) {
            let bytes: ByteSet = sets.iter().map(|set| set.single_bytes()).collect();
            return Ok(Some(Set::Bytes(bytes)));
        }
        let classes: Option<Vec<ClassUnicode>> = sets.into_iter().map(Set::to_class).collect();
        let Some(classes) = classes else { return Ok(None) };
        let span = span_of(start..self.reader.at);
        Ok(Some(Set::of_class(&self.scope().merge(&classes, &span)?)))
    }

    /// Reads one branch.
    fn sequence(&mut self) -> Result<Expr, Error> {
        let mut items = Vec::new();
        loop {
            self.skip_comments()?;
            if matches!(self.reader.peek(), None | Some('|' | ')')) {
                return Ok(ligatures::joined(items, self.sets));
            }
            let start = self.reader.at;
            let earlier_height = std::mem::take(&mut self.height);
            if let Some(atom) = self.atom()? {
                self.has_begun = true;
                let capital = self.ruby_capital(start);
                let expr = self.repeats(atom, start)?;
                // A letter that is repeated is no part of a ligature.
                let capital = capital.filter(|_| matches!(expr, Expr::Set(_)));
                items.push(Item { expr, capital });
            }
            self.height = self.height.max(earlier_height);
        }
    }

    /// The uppercase form of the atom from `start` on, if that is one character under Ruby's `(?i)`.
    fn ruby_capital(&self, start: usize) -> Option<char> {
        if !self.is_grok() || !self.flags.has(Flag::CaseInsensitive) {
            return None;
        }
        self.reader.since(start).to_uppercase().parse().ok()
    }

    /// Reads what a repeat can follow. A group that only sets flags, such as `(?i)`, gives `None`.
    fn atom(&mut self) -> Result<Option<Expr>, Error> {
        let start = self.reader.at;
        if self.operator()?.is_some() {
            return Err(self.reader.error(start..start, &ErrorKind::RepetitionMissing, None));
        }
        match self.reader.peek() {
            Some('(') => return self.group(),
            Some('[') => self.class(),
            Some('\\') => self.escape(),
            Some('%') if self.is_at_reference() => self.reference(),
            _ => self.single_character(),
        }
        .map(Some)
    }

    /// Reads `.`, `^`, `$` or a character that stands for itself.
    fn single_character(&mut self) -> Result<Expr, Error> {
        let start = self.reader.at;
        let c = self.reader.next().expect("the sequence has seen it");
        let span = span_of(start..self.reader.at);
        let assertion = |kind| Ast::assertion(ast::Assertion { span, kind });
        match c {
            '.' => self.leaf(&Ast::dot(span)),
            '^' if self.is_grok() => Ok(Expr::Look(Look::ruby_line_start())),
            '^' => self.leaf(&assertion(AssertionKind::StartLine)),
            '$' => self.leaf(&assertion(AssertionKind::EndLine)),
            '{' if !self.is_grok() => Err(self.refuse_unless_grok(start, refusals::BARE_BRACE)),
            _ => self.character(&self.verbatim(start, c)),
        }
    }

    pub(super) fn character(&mut self, literal: &ast::Literal) -> Result<Expr, Error> {
        let ignores_case = self.flags.has(Flag::CaseInsensitive);
        if self.flags.has(Flag::Unicode) && !ignores_case {
            return Ok(Expr::Set(self.sets.intern(&Set::of_char(literal.c))));
        }
        self.folding_leaf(&Ast::literal(literal.clone()))
    }

    /// The tree of a leaf that has just been read. Under Ruby's `(?i)`, a leaf that holds `ß` also takes
    /// `ss`, unless it is negated.
    pub(super) fn folding_leaf(&mut self, ast: &Ast) -> Result<Expr, Error> {
        let alone = self.leaf(ast)?;
        let is_positive = match ast {
            Ast::Literal(_) => true,
            Ast::ClassBracketed(class) => !class.negated,
            Ast::ClassUnicode(class) => !class.is_negated(),
            _ => false,
        };
        if !is_positive || !self.is_grok() || !self.flags.has(Flag::CaseInsensitive) {
            return Ok(alone);
        }
        let is_looped = matches!(self.reader.peek(), Some('*' | '+'));
        let followed = if is_looped { Followed::ByLoop } else { Followed::Otherwise };
        Ok(ligatures::or_spelt_out(alone, followed, self.sets))
    }

    /// An error about syntax that only grok's dialect takes. In a fragment, it suggests that dialect.
    pub(super) fn refuse_unless_grok(&self, start: usize, refusal: Refusal) -> Error {
        self.offer_grok(start, refusal.fault, refusal.help)
    }

    /// [`Self::refuse_unless_grok`] for a message that is not a constant.
    pub(super) fn offer_grok(&self, start: usize, fault: &str, help: &str) -> Error {
        let mut help = help.to_owned();
        if self.is_in_fragment() {
            help = format!("{help}\nhelp: {}", refusals::OR_GROK);
        }
        self.reader.error(start..self.reader.at, &fault, Some(&help))
    }
}

/// Lifts the branches of `a|(?:b|c)` to one level, where they can share their starts.
fn flattened(branches: Vec<Expr>) -> Vec<Expr> {
    let mut flat = Vec::new();
    for branch in branches {
        match branch {
            Expr::Alternation(inner) => flat.extend(inner),
            branch => flat.push(branch),
        }
    }
    flat
}
