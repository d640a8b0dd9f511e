//! Guesses what a group was written for, so that a derive can refuse a likely mistake. These are heuristics
//! on the shape of the tree. A group is given by its number.

use super::outline::{Outline, has_group, is_group};
use super::texts::{self, is_one_character, is_white_space};
use crate::syntax::Expr;

impl Outline {
    /// Whether the brackets of `group` may have been written for grouping, and not for capturing. That is
    /// so if they hold a choice, a separator or one of a few texts, begin with a separator, or lie inside
    /// another group.
    #[must_use]
    pub fn may_only_group(&self, group: usize) -> bool {
        let is_choice = |part: &Expr| matches!(part, Expr::Alternation(_));
        let is_filler =
            |body: &Expr| texts::has_no_alphanumeric(body, &self.sets) || self.has_few_texts(body);
        let begins_with_separator = |body: &Expr| match body.items()[..] {
            [first @ Expr::Set(_), _, ..] => texts::has_no_alphanumeric(first, &self.sets),
            _ => false,
        };
        let is_separator =
            self.numbered[group - 1].is_certain && self.body(group).is_some_and(is_filler);
        self.syntax.as_written().has_anywhere(&|part| match part {
            Expr::Group(number, body) if *number == group => {
                is_separator
                    || begins_with_separator(body)
                    || self.unions.contains(&group)
                    || body.has(&is_choice)
            }
            Expr::Group(_, body) => has_group(body, group),
            _ => false,
        })
    }

    /// Whether `group` holds `other`, and may only be there to make it optional or to add fixed text or
    /// white space.
    #[must_use]
    pub fn may_only_frame(&self, group: usize, other: usize) -> bool {
        let is_optional = !self.numbered[group - 1].is_certain;
        self.body(group).is_some_and(|body| {
            has_group(body, other) && (is_optional || self.is_fixed(body, other))
        })
    }

    /// Whether `group` is a choice that only spells part of a word, a dotted name or an operator, as in
    /// `(u|i)32`.
    #[must_use]
    pub fn is_choice_in_a_word(&self, group: usize) -> bool {
        let has_only_symbols =
            self.body(group).is_some_and(|body| texts::has_no_alphanumeric(body, &self.sets));
        let joins = |part: &Expr| {
            let is_joining = |byte: u8| {
                byte.is_ascii_alphanumeric()
                    || b"._".contains(&byte)
                    || (has_only_symbols && b"!&*+-/<=>|".contains(&byte))
            };
            matches!(part, Expr::Set(set) if self.sets[*set].single_bytes().iter().any(is_joining))
        };
        let is_own = |part: &Expr| is_group(part, group);
        let is_joined = |pair: &[Expr]| pair.iter().any(is_own) && pair.iter().any(joins);
        let is_choice =
            |body: &Expr| matches!(body, Expr::Alternation(_)) && self.has_few_texts(body);
        (self.unions.contains(&group) || self.body(group).is_some_and(is_choice))
            && self.syntax.as_written().has_anywhere(
                &|part| matches!(part, Expr::Concat(parts) if parts.windows(2).any(is_joined)),
            )
    }

    /// Whether the whole match can be a number whose sign or start lies outside `group`, as in `-?(\d+)`.
    #[must_use]
    pub fn is_part_of_a_number(&self, group: usize) -> bool {
        let numbers = [
            "-1", "-10", "-100", "-1000", "-1.5", "-0.5", ".5", ".25", ".125", "0.5", "0.25", "1.5",
        ];
        !self.has_part_for(group, "x")
            && numbers.into_iter().any(|text| self.can_take(0, text) && !self.can_take(group, text))
    }

    /// Whether `group` is in a repeat, and its pattern also stands right beside that repeat in no group, as
    /// in `\d+(?:,(\d+))*`.
    #[must_use]
    pub fn has_bare_twin(&self, group: usize) -> bool {
        let copy = match self.body(group) {
            Some(Expr::Concat(items)) if !items.is_empty() => &items[..],
            Some(body) => std::slice::from_ref(body),
            None => return false,
        };
        // An item is only written twice to put a separator between the items.
        let is_own_repeat = |item: &Expr| {
            matches!(item, Expr::Repeat(_, body) if matches!(**body, Expr::Concat(_)))
                && has_group(item, group)
        };
        self.syntax.as_written().has(&|part| {
            let Expr::Concat(items) = part else { return false };
            items
                .iter()
                .position(is_own_repeat)
                .is_some_and(|at| items[..at].ends_with(copy) || items[at + 1..].starts_with(copy))
        })
    }

    /// Whether all that a match holds outside `group` is fixed text, in any case,
    /// or white space. The group then has all that there is to know of the match.
    #[must_use]
    pub fn is_fixed_around(&self, group: usize) -> bool {
        self.is_fixed(self.syntax.as_written(), group)
    }

    /// [`Self::is_fixed_around`] for one part of the pattern.
    fn is_fixed(&self, expr: &Expr, group: usize) -> bool {
        let has_fixed_parts = || expr.children().iter().all(|part| self.is_fixed(part, group));
        match expr {
            Expr::Group(number, _) if *number == group => true,
            _ if !has_group(expr, group) && is_white_space(expr, &self.sets) => true,
            Expr::Set(set) => is_one_character(&self.sets[*set]),
            // Whether the group took part tells which branch a match has taken, but only among two.
            Expr::Alternation(branches) => {
                has_group(expr, group) && branches.len() == 2 && has_fixed_parts()
            }
            Expr::Repeat(repeat, body) => {
                (repeat.max == Some(repeat.min) || has_group(body, group)) && has_fixed_parts()
            }
            _ => has_fixed_parts(),
        }
    }

    /// Whether the texts of `expr` are few enough to list.
    fn has_few_texts(&self, expr: &Expr) -> bool {
        !texts::spellings(expr, &self.sets).iter().any(|text| text.contains(texts::OPEN))
    }
}
