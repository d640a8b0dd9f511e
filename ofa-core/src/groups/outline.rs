//! What a derive needs to know of a pattern, to find the group of each field.

use crate::ambiguity;
use crate::base::error::Error;
use crate::base::library::Library;
use crate::base::options::Haystack;
use crate::groups::canonical::Key;
use crate::groups::fields::{self, Field, Presence};
use crate::groups::texts::{self, is_one_character, is_white_space};
use crate::syntax::{Expr, Sets, Shared, Source, Syntax};
use crate::vector::Run;

/// The groups of a valid pattern.
#[derive(Debug)]
pub struct Outline {
    /// The pattern for people to read: its references are written out, and its groups have no names.
    pub written_out: String,
    /// The line of each definition that it uses.
    pub definitions: String,
    /// Each group from 1 on, with those that `{0}` keeps out of every match.
    pub numbered: Vec<OutlineGroups>,
    /// The groups of each name.
    pub named: Vec<NamedGroups>,
    library_groups: Vec<usize>,
    unions: Vec<usize>,
    syntax: Syntax,
    sets: Sets,
    haystack: Haystack,
}

/// What one field can take: one of some groups.
#[derive(Clone, Debug)]
pub struct OutlineGroups {
    /// The numbers of the groups, ascending.
    pub numbers: Vec<usize>,
    /// Whether every match has one of them.
    pub is_certain: bool,
}

/// The groups that have one name.
#[derive(Clone, Debug)]
pub struct NamedGroups {
    /// The name as an identifier, as `groups` spells it.
    pub field: String,
    /// The groups of that name.
    pub groups: OutlineGroups,
}

impl Outline {
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn new(
        pattern: &str,
        library: Option<&Library>,
        haystack: Haystack,
    ) -> Result<Self, Error> {
        let source = Source { pattern, library, haystack };
        let mut sets = Sets::default();
        let parsed = ambiguity::parse_as_written(source, &mut sets, &mut Shared::default())?;
        let syntax = parsed.syntax;
        let certain = fields::certain(syntax.as_written(), &Some);
        let numbered =
            |group| OutlineGroups { numbers: vec![group], is_certain: certain.contains(&group) };
        let named = |Field { groups, name, presence }| NamedGroups {
            field: name,
            groups: OutlineGroups { numbers: groups, is_certain: presence == Presence::Always },
        };
        Ok(Self {
            written_out: parsed.written_out,
            definitions: parsed.definitions,
            numbered: (1..syntax.names.len()).map(numbered).collect(),
            named: fields::fields(&syntax.names, syntax.as_written())?
                .into_iter()
                .map(named)
                .collect(),
            library_groups: parsed.library_groups,
            unions: parsed.unions,
            syntax,
            sets,
            haystack,
        })
    }

    /// Checks the groups that share a name, once it is known which are `listed` in a `Vec`.
    ///
    /// # Errors
    ///
    /// If one match can have two others of one name.
    pub fn check_names(
        &self,
        pattern: &str,
        library: Option<&Library>,
        listed: &[usize],
    ) -> Result<(), Error> {
        ambiguity::names::check(
            Source { pattern, library, haystack: self.haystack },
            &self.syntax,
            listed,
        )
    }

    /// Whether one match can have more than one text for these groups, which have one name.
    #[must_use]
    pub fn can_have_several(&self, groups: &[usize]) -> bool {
        let pairs = || {
            groups.iter().enumerate().flat_map(|(at, &a)| groups[..at].iter().map(move |&b| (a, b)))
        };
        groups.iter().any(|&group| self.is_repeated(group))
            || pairs().any(|(a, b)| !self.are_alternatives(a, b))
    }

    /// Whether one of these groups stands in a look-around.
    #[must_use]
    pub fn is_in_look_around(&self, groups: &[usize]) -> bool {
        let holds_one = |body: &Expr| groups.iter().any(|&group| has_group(body, group));
        self.syntax
            .as_written()
            .has_anywhere(&|part| matches!(part, Expr::Around(_, body) if holds_one(body)))
    }

    /// The groups whose name is this identifier.
    #[must_use]
    pub fn find(&self, identifier: &str) -> Option<&OutlineGroups> {
        let key = Key::of(identifier);
        self.named.iter().find(|named| Key::of(&named.field) == key).map(|named| &named.groups)
    }

    /// Whether the group of this number stands in a definition, where the pattern does not show it.
    #[must_use]
    pub fn is_in_library(&self, group: usize) -> bool {
        self.library_groups.contains(&group)
    }

    /// The groups that have the same name as the one of this number.
    #[must_use]
    pub fn namesakes(&self, group: usize) -> Option<&OutlineGroups> {
        self.named.iter().map(|named| &named.groups).find(|it| it.numbers.contains(&group))
    }

