//! Works out Unicode classes, each spelling once, within one limit for a whole macro call.

use std::rc::Rc;
use std::sync::LazyLock;

use regex_syntax::ast::{
    self, Ast, ClassBracketed, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, Span,
};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::flags::Flags;
use super::ruby;
use super::span::offsets;
use crate::base::error::Error;
use crate::base::limits;
use crate::base::options::Haystack;

/// A class of no more code points than this is folded as it is.
const FEW_CODE_POINTS: usize = 256;
/// Folding so many code points takes about as long as all that is done with one range.
const FOLDS_PER_RANGE: usize = 4;

/// It holds every character that has another case.
static CASED: LazyLock<ClassUnicode> =
    LazyLock::new(|| defined_as(r"\p{Changes_When_Casemapped}", false));

/// The text of a class, and the flags that give it its meaning.
type Spelling = (String, Flags);

/// The classes of a pattern, or of all the patterns of a set.
#[derive(Default)]
pub struct Classes {
    known: FxHashMap<Spelling, Rc<ClassUnicode>>,
    merged: FxHashSet<Spelling>,
    /// What counts towards the limit so far.
    ranges: usize,
}

/// The classes at one place of a pattern.
pub struct Scope<'a> {
    pub classes: &'a mut Classes,
    pub pattern: &'a str,
    pub flags: Flags,
}

