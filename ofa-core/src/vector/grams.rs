//! A hash table of how shapes begin, for more of them than eight buckets can tell apart.
//!
//! Every position is hashed by as many bytes as the shortest shape has. The entry says how many
//! bytes all shapes with that hash have, and a hash of so many then confirms the position.

use ofa_format::filter::{GRAM_LENGTH, GRAM_SLOTS, LONGEST_GRAM, gram_bit, gram_mark, gram_slot};

use super::shapes::{self, Shape};
use crate::alphabet::prior::Prior;
use crate::base::byte_set::ByteSet;
use crate::base::ids::word;
use crate::base::sort::Sort;

#[derive(Clone, Debug)]
pub struct Grams {
    /// The bits of each byte that count.
    pub byte_mask: u8,
    /// A bit at the hash of each short gram.
    pub present: Vec<u8>,
    /// At the hash of a short gram, the length of its long grams. At the hash of a long gram,
    /// its mark.
    pub table: Vec<u8>,
}

const CASE_BIT: u8 = 0x20;
const MAX_GRAMS: usize = 8192;
/// A shape's long gram stops short of a class that would give it more spellings than this.
const MAX_SPELLINGS: usize = 64;

impl Grams {
    /// The table, the length of a short gram, and the share of positions that pass. `None` if
    /// the shapes have too many spellings.
    pub fn new(whole: &[Shape], prior: &Prior) -> Option<(Self, usize, f64)> {
        let has_both_cases = |set: &ByteSet| set.iter().any(|byte| set.contains(byte ^ CASE_BIT));
        let byte_mask = if whole.iter().flatten().any(has_both_cases) { !CASE_BIT } else { !0 };
        let fold = |set: &ByteSet| set.iter().map(|byte| byte & byte_mask).collect::<ByteSet>();
        let mut shapes: Vec<Shape> =
            whole.iter().map(|s| s.iter().take(LONGEST_GRAM).map(fold).collect()).collect();
        shapes.order();
        shapes.dedup();

        let total =
            |span: usize| shapes.iter().map(|s| count(&s[..span])).fold(0, usize::saturating_add);
        let span = (2..=shapes::span(&shapes)).rfind(|&span| total(span) <= MAX_GRAMS)?;

        let slot = |gram: u64, len: usize| gram_slot(gram, len.to_le_bytes()[0]);

        let mut grams = Vec::new();
        for shape in &shapes {
            let len = (span..=shape.len())
                .rfind(|&len| count(&shape[..len]) <= MAX_SPELLINGS)
                .unwrap_or(span);
            grams.extend(spellings(&shape[..len]).into_iter().map(|gram| (gram, len)));
        }
        let (mut present, mut table) = (vec![0; GRAM_SLOTS], vec![0; GRAM_SLOTS]);
        grams.order_by_key(|&(_, len)| std::cmp::Reverse(len));
        for &(gram, len) in &grams {
            let (slot, bit) =
                (slot(gram, span), gram_bit(gram.to_le_bytes()[0], gram.to_le_bytes()[span - 1]));
            (present[slot], table[slot]) = (present[slot] | bit, len.to_le_bytes()[0]);
        }
        let taken = table.iter().map(|&entry| f64::from(entry.min(1))).sum::<f64>()
            / f64::from(word(GRAM_SLOTS));
        for &(gram, _) in &grams {
            let (place, mark) = gram_mark(gram, table[slot(gram, span)] & GRAM_LENGTH);
            table[place] |= mark;
        }
        let rate: f64 = whole
            .iter()
            .map(|shape| shapes::shape_rate(&shape[..shape.len().min(span + 1)], prior))
            .sum();
        Some((Self { byte_mask, present, table }, span, rate + taken * taken / 32.0))
    }
}

fn count(shape: &[ByteSet]) -> usize {
    shape.iter().map(ByteSet::len).fold(1, usize::saturating_mul)
}

/// Every string of the shape, with its first byte lowest.
fn spellings(shape: &[ByteSet]) -> Vec<u64> {
    shape.iter().rev().fold(vec![0], |tails, bytes| {
        tails
            .iter()
            .flat_map(|tail| bytes.iter().map(move |byte| tail << 8 | u64::from(byte)))
            .collect()
    })
}
