//! Decides what one field takes from a match, and refuses what could be meant in two ways.

use ofa_core::{Outline, OutlineGroups};

use super::field_options::FieldOptions;
use super::flag;

/// The other ways to write a lone field whose pattern has an unnamed group.
const LONE_FIELD_HELP: &str = "for the whole match, write `#[ofa(whole)]` on the field, or `(?:` for each `(`; \
                               for just the group, give it a name, as in `(?<value>...)`";

/// What a field takes. Groups have their numbers in the case's own pattern.
#[derive(PartialEq, Eq)]
pub enum Source {
    Whole,
    /// One of these groups, of which every match has one.
    Certain(Vec<usize>),
    /// One of these groups, or else the default of the field's type.
    Optional(Vec<usize>),
    /// Each text that one of these groups has taken.
    Each(Vec<usize>),
    /// Whether one of these groups took part.
    Presence(Vec<usize>),
    Default,
}

impl Source {
    pub fn groups(&self) -> &[usize] {
        match self {
            Self::Certain(groups)
            | Self::Optional(groups)
            | Self::Each(groups)
            | Self::Presence(groups) => groups,
            Self::Whole | Self::Default => &[],
        }
    }

    /// The groups whose text it reads. Group 0 is the whole match.
    pub fn texts(&self) -> &[usize] {
        match self {
            Self::Certain(groups) | Self::Optional(groups) | Self::Each(groups) => groups,
            Self::Whole => &[0],
            Self::Presence(_) | Self::Default => &[],
        }
    }
}

/// What a field asks for.
pub struct Request {
    pub key: Key,
    pub kind: FieldKind,
    pub options: FieldOptions,
    /// Whether a `PhantomData` or a field with `skip` stands before it.
    pub follows_unread: bool,
}

/// What picks a field's group.
pub enum Key {
    Name(String),
    /// The number of the group, for a field of a tuple.
    Position(usize),
}

/// What matters here about a field's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    Option,
    Bool,
    Vec,
    /// A `Vec` that can also be read from one text.
    VecOrOther,
    Other,
}

impl Request {
    /// `all` are the requests of the same struct or variant. An error goes on from the field's name.
    pub fn source(&self, outline: &Outline, all: &[&Self]) -> Result<Source, String> {
        let readers = all.iter().filter(|other| !other.options.is_skipped).count();
        let is_lone = readers == 1 && matches!(self.key, Key::Position(_));
        let takes_all = is_lone && outline.numbered.is_empty();
        if self.options.is_skipped {
            return Ok(Source::Default);
        } else if readers == 1
            && outline.numbered.is_empty()
            && self.options.has_default
            && !self.options.is_whole
        {
            return Err("has no group, so with `default` it would never read the text\n\
                        help: for the whole match, write `#[ofa(whole)]` in its place; if the field is always to have its default, write `#[ofa(skip)]` or `#[ofa(value = ...)]`"
                .to_owned());
        } else if self.options.is_whole || takes_all {
            return Ok(Source::Whole);
        }
        let Some(OutlineGroups { numbers, is_certain }) = self.groups(outline, all).cloned() else {
            return self.without_group(outline, all);
        };
        let first = numbers[0];
        let is_list = matches!(self.kind, FieldKind::Vec | FieldKind::VecOrOther)
            && outline.can_have_several(&numbers);
        if self.kind == FieldKind::Vec && !is_list {
            return Err("is a `Vec`, but its group is not repeated\n\
                        help: put the group in a repeat, or give each item's group one name, as in `(?<n>\\d+)(?:,(?<n>\\d+))*`; to split one text, give a function as `with`"
                .to_owned());
        }
        let is_whole_value = is_lone && (is_list || outline.is_fixed_around(first));
        let is_doubtful = if is_lone { !is_whole_value } else { has_spare_group(outline, all) };
        if matches!(self.key, Key::Position(_)) && outline.is_in_library(first) && is_doubtful {
            return Err(format!(
                "would take group {first}, which a definition has and the pattern does not show\n\
                 help: give the fields names, which pick their groups; for the whole match, write `#[ofa(whole)]` on the field"
            ));
        }

        if matches!(self.key, Key::Position(_)) {
            self.check_position(outline, all, &numbers)?;
        }

        if is_list {
            return self.list(outline, all, numbers);
        }
        // The brackets may only be there to group.
        let may_mean_whole = is_lone && outline.name(first).is_none();
        if may_mean_whole
            && (!is_whole_value
                || outline.is_choice_in_a_word(first)
                || outline.is_part_of_a_number(first))
        {
            return Err(format!("could take group 1, or the whole match\nhelp: {LONE_FIELD_HELP}"));
        }
        if !is_lone && let Some(spare) = self.likelier_group(outline, all) {
            return Err(format!(
                "would take group {first}, whose brackets may only be there to group, while group {spare} has no field\n\
                 help: write `(?:` for each `(` that no field is to take"
            ));
        }
        let can_lack = self.options.has_default || self.kind == FieldKind::Option;
        let source = match self.kind {
            _ if is_certain => Source::Certain(numbers),
            _ if can_lack => Source::Optional(numbers),
            FieldKind::Bool => {
                return flag::check(outline, &numbers).map(|()| Source::Presence(numbers));
            }
            // An `Option` would not mend a repeated group, which has its own error below.
            _ if outline.is_repeated(first) => Source::Optional(numbers),
            _ => return Err(must_be_optional(may_mean_whole)),
        };
        if hides_a_namesake(outline, source.groups()) {
            return Err("has several groups in every match, and would only get the first\n\
                        help: for them all, make the field a `Vec`; otherwise rename the others"
                .to_owned());
        } else if source.groups().iter().any(|&group| outline.is_repeated(group)) {
            let help = if may_mean_whole {
                "for each repetition, make the field a `Vec`, with no `Option` around it; for the whole match, write `#[ofa(whole)]` on it, or `(?:` for each `(`"
            } else {
                "for each repetition, make the field a `Vec`, with no `Option` around it; for all their text, put the group around the whole repeat"
            };
            return Err(format!(
                "has a group that is repeated, and would only get the last\nhelp: {help}"
            ));
        }
        Ok(source)
    }

