//! The ways in which an expression can begin, each as one set of bytes for each offset.

use std::rc::Rc;

use ofa_format::keys::{KEY_BYTES, WINDOW_BYTES};
use ofa_format::table::LONGEST_WINDOW;
use rustc_hash::FxHashMap;

use super::spelling::Spelling;
use crate::alphabet::prior::Prior;
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Repeat, Sets};

pub type Shape = Vec<ByteSet>;

/// Shapes that an alternation may multiply. More are merged first.
const MAX_FACTORS: usize = 16;
const MAX_SHAPES: usize = 8192;
/// With more shapes than this, only their first bytes are of use.
const FEW_SHAPES: usize = 32;
/// A shape ends once its bytes could have shifted further than this.
const MAX_SLACK: usize = 24;

/// The length to which shapes are padded with any byte.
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

/// The length that all the shapes have.
pub fn span(shapes: &[Shape]) -> usize {
    shapes.iter().map(Vec::len).min().unwrap_or(0)
}

/// How far probes look. Among few shapes, a short one need not blunt the others.
pub fn padded_span(shapes: &[Shape]) -> usize {
    let longest = shapes.iter().map(Vec::len).max().filter(|_| shapes.len() <= FEW_SHAPES);
    let is_long =
        |shape: &Shape| shape.first().is_some_and(|first| first.iter().all(|byte| byte >= 0xE0));
    let most = if shapes.iter().any(is_long) { PADDED_LONG_CHARS } else { PADDED_SPAN };
    span(shapes).max(longest.unwrap_or(0).min(most))
}

/// The share of positions at which some shape fits, as far as probes look and up to `horizon`.
pub fn rate(shapes: &[Shape], horizon: usize, prior: &Prior) -> f64 {
    let span = padded_span(shapes).min(horizon);
    let cut = |shape: &Shape| shape.len().min(span);
    let alike = shapes.chunk_by(|a, b| a[..cut(a)] == b[..cut(b)]);
    // What Unicode adds to classes is rare, unless the pattern asks for it.
    let has_ascii = |shape: &Shape| shape.first().is_none_or(|bytes| bytes.meets(ByteSet::ASCII));
    let counts_all = prior.is_foreign() || !shapes.iter().any(has_ascii);
    alike
        .filter(|shapes| counts_all || has_ascii(&shapes[0]))
        .map(|shapes| shape_rate(&shapes[0][..cut(&shapes[0])], prior))
        .sum()
}

/// Neighbouring bytes of real input are far from independent, so each offset but the rarest counts
/// for less than it would by chance. That goes most of all for a run of one class.
pub fn shape_rate(shape: &[ByteSet], prior: &Prior) -> f64 {
    let blunted = |chance: f64| 0.04 + 0.96 * chance;
    let (mut rate, mut chance, mut rarest, mut run) = (1.0, 1.0, 1.0f64, 0);
    for (offset, &bytes) in shape.iter().enumerate() {
        if offset > 0 && bytes == shape[offset - 1] {
            run += 1;
            let is_long_word = run >= LONG_WORD && bytes.contains(b'e') && !bytes.contains(b' ');
            rate *=
                if is_long_word { LONG_WORD_GOES_ON } else { f64::sqrt(chance).max(RUN_GOES_ON) };
        } else {
            run = 0;
            chance = prior.chance(bytes);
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
        |&bytes: &ByteSet| bytes.len() > 4 && bytes.contains(b'5') && prior.chance(bytes) < 0.5;
    let is_format = rate < FORMAT_RATE && shape.iter().any(is_digits) && shape.iter().all(is_signs);
    if is_format { FORMAT_RATE.min(rarest) } else { rate }
}

/// The shape that fits wherever one of these does.
pub fn union(shapes: &[Shape]) -> Shape {
    (0..span(shapes)).map(|offset| shapes.iter().map(|shape| shape[offset]).collect()).collect()
}

/// A shape that spells all that has been passed, and so can grow.
#[derive(Clone, Default)]
struct Path {
    shape: Shape,
    /// By how many bytes characters of more than their least length can shift what follows.
    slack: usize,
    /// The bytes that can be shifted on from each offset, since the first such character.
    shifting: Vec<ByteSet>,
}

impl Path {
    fn push(&mut self, spelling: &Spelling) {
        if self.slack + spelling.slack == 0 {
            return self.shape.extend_from_slice(&spelling.offsets);
        }
        for &bytes in &spelling.offsets {
            let recent = &self.shifting[self.shifting.len().saturating_sub(self.slack)..];
            self.shape.push(recent.iter().copied().chain([bytes]).collect());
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
    closed: Vec<Shape>,
}

impl Paths {
    fn close(&mut self) {
        self.closed.extend(self.open.drain(..).map(|path| path.shape));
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
            self.closed.extend(shifted.map(|path| path.shape));
            let shapes = merged(self.open.drain(..).map(|path| path.shape).collect());
            self.open = shapes.into_iter().map(|shape| Path { shape, ..Path::default() }).collect();
        }
    }
}

fn merged(mut shapes: Vec<Shape>) -> Vec<Shape> {
    shapes.order_by_key(Vec::len);
    shapes.chunk_by(|a, b| a.len() == b.len()).map(union).collect()
}

/// How many branches share the filter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Company {
    Few,
    /// Only the starts of their shapes are of use, and the shift-or pass may look for those.
    Many,
}

/// What the shapes are for.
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
    pub fn prefixes(&mut self, lead: Shape, items: &[&Expr]) -> (Vec<Shape>, usize) {
        let mut paths =
            Paths { open: vec![Path { shape: lead, ..Path::default() }], closed: Vec::new() };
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
                    if paths.open.len() + paths.closed.len() > FEW_SHAPES {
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
        paths.thin(MAX_SHAPES);
        if paths.closed.len() > MAX_SHAPES {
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
                paths.open.extract_if(.., |path| path.shape.len() >= span).map(|path| path.shape),
            );
        }
    }

    fn step(&mut self, paths: &mut Paths, set: SetId) {
        let spelling = self.spelling(set);
        let is_many = self.company == Company::Many || paths.open.len() > FEW_SHAPES;
        let is_in_window = |path: &Path| path.shape.len() < WINDOW_BYTES;
        let is_hashed =
            is_many || (self.purpose == Purpose::Keys && paths.open.iter().all(is_in_window));
        // A hash cannot allow for a shift, so it gets `ſ` and the Kelvin sign spelt out. They are so rare that their
        // shapes need not go on.
        if is_hashed && spelling.slack > 0 && spelling.encodings.len() == 2 {
            paths.fork_by(
                &spelling.encodings.iter().cloned().map(Spelling::exactly).collect::<Vec<_>>(),
            );
            let is_rare = |path: &mut Path| {
                path.shape.len() >= PADDED_SPAN && path.shape.last() == spelling.encodings[0].last()
            };
            paths.closed.extend(paths.open.extract_if(.., is_rare).map(|path| path.shape));
        } else if !is_many
            && matches!(&paths.open[..], [path] if path.shape.is_empty())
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
        for Path { mut shape, .. } in
            paths.open.extract_if(.., |path| path.shape.len() >= longest || path.slack > MAX_SLACK)
        {
            shape.truncate(longest);
            paths.closed.push(shape);
        }
    }
}
