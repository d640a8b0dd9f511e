//! `is_match!` on generated patterns.

use ofa_core::Settings;
use ofa_test_support::around::{pcre2_samples, samples};
use ofa_test_support::generate::{Inputs, Shape, alternating_haystack, pattern};
use ofa_test_support::load::core_haystack;
use ofa_test_support::{Item, Patterns, Query, Rng, Spec};

#[test]
fn it_agrees_with_regex() {
    let (mut rng, mut verdicts) = (Rng::with_seed(21), [0; 2]);
    let shapes = [Shape::MEANING, Shape::SCANNING].concat();
    for index in 0..1200 {
        let haystack = alternating_haystack(index);
        let source = pattern(&mut rng, haystack, shapes[index / 2 % shapes.len()]);
        let Ok(ours) = ofa_loader::check(&source, core_haystack(haystack), &Settings::default())
        else {
            continue;
        };
        let theirs = regex::bytes::Regex::new(&source).unwrap();
        let for_text = regex::Regex::new(&source).ok().filter(|_| !haystack.admits(b"\xFF"));
        for input in Inputs::new(&Spec::new(haystack, Patterns::One(source.clone()))).short(4) {
            let right = match &for_text {
                Some(theirs) => theirs.is_match(str::from_utf8(&input).unwrap()),
                None => theirs.is_match(&input),
            };
            assert_eq!(ours.is_match(&input), right, "{source} on {}", input.escape_ascii());
            verdicts[usize::from(right)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn it_decides_look_aheads_and_atomic_groups() {
    let (mut rng, mut checked) = (Rng::with_seed(22), 0);
    for sample in samples(22, 600).into_iter().chain(pcre2_samples(22, 600)) {
        let source = &sample.spec.patterns.as_slice()[0];
        let Ok(ours) =
            ofa_loader::check(source, core_haystack(sample.spec.haystack), &Settings::default())
        else {
            continue;
        };
        for input in [0, 1, 2, 3, 4, 6, 9].map(|length| sample.input(&mut rng, length)) {
            let answer = (Query::IsMatchAt(0), vec![Item::Flag(ours.is_match(&input))]);
            assert!(
                sample.answers(&input).contains(&answer),
                "{source} on {}",
                input.escape_ascii()
            );
        }
        checked += 1;
    }
    assert!(checked > 700, "{checked}");
}

#[test]
fn it_works_in_constants_and_at_run_time() {
    const fn is_word(text: &str) -> bool {
        ofa::is_match!(r"^\w+$", text)
    }
    const WORDS: [bool; 4] = [is_word("naïve"), is_word("日本語𐐀"), is_word("a b"), is_word("")];
    const STRONG: [bool; 2] = [
        ofa::is_match!(r"^(?=.*%{D}).{4,}$", "ab1c", fragments = r"D \d"),
        ofa::is_match!(concat!("^a", "{4}"), "aaa", budget = 9,),
    ];
    const RAW: [bool; 2] = [
        ofa::bytes::is_match!(r"(?-u)\xFF$", b"a\xFF"),
        ofa::bytes::is_match!(r"\bé", b"\xA9a\xC3\xA9"),
    ];
    assert_eq!((WORDS, STRONG, RAW), ([true, true, false, false], [true, false], [true, false]));
    assert!(
        ofa::is_match!("b+", &String::from("abc"))
            && ofa::bytes::is_match!("b+", &Vec::from("abc"))
    );
}
