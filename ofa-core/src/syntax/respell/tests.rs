use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use super::{Plus, respell};
use crate::base::options::Haystack;
use crate::syntax::Source;

const TOKENS: &str = r"a b é [ [ [ ] ] ] ^ - - -- && ~~ ( ( ) ) ) (?: (?<n> (?P<m[0]> (?x) (?x) (?-x) (?x: (?U) (?R) | * + + ? ?
    { } } {2} {1,} , 1 0 # # \n \[ \] \( \# \\ \x 41 \p L {L} \b {start} \< \w [:alpha:] : % . $ = ! > < '";

fn unnamed(hir: &Hir) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(unnamed).collect();
    match hir.kind() {
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)),
        HirKind::Repetition(repeat) => {
            Hir::repetition(Repetition::with(repeat, unnamed(&repeat.sub)))
        }
        HirKind::Capture(group) => Hir::capture(Capture {
            index: group.index,
            name: None,
            sub: unnamed(&group.sub).into(),
        }),
        _ => hir.clone(),
    }
}

/// Most of these are no pattern at all, and must get an error that has a place.
#[test]
fn what_regex_takes_keeps_its_meaning() {
    let tokens: Vec<_> = TOKENS.split_whitespace().chain([" ", " ", " ", "\n"]).collect();
    let (mut rng, mut valid) = (fastrand::Rng::with_seed(20), 0);
    for _ in 0..300_000 {
        let pattern: String =
            (0..rng.usize(1..10)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        let source = Source::plain(&pattern, Haystack::Text);
        let Ok(theirs) = regex_syntax::parse(&pattern) else {
            let error = crate::syntax::parse(source, &mut crate::syntax::Sets::default()).err();
            assert!(
                error.is_none_or(|it| it.offset().is_some_and(|at| at <= pattern.len())),
                "{pattern:?}"
            );
            continue;
        };
        let ours =
            respell(source, Plus::Repeats).unwrap_or_else(|error| panic!("{pattern:?}: {error}"));
        let again = respell(Source { pattern: &ours.text, ..source }, Plus::Possessive).unwrap();
        assert_eq!(
            regex_syntax::parse(&again.text).map(|it| unnamed(&it)),
            Ok(unnamed(&theirs)),
            "{pattern:?}"
        );
        valid += 1;
    }
    assert!(valid > 50_000, "{valid}");
}
