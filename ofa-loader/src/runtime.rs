//! Loads the runtime's types.

#[allow(clippy::wildcard_imports, reason = "generated code has the same names in scope")]
use ofa::__private::*;
use syn::{Expr, GenericArgument, PathArguments};

use crate::module::{Load, Value};
use crate::reads;

/// The type of every loaded pattern.
pub struct Loaded(pub &'static Program);

impl Pattern for Loaded {
    fn program(&self) -> &'static Program {
        self.0
    }
}

macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                Self { $($field: value.field(stringify!($field)).load()),* }
            }
        }
    )*};
}

/// Each variant comes with the indices of its fields.
macro_rules! enums {
    ($($name:ident { $($variant:ident $(($($index:literal),*))?),* })*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                match value.name().as_str() {
                    $(stringify!($variant) => Self::$variant $(($(value.at($index).load()),*))?,)*
                    _ => value.unknown(),
                }
            }
        }
    )*};
}

/// Values that one call makes.
macro_rules! calls {
    ($($name:ident = $function:path [$($index:literal),*];)*) => {$(
        impl Load for $name {
            fn load(value: Value<'_>) -> Self {
                $function($(value.at($index).load()),*)
            }
        }
    )*};
}

structs! {
    About { source, names, static_groups, lengths }
    Around { toward, wanted, first_state, states, start, longest }
    Backtracker { ops, start, guard, allowance, classes, text, lists, alphabet, members }
    Bits { classes, code }
    Chars { table, symbols, invalid, trailing }
    Ends { sieve, bits, reader }
    Filter { finder, span, short, lead, reach }
    Gate { firsts, seconds, needs }
    Grams { span, byte_mask, present, details }
    Lengths { min, max, tail }
    Literal { text, offset, others, is_longer }
    Machine { alphabet, starts, timing, idle_lookahead, body }
    Openers { alphabet, sides, barren }
    Program { about, test, first_end, whole, span, captures, every_end, stream }
    Reporter { ends, reports }
    Room { states, depth, threads }
    Seek { sieve, tries, matcher, sweep }
    Share { every, first, members, mask }
    Sieve { first, second, is_sparse }
    Table { alphabet, starts, cells }
    WordTables { alphabet, origin, sets, sides, jumps, first_jumps, ways, members }
}

enums! {
    Captures { Along(0), After(0, 1) }
    EveryEnd { AtEnd(0), Scan(0) }
    Finder { Probes(0), Grams(0) }
    FirstEnd { AtStart(0), AtEnd(0), Scan(0) }
    Matcher { Walker(0), Table(0), Backtracker(0, 1), Nfa(0) }
    Method { Byte, Folded, Set, Bucket }
    Nfa { Words(0), Threads(0) }
    Origin { Start, Chars, Bytes }
    Span { AtStart(0, 1), AtEnd(0), NearEnd(0, 1), Seek(0) }
    Sweep { Fixed(0, 1), FirstEnd(0, 1), Leftmost(0, 1), Nfa(0) }
    Test { FirstEnd(0), Span(0), Loose(0, 1, 2) }
    Timing { Prompt, Delayed }
    Toward { Ahead, Behind }
    Tries { Never, Needless(0), Each(0), Strides(0) }
    Unit { Byte, Char }
    Wanted { Match, NoMatch }
    Whole { Test(0), Reverse(0), LastEnd(0), Matcher(0) }
}

calls! {
    Leftmost = Leftmost[0];
    Probes = Probes::new[0, 1, 2, 3, 4];
    Run = Run[0, 1, 2];
    Words = Words[0];
}

impl Load for Alphabet {
    fn load(value: Value<'_>) -> Self {
        if value.name() == "UNUSED" {
            return Self::UNUSED;
        }
        let (symbols, end) = (value.field("symbols").load(), value.field("end").load());
        Self { symbols, end, chars: value.field("chars").load() }
    }
}

impl Load for CharTable {
    fn load(value: Value<'_>) -> Self {
        if value.name() == "COMMON" {
            return Self { ..COMMON };
        }
        let (two_byte, index) = (value.field("two_byte").load(), value.field("index").load());
        Self {
            two_byte,
            index,
            blocks: value.field("blocks").load(),
            runs: value.field("runs").load(),
        }
    }
}

impl Load for Body {
    fn load(value: Value<'_>) -> Self {
        match value.name().as_str() {
            "Code" => Self::Code(value.at(0).load()),
            "Forward" => Self::Forward(value.at(0).load(), value.at(1).load()),
            _ => Self::Skipping(value.at(0).load(), value.at(1).load(), reads::byte_at),
        }
    }
}

impl Load for Reader {
    fn load(value: Value<'_>) -> Self {
        match value.name().as_str() {
            "Machine" => Self::Machine(value.at(0).load()),
            _ => scanning(value.at(0).load()),
        }
    }
}

impl Load for WordNfa {
    fn load(value: Value<'_>) -> Self {
        let PathArguments::AngleBracketed(list) = &value.segment().arguments else {
            value.unknown()
        };
        let Some(GenericArgument::Const(words)) = list.args.first() else { value.unknown() };
        let new = match value.part(words).load::<usize>() {
            1 => Self::new::<1>,
            2 => Self::new::<2>,
            4 => Self::new::<4>,
            8 => Self::new::<8>,
            _ => Self::new::<16>,
        };
        new(value.at(0).load())
    }
}

impl Load for ThreadNfa {
    fn load(call: Value<'_>) -> Self {
        let field = |name| call.at(0).field(name);
        checked(Self {
            states: field("states").load(),
            data: field("data").load(),
            start: field("start").load(),
            origin: field("origin").load(),
            arounds: field("arounds").load(),
            members: field("members").load(),
            room: field("room").load(),
            slots: field("slots").load(),
            // A size that is not known until now has to come from the heap.
            scratch: Scratch::of::<{ 1 << 26 }>(),
        })
    }
}

impl Load for SetProgram {
    fn load(call: Value<'_>) -> Self {
        let Expr::MethodCall(checked) = call.expr else { call.unknown() };
        let field = |name| call.part(&checked.receiver).field(name);
        let (patterns, shares) = (field("patterns").load(), field("shares").load());
        Self { patterns, shares, gate: field("gate").load() }.checked()
    }
}