    /// Whether the group of this number can take an empty text, and also another.
    #[must_use]
    pub fn is_sometimes_empty(&self, group: usize) -> bool {
        self.syntax.expr.has_anywhere(&|part| {
            matches!(part, Expr::Group(number, body) if *number == group
                && body.can_be_empty() && body.has(&|part| matches!(part, Expr::Set(_))))
        })
    }

    /// The name of the group of this number.
    #[must_use]
    pub fn name(&self, group: usize) -> Option<&str> {
        self.syntax.names[group].as_deref()
    }

    /// Whether the brackets of the group of this number have a use beside capturing: they hold a choice,
    /// a separator or one of a few texts, begin with a separator, or lie inside another group.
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

    /// Whether the group of this number is a choice that only spells part of a word, a dotted name or an operator, as in `(u|i)32`.
    #[must_use]
    pub fn is_choice_in_a_word(&self, group: usize) -> bool {
        let has_only_signs =
            self.body(group).is_some_and(|body| texts::has_no_alphanumeric(body, &self.sets));
        let joins = |part: &Expr| {
            let is_joining = |byte: u8| {
                byte.is_ascii_alphanumeric()
                    || b"._".contains(&byte)
                    || (has_only_signs && b"!&*+-/<=>|".contains(&byte))
            };
            matches!(part, Expr::Set(set) if self.sets[*set].single_bytes().iter().any(is_joining))
        };
        let is_own = |part: &Expr| matches!(part, Expr::Group(number, _) if *number == group);
        let is_joined = |pair: &[Expr]| pair.iter().any(is_own) && pair.iter().any(joins);
        let is_choice =
            |body: &Expr| matches!(body, Expr::Alternation(_)) && self.has_few_texts(body);
        (self.unions.contains(&group) || self.body(group).is_some_and(is_choice))
            && self.syntax.as_written().has_anywhere(
                &|part| matches!(part, Expr::Concat(parts) if parts.windows(2).any(is_joined)),
            )
    }

    /// Whether the whole match can be a number of which the group of this number lacks the sign or the start.
    #[must_use]
    pub fn is_part_of_a_number(&self, group: usize) -> bool {
        let numbers = [
            "-1", "-10", "-100", "-1000", "-1.5", "-0.5", ".5", ".25", ".125", "0.5", "0.25", "1.5",
        ];
        !self.has_part_for(group, "x")
            && numbers.into_iter().any(|text| self.can_take(0, text) && !self.can_take(group, text))
    }

    /// Whether the groups of these numbers hold the same pattern.
    #[must_use]
    pub fn are_alike(&self, group: usize, other: usize) -> bool {
        self.body(group).is_some() && self.body(group) == self.body(other)
    }

