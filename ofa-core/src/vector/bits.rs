//! Compiles a small pattern to operations on bit streams, which find all ends in 64 bytes at
//! once however dense they are (Cameron et al., *Bitwise data parallelism in regular expression
//! matching*).
//!
//! Bit `i` of a stream says that a partial match has got as far as position `i`.

use ofa_common::filter::{MAX_BIT_CLASSES, ProbeParts};

use crate::base::byte_set::ByteSet;
use crate::base::ids::Interner;
use crate::base::options::Haystack;
use crate::syntax::{Expr, Repeat, Set, Sets};
use crate::vector::lookup;

/// Most operations with a carry. With more for each block, the scalar machine is about as fast.
const MAX_CARRIES: usize = 40;

/// A set of positions, with a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Every position: a match can start anywhere.
    Everywhere,
    /// The result of an operation, or the input of a loop's body.
    Computed(usize),
}

/// The index of a class of bytes. Each block of input has a mask for each class.
#[derive(Clone, Copy, Debug)]
pub struct Class(pub usize);

/// The index of a carry: the bit that an operation hands from one block to the next.
#[derive(Clone, Copy, Debug)]
pub struct Carry(pub usize);

/// An operation that computes a stream from others.
#[derive(Clone, Debug)]
pub enum Op {
    /// Moves each position past one byte of the class.
    Advance(Stream, Class, Carry),
    /// Moves each position past any number of bytes of the class.
    Star(Stream, Class, Carry),
    /// Keeps the positions whose next byte is in the class.
    Before(Stream, Class),
    Or(Stream, Stream),
    /// Moves the positions of `start` through any number of passes of `body`, which leads from `input` to
    /// `output`.
    Loop {
        start: Stream,
        input: Stream,
        body: Vec<(Stream, Op)>,
        output: Stream,
    },
}

/// A pattern as a straight-line program over bit streams.
#[derive(Clone, Debug)]
pub struct Bits {
    /// An exact test for each class.
    pub classes: Vec<ProbeParts>,
    /// The operations in order, each with the stream that it defines.
    pub ops: Vec<(Stream, Op)>,
    /// The positions at which a match ends.
    pub ends: Stream,
    pub carries: usize,
}

/// Compiles a pattern, unless it is too large, has an assertion or nested loops, or matches everywhere.
pub fn compile(expr: &Expr, sets: &Sets, haystack: Haystack) -> Option<Bits> {
    let classes = Interner::default();
    let mut compiler = Compiler {
        sets,
        haystack,
        classes,
        ops: Vec::new(),
        streams: 0,
        carries: 0,
        in_loop: false,
    };
    let ends =
        compiler.expr(expr, Stream::Everywhere).filter(|&ends| ends != Stream::Everywhere)?;
    let classes = compiler
        .classes
        .values()
        .iter()
        .map(|&class| lookup::exact(class))
        .collect::<Option<_>>()?;
    Some(Bits { classes, ops: compiler.ops, ends, carries: compiler.carries })
}

struct Compiler<'a> {
    sets: &'a Sets,
    haystack: Haystack,
    classes: Interner<usize, ByteSet>,
    ops: Vec<(Stream, Op)>,
    streams: usize,
    carries: usize,
    in_loop: bool,
}

