//! Inputs that are full of a pattern's matches and of what nearly matches.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

const FILLERS: [&[u8]; 4] =
    [b" ", b"~^ \n", b"etaoin shrdlu, ETAOIN 0123.\n", b"\x00\x7F\x80\xC3\xA9\xD0\xFF "];

pub fn input(rng: &mut Rng, trees: &[Hir]) -> Vec<u8> {
    // The widest vectors take over from 384 bytes, and choose their probes anew from 8 KiB.
    let len = match rng.u8(..10) {
        0 => rng.usize(..360),
        1 | 2 => rng.usize(360..420),
        3..=6 => rng.usize(420..1200),
        7 | 8 => rng.usize(1200..4500),
        _ => rng.usize(8100..12_000),
    };
    let filler = FILLERS[rng.usize(..FILLERS.len())];
    // Where matches are dense a search gives up its filter, so some inputs have next to none.
    let longest_gap = [2, 40, 300, 1500][rng.usize(..4)];
    let rarity = [2, 8, 100][rng.usize(..3)];

    let mut input = Vec::new();
    while input.len() < len {
        let gap = if rng.u8(..4) == 0 { rng.usize(..2) } else { rng.usize(..longest_gap) };
        input.extend((0..gap).map(|_| filler[rng.usize(..filler.len())]));
        let mut piece = any_match(rng, trees);
        if rng.u8(..rarity) != 0 {
            spoil(rng, &mut piece);
        }
        input.extend(piece);
    }
    input.truncate(len);
    if rng.u8(..4) == 0 {
        input.extend(any_match(rng, trees));
    }
    input
}

fn spoil(rng: &mut Rng, piece: &mut Vec<u8>) {
    let at = rng.usize(..piece.len());
    match rng.u8(..4) {
        0 => piece.truncate(at),
        1 => drop(piece.drain(..=at)),
        // One half of the byte stays, so that one of a probe's two tables still passes it.
        _ => piece[at] ^= 1 << rng.u8(..8),
    }
}

fn any_match(rng: &mut Rng, trees: &[Hir]) -> Vec<u8> {
    let (tree, mut piece) = (&trees[rng.usize(..trees.len())], Vec::new());
    append_match(rng, tree, &mut piece);
    piece
}

/// Assertions are passed over, which makes more near misses.
fn append_match(rng: &mut Rng, tree: &Hir, out: &mut Vec<u8>) {
    match tree.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.extend(&literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            let range = rng.choice(class.ranges()).unwrap();
            out.push(rng.u8(range.start()..=range.end()));
        }
        HirKind::Class(Class::Unicode(class)) => {
            let range = rng.choice(class.ranges()).unwrap();
            // Most of a negated class is unassigned, and its start has the characters of real text.
            let near = range.start()..=range.end().min(range.start().max('я'));
            out.extend(rng.char(near).to_string().bytes());
        }
        HirKind::Repetition(repeat) => {
            let extra = if rng.u8(..4) == 0 { rng.u32(100..700) } else { rng.u32(..8) };
            for _ in 0..(repeat.min + extra).min(repeat.max.unwrap_or(u32::MAX)) {
                append_match(rng, &repeat.sub, out);
            }
        }
        HirKind::Capture(group) => append_match(rng, &group.sub, out),
        HirKind::Concat(parts) => parts.iter().for_each(|part| append_match(rng, part, out)),
        HirKind::Alternation(arms) => {
            let arm = rng.choice(arms).unwrap();
            append_match(rng, arm, out);
        }
    }
}
