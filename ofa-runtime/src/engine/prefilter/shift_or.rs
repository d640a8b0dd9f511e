//! Finds every position at which one of thousands of windows stands, in one pass.
//!
//! A *window* is up to 8 bytes of a string that is looked for. Windows that are alike share one of eight
//! *buckets*. The pass is a shift-or over pairs of bytes, as Hyperscan's FDR is (Wang et al., NSDI 2019).
//! The entry of a pair has a byte for each offset in a window, with a bit for each bucket that has no
//! window with the pair there. The entries of eight pairs in a row are shifted into line and joined, which
//! leaves the buckets that can begin at each position. For those, a hash of the text leads to the windows
//! to compare.
//!
//! With 64 lanes, long input is passed several times as fast by *sieves*: tables so small that one shuffle
//! looks a whole vector up in them (as in Xu et al., *Harry*, INFOCOM 2023). They give the buckets too, but
//! with more false positives.
//!
//! Zeros stand for what lies past the end of the input. So a hit is only a candidate.

use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;
use ofa_common::filter::BLOCK_POSITIONS;
use ofa_common::keys::{
    BUCKETS, PAIR_ENTRY_BYTES, SIEVED_BYTES, SIEVED_PAIRS, Sieve, Window, slot,
};

use crate::base::packed::Packed;
use crate::base::simd::{self, Baseline, Compares, Kernel, Simd, VectorLevel};
use crate::base::work;

/// The positions in a *group*, whose buckets fill one `u64`.
const GROUP: usize = 8;
/// The groups in a block.
const GROUPS: usize = BLOCK_POSITIONS / GROUP;
/// The input that the windows of a block, and their last pairs, can reach.
const BLOCK_BYTES: usize = BLOCK_POSITIONS + 2 * GROUP;
/// If the sieves pass positions in this many groups of a block, running the shift-or on the block is
/// quicker than looking them all up.
const CROWDED_GROUPS: u32 = 5;

/// The tables of a pass.
pub struct ShiftOr {
    /// An entry for each value of a pair's low bits. Their number is a power of two.
    pub pairs: &'static [u8],
    /// The sieves of single bytes and then those of pairs, or nothing. They leave out the windows that only
    /// short input needs.
    pub sieves: &'static [u8],
    /// For each bucket, the bits that all its windows test.
    pub masks: [u64; BUCKETS],
    /// The hash table: the index of the first window of each slot, and then the number of windows.
    pub slots: Packed,
    /// The bits in the number of a slot.
    pub slot_bits: u8,
    /// The encoded [`Window`]s, in the order of their slots.
    pub windows: &'static [u8],
}

/// A position, and the index of a window that fits the input there.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub at: usize,
    pub window: usize,
}

/// A pass under way. It holds one block of positions, and gives their hits in order.
#[derive(Clone)]
pub(crate) struct Pass {
    /// The positions of the block.
    block: Range<usize>,
    /// For each position, a byte with a bit for each bucket that is yet to be looked up.
    buckets: [u64; GROUPS],
    /// A bit for each word of `buckets` that is not 0.
    groups: u32,
    /// The position that is being looked up.
    at: usize,
    /// The windows of the slot at that position that are yet to be compared.
    chain: Range<usize>,
}

/// The 8 bytes from `at` on as a little-endian word, with zeros past the end of the input.
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    #[cold]
    fn of_few(rest: &[u8]) -> u64 {
        rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
    // Near the end, the last 8 bytes are shifted into place.
    let Some(last) = bytes.len().checked_sub(GROUP) else {
        return of_few(bytes.get(at..).unwrap_or_default());
    };
    let first = at.min(last);
    let word = bytes[first..].first_chunk().copied().map_or(0, u64::from_le_bytes);
    if at < bytes.len() { word >> (8 * (at - first)) } else { 0 }
}

/// The buckets that the eight pairs which begin in one group rule out, with a byte for each position.
struct RuledOut {
    in_previous_group: u64,
    in_own_group: u64,
}

