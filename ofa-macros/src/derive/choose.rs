//! Chooses what one field takes from a match, and refuses what could be meant in two ways.
//!
//! The rule is short: a named field takes the groups of its name, the fields of a tuple take groups by their
//! position, and a lone tuple field takes the whole match if there is no group. The rest of this file finds
//! the patterns for which that rule would give a value that the author hardly meant.
//!
//! A *spare* group is one after the last that a tuple's fields take by position. Each error is a *fault*: the
//! rest of a sentence that begins with the field's name.

use std::ops::RangeInclusive;

use ofa_core::{Outline, OutlineGroups};

use super::flag;
use super::source::{FieldKind, FieldRequest, GroupKey, Source};

/// The other ways to write a lone field whose pattern has an unnamed group.
const LONE_FIELD_HELP: &str = "for the whole match, write `#[ofa(whole)]` on the field, or `(?:` for each `(`; \
                               for just the group, give it a name, as in `(?<value>...)`";

/// A pattern, and all the fields that are filled from it.
pub struct Chooser<'a> {
    pub outline: &'a Outline,
    /// The fields of one struct or variant, without any `PhantomData`.
    pub fields: &'a [&'a FieldRequest],
}

impl Chooser<'_> {
    /// What `field` takes from a match, or its fault.
    pub fn source(&self, field: &FieldRequest) -> Result<Source, String> {
        if field.options.is_skipped {
            return Ok(Source::Default);
        }
        if field.options.is_whole {
            return Ok(Source::Whole);
        }
        if self.has_one_field() && self.outline.numbered.is_empty() {
            if field.options.has_default {
                return Err("has no group, so with `default` it would never read the text\n\
                            help: for the whole match, write `#[ofa(whole)]` in its place; if the field is always to have its default, write `#[ofa(skip)]` or `#[ofa(value = ...)]`"
                    .to_owned());
            }
            if field.is_positional() {
                return Ok(Source::Whole);
            }
        }
        let Some(groups) = self.groups_of(field) else { return self.source_without_group(field) };

        let is_list = matches!(field.kind, FieldKind::Vec | FieldKind::VecOrOther)
            && self.outline.can_have_several(&groups.numbers);
        if field.kind == FieldKind::Vec && !is_list {
            return Err("is a `Vec`, but its group is not repeated\n\
                        help: put the group in a repeat, or give each item's group one name, as in `(?<n>\\d+)(?:,(?<n>\\d+))*`; to split one text, give a function as `with`"
                .to_owned());
        }
        if field.is_positional() {
            let first = groups.numbers[0];
            let may_mean_another = if self.has_one_field() {
                !is_list && !self.outline.is_fixed_around(first)
            } else {
                !self.spare_groups().is_empty()
            };
            if may_mean_another && self.outline.is_in_library(first) {
                return Err(format!(
                    "would take group {first}, which a definition has and the pattern does not show\n\
                     help: give the fields names, which pick their groups; for the whole match, write `#[ofa(whole)]` on the field"
                ));
            }
            self.check_position(field, &groups.numbers)?;
        }
        if is_list {
            self.check_list(field, &groups.numbers)?;
            return Ok(Source::Each(groups.numbers.clone()));
        }
        self.source_of_one_text(field, groups)
    }

    /// What a field takes that has these groups, and is no list.
    fn source_of_one_text(
        &self,
        field: &FieldRequest,
        groups: &OutlineGroups,
    ) -> Result<Source, String> {
        let outline = self.outline;
        let numbers = groups.numbers.clone();
        let first = numbers[0];
        let is_lone = self.has_one_field() && field.is_positional();

        // The brackets of an unnamed group may only be there to group.
        let may_mean_whole = is_lone && outline.name(first).is_none();
        if may_mean_whole && !self.holds_whole_value(first) {
            return Err(format!("could take group 1, or the whole match\nhelp: {LONE_FIELD_HELP}"));
        }
        if !is_lone && let Some(spare) = self.likelier_group(field) {
            return Err(brackets_may_only_group(first, spare));
        }

        let can_lack_group = field.options.has_default || field.kind == FieldKind::Option;
        let source = if groups.is_certain {
            Source::Certain(numbers)
        } else if can_lack_group {
            Source::Optional(numbers)
        } else if field.kind == FieldKind::Bool {
            return flag::check(outline, &numbers).map(|()| Source::Presence(numbers));
        } else if outline.is_repeated(first) {
            // An `Option` would not mend a repeated group, which gets its own error below.
            Source::Optional(numbers)
        } else {
            let fault = "must be an `Option`, because a match can lack its group\n\
                         help: or write `#[ofa(default)]` on it; for an empty text in its place, make the group's contents optional instead";
            return Err(if may_mean_whole {
                format!("{fault}\nhelp: {LONE_FIELD_HELP}")
            } else {
                fault.to_owned()
            });
        };

        if self.first_hides_another(source.groups()) {
            return Err("has several groups in every match, and would only get the first\n\
                        help: for them all, make the field a `Vec`; otherwise rename the others"
                .to_owned());
        }
        if source.groups().iter().any(|&group| outline.is_repeated(group)) {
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

    /// What a field takes for which the pattern has no group: its default, unless that looks like a slip.
    fn source_without_group(&self, field: &FieldRequest) -> Result<Source, String> {
        if !field.options.has_default {
            return Err(format!("has no group; {}", self.how_to_add_group(field)));
        }
        let taken: Vec<_> = self.fields.iter().filter_map(|other| self.groups_of(other)).collect();
        let has_no_field = |group: &usize| !taken.iter().any(|own| own.numbers.contains(group));
        let unused_name =
            self.outline.named.iter().find(|named| named.groups.numbers.iter().all(has_no_field));
        let unused_number = (1..=self.outline.numbered.len()).find(has_no_field);
        let (unused, remedy) = match (unused_name, unused_number) {
            (Some(named), _) => (format!("the group `{}`", named.field), "spell them alike"),
            (None, Some(number)) => (format!("group {number}"), "give the group the field's name"),
            (None, None) if field.options.value.is_none() => return Ok(Source::Default),
            (None, None) => {
                return Err(format!(
                    "has no group, so with `default` it would never read the text\n\
                     help: {}; if the field is always to have that value, write `value` for `default`",
                    self.how_to_add_group(field)
                ));
            }
        };
        Err(format!(
            "has no group, while {unused} has no field\n\
             help: if they belong together, {remedy}; if the field is always to have its default, write `#[ofa(skip)]`"
        ))
    }

    /// Refuses a list that would take each repetition of `groups`, if it would miss items or cannot be filled.
    fn check_list(&self, field: &FieldRequest, groups: &[usize]) -> Result<(), String> {
        let outline = self.outline;
        let first = groups[0];
        if field.options.value.is_some() {
            return Err("takes each repetition of its group, and is empty if there is none, so it takes no value for `default`".to_owned());
        }
        if outline.is_in_look_around(groups) {
            return Err("takes each repetition of a group that stands in a look-around\n\
                        help: put the group around the whole repeat, and give the field a type that derives `Parse` and has the `Vec`"
                .to_owned());
        }
        if field.is_positional()
            && outline.name(first).is_none()
            && let Some(spare) = self.spare_groups().find(|spare| !groups.contains(spare))
        {
            return Err(format!(
                "would take each repetition of group {first}, while group {spare} has no field\n\
                 help: write `(?:` for each `(` that no field is to take; to take both groups, give them one name"
            ));
        }
        let is_twin =
            |&spare: &usize| outline.name(spare).is_none() && outline.are_alike(first, spare);
        if let Some(twin) = self.spare_groups().find(is_twin) {
            return Err(format!(
                "would not take group {twin}, which holds the same as its own\n\
                 help: to take both groups, give them one name; otherwise write `(?:` for that one"
            ));
        }
        if outline.has_bare_twin(first) {
            return Err("would not take the item beside its repeat, which is the same as its own but has no group\n\
                        help: to take that too, give both one name; to leave it out, give it another".to_owned());
        }
        Ok(())
    }

    /// Refuses a tuple field that would take one of `groups`, if its author may have counted otherwise.
    fn check_position(&self, field: &FieldRequest, groups: &[usize]) -> Result<(), String> {
        let outline = self.outline;
        let first = groups[0];
        if field.follows_unread && !self.spare_groups().is_empty() {
            return Err(format!(
                "could take group {first}, or another, depending on whether a field that takes no text is counted\n\
                 help: write `(?:` for each `(` that no field is to take"
            ));
        }
        if field.kind != FieldKind::Bool
            && outline.name(first).is_none()
            && let Some(inner) = self.spare_groups().find(|&it| outline.may_only_frame(first, it))
        {
            return Err(brackets_may_only_group(first, inner));
        }
        let is_alternative =
            |spare: &usize| !groups.contains(spare) && outline.are_alternatives(first, *spare);
        if let Some(other) = self.spare_groups().find(is_alternative) {
            return Err(format!(
                "would take group {first}, and get nothing where group {other} matches in its place\n\
                 help: to take either, give the two groups one name; to drop group {other}, write `(?:` for its `(`"
            ));
        }
        Ok(())
    }

    /// A spare group that looks more like a field's group than the one that this tuple field would take.
    ///
    /// The field's own group has to be unnamed for that. Then either the spare one has a name, or the brackets
    /// of the field's own have another use.
    fn likelier_group(&self, field: &FieldRequest) -> Option<usize> {
        let GroupKey::Position(own) = field.key else { return None };
        let outline = self.outline;
        self.spare_groups().find(|&spare| {
            outline.name(own).is_none()
                && (outline.name(spare).is_some() || outline.may_only_group(own))
        })
    }

    /// Whether a group plainly holds the value that a match stands for, as in `(\d+)%` but not in `-(\d+)`.
    fn holds_whole_value(&self, group: usize) -> bool {
        self.outline.is_fixed_around(group)
            && !self.outline.is_choice_in_a_word(group)
            && !self.outline.is_part_of_a_number(group)
    }

    /// Whether every match has two of these groups, of which the first is never empty. A field would then never
    /// get the second.
    fn first_hides_another(&self, groups: &[usize]) -> bool {
        let outline = self.outline;
        let mut certain = groups.iter().filter(|&&group| outline.numbered[group - 1].is_certain);
        certain.any(|&group| !outline.is_sometimes_empty(group)) && certain.next().is_some()
    }

    /// The groups that a field's name or position picks.
    fn groups_of(&self, field: &FieldRequest) -> Option<&OutlineGroups> {
        if !field.options.takes_group() {
            return None;
        }
        match field.key {
            GroupKey::Name(ref name) => self.outline.find(name),
            GroupKey::Position(position) => {
                // Later groups of the same name stand in for this one, unless other fields take them.
                let is_free = |&group: &usize| group == position || group > self.last_position();
                let namesakes = self.outline.namesakes(position);
                let free_namesakes = namesakes.filter(|it| it.numbers.iter().all(is_free));
                free_namesakes.or(self.outline.numbered.get(position - 1))
            }
        }
    }

    /// Whether exactly one field is filled from the text.
    fn has_one_field(&self) -> bool {
        self.fields.iter().filter(|field| !field.options.is_skipped).count() == 1
    }

    /// The number of the last group that a field takes by its position. With named fields, that is 0.
    fn last_position(&self) -> usize {
        let position = |field: &&FieldRequest| match field.key {
            GroupKey::Position(position) if field.options.takes_group() => position,
            _ => 0,
        };
        self.fields.iter().map(position).max().unwrap_or(0)
    }

    fn spare_groups(&self) -> RangeInclusive<usize> {
        self.last_position() + 1..=self.outline.numbered.len()
    }

    /// The advice for a field that has no group.
    fn how_to_add_group(&self, field: &FieldRequest) -> String {
        let name = match &field.key {
            GroupKey::Name(name) => name,
            GroupKey::Position(position) => {
                let count = self.outline.numbered.len();
                return format!("it takes group {position}, and the pattern has {count}");
            }
        };
        let names: Vec<_> =
            self.outline.named.iter().map(|named| format!("`{}`", named.field)).collect();
        let advice = format!("write `(?<{name}>...)` in the pattern");
        if names.is_empty() { advice } else { format!("{advice}, which has {}", names.join(", ")) }
    }
}

/// The fault of a tuple field that would take the group `first`, where `spare` may have been meant.
fn brackets_may_only_group(first: usize, spare: usize) -> String {
    format!(
        "would take group {first}, whose brackets may only be there to group, while group {spare} has no field\n\
         help: write `(?:` for each `(` that no field is to take"
    )
}
