//! Stands in for the operations on bit streams.

use ofa::__private::{BitsCode, Carries, EVERYWHERE, Masks, each_block, fixed_point};
use ofa_core::inspect::Code;
use ofa_core::inspect::automata::{Bits, Op, Stream};

use crate::module::{Load, Value};
use crate::value::leak;

/// As many carries as the runtime can keep. Those that no operation uses stay 0.
const CARRIES: usize = u64::BITS as usize;

struct Interpreter(Bits);

impl Load for &'static dyn BitsCode {
    fn load(value: Value<'_>) -> Self {
        let Code::Bits(bits) = value.code() else { value.unknown() };
        leak(Interpreter(bits.clone()))
    }
}

impl BitsCode for Interpreter {
    fn combine(&self, masks: &Masks, carries: u64, ends: &mut [u64]) -> u64 {
        each_block::<CARRIES>(carries, ends, |index, carries| {
            let mut block = Block { masks, index, carries, streams: Vec::new() };
            block.run(&self.0.ops);
            block.get(self.0.ends)
        })
    }
}

/// The streams of one block of 64 bytes, as they are computed.
struct Block<'a> {
    masks: &'a Masks,
    index: usize,
    carries: &'a mut Carries<CARRIES>,
    streams: Vec<u64>,
}

impl Block<'_> {
    fn get(&self, stream: Stream) -> u64 {
        match stream {
            Stream::Everywhere => EVERYWHERE,
            Stream::Computed(index) => self.streams[index],
        }
    }

    fn set(&mut self, stream: Stream, bits: u64) {
        let Stream::Computed(index) = stream else {
            unreachable!("an operation makes a new stream")
        };
        self.streams.resize(self.streams.len().max(index + 1), 0);
        self.streams[index] = bits;
    }

    fn run(&mut self, ops: &[(Stream, Op)]) {
        let Self { masks, index, .. } = *self;
        for (result, op) in ops {
            let bits = match *op {
                Op::Advance(from, class, carry) => {
                    self.carries.advance(carry.0, self.get(from), masks[class.0][index])
                }
                Op::Star(from, class, carry) => {
                    self.carries.star(carry.0, self.get(from), masks[class.0][index])
                }
                Op::Before(from, class) => self.get(from) & masks[class.0][index],
                Op::Or(a, b) => self.get(a) | self.get(b),
                Op::Loop { start, input, ref body, output } => {
                    fixed_point(self.get(start), |all| {
                        self.set(input, all);
                        self.run(body);
                        self.get(output)
                    })
                }
            };
            self.set(*result, bits);
        }
    }
}