/// One step of the shift-or, for the pairs of one group. `word` is the text of the group, and `next` begins
/// with the byte after it.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
#[expect(clippy::cast_possible_truncation, reason = "the mask leaves only low bits")]
fn rule_out(pairs: &[u8], word: u64, next: u64) -> RuledOut {
    // The mask turns a pair into the offset of its entry. The slice lets LLVM drop later bounds checks.
    let mask = (pairs.len() / PAIR_ENTRY_BYTES - 1) % (1 << u16::BITS) * PAIR_ENTRY_BYTES;
    let pairs = &pairs[..mask + PAIR_ENTRY_BYTES + GROUP];
    // One word has the pairs at even positions, and the other those at odd ones.
    let words = [word, word >> 8 | next << 56];
    let simd = Baseline::NEW;
    let mut ruled_out = simd.load_chunk(&[0; _]);
    for shift in 0..GROUP {
        let pair = (words[shift % 2] >> (16 * (shift / 2))) as usize;
        let offset = pair.wrapping_mul(PAIR_ENTRY_BYTES) & mask;
        // An entry has zeros on both sides, so loading it from another start shifts it.
        let entry = &pairs[offset..offset + PAIR_ENTRY_BYTES + GROUP][GROUP - 1 - shift..];
        ruled_out = entry
            .first_chunk()
            .map_or(ruled_out, |entry| simd.union(ruled_out, simd.load_chunk(entry)));
    }
    let [in_previous_group, in_own_group] = simd.halves(ruled_out);
    RuledOut { in_previous_group, in_own_group }
}

impl ShiftOr {
    /// Whether long input goes through the sieves on this CPU.
    pub(crate) fn sieves_run(&self) -> bool {
        !self.sieves.is_empty() && simd::level() == VectorLevel::Avx512
    }
}

impl Pass {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { block: at..at, buckets: [0; GROUPS], groups: 0, at, chain: 0..0 }
    }

    /// A pass that only looks up these buckets at the start of the input. It is for a table that has no
    /// pairs.
    pub fn at_start(buckets: u8) -> Self {
        let mut pass = Self { groups: (buckets != 0).into(), ..Self::new(0) };
        pass.buckets[0] = buckets.into();
        pass
    }

    /// Every hit before this position has been given.
    pub fn position(&self) -> usize {
        if !self.chain.is_empty() {
            self.at
        } else if self.groups == 0 {
            self.block.end
        } else {
            let group = self.groups.trailing_zeros() as usize % GROUPS;
            self.block.start
                + GROUP * group
                + self.buckets[group].trailing_zeros() as usize / BUCKETS
        }
    }

    /// Whether the block has no hit left.
    pub fn is_spent(&self) -> bool {
        self.groups == 0 && self.chain.is_empty()
    }

    /// The next hit of the block.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(&mut self, table: &ShiftOr, bytes: &[u8]) -> Option<Hit> {
        let windows = table.windows.as_chunks().0;
        let mut text = word_at(bytes, self.at);
        loop {
            if let Some(window) = self.chain.find(|&it| Window::decode(&windows[it]).fits(text)) {
                return Some(Hit { at: self.at, window });
            } else if self.groups == 0 {
                return None;
            }
            let group = self.groups.trailing_zeros() as usize % GROUPS;
            let buckets = &mut self.buckets[group];
            let bit = buckets.trailing_zeros() as usize;
            *buckets &= *buckets - 1;
            // The group's bit is cleared, with no branch, if that was its last bucket.
            self.groups &= self.groups - u32::from(*buckets == 0);
            self.at = self.block.start + GROUP * group + bit / BUCKETS;
            text = word_at(bytes, self.at);
            let bucket = bit % BUCKETS;
            let slot = slot(text & table.masks[bucket], bucket, table.slot_bits);
            self.chain = table.slots.get(slot)..table.slots.get(slot + 1);
        }
    }

    /// Moves on to the first block of these positions in which a bucket passes, or else to their end. The
    /// current block must have no hit left.
    pub fn advance(&mut self, table: &ShiftOr, bytes: &[u8], positions: Range<usize>) {
        let Range { start, end } = positions;
        let has_block = positions.len() >= BLOCK_POSITIONS && start + BLOCK_BYTES <= bytes.len();
        if has_block && bytes.len() > SHORT_INPUT && table.sieves_run() {
            let seen = &bytes[..bytes.len().min(end + BLOCK_BYTES - BLOCK_POSITIONS)];
            simd::widest(table, seen, start, &mut *self);
            if self.groups.count_ones() >= CROWDED_GROUPS {
                self.thin_out(table.pairs, bytes);
            }
        } else {
            self.shift_or(table.pairs, bytes, positions);
        }
        work::touch(self.block.end - start);
    }

    /// Keeps those of the block's buckets that the shift-or passes too.
    #[inline(never)]
    fn thin_out(&mut self, pairs: &[u8], bytes: &[u8]) {
        let sieved = self.buckets;
        self.shift_or(pairs, bytes, self.block.clone());
        self.buckets.iter_mut().zip(sieved).for_each(|(own, sieved)| *own &= sieved);
        self.find_groups();
    }

    /// [`Self::advance`] without the sieves.
    #[inline(never)]
    fn shift_or(&mut self, pairs: &[u8], bytes: &[u8], positions: Range<usize>) {
        let Range { mut start, end } = positions;
        let mut by_own_pairs =
            rule_out(pairs, word_at(bytes, start), word_at(bytes, start + GROUP)).in_own_group;
        let mut passing = 0;
        self.block = start..start;
        while passing == 0 && start < end {
            self.block = start..end.min(start + BLOCK_POSITIONS);
            passing = match bytes[start..].first_chunk::<BLOCK_BYTES>() {
                Some(text) if self.block.len() == BLOCK_POSITIONS => {
                    self.fill(pairs, GROUPS, &mut by_own_pairs, |at| word_at(text, at))
                }
                _ => self.fill(pairs, self.block.len().div_ceil(GROUP), &mut by_own_pairs, |at| {
                    word_at(bytes, start + at)
                }),
            };
            start = self.block.end;
        }
        if passing != 0 {
            self.find_groups();
        }
    }

    /// Finds the buckets of the block's first `groups` groups, and gives the union of those words. `word`
    /// gives the text at an offset in the block.
    ///
    /// A group's buckets are ruled out by its own pairs and by those of the next group. `by_own_pairs`
    /// holds the former for the first group, and is left holding them for the group after the last.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn fill(
        &mut self,
        pairs: &[u8],
        groups: usize,
        by_own_pairs: &mut u64,
        word: impl Fn(usize) -> u64,
    ) -> u64 {
        let mut passing = 0;
        let mut next = word(GROUP);
        for (group, buckets) in self.buckets[..groups].iter_mut().enumerate() {
            let following = core::mem::replace(&mut next, word(GROUP * (group + 2)));
            let by_following = rule_out(pairs, following, next);
            *buckets = !(*by_own_pairs | by_following.in_previous_group);
            *by_own_pairs = by_following.in_own_group;
            passing |= *buckets;
        }
        passing
    }

    /// Notes the groups of the block, which is not empty, in which a bucket passes.
    fn find_groups(&mut self) {
        let len = self.block.len();
        let used = &mut self.buckets[..len.div_ceil(GROUP)];
        // The last group may reach past the block.
        used[used.len() - 1] &= u64::MAX >> (8 * (len.next_multiple_of(GROUP) - len));
        self.groups = used.iter().rfold(0, |groups, &it| groups << 1 | u32::from(it != 0));
    }
}

