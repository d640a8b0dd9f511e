//! Characters, classes and assertions, from regex-syntax's `Hir` to our tree.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::expr::Expr;
use super::look::Look;
use super::sets::{Set, Sets};
use crate::base::byte_set::ByteSet;

/// Converts a literal, a class or an assertion. `hir` has no children.
pub fn convert(hir: &Hir, sets: &mut Sets) -> Expr {
    match hir.kind() {
        HirKind::Literal(literal) => bytes(&literal.0, sets),
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class.iter().map(|range| ByteSet::range(range.start(), range.end()));
            Expr::Set(sets.intern(&Set::Bytes(ranges.collect())))
        }
        HirKind::Class(Class::Unicode(class)) => Expr::Set(sets.intern(&Set::of_class(class))),
        HirKind::Look(look) => Expr::Look(Look::new(*look)),
        _ => Expr::EMPTY,
    }
}

/// A literal as one set for each character, and one for each byte that is not valid UTF-8.
fn bytes(bytes: &[u8], sets: &mut Sets) -> Expr {
    let mut items = Vec::new();
    for chunk in bytes.utf8_chunks() {
        let chars = chunk.valid().chars().map(Set::of_char);
        let others = chunk.invalid().iter().map(|&byte| Set::Bytes(ByteSet::of(byte)));
        items.extend(chars.chain(others).map(|set| Expr::Set(sets.intern(&set))));
    }
    Expr::concat(items)
}
