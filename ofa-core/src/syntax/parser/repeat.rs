//! Repeats: their counts, and the signs that follow them.

use regex_syntax::ast::{ErrorKind, Flag};

use super::refusals;
use super::state::{Dialect, Parser};
use crate::base::error::Error;
use crate::syntax::expr::{Atomic, Expr, Greed};
use crate::syntax::tree::Construct;

/// `*`, `+`, `?`, or a count in braces.
#[derive(Clone, Copy)]
pub struct Operator {
    min: usize,
    max: Option<usize>,
    form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Sign,
    /// `{2}`.
    Exact,
    /// A count with a comma.
    Range,
}

impl Parser<'_> {
    /// `atom` with all the repeats that follow it. It began at `atom_start`.
    pub(super) fn repeats(&mut self, mut atom: Expr, atom_start: usize) -> Result<Expr, Error> {
        let mut is_repeated = false;
        let mut spaced_count = None;
        loop {
            self.skip_comments()?;
            let start = self.reader.at;
            let Some(operator) = self.operator()? else { return Ok(atom) };
            // fancy-regex only takes a count with a space under `(?x)`, as the one repeat of an atom.
            spaced_count = spaced_count.or_else(|| self.fault_of_space_in_count(start));
            if let Some(fault) = spaced_count.take_if(|_| is_repeated || !self.is_verbose()) {
                return Err(fault);
            }
            is_repeated = true;
            self.height += 1;
            self.check_nesting(self.height, atom_start)?;

            let is_lazy = self.lazy_sign(operator)?;
            let is_possessive = self.possessive_sign(operator, is_lazy)?;
            // As in PCRE2, `(?U)` does not make a possessive repeat lazy.
            let is_swapped = self.flags.has(Flag::SwapGreed) && !is_possessive;
            let greed = if is_lazy == is_swapped { Greed::Greedy } else { Greed::Lazy };

            let Operator { mut min, mut max, .. } = operator;
            if !atom.has(&|part| matches!(part, Expr::Set(_))) {
                // What never reads anything holds twice if it holds once.
                min = min.min(1);
                max = Some(max.unwrap_or(1).min(1));
            }
            match self.dialect {
                _ if max.is_some() || !atom.can_be_empty() => {}
                Dialect::Grok => _ = self.opener(Construct::EmptyLoop, start),
                Dialect::Extended
                    if self.doubtful_loop.is_none() && !is_empty_only_at_last(&atom) =>
                {
                    self.doubtful_loop = Some(self.in_pattern(start));
                }
                _ => {}
            }
            atom = Expr::repeat(atom, min, max, greed);
            if is_possessive {
                let opener = self.opener(Construct::Atomic, start);
                atom = Expr::Atomic(Atomic::Written(opener), Box::new(atom));
            }
        }
    }

    fn fault_of_space_in_count(&self, start: usize) -> Option<Error> {
        let has_space = self.reader.since(start).contains(char::is_whitespace);
        let is_fault = has_space && self.dialect == Dialect::Extended;
        is_fault.then(|| self.reader.refuse(start, refusals::SPACE_IN_COUNT))
    }

    /// Passes the `?` that makes a repeat lazy, if there is one.
    fn lazy_sign(&mut self, operator: Operator) -> Result<bool, Error> {
        let end = self.reader.at;
        match (self.dialect, operator.form) {
            // In Ruby, `a{2}?` is an optional `a{2}`.
            (Dialect::Grok, Form::Exact) => return Ok(false),
            (Dialect::Grok, _) | (Dialect::Regex { .. }, Form::Sign) => {}
            _ => self.skip_comments()?,
        }
        let start = self.reader.at;
        let is_after_blank = self.reader.since(end).starts_with(|c| c != '(');
        let is_lazy = self.reader.eat("?");
        if is_lazy && is_after_blank && operator.form == Form::Sign {
            return Err(self.reader.refuse(start, refusals::DISTANT_LAZY_SIGN));
        }
        Ok(is_lazy)
    }

    /// Passes the `+` that makes a repeat possessive, if there is one.
    fn possessive_sign(&mut self, operator: Operator, is_lazy: bool) -> Result<bool, Error> {
        if self.is_grok() {
            // In Ruby, `a{2,5}+` and `a+?+` repeat a repeat.
            return Ok(operator.form == Form::Sign && !is_lazy && self.reader.eat("+"));
        }
        self.skip_comments()?;
        let start = self.reader.at;
        let is_allowed = match self.dialect {
            Dialect::Regex { possessive_until } => start < possessive_until,
            _ => true,
        };
        let is_possessive =
            is_allowed && !self.reader.rest().starts_with("+?") && self.reader.eat("+");
        if is_possessive && is_lazy && self.dialect == Dialect::Extended {
            return Err(self.reader.refuse(start, refusals::LAZY_AND_POSSESSIVE));
        }
        Ok(is_possessive)
    }

    /// Passes the operator that stands here, if there is one. A brace that opens no count is none.
    pub(super) fn operator(&mut self) -> Result<Option<Operator>, Error> {
        let start = self.reader.at;
        let sign = |min, max| Some(Operator { min, max, form: Form::Sign });
        let operator = match self.reader.next() {
            Some('*') => sign(0, None),
            Some('+') => sign(1, None),
            Some('?') => sign(0, Some(1)),
            Some('{') => self.count(start)?,
            _ => None,
        };
        if operator.is_none() {
            self.reader.at = start;
        }
        Ok(operator)
    }

    /// Reads on from the `{` at `start`.
    fn count(&mut self, start: usize) -> Result<Option<Operator>, Error> {
        let first = self.digits()?;
        let second = if self.reader.eat(",") { Some(self.digits()?) } else { None };
        if !self.reader.eat("}") {
            return Ok(None);
        }
        let number = |digits: &str| {
            let number = digits.parse::<u32>();
            number
                .map(|it| it as usize)
                .map_err(|_| self.reader.fail(start, &ErrorKind::DecimalInvalid))
        };
        let (min, max) = match (first.as_str(), second.as_deref()) {
            ("", None) => return Ok(None),
            ("", Some("")) if self.is_grok() => return Ok(None),
            ("", Some("")) => return Err(self.reader.refuse(start, refusals::NO_BOUNDS)),
            ("", Some(max)) => (0, Some(number(max)?)),
            (min, Some("")) => (number(min)?, None),
            (min, max) => (number(min)?, Some(number(max.unwrap_or(min))?)),
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.reader.fail(start, &ErrorKind::RepetitionCountInvalid));
        }
        Ok(Some(Operator {
            min,
            max,
            form: if second.is_some() { Form::Range } else { Form::Exact },
        }))
    }

    /// The digits of one bound. Except in Ruby, white space may stand around them.
    fn digits(&mut self) -> Result<String, Error> {
        if self.is_grok() {
            return Ok(self.reader.take_while(|c| c.is_ascii_digit()).to_owned());
        }
        let mut digits = String::new();
        self.reader.take_while(char::is_whitespace);
        self.skip_blanks()?;
        loop {
            let run = self.reader.take_while(|c| c.is_ascii_digit());
            digits += run;
            self.skip_blanks()?;
            // Under `(?x)`, only `regex` reads on after a blank inside a number.
            if run.is_empty() || self.dialect == Dialect::Extended {
                break;
            }
        }
        self.reader.take_while(char::is_whitespace);
        Ok(digits)
    }
}

/// Whether `body` sets no group when it is empty, and tries every way that reads something first.
/// Every engine then leaves a loop over it at the same place.
fn is_empty_only_at_last(body: &Expr) -> bool {
    let reads = |expr: &Expr| expr.has(&|part| matches!(part, Expr::Set(_)));
    match body {
        _ if !body.can_be_empty() => true,
        Expr::Group(..) => false,
        Expr::Around(around, _) => !around.has_groups,
        Expr::Repeat(repeat, _) if repeat.greed == Greed::Lazy => false,
        Expr::Alternation(branches) => {
            let mut later = branches.iter().skip_while(|it| !it.can_be_empty()).skip(1);
            !later.any(reads) && branches.iter().all(is_empty_only_at_last)
        }
        _ => body.children().iter().all(is_empty_only_at_last),
    }
}
