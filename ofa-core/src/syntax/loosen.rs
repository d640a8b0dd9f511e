//! Patterns that match more than another, or only tell whether it matches, and have smaller DFAs.

use super::expr::{Expr, Repeat};

/// Which end of a match.
#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl Expr {
    /// Lifts the bounds of counts above `longest`, and drops long look-arounds. Gives the length up
    /// to which the matches stay the same.
    pub fn loosen(&mut self, longest: usize) -> usize {
        let own = match self {
            Self::Around(..) => {
                *self = Self::EMPTY;
                0
            }
            Self::Repeat(repeat, _) if repeat.min > longest => {
                (repeat.min, repeat.max) = (1, None);
                0
            }
            Self::Repeat(repeat, _) => {
                repeat.max.take_if(|max| *max > longest).unwrap_or(usize::MAX)
            }
            _ => usize::MAX,
        };
        self.parts_mut().iter_mut().map(|part| part.loosen(longest)).fold(own, usize::min)
    }

    /// Makes the repeats at both ends as short as they can be. Each match then holds one of what is
    /// left, which is a match too.
    pub fn trim(&mut self) {
        self.trim_end(End::Front);
        self.trim_end(End::Back);
    }

    /// Says whether nothing is left.
    fn trim_end(&mut self, end: End) -> bool {
        let is_gone = match self {
            Self::Set(_) | Self::Look(_) | Self::Around(..) => false,
            Self::Group(_, body) => body.trim_end(end),
            Self::Concat(items) => match end {
                End::Front => items.iter_mut().all(|item| item.trim_end(end)),
                End::Back => items.iter_mut().rev().all(|item| item.trim_end(end)),
            },
            Self::Alternation(branches) => branches.iter_mut().any(|branch| branch.trim_end(end)),
            Self::Repeat(Repeat { min, max, .. }, body) => {
                *max = Some(*min);
                *min == 0 || (*min == 1 && body.trim_end(end))
            }
        };
        if is_gone {
            *self = Self::EMPTY;
        }
        is_gone
    }
}
