//! An integer is read as decimal text. That is refused where its group shows that it is written otherwise.

use ofa_core::Outline;

/// What stands before the digits of a base.
const PREFIXES: [(&str, u32); 8] = [
    ("0x", 16),
    ("\\x", 16),
    ("#x", 16),
    ("\\u", 16),
    ("\\u{", 16),
    ("U+", 16),
    ("0o", 8),
    ("0b", 2),
];
/// What stands before so many hex digits in a URL and in a colour.
const SIGNS: [(&str, usize); 3] = [("%", 2), ("#", 2), ("#", 6)];
const DECIMAL: u32 = 10;

/// The base that the digits of a group look like, if they show one. Group 0 is the whole match.
pub fn apparent(outline: &Outline, group: usize) -> Option<u32> {
    let has = |text: &str| outline.has_part_for(group, text);
    let has_letters = |last: &str, next: &str| has(last) && !has(next);
    let follows_sign =
        |(sign, len)| outline.follows(group, sign) && outline.fixed_len(group) == Some(len);
    let digits = outline.bytes(group);
    match PREFIXES.into_iter().find(|(prefix, _)| outline.follows(group, prefix)) {
        Some((_, radix)) => Some(radix),
        None if outline.can_be_long(group) && digits == b"01" => Some(2),
        None if outline.can_be_long(group) && digits == b"01234567" => Some(8),
        None if !has("9") => None,
        None if has("f") && SIGNS.into_iter().any(follows_sign) => Some(16),
        None if has_letters("f", "g") || has_letters("F", "G") => Some(16),
        None => (!has("a") && !has("A")).then_some(DECIMAL),
    }
}

/// Why an integer with no `radix` and no `with` could not take this group. It goes on from the field's name.
pub fn doubt(outline: &Outline, group: usize) -> Option<String> {
    if let Some(radix) = apparent(outline, group).filter(|&radix| radix != DECIMAL) {
        return Some(format!(
            "would be read as a decimal number, though its digits look like those of base {radix}\n\
             help: write `#[ofa(radix = {radix})]` on it, or else `#[ofa(radix = 10)]`"
        ));
    }
    outline.is_raw_bytes(group).then(|| {
        "would be read as decimal digits, though its group takes any bytes\n\
         help: for the value of those bytes, give a function as `with`; for a digit, write `[0-9]`"
            .to_owned()
    })
}

/// The same for a float, whose exponent may well have a letter that is a hex digit.
pub fn fault_of_float(outline: &Outline, groups: &[usize]) -> Option<String> {
    let follows =
        |(prefix, _): &(&str, u32)| groups.iter().any(|&group| outline.follows(group, prefix));
    let (prefix, _) = PREFIXES.into_iter().find(follows)?;
    Some(format!(
        "would be read as a decimal number, though it follows `{prefix}`\nhelp: give a function as `with`"
    ))
}