    /// What a `Vec` takes, whose groups can have several texts.
    fn list(&self, outline: &Outline, all: &[&Self], groups: Vec<usize>) -> Result<Source, String> {
        let first = groups[0];
        let mut spare =
            (last_position(all) + 1..=outline.numbered.len()).filter(|it| !groups.contains(it));
        if self.options.value.is_some() {
            Err("takes each repetition of its group, and is empty if there is none, so it takes no value for `default`".to_owned())
        } else if outline.is_in_look_around(&groups) {
            Err("takes each repetition of a group that stands in a look-around\n\
                 help: put the group around the whole repeat, and give the field a type that derives `Parse` and has the `Vec`"
                .to_owned())
        } else if let (Key::Position(_), None, Some(spare)) =
            (&self.key, outline.name(first), spare.next())
        {
            Err(format!(
                "would take each repetition of group {first}, while group {spare} has no field\n\
                 help: write `(?:` for each `(` that no field is to take; to take both groups, give them one name"
            ))
        } else if let Some(twin) = (1..=outline.numbered.len()).find(|&it| {
            it > last_position(all) && outline.name(it).is_none() && outline.are_alike(first, it)
        }) {
            Err(format!(
                "would not take group {twin}, which holds the same as its own\n\
                 help: to take both groups, give them one name; otherwise write `(?:` for that one"
            ))
        } else if outline.has_bare_twin(first) {
            Err("would not take the item beside its repeat, which is the same as its own but has no group\n\
                 help: to take that too, give both one name; to leave it out, give it another".to_owned())
        } else {
            Ok(Source::Each(groups))
        }
    }

    /// Refuses a field of a tuple, which would take one of `groups`, if its author may have counted otherwise.
    fn check_position(
        &self,
        outline: &Outline,
        all: &[&Self],
        groups: &[usize],
    ) -> Result<(), String> {
        let first = groups[0];
        let mut spare = last_position(all) + 1..=outline.numbered.len();
        if self.follows_unread && !spare.is_empty() {
            Err(format!(
                "could take group {first}, or another, depending on whether a field that takes no text is counted\n\
                 help: write `(?:` for each `(` that no field is to take"
            ))
        } else if let Some(inner) = spare.clone().find(|&other| {
            self.kind != FieldKind::Bool
                && outline.name(first).is_none()
                && outline.may_only_frame(first, other)
        }) {
            Err(format!(
                "would take group {first}, whose brackets may only be there to group, while group {inner} has no field\n\
                 help: write `(?:` for each `(` that no field is to take"
            ))
        } else if let Some(other) =
            spare.find(|other| !groups.contains(other) && outline.are_alternatives(first, *other))
        {
            Err(format!(
                "would take group {first}, and get nothing where group {other} matches in its place\n\
                 help: to take either, give the two groups one name; to drop group {other}, write `(?:` for its `(`"
            ))
        } else {
            Ok(())
        }
    }

