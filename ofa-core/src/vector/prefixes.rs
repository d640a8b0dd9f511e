//! Works out the sequences of byte classes with which an expression can begin.
//!
//! This is literal extraction with a class at each offset, so `[a-f]\d` is one sequence and not sixty
//! literals. Every limit is met by ending sequences early or by merging them. Both only let more input fit,
//! so no match is lost.

use std::rc::Rc;

use ofa_common::keys::{KEY_BYTES, WINDOW_BYTES};
use ofa_common::table::LONGEST_WINDOW;
use rustc_hash::FxHashMap;

use super::sequences::{FEW_SEQUENCES, PADDED_SPAN, Sequence, union};
use super::spelling::Spelling;
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Repeat, Sets};

/// Most open paths that an alternation or a repeat may multiply. More are merged first.
const MAX_FACTORS: usize = 16;
/// Most sequences in all, open or closed. More are merged.
const MAX_SEQUENCES: usize = 8192;
/// A sequence ends once its bytes could have shifted further than this.
const MAX_SLACK: usize = 24;
/// The work of extending one path by one part of the pattern.
const PATH_WORK: usize = 4;

/// A sequence that spells all of the expression so far, and so can still grow.
///
/// A class such as `\w` has characters of several lengths. The sequence gives it the shortest, and each later
/// offset also allows the bytes that a longer character would shift there.
#[derive(Clone, Default)]
struct Path {
    sequence: Sequence,
    /// By how many bytes the longer characters so far can shift what follows.
    slack: usize,
    /// For each offset since the first character of varying length, the bytes that can be shifted on from
    /// there.
    shifting: Vec<ByteSet>,
}

impl Path {
    /// Appends one member of a set.
    fn push(&mut self, spelling: &Spelling) {
        if self.slack + spelling.slack == 0 {
            return self.sequence.extend_from_slice(&spelling.offsets);
        }
        for &bytes in &spelling.offsets {
            let recent = &self.shifting[self.shifting.len().saturating_sub(self.slack)..];
            self.sequence.push(recent.iter().copied().chain([bytes]).collect());
            self.shifting.push(bytes);
        }
        if let Some(last) = self.shifting.last_mut() {
            // The character's own bytes stay where they are, unless an earlier one has shifted it.
            *last = if self.slack == 0 { spelling.extra } else { last.union(spelling.extra) };
        }
        if self.slack == 0 {
            self.shifting.drain(..self.shifting.len() - 1);
        }
        self.slack += spelling.slack;
    }
}

/// The sequences for the expression so far. Only the open ones can still grow.
#[derive(Clone, Default)]
struct Paths {
    open: Vec<Path>,
    closed: Vec<Sequence>,
}

impl Paths {
    fn close(&mut self) {
        self.closed.extend(self.open.drain(..).map(|path| path.sequence));
    }

    /// Replaces each open path by one for each of these spellings.
    fn fork_by(&mut self, spellings: &[Spelling]) {
        for path in std::mem::take(&mut self.open) {
            for spelling in spellings {
                let mut path = path.clone();
                path.push(spelling);
                self.open.push(path);
            }
        }
    }

    /// Merges open paths of equal length, if there are more than `limit`.
    fn merge_if_over(&mut self, limit: usize) {
        if self.open.len() > limit {
            let shifted = self.open.extract_if(.., |path| path.slack > 0);
            self.closed.extend(shifted.map(|path| path.sequence));
            let sequences = merged(self.open.drain(..).map(|path| path.sequence).collect());
            self.open = sequences
                .into_iter()
                .map(|sequence| Path { sequence, ..Path::default() })
                .collect();
        }
    }
}

/// The union of the sequences of each length.
fn merged(mut sequences: Vec<Sequence>) -> Vec<Sequence> {
    sequences.order_by_key(Vec::len);
    sequences.chunk_by(|a, b| a.len() == b.len()).map(union).collect()
}

/// How many branches share the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branches {
    Few,
    /// Only the starts of their sequences are of use, and the shift-or pass may look for those.
    Many,
}

/// What the sequences are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Filter,
    /// The keys of a set's member, which lie inside its matches.
    Keys,
}

/// Finds the sequences with which the parts of a pattern begin, within an allowance of work.
pub struct PrefixFinder<'a> {
    sets: &'a Sets,
    spellings: FxHashMap<SetId, Rc<Spelling>>,
    pub purpose: Purpose,
    pub sharing: Branches,
    pub work: Work,
}

impl<'a> PrefixFinder<'a> {
    pub fn new(sets: &'a Sets, purpose: Purpose) -> Self {
        Self {
            sets,
            purpose,
            spellings: FxHashMap::default(),
            sharing: Branches::Few,
            work: Work::new(limits::FILTER_WORK),
        }
    }

    /// Every match of `items` in a row, with `lead` before it, begins with one of the sequences that this
    /// returns. The number is how many of the items they cover.
    pub fn of(&mut self, lead: Sequence, items: &[&Expr]) -> (Vec<Sequence>, usize) {
        let mut paths =
            Paths { open: vec![Path { sequence: lead, ..Path::default() }], closed: Vec::new() };
        let mut covered = 0;
        while covered < items.len() && !paths.open.is_empty() {
            self.extend(&mut paths, items[covered]);
            covered += 1;
        }
        paths.close();
        self.work.spend(paths.closed.len() * WINDOW_BYTES);
        (paths.closed, covered)
    }

