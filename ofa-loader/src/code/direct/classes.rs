//! Classes and probes as values, where generated code has a type for each.

use ofa::__private::{Baseline, ByteClass, Chunk, Class, Compares, LineProbes, Wide, uses_vectors};
use ofa_core::inspect::direct::{ByteSet, Probe, Range, Runs, Test};

/// The bit that a small ASCII letter has and its capital lacks.
const SMALL: u8 = 0x20;

/// A class of single bytes, in each form that the runtime tests.
pub struct LoadedBytes {
    members: ByteSet,
    table: [u8; 32],
    /// The table of all other bytes.
    others: [u8; 32],
    test: Test,
    runs: Runs,
}

impl LoadedBytes {
    pub fn new(members: ByteSet, runs: Runs) -> Self {
        Self {
            members,
            table: members.class(),
            others: members.complement().class(),
            test: Test::of(members),
            runs,
        }
    }
}

/// The members of a class that take one byte.
#[derive(Clone, Copy)]
pub struct Bytes(pub &'static LoadedBytes);

/// A class: its single bytes, and its members outside ASCII.
#[derive(Clone, Copy)]
pub struct LoadedClass {
    pub single: Bytes,
    pub wide: Option<&'static Wide>,
}

impl ByteClass for Bytes {
    fn has(self, byte: u8) -> bool {
        self.0.members.contains(byte)
    }

    fn lanes(self, chunk: Chunk) -> Chunk {
        let cpu = Baseline::NEW;
        let inside = self.0.test.ranges.iter().map(|range| match *range {
            Range::Is(byte) => cpu.is(chunk, byte),
            Range::Between(first, last) => cpu.is_between(chunk, first, last),
            Range::Letters(first, last) => cpu.is_between(cpu.with_bits(chunk, SMALL), first, last),
        });
        let inside = inside.reduce(|a, b| cpu.union(a, b)).expect("a test has a range");
        if self.0.test.is_negated { cpu.complement(inside) } else { inside }
    }

    fn table(self) -> &'static [u8; 32] {
        &self.0.table
    }

    fn has_vectors(self) -> bool {
        self.0.runs == Runs::Vector && uses_vectors()
    }
}

impl Class for LoadedClass {
    type Single = Bytes;

    fn single(self) -> Bytes {
        self.single
    }

    fn wide(self) -> Option<&'static Wide> {
        self.wide
    }
}

/// The probes of direct code. A window passes if it passes all the probes of one alternative.
#[derive(Clone, Copy)]
pub struct Alternatives<'a> {
    pub probes: &'a [Vec<Probe>],
    pub classes: &'a [LoadedClass],
}

impl Alternatives<'_> {
    fn class(self, probe: &Probe) -> Bytes {
        self.classes[probe.class.0 as usize].single
    }
}

impl LineProbes for Alternatives<'_> {
    fn span(self) -> usize {
        self.probes.iter().flatten().map(|probe| probe.offset + 1).max().unwrap_or(0)
    }

    fn passes(self, window: &[u8]) -> bool {
        self.probes
            .iter()
            .any(|all| all.iter().all(|probe| self.class(probe).has(window[probe.offset])))
    }

    fn lanes(self, windows: &[u8]) -> Chunk {
        let cpu = Baseline::NEW;
        let test = |probe: &Probe| {
            let chunk = windows[probe.offset..].first_chunk().expect("the windows are whole");
            self.class(probe).lanes(cpu.load_chunk(chunk))
        };
        let all =
            |probes: &Vec<Probe>| probes.iter().map(test).reduce(|a, b| cpu.intersection(a, b));
        self.probes.iter().filter_map(all).reduce(|a, b| cpu.union(a, b)).expect("there is a probe")
    }

    fn has_vectors(self) -> bool {
        self.class(&self.probes[0][0]).has_vectors()
    }

    fn idle_bytes(self) -> &'static [u8; 32] {
        match self.probes {
            [all] if all[0].offset == 0 => &self.class(&all[0]).0.others,
            _ => &[0; 32],
        }
    }
}
