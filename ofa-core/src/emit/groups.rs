//! The type of a pattern, and the struct that `groups` returns.

use super::module::Module;
use super::text;
use crate::fields::{Field, Presence};
use crate::limits;
use crate::options::Haystack;
use crate::plan::Plan;

/// The pattern's type, and its one value.
pub fn pattern(module: &mut Module, plan: &Plan) -> (String, String) {
    module.add(
        "pub struct Generated;
        impl Pattern for Generated { #[inline] fn program(&self) -> &'static Program { PROGRAM } }",
    );
    let (kind, value) = if plan.fields.is_empty() {
        ("Unnamed<Generated>", "Unnamed(Generated)")
    } else {
        module.add(&named(plan, &plan.fields));
        ("Generated", "Generated")
    };
    if plan.stock.haystack == Haystack::Bytes && plan.searches.stream.is_none() {
        return (format!("Unstreamable<{kind}>"), format!("Unstreamable({value})"));
    }
    (kind.to_owned(), value.to_owned())
}

/// The derives go by path, since a macro of the user's can have any bare name.
fn named(plan: &Plan, fields: &[Field]) -> String {
    let haystack = if plan.stock.haystack == Haystack::Text { "str" } else { "[u8]" };
    let parts = fields.iter().map(|Field { group, name, presence }| match presence {
        Presence::Always => (
            format!("pub r#{name}: &'h {haystack}"),
            format!("r#{name}: group(haystack, tags, {group})"),
        ),
        Presence::Optional => (
            format!("pub r#{name}: Option<&'h {haystack}>"),
            format!("r#{name}: optional_group(haystack, tags, {group})"),
        ),
    });
    let (derived, equality) = equality(fields);
    // The derived `Debug` lists the fields in an array.
    let is_large = fields.len() > limits::DERIVED_FIELDS;
    let allowed = if is_large { "#[allow(clippy::large_stack_arrays)]" } else { "" };
    let (fields, values): (Vec<_>, Vec<_>) = parts.unzip();
    let (fields, values, tags) =
        (text::list(fields, ", "), text::list(values, ", "), 2 * (plan.syntax.names.len() - 1));
    format!(
        "#[self::derive(self::Clone, self::Copy, self::Debug, {derived} self::Eq, self::Hash)]
        {allowed} pub struct Fields<'h> {{ {fields} }} {equality}
        impl Groups<{haystack}> for Generated {{
            type Fields<'h> = Fields<'h>;
            type Tags = [Slot; {tags}];
            #[inline]
            fn fields<'h>(haystack: &'h {haystack}, tags: &Self::Tags) -> Fields<'h> {{ Fields {{ {values} }} }}
        }}"
    )
}

/// `PartialEq`, as a derive or as an item. The derived one nests as deep as there are fields.
fn equality(fields: &[Field]) -> (&'static str, String) {
    if fields.len() <= limits::DERIVED_FIELDS {
        return ("self::PartialEq,", String::new());
    }
    let tests = fields.iter().map(|Field { name, .. }| format!("self.r#{name} == other.r#{name}"));
    let item = format!(
        "impl self::PartialEq for Fields<'_> {{
            #[inline]
            fn eq(&self, other: &Self) -> bool {{ ![{}].contains(&false) }}
        }}",
        text::list(tests, ", ")
    );
    ("", item)
}
