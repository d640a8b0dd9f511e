//! The functions of direct code, which are called *parts*. One begins wherever two paths join, or a block
//! grows too large.

use super::code::{Block, Op};
use crate::base::ids::{Id, PartId};

/// Most operations in one function. In a debug build, each has its own place on the stack.
const PART_WEIGHT: usize = 96;
/// Most blocks inside one another, for the sake of rustc and of a reader.
const PART_DEPTH: usize = 8;
/// A block of up to this weight stays inside its operation, however many siblings it has.
const NESTED_WEIGHT: usize = 8;

/// The functions so far.
#[derive(Default)]
pub struct Parts {
    pub all: Vec<Block>,
    /// The sum of the weights of the functions.
    pub weight: usize,
}

impl Parts {
    /// Adds a function whose body comes later, so that it can call itself.
    pub fn declare(&mut self) -> PartId {
        self.all.push(Block::default());
        PartId::new(self.all.len() - 1)
    }

    pub fn define(&mut self, part: PartId, body: Block) {
        let body = self.in_pieces(body);
        self.weight += body.weight();
        self.all[part.index()] = body;
    }

    pub fn add(&mut self, body: Block) -> PartId {
        let part = self.declare();
        self.define(part, body);
        part
    }

    /// A block that does what `block` does and is cheap to copy: the block itself, or a call.
    pub fn shared(&mut self, block: Block) -> Block {
        if block.is_copied() { block } else { Block::of(Op::Call(self.add(block))) }
    }

    /// A block that does what `block` does and can stand inside an operation that has `siblings` blocks.
    pub fn nested(&mut self, block: Block, siblings: usize) -> Block {
        let is_small = block.weight() <= (PART_WEIGHT / siblings.max(2)).max(NESTED_WEIGHT);
        if is_small && block.depth() < PART_DEPTH { block } else { self.shared(block) }
    }

    /// Splits a block that is too large for one function into pieces, and calls a function for each.
    fn in_pieces(&mut self, block: Block) -> Block {
        if block.ops.len() == 1 || block.weight() <= PART_WEIGHT {
            return block;
        }
        let mut pieces = Vec::new();
        let mut piece = Block::default();
        let mut weight = 0;
        for op in block.ops {
            if weight > 0 && weight + op.weight() > PART_WEIGHT {
                pieces.push(std::mem::take(&mut piece));
                weight = 0;
            }
            weight += op.weight();
            piece.ops.push_back(op);
        }
        pieces.push(piece);
        Block { ops: pieces.into_iter().map(|piece| Op::Call(self.add(piece))).collect() }
    }
}
