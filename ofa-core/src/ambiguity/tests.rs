use super::compare::{Comparison, compare};
use crate::base::options::Haystack;
use crate::syntax::{self, Sets, Shared, Source};

const TOKENS: &str = r"a b é [ [ [ ] ] ] ^ - - -- && ~~ ( ( ) ) ) (?: (?<n> (?P<m[0]> (?x) (?x) (?-x) (?x: (?U) (?R) | * + + ? ?
    { } } {2} {1,} , 1 0 # # \n \[ \] \( \# \\ \x 41 \p L {L} \b {start} \< \d [:alpha:] : % . $ = ! > < ' (?i) (?m) (?-u)";

/// Most of the random strings are no pattern at all, and must get an error that has a place.
#[test]
fn our_parser_reads_what_regex_takes_as_regex_does() {
    let tokens: Vec<_> = TOKENS.split_whitespace().chain([" ", " ", " ", "\n", "\u{A0}"]).collect();
    let mut rng = fastrand::Rng::with_seed(20);
    let mut compared = 0;
    for _ in 0..300_000 {
        let pattern: String =
            (0..rng.usize(1..10)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        let source = Source { pattern: &pattern, library: None, haystack: Haystack::Text };
        let sets = &mut Sets::default();
        let shared = &mut Shared::default();
        let theirs = syntax::parse(source, sets, shared);
        if regex_syntax::parse(&pattern).is_err() {
            let offset = theirs.err().map(|error| error.offset());
            assert!(
                offset.is_none_or(|it| it.is_some_and(|at| at <= pattern.len())),
                "{pattern:?}"
            );
            continue;
        }
        let theirs = theirs.unwrap();
        let ours = syntax::parse_as_written(source, sets, shared);
        let ours = ours.unwrap_or_else(|error| panic!("{pattern:?}: {error}")).syntax;
        let tags = ours.tags();
        assert_eq!(ours.names.len() - 1, theirs.written_groups, "{pattern:?}");
        if ours.expr != theirs.expr {
            let comparison = compare(&[ours.expr, theirs.expr], tags, sets, Haystack::Text);
            assert_eq!(comparison, Comparison::Same, "{pattern:?}");
        }
        compared += 1;
    }
    assert!(compared > 50_000, "{compared}");
}
