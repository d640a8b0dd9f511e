//! Writes each engine once, when a plan first names it.

use super::module::Module;
use super::{alphabet, bits, filter, scan, tables, text, threads, walk};
use crate::alphabet::Alphabet;
use crate::ids::{Id, PartId};
use crate::plan::{Form, Part, Role, Stock};

pub struct Engines<'a> {
    pub module: Module,
    pub stock: &'a Stock,
    /// How many tags the walker with groups writes.
    tags: usize,
    alphabet: Option<String>,
    names: Vec<Option<String>>,
}

impl<'a> Engines<'a> {
    pub fn new(stock: &'a Stock, tags: usize) -> Self {
        let mut module = Module::default();
        let alphabet = stock.alphabet.as_ref().ok().map(|own| alphabet::alphabet(&mut module, own));
        Self { module, stock, tags, alphabet, names: vec![None; stock.parts.len()] }
    }

    /// The expression that refers to an engine.
    pub fn get(&mut self, id: PartId) -> String {
        let name = self.names[id.index()].take().unwrap_or_else(|| self.write(id));
        self.names[id.index()].insert(name).clone()
    }

    /// The alphabet, and a reference to it.
    fn alphabet(&self) -> (&'a Alphabet, String) {
        let own = self.stock.alphabet.as_ref().ok();
        own.zip(self.alphabet.clone()).expect("this engine has an alphabet")
    }

    fn write(&mut self, id: PartId) -> String {
        let (stem, kind, value) = match self.stock.part(id) {
            Part::Sieve(sieve) => ("SIEVE", "Sieve", filter::sieve(sieve)),
            Part::Openers(openers) => {
                let (alphabet, sides) =
                    (self.alphabet().1, text::bytes(openers.sides.as_flattened()));
                let barren =
                    text::optional(openers.barren.map(|bytes| text::bytes(&bytes.class())));
                (
                    "OPENERS",
                    "Openers",
                    format!("Openers {{ alphabet: {alphabet}, sides: {sides}, barren: {barren} }}"),
                )
            }
            Part::Bits(streams) => ("BITS", "Bits", bits::bits(&mut self.module, id, streams)),
            Part::Machine(role, scanner) => {
                let (alphabet, name) = self.alphabet();
                let machine = scan::machine(&mut self.module, id, scanner, (alphabet, &name));
                if *role == Role::Leftmost {
                    ("LEFTMOST", "Leftmost", format!("Leftmost({machine})"))
                } else {
                    ("MACHINE", "Machine", machine)
                }
            }
            Part::Walker(role, dfa, Form::Match) => {
                let (alphabet, name) = self.alphabet();
                let tags = if *role == Role::Walker { self.tags } else { 0 };
                return walk::walker(
                    &mut self.module,
                    (id, dfa),
                    (alphabet, &name),
                    tags,
                    &self.stock.options,
                );
            }
            Part::Walker(_, dfa, _) => ("TABLE", "Table", tables::walk(dfa, &self.alphabet().1)),
            Part::Backtracker(program) => {
                let own =
                    program.alphabet.as_ref().map(|own| alphabet::alphabet(&mut self.module, own));
                (
                    "BACKTRACKER",
                    "Backtracker",
                    tables::backtracker(program, own.as_deref().unwrap_or("&Alphabet::UNUSED")),
                )
            }
            Part::WordNfa(nfa, origin) => {
                ("WORDS", "WordNfa", tables::word_nfa(nfa, *origin, &self.alphabet().1))
            }
            Part::ThreadNfa(nfa, origin) => {
                ("THREADS", "ThreadNfa", threads::threads(nfa, *origin, &self.stock.sets))
            }
        };
        self.module.fixed(stem, kind, value)
    }
}