/// [`Pass::advance`] by the sieves, over the blocks that the input has room for.
impl Kernel<&mut Pass> for ShiftOr {
    type Output = ();

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "a kernel gets its instruction set by being inlined")]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, pass: &mut Pass) {
        // Only 64 lanes have the shuffle that a sieve needs.
        if 2 * S::LANES < BLOCK_POSITIONS {
            return self.scalar(bytes, at, pass);
        }
        work::run(work::Strategy::Sieves);
        let zeros = simd.splat(0);
        let mut sieves = [[zeros; 2]; SIEVED_BYTES + SIEVED_PAIRS];
        let tables: &[Sieve] = &self.sieves.as_chunks().0[..sieves.len()];
        for (sieve, table) in sieves.iter_mut().zip(tables) {
            *sieve = [simd.load(table), simd.load(&table[S::LANES..])];
        }
        // The buckets that pass at each position of a block. The loop goes on until there are any.
        let mut halves = [zeros; 2];
        while simd.bits(simd.equal(simd.or(halves[0], halves[1]), zeros)) == u64::MAX
            && let Some(text) = bytes[at..].first_chunk::<BLOCK_BYTES>()
        {
            for (half, passing) in halves.iter_mut().enumerate() {
                *passing = simd.splat(u8::MAX);
                for offset in 0..SIEVED_PAIRS {
                    let text = &text[S::LANES * half + offset..];
                    let first = simd.load(text);
                    if offset < SIEVED_BYTES {
                        *passing = simd.and(*passing, simd.wide_shuffle(sieves[offset], first));
                    }
                    // This is `sieve_index` for each lane. There is no shift of bytes, so it adds.
                    let doubled = simd.add(first, first);
                    let second = simd.and(simd.load(&text[1..]), simd.splat(0x1F));
                    let index = simd.xor(simd.add(doubled, doubled), second);
                    *passing =
                        simd.and(*passing, simd.wide_shuffle(sieves[SIEVED_BYTES + offset], index));
                }
            }
            at += BLOCK_POSITIONS;
        }
        pass.buckets.copy_from_slice([simd.words(halves[0]), simd.words(halves[1])].as_flattened());
        pass.block = at - BLOCK_POSITIONS..at;
        pass.find_groups();
    }

    fn scalar(&self, bytes: &[u8], at: usize, pass: &mut Pass) {
        pass.shift_or(self.pairs, bytes, at..bytes.len() + BLOCK_POSITIONS - BLOCK_BYTES);
    }
}
