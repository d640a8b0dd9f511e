//! Turns shapes into the tables of a kernel that finds them.

use super::grams::Grams;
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

const BUCKETS: usize = 8;
/// Probes that pass more than this lose to the slower but sharper hash.
const GRAM_THRESHOLD: f64 = 0.01;
/// A probe that passes more than this rejects too little.
const USELESS_CHANCE: f64 = 0.97;

/// The finder, the bytes that it looks at, and the share of positions that it passes.
pub fn choose(whole: &[Shape]) -> (Finder, usize, f64) {
    let span = shapes::span(whole);
    let mut shapes: Vec<Shape> = whole.iter().map(|shape| shape[..span].to_vec()).collect();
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
        && let Some((grams, span, gram_rate)) = Grams::new(whole)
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
    (
        Probes { method: Method::Bucket, probes: probes.collect() },
        shapes::rate(&passing, union.len()),
    )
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
