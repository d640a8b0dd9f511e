//! The ways in which an expression can begin, each as one set of bytes for each offset.

use std::rc::Rc;

use ofa_common::keys::{KEY_BYTES, WINDOW_BYTES};
use ofa_common::table::LONGEST_WINDOW;
use rustc_hash::FxHashMap;

use super::spelling::Spelling;
use crate::alphabet::text_model::TextModel;
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Repeat, Sets};

pub type Sequence = Vec<ByteSet>;

/// Sequences that an alternation may multiply. More are merged first.
const MAX_FACTORS: usize = 16;
const MAX_SEQUENCES: usize = 8192;
/// With more sequences than this, only their first bytes are of use.
const FEW_SEQUENCES: usize = 32;
/// A sequence ends once its bytes could have shifted further than this.
const MAX_SLACK: usize = 24;

/// The length to which sequences are padded with any byte.
pub const PADDED_SPAN: usize = 4;
/// The same where characters have three bytes, each of which is as common as a short word.
const PADDED_LONG_CHARS: usize = 9;
/// Classes and signs with no letter are a format, such as a date's, and may be in every line.
const FORMAT_RATE: f64 = 5e-4;
/// The least chance that a run of one class takes one more byte.
const RUN_GOES_ON: f64 = 0.6;
/// Words of so many letters are more likely to end than to go on.
const LONG_WORD: usize = 7;
const LONG_WORD_GOES_ON: f64 = 0.45;

/// The length that all the sequences have.
pub fn span(sequences: &[Sequence]) -> usize {
    sequences.iter().map(Vec::len).min().unwrap_or(0)
}

/// How far probes look. Among few sequences, a short one need not blunt the others.
pub fn padded_span(sequences: &[Sequence]) -> usize {
    let longest = sequences.iter().map(Vec::len).max().filter(|_| sequences.len() <= FEW_SEQUENCES);
    let is_long = |sequence: &Sequence| {
        sequence.first().is_some_and(|first| first.iter().all(|byte| byte >= 0xE0))
    };
    let most = if sequences.iter().any(is_long) { PADDED_LONG_CHARS } else { PADDED_SPAN };
    span(sequences).max(longest.unwrap_or(0).min(most))
}

/// The share of positions at which some sequence fits, as far as probes look and up to `horizon`.
pub fn rate(sequences: &[Sequence], horizon: usize, model: &TextModel) -> f64 {
    let span = padded_span(sequences).min(horizon);
    let cut = |sequence: &Sequence| sequence.len().min(span);
    let alike = sequences.chunk_by(|a, b| a[..cut(a)] == b[..cut(b)]);
    // What Unicode adds to classes is rare, unless the pattern asks for it.
    let has_ascii =
        |sequence: &Sequence| sequence.first().is_none_or(|bytes| bytes.meets(ByteSet::ASCII));
    let counts_all = model.is_foreign() || !sequences.iter().any(has_ascii);
    alike
        .filter(|sequences| counts_all || has_ascii(&sequences[0]))
        .map(|sequences| sequence_rate(&sequences[0][..cut(&sequences[0])], model))
        .sum()
}

/// Neighbouring bytes of real input are far from independent, so each offset but the rarest counts
/// for less than it would by chance. That goes most of all for a run of one class.
pub fn sequence_rate(sequence: &[ByteSet], model: &TextModel) -> f64 {
    let blunted = |chance: f64| 0.04 + 0.96 * chance;
    let (mut rate, mut chance, mut rarest, mut run) = (1.0, 1.0, 1.0f64, 0);
    for (offset, &bytes) in sequence.iter().enumerate() {
        if offset > 0 && bytes == sequence[offset - 1] {
            run += 1;
            let is_long_word = run >= LONG_WORD && bytes.contains(b'e') && !bytes.contains(b' ');
            rate *=
                if is_long_word { LONG_WORD_GOES_ON } else { f64::sqrt(chance).max(RUN_GOES_ON) };
        } else {
            run = 0;
            chance = model.chance(bytes);
            rarest = rarest.min(chance);
            rate *= blunted(chance);
        }
        if rate < 1e-8 {
            break;
        }
    }
    let rate = rate * rarest / blunted(rarest);
    let is_signs = |bytes: &ByteSet| {
        bytes.len() > 4 || bytes.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
    };
    // A class that takes most bytes, such as `[^)]`, is no sign of a number.
    let is_digits =
        |&bytes: &ByteSet| bytes.len() > 4 && bytes.contains(b'5') && model.chance(bytes) < 0.5;
    let is_format =
        rate < FORMAT_RATE && sequence.iter().any(is_digits) && sequence.iter().all(is_signs);
    if is_format { FORMAT_RATE.min(rarest) } else { rate }
}