    /// A group that no field of a tuple takes, if it looks more like a field's than this one's does. That
    /// holds if only the spare one has a name, or if this one has none and its brackets have another use.
    fn likelier_group(&self, outline: &Outline, all: &[&Self]) -> Option<usize> {
        let Key::Position(own) = self.key else { return None };
        let mut spare = last_position(all) + 1..=outline.numbered.len();
        spare.find(|&it| {
            outline.name(own).is_none()
                && (outline.name(it).is_some() || outline.may_only_group(own))
        })
    }

    fn is_reader(&self) -> bool {
        !self.options.is_whole && !self.options.is_skipped
    }

    fn groups<'a>(&self, outline: &'a Outline, all: &[&Self]) -> Option<&'a OutlineGroups> {
        match self.key {
            _ if !self.is_reader() => None,
            Key::Name(ref name) => outline.find(name),
            // Later groups of the same name stand in for it, unless other fields take them.
            Key::Position(position) => outline
                .namesakes(position)
                .filter(|it| it.numbers.iter().all(|&it| it == position || it > last_position(all)))
                .or(outline.numbered.get(position - 1)),
        }
    }

    fn without_group(&self, outline: &Outline, all: &[&Self]) -> Result<Source, String> {
        if !self.options.has_default {
            return Err(format!("has no group; {}", self.advice(outline)));
        }
        let taken: Vec<_> = all.iter().filter_map(|other| other.groups(outline, all)).collect();
        let is_spare = |group: &usize| !taken.iter().any(|own| own.numbers.contains(group));
        let named = outline.named.iter().find(|named| named.groups.numbers.iter().all(is_spare));
        let (spare, remedy) = match (named, (1..=outline.numbered.len()).find(is_spare)) {
            (Some(named), _) => (format!("the group `{}`", named.field), "spell them alike"),
            (None, Some(number)) => (format!("group {number}"), "give the group the field's name"),
            (None, None) if self.options.value.is_none() => return Ok(Source::Default),
            (None, None) => {
                return Err(format!(
                    "has no group, so with `default` it would never read the text\n\
                     help: {}; if the field is always to have that value, write `value` for `default`",
                    self.advice(outline)
                ));
            }
        };
        Err(format!(
            "has no group, while {spare} has no field\n\
             help: if they belong together, {remedy}; if the field is always to have its default, write `#[ofa(skip)]`"
        ))
    }

    /// How to give the field a group.
    fn advice(&self, outline: &Outline) -> String {
        let name = match &self.key {
            Key::Name(name) => name,
            Key::Position(position) => {
                return format!(
                    "it takes group {position}, and the pattern has {}",
                    outline.numbered.len()
                );
            }
        };
        let fields: Vec<_> =
            outline.named.iter().map(|named| format!("`{}`", named.field)).collect();
        let advice = format!("write `(?<{name}>...)` in the pattern");
        if fields.is_empty() {
            advice
        } else {
            format!("{advice}, which has {}", fields.join(", "))
        }
    }
}

/// The number of the last group that a field of a tuple takes by its position.
fn last_position(all: &[&Request]) -> usize {
    let position = |request: &&Request| match request.key {
        Key::Position(position) if request.is_reader() => position,
        _ => 0,
    };
    all.iter().map(position).max().unwrap_or(0)
}

fn has_spare_group(outline: &Outline, all: &[&Request]) -> bool {
    last_position(all) < outline.numbered.len()
}

/// Whether every match has two of these groups, of which the first is never empty. A field would then never get the second.
fn hides_a_namesake(outline: &Outline, groups: &[usize]) -> bool {
    let mut certain = groups.iter().filter(|&&group| outline.numbered[group - 1].is_certain);
    certain.any(|&group| !outline.is_sometimes_empty(group)) && certain.next().is_some()
}

fn must_be_optional(may_mean_whole: bool) -> String {
    let fault = "must be an `Option`, because a match can lack its group\n\
                 help: or write `#[ofa(default)]` on it; for an empty text in its place, make the group's contents optional instead";
    if may_mean_whole { format!("{fault}\nhelp: {LONE_FIELD_HELP}") } else { fault.to_owned() }
}
