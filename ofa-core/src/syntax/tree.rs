//! A parsed pattern: its tree, and what later stages need to know of how it was written.

use std::ops::Range;

use ofa_common::nfa::{Toward, Wanted};

use super::expr::Expr;
use super::factor;
use super::sets::{Set, Sets};
use super::width::Width;
use crate::base::byte_set::ByteSet;
use crate::base::error::Error;
use crate::base::ids::{Id, Member, OpenerId};
use crate::base::limits;

/// A parsed pattern, or several that have been joined.
#[derive(Debug, Clone)]
pub struct Syntax {
    /// The tree that the automata are built from. It has no atomic groups.
    pub expr: Expr,
    /// The tree before its atomic groups and grok's empty loops were rewritten, if it has any.
    pub(super) unrewritten: Option<Expr>,
    /// In a pattern for grok, the first loop whose body can be empty. Such loops end after an empty pass.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    pub(super) empty_loop: Option<OpenerId>,
    /// The name of each group, from group 0. `regex` leaves out the last ones if they are under `{0}`.
    pub names: Vec<Option<String>>,
    /// How many groups were written. Group 0 does not count.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    pub written_groups: usize,
    /// How many groups take part in a match, with group 0, if that never varies.
    pub static_groups: Option<usize>,
    /// Each look-around as it was written, and each atomic group that has become look-aheads.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub arounds: Vec<WrittenAround>,
    /// Each repeat that has a `+` after it, if `regex` takes the pattern and so repeats it again.
    pub repeats_with_plus: Vec<RepeatWithPlus>,
    /// Where the first loop is that `regex` and a backtracker may leave at different points, because its
    /// body can be empty. It is only noted if `regex` refuses the pattern and it is not for grok.
    pub ambiguous_loop: Option<Range<usize>>,
    /// Each group that can take part beside an earlier one of its name, unless the pattern is grok's.
    pub name_clashes: Vec<NameClash>,
}

/// A group that can take part in the same match as an earlier group of its name.
#[derive(Clone, Debug)]
pub struct NameClash {
    pub group: usize,
    pub in_pattern: Range<usize>,
}

/// Whether a search has to give the groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Groups {
    Wanted,
    Unwanted,
}

/// A repeat that has a `+` after it, as `a+` has in `a++`.
#[derive(Clone, Debug)]
pub struct RepeatWithPlus {
    /// Where the repeat is in the pattern, with its body.
    pub repeat: Range<usize>,
    /// The offset of the `+`.
    pub plus: usize,
}

/// A look-around or a rewritten atomic group, for the inspector's report.
#[derive(Clone, Debug)]
pub struct WrittenAround {
    pub opener: Opener,
    /// The width of the body, or of the look-aheads that an atomic group has become.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub width: Width,
    /// Whether the look-around tests more than one character.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub is_long: bool,
}

/// The start of a construct that `regex` lacks, kept for error messages and reports.
#[derive(Clone, Debug)]
pub struct Opener {
    pub construct: Construct,
    /// The text that starts the construct, such as `(?<!` or `++`.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub written: String,
    /// Where that text is in the pattern, or where the reference is that leads to it.
    pub in_pattern: Range<usize>,
}

/// The constructs that `regex` lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Around(Toward, Wanted),
    /// An atomic group or a possessive repeat.
    Atomic,
    /// A loop whose body can be empty, and which ends after such a pass, as in a backtracker.
    EmptyLoop,
}

impl Syntax {
    /// The tree before any rewriting. It decides which groups a match can lack, since a user's types must
    /// not depend on what rewriting finds.
    pub fn as_written(&self) -> &Expr {
        self.unrewritten.as_ref().unwrap_or(&self.expr)
    }

    /// The tree for the automata, and the tree as written if that is another.
    pub fn trees_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        [&mut self.expr].into_iter().chain(&mut self.unrewritten)
    }

    /// The number of tags: two for each group from group 1 on.
    pub fn tags(&self) -> usize {
        2 * (self.names.len() - 1)
    }

    /// Joins the members of a set into their alternation. Each branch ends with an [`Expr::Name`] that has
    /// its index in `members`. The groups of each member keep their own numbers.
    pub fn of_members(members: &[&Self], groups: Groups, sets: &mut Sets) -> Self {
        let mut join = |tree: fn(&Self) -> &Expr| {
            let named = |(index, member): (usize, &&Self)| {
                let expr = tree(member);
                let expr =
                    if groups == Groups::Wanted { expr.clone() } else { expr.without_groups() };
                Expr::concat([expr, Expr::Name(Member::new(index))])
            };
            if members.is_empty() {
                return Expr::Set(sets.intern(&Set::Bytes(ByteSet::EMPTY)));
            }
            factor::alternation(members.iter().enumerate().map(named).collect(), sets)
        };
        let most_names =
            members.iter().map(|it| it.names.len()).max().filter(|_| groups == Groups::Wanted);
        let is_rewritten = members.iter().any(|member| member.unrewritten.is_some());
        Self {
            expr: join(|member| &member.expr),
            unrewritten: is_rewritten.then(|| join(Self::as_written)),
            names: vec![None; most_names.unwrap_or(1)],
            ..Self::of_tree(Expr::EMPTY)
        }
    }

    /// The syntax of a tree that has no groups and was not written as one pattern.
    fn of_tree(expr: Expr) -> Self {
        Self {
            expr,
            unrewritten: None,
            empty_loop: None,
            names: vec![None],
            written_groups: 0,
            static_groups: None,
            arounds: Vec::new(),
            repeats_with_plus: Vec::new(),
            ambiguous_loop: None,
            name_clashes: Vec::new(),
        }
    }

    /// Joins the patterns of an enum's variants into one, so that one pass over a text picks the variant.
    ///
    /// Where there are several, a group around each says whether it has matched, and its own groups
    /// count on from that one. No group keeps its name.
    #[cfg(feature = "derive")]
    pub fn of_variants(variants: Vec<Self>) -> Result<Self, Error> {
        let has_several = variants.len() > 1;
        let mut groups = 0;
        let mut branches = Vec::new();
        let mut arounds = Vec::new();
        for mut variant in variants {
            groups += usize::from(has_several);
            variant.expr.renumber_groups(&|group| groups + group);
            branches.push(if has_several {
                Expr::Group(groups, Box::new(variant.expr))
            } else {
                variant.expr
            });
            groups += variant.written_groups;
            arounds.extend(variant.arounds);
        }
        let expr = Expr::alternation(branches);
        check_size(&expr)?;
        Ok(Self {
            names: vec![None; 1 + groups],
            written_groups: groups,
            arounds,
            ..Self::of_tree(expr)
        })
    }
}

/// Checks the limits on a whole tree.
pub fn check_size(expr: &Expr) -> Result<(), Error> {
    if expr.size() > limits::NFA_STATES {
        return Err(too_large());
    }
    super::around::check_count(expr)
}

pub fn too_large() -> Error {
    Error::new(format!(
        "over the size limit of {} states once repeats are written out\n\
         help: lower the repeat counts, or use `+` and check the length of the match",
        limits::NFA_STATES
    ))
}

pub fn too_deep(text: &str, span: Range<usize>) -> Error {
    let fault = format!("the pattern is over the nesting limit of {}", limits::NESTING);
    Error::at(text, span, &fault, Some("remove groups that are not needed"))
}

pub fn too_many_named_classes(text: &str, span: Range<usize>) -> Error {
    let fault = format!("over the limit of {} named classes", limits::NAMED_CLASSES);
    Error::at(text, span, &fault, Some("use a counted repeat, or a plain class such as `[0-9]`"))
}
