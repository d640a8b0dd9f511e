//! Turns shapes into the tables of a kernel that finds them.

use super::lookup::{Lookup, Method};
use super::shapes::{self, Shape};
use crate::byte_set::ByteSet;
use crate::ids::word;
use crate::prior;

#[derive(Clone, Debug)]
pub enum Finder {
    Probes(Probes),
    Grams(Grams),
}

/// Tests at fixed offsets, the most telling first.
#[derive(Clone, Debug)]
pub struct Probes {
    pub method: Method,
    pub probes: Vec<Probe>,
}

#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub offset: usize,
    pub lookup: Lookup,
}

/// A hash table of the first bytes, for more shapes than eight buckets can tell apart.
#[derive(Clone, Debug)]
pub struct Grams {
    /// The bits of eight bytes that count.
    pub mask: u64,
    pub multiplier: u64,
    /// 1 at the hash of every gram. The hash is the top bits of the product.
    pub table: Vec<u8>,
}

const BUCKETS: usize = 8;
/// Probes that pass more than this lose to the slower but sharper hash.
const GRAM_THRESHOLD: f64 = 0.01;
const MAX_GRAMS: usize = 8192;
/// A probe that passes more than this rejects too little.
const USELESS_CHANCE: f64 = 0.97;

/// The finder, the bytes that it looks at, and the share of positions that it passes.
pub fn choose(shapes: &[Shape]) -> (Finder, usize, f64) {
    let span = shapes::span(shapes);
    let mut shapes: Vec<Shape> = shapes.iter().map(|shape| shape[..span].to_vec()).collect();
    shapes.sort_unstable();
    shapes.dedup();

    let union = shapes::union(&shapes);
    let (mut probes, mut rate) = (single(&union), shapes::shape_rate(&union));
    if shapes.len() > 1 {
        let (bucketed, bucketed_rate) = bucketed(&shapes, &union);
        if bucketed_rate < rate / 2.0 {
            (probes, rate) = (bucketed, bucketed_rate);
        }
    }
    if shapes.len() > BUCKETS
        && rate > GRAM_THRESHOLD
        && let Some((grams, span, gram_rate)) = grams(&shapes)
        && gram_rate < rate / 2.0
    {
        return (Finder::Grams(grams), span, gram_rate);
    }
    (Finder::Probes(probes), span, rate)
}

/// The offsets worth probing, the most telling first. An offset next to a chosen one says less,
/// since neighbouring bytes go together.
fn ranked(mut chances: Vec<(usize, f64)>) -> Vec<usize> {
    let mut offsets = Vec::new();
    while let Some(best) = (0..chances.len()).min_by(|&a, &b| chances[a].1.total_cmp(&chances[b].1))
    {
        let (offset, _) = chances.remove(best);
        offsets.push(offset);
        for (other, chance) in &mut chances {
            *chance *= 1.0 + 1.0 / f64::from(word(offset.abs_diff(*other)));
        }
    }
    offsets
}

fn useful_offsets(union: &Shape) -> Vec<usize> {
    let mut chances: Vec<_> = union.iter().map(|&set| prior::chance(set)).enumerate().collect();
    chances.retain(|&(offset, chance)| offset == 0 || chance < USELESS_CHANCE);
    ranked(chances)
}

/// Probes for one shape. Comparisons are the cheapest, and serve if the best offsets allow them.
fn single(shape: &Shape) -> Probes {
    const TELLING: usize = 4;
    let mut offsets = useful_offsets(shape);
    let compares = |&offset: &usize| Lookup::equal(shape[offset]).1;
    let (method, lookup): (_, fn(ByteSet) -> _) = if offsets.iter().take(TELLING).all(compares) {
        offsets.retain(compares);
        (Method::Equal, Lookup::equal)
    } else {
        (Method::Set, Lookup::set)
    };
    let probe = |offset: usize| Probe { offset, lookup: lookup(shape[offset]).0 };
    Probes { method, probes: offsets.into_iter().map(probe).collect() }
}

