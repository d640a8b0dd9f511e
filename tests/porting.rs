//! What a program on the `regex` crate uses beyond the searches.

use std::collections::HashMap;

use ofa_test_support::Rng;

fn random_text(rng: &mut Rng, alphabet: &[char]) -> String {
    (0..rng.usize(..12)).map(|_| *rng.choice(alphabet).unwrap()).collect()
}

#[test]
fn plain_regexes_meet_with_no_type_written() {
    let choose = |digits| if digits { ofa::regex!("[0-9]+") } else { ofa::regex!("[a-z]+") };
    assert_eq!([true, false].map(|digits| choose(digits).find("ab12").unwrap().start()), [2, 0]);

    let table = [("a", ofa::regex!("a", simd = false)), ("b", ofa::regex!(concat!("b", "+"),))];
    assert!(HashMap::from(table)["b"].is_full_match("bb"));

    let magic = [ofa::bytes::regex!(r"(?-u)\xFF"), ofa::bytes::regex!("PK")];
    assert_eq!(magic.map(|regex| regex.is_match(b"\xFF")), [true, false]);
}

#[test]
fn a_table_of_plain_regexes_is_static() {
    fn table() -> &'static [(u8, &'static ofa::Regex)] {
        &[(1, ofa::regex!("a")), (2, ofa::regex!("b"))]
    }
    assert_eq!(table().iter().find(|row| row.1.is_match("b")).unwrap().0, 2);
}

/// One set of locations serves every search, so what an earlier one left would show.
macro_rules! compare_locations {
    ($ours:expr, $theirs:expr, $view:path) => {{
        let (ours, theirs) = ($ours, $theirs);
        let (mut found, mut expected) = (ours.capture_locations(), theirs.capture_locations());
        assert_eq!((found.len(), found.get(0)), (expected.len(), None));
        let (mut rng, mut matches) = (Rng::with_seed(3), 0);
        for _ in 0..300 {
            let text = random_text(&mut rng, &['a', 'a', 'b', 'c', 'é', ' ']);
            for start in (0..=text.len()).filter(|&start| text.is_char_boundary(start)) {
                let span = ours.captures_read_at(&mut found, $view(&text), start);
                let wanted = theirs.captures_read_at(&mut expected, $view(&text), start);
                assert_eq!(span.map(|m| m.range()), wanted.map(|m| m.range()), "{ours} {text:?}");
                for group in (0..=expected.len()).chain([1000]) {
                    assert_eq!(found.get(group), expected.get(group), "{ours} {text:?} {group}");
                }
                matches += usize::from(span.is_some());
            }
        }
        assert!(matches > 0, "{ours}");
    }};
}

#[test]
fn locations_are_those_of_the_regex_crate() {
    macro_rules! compare {
        ($($pattern:literal $(, $option:meta)?;)*) => {$(
            compare_locations!(
                ofa::regex!($pattern $(, $option)?), regex::regex!($pattern), String::as_str
            );
            compare_locations!(
                ofa::bytes::ofa!($pattern $(, $option)?), regex::bytes::regex!($pattern), String::as_bytes
            );
        )*};
    }
    compare! {
        "a+";
        "(a)|(b)(c)?";
        r"^(\w*?)(é)?\b";
        "(?:(a)|(b))+(c){0}", budget = 1;
        "(a)?(b)?(c)()()()()()()()()()()()()()()()()()()()()()()()()(é)?";
    }
}

#[test]
fn locations_made_for_another_pattern_adapt() {
    let (one, three) = (ofa::regex!("(a)"), ofa::regex!("(a)(b)(c)"));
    let mut locations = one.capture_locations();
    three.captures_read(&mut locations, "abc").unwrap();
    assert_eq!(locations.get(3), Some((2, 3)));
    one.captures_read(&mut locations, "ba").unwrap();
    assert_eq!(format!("{locations:?}"), "CaptureLocations[Some((1, 2)), Some((1, 2))]");
}

#[test]
fn escape_is_that_of_the_regex_crate() {
    let alphabet: Vec<char> = ('\0'..='\u{FF}').chain(['€', '🦀']).collect();
    let mut rng = Rng::with_seed(5);
    let texts = (0..200).map(|_| random_text(&mut rng, &alphabet));
    for text in texts.chain([alphabet.iter().collect()]) {
        assert_eq!(ofa::escape(&text), regex::escape(&text));
    }
}

#[test]
fn a_pattern_that_a_set_lacks_did_not_match() {
    let (ours, theirs) =
        (ofa::set!["a"].matches("a"), regex::RegexSet::new(["a"]).unwrap().matches("a"));
    for index in [0, 1, 3, 64, 256, 1 << 20] {
        assert_eq!(ours.matched(index), theirs.matched(index), "{index}");
    }
    assert!(!ours.matched(usize::MAX) && !ofa::bytes::set![].matches(b"").matched(0));
}

/// The rows of the manual's table for other engines that compile as they are pasted.
#[test]
fn pasted_syntax_has_a_spelling_for_the_other_engines_meaning() {
    use ofa::regex;

    assert!(regex!(r"^\d\w\s$").is_match("٣é\u{2003}") && !regex!(r"\ba").is_match("éa"));
    assert!(!regex!(r"[0-9]|(?-u:\w)|(?-u:\s)").is_match("٣é\u{2003}"));
    assert!(regex!(r"(?-u:\b)a").is_match("éa"));

    let at_the_end = [regex!("a$"), regex!(r"a\z"), regex!(r"a\Z")];
    assert_eq!(at_the_end.map(|regex| regex.is_match("a\n")), [false, false, true]);
    assert!(!regex!(r"\v").is_match("\n") && regex!(r"[\n-\r\x85\u2028\u2029]").is_match("\n"));
    assert!(regex!(".").is_match("\r") && !regex!(r"[^\n\r\u2028\u2029]").is_match("\r"));

    assert!(regex!(r"\<a\>").is_full_match("a") && !regex!("[a&&b]").is_match("&"));
    assert!(regex!(r"[\[\&\&\-\-\~\~]+").is_full_match("[&-~"));

    let replace = |template| regex!("(?<name>b)").replace("b", template).into_owned();
    assert_eq!([r"\1", r"\g<name>", "$&", "$1a"].map(replace), [r"\1", r"\g<name>", "$&", ""]);
    assert_eq!(["${1}", "${name}", "${0}", "${1}a"].map(replace), ["b", "b", "b", "ba"]);
}

#[test]
fn beside_a_look_around_the_offered_spellings_have_the_meaning_of_regex() {
    let regex = ofa::regex!(r"(?<=:)\b{start}[\w--[_]][\w&&\p{Greek}]\x0B");
    assert_eq!(
        [":aλ\x0B", ":_λ\x0B", ":aa\x0B", ":aλ\n"].map(|it| regex.is_match(it)),
        [true, false, false, false]
    );
}