    /// Whether the pattern that the group of this number holds also stands right beside its repeat, in no group.
    #[must_use]
    pub fn has_bare_twin(&self, group: usize) -> bool {
        let twin = match self.body(group) {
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
                .is_some_and(|at| items[..at].ends_with(twin) || items[at + 1..].starts_with(twin))
        })
    }

    fn has_few_texts(&self, expr: &Expr) -> bool {
        !texts::spellings(expr, &self.sets).iter().any(|text| text.contains(texts::OPEN))
    }

    /// Whether one match can pass through the group of this number more than once.
    #[must_use]
    pub fn is_repeated(&self, group: usize) -> bool {
        self.syntax.as_written().has_anywhere(&|part| {
            matches!(part, Expr::Repeat(repeat, body) if repeat.max != Some(1) && has_group(body, group))
        })
    }

    /// Whether the groups of these numbers lie in different branches of one choice.
    #[must_use]
    pub fn are_alternatives(&self, group: usize, other: usize) -> bool {
        self.syntax.as_written().has_anywhere(&|part| {
            let Expr::Alternation(branches) = part else { return false };
            let branch_of = |group| branches.iter().position(|it| has_group(it, group));
            branch_of(group).zip(branch_of(other)).is_some_and(|(own, other)| own != other)
        })
    }

    /// Whether the group of this number can take exactly this text, if its assertions hold. The text is
    /// ASCII, and has fewer than 64 bytes.
    #[must_use]
    pub fn can_take(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::can_match(body, text, &self.sets))
    }

    /// Whether the last part of the group of this number can take such a text.
    #[must_use]
    pub fn can_end_with(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::can_end_with(body, text, &self.sets))
    }

    /// Whether any part of the group of this number can take such a text.
    #[must_use]
    pub fn has_part_for(&self, group: usize, text: &str) -> bool {
        self.body(group).is_some_and(|body| texts::has_part_for(body, text, &self.sets))
    }

    /// Whether the group of this number takes a fixed count of bytes, which need not be ASCII.
    #[must_use]
    pub fn is_raw_bytes(&self, group: usize) -> bool {
        let is_text =
            |part: &Expr| matches!(part, Expr::Set(set) if !self.sets[*set].has_raw_bytes());
        self.fixed_len(group).is_some_and(|len| len > 0)
            && self.body(group).is_some_and(|body| !body.has(&is_text))
    }

    /// Whether this fixed text of ASCII can stand right before the group of this number, in any case. Zeros may lie between.
    #[must_use]
    pub fn follows(&self, group: usize, text: &str) -> bool {
        let mut before = Vec::new();
        let mut part = self.syntax.as_written();
        // Branches may share the start of their prefixes, so the text can stand at several depths.
        while !matches!(part, Expr::Group(number, _) if *number == group) {
            let children = part.parts();
            let Some(place) = children.iter().position(|child| has_group(child, group)) else {
                return false;
            };
            if let Expr::Concat(_) = part {
                before.extend(&children[..place]);
            }
            part = &children[place];
        }
        let is_character = |(byte, part): (u8, &&Expr)| {
            let Expr::Set(set) = part else { return false };
            is_one_character(&self.sets[*set]) && self.sets[*set].single_bytes().contains(byte)
        };
        let is_padding =
            |part: &&Expr| matches!(part, Expr::Repeat(_, body) if is_character((b'0', &&**body)));
        before.pop_if(|last| is_padding(last));
        if let Some(Expr::Repeat(_, optional)) =
            before.pop_if(|last| matches!(last, Expr::Repeat(it, _) if it.max == Some(1)))
        {
            before.extend(optional.items());
        }
        before.len() >= text.len() && text.bytes().rev().zip(before.iter().rev()).all(is_character)
    }

    /// The texts that the group of this number can take, with no white space and in one case. [`Self::OPEN`]
    /// stands for each part that has too many to list.
    #[must_use]
    pub fn spellings(&self, group: usize) -> Vec<String> {
        self.body(group).map(|body| texts::spellings(body, &self.sets)).unwrap_or_default()
    }

    /// See [`Self::spellings`].
    pub const OPEN: char = texts::OPEN;

    /// Whether the group of this number holds the other, and may only be there to make it optional or to add fixed
    /// text or white space.
    #[must_use]
    pub fn may_only_frame(&self, group: usize, other: usize) -> bool {
        let is_optional = !self.numbered[group - 1].is_certain;
        self.body(group).is_some_and(|body| {
            has_group(body, other) && (is_optional || self.is_fixed(body, other))
        })
    }

    /// How many characters the group of this number takes, if that never varies.
    #[must_use]
    pub fn fixed_len(&self, group: usize) -> Option<usize> {
        self.body(group)?.width_in_chars(&self.sets).fixed()
    }

    /// Whether the group of this number can take more than one character.
    #[must_use]
    pub fn can_be_long(&self, group: usize) -> bool {
        self.body(group).is_some_and(|body| body.width(&self.sets).max.is_none_or(|max| max > 1))
    }

    /// The bytes that the group of this number can have.
    #[must_use]
    pub fn bytes(&self, group: usize) -> Vec<u8> {
        self.body(group).map_or(Vec::new(), |body| Run::of(body, &self.sets).bytes.iter().collect())
    }

    /// Group 0 is the whole pattern.
    fn body(&self, group: usize) -> Option<&Expr> {
        let mut part = self.syntax.as_written();
        loop {
            match part {
                _ if group == 0 => return Some(part),
                Expr::Group(number, body) if *number == group => return Some(body),
                _ => part = part.parts().iter().find(|child| has_group(child, group))?,
            }
        }
    }

    /// Whether all that a match holds outside the group of this number is fixed text, in any case,
    /// or white space. The group then has all that there is to know of the match.
    #[must_use]
    pub fn is_fixed_around(&self, group: usize) -> bool {
        self.is_fixed(self.syntax.as_written(), group)
    }

    fn is_fixed(&self, expr: &Expr, group: usize) -> bool {
        let has_fixed_parts = || expr.children().iter().all(|part| self.is_fixed(part, group));
        match expr {
            Expr::Group(number, _) if *number == group => true,
            _ if !has_group(expr, group) && is_white_space(expr, &self.sets) => true,
            Expr::Set(set) => is_one_character(&self.sets[*set]),
            // Whether the group took part tells which way a match has gone, but only among two.
            Expr::Alternation(branches) => {
                has_group(expr, group) && branches.len() == 2 && has_fixed_parts()
            }
            Expr::Repeat(repeat, body) => {
                (repeat.max == Some(repeat.min) || has_group(body, group)) && has_fixed_parts()
            }
            _ => has_fixed_parts(),
        }
    }
}

fn has_group(expr: &Expr, group: usize) -> bool {
    expr.has_anywhere(&|part| matches!(part, Expr::Group(number, _) if *number == group))
}
