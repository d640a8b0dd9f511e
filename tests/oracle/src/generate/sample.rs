//! Strings that a pattern matches, were it not for its assertions.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::pick;
use crate::Rng;
use crate::syntax::Around;

/// The length after which repeats stop, so that nested ones do not explode.
const LONGEST: usize = 400;

/// Appends a random walk through `hir`.
pub(super) fn sample(rng: &mut Rng, hir: &Hir, out: &mut Vec<u8>) {
    walk(rng, hir, out, out.len() + LONGEST);
}

fn walk(rng: &mut Rng, hir: &Hir, out: &mut Vec<u8>, limit: usize) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.extend_from_slice(&literal.0),
        HirKind::Class(class) => member(rng, class, out),
        // A look-around's body is as telling where it must not be as where it must.
        HirKind::Capture(group) if Around::of(group).is_some() && rng.bool() => {}
        HirKind::Capture(group) => walk(rng, &group.sub, out, limit),
        HirKind::Concat(parts) => parts.iter().for_each(|part| walk(rng, part, out, limit)),
        HirKind::Alternation(branches) => {
            let branch = pick(rng, branches);
            walk(rng, branch, out, limit);
        }
        HirKind::Repetition(repeat) => {
            // Now and then a run is longer than a vector block.
            let extra = if rng.u8(..24) == 0 { rng.u32(..150) } else { rng.u32(..4) };
            let count = repeat.min.saturating_add(extra).min(repeat.max.unwrap_or(u32::MAX));
            for _ in 0..count {
                if out.len() < limit {
                    walk(rng, &repeat.sub, out, limit);
                }
            }
        }
    }
}

/// Appends a member of `class`: mostly a common character, else one at the edge of a range.
fn member(rng: &mut Rng, class: &Class, out: &mut Vec<u8>) {
    match class {
        _ if class.is_empty() => {}
        Class::Bytes(class) => {
            let range = pick(rng, class.ranges());
            out.push(rng.u8(range.start()..=range.end()));
        }
        Class::Unicode(class) => {
            let ranges = class.ranges();
            let common = (0..6).map(|_| *pick(rng, b"aabbcxA01 _-.:/\n") as char).find(|&common| {
                let mut ascii = ranges.iter().take_while(|range| range.start() <= common);
                ascii.any(|range| common <= range.end())
            });
            let range = pick(rng, ranges);
            let edges = [range.start(), range.end(), rng.char(range.start()..=range.end())];
            let chosen = common.filter(|_| rng.u8(..4) > 0).unwrap_or(*pick(rng, &edges));
            out.extend_from_slice(chosen.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}
