//! The characters outside ASCII that a class has.

use super::runs::any_run_end;
use crate::base::chars::CharTable;
use crate::base::class::Class as Table;
use crate::base::packed::Packed;
use crate::base::{utf8, work};

/// The members of a class that take several bytes.
pub enum Wide {
    /// All, in bytes that may be no text.
    All,
    /// All, in valid text.
    AllOfText,
    /// The classes of the table that have their bit set.
    Common(&'static CharTable, u8),
    /// A bit for each code point of up to two bytes, and the bounds at which members start and stop.
    Listed(&'static [u8; 256], Packed),
}

/// A run of so many members, which ends here.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub end: usize,
    pub count: usize,
}

impl Wide {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn has(&self, code: u32) -> bool {
        match *self {
            Self::All | Self::AllOfText => true,
            Self::Common(table, classes) => {
                let class = table.two_byte.get(code as usize).copied();
                classes >> class.unwrap_or_else(|| table.class(code)) & 1 != 0
            }
            Self::Listed(two_byte, bounds) => match two_byte.get(code as usize / 8) {
                Some(bits) => bits >> (code % 8) & 1 != 0,
                None => bounds.rank(code) % 2 == 1,
            },
        }
    }

    /// The length of the character outside ASCII at `at`, if it is one of these.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn len_at(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let (code, len) = utf8::decode(bytes, at)?;
        work::touch(len);
        work::run(work::Strategy::WideRun);
        self.has(code).then_some(len)
    }

    /// The end of that character, or else `at`.
    #[inline(never)]
    pub(super) fn take(&self, bytes: &[u8], at: usize) -> usize {
        at + self.len_at(bytes, at).unwrap_or(0)
    }

    /// Whether one of them ends at `at`, which is not 0.
    #[cold]
    #[inline(never)]
    pub(super) fn is_behind(&self, bytes: &[u8], at: usize) -> bool {
        utf8::locate(bytes, at - 1).is_some_and(|found| found.end == at && self.has(found.code))
    }

    /// Passes the characters that are none of these, but begin with a byte that is not `idle`, and lone idle
    /// bytes between them. Any other text is for the probes.
    #[inline(never)]
    pub(super) fn pass_others(&self, idle: &[u8; 32], bytes: &[u8], start: usize) -> usize {
        let mut at = start;
        loop {
            at += match *bytes.get(at..).unwrap_or_default() {
                [first @ 0x80..=0xFF, ..] if !Table(idle).contains(first) => {
                    match utf8::decode(bytes, at) {
                        Some((code, _)) if self.has(code) => break,
                        Some((_, len)) => len,
                        None => 1,
                    }
                }
                [byte @ ..0x80, 0x80..=0xFF, ..] if Table(idle).contains(byte) => 1,
                _ => break,
            };
        }
        work::touch(at - start);
        work::run(work::Strategy::WideStart);
        at
    }

    /// Up to `max` members from `start` on, each of which is one of these or of `single`.
    #[inline(never)]
    pub(super) fn mixed_run(
        &self,
        single: &[u8; 32],
        bytes: &[u8],
        start: usize,
        max: usize,
    ) -> Passed {
        if let Self::AllOfText = self {
            return counted_run(single, bytes, start, max);
        }
        let mut passed = Passed { end: start, count: 0 };
        while passed.count < max {
            let end = match *bytes.get(passed.end..).unwrap_or_default() {
                [0x80..=0xFF, ..] => match self.len_at(bytes, passed.end) {
                    Some(len) => {
                        passed = Passed { end: passed.end + len, count: passed.count + 1 };
                        continue;
                    }
                    None => break,
                },
                [byte, ..] if !Table(single).contains(byte) => break,
                // In other scripts, a space or a sign mostly stands alone.
                [_, 0x80..=0xFF, ..] => passed.end + 1,
                [_, ..] => any_run_end(single, bytes, passed.end, max - passed.count),
                [] => break,
            };
            passed = Passed { end, count: passed.count + end - passed.end };
        }
        passed
    }
}

/// The same in valid text, for a class that has all characters outside ASCII. Its run is one of bytes, so only
/// their first bytes need counting.
fn counted_run(ascii: &[u8; 32], bytes: &[u8], start: usize, max: usize) -> Passed {
    let mut table = *ascii;
    table[16..].fill(u8::MAX);
    let mut passed = Passed { end: start, count: 0 };
    // A look-behind also tries starts inside a character.
    if bytes.get(start).is_some_and(|&byte| utf8::is_continuation(byte)) {
        return passed;
    }
    // So many bytes have at most as many characters. Each round takes a quarter of those that are left, or more.
    while let room @ 1.. = max - passed.count {
        let end = any_run_end(&table, bytes, passed.end, room);
        let new = &bytes[passed.end..end];
        passed.count += new.len() - utf8::continuations(new);
        passed.end = utf8::boundary_from(bytes, end);
        if new.len() < room {
            break;
        }
    }
    work::run(work::Strategy::WideRun);
    passed
}
