//! Checks that all the groups of a field mean the same.
//!
//! A field may have several groups, in one pattern or across the patterns of a lexer's variant.

use super::bind::{Binding, Case};
use super::field_options::Conversion;
use super::radix;
use crate::error::Error;

/// The errors in the fields of one struct or variant. `cases` are all its patterns.
pub fn check(cases: &[Case<'_>]) -> Vec<Error> {
    let Some(first) = cases.first() else { return Vec::new() };
    let error = |binding: &Binding<'_>| {
        let fault = mixed_bases(cases, binding).or_else(|| moved_name(cases, binding))?;
        Some(first.owner.field_error(binding.field, &binding.name, &fault))
    };
    first.bindings.iter().filter_map(error).collect()
}

/// Each case, with what this field takes from its pattern.
fn bindings_of<'c, 'a>(
    cases: &'c [Case<'a>],
    field: &'c Binding<'_>,
) -> impl Iterator<Item = (&'c Case<'a>, &'c Binding<'a>)> {
    cases.iter().filter_map(|case| {
        Some((case, case.bindings.iter().find(|binding| binding.member == field.member)?))
    })
}

/// The fault of a field that has one `radix` for groups that look like two different bases.
fn mixed_bases(cases: &[Case<'_>], field: &Binding<'_>) -> Option<String> {
    let Conversion::Radix(radix) = field.conversion else { return None };
    let has_radix =
        |binding: &Binding<'_>| matches!(binding.conversion, Conversion::Radix(it) if it == radix);
    let mut bases = bindings_of(cases, field).filter(|(_, binding)| has_radix(binding)).flat_map(
        |(case, binding)| {
            binding
                .source
                .text_groups()
                .iter()
                .filter_map(|&group| radix::apparent_base(&case.outline, group))
        },
    );
    let first = bases.next()?;
    let second = bases.find(|&base| base != first)?;
    Some(format!(
        "would always be read in base {radix}, though its groups look like those of base {first} and of base {second}\n\
         help: give each base a pattern with its own `radix` beside it, or take the prefix too and give a function as `with`"
    ))
}

/// The fault of a tuple field whose group's name belongs to another field in another pattern.
///
/// A tuple's fields take groups by their order, so the names would be ignored.
fn moved_name(cases: &[Case<'_>], field: &Binding<'_>) -> Option<String> {
    let mut names =
        bindings_of(cases, field).filter_map(|(case, binding)| group_name(case, binding));
    names.find_map(|name| {
        let has_name = |case: &Case<'_>, it: &Binding<'_>| group_name(case, it) == Some(name);
        let mut lacking = bindings_of(cases, field).filter(|(case, own)| !has_name(case, own));
        // Only the first of two such fields gets the error.
        let other = lacking.find_map(|(case, _)| {
            case.bindings.iter().find(|other| other.name > field.name && has_name(case, other))
        })?;
        Some(format!(
            "would take the group `{name}` from one pattern, and field `{}` from another\n\
             help: give the fields the names of their groups, or drop those names to keep the order",
            other.name
        ))
    })
}

/// The name of the first group that a field takes, if that has one.
fn group_name<'c>(case: &'c Case<'_>, binding: &Binding<'_>) -> Option<&'c str> {
    case.outline.name(*binding.source.groups().first()?)
}
