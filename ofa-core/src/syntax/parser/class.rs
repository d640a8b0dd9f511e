//! Classes in brackets. They are read into regex-syntax's tree, from which it works out the members.

use regex_syntax::ast::{
    Ast, ClassAscii, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetBinaryOp,
    ClassSetBinaryOpKind, ClassSetItem, ClassSetRange, ClassSetUnion, ErrorKind,
};

use super::escape::Within;
use super::refusals;
use super::state::{Dialect, Parser};
use crate::base::error::Error;
use crate::syntax::expr::Expr;
use crate::syntax::ruby;
use crate::syntax::span::span_of;

/// The operators between classes. Ruby has only the first.
const OPERATORS: [(&str, ClassSetBinaryOpKind); 3] = [
    ("&&", ClassSetBinaryOpKind::Intersection),
    ("--", ClassSetBinaryOpKind::Difference),
    ("~~", ClassSetBinaryOpKind::SymmetricDifference),
];

/// The likely reason, if a class turns out to have no closing bracket.
#[derive(Clone, Copy)]
enum UnclosedCause {
    Unknown,
    /// A `]` that came first, and so was a character.
    FirstBracket,
    /// A `[` that opened a nested class, which took the `]`.
    InnerClass,
}

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Result<Expr, Error> {
        let class = self.bracketed()?;
        self.folding_leaf(&Ast::class_bracketed(class))
    }

    fn bracketed(&mut self) -> Result<ClassBracketed, Error> {
        let start = self.reader.at;
        self.reader.next();
        self.descend(start)?;
        self.skip_blanks_in_class()?;
        let negated = self.reader.eat("^");
        self.skip_blanks_in_class()?;
        let is_bracket_first = self.reader.peek() == Some(']');
        let mut cause =
            if is_bracket_first { UnclosedCause::FirstBracket } else { UnclosedCause::Unknown };

        let first = self.leading_members()?;
        let mut set = self.members(first, &mut cause)?;
        let mut operators = 0;
        while let Some((symbol, kind)) = self.next_operator() {
            self.class_operator(symbol, &set)?;
            operators += 1;
            self.check_nesting(operators, start)?;
            let rhs = Box::new(self.members(Vec::new(), &mut cause)?);
            let span = span_of(start..self.reader.at);
            set = ClassSet::BinaryOp(ClassSetBinaryOp { span, kind, lhs: Box::new(set), rhs });
        }
        if !self.reader.eat("]") {
            self.reader.at = start + 1;
            return Err(match cause {
                UnclosedCause::Unknown => self.reader.fail(start, &ErrorKind::ClassUnclosed),
                UnclosedCause::FirstBracket => self.reader.refuse(start, refusals::BRACKET_FIRST),
                UnclosedCause::InnerClass => {
                    self.reader.refuse(start, refusals::UNCLOSED_OUTER_CLASS)
                }
            });
        }
        self.ascend();
        Ok(ClassBracketed { span: span_of(start..self.reader.at), negated, kind: set })
    }

    /// Reads the `]` or the dashes that are characters at the start of a class.
    fn leading_members(&mut self) -> Result<Vec<ClassSetItem>, Error> {
        let mut items = Vec::new();
        if self.reader.peek() == Some(']') {
            items.push(if self.is_grok() { self.range()? } else { self.member()? });
        } else if !self.is_grok() {
            while self.reader.peek() == Some('-') {
                items.push(self.member()?);
                self.skip_blanks_in_class()?;
            }
        }
        Ok(items)
    }

    fn next_operator(&self) -> Option<(&'static str, ClassSetBinaryOpKind)> {
        let known = if self.is_grok() { &OPERATORS[..1] } else { &OPERATORS };
        known.iter().copied().find(|(symbol, _)| self.reader.rest().starts_with(symbol))
    }

    /// Reads an operator after the members `before`. PCRE2 has none, and reads `[;&&||]` as characters. So the
    /// extended dialect only takes one that a class follows, or a `--` after a class, which PCRE2 refuses.
    fn class_operator(&mut self, symbol: &str, before: &ClassSet) -> Result<(), Error> {
        let start = self.reader.at;
        self.reader.eat(symbol);
        let last = match before {
            ClassSet::Item(ClassSetItem::Union(union)) => union.items.last(),
            ClassSet::Item(item) => Some(item),
            ClassSet::BinaryOp(_) => None,
        };
        let is_after_class = matches!(
            last,
            None | Some(
                ClassSetItem::Perl(_)
                    | ClassSetItem::Unicode(_)
                    | ClassSetItem::Ascii(_)
                    | ClassSetItem::Bracketed(_)
            )
        );
        let rest = self.reader.rest();
        let is_before_class = rest.starts_with('[')
            || rest
                .strip_prefix('\\')
                .is_some_and(|it| it.starts_with(['p', 'P', 'w', 'W', 'd', 'D', 's', 'S']));
        let has_operands = !matches!(last, Some(ClassSetItem::Empty(_))) && !rest.starts_with(']');
        let joins_classes = has_operands && (is_before_class || (is_after_class && symbol == "--"));
        if self.dialect == Dialect::Extended && !joins_classes {
            return Err(self.reader.refuse(start, refusals::OPERATOR_OR_MEMBERS));
        }
        Ok(())
    }

    /// Reads members up to an operator or the end of the class, and adds them to `items`.
    fn members(
        &mut self,
        mut items: Vec<ClassSetItem>,
        cause: &mut UnclosedCause,
    ) -> Result<ClassSet, Error> {
        let start = self.reader.at;
        loop {
            self.skip_blanks_in_class()?;
            items.push(match self.reader.peek() {
                None | Some(']') => break,
                _ if self.next_operator().is_some() => break,
                Some('[') => {
                    if let Some(class) = self.posix_class()? {
                        ClassSetItem::Ascii(class)
                    } else {
                        *cause = UnclosedCause::InnerClass;
                        ClassSetItem::Bracketed(Box::new(self.bracketed()?))
                    }
                }
                _ => self.range()?,
            });
        }
        Ok(ClassSet::union(ClassSetUnion { span: span_of(start..self.reader.at), items }))
    }

    /// Reads a member, with the end of its range if it has one.
    fn range(&mut self) -> Result<ClassSetItem, Error> {
        let start = self.reader.at;
        let first = self.member()?;
        self.skip_blanks_in_class()?;
        let dash = self.reader.at;
        let has_dash = self.reader.eat("-");
        self.skip_blanks_in_class()?;
        let rest = self.reader.rest();
        let is_dash_literal = if self.is_grok() {
            rest.starts_with("&&") || !matches!(first, ClassSetItem::Literal(_))
        } else {
            rest.starts_with('-')
        };
        if !has_dash || is_dash_literal || rest.is_empty() || rest.starts_with(']') {
            self.reader.at = dash;
            return Ok(first);
        }
        let is_before_class = self.is_grok() && rest.starts_with('[');
        let (ClassSetItem::Literal(first), ClassSetItem::Literal(last), false) =
            (first, self.member()?, is_before_class)
        else {
            return Err(self.reader.refuse(start, refusals::RANGE_OF_CLASS));
        };
        let range = ClassSetRange { span: span_of(start..self.reader.at), start: first, end: last };
        if !range.is_valid() {
            return Err(self.reader.fail(start, &ErrorKind::ClassRangeInvalid));
        }
        Ok(ClassSetItem::Range(range))
    }

    /// Reads a character or an escape.
    fn member(&mut self) -> Result<ClassSetItem, Error> {
        let start = self.reader.at;
        self.check_hidden_reference(start)?;
        if self.reader.peek() != Some('\\') {
            let c = self.reader.next().expect("the caller has seen it");
            return Ok(ClassSetItem::Literal(self.verbatim(start, c)));
        }
        Ok(match &self.escaped_leaf(Within::Class)? {
            Ast::Literal(literal) => ClassSetItem::Literal((**literal).clone()),
            Ast::ClassPerl(class) => ClassSetItem::Perl((**class).clone()),
            Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
            Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
            _ => return Err(self.reader.fail(start, &ErrorKind::ClassEscapeInvalid)),
        })
    }

    /// Reads a class such as `[:alpha:]`, if one stands here.
    fn posix_class(&mut self) -> Result<Option<ClassAscii>, Error> {
        let start = self.reader.at;
        let is_opened = self.reader.eat("[:");
        let negated = is_opened && self.reader.eat("^");
        let name = self.reader.take_while(|c| c.is_ascii_alphabetic());
        let is_closed = is_opened && self.reader.eat(":]");
        match ClassAsciiKind::from_name(name) {
            Some(kind) if is_closed && self.is_in_fragment() => {
                let fault =
                    "in a fragment, this class could be ASCII as in regex, or Unicode as in grok";
                let help = format!(
                    "for `[:{name}:]`, write `{}` for the first, or `{}` for the second",
                    ascii_spelling(&kind),
                    ruby::posix_class(&kind)
                );
                Err(self.offer_grok(start, fault, &help))
            }
            Some(kind) if is_closed => {
                self.count_named_class(start)?;
                Ok(Some(ClassAscii { span: span_of(start..self.reader.at), kind, negated }))
            }
            // `regex` takes it for a class of these letters, and no other engine does.
            None if is_closed && !matches!(self.dialect, Dialect::Regex { .. }) => {
                Err(self.reader.refuse(start, refusals::UNKNOWN_POSIX_CLASS))
            }
            _ => {
                self.reader.at = start;
                Ok(None)
            }
        }
    }

    /// Skips what `(?x)` ignores in a class. Only `regex` ignores anything there, so the extended dialect
    /// refuses white space and `#`.
    fn skip_blanks_in_class(&mut self) -> Result<(), Error> {
        let start = self.reader.at;
        let refusal = match (self.dialect, self.reader.peek()) {
            (Dialect::Regex { .. }, _) => return self.skip_blanks(),
            _ if !self.is_verbose() => return Ok(()),
            (Dialect::Extended, Some('#')) => refusals::HASH_IN_CLASS,
            (Dialect::Extended, Some(c)) if c.is_whitespace() => refusals::SPACE_IN_CLASS,
            _ => return Ok(()),
        };
        self.reader.next();
        Err(self.refuse_unless_grok(start, refusal))
    }
}

/// The members that a POSIX class has in `regex`.
fn ascii_spelling(kind: &ClassAsciiKind) -> &'static str {
    match kind {
        ClassAsciiKind::Alnum => "[0-9A-Za-z]",
        ClassAsciiKind::Alpha => "[A-Za-z]",
        ClassAsciiKind::Ascii => r"[\x00-\x7F]",
        ClassAsciiKind::Blank => r"[\t\x20]",
        ClassAsciiKind::Cntrl => r"[\x00-\x1F\x7F]",
        ClassAsciiKind::Digit => "[0-9]",
        ClassAsciiKind::Graph => "[!-~]",
        ClassAsciiKind::Lower => "[a-z]",
        ClassAsciiKind::Print => r"[\x20-~]",
        ClassAsciiKind::Punct => r"[!-/:-@\[-`{-~]",
        ClassAsciiKind::Space => r"[\t-\r\x20]",
        ClassAsciiKind::Upper => "[A-Z]",
        ClassAsciiKind::Word => "[0-9A-Z_a-z]",
        ClassAsciiKind::Xdigit => "[0-9A-Fa-f]",
    }
}
