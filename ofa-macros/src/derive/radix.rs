//! An integer is read as decimal text. That is refused where its group shows that it is written otherwise.

use ofa_core::Outline;

/// What stands before the digits of a base.
const PREFIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];

/// Checks an integer with no `radix` and no `with` that takes this group. An error goes on from the field's name.
pub fn check(outline: &Outline, group: usize) -> Result<(), String> {
    let has = |text: &str| outline.has_part_for(group, text);
    let has_hex_digits = has("9") && ((has("f") && !has("g")) || (has("F") && !has("G")));
    let by_prefix = PREFIXES.into_iter().find(|(prefix, _)| outline.follows(group, prefix));
    if let Some(radix) = by_prefix.map(|(_, radix)| radix).or(has_hex_digits.then_some(16)) {
        return Err(format!(
            "would be read as a decimal number, though its digits look like those of base {radix}\n\
             help: write `#[ofa(radix = {radix})]` on it, or else `#[ofa(radix = 10)]`"
        ));
    } else if outline.is_one_raw_byte(group) {
        return Err("would be read as a decimal digit, though its group takes any one byte\n\
                    help: for the value of that byte, give a function as `with`; for a digit, write `[0-9]`"
            .to_owned());
    }
    Ok(())
}
