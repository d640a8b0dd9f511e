//! Turns group names into distinct Rust identifiers.
//!
//! A character that no identifier can have becomes `_`. If the result is reserved or already taken, it gets
//! more `_` at its end.

use proc_macro2::{Ident, Span};
use rustc_hash::FxHashMap;

use crate::base::error::Error;
use crate::base::limits;

/// The names that not even `r#` turns into an identifier.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// An identifier for each name, no two of which are the same to rustc.
pub fn identifiers(names: &[&str]) -> Result<Vec<String>, Error> {
    let mut taken = Taken::default();
    for name in RESERVED {
        taken.take(name);
    }

    // A name that needs no change keeps its spelling, wherever it stands.
    let kept: Vec<_> = names.iter().map(|&name| spell(name) == name && taken.take(name)).collect();
    let mut identifiers = Vec::new();
    let mut underscores = 0;
    for (name, is_kept) in names.iter().zip(kept) {
        let field = spell(name);
        let added = if is_kept { 0 } else { taken.take_next(&field) };
        underscores += added;
        if underscores > limits::ADDED_UNDERSCORES {
            return Err(too_alike(name, &field));
        }
        identifiers.push(field + &"_".repeat(added));
    }
    Ok(identifiers)
}

/// `name` with `_` in place of each character that an identifier cannot have there. An empty name, which grok
/// allows, is `_`.
fn spell(name: &str) -> String {
    let spell_char = |(index, c): (usize, char)| {
        let is_allowed =
            if index == 0 { unicode_ident::is_xid_start } else { unicode_ident::is_xid_continue };
        if is_allowed(c) && (c.is_ascii() || is_known_to_rustc(c, index)) { c } else { '_' }
    };
    if name.is_empty() {
        "_".to_owned()
    } else {
        name.chars().enumerate().map(spell_char).collect()
    }
}

/// Whether rustc takes `c` at this index of an identifier. `unicode_ident` may know a later Unicode than rustc,
/// which only tells by a panic of `Ident::new`.
fn is_known_to_rustc(c: char, index: usize) -> bool {
    let identifier = if index == 0 { c.to_string() } else { format!("a{c}") };
    std::panic::catch_unwind(|| drop(Ident::new(&identifier, Span::call_site()))).is_ok()
}

/// An identifier in the form in which rustc compares it: Unicode's NFC, where the Kelvin sign is `K`.
///
/// rustc normalizes each identifier that a procedural macro makes, so no tables are needed here. Outside a
/// macro, as in the inspector, the identifier comes back unchanged.
pub fn normalized(identifier: &str) -> String {
    if identifier.is_ascii() {
        return identifier.to_owned();
    }
    Ident::new(identifier, Span::call_site()).to_string()
}

fn too_alike(name: &str, field: &str) -> Error {
    Error::new(format!(
        "so many group names become one field, as `{name}` becomes `{field}`, that telling them \
         apart is over the limit of {} underscores\n\
         help: make the names differ in their letters or digits",
        limits::ADDED_UNDERSCORES
    ))
}

/// The identifiers in use. Each is a normalized stem, followed by some count of underscores.
#[derive(Default)]
struct Taken(FxHashMap<String, Counts>);

/// For each count of underscores that is taken after one stem, a higher count at which to look next. No count
/// between the two is free.
type Counts = FxHashMap<usize, usize>;

impl Taken {
    /// Takes `name`, and says whether it was free.
    fn take(&mut self, name: &str) -> bool {
        let own = trailing_underscores(name);
        self.counts_of_stem(name).insert(own, own + 1).is_none()
    }

    /// Takes `name` with as few more underscores as make it free, and says how many.
    fn take_next(&mut self, name: &str) -> usize {
        let own = trailing_underscores(name);
        let counts = self.counts_of_stem(name);
        let mut free = own;
        while let Some(&higher) = counts.get(&free) {
            free = higher;
        }
        counts.insert(own, free + 1);
        counts.insert(free, free + 1);
        free - own
    }

    fn counts_of_stem(&mut self, name: &str) -> &mut Counts {
        self.0.entry(normalized(name.trim_end_matches('_'))).or_default()
    }
}

fn trailing_underscores(name: &str) -> usize {
    name.len() - name.trim_end_matches('_').len()
}
