//! Reads repeats: their counts, and the `?` or `+` that makes them lazy or possessive.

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
    form: OperatorForm,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum OperatorForm {
    /// `*`, `+` or `?`.
    Symbol,
    /// `{2}`.
    Exact,
    /// A count with a comma.
    Range,
}

impl Parser<'_> {
    /// Reads all the repeats that follow `atom`, which began at `atom_start`, and applies them.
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

            let written_greed = self.lazy_suffix(operator)?;
            let is_possessive = self.possessive_suffix(operator, written_greed)?;
            // As in PCRE2, `(?U)` does not make a possessive repeat lazy.
            let is_swapped = self.flags.has(Flag::SwapGreed) && !is_possessive;
            let greed = match written_greed {
                Greed::Greedy if is_swapped => Greed::Lazy,
                Greed::Lazy if is_swapped => Greed::Greedy,
                greed => greed,
            };

            let Operator { mut min, mut max, .. } = operator;
            if !atom.can_read() {
                // What never reads anything holds twice if it holds once.
                min = min.min(1);
                max = Some(max.unwrap_or(1).min(1));
            }
            if max.is_none() && atom.can_be_empty() {
                self.note_empty_loop(&atom, start);
            }
            atom = Expr::repeat(atom, min, max, greed);
            if is_possessive {
                let opener = self.opener(Construct::Atomic, start);
                atom = Expr::Atomic(Atomic::Written(opener), Box::new(atom));
            }
        }
    }

    /// Notes a loop whose body can be empty, and whose operator is at `start`. Engines differ on such loops.
    fn note_empty_loop(&mut self, body: &Expr, start: usize) {
        match self.dialect {
            Dialect::Grok => _ = self.opener(Construct::EmptyLoop, start),
            Dialect::Extended
                if self.ambiguous_loop.is_none() && !is_empty_only_as_last_resort(body) =>
            {
                self.ambiguous_loop = Some(self.in_pattern(start));
            }
            _ => {}
        }
    }

    /// The error for white space in the count from `start` on, in case that turns out not to be allowed.
    fn fault_of_space_in_count(&self, start: usize) -> Option<Error> {
        let has_space = self.reader.since(start).contains(char::is_whitespace);
        let is_fault = has_space && self.dialect == Dialect::Extended;
        is_fault.then(|| self.reader.refuse(start, refusals::SPACE_IN_COUNT))
    }

    /// Reads the `?` that makes a repeat lazy, if there is one.
    fn lazy_suffix(&mut self, operator: Operator) -> Result<Greed, Error> {
        let end = self.reader.at;
        match (self.dialect, operator.form) {
            // In Ruby, `a{2}?` is an optional `a{2}`.
            (Dialect::Grok, OperatorForm::Exact) => return Ok(Greed::Greedy),
            (Dialect::Grok, _) | (Dialect::Regex { .. }, OperatorForm::Symbol) => {}
            _ => self.skip_comments()?,
        }
        let start = self.reader.at;
        let is_after_blank = self.reader.since(end).starts_with(|c| c != '(');
        let is_lazy = self.reader.eat("?");
        if is_lazy && is_after_blank && operator.form == OperatorForm::Symbol {
            return Err(self.reader.refuse(start, refusals::DISTANT_LAZY_SIGN));
        }
        Ok(if is_lazy { Greed::Lazy } else { Greed::Greedy })
    }

    /// Reads the `+` that makes a repeat possessive, and says whether there is one.
    fn possessive_suffix(&mut self, operator: Operator, greed: Greed) -> Result<bool, Error> {
        let is_lazy = greed == Greed::Lazy;
        if self.is_grok() {
            // In Ruby, `a{2,5}+` and `a+?+` repeat a repeat.
            return Ok(operator.form == OperatorForm::Symbol && !is_lazy && self.reader.eat("+"));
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

    /// Reads the operator that stands here, if there is one. A brace that opens no count is no operator.
    pub(super) fn operator(&mut self) -> Result<Option<Operator>, Error> {
        let start = self.reader.at;
        let symbol = |min, max| Some(Operator { min, max, form: OperatorForm::Symbol });
        let operator = match self.reader.next() {
            Some('*') => symbol(0, None),
            Some('+') => symbol(1, None),
            Some('?') => symbol(0, Some(1)),
            Some('{') => self.count(start)?,
            _ => None,
        };
        if operator.is_none() {
            self.reader.at = start;
        }
        Ok(operator)
    }

    /// Reads the rest of a count, whose `{` is at `start`.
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
            form: if second.is_some() { OperatorForm::Range } else { OperatorForm::Exact },
        }))
    }

    /// Reads the digits of one bound. Except in Ruby, white space may stand around them.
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

/// Whether `body` sets no group when it is empty, and first tries every path that reads something. Every
/// engine then leaves a loop over it at the same place.
fn is_empty_only_as_last_resort(body: &Expr) -> bool {
    match body {
        _ if !body.can_be_empty() => true,
        Expr::Group(..) => false,
        Expr::Around(around, _) => !around.has_groups,
        Expr::Repeat(repeat, _) if repeat.greed == Greed::Lazy => false,
        Expr::Alternation(branches) => {
            let mut later = branches.iter().skip_while(|it| !it.can_be_empty()).skip(1);
            !later.any(Expr::can_read) && branches.iter().all(is_empty_only_as_last_resort)
        }
        _ => body.children().iter().all(is_empty_only_as_last_resort),
    }
}
