//! A pattern as a tree, and its text.

use std::fmt;

/// What one step takes.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
    Char(&'static str, fn(char) -> bool),
    Byte(&'static str, fn(u8) -> bool),
}

#[derive(Clone, Debug)]
pub enum Tree {
    Unit(Unit),
    /// Its text, and whether it holds between the characters before and after.
    Assertion(&'static str, fn(Neighbour, Neighbour) -> bool),
    Around {
        behind: bool,
        negated: bool,
        body: Box<Tree>,
    },
    Group(usize, Box<Tree>),
    Atomic(Box<Tree>),
    /// Another way to write it.
    Spelt(String, Box<Tree>),
    Sequence(Vec<Tree>),
    Choice(Vec<Tree>),
    Repeat {
        min: usize,
        max: Option<usize>,
        lazy: bool,
        body: Box<Tree>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbour {
    Edge,
    Char(char),
    Invalid,
}

impl Tree {
    /// Those in a look-around do not count.
    pub fn has_lazy_repeat(&self) -> bool {
        match self {
            Self::Unit(_) | Self::Assertion(..) | Self::Around { .. } => false,
            Self::Group(_, body) | Self::Atomic(body) | Self::Spelt(_, body) => {
                body.has_lazy_repeat()
            }
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::has_lazy_repeat),
            Self::Repeat { lazy, body, .. } => *lazy || body.has_lazy_repeat(),
        }
    }

    /// The most groups of `numbers` that one match can have. A group keeps what it took in an earlier pass.
    pub fn most_groups_among(&self, numbers: &[usize]) -> usize {
        let most = |part: &Self| part.most_groups_among(numbers);
        match self {
            Self::Unit(_) | Self::Assertion(..) | Self::Around { negated: true, .. } => 0,
            Self::Around { body, .. } => most(body),
            Self::Group(group, body) => usize::from(numbers.contains(group)) + most(body),
            Self::Atomic(body) | Self::Spelt(_, body) | Self::Repeat { max: Some(1), body, .. } => {
                most(body)
            }
            Self::Sequence(items) => items.iter().map(most).sum(),
            Self::Choice(branches) => branches.iter().map(most).max().unwrap_or(0),
            Self::Repeat { body, .. } => {
                numbers.iter().map(|&group| body.most_groups_among(&[group])).sum()
            }
        }
    }

    /// Whether one match can pass through the group of this number more than once.
    pub fn repeats_group(&self, number: usize) -> bool {
        match self {
            Self::Unit(_) | Self::Assertion(..) | Self::Around { .. } => false,
            Self::Repeat { max, body, .. } if *max != Some(1) => {
                body.most_groups_among(&[number]) > 0
            }
            Self::Group(_, body)
            | Self::Atomic(body)
            | Self::Spelt(_, body)
            | Self::Repeat { body, .. } => body.repeats_group(number),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().any(|it| it.repeats_group(number))
            }
        }
    }

    pub fn has_no_group_in_a_varying_look_behind(&self) -> bool {
        match self {
            Self::Unit(_) | Self::Assertion(..) => true,
            Self::Around { behind: true, negated: false, body }
                if body.has_group() && body.chars().is_none() =>
            {
                false
            }
            Self::Around { body, .. }
            | Self::Group(_, body)
            | Self::Atomic(body)
            | Self::Spelt(_, body)
            | Self::Repeat { body, .. } => body.has_no_group_in_a_varying_look_behind(),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().all(Self::has_no_group_in_a_varying_look_behind)
            }
        }
    }

    /// ofa takes such a repeat once at most, so a list of its group is shorter than its count.
    pub fn repeats_a_group_that_never_reads(&self) -> bool {
        match self {
            Self::Unit(_) | Self::Assertion(..) | Self::Around { .. } => false,
            Self::Repeat { body, .. } if !body.reads() => body.has_group(),
            Self::Group(_, body)
            | Self::Atomic(body)
            | Self::Spelt(_, body)
            | Self::Repeat { body, .. } => body.repeats_a_group_that_never_reads(),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().any(Self::repeats_a_group_that_never_reads)
            }
        }
    }

    fn has_group(&self) -> bool {
        self.most_groups_among(&(1..20).collect::<Vec<_>>()) > 0
    }

    fn reads(&self) -> bool {
        match self {
            Self::Unit(_) => true,
            Self::Assertion(..) | Self::Around { .. } => false,
            Self::Group(_, body)
            | Self::Atomic(body)
            | Self::Spelt(_, body)
            | Self::Repeat { body, .. } => body.reads(),
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::reads),
        }
    }

    /// How many characters each match has, if that never varies.
    fn chars(&self) -> Option<usize> {
        match self {
            Self::Unit(unit) => matches!(unit, Unit::Char(..)).then_some(1),
            Self::Assertion(..) | Self::Around { .. } => Some(0),
            Self::Group(_, body) | Self::Atomic(body) | Self::Spelt(_, body) => body.chars(),
            Self::Sequence(items) => items.iter().map(Self::chars).sum(),
            Self::Choice(branches) => {
                branches.iter().map(Self::chars).reduce(|a, b| a.filter(|_| a == b))?
            }
            Self::Repeat { min, max, body, .. } => {
                Some(body.chars().filter(|_| *max == Some(*min))? * min)
            }
        }
    }

    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Unit(_) => false,
            Self::Assertion(..) | Self::Around { .. } => true,
            Self::Group(_, body) | Self::Atomic(body) | Self::Spelt(_, body) => body.can_be_empty(),
            Self::Sequence(items) => items.iter().all(Self::can_be_empty),
            Self::Choice(branches) => branches.iter().any(Self::can_be_empty),
            Self::Repeat { min, body, .. } => *min == 0 || body.can_be_empty(),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit(Unit::Char(text, _) | Unit::Byte(text, _)) | Self::Assertion(text, _) => {
                f.write_str(text)
            }
            Self::Around { behind, negated, body } => {
                write!(
                    f,
                    "(?{}{}{body})",
                    if *behind { "<" } else { "" },
                    if *negated { '!' } else { '=' }
                )
            }
            Self::Group(_, body) => write!(f, "({body})"),
            Self::Atomic(body) => write!(f, "(?>{body})"),
            Self::Spelt(text, _) => f.write_str(text),
            Self::Sequence(items) => items.iter().try_for_each(|item| item.fmt(f)),
            Self::Choice(branches) => write!(
                f,
                "(?:{})",
                branches.iter().map(Self::to_string).collect::<Vec<_>>().join("|")
            ),
            Self::Repeat { min, max, lazy, body } => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                write!(f, "(?:{body}){{{min},{max}}}{}", if *lazy { "?" } else { "" })
            }
        }
    }
}
