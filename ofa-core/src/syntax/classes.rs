//! Works out the members of Unicode classes.
//!
//! A class such as `\w` has hundreds of ranges, and a pattern may use it thousands of times. So each
//! spelling is worked out once, and one limit on the number of ranges holds for a whole macro call.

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

/// A class of at most this many code points is case-folded directly.
const FEW_CODE_POINTS: usize = 256;
/// Case-folding this many code points counts as one range, since it takes about as long.
const FOLDS_PER_RANGE: usize = 4;

/// A class that holds every character that has another case.
static CASED: LazyLock<ClassUnicode> = LazyLock::new(|| defined_as(r"\p{Changes_When_Casemapped}"));

/// The text of a class, and the flags that give it its meaning.
type Spelling = (String, Flags);

/// A cache of the classes of a pattern, or of all the patterns of a set.
#[derive(Default)]
pub struct Classes {
    known: FxHashMap<Spelling, Rc<ClassUnicode>>,
    /// The alternations of classes that have been counted towards the limit.
    merged: FxHashSet<Spelling>,
    /// The ranges that have been counted towards the limit.
    ranges: usize,
}

/// The cache of classes, with the text and the flags that are in force at one place of a pattern.
pub struct Scope<'a> {
    pub classes: &'a mut Classes,
    pub pattern: &'a str,
    pub flags: Flags,
}

impl Scope<'_> {
    /// Translates a character, a class or an assertion.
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
        self.cached(&class.span, |scope| {
            if scope.flags.is_ruby() {
                return Ok(negated_if(class.negated, defined_as(ruby::perl_class(&class.kind))));
            }
            scope.look_up(&Ast::class_perl(class.clone()))
        })
    }

    fn property(&mut self, class: &ast::ClassUnicode) -> Result<Rc<ClassUnicode>, Error> {
        self.cached(&class.span, |scope| {
            // Case is folded before negating. `\P` and `!=` each negate, so this cancels both.
            let negated = class.negated != class.is_negated();
            let positive = Ast::class_unicode(ast::ClassUnicode { negated, ..class.clone() });
            let mut members = scope.look_up(&positive)?;
            scope.fold(&mut members);
            Ok(negated_if(class.is_negated(), members))
        })
    }

    fn bracket(&mut self, class: &ClassBracketed) -> Result<Rc<ClassUnicode>, Error> {
        self.cached(&class.span, |scope| {
            if scope.flags.is_ruby() { scope.ruby_bracket(class) } else { scope.nested(class) }
        })
    }

    /// A class in brackets as Ruby reads it.
    ///
    /// Ruby folds case once, when all but the outermost negation is worked out. If the class has a member
    /// such as `\w`, folding must not lead into or out of ASCII, as it would between `K` and the Kelvin
    /// sign.
    fn ruby_bracket(&mut self, class: &ClassBracketed) -> Result<ClassUnicode, Error> {
        let exact = self.flags.set(Flag::CaseInsensitive, false);
        let mut scope = Scope { classes: self.classes, pattern: self.pattern, flags: exact };
        let mut members = scope.set(&class.kind)?;
        if ruby::has_ascii_class(&class.kind) {
            let mut folded = ClassUnicode::empty();
            for is_outside in [false, true] {
                let side = negated_if(is_outside, defined_as("[[:ascii:]]"));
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
        Ok(negated_if(class.negated, members))
    }

    /// The union of the branches of the alternation at `span`.
    pub fn merge(&mut self, branches: &[ClassUnicode], span: &Span) -> Result<ClassUnicode, Error> {
        let union = ClassUnicode::new(branches.iter().flat_map(ClassUnicode::ranges).copied());
        if self.classes.merged.insert((self.pattern[offsets(span)].to_owned(), self.flags)) {
            self.count(2 * union.ranges().len(), span)?;
        }
        Ok(union)
    }

    /// The class that is written at `span`, from the cache or else from `work_out`.
    fn cached(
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

    /// The members of a named class, without case folding.
    fn look_up(&self, name: &Ast) -> Result<ClassUnicode, Error> {
        Flags::DEFAULT.translate(self.pattern, name, Haystack::Text).map(members)
    }

    fn nested(&mut self, class: &ClassBracketed) -> Result<ClassUnicode, Error> {
        Ok(negated_if(class.negated, self.set(&class.kind)?))
    }

    fn set(&mut self, set: &ClassSet) -> Result<ClassUnicode, Error> {
        match set {
            ClassSet::Item(item) => self.union(item),
            ClassSet::BinaryOp(op) => {
                let mut left = self.set(&op.lhs)?;
                let right = self.set(&op.rhs)?;
                match op.kind {
                    ClassSetBinaryOpKind::Intersection => left.intersect(&right),
                    ClassSetBinaryOpKind::Difference => left.difference(&right),
                    ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
                }
                Ok(left)
            }
        }
    }

    /// The union of the items of a class. The ranges are sorted once, however many items there are.
    fn union(&mut self, whole: &ClassSetItem) -> Result<ClassUnicode, Error> {
        let items = match whole {
            ClassSetItem::Union(union) => &union.items[..],
            item => std::slice::from_ref(item),
        };
        let mut ranges = Vec::new();
        let mut seen = FxHashSet::default();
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
            return Ok(negated_if(class.negated, defined_as(ruby::posix_class(&class.kind))));
        }
        let kind = ClassSet::Item(ClassSetItem::Ascii(class.clone()));
        let alone = Ast::class_bracketed(ClassBracketed { span: class.span, negated: false, kind });
        self.flags.translate(self.pattern, &alone, Haystack::Text).map(members)
    }

    /// Adds the other cases of each member, under `(?i)`. regex-syntax visits every code point of what it
    /// folds, so of a large class it is only given the cased characters.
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

    /// Counts ranges towards the limit, and blames the class at `span` if they go over it.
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

/// The members of a class whose spelling is built into ofa, and so is known to be valid.
pub fn defined_as(spelling: &str) -> ClassUnicode {
    members(regex_syntax::parse(spelling).expect("regex-syntax has its Unicode tables"))
}

fn negated_if(is_negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if is_negated {
        class.negate();
    }
    class
}

fn code_points(class: &ClassUnicode) -> usize {
    class.iter().map(ClassUnicodeRange::len).sum()
}

/// The members of a translated class. regex-syntax turns a class of one member into a literal.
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
