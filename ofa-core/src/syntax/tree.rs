//! A parsed pattern.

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

#[derive(Debug, Clone)]
pub struct Syntax {
    /// The tree that the automata are built from. It has no atomic groups.
    pub expr: Expr,
    /// The tree before its atomic groups were rewritten, if it has any.
    pub(super) unrewritten: Option<Expr>,
    /// The first loop that ends after a pass that reads nothing, if all loops do.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    pub(super) empty_loop: Option<OpenerId>,
    /// The name of each group, from group 0. `regex` leaves out the last ones if they are under `{0}`.
    pub names: Vec<Option<String>>,
    /// How many groups were written, which is without group 0.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    pub written_groups: usize,
    /// How many groups take part in a match, if that never varies.
    pub static_groups: Option<usize>,
    /// Each look-around as it was written, and each atomic group that has become some.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub arounds: Vec<WrittenAround>,
    /// Each repeat that has a `+` after it, if `regex` takes the pattern and so repeats it again.
    pub repeats_with_plus: Vec<RepeatWithPlus>,
    /// Where the first loop is whose body can be empty, if `regex` refuses the pattern and it is not grok's.
    pub doubtful_loop: Option<Range<usize>>,
    /// Each group that can take part beside an earlier one of its name, unless the pattern is grok's.
    pub name_clashes: Vec<NameClash>,
}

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

/// The `a+` of `a++`.
#[derive(Clone, Debug)]
pub struct RepeatWithPlus {
    /// Where the repeat is in the pattern, with its body.
    pub repeat: Range<usize>,
    /// The offset of the `+`.
    pub plus: usize,
}

#[derive(Clone, Debug)]
pub struct WrittenAround {
    pub opener: Opener,
    /// The width of its body, or of the look-aheads that an atomic group has become.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub width: Width,
    /// Whether it tests more than one character.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub is_long: bool,
}

/// The start of a construct that `regex` lacks.
#[derive(Clone, Debug)]
pub struct Opener {
    pub construct: Construct,
    /// What was written for it, such as `(?<!` or `++`.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub written: String,
    /// Where it is in the pattern, or where the reference is that leads to it.
    pub in_pattern: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Around(Toward, Wanted),
    /// An atomic group or a possessive repeat.
    Atomic,
    /// A loop whose body can be empty, and which ends after such a pass, as in a backtracker.
    EmptyLoop,
}

impl Syntax {
    /// The tree that says which groups a match can lack. A user's types must not hang on what rewriting finds.
    pub fn as_written(&self) -> &Expr {
        self.unrewritten.as_ref().unwrap_or(&self.expr)
    }

    /// Both forms of the tree.
    pub fn trees_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        [&mut self.expr].into_iter().chain(&mut self.unrewritten)
    }

    /// Two for each group from group 1 on.
    pub fn tags(&self) -> usize {
        2 * (self.names.len() - 1)
    }

    /// Joins the members of a set into their alternation. Each branch ends with its [`Expr::Name`], which is its
    /// place in this list, and has the numbers for its groups that it has alone.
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

    /// That of a tree with no groups that was not written as one pattern.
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
            doubtful_loop: None,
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
