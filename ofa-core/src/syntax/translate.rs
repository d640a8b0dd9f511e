//! Translates regex-syntax's syntax tree to its `Hir`, in time proportional to the pattern.
//!
//! regex-syntax's own translator works out a class anew at each use, folds case over every code point, and
//! sorts a union again for each part. This one leaves classes to [`Classes`]. It builds all else with the
//! same constructors, whose simplifications decide some of the regex crate's priorities.

use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind};

use super::classes::{Classes, Scope};
use super::flags::Flags;
use crate::base::error::Error;
use crate::base::options::Haystack;

/// An alternation may start with this many classes before they are merged here. `Hir::alternation` tries to
/// merge them itself, even if it then drops the result, and that is only cheap for a few.
const FEW_CLASSES: usize = 16;

pub fn translate(
    pattern: &str,
    ast: &Ast,
    haystack: Haystack,
    classes: &mut Classes,
) -> Result<Hir, Error> {
    Translator { scope: Scope { classes, pattern, flags: Flags::DEFAULT }, haystack }.node(ast)
}

struct Translator<'a> {
    scope: Scope<'a>,
    haystack: Haystack,
}

impl Translator<'_> {
    fn node(&mut self, ast: &Ast) -> Result<Hir, Error> {
        match ast {
            Ast::Flags(set) => {
                self.scope.flags = self.scope.flags.with(&set.flags);
                Ok(Hir::empty())
            }
            Ast::Group(group) => self.group(group),
            Ast::Repetition(repetition) => self.repetition(repetition),
            Ast::Concat(concat) => self.concat(concat),
            Ast::Alternation(alternation) => self.alternation(alternation),
            _ => self.scope.leaf(ast, self.haystack),
        }
    }

    fn group(&mut self, group: &ast::Group) -> Result<Hir, Error> {
        let outer = self.scope.flags;
        self.scope.flags = group.flags().map_or(outer, |changes| outer.with(changes));
        let body = self.node(&group.ast)?;
        self.scope.flags = outer;
        let (index, name) = match &group.kind {
            GroupKind::NonCapturing(_) => return Ok(body),
            GroupKind::CaptureIndex(index) => (*index, None),
            GroupKind::CaptureName { name, .. } => (name.index, Some(name.name.as_str().into())),
        };
        Ok(Hir::capture(hir::Capture { index, name, sub: Box::new(body) }))
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Hir, Error> {
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let sub = Box::new(self.node(&repetition.ast)?);
        let greedy = repetition.greedy != self.scope.flags.has(Flag::SwapGreed);
        Ok(Hir::repetition(hir::Repetition { min, max, greedy, sub }))
    }

    /// Translates a concatenation. Plain characters in a row become one literal.
    fn concat(&mut self, concat: &ast::Concat) -> Result<Hir, Error> {
        let mut items = Vec::new();
        let mut text = String::new();
        let literal = |text: String| (!text.is_empty()).then(|| Hir::literal(text.into_bytes()));
        for item in &concat.asts {
            let flags = self.scope.flags;
            if let Ast::Literal(plain) = item
                && flags.has(Flag::Unicode)
                && !flags.has(Flag::CaseInsensitive)
            {
                text.push(plain.c);
            } else {
                items.extend(literal(std::mem::take(&mut text)));
                items.push(self.node(item)?);
            }
        }
        items.extend(literal(text));
        Ok(Hir::concat(items))
    }

    fn alternation(&mut self, alternation: &ast::Alternation) -> Result<Hir, Error> {
        let mut branches = Vec::new();
        for branch in &alternation.asts {
            branches.push(self.node(branch)?);
        }
        let classes: Vec<_> = branches.iter().map_while(as_class).collect();
        if classes.len() == branches.len() || classes.len() > FEW_CLASSES {
            let union = self.scope.merge(&classes, &alternation.span)?;
            branches.splice(..classes.len(), [Hir::class(Class::Unicode(union))]);
        }
        Ok(Hir::alternation(branches))
    }
}

fn as_class(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use regex_syntax::ast::parse::Parser;

    use super::{Classes, Haystack, translate};

    const ITEMS: &str = r"a k K é ß ǅ _ 0 a-z A-ÿ \x00-\x{D7FF} \x{E000}-\x{10FFFF} ϑ-\x{2000} \xFF
        \w \W \d \s \S \pL \P{Lu} \p{sc!=Greek} \P{gc!=Ll} \p{Zl} \p{Nothing} [:upper:] [:^lower:]";
    const LEAVES: &str = r"a b k ſ é \xFF \x61 . ^ $ \b \B \< \z \w \D \p{Lu} \P{Ll} \p{Zl} \P{Any}
        [:upper:] (?i) (?-i) (?x) (?-x) (?-u) (?u) (?s) (?mR) (?U) (?i-sU)";

    fn pick(rng: &mut fastrand::Rng, choices: &'static str) -> &'static str {
        rng.choice(choices.split_whitespace().collect::<Vec<_>>()).unwrap()
    }

    fn class(rng: &mut fastrand::Rng, depth: usize) -> String {
        let mut text = pick(rng, "[ [ [^").to_owned();
        for _ in 0..rng.usize(1..4) {
            match rng.usize(..8) {
                0 if depth > 0 => text += &class(rng, depth - 1),
                1 => text.extend([pick(rng, ITEMS), pick(rng, "-- && ~~"), pick(rng, ITEMS)]),
                2 => text += "a b",
                _ => text += pick(rng, ITEMS),
            }
        }
        text + "]"
    }

    fn pattern(rng: &mut fastrand::Rng, depth: usize) -> String {
        let parts = |rng: &mut fastrand::Rng| -> Vec<_> {
            (0..rng.usize(..4)).map(|_| pattern(rng, depth - 1)).collect()
        };
        match rng.usize(..if depth == 0 { 3 } else { 9 }) {
            0 => class(rng, 2),
            1 | 2 => pick(rng, LEAVES).to_owned(),
            3 | 4 => parts(rng).concat(),
            5 => parts(rng).join("|"),
            6 => {
                format!("(?:{}){}", parts(rng).concat(), pick(rng, "? *? + {0} {1} {2,} {2,3}?"))
            }
            _ => {
                let opener = pick(rng, "( (?<name> (?: (?i: (?i: (?x: (?-u: (?U:");
                format!("{opener}{})", parts(rng).join("|"))
            }
        }
    }

    #[test]
    fn the_result_is_that_of_regex_syntax() {
        let mut rng = fastrand::Rng::with_seed(3);
        let patterns: Vec<_> = (0..6000).map(|_| pattern(&mut rng, 3)).collect();
        let mut valid = 0;
        // As the members of a set, they share what is known of classes.
        for (members, haystack) in
            patterns.chunks(100).zip([Haystack::Text, Haystack::Bytes].into_iter().cycle())
        {
            let mut classes = Classes::default();
            for pattern in members {
                let Ok(ast) = Parser::new().parse(pattern) else { continue };
                let mut parser = regex_syntax::ParserBuilder::new();
                let theirs = parser.utf8(haystack == Haystack::Text).build().parse(pattern).ok();
                let ours = translate(pattern, &ast, haystack, &mut classes).ok();
                assert!(ours == theirs, "{pattern}");
                valid += usize::from(ours.is_some());
            }
        }
        assert!(valid > 4000, "{valid}");
    }
}
