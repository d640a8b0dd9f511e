//! The steps that direct code takes over a class: one member, a fixed count, or a run.

use super::bytes::ByteClass;
use super::runs::{Ahead, FEW_BYTES, any_run_end};
use super::steps::rest;
use super::wide::{Passed, Wide};
use crate::base::simd::CHUNK_BYTES;
use crate::base::work;

/// The `max` of a run that has no upper bound.
pub const UNBOUNDED: usize = usize::MAX;

/// Up to this many members in a row are tested one by one.
const SHORT_COUNT: usize = 4;

/// A class of characters: its members in ASCII, and those outside it.
#[derive(Clone, Copy)]
pub struct Unicode<B>(pub B, pub &'static Wide);

/// A set of single bytes, or of characters.
pub trait Class: Copy {
    type Single: ByteClass;

    /// The members that take one byte.
    fn single(self) -> Self::Single;
    /// The members that take several bytes, if there are any.
    fn wide(self) -> Option<&'static Wide>;

    /// Moves `at` over one member, if one stands there.
    #[inline]
    fn take(self, bytes: &[u8], at: &mut usize) -> bool {
        work::touch(1);
        let Some(&byte) = bytes.get(*at) else { return false };
        if self.single().has(byte) {
            *at += 1;
            return true;
        }
        let (Some(wide), 0x80..) = (self.wide(), byte) else { return false };
        let end = wide.take(bytes, *at);
        core::mem::replace(at, end) < end
    }

    /// Moves `at` over `count` members, which is at least 2, and says whether they stand there. If not, it
    /// may have moved over the first few.
    #[inline]
    fn take_all(self, bytes: &[u8], at: &mut usize, count: usize) -> bool {
        work::touch(count.min(CHUNK_BYTES));
        let single = self.single();
        // The new position does not depend on the test, so the next step need not wait for that.
        if count <= SHORT_COUNT {
            let Some(window) = rest(bytes, *at).get(..count) else { return false };
            // These four indices cover a window of two to four bytes, with no loop.
            let [a, b, c, d] = [window[0], window[1], window[count - 2], window[count - 1]];
            if single.has(a) && single.has(b) && single.has(c) && single.has(d) {
                *at += count;
                return true;
            } else if self.wide().is_none() || (a | b | c | d).is_ascii() {
                return false;
            }
        } else if single.has_vectors() {
            let ahead = Ahead::of(bytes, *at);
            let len = ahead.run_len(single);
            if len >= count {
                *at += count;
                return true;
            } else if len < CHUNK_BYTES && (self.wide().is_none() || ahead.is_ascii()) {
                return false;
            }
        }
        let passed = any_run(self, bytes, *at, count);
        *at = passed.end;
        passed.count == count
    }

    /// The end of the run of up to `max` members from `start` on.
    #[inline]
    fn run(self, bytes: &[u8], start: usize, max: usize) -> usize {
        let single = self.single();
        if max <= FEW_BYTES || !single.has_vectors() {
            let mut at = start;
            while at - start < max && at < bytes.len() {
                work::touch(1);
                if single.has(bytes[at]) {
                    at += 1;
                } else if self.wide().is_none() || bytes[at] < 0x80 {
                    break;
                } else {
                    return any_run(self, bytes, at, max - (at - start)).end;
                }
            }
            return at;
        }
        let ahead = Ahead::of(bytes, start);
        if let len @ ..CHUNK_BYTES = ahead.run_len(single)
            && (self.wide().is_none() || ahead.is_ascii())
        {
            work::touch(len);
            return start + len.min(max);
        }
        any_run(self, bytes, start, max).end
    }

    /// Skips from `at` over text outside ASCII in which no member starts. Probes cannot do so, since they
    /// only see first bytes, which do not tell `\p{Lu}` from `\p{Ll}`. No match begins with a byte of
    /// `idle`.
    #[inline]
    fn pass_wide_others(self, idle: impl ByteClass, bytes: &[u8], at: usize) -> usize {
        match (self.wide(), bytes.get(at)) {
            (Some(wide), Some(0x80..)) => wide.pass_others(idle.table(), bytes, at),
            _ => at,
        }
    }

    /// Whether a member starts at `at`.
    #[inline]
    fn is_ahead(self, bytes: &[u8], mut at: usize) -> bool {
        self.take(bytes, &mut at)
    }

    /// Whether a member ends at `at`.
    #[inline]
    fn is_behind(self, bytes: &[u8], at: usize) -> bool {
        work::touch(1);
        let Some(&byte) = bytes.get(at.wrapping_sub(1)) else { return false };
        match self.wide() {
            Some(wide) if !byte.is_ascii() => wide.is_behind(bytes, at),
            _ => self.single().has(byte),
        }
    }
}

/// The end of the run of members from `at` on, for a caller that runs too seldom to need an inline fast
/// path.
#[inline]
pub fn run_end(class: impl Class, bytes: &[u8], at: usize) -> usize {
    any_run(class, bytes, at, usize::MAX).end
}

/// Passes up to `max` members from `start` on. This is the slow path, for any length, script and input.
#[inline]
fn any_run(class: impl Class, bytes: &[u8], start: usize, max: usize) -> Passed {
    if let Some(wide) = class.wide() {
        return wide.mixed_run(class.single().table(), bytes, start, max);
    }
    let end = any_run_end(class.single().table(), bytes, start, max);
    Passed { end, count: end - start }
}

impl<B: ByteClass> Class for B {
    type Single = Self;

    #[inline]
    fn single(self) -> Self {
        self
    }

    #[inline]
    fn wide(self) -> Option<&'static Wide> {
        None
    }
}

impl<B: ByteClass> Class for Unicode<B> {
    type Single = B;

    #[inline]
    fn single(self) -> B {
        self.0
    }

    #[inline]
    fn wide(self) -> Option<&'static Wide> {
        Some(self.1)
    }
}