/// Probes that give each bucket of similar shapes its own bit.
fn bucketed(shapes: &[Shape], union: &Shape) -> (Probes, f64) {
    let buckets = buckets(shapes);
    let mut lookups = vec![Lookup::default(); union.len()];
    for (bit, bucket) in buckets.iter().enumerate() {
        for (lookup, bytes) in lookups.iter_mut().zip(bucket) {
            bytes.iter().for_each(|byte| lookup.allow(byte, bit));
        }
    }
    let passing = |bit| lookups.iter().map(|lookup| lookup.passing(bit)).collect();
    let passing: Vec<Shape> = (0..buckets.len()).map(passing).collect();
    let chance = |offset: usize| passing.iter().map(|shape| prior::chance(shape[offset])).sum();
    let offsets = ranked((0..union.len()).map(|offset| (offset, chance(offset))).collect());
    let probes = offsets.into_iter().map(|offset| Probe { offset, lookup: lookups[offset] });
    (Probes { method: Method::Bucket, probes: probes.collect() }, shapes::rate(&passing))
}

/// Merges sorted shapes into buckets. Shapes that agree on ASCII go together first, since they
/// differ only by what Unicode adds to a class.
fn buckets(shapes: &[Shape]) -> Vec<Shape> {
    let mut groups = shapes.to_vec();
    if groups.len() > BUCKETS {
        let has_ascii = |shape: &&Shape| shape.iter().all(|bytes| bytes.meets(ByteSet::ASCII));
        let (ascii, other): (Vec<_>, Vec<_>) = shapes.iter().partition(has_ascii);
        if !ascii.is_empty() && !other.is_empty() {
            groups = ascii.into_iter().cloned().collect();
            let spare = BUCKETS.saturating_sub(groups.len()).max(1);
            let other: Vec<Shape> = other.into_iter().cloned().collect();
            return [merged(&groups, BUCKETS - spare), merged(&other, spare)].concat();
        }
    }
    merged(&groups, BUCKETS)
}

fn merged(shapes: &[Shape], count: usize) -> Vec<Shape> {
    let count = count.min(shapes.len());
    let bound = |index: usize| index * shapes.len() / count;
    (0..count).map(|index| shapes::union(&shapes[bound(index)..bound(index + 1)])).collect()
}

/// The longest grams that are few enough to list.
fn grams(shapes: &[Shape]) -> Option<(Grams, usize, f64)> {
    const CASE_BIT: u8 = 0x20;
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let has_both_cases = |set: &ByteSet| set.iter().any(|byte| set.contains(byte ^ CASE_BIT));
    let byte_mask = if shapes.iter().flatten().any(has_both_cases) { !CASE_BIT } else { !0 };
    let fold = |set: &ByteSet| set.iter().map(|byte| byte & byte_mask).collect::<ByteSet>();

    let mut span = shapes[0].len().min(8);
    let mut folded: Vec<Shape> =
        shapes.iter().map(|s| s[..span].iter().map(fold).collect()).collect();
    let count = |shape: &Shape| shape.iter().map(ByteSet::len).fold(1, usize::saturating_mul);
    while folded.iter().map(count).fold(0, usize::saturating_add) > MAX_GRAMS {
        span = span.checked_sub(1).filter(|&span| span >= 2)?;
        folded.iter_mut().for_each(|shape| shape.truncate(span));
    }
    let mut grams = Vec::new();
    for shape in &folded {
        grams.extend(shape.iter().rev().fold(vec![0u64], |tails, bytes| {
            tails
                .iter()
                .flat_map(|tail| bytes.iter().map(move |b| tail << 8 | u64::from(b)))
                .collect()
        }));
    }

    let bits = (grams.len() * 256).next_power_of_two().ilog2().clamp(10, 15);
    let mut table = vec![0; 1 << bits];
    for gram in grams {
        table[usize::try_from(gram.wrapping_mul(MULTIPLIER) >> (64 - bits)).ok()?] = 1;
    }
    let collisions =
        table.iter().map(|&entry| f64::from(entry)).sum::<f64>() / f64::from(1 << bits);
    let rate = shapes.iter().map(|shape| shapes::shape_rate(&shape[..span])).sum::<f64>();
    let mask = u64::from_le_bytes([byte_mask; 8]) >> (64 - 8 * span);
    Some((Grams { mask, multiplier: MULTIPLIER, table }, span, rate + collisions))
}
