//! From a pattern's text to its expression tree.

mod expr;
mod factor;
mod labels;
mod look;
mod parse;
mod sets;
mod utf8;

use regex_syntax::hir::{Class, Hir, HirKind};

pub use self::expr::{Expr, Greed, Repeat, Width};
pub use self::labels::labels;
pub use self::look::{Look, Side};
pub use self::sets::{CharSet, Set, Sets};
pub use self::utf8::Lowering;
use crate::byte_set::ByteSet;
use crate::{Error, Haystack, limits};

/// A parsed pattern.
#[derive(Debug)]
pub struct Syntax {
    pub expr: Expr,
    /// The name of each group, from group 0.
    pub names: Vec<Option<String>>,
    /// How many groups take part in a match, if that never varies.
    pub static_groups: Option<usize>,
}

pub fn parse(pattern: &str, haystack: Haystack, sets: &mut Sets) -> Result<Syntax, Error> {
    let hir = parse::to_hir(pattern, haystack)?;
    let mut converter = Converter { sets, names: vec![None] };
    let expr = converter.convert(&hir);
    if expr.size() > limits::NFA_STATES {
        return Err(too_large());
    }
    let static_groups = hir.properties().static_explicit_captures_len().map(|groups| groups + 1);
    Ok(Syntax { expr, names: converter.names, static_groups })
}

pub fn too_large() -> Error {
    Error::new(format!(
        "over the size limit of {} states once repeats are written out\n\
         help: lower the repeat counts, or use `+` and check the length of the match",
        limits::NFA_STATES
    ))
}

struct Converter<'a> {
    sets: &'a mut Sets,
    names: Vec<Option<String>>,
}

impl Converter<'_> {
    fn convert(&mut self, hir: &Hir) -> Expr {
        match hir.kind() {
            HirKind::Empty => Expr::EMPTY,
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Bytes(class)) => {
                let bytes = class.iter().flat_map(|range| range.start()..=range.end());
                self.set(&Set::Bytes(bytes.collect()))
            }
            HirKind::Class(Class::Unicode(class)) => self.set(&Set::of_class(class)),
            HirKind::Look(look) => Expr::Look(Look::new(*look)),
            HirKind::Repetition(repetition) => {
                let repeat = Repeat {
                    min: repetition.min as usize,
                    max: repetition.max.map(|max| max as usize),
                    greed: if repetition.greedy { Greed::Greedy } else { Greed::Lazy },
                    always_advances: repetition.sub.properties().minimum_len() > Some(0),
                };
                Expr::Repeat(repeat, Box::new(self.convert(&repetition.sub)))
            }
            HirKind::Capture(capture) => {
                let group = capture.index as usize;
                self.names.resize(self.names.len().max(group + 1), None);
                self.names[group] = capture.name.as_deref().map(str::to_owned);
                Expr::Group(group, Box::new(self.convert(&capture.sub)))
            }
            HirKind::Concat(items) => Expr::concat(items.iter().map(|item| self.convert(item))),
            HirKind::Alternation(branches) => {
                let branches = branches.iter().map(|branch| self.convert(branch)).collect();
                factor::alternation(branches, self.sets)
            }
        }
    }

    fn literal(&mut self, bytes: &[u8]) -> Expr {
        let mut items = Vec::new();
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                items.push(self.set(&Set::of_char(c)));
            }
            for &byte in chunk.invalid() {
                items.push(self.set(&Set::Bytes(ByteSet::of(byte))));
            }
        }
        Expr::concat(items)
    }

    fn set(&mut self, set: &Set) -> Expr {
        Expr::Set(self.sets.intern(set))
    }
}
