//! Cuts a failing input down to one that a person can read.

/// The most bytes to search while shrinking one input.
const MOST_WORK: usize = 2_000_000;

/// Removes ever smaller stretches of `input` for as long as it still `fails`.
pub(crate) fn shrink(input: &[u8], mut fails: impl FnMut(&[u8]) -> bool) -> Vec<u8> {
    let mut input = input.to_vec();
    let mut work = 0;
    let mut width = input.len();
    while width > 0 {
        let mut at = 0;
        while at + width <= input.len() && work < MOST_WORK {
            let shorter = [&input[..at], &input[at + width..]].concat();
            work += input.len();
            if fails(&shorter) {
                input = shorter;
            } else {
                at += if width > 4 { width } else { 1 };
            }
        }
        // The last widths are those of a character.
        width = if width > 4 { (width / 2).max(4) } else { width - 1 };
    }
    input
}
