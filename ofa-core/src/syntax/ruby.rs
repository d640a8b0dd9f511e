//! What the named classes hold in Ruby, whose syntax grok has. Each is spelt for regex-syntax.

use regex_syntax::ast::{ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetItem};

/// The members of `\d`, `\s` and `\w`, which are ASCII in Ruby.
pub fn perl_class(kind: &ClassPerlKind) -> &'static str {
    match kind {
        ClassPerlKind::Digit => "[0-9]",
        ClassPerlKind::Space => r"[\t-\r ]",
        ClassPerlKind::Word => "[0-9A-Z_a-z]",
    }
}

/// The word characters of Ruby's `\b`. Unlike those of `regex`, they include six fractions and
/// superscripts, and no joiners.
pub const WORD_OF_BOUNDARIES: &str = r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}²³¹¼½¾]";

/// The members of `[[:alpha:]]` and the like, which are Unicode in Ruby.
pub fn posix_class(kind: &ClassAsciiKind) -> &'static str {
    match kind {
        ClassAsciiKind::Alnum => r"[\p{Alphabetic}\p{Nd}]",
        ClassAsciiKind::Alpha => r"\p{Alphabetic}",
        ClassAsciiKind::Ascii => r"[\x00-\x7F]",
        ClassAsciiKind::Blank => r"[\t\p{Zs}]",
        ClassAsciiKind::Cntrl => r"\p{Cc}",
        ClassAsciiKind::Digit => r"\p{Nd}",
        ClassAsciiKind::Graph => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        ClassAsciiKind::Lower => r"\p{Lowercase}",
        ClassAsciiKind::Print => r"[^\p{Cc}\p{Cn}\p{Zl}\p{Zp}]",
        ClassAsciiKind::Punct => r"[\p{P}$+<=>^`|~]",
        ClassAsciiKind::Space => r"\p{White_Space}",
        ClassAsciiKind::Upper => r"\p{Uppercase}",
        ClassAsciiKind::Word => r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}]",
        ClassAsciiKind::Xdigit => "[0-9A-Fa-f]",
    }
}

/// Whether a class in brackets holds `\w` or `[:ascii:]`. These have `k` and `s`, but not the Kelvin sign
/// and `ſ`, which fold to them.
pub fn has_ascii_class(set: &ClassSet) -> bool {
    fn in_item(item: &ClassSetItem) -> bool {
        match item {
            ClassSetItem::Perl(class) => class.kind == ClassPerlKind::Word,
            ClassSetItem::Ascii(class) => class.kind == ClassAsciiKind::Ascii,
            ClassSetItem::Bracketed(class) => has_ascii_class(&class.kind),
            ClassSetItem::Union(union) => union.items.iter().any(in_item),
            _ => false,
        }
    }
    match set {
        ClassSet::Item(item) => in_item(item),
        ClassSet::BinaryOp(op) => has_ascii_class(&op.lhs) || has_ascii_class(&op.rhs),
    }
}
