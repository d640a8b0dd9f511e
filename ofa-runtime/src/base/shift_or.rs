//! Finds every position at which one of thousands of windows stands, in one pass.
//!
//! The pass is a shift-or over pairs of bytes, as Hyperscan's FDR is (Wang et al., NSDI 2019). The entry of a pair
//! has a byte for each offset in a window, with a bit for each bucket that has no window with the pair there.
//! The entries of eight pairs in a row are shifted into line and joined, which leaves the buckets that can
//! begin at each position. For those, a hash of the text leads to the windows to compare.
//!
//! With 64 lanes, long input is passed several times as fast by *sieves*: tables so small that one shuffle looks a
//! whole vector up in them (as in Xu et al., *Harry*, INFOCOM 2023). They give the buckets too, but pass more.
//!
//! Zeros stand for what lies past the end of the input. So a hit is only a candidate.

use core::ops::Range;

use ofa_format::cost::SHORT_INPUT;
use ofa_format::filter::BLOCK_POSITIONS;
use ofa_format::keys::{
    BUCKETS, PAIR_ENTRY_BYTES, SIEVED_BYTES, SIEVED_PAIRS, Sieve, Window, slot,
};

use super::simd::{self, Kernel, Simd};
use super::words::Words;
use super::work;

/// The positions that have their buckets in one word.
const GROUP: usize = 8;
const GROUPS: usize = BLOCK_POSITIONS / GROUP;
/// The input that the windows of a block, and their last pairs, can reach.
const BLOCK_BYTES: usize = BLOCK_POSITIONS + GROUP + 1;

pub struct ShiftOr {
    /// An entry for each value of a pair's low bits. Their number is a power of two.
    pub pairs: &'static [u8],
    /// Those of the bytes and of the pairs, or none. They leave out the windows that only short input needs.
    pub sieves: &'static [u8],
    /// For each bucket, the bits that all its windows test.
    pub masks: [u64; BUCKETS],
    /// The first window of each slot, and the bits of a slot's number.
    pub slots: Words,
    pub slot_bits: u8,
    pub windows: &'static [u8],
}

/// A window that fits the input.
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
    /// A bit for each of those words that is not 0.
    groups: u32,
    /// The position that is being looked up, and its windows that are left.
    at: usize,
    chain: Range<usize>,
}

/// What the eight pairs that begin in a group rule out: for the group before, and for their own.
type Verdicts = [u64; 2];

/// The entries of the pairs.
struct Pairs<'a> {
    entries: &'a [u8],
    /// The bits that the offset of an entry can have.
    mask: usize,
}

/// The 8 bytes from `at` on.
#[inline]
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    match (rest.first_chunk(), bytes.last_chunk()) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (None, Some(&last)) => u64::from_le_bytes(last) >> 8 >> (8 * (7 - rest.len())),
        (None, None) => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

impl<'a> Pairs<'a> {
    #[inline]
    fn new(pairs: &'a [u8]) -> Self {
        let count = pairs.len() / PAIR_ENTRY_BYTES;
        let mask = (count - 1) % (1 << u16::BITS) * PAIR_ENTRY_BYTES;
        Self { entries: &pairs[..mask + PAIR_ENTRY_BYTES + GROUP], mask }
    }

    /// `words` are the text from the group's first byte on, and from its second.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[expect(clippy::cast_possible_truncation, reason = "the mask leaves only low bits")]
    fn verdicts(&self, words: [u64; 2]) -> Verdicts {
        let mut verdicts = [0; 2];
        for shift in 0..GROUP {
            let pair = (words[shift % 2] >> (16 * (shift / 2))) as usize;
            let offset = pair.wrapping_mul(PAIR_ENTRY_BYTES) & self.mask;
            let entry = &self.entries[offset..offset + PAIR_ENTRY_BYTES + GROUP];
            let entry = entry[GROUP - 1 - shift..].as_chunks().0;
            verdicts = [0, 1].map(|half| verdicts[half] | u64::from_le_bytes(entry[half]));
        }
        verdicts
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn verdicts_at(&self, bytes: &[u8], at: usize) -> Verdicts {
        self.verdicts([word_at(bytes, at), word_at(bytes, at + 1)])
    }
}

impl Pass {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { block: at..at, buckets: [0; GROUPS], groups: 0, at, chain: 0..0 }
    }

    /// One that only looks at the start of the input, for a table that has no pairs.
    #[inline]
    pub fn at_start(buckets: u8) -> Self {
        let mut pass = Self { groups: (buckets != 0).into(), ..Self::new(0) };
        pass.buckets[0] = buckets.into();
        pass
    }

