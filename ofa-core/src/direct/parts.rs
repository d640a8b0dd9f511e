//! The functions of direct code. One begins wherever two ways join, or a block grows too large.

use super::code::{Block, Op};
use crate::base::ids::{Id, PartId};

/// Most operations in one function. In a debug build, each has its own place on the stack.
const PART_WEIGHT: usize = 96;
/// Most blocks inside one another, for the sake of rustc and of a reader.
const PART_DEPTH: usize = 8;
/// A block of up to this weight stays inside its operation, however many siblings it has.
const NESTED_WEIGHT: usize = 8;

#[derive(Default)]
pub struct Parts {
    pub all: Vec<Block>,
    /// The weight of them all.
    pub weight: usize,
}

impl Parts {
    /// A function whose body comes later, so that it can call itself.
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

    /// The same block, in a form that is cheap to copy.
    pub fn shared(&mut self, block: Block) -> Block {
        if block.is_copied() { block } else { Block::of(Op::Call(self.add(block))) }
    }

    /// The same block, in a form that can stand inside an operation beside so many others.
    pub fn nested(&mut self, block: Block, siblings: usize) -> Block {
        let is_small = block.weight() <= (PART_WEIGHT / siblings.max(2)).max(NESTED_WEIGHT);
        if is_small && block.depth() < PART_DEPTH { block } else { self.shared(block) }
    }

    /// A block that is too large for one function calls one for each piece.
    fn in_pieces(&mut self, block: Block) -> Block {
        if block.ops.len() == 1 || block.weight() <= PART_WEIGHT {
            return block;
        }
        let mut pieces = vec![Block::default()];
        let mut weight = 0;
        for op in block.ops {
            if weight > 0 && weight + op.weight() > PART_WEIGHT {
                pieces.push(Block::default());
                weight = 0;
            }
            weight += op.weight();
            pieces.last_mut().into_iter().zip([op]).for_each(|(piece, op)| piece.ops.push_back(op));
        }
        Block { ops: pieces.into_iter().map(|piece| Op::Call(self.add(piece))).collect() }
    }
}
