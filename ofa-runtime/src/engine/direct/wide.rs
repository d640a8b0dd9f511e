//! The *wide* members of a class, which are its characters outside ASCII.

use super::runs::any_run_end;
use crate::base::chars::CharTable;
use crate::base::class::Class as ByteTable;
use crate::base::packed::Packed;
use crate::base::{utf8, work};

/// The members of a class that take several bytes.
pub enum Wide {
    /// All characters outside ASCII, in input that may be invalid UTF-8.
    All,
    /// All characters outside ASCII, in input that is valid UTF-8.
    AllOfText,
    /// The characters whose class in the table has its bit set in the mask.
    Common(&'static CharTable, u8),
    /// A bit for each code point of up to two bytes, and for the others the ascending bounds at which
    /// ranges of members start and stop.
    Listed(&'static [u8; 256], Packed),
}

/// The end of a run, and the number of members in it.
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

    /// The length of the character outside ASCII at `at`, if it is a member.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn len_at(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let (code, len) = utf8::decode(bytes, at)?;
        work::touch(len);
        work::run(work::Strategy::WideRun);
        self.has(code).then_some(len)
    }

    /// The end of the wide member at `at`, or `at` itself if there is none.
    #[inline(never)]
    pub(super) fn take(&self, bytes: &[u8], at: usize) -> usize {
        at + self.len_at(bytes, at).unwrap_or(0)
    }

    /// Whether a wide member ends at `at`, which is not 0.
    #[cold]
    #[inline(never)]
    pub(super) fn is_behind(&self, bytes: &[u8], at: usize) -> bool {
        utf8::locate(bytes, at - 1).is_some_and(|found| found.end == at && self.has(found.code))
    }

    /// Skips the characters outside ASCII that are no members, but that probes would stop at since their
    /// first byte is not in `idle`. It also skips lone idle bytes between them. Any other text is left to
    /// the probes.
    #[inline(never)]
    pub(super) fn pass_others(&self, idle: &[u8; 32], bytes: &[u8], start: usize) -> usize {
        let mut at = start;
        loop {
            at += match *bytes.get(at..).unwrap_or_default() {
                [first @ 0x80..=0xFF, ..] if !ByteTable(idle).contains(first) => {
                    match utf8::decode(bytes, at) {
                        Some((code, _)) if self.has(code) => break,
                        Some((_, len)) => len,
                        None => 1,
                    }
                }
                [byte @ ..0x80, 0x80..=0xFF, ..] if ByteTable(idle).contains(byte) => 1,
                _ => break,
            };
        }
        work::touch(at - start);
        work::run(work::Strategy::WideStart);
        at
    }

    /// Passes up to `max` members from `start` on, each of which is wide or a byte of `single`.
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
                [byte, ..] if !ByteTable(single).contains(byte) => break,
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

/// [`Wide::mixed_run`] for [`Wide::AllOfText`]. Every byte outside ASCII then belongs to a member. So the
/// run is passed as one of bytes, and its characters are counted by their first bytes.
fn counted_run(ascii: &[u8; 32], bytes: &[u8], start: usize, max: usize) -> Passed {
    let mut table = *ascii;
    // The second half of a table is for the bytes outside ASCII.
    table[16..].fill(u8::MAX);
    let mut passed = Passed { end: start, count: 0 };
    // A look-behind also tries starts inside a character.
    if bytes.get(start).is_some_and(|&byte| utf8::is_continuation(byte)) {
        return passed;
    }
    // `room` bytes hold at most `room` characters, so a round cannot take too many. It takes at least a
    // quarter of them, unless the run ends.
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
