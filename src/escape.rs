//! Escapes literal text, so that it can stand in a pattern.

use alloc::string::String;

/// The characters that have a meaning in a pattern, or in a class.
const META_CHARACTERS: &str = r"\.+*?()|[]{}^$#&-~";

/// The pattern that matches exactly `text`, as the `regex` crate writes it.
///
/// The macros take no pattern that is made at run time. This function is for a build script that writes a
/// file for `include_str!`, or for a program that hands patterns to another.
///
/// ```
/// assert_eq!(ofa::escape("1+1 = [2]"), r"1\+1 = \[2\]");
/// ```
#[must_use]
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for c in text.chars() {
        if META_CHARACTERS.contains(c) {
            pattern.push('\\');
        }
        pattern.push(c);
    }
    pattern
}
