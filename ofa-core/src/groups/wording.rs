//! Describes a set in English, for the errors that a derived parser shows to its users.

use std::sync::LazyLock;

use super::texts::is_one_character;
use crate::base::class_text::{self, Ranges, Unit};
use crate::syntax::{CharSet, Set};

/// The classes that have a name in English.
const NAMES: [(&str, &str); 8] = [
    (r"\d", "a digit"),
    ("[0-9A-Fa-f]", "a hex digit"),
    (r"\pL", "a letter"),
    (r"\w", "a word character"),
    (r"\s", "white space"),
    (r"\S", "anything but white space"),
    (".", "anything but a line end"),
    ("(?s).", "a character"),
];

/// The members of each class of [`NAMES`].
static NAMED: LazyLock<[CharSet; NAMES.len()]> =
    LazyLock::new(|| NAMES.map(|(class, _)| CharSet::named(class)));

/// The one character of a set, if it has no others but its cases. Lowercase is preferred.
pub fn character(set: &Set) -> Option<char> {
    let class = set.to_class().filter(|_| is_one_character(set))?;
    let mut cases = class.ranges().iter().flat_map(|range| range.start()..=range.end());
    cases.clone().find(|c| c.is_lowercase()).or(cases.next())
}

/// Describes a set, as in `a digit` or `one of [a-c]`.
pub fn set(set: &Set) -> String {
    // `[0-9]` is a digit as much as `\d` is.
    let is_named = |named: &CharSet| {
        named.ascii == set.single_bytes()
            && (set.bounds().is_empty() || named.bounds == set.bounds())
    };
    if let Some(c) = character(set) {
        format!("{c:?}")
    } else if let Some(index) = NAMED.iter().position(is_named) {
        NAMES[index].1.to_owned()
    } else if let Some(mut class) = set.to_class() {
        let ranges = |class: &regex_syntax::hir::ClassUnicode| -> Ranges {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        };
        let inside = ranges(&class);
        class.negate();
        in_words(&Unit::Character.class(&inside, &ranges(&class)))
    } else {
        in_words(&class_text::bytes(set.single_bytes()))
    }
}

/// Describes a class that [`class_text`] has written.
fn in_words(class: &str) -> String {
    match class.strip_prefix("[^") {
        Some(others) => format!("anything but [{others}"),
        None if class.starts_with('[') => format!("one of {class}"),
        None if class == "any" => "a byte".to_owned(),
        None => class.to_owned(),
    }
}
