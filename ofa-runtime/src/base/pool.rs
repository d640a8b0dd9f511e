//! The caches that all patterns share, unless they are given a `cache` of their own.
//!
//! There is a pool for each size of cache, and a program links only those that its patterns ask for. A
//! pattern takes a lease when it first needs a cache. Leases go round the caches of a pool, so in most
//! programs each has one to itself. Beyond that, several patterns keep their states in one cache, as
//! the members of a set do. Their states cannot be confused, since each lease has its own kinds of state.

use core::sync::atomic::Ordering::Relaxed;

use ofa_common::nfa::POOLED_CACHE_BYTES;

use super::shared::{Region, Word, Zeroed};

const WORD_BYTES: usize = size_of::<u32>();
/// A cache has a start state for each kind, and so much of it is set aside for those.
const WORDS_PER_START: usize = 16;

/// Whether zeroed static memory takes no room until it is written. A system that is not listed is
/// taken to lack paging, which is the safe guess.
const IS_PAGED: bool = cfg!(any(
    windows,
    target_vendor = "apple",
    target_os = "linux",
    target_os = "android",
    target_os = "freebsd",
    target_os = "netbsd",
    target_os = "openbsd",
    target_os = "dragonfly",
    target_os = "solaris",
    target_os = "illumos",
    target_os = "fuchsia",
));

/// The address space of each pool, where memory is paged. Without `std`, memory is too dear to be assumed.
const POOL_BYTES: usize = if cfg!(feature = "std") && IS_PAGED { 16 << 20 } else { 0 };

/// The one cache that serves all sizes where memory is not paged.
const UNPAGED_BYTES: usize =
    match (cfg!(feature = "std") && !IS_PAGED, cfg!(target_family = "wasm")) {
        (false, _) => 0,
        (true, true) => 128 << 10,
        (true, false) => 16 << 10,
    };

/// The pool of so many bytes, in caches of this size.
macro_rules! pool {
    ($bytes:expr, $cache_bytes:expr) => {
        Pool<{ $bytes / WORD_BYTES + head_words($bytes / $cache_bytes) }, { $bytes / $cache_bytes }>
    };
}

static SMALL: pool!(POOL_BYTES, POOLED_CACHE_BYTES[0]) = Pool::new();
static MEDIUM: pool!(POOL_BYTES, POOLED_CACHE_BYTES[1]) = Pool::new();
static LARGE: pool!(POOL_BYTES, POOLED_CACHE_BYTES[2]) = Pool::new();
static HUGE: pool!(POOL_BYTES, POOLED_CACHE_BYTES[3]) = Pool::new();
static UNPAGED: Pool<{ UNPAGED_BYTES / WORD_BYTES + head_words(1) }, 1> = Pool::new();

/// A pattern's place in a cache of so many bytes, which is one of [`POOLED_CACHE_BYTES`].
///
/// It is one word, or none on a target without atomics.
pub struct Lease<const BYTES: usize>([Word; cfg!(target_has_atomic = "32") as usize]);

impl<const BYTES: usize> Lease<BYTES> {
    #[must_use]
    #[expect(clippy::new_without_default, reason = "it is only for statics")]
    pub const fn new() -> Self {
        #[cfg(target_has_atomic = "32")]
        return Self([Word::new(Terms::NONE.0)]);
        #[cfg(not(target_has_atomic = "32"))]
        Self([])
    }

    /// The cache of a lazy DFA with so many kinds of state. That number is the same in every call.
    #[inline]
    pub fn region(&self, kinds: usize) -> Region<'static> {
        let Some(lease) = self.0.first() else { return Region::NONE };
        if const { POOL_BYTES == 0 && UNPAGED_BYTES == 0 } {
            Region::NONE
        } else if const { !IS_PAGED } {
            UNPAGED.region(lease, kinds)
        } else if const { BYTES == POOLED_CACHE_BYTES[0] } {
            SMALL.region(lease, kinds)
        } else if const { BYTES == POOLED_CACHE_BYTES[1] } {
            MEDIUM.region(lease, kinds)
        } else if const { BYTES == POOLED_CACHE_BYTES[2] } {
            LARGE.region(lease, kinds)
        } else {
            HUGE.region(lease, kinds)
        }
    }
}

/// What a lease holds: the index of its cache, and its first kind of state there.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Terms(u32);

impl Terms {
    /// The lease has not been taken yet.
    const NONE: Self = Self(0);
    /// Every cache had run out of kinds. No pool has a cache of this index.
    const REFUSED: Self = Self(u32::MAX);
    const KIND_BITS: u32 = 20;

