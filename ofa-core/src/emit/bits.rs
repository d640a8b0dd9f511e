//! Bit-stream operations as plain code on `u64`, which needs no instruction set of its own.

use super::module::Module;
use super::{filter, text};
use crate::bits::{Bits, Carry, Class, Op, Stream};
use crate::ids::PartId;

pub fn bits(module: &mut Module, id: PartId, bits: &Bits) -> String {
    let (count, classes, code, ends) =
        (bits.carries, bits.classes.len(), ops(&bits.ops), stream(bits.ends));
    let combine = module.code(
        id,
        ("Combine", "BitsCode"),
        &format!(
            "fn combine(&self, masks: &Masks, carries: u64, ends: &mut [u64]) -> u64 {{
            let masks = &masks[..{classes}];
            each_block::<{count}>(carries, ends, |block, carries| {{ {code} {ends} }})
        }}"
        ),
    );
    format!("Bits {{ classes: {}, code: {combine} }}", filter::probes(&bits.classes))
}

fn ops(ops: &[(Stream, Op)]) -> String {
    text::list(
        ops.iter()
            .map(|(result, operation)| format!("let {} = {};", stream(*result), op(operation))),
        "",
    )
}

fn op(op: &Op) -> String {
    let mask = |&Class(class): &Class| format!("masks[{class}][block]");
    match op {
        Op::Advance(from, class, Carry(carry)) => {
            format!("carries.advance({carry}, {}, {})", stream(*from), mask(class))
        }
        Op::Star(from, class, Carry(carry)) => {
            format!("carries.star({carry}, {}, {})", stream(*from), mask(class))
        }
        Op::Before(from, class) => format!("{} & {}", stream(*from), mask(class)),
        Op::Or(a, b) => format!("{} | {}", stream(*a), stream(*b)),
        Op::Loop { start, input, body, output } => {
            let (start, input, body, output) =
                (stream(*start), stream(*input), ops(body), stream(*output));
            format!("fixed_point({start}, #[inline(always)] |{input}| {{ {body} {output} }})")
        }
    }
}

fn stream(stream: Stream) -> String {
    match stream {
        Stream::Everywhere => "EVERYWHERE".to_owned(),
        Stream::Computed(index) => format!("s{index}"),
    }
}