    /// Every hit before this position has been given.
    #[inline]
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
            self.groups &= self.groups - u32::from(*buckets == 0);
            self.at = self.block.start + GROUP * group + bit / BUCKETS;
            text = word_at(bytes, self.at);
            let bucket = bit % BUCKETS;
            let slot = slot(text & table.masks[bucket], bucket, table.slot_bits);
            self.chain = table.slots.get(slot)..table.slots.get(slot + 1);
        }
    }

    /// Moves on to the first block of these positions in which a bucket passes, or else to their end. The block
    /// before has no hit left.
    #[inline]
    pub fn advance(&mut self, table: &ShiftOr, bytes: &[u8], positions: Range<usize>) {
        let Range { start, end } = positions;
        if positions.len() < BLOCK_POSITIONS || start + BLOCK_BYTES > bytes.len() {
            self.pass_rest(table, bytes, start..end.clamp(start, start + BLOCK_POSITIONS));
        } else if bytes.len() > SHORT_INPUT && !table.sieves.is_empty() {
            simd::widest(
                table,
                &bytes[..bytes.len().min(end + BLOCK_BYTES - BLOCK_POSITIONS)],
                start,
                &mut *self,
            );
        } else {
            self.pass_blocks(table, bytes, positions);
        }
        work::touch(self.block.end - start);
    }

    /// Passes whole blocks, of which there is at least one.
    #[inline(never)]
    fn pass_blocks(&mut self, table: &ShiftOr, bytes: &[u8], positions: Range<usize>) {
        let pairs = Pairs::new(table.pairs);
        // All of a block are stored before any is read, which lets the compiler keep each in one vector.
        let mut verdicts = [[0; 2]; GROUPS];
        let mut earlier = pairs.verdicts_at(bytes, positions.start)[1];
        let mut end = positions.start;
        let mut passing = 0;
        while passing == 0
            && positions.end - end >= BLOCK_POSITIONS
            && let Some(text) = bytes[end..].first_chunk::<BLOCK_BYTES>()
        {
            for (group, own) in verdicts.iter_mut().enumerate() {
                let word =
                    |at: usize| text[at..].first_chunk().copied().map_or(0, u64::from_le_bytes);
                let next_group = GROUP * (group + 1);
                *own = pairs.verdicts([word(next_group), word(next_group + 1)]);
            }
            for (buckets, [later, own]) in self.buckets.iter_mut().zip(verdicts) {
                *buckets = !(core::mem::replace(&mut earlier, own) | later);
                passing |= *buckets;
            }
            end += BLOCK_POSITIONS;
        }
        self.take_block(end);
    }

    #[inline]
    fn take_block(&mut self, end: usize) {
        self.block = end - BLOCK_POSITIONS..end;
        self.groups = self.buckets.iter().rfold(0, |groups, &it| groups << 1 | u32::from(it != 0));
    }

    /// Passes some positions, of which there are too few for a block or which lie too near the end.
    #[inline(never)]
    fn pass_rest(&mut self, table: &ShiftOr, bytes: &[u8], positions: Range<usize>) {
        let pairs = Pairs::new(table.pairs);
        let mut earlier = pairs.verdicts_at(bytes, positions.start)[1];
        self.groups = 0;
        for (group, at) in positions.clone().step_by(GROUP).enumerate() {
            let [later, own] = pairs.verdicts_at(bytes, at + GROUP);
            let wanted = u64::MAX >> (8 * GROUP.saturating_sub(positions.end - at));
            let buckets = wanted & !(core::mem::replace(&mut earlier, own) | later);
            self.buckets[group % GROUPS] = buckets;
            self.groups |= u32::from(buckets != 0) << group;
        }
        self.block = positions;
    }
}

/// [`Pass::pass_blocks`] by the sieves, over all the blocks that the input has room for.
impl Kernel<&mut Pass> for ShiftOr {
    type Output = ();

    #[inline(always)]
    #[expect(clippy::inline_always, reason = "a kernel gets its instruction set by being inlined")]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, pass: &mut Pass) {
        if 2 * S::LANES < BLOCK_POSITIONS {
            return self.scalar(bytes, at, pass);
        }
        let zeros = simd.splat(0);
        let mut sieves = [[zeros; 2]; SIEVED_BYTES + SIEVED_PAIRS];
        let tables: &[Sieve] = &self.sieves.as_chunks().0[..sieves.len()];
        for (sieve, table) in sieves.iter_mut().zip(tables) {
            *sieve = [simd.load(table), simd.load(&table[S::LANES..])];
        }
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
        pass.take_block(at);
    }

    fn scalar(&self, bytes: &[u8], at: usize, pass: &mut Pass) {
        pass.pass_blocks(self, bytes, at..bytes.len());
    }
}
