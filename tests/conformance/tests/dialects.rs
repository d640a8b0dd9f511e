//! Jumbles of syntax that `regex` refuses, against PCRE2 and `fancy-regex`.

use std::ops::Range;

use ofa_core::Settings;
use ofa_test_support::Rng;
use ofa_test_support::generate::{jumble, pick, short_texts};
use rayon::prelude::*;

const PIECES: &[&str] = &[
    "a",
    "a",
    "a",
    "b",
    "b",
    " ",
    " ",
    "\u{A0}",
    "\n",
    "#",
    "1",
    ",",
    "-",
    ".",
    "[",
    "[",
    "]",
    "]",
    "[^",
    "[ab]",
    "[a b]",
    "[#a]",
    "(",
    "(",
    "(?:",
    "(?:",
    "(?>",
    "(?=",
    "(?!",
    ")",
    ")",
    ")",
    ")",
    ")*",
    ")+",
    "|",
    "|",
    "*",
    "+",
    "+",
    "?",
    "?",
    "{",
    "}",
    "{2}",
    "{1,2}",
    "{1, 2}",
    "{ 2}",
    "{2-4}",
    "{0}",
    "(?x)",
    "(?x)",
    "(?i)",
    "(?U)",
    "(?#)",
    r"\s",
    r"\b",
    r"\ ",
    "^",
    "(a*)",
    "(|a)",
    "(?:a||b)",
    "(?:a||b)*",
    "(?:a*|b)+",
    "(?:a|(?=b)|b)*",
    "(?:a??b?)*",
    "(a|b?)",
];
const LETTERS: &[&str] = &["a", "a", "a", "b", "b", " ", "A", "\u{A0}", "#", "1", "{", "["];

type Groups = Option<Vec<Option<Range<usize>>>>;

fn refused_by_regex(rng: &mut Rng) -> String {
    let pieces = jumble(rng, PIECES);
    // fancy-regex leaves what follows the last look-around to `regex`.
    let flags = pick(rng, &["", "", "(?x)"]);
    format!("{flags}(?!z){pieces}{}", pick(rng, &["", "\n?(?!z)"]))
}

/// Says whether the pattern was compared.
fn check(seed: u64) -> bool {
    let rng = &mut Rng::with_seed(seed);
    let pattern = refused_by_regex(rng);
    let unoptimized = format!("(*NO_AUTO_POSSESS)(*NO_START_OPT){pattern}");
    let Ok(pcre2) = pcre2::bytes::RegexBuilder::new().utf(true).ucp(true).build(&unoptimized)
    else {
        return false;
    };
    let Ok(fancy) = fancy_regex::Regex::new(&pattern) else { return false };
    let Ok(ours) = ofa_loader::regex(&pattern, &Settings::default()) else { return false };
    for text in short_texts(rng, LETTERS) {
        let found: Groups =
            ours.captures(&text).map(|it| it.iter().map(|it| Some(it?.range())).collect());
        let by_pcre2: Groups = pcre2.captures(text.as_bytes()).unwrap().map(|groups| {
            (0..groups.len()).map(|it| groups.get(it).map(|it| it.start()..it.end())).collect()
        });
        let Ok(by_fancy) = fancy.captures(&text) else { continue };
        let by_fancy: Groups = by_fancy.map(|it| it.iter().map(|it| Some(it?.range())).collect());
        assert!(
            found == by_pcre2 || found == by_fancy,
            "{pattern:?} on {text:?}: {found:?}, where PCRE2 has {by_pcre2:?} and fancy-regex {by_fancy:?}"
        );
    }
    true
}

#[test]
fn what_both_read_otherwise_is_refused() {
    let compared = (0..40_000).into_par_iter().filter(|&seed| check(seed)).count();
    assert!(compared > 5000, "{compared}");
}
