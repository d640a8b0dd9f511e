//! The ways in which an expression can begin, each as one set of bytes for each offset.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::byte_set::ByteSet;
use crate::ids::SetId;
use crate::limits::{self, Work};
use crate::prior;
use crate::syntax::{Expr, Repeat, Set, Sets};

pub type Shape = Vec<ByteSet>;

/// The longest shape.
const MAX_SPAN: usize = 16;
/// Shapes that a class or an alternation may multiply. More are merged first.
const MAX_FACTORS: usize = 16;
const MAX_SHAPES: usize = 8192;

/// The length that all the shapes have.
pub fn span(shapes: &[Shape]) -> usize {
    shapes.iter().map(Vec::len).min().unwrap_or(0)
}

/// The share of positions at which some shape fits, as far as all go and up to `horizon`.
pub fn rate(shapes: &[Shape], horizon: usize) -> f64 {
    let span = span(shapes).min(horizon);
    let alike = shapes.chunk_by(|a, b| a[..span] == b[..span]);
    alike.map(|shapes| shape_rate(&shapes[0][..span])).sum()
}

/// Neighbouring bytes of real input are far from independent, so each offset counts for less
/// than it would by chance, and the more so the commoner it is.
pub fn shape_rate(shape: &[ByteSet]) -> f64 {
    let mut rate = 1.0;
    for (offset, &bytes) in shape.iter().enumerate() {
        let chance = prior::chance(bytes);
        rate *= if offset == 0 { chance } else { 0.04 + 0.96 * chance };
        if rate < 1e-9 {
            break;
        }
    }
    rate
}

/// The shape that fits wherever one of these does.
pub fn union(shapes: &[Shape]) -> Shape {
    let at =
        |offset: usize| shapes.iter().fold(ByteSet::EMPTY, |all, shape| all.union(shape[offset]));
    (0..span(shapes)).map(at).collect()
}

/// Shapes under construction.
#[derive(Clone, Default)]
struct Paths {
    /// These spell all that has been passed, and so can grow.
    open: Vec<Shape>,
    closed: Vec<Shape>,
}

impl Paths {
    fn of(open: Vec<Shape>) -> Self {
        Self { open, closed: Vec::new() }
    }
}

/// Merges shapes of equal length, if there are more than `limit`.
fn thin(shapes: &mut Vec<Shape>, limit: usize) {
    if shapes.len() > limit {
        shapes.sort_by_key(Vec::len);
        *shapes = shapes.chunk_by(|a, b| a.len() == b.len()).map(union).collect();
    }
}

pub struct Shaper<'a> {
    sets: &'a Sets,
    encodings: FxHashMap<SetId, Rc<[Shape]>>,
    pub work: Work,
}

impl<'a> Shaper<'a> {
    pub fn new(sets: &'a Sets) -> Self {
        Self { sets, encodings: FxHashMap::default(), work: Work::new(limits::FILTER_WORK) }
    }

    /// Every match of the sequence begins with one of these.
    pub fn prefixes(&mut self, items: &[&Expr]) -> Vec<Shape> {
        let mut paths = Paths::of(vec![Shape::new()]);
        for item in items {
            self.extend(&mut paths, item);
        }
        paths.closed.append(&mut paths.open);
        self.work.spend(paths.closed.len() * MAX_SPAN);
        paths.closed
    }

    fn extend(&mut self, paths: &mut Paths, expr: &Expr) {
        self.work.spend(4 * paths.open.len());
        if self.work.is_spent() {
            paths.closed.append(&mut paths.open);
        }
        if paths.open.is_empty() {
            return;
        }
        match expr {
            Expr::Set(set) => self.step(paths, *set),
            Expr::Look(_) | Expr::Group(..) | Expr::Concat(_) => {
                expr.children().iter().for_each(|child| self.extend(paths, child));
            }
            Expr::Alternation(branches) => {
                thin(&mut paths.open, MAX_FACTORS);
                let before = std::mem::take(&mut paths.open);
                for branch in branches {
                    let mut after = self.fork(&before, branch);
                    paths.open.append(&mut after.open);
                    paths.closed.append(&mut after.closed);
                }
            }
            Expr::Repeat(repeat, body) => self.repeat(paths, repeat, body),
        }
        thin(&mut paths.open, MAX_SHAPES);
        thin(&mut paths.closed, MAX_SHAPES);
    }

    fn fork(&mut self, open: &[Shape], expr: &Expr) -> Paths {
        let mut paths = Paths::of(open.to_vec());
        self.extend(&mut paths, expr);
        paths
    }

    fn repeat(&mut self, paths: &mut Paths, repeat: &Repeat, body: &Expr) {
        for _ in 0..repeat.min.min(MAX_SPAN) {
            self.extend(paths, body);
        }
        if repeat.min > MAX_SPAN {
            paths.closed.append(&mut paths.open);
        } else if repeat.max != Some(repeat.min) {
            thin(&mut paths.open, MAX_FACTORS);
            let mut longer = self.fork(&paths.open, body);
            paths.closed.append(&mut longer.closed);
            // After one more pass, only an optional item is sure to be over.
            let is_over = repeat.max == Some(repeat.min + 1);
            if is_over { &mut paths.open } else { &mut paths.closed }.append(&mut longer.open);
        }
    }

    fn step(&mut self, paths: &mut Paths, set: SetId) {
        if let Set::Bytes(bytes) = &self.sets[set] {
            paths.open.iter_mut().for_each(|shape| shape.push(*bytes));
        } else {
            let encodings = self.encodings(set);
            if encodings.len() > 1 {
                thin(&mut paths.open, MAX_FACTORS / 4);
            }
            let longer = paths.open.iter().flat_map(|shape| {
                encodings.iter().map(move |encoding| [shape.as_slice(), encoding].concat())
            });
            paths.open = longer.collect();
        }
        for mut full in paths.open.extract_if(.., |shape| shape.len() >= MAX_SPAN) {
            full.truncate(MAX_SPAN);
            paths.closed.push(full);
        }
    }

    /// One shape for each length that a member of the set can have.
    fn encodings(&mut self, id: SetId) -> Rc<[Shape]> {
        const MAX_RANGES: usize = 16;
        let set = &self.sets[id];
        Rc::clone(self.encodings.entry(id).or_insert_with(|| {
            let mut shapes: Vec<Shape> = match set {
                Set::Chars(chars) if chars.ranges().len() <= MAX_RANGES => {
                    chars.encodings().collect()
                }
                _ => [(0xC2..=0xDF, 2), (0xE0..=0xEF, 3), (0xF0..=0xF4, 4)]
                    .map(|(leads, len)| {
                        let mut shape = vec![ByteSet::CONTINUATION; len];
                        shape[0] = leads.collect();
                        shape
                    })
                    .into(),
            };
            if !set.single_bytes().is_empty() {
                shapes.push(vec![set.single_bytes()]);
            }
            thin(&mut shapes, 1);
            shapes.into()
        }))
    }
}