/// The sequence that fits wherever one of these does.
pub fn union(sequences: &[Sequence]) -> Sequence {
    (0..span(sequences))
        .map(|offset| sequences.iter().map(|sequence| sequence[offset]).collect())
        .collect()
}

/// A sequence that spells all that has been passed, and so can grow.
#[derive(Clone, Default)]
struct Path {
    sequence: Sequence,
    /// By how many bytes characters of more than their least length can shift what follows.
    slack: usize,
    /// The bytes that can be shifted on from each offset, since the first such character.
    shifting: Vec<ByteSet>,
}

impl Path {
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

#[derive(Clone, Default)]
struct Paths {
    open: Vec<Path>,
    closed: Vec<Sequence>,
}

impl Paths {
    fn close(&mut self) {
        self.closed.extend(self.open.drain(..).map(|path| path.sequence));
    }

    /// Goes on from each open path with each of these.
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
    fn thin(&mut self, limit: usize) {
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

fn merged(mut sequences: Vec<Sequence>) -> Vec<Sequence> {
    sequences.order_by_key(Vec::len);
    sequences.chunk_by(|a, b| a.len() == b.len()).map(union).collect()
}

/// How many branches share the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Company {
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

pub struct Shaper<'a> {
    sets: &'a Sets,
    spellings: FxHashMap<SetId, Rc<Spelling>>,
    pub purpose: Purpose,
    pub company: Company,
    pub work: Work,
}

impl<'a> Shaper<'a> {
    pub fn new(sets: &'a Sets, purpose: Purpose) -> Self {
        Self {
            sets,
            purpose,
            spellings: FxHashMap::default(),
            company: Company::Few,
            work: Work::new(limits::FILTER_WORK),
        }
    }

    /// Every match of the sequence, with `lead` before it, begins with one of these. They tell of so
    /// many of the items.
    pub fn prefixes(&mut self, lead: Sequence, items: &[&Expr]) -> (Vec<Sequence>, usize) {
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

    fn extend(&mut self, paths: &mut Paths, expr: &Expr) {
        self.work.spend(4 * paths.open.len());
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
                paths.thin(MAX_FACTORS);
                let (before, outer) = (std::mem::take(&mut paths.open), self.company);
                for branch in branches {
                    if paths.open.len() + paths.closed.len() > FEW_SEQUENCES {
                        self.company = Company::Many;
                    }
                    let mut after = self.fork(&before, branch);
                    paths.open.append(&mut after.open);
                    paths.closed.append(&mut after.closed);
                }
                self.company = outer;
            }
            Expr::Repeat(repeat, body) => self.repeat(paths, repeat, body),
        }
        paths.thin(MAX_SEQUENCES);
        if paths.closed.len() > MAX_SEQUENCES {
            paths.closed = merged(std::mem::take(&mut paths.closed));
        }
    }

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
            paths.thin(MAX_FACTORS);
            let mut longer = self.fork(&paths.open, body);
            // After one more pass, only an optional item is sure to be over.
            if repeat.max != Some(repeat.min + 1) {
                longer.close();
            }
            paths.open.append(&mut longer.open);
            paths.closed.append(&mut longer.closed);
            // What follows the shortest way is of no use past the end of the others.
            let span = paths.closed.iter().map(Vec::len).min().unwrap_or(usize::MAX);
            paths.closed.extend(
                paths
                    .open
                    .extract_if(.., |path| path.sequence.len() >= span)
                    .map(|path| path.sequence),
            );
        }
    }

    fn step(&mut self, paths: &mut Paths, set: SetId) {
        let spelling = self.spelling(set);
        let is_many = self.company == Company::Many || paths.open.len() > FEW_SEQUENCES;
        let is_in_window = |path: &Path| path.sequence.len() < WINDOW_BYTES;
        let is_hashed =
            is_many || (self.purpose == Purpose::Keys && paths.open.iter().all(is_in_window));
        // A hash cannot allow for a shift, so it gets `ſ` and the Kelvin sign spelt out. They are so rare that their
        // sequences need not go on.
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
