//! Passes runs of bytes that leave a walker in the same state.

/// A run of this length is likely to go on.
const LONG_RUN: usize = 64;

/// The end of the run of bytes that `members` marks with an `x`.
#[inline]
#[must_use]
pub fn run_while(bytes: &[u8], mut at: usize, members: &[u8; 256]) -> usize {
    while at < bytes.len() && members[bytes[at] as usize] == b'x' {
        at += 1;
    }
    at
}

/// The position of the next of `exits`, or the end.
#[inline]
#[must_use]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, exits: [u8; N]) -> usize {
    search(bytes, at, exits, 0)
}

/// The same, but a byte outside ASCII ends the run too.
#[inline]
#[must_use]
pub fn run_ascii_until<const N: usize>(bytes: &[u8], at: usize, exits: [u8; N]) -> usize {
    search(bytes, at, exits, 0x80)
}

/// Tests eight bytes at a time in one word, which needs no set-up and suits short runs.
#[inline]
fn search<const N: usize>(bytes: &[u8], mut at: usize, exits: [u8; N], exit_bit: u8) -> usize {
    let spread = |byte: u8| u64::from_ne_bytes([byte; 8]);
    let long = at + LONG_RUN;
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let mut found = word & spread(exit_bit);
        for exit in exits {
            // The borrow can mark bytes after the first zero one, but never before it.
            let difference = word ^ spread(exit);
            found |= difference.wrapping_sub(spread(1)) & !difference;
        }
        found &= spread(0x80);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
        if at == long {
            at = skip_blocks(bytes, at, exits, exit_bit);
        }
    }
    while at < bytes.len()
        && bytes[at] & exit_bit == 0
        && exits.iter().all(|&exit| exit != bytes[at])
    {
        at += 1;
    }
    at
}

/// Passes whole blocks that have no exit, in a loop that LLVM vectorizes on every target.
#[inline(never)]
fn skip_blocks<const N: usize>(bytes: &[u8], at: usize, exits: [u8; N], exit_bit: u8) -> usize {
    let mark = |byte: u8| {
        exits
            .iter()
            .fold(byte & exit_bit, |mark, &exit| mark | u8::from(byte == exit).wrapping_neg())
    };
    let is_clear =
        |block: &&[u8; LONG_RUN]| block.iter().fold(0, |marks, &byte| marks | mark(byte)) == 0;
    at + LONG_RUN * bytes[at..].as_chunks().0.iter().take_while(is_clear).count()
}