    pub fn spelling(&mut self, id: SetId) -> Rc<Spelling> {
        Rc::clone(self.spellings.entry(id).or_insert_with(|| Spelling::of(&self.sets[id]).into()))
    }

    /// Extends the open paths by an expression.
    fn extend(&mut self, paths: &mut Paths, expr: &Expr) {
        self.work.spend(PATH_WORK * paths.open.len());
        if self.work.is_spent() {
            paths.close();
        }
        if paths.open.is_empty() {
            return;
        }
        match expr {
            Expr::Set(set) => self.step(paths, *set),
            Expr::Look(_)
            | Expr::Name(_)
            | Expr::Around(..)
            | Expr::Group(..)
            | Expr::Atomic(..)
            | Expr::Concat(_) => {
                expr.children().iter().for_each(|child| self.extend(paths, child));
            }
            Expr::Alternation(branches) => {
                paths.merge_if_over(MAX_FACTORS);
                let before = std::mem::take(&mut paths.open);
                let outer = self.sharing;
                for branch in branches {
                    if paths.open.len() + paths.closed.len() > FEW_SEQUENCES {
                        self.sharing = Branches::Many;
                    }
                    let mut after = self.fork(&before, branch);
                    paths.open.append(&mut after.open);
                    paths.closed.append(&mut after.closed);
                }
                self.sharing = outer;
            }
            Expr::Repeat(repeat, body) => self.repeat(paths, repeat, body),
        }
        paths.merge_if_over(MAX_SEQUENCES);
        if paths.closed.len() > MAX_SEQUENCES {
            paths.closed = merged(std::mem::take(&mut paths.closed));
        }
    }

    /// The paths that `expr` makes of copies of these.
    fn fork(&mut self, open: &[Path], expr: &Expr) -> Paths {
        let mut paths = Paths { open: open.to_vec(), closed: Vec::new() };
        self.extend(&mut paths, expr);
        paths
    }

    fn repeat(&mut self, paths: &mut Paths, repeat: &Repeat, body: &Expr) {
        for _ in 0..repeat.min.min(LONGEST_WINDOW) {
            self.extend(paths, body);
        }
        if repeat.min > LONGEST_WINDOW {
            paths.close();
        } else if repeat.max != Some(repeat.min) {
            paths.merge_if_over(MAX_FACTORS);
            let mut longer = self.fork(&paths.open, body);
            // After one more pass, only an optional item is sure to be over.
            if repeat.max != Some(repeat.min + 1) {
                longer.close();
            }
            paths.open.append(&mut longer.open);
            paths.closed.append(&mut longer.closed);
            // Probes look no further than the shortest closed sequence, so a path that is as long can close
            // too.
            let span = paths.closed.iter().map(Vec::len).min().unwrap_or(usize::MAX);
            paths.closed.extend(
                paths
                    .open
                    .extract_if(.., |path| path.sequence.len() >= span)
                    .map(|path| path.sequence),
            );
        }
    }

    /// Extends the open paths by one member of a set.
    fn step(&mut self, paths: &mut Paths, set: SetId) {
        let spelling = self.spelling(set);
        let is_many = self.sharing == Branches::Many || paths.open.len() > FEW_SEQUENCES;
        let is_in_window = |path: &Path| path.sequence.len() < WINDOW_BYTES;
        let is_hashed =
            is_many || (self.purpose == Purpose::Keys && paths.open.iter().all(is_in_window));
        // A hash cannot allow for a shift, so a caseless `s` or `k` forks into the ASCII letter and `ſ` or
        // the Kelvin sign. Those two are so rare that their sequences need not go on.
        if is_hashed && spelling.slack > 0 && spelling.encodings.len() == 2 {
            paths.fork_by(
                &spelling.encodings.iter().cloned().map(Spelling::exactly).collect::<Vec<_>>(),
            );
            let is_rare = |path: &mut Path| {
                path.sequence.len() >= PADDED_SPAN
                    && path.sequence.last() == spelling.encodings[0].last()
            };
            paths.closed.extend(paths.open.extract_if(.., is_rare).map(|path| path.sequence));
        } else if !is_many
            && matches!(&paths.open[..], [path] if path.sequence.is_empty())
            && let Some(spellings) = Spelling::by_script(&self.sets[set])
        {
            paths.fork_by(&spellings);
        } else {
            paths.open.iter_mut().for_each(|path| path.push(&spelling));
        }
        let longest = match self.purpose {
            _ if is_many => WINDOW_BYTES,
            Purpose::Filter => LONGEST_WINDOW,
            Purpose::Keys => KEY_BYTES,
        };
        for Path { mut sequence, .. } in paths
            .open
            .extract_if(.., |path| path.sequence.len() >= longest || path.slack > MAX_SLACK)
        {
            sequence.truncate(longest);
            paths.closed.push(sequence);
        }
    }
}
