//! The type of a pattern, and the struct that `groups` returns.

use super::module::Module;
use super::text;
use crate::fields::{self, Field, Presence};
use crate::options::Haystack;
use crate::plan::Plan;

/// The pattern's type, and its one value.
pub fn pattern(module: &mut Module, plan: &Plan) -> (String, String) {
    module.add(
        "pub struct Generated;
        impl Pattern for Generated { #[inline] fn program(&self) -> &'static Program { PROGRAM } }",
    );
    let fields = fields::fields(&plan.syntax);
    let (kind, value) = if fields.is_empty() {
        ("Unnamed<Generated>", "Unnamed(Generated)")
    } else {
        module.add(&named(plan, &fields));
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
    let (fields, values): (Vec<_>, Vec<_>) = parts.unzip();
    let (fields, values, tags) =
        (text::list(fields, ", "), text::list(values, ", "), 2 * (plan.syntax.names.len() - 1));
    format!(
        "#[self::derive(self::Clone, self::Copy, self::Debug, self::PartialEq, self::Eq, self::Hash)]
        pub struct Fields<'h> {{ {fields} }}
        impl Groups<{haystack}> for Generated {{
            type Fields<'h> = Fields<'h>;
            type Tags = [Slot; {tags}];
            #[inline]
            fn fields<'h>(haystack: &'h {haystack}, tags: &Self::Tags) -> Fields<'h> {{ Fields {{ {values} }} }}
        }}"
    )
}