impl Scope<'_> {
    /// A part of a pattern that holds no other: a character, a class or an assertion.
    pub fn leaf(&mut self, ast: &Ast, haystack: Haystack) -> Result<Hir, Error> {
        let is_unicode = self.flags.has(Flag::Unicode);
        let class = match ast {
            Ast::ClassPerl(class) if is_unicode => self.perl(class)?,
            Ast::ClassUnicode(class) if is_unicode => self.property(class)?,
            Ast::ClassBracketed(class) if is_unicode => self.bracket(class)?,
            _ => return self.flags.translate(self.pattern, ast, haystack),
        };
        Ok(Hir::class(Class::Unicode(ClassUnicode::clone(&class))))
    }

    fn perl(&mut self, class: &ast::ClassPerl) -> Result<Rc<ClassUnicode>, Error> {
        self.once(&class.span, |scope| {
            if scope.flags.is_ruby() {
                return Ok(defined_as(ruby::perl_class(&class.kind), class.negated));
            }
            scope.look_up(&Ast::class_perl(class.clone()))
        })
    }

    fn property(&mut self, class: &ast::ClassUnicode) -> Result<Rc<ClassUnicode>, Error> {
        self.once(&class.span, |scope| {
            let negated = class.negated != class.is_negated();
            let positive = Ast::class_unicode(ast::ClassUnicode { negated, ..class.clone() });
            let mut members = scope.look_up(&positive)?;
            scope.fold(&mut members);
            if class.is_negated() {
                members.negate();
            }
            Ok(members)
        })
    }

    fn bracket(&mut self, class: &ClassBracketed) -> Result<Rc<ClassUnicode>, Error> {
        self.once(&class.span, |scope| {
            if scope.flags.is_ruby() { scope.ruby_bracket(class) } else { scope.nested(class) }
        })
    }

    /// Ruby folds case once, when all but the outermost negation is worked out. It does not let
    /// that lead into or out of ASCII for a class such as `\w`, which `K` and the Kelvin sign would.
    fn ruby_bracket(&mut self, class: &ClassBracketed) -> Result<ClassUnicode, Error> {
        let exact = self.flags.set(Flag::CaseInsensitive, false);
        let mut scope = Scope { classes: self.classes, pattern: self.pattern, flags: exact };
        let mut members = scope.set(&class.kind)?;
        if ruby::has_ascii_class(&class.kind) {
            let mut folded = ClassUnicode::empty();
            for is_outside in [false, true] {
                let side = defined_as("[[:ascii:]]", is_outside);
                let mut part = members.clone();
                part.intersect(&side);
                self.fold(&mut part);
                part.intersect(&side);
                folded.union(&part);
            }
            members = folded;
        } else {
            self.fold(&mut members);
        }
        if class.negated {
            members.negate();
        }
        Ok(members)
    }

    /// The union of the branches of the alternation at `span`.
    pub fn merge(&mut self, branches: &[ClassUnicode], span: &Span) -> Result<ClassUnicode, Error> {
        let union = ClassUnicode::new(branches.iter().flat_map(ClassUnicode::ranges).copied());
        if self.classes.merged.insert((self.pattern[offsets(span)].to_owned(), self.flags)) {
            self.count(2 * union.ranges().len(), span)?;
        }
        Ok(union)
    }

    fn once(
        &mut self,
        span: &Span,
        work_out: impl FnOnce(&mut Self) -> Result<ClassUnicode, Error>,
    ) -> Result<Rc<ClassUnicode>, Error> {
        let spelling = (self.pattern[offsets(span)].to_owned(), self.flags);
        if let Some(class) = self.classes.known.get(&spelling) {
            return Ok(Rc::clone(class));
        }
        let class = Rc::new(work_out(self)?);
        self.count(class.ranges().len(), span)?;
        self.classes.known.insert(spelling, Rc::clone(&class));
        Ok(class)
    }

    fn look_up(&self, name: &Ast) -> Result<ClassUnicode, Error> {
        Flags::DEFAULT.translate(self.pattern, name, Haystack::Text).map(members)
    }

    fn nested(&mut self, class: &ClassBracketed) -> Result<ClassUnicode, Error> {
        let mut members = self.set(&class.kind)?;
        if class.negated {
            members.negate();
        }
        Ok(members)
    }

    fn set(&mut self, set: &ClassSet) -> Result<ClassUnicode, Error> {
        match set {
            ClassSet::Item(item) => self.union(item),
            ClassSet::BinaryOp(op) => {
                let (mut left, right) = (self.set(&op.lhs)?, self.set(&op.rhs)?);
                match op.kind {
                    ClassSetBinaryOpKind::Intersection => left.intersect(&right),
                    ClassSetBinaryOpKind::Difference => left.difference(&right),
                    ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
                }
                Ok(left)
            }
        }
    }

    /// Sorts the ranges once, however many items there are.
    fn union(&mut self, whole: &ClassSetItem) -> Result<ClassUnicode, Error> {
        let items = match whole {
            ClassSetItem::Union(union) => &union.items[..],
            item => std::slice::from_ref(item),
        };
        let (mut ranges, mut seen) = (Vec::new(), FxHashSet::default());
        for item in items {
            let before = ranges.len();
            match item {
                ClassSetItem::Empty(_) => {}
                ClassSetItem::Literal(one) => ranges.push(ClassUnicodeRange::new(one.c, one.c)),
                ClassSetItem::Range(range) => {
                    ranges.push(ClassUnicodeRange::new(range.start.c, range.end.c));
                }
                _ if !seen.insert(&self.pattern[offsets(item.span())]) => {}
                ClassSetItem::Ascii(class) => ranges.extend_from_slice(self.ascii(class)?.ranges()),
                ClassSetItem::Perl(class) => ranges.extend_from_slice(self.perl(class)?.ranges()),
                ClassSetItem::Unicode(class) => {
                    ranges.extend_from_slice(self.property(class)?.ranges());
                }
                ClassSetItem::Bracketed(class) => {
                    ranges.extend_from_slice(self.nested(class)?.ranges());
                }
                ClassSetItem::Union(_) => ranges.extend_from_slice(self.union(item)?.ranges()),
            }
            self.count(ranges.len() - before, item.span())?;
        }
        let mut union = ClassUnicode::new(ranges);
        self.fold(&mut union);
        Ok(union)
    }

    fn ascii(&self, class: &ast::ClassAscii) -> Result<ClassUnicode, Error> {
        if self.flags.is_ruby() {
            return Ok(defined_as(ruby::posix_class(&class.kind), class.negated));
        }
        let kind = ClassSet::Item(ClassSetItem::Ascii(class.clone()));
        let alone = Ast::class_bracketed(ClassBracketed { span: class.span, negated: false, kind });
        self.flags.translate(self.pattern, &alone, Haystack::Text).map(members)
    }

    /// regex-syntax visits every code point of what it folds, so it is only given the cased ones.
    fn fold(&mut self, class: &mut ClassUnicode) {
        if !self.flags.has(Flag::CaseInsensitive) {
            return;
        }
        if code_points(class) <= FEW_CODE_POINTS {
            return class.case_fold_simple();
        }
        let mut cased = CASED.clone();
        cased.intersect(class);
        if cased != *CASED {
            self.classes.ranges += code_points(&cased) / FOLDS_PER_RANGE;
            cased.case_fold_simple();
            class.union(&cased);
        }
    }

    fn count(&mut self, ranges: usize, span: &Span) -> Result<(), Error> {
        self.classes.ranges += ranges;
        if self.classes.ranges <= limits::CLASS_RANGES {
            return Ok(());
        }
        let fault = format!(
            "distinct classes are over the limit of {} ranges of characters in all",
            limits::CLASS_RANGES
        );
        let help = r"use the same class in more places, or a small one such as `[a-z]` for `\w`";
        Err(Error::at(self.pattern, offsets(span), &fault, Some(help)))
    }
}

/// The class that a pattern of our own spells, or its complement.
pub fn defined_as(spelling: &str, is_negated: bool) -> ClassUnicode {
    let hir = regex_syntax::parse(spelling).expect("regex-syntax has its Unicode tables");
    let mut class = members(hir);
    if is_negated {
        class.negate();
    }
    class
}

fn code_points(class: &ClassUnicode) -> usize {
    class.iter().map(ClassUnicodeRange::len).sum()
}

/// The class that was translated to this. One with a single member has become a literal.
fn members(hir: Hir) -> ClassUnicode {
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(literal) => ClassUnicode::new(
            String::from_utf8_lossy(&literal.0).chars().map(|c| ClassUnicodeRange::new(c, c)),
        ),
        _ => ClassUnicode::empty(),
    }
}

#[cfg(test)]
mod tests {
    use super::{CASED, ClassUnicode, ClassUnicodeRange};

    #[test]
    fn folding_changes_nothing_outside_the_cased_characters() {
        let mut others = CASED.clone();
        others.negate();
        for c in others.iter().flat_map(|range| range.start()..=range.end()) {
            let alone = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            let mut folded = alone.clone();
            folded.case_fold_simple();
            assert_eq!(folded, alone);
        }
    }
}