impl Compiler<'_> {
    /// The positions at which `expr` ends, if it starts at those of `from`.
    fn expr(&mut self, expr: &Expr, from: Stream) -> Option<Stream> {
        match expr {
            Expr::Name(_) => Some(from),
            Expr::Look(_) | Expr::Around(..) | Expr::Atomic(..) => None,
            Expr::Set(set) => self.step(&self.sets[*set], from),
            Expr::Group(..) | Expr::Concat(_) => {
                expr.children().iter().try_fold(from, |from, item| self.expr(item, from))
            }
            Expr::Alternation(branches) => {
                let first = self.expr(branches.first()?, from)?;
                branches[1..].iter().try_fold(first, |all, branch| {
                    let ends = self.expr(branch, from)?;
                    Some(self.or(all, ends))
                })
            }
            Expr::Repeat(repeat, body) => self.repeat(repeat, body, from),
        }
    }

    fn repeat(&mut self, repeat: &Repeat, body: &Expr, from: Stream) -> Option<Stream> {
        let mut ends = (0..repeat.min).try_fold(from, |from, _| self.expr(body, from))?;
        if from == Stream::Everywhere {
            // The repeat can start anywhere, so wherever more than `min` passes end, the last `min` of them
            // do too.
            return Some(ends);
        }
        let Some(max) = repeat.max else { return self.star(body, ends) };
        for _ in repeat.min..max {
            let further = self.expr(body, ends)?;
            ends = self.or(ends, further);
        }
        Some(ends)
    }

    /// Moves past one member of a set.
    fn step(&mut self, set: &Set, from: Stream) -> Option<Stream> {
        let class = self.class(self.bytes(set)?.intersection(self.char_starts(set)))?;
        let carry = self.carry()?;
        let next = self.push(Op::Advance(from, class, carry));
        if matches!(set, Set::Bytes(_)) {
            Some(next)
        } else {
            self.run(set, ByteSet::CONTINUATION, next)
        }
    }

    /// Moves past any number of passes of `body`.
    fn star(&mut self, body: &Expr, start: Stream) -> Option<Stream> {
        match body {
            Expr::Set(set) => {
                return self.run(&self.sets[*set], self.bytes(&self.sets[*set])?, start);
            }
            Expr::Group(_, inner) => return self.star(inner, start),
            _ if self.in_loop => return None,
            _ => {}
        }
        let outer = std::mem::take(&mut self.ops);
        let input = self.stream();
        self.in_loop = true;
        let output = self.expr(body, input)?;
        self.in_loop = false;
        let body = std::mem::replace(&mut self.ops, outer);
        Some(self.push(Op::Loop { start, input, body, output }))
    }

    /// Moves past any number of `bytes`, and stops only where a member of `set` could begin or end.
    fn run(&mut self, set: &Set, bytes: ByteSet, from: Stream) -> Option<Stream> {
        let class = self.class(bytes)?;
        let carry = self.carry()?;
        let ends = self.push(Op::Star(from, class, carry));
        if matches!(set, Set::Bytes(_)) {
            return Some(ends);
        }
        let starts = self.class(self.char_starts(set))?;
        Some(self.push(Op::Before(ends, starts)))
    }

    /// The bytes that members consist of, if those alone decide membership. In valid UTF-8 they
    /// do for a set such as `.`, which has every character outside ASCII.
    fn bytes(&self, set: &Set) -> Option<ByteSet> {
        match set {
            Set::Bytes(bytes) => Some(*bytes),
            Set::Chars(chars) => (self.haystack == Haystack::Text && chars.has_all_non_ascii())
                .then(|| chars.ascii.union(ByteSet::NON_ASCII)),
        }
    }

    /// The bytes before which a member of `set` can begin or end.
    fn char_starts(&self, set: &Set) -> ByteSet {
        let inside_char = matches!(set, Set::Chars(_)) && self.haystack == Haystack::Text;
        if inside_char { ByteSet::CONTINUATION } else { ByteSet::EMPTY }.complement()
    }

    fn or(&mut self, a: Stream, b: Stream) -> Stream {
        match (a, b) {
            (Stream::Everywhere, _) | (_, Stream::Everywhere) => Stream::Everywhere,
            _ if a == b => a,
            _ => self.push(Op::Or(a, b)),
        }
    }

    fn class(&mut self, bytes: ByteSet) -> Option<Class> {
        Some(self.classes.intern(&bytes)).filter(|&index| index < MAX_BIT_CLASSES).map(Class)
    }

    fn carry(&mut self) -> Option<Carry> {
        self.carries += 1;
        (self.carries <= MAX_CARRIES).then_some(Carry(self.carries - 1))
    }

    fn stream(&mut self) -> Stream {
        self.streams += 1;
        Stream::Computed(self.streams - 1)
    }

    fn push(&mut self, op: Op) -> Stream {
        let stream = self.stream();
        self.ops.push((stream, op));
        stream
    }
}
