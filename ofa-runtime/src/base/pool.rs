//! The lazy DFA's caches that all patterns share, unless they are given a `cache` of their own.
//!
//! There is a pool for each size of cache, and a program links only those that its patterns ask for. A
//! pattern takes a *lease* when it first needs a cache. Leases go round the caches of a pool, so in most
//! programs each has one to itself. Beyond that, several patterns keep their states in one cache, as the
//! members of a set do.
//!
//! The states of two patterns cannot be confused. Every state has a number for its *kind*, which tells
//! whose it is, and each lease gets a range of those numbers to itself.

use core::sync::atomic::Ordering::Relaxed;

use ofa_common::nfa::POOLED_CACHE_BYTES;

use super::shared::{Region, Word, Zeroed};

const WORD_BYTES: usize = size_of::<u32>();
/// A cache has a start state for each kind. One word in this many is set aside for those.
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

/// The address space of each pool, where memory is paged. Without `std`, there may be no memory to spare.
const POOL_BYTES: usize = if cfg!(feature = "std") && IS_PAGED { 16 << 20 } else { 0 };

/// The size of the one cache that serves all patterns where memory is not paged.
const UNPAGED_BYTES: usize =
    match (cfg!(feature = "std") && !IS_PAGED, cfg!(target_family = "wasm")) {
        (false, _) => 0,
        (true, true) => 128 << 10,
        (true, false) => 16 << 10,
    };

/// The type of a pool of `$bytes` in all, in caches of `$cache_bytes` each.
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

/// A pattern's place in a cache of `BYTES`, which is one of [`POOLED_CACHE_BYTES`].
///
/// It is one word, or none on a target without atomics.
pub struct Lease<const BYTES: usize>([Word; cfg!(target_has_atomic = "32") as usize]);

impl<const BYTES: usize> Lease<BYTES> {
    #[must_use]
    #[expect(clippy::new_without_default, reason = "it is only for statics")]
    pub const fn new() -> Self {
        #[cfg(target_has_atomic = "32")]
        return Self([Word::new(Grant::NONE.0)]);
        #[cfg(not(target_has_atomic = "32"))]
        Self([])
    }

    /// The cache for a lazy DFA with `kinds` kinds of state. That number has to be the same in every call.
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

/// What a lease holds: the index of its cache plus 1 in the high bits, and its first kind of state in that
/// cache in the low bits.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Grant(u32);

impl Grant {
    /// The lease has not been taken yet.
    const NONE: Self = Self(0);
    /// Every cache had run out of kinds. No pool has a cache of this index.
    const REFUSED: Self = Self(u32::MAX);
    const KIND_BITS: u32 = 20;

    fn new(cache: u32, first_kind: u32) -> Self {
        Self((cache + 1) << Self::KIND_BITS | first_kind)
    }

    fn cache(self) -> usize {
        (self.0 >> Self::KIND_BITS) as usize - 1
    }

    fn first_kind(self) -> u32 {
        self.0 % (1 << Self::KIND_BITS)
    }
}

/// `WORDS` words, cut into a head and `CACHES` caches. The head's first word counts the leases that have
/// been asked for. Then comes a count for each cache, of the kinds of state that it has given out.
///
/// As fields, the counts would leave padding. rustc would then track each byte of the pool, which makes the
/// metadata of this crate several times as large.
struct Pool<const WORDS: usize, const CACHES: usize>(Zeroed<WORDS>);

/// The size of a pool's head, rounded up to whole lines of the CPU's cache.
const fn head_words(caches: usize) -> usize {
    (1 + caches).next_multiple_of(64 / WORD_BYTES)
}

impl<const WORDS: usize, const CACHES: usize> Pool<WORDS, CACHES> {
    const HEAD_WORDS: usize = head_words(CACHES);
    const CACHE_WORDS: usize = (WORDS - Self::HEAD_WORDS) / if CACHES == 0 { 1 } else { CACHES };
    /// How many kinds of state one cache sets aside room for.
    const STARTS: usize = Self::CACHE_WORDS / WORDS_PER_START;

    const fn new() -> Self {
        Self(Zeroed::new())
    }

    /// The cache of a lease, which is taken on the first call. A refused lease gets no memory.
    fn region(&self, lease: &Word, kinds: usize) -> Region<'_> {
        let mut grant = Grant(lease.load(Relaxed));
        if grant == Grant::NONE {
            grant = self.take_lease(lease, kinds);
        }
        let first = grant.cache().wrapping_mul(Self::CACHE_WORDS).wrapping_add(Self::HEAD_WORDS);
        match self.0.words().get(first..first.wrapping_add(Self::CACHE_WORDS)) {
            Some(words) if grant != Grant::REFUSED => {
                Region { words, starts: Self::STARTS.max(kinds), first_kind: grant.first_kind() }
            }
            _ => Region::NONE,
        }
    }

    /// Finds a cache with `kinds` kinds to spare, and stores the grant in `lease`. If two threads come here
    /// at once, both get the grant that is stored first.
    #[cold]
    fn take_lease(&self, lease: &Word, kinds: usize) -> Grant {
        let Some([leases, counts @ ..]) = self.0.words().get(..=CACHES) else {
            return Grant::REFUSED;
        };
        let turn = leases.fetch_add(1, Relaxed);
        let preferred = turn as usize % CACHES.max(1);
        let mut caches = (0..).zip(counts).cycle().skip(preferred).take(CACHES);
        let grant = caches
            .find_map(|(cache, count)| Some(Grant::new(cache, Self::take_kinds(count, kinds)?)))
            .unwrap_or(Grant::REFUSED);
        match lease.compare_exchange(Grant::NONE.0, grant.0, Relaxed, Relaxed) {
            Ok(_) => grant,
            Err(earlier) => Grant(earlier),
        }
    }

    /// Takes `kinds` kinds from a cache's count, and gives the first. A lease that needs more than a cache
    /// sets aside can still have an unused cache, which no other lease then gets.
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