    fn new(cache: u32, first_kind: u32) -> Self {
        Self((cache + 1) << Self::KIND_BITS | first_kind)
    }

    #[inline]
    fn cache(self) -> usize {
        (self.0 >> Self::KIND_BITS) as usize - 1
    }

    #[inline]
    fn first_kind(self) -> u32 {
        self.0 % (1 << Self::KIND_BITS)
    }
}

/// So many words, cut into a head and so many caches. The head counts the leases that have been asked
/// for, and then the kinds of state that each cache has given out.
///
/// As fields, the counts would leave padding. rustc would then track each byte of the pool, which makes
/// the metadata of this crate five times as large.
struct Pool<const WORDS: usize, const CACHES: usize>(Zeroed<WORDS>);

/// A head fills whole lines of the CPU's cache.
const fn head_words(caches: usize) -> usize {
    (1 + caches).next_multiple_of(64 / WORD_BYTES)
}

impl<const WORDS: usize, const CACHES: usize> Pool<WORDS, CACHES> {
    const HEAD: usize = head_words(CACHES);
    const CACHE_WORDS: usize = (WORDS - Self::HEAD) / if CACHES == 0 { 1 } else { CACHES };
    const STARTS: usize = Self::CACHE_WORDS / WORDS_PER_START;

    const fn new() -> Self {
        Self(Zeroed::new())
    }

    #[inline]
    fn region(&self, lease: &Word, kinds: usize) -> Region<'_> {
        let mut terms = Terms(lease.load(Relaxed));
        if terms == Terms::NONE {
            terms = self.sign(lease, kinds);
        }
        let first = terms.cache().wrapping_mul(Self::CACHE_WORDS).wrapping_add(Self::HEAD);
        match self.0.words().get(first..first.wrapping_add(Self::CACHE_WORDS)) {
            Some(words) if terms != Terms::REFUSED => {
                Region { words, starts: Self::STARTS.max(kinds), first_kind: terms.first_kind() }
            }
            _ => Region::NONE,
        }
    }

    /// Of two threads that come here at once, the one that is first sets the terms for both.
    #[cold]
    fn sign(&self, lease: &Word, kinds: usize) -> Terms {
        let Some([leases, counts @ ..]) = self.0.words().get(..=CACHES) else {
            return Terms::REFUSED;
        };
        let turn = leases.fetch_add(1, Relaxed);
        let mut caches = (0..).zip(counts).cycle().skip(turn as usize % CACHES.max(1)).take(CACHES);
        let granted = caches
            .find_map(|(cache, count)| Some(Terms::new(cache, Self::take_kinds(count, kinds)?)));
        let terms = granted.unwrap_or(Terms::REFUSED);
        lease
            .compare_exchange(Terms::NONE.0, terms.0, Relaxed, Relaxed)
            .map_or_else(Terms, |_| terms)
    }

    /// Takes so many kinds from a cache's count, and gives the first. A lease that needs more than a cache
    /// sets aside can still have one that is unused, which no other then gets.
    fn take_kinds(count: &Word, kinds: usize) -> Option<u32> {
        let mut first = count.load(Relaxed);
        loop {
            let end = first.checked_add(kinds.try_into().ok()?)?;
            if first > 0 && end as usize > Self::STARTS {
                return None;
            }
            match count.compare_exchange(first, end, Relaxed, Relaxed) {
                Ok(_) => return Some(first),
                Err(newer) => first = newer,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Pool, Word};

    #[test]
    fn leases_go_round_the_caches_and_never_share_a_kind() {
        let pool = Pool::<528, 2>::new();
        let start = pool.0.words()[16..].as_ptr().addr();
        let take = |kinds| {
            let lease = Word::new(0);
            let [first, again] = [0; 2].map(|_| pool.region(&lease, kinds));
            assert_eq!(
                (first.words.as_ptr(), first.first_kind),
                (again.words.as_ptr(), again.first_kind)
            );
            let cache = first.words.as_ptr().addr().wrapping_sub(start) / 1024;
            (!first.words.is_empty()).then_some((cache, first.first_kind, first.starts))
        };
        assert_eq!(take(8), Some((0, 0, 16)));
        assert_eq!(take(20), Some((1, 0, 20)));
        assert_eq!(take(4), Some((0, 8, 16)));
        assert_eq!(take(8), None);
        assert_eq!(take(4), Some((0, 12, 16)));
        assert_eq!(take(4), None);
    }
}
