//! Guesses the base of a group's digits, to refuse a number that would be read in the wrong one.
//!
//! Without `radix` or `with`, a number is read as decimal text. Each error here is a *fault*: the rest of a
//! sentence that begins with the field's name.

use ofa_core::Outline;

/// The prefixes that announce a base, each with that base.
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
/// The signs that announce hex digits in a URL and in a colour, each with the number of digits.
const HEX_SIGNS: [(&str, usize); 3] = [("%", 2), ("#", 2), ("#", 6)];
const DECIMAL: u32 = 10;

/// The base that the digits of a group look like, if they show one. Group 0 is the whole match.
pub fn apparent_base(outline: &Outline, group: usize) -> Option<u32> {
    let has = |text: &str| outline.has_part_for(group, text);
    let letters_end_at = |last: &str, next: &str| has(last) && !has(next);
    let follows_sign =
        |(sign, len)| outline.follows(group, sign) && outline.fixed_len(group) == Some(len);
    let digits = outline.bytes(group);
    match PREFIXES.into_iter().find(|(prefix, _)| outline.follows(group, prefix)) {
        Some((_, radix)) => Some(radix),
        None if outline.can_be_long(group) && digits == b"01" => Some(2),
        None if outline.can_be_long(group) && digits == b"01234567" => Some(8),
        None if !has("9") => None,
        None if has("f") && HEX_SIGNS.into_iter().any(follows_sign) => Some(16),
        None if letters_end_at("f", "g") || letters_end_at("F", "G") => Some(16),
        None => (!has("a") && !has("A")).then_some(DECIMAL),
    }
}

/// The fault of a decimal integer that takes one of these groups, if some group holds no decimal digits.
pub fn integer_fault(outline: &Outline, groups: &[usize]) -> Option<String> {
    groups.iter().find_map(|&group| integer_fault_in(outline, group))
}

fn integer_fault_in(outline: &Outline, group: usize) -> Option<String> {
    if let Some(radix) = apparent_base(outline, group).filter(|&radix| radix != DECIMAL) {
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

/// The fault of a float that takes one of these groups, if some group follows the prefix of a base.
///
/// The digits prove nothing here, since the `e` of an exponent is a hex digit too.
pub fn float_fault(outline: &Outline, groups: &[usize]) -> Option<String> {
    let follows =
        |(prefix, _): &(&str, u32)| groups.iter().any(|&group| outline.follows(group, prefix));
    let (prefix, _) = PREFIXES.into_iter().find(follows)?;
    Some(format!(
        "would be read as a decimal number, though it follows `{prefix}`\nhelp: give a function as `with`"
    ))
}
