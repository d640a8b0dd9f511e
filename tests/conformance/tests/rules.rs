//! Sets as tables of rules: each way in which their members are run, and what that costs.

use ofa::__private::{Strategy, VectorLevel};
use ofa_core::inspect::explain_set;
use ofa_test_support::data::Data;
use ofa_test_support::generate::{Inputs, NearMisses, Shape, alternating_haystack, pattern, table};
use ofa_test_support::levels::Levels;
use ofa_test_support::load::{core_haystack, load, options};
use ofa_test_support::work::{Growth, count, count_of};
use ofa_test_support::{
    Case, Checker, Haystack, Patterns, Query, Rng, Search, Spec, Subject, stack,
};
use rayon::prelude::*;

static TABLES: &[Case] = include!(concat!(env!("OUT_DIR"), "/random_tables.rs"));

fn set(haystack: Haystack, patterns: impl IntoIterator<Item = impl Into<String>>) -> Case {
    load(&Spec::new(haystack, Patterns::Set(patterns.into_iter().map(Into::into).collect())))
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(6..12)).map(|_| rng.lowercase()).collect()
}

/// The rules, and then so many words.
fn among_words(rules: &[String], words: usize) -> Case {
    let mut rng = Rng::with_seed(5);
    set(Haystack::Text, rules.iter().cloned().chain((0..words).map(|_| word(&mut rng))))
}

/// Checks each case on generated inputs and on `more`, and says how often each strategy ran.
fn check<const N: usize>(
    cases: impl Iterator<Item = Case>,
    more: &[String],
    strategies: [Strategy; N],
) -> [usize; N] {
    let (mut checker, mut counts) = (Checker::default(), [0; N]);
    for case in cases {
        let mut inputs = Inputs::new(&case.spec());
        let mut all = inputs.short(4);
        all.extend([100, 300, 500, 600, 1500].map(|longest| inputs.pieces(longest)));
        all.push(inputs.dense(700));
        all.extend(more.iter().map(|input| input.clone().into_bytes()));
        _ = strategies.map(Strategy::take);
        checker.check(&case, all);
        counts.iter_mut().zip(strategies).for_each(|(count, it)| *count += usize::from(it.take()));
    }
    checker.finish();
    counts
}

#[test]
fn generated_tables_agree_with_a_loop_over_their_members() {
    let mut rng = Rng::with_seed(19);
    let shapes = [Shape::Literal, Shape::Literal, Shape::Affixes, Shape::Words, Shape::Gaps];
    let cases = (0..12).map(|index| {
        let haystack = alternating_haystack(index);
        let members = shapes.iter().cycle().take([3, 20, 40][index % 3]);
        set(haystack, members.map(|&shape| pattern(&mut rng, haystack, shape)).collect::<Vec<_>>())
    });
    let strategies = [Strategy::Keyed, Strategy::Unmet, Strategy::WrongClasses, Strategy::Sieves];
    let [keyed, unmet, wrong_classes, sieved] = check(cases, &[], strategies);
    assert!(keyed == 12 && unmet >= 4, "{keyed} and {unmet}");
    assert!(wrong_classes >= 4, "{wrong_classes}");
    let has_sieves = VectorLevel::available().any(|level| level == VectorLevel::Avx512);
    assert_eq!(sieved >= 2, has_sieves, "{sieved}");
}

#[test]
fn tables_of_every_size_agree_with_a_loop_over_their_members() {
    let loaded = [1, 2, 16, 17, 65, 300, 3000]
        .into_par_iter()
        .map(|count| load(&table(count, count as u64)));
    loaded.chain(TABLES.par_iter().cloned()).for_each(|case| {
        let mut inputs = Inputs::new(&case.spec());
        let mut checker = Checker::default();
        checker.check(&case, [30, 60, 200, 700].map(|longest| inputs.pieces(longest)));
        checker.finish();
    });
}

/// The ends in a stream of these chunks, among so many words that the index finds them.
fn streamed_by_index(rules: &[&str], chunks: &[&[u8]]) -> Vec<(u64, usize)> {
    let mut rng = Rng::with_seed(9);
    let rules = rules.iter().map(|&rule| rule.to_owned()).chain((0..900).map(|_| word(&mut rng)));
    let Subject::BytesSet(rules) = set(Haystack::Bytes, rules).subject else {
        panic!("it is a set")
    };
    let mut stream = rules.stream();
    let mut ends = Vec::new();
    for chunk in chunks {
        stream.feed(chunk, |end, rule| ends.push((end, rule)));
    }
    stream.finish(|end, rule| ends.push((end, rule)));
    ends
}

#[test]
fn members_without_keys_that_end_with_a_chunk_are_all_reported() {
    let ends = streamed_by_index(&["[a-z]", "[a-c]", "(?s-u:.)"], &[&[b'a'; 200][..]; 3]);
    assert!(ends.into_iter().eq((1..=600).flat_map(|end| [(end, 0), (end, 1), (end, 2)])));
}

#[test]
fn a_key_that_a_chunk_cuts_counts_though_a_later_one_was_whole() {
    assert_eq!(streamed_by_index(&["qzxjwvkp|xjw"], &[b"qzxjwv", b"kp"]), [(5, 0), (8, 0)]);
}

#[test]
fn a_key_is_found_at_each_place_of_a_block_and_among_too_many_for_one() {
    let mut rng = Rng::with_seed(1);
    let words: Vec<_> = (0..70).map(|_| word(&mut rng)).collect();
    let rules = words.iter().enumerate().map(|(index, word)| match index % 3 {
        0 => word.clone(),
        1 => format!("([~ ]{{0,9}}){word}"),
        _ => format!("(?i)({word}) ?{}", words[index - 1]),
    });
    let near_the_edge =
        (500..514).map(|len| format!("{}{} {}", "~".repeat(len), words[2], words[1]));
    let all: Vec<_> = words.iter().rev().cloned().collect();
    let inputs: Vec<_> =
        near_the_edge.chain([all[20..].join(" "), all.concat().to_uppercase()]).collect();
    let [sieved] = check([set(Haystack::Text, rules)].into_iter(), &inputs, [Strategy::Sieves]);
    assert_eq!(sieved > 0, VectorLevel::available().any(|level| level == VectorLevel::Avx512));
}

/// Each rule reads from its word to the end of the input, or from the start to its word.
fn far_rules(count: usize) -> (Case, String) {
    let mut rng = Rng::with_seed(2);
    let words: Vec<_> = (0..count).map(|_| word(&mut rng)).collect();
    let rules = words.iter().enumerate().map(|(index, word)| match index % 4 {
        0 => format!("(?s){word}.*[0-9]"),
        1 => format!("(?s)(.*){word}.*[0-9]"),
        2 => format!("(?s)^.+{word}.*[0-9]"),
        _ => format!("{word}(?=(?s).*[0-9])"),
    });
    // The other words make the set too large to run as its alternation.
    (among_words(&rules.collect::<Vec<_>>(), 10), words.join(" ") + " ")
}

#[test]
fn members_that_read_far_are_noted_or_run_once() {
    for (count, expected) in [(8, [1, 0]), (24, [1, 1])] {
        let (case, unit) = far_rules(count);
        let long = unit.repeat(2500 / unit.len());
        let strategies = [Strategy::Noted, Strategy::EachMember];
        assert_eq!(check([case].into_iter(), &[long.clone(), long + "7"], strategies), expected);

        let mut growth = Growth::default();
        growth.check(&case, &NearMisses { unit: unit.into_bytes(), ending: Vec::new() });
        growth.finish();
    }
}

#[test]
fn iterating_does_not_repeat_what_a_member_has_read_in_vain() {
    let rules = ["(?s)quiz.*[0-9]", r"(?s).*\d", "fjord"].map(String::from);
    for (query, others) in [(Query::FindIter, 0), (Query::FindIter, 70), (Query::AllCaptures, 0)] {
        let case = among_words(&rules, others);
        let work = |query: &Query, times: usize| {
            count_of(|| _ = case.subject.answer(query, "quiz fjord ".repeat(times).as_bytes()))
        };
        let (less, more) = (work(&query, 1000), work(&query, 10_000));
        assert!(more < 12 * less, "{query:?}: {less} and {more}");
    }
}

#[test]
fn iterating_reads_no_more_for_members_that_lose_than_the_alternation_does() {
    let far =
        |count| (0..count).map(|index| format!("quiz.*{index}z")).chain(["aquiz".into()]).collect();
    let tables: [(Vec<String>, _); _] = [
        (vec!["foo".into(), ".+".into()], "foo"),
        (vec!["ERROR".into(), "E.*R".into()], "ERROR "),
        (vec!["b.*".into(), "ab".into()], "ab"),
        (vec!["quiz(.*7)?".into(), "aquiz".into()], "aquiz"),
        (vec![".{20}quiz".into(), "fjord.*".into()], "fjord---------------quiz"),
        (far(1), "aquiz"),
        (far(24), "aquiz "),
    ];
    // Another test may otherwise change the level between two counts.
    let mut levels = Levels::best();
    levels.next();
    for (rules, unit) in tables {
        let winner = rules.iter().position(|rule| unit.starts_with(rule)).unwrap_or(0);
        // The alternation has direct code, or is behind the index, or also needs a heap.
        for others in [0, 70, 200, 900] {
            let Subject::TextSet(set) = among_words(&rules, others).subject else {
                panic!("it is a set")
            };
            let work = |times| {
                let text = unit.repeat(times);
                let mut rules = set.find_iter(&text).map(|(rule, _)| rule);
                count_of(|| assert!(rules.by_ref().eq(vec![winner; times])))
            };
            let (less, more) = (work(2000), work(20_000));
            assert!(more < 12 * less, "{rules:?} and {others}: {less} and {more}");
        }
    }
}

#[test]
fn the_winner_is_found_behind_too_many_members_that_wait() {
    let mut rng = Rng::with_seed(5);
    let words: String = (0..40).map(|_| word(&mut rng)).collect();
    let rules = [format!("[a-z]{{{}}}quiz", 5 + words.len()), "fjord.*".into()];
    let Subject::TextSet(set) = among_words(&rules, 900).subject else { panic!("it is a set") };
    let work = |times| {
        let text = format!("fjord{words}quiz").repeat(times);
        count_of(|| assert!(set.find_iter(&text).map(|(rule, _)| rule).eq(vec![0; times])))
    };
    let (less, more) = (work(300), work(3000));
    assert!(more < 12 * less && Strategy::Dropped.take(), "{less} and {more}");
}

#[test]
fn the_alternation_takes_over_where_matches_are_dense_and_hands_back() {
    let mut rng = Rng::with_seed(6);
    for index in 0..6 {
        let mut rules: Vec<_> =
            (0..5).map(|_| pattern(&mut rng, Haystack::Text, Shape::Affixes)).collect();
        rules.extend([r"(?<=;)(\d)", r"\d", "[;%]"].map(String::from));
        let case = among_words(&rules, 70);
        let mut inputs = Inputs::new(&case.spec());
        let [some, more] =
            [300, 300].map(|longest| String::from_utf8(inputs.pieces(longest)).unwrap());
        let dense = "1;2%".repeat(200);
        let text =
            [&dense, &some, &"\n".repeat(index * 8000), &more, &dense].map(String::as_str).concat();
        assert_eq!(
            check([case].into_iter(), &[text], [Strategy::Alternation, Strategy::Keyed]),
            [1, 1]
        );
    }
}

#[test]
fn a_try_that_has_failed_far_away_is_not_repeated() {
    let case = among_words(&["quiz.*7".into()], 70);
    let mut growth = Growth::default();
    let unit = format!("quiz{}", " ".repeat(600)).into_bytes();
    growth.check(&case, &NearMisses { unit, ending: Vec::new() });
    growth.finish();
}

#[test]
fn a_search_costs_no_more_in_a_larger_table() {
    let table = |count: usize| {
        let mut rng = Rng::with_seed(3);
        let words: Vec<_> = (0..count).map(|_| word(&mut rng)).collect();
        let line = format!("www.{}.example.org", words[7]);
        (set(Haystack::Text, words.iter().map(|word| format!(r"^(.+)\.{word}\..+$"))), line)
    };
    let ((small, line), (large, _)) = (table(70), table(700));
    for search in [Search::IsMatch, Search::Matches, Search::First, Search::Find] {
        let [less, more] = [small, large].map(|it| count(search, it.subject, line.as_bytes()));
        assert_eq!((less.found, more.found), (1, 1));
        assert!(more.work <= 2 * less.work, "{search:?}: {less:?} and {more:?}");
    }
}

#[test]
fn a_member_that_would_need_a_heap_is_compiled() {
    let mut rng = Rng::with_seed(4);
    let words = (0..250).map(|_| word(&mut rng)).collect::<Vec<_>>().join("|");
    let rules = [
        format!("({words})-([0-9]+)"),
        format!("^(?:{words})(x?)"),
        format!("я(?:{words})"),
        "-(.)".into(),
    ];
    for haystack in [Haystack::Text, Haystack::Bytes] {
        let patterns = rules.each_ref().map(String::as_str);
        let members =
            explain_set(&patterns, core_haystack(haystack), &options("")).unwrap().members;
        assert!(members[..3].iter().all(|member| member.engine == "compiled"), "{members:?}");
        check([set(haystack, patterns)].into_iter(), &[], []);
    }
}

#[test]
fn real_tables_agree_with_a_loop_over_regex() {
    let Some(data) = Data::or_skip() else { return };
    let agents = data.text("corpora/user-agents.txt");
    for table in ["tables/browsers.txt", "tables/crawlers.txt"] {
        let rules = data.text(table);
        let case = set(Haystack::Text, rules.lines());
        let Subject::TextSet(ours) = case.subject else { panic!("it is a set") };
        let theirs: Vec<_> = rules.lines().map(|rule| regex::Regex::new(rule).unwrap()).collect();
        for line in agents.lines().step_by(5) {
            let matching =
                theirs.iter().enumerate().filter_map(|(rule, it)| Some((rule, it.captures(line)?)));
            let expected: Vec<_> =
                matching.map(|(rule, groups)| (rule, format!("{groups:?}"))).collect();
            let first = ours.first(line).map(|(rule, groups)| (rule, format!("{groups:?}")));
            assert_eq!(first.as_ref(), expected.first(), "{line}");
            assert!(ours.matches(line).iter().eq(expected.iter().map(|it| it.0)), "{line}");
        }
        stack::search_all(&case, &[&agents[..2000]]);
    }
}

#[test]
fn overlapping_matches_cost_the_input_and_their_own_lengths() {
    for pattern in ["a+b|c", "ATG(?:[ACG]{3})*?TAA", "(?<=c)a{1,9}"] {
        let case = load(&Spec::new(Haystack::Text, Patterns::One(pattern.into())));
        let work = |times: usize| {
            let text = "a".repeat(50 * times) + &"cATGCCCTAAca".repeat(times);
            count_of(|| {
                assert!(
                    case.subject.answer(&Query::Overlapping(!0), text.as_bytes()).len() >= times
                );
            })
        };
        let (less, more) = (work(100), work(1000));
        assert!(more < 12 * less, "{pattern}: {less} and {more}");
    }
}

#[test]
fn overlapping_matches_do_not_pay_again_for_a_start_that_fails() {
    for (pattern, unit) in
        [("a.*b|c", "ac"), (r"a\w*;|\Bя", "aя"), ("a(?:.{30}d)?.*b|(?<=aa)c", "aac")]
    {
        let case = load(&Spec::new(Haystack::Text, Patterns::One(pattern.into())));
        let work = |times: usize| {
            let text = unit.repeat(times);
            count_of(|| {
                assert_eq!(
                    case.subject.answer(&Query::Overlapping(!0), text.as_bytes()).len(),
                    times
                );
            })
        };
        let (less, more) = (work(3000), work(30_000));
        assert!(more < 12 * less, "{pattern}: {less} and {more}");
    }
}

#[test]
fn overlapping_matches_do_not_turn_to_an_nfa_that_costs_more_than_reading_again() {
    let case = load(&Spec::new(Haystack::Text, Patterns::One("a.{1000}.*b|c".into())));
    _ = Strategy::Failures.take();
    assert_eq!(
        case.subject.answer(&Query::Overlapping(!0), "ac".repeat(1500).as_bytes()).len(),
        1500
    );
    assert!(!Strategy::Failures.take());
}

/// The first branch puts the iterator in debt, and the generated one then has its starts found by the NFA.
#[test]
fn the_starts_that_the_nfa_finds_are_those_of_matches() {
    let (mut rng, mut ran) = (Rng::with_seed(7), 0);
    for (index, shape) in
        [Shape::Affixes, Shape::Gaps, Shape::Words].into_iter().cycle().take(36).enumerate()
    {
        let haystack = alternating_haystack(index);
        let source = format!("§[§¶]*¤|¶|(?:{})", pattern(&mut rng, haystack, shape));
        let case = load(&Spec::new(haystack, Patterns::One(source.clone())));
        let text = ["§¶".repeat(4000).into_bytes(), Inputs::new(&case.spec()).pieces(300)].concat();
        let theirs = regex::bytes::Regex::new(&source).unwrap();
        let expected = std::iter::successors(theirs.find(&text), |last| {
            (last.start() < text.len()).then(|| theirs.find_at(&text, last.start() + 1))?
        });
        let expected = expected.map(|it| it.range());
        _ = Strategy::Failures.take();
        match (case.subject, str::from_utf8(&text)) {
            (Subject::Text(ours), Ok(text)) => {
                let expected = expected.filter(|it| text.is_char_boundary(it.start));
                assert!(
                    ours.find_overlapping_iter(text).map(|it| it.range()).eq(expected),
                    "{source}"
                );
            }
            (Subject::Bytes(ours), _) => {
                assert!(
                    ours.find_overlapping_iter(&text).map(|it| it.range()).eq(expected),
                    "{source}"
                );
            }
            _ => panic!("text is UTF-8"),
        }
        ran += usize::from(Strategy::Failures.take());
    }
    assert!(ran >= 24, "{ran}");
}

/// Ends come at every rate, and crowd in after a stretch that has none.
#[test]
fn several_cursors_tell_whose_end_each_is() {
    let mut rng = Rng::with_seed(8);
    let (mut checker, mut counts) = (Checker::default(), [0; 2]);
    for index in 0..8 {
        let pieces = ["a", "c", "g", "т", "a", "c", "g", "т", "[ac]", ".", "g+", "(?:ac)?", r"\b"];
        let mut site = || {
            (0..3 + index / 2).map(|_| pieces[rng.usize(..12 + index % 2)]).collect::<String>()
                + "a"
        };
        let case = set(alternating_haystack(index / 2), (0..5).map(|_| site()).collect::<Vec<_>>());
        let mut stretch = |letters: &[&str]| {
            (0..rng.usize(300..900))
                .map(|_| letters[rng.usize(..letters.len())])
                .collect::<String>()
        };
        let mut input = || {
            [
                stretch(&["c", "g"]),
                stretch(&["a", "c", "g", "т"]),
                stretch(&["a", "c", "g", "т", " "]),
            ]
            .concat()
        };
        let strategies = [Strategy::Cursors, Strategy::CrowdedSlice];
        _ = strategies.map(Strategy::take);
        checker.check(&case, [input(), input() + &input()].map(String::into_bytes));
        counts.iter_mut().zip(strategies).for_each(|(count, it)| *count += usize::from(it.take()));
    }
    checker.finish();
    assert!(counts[0] >= 6 && counts[1] >= 2, "{counts:?}");
}

/// A table has room for only so many cells and reports. These sets grow past those of each kind of table,
/// with both kinds of alphabet, in steps that are smaller than the column which characters add.
#[test]
fn sets_on_both_sides_of_each_tables_limit() {
    let long_word = |len| ('a'..='z').chain('0'..='9').cycle().take(len).collect::<String>();
    let mut sets = Vec::new();
    for last in ["a.{30}b", "a-{3}b", r"\bcurl\b"] {
        sets.extend((1480..1780).step_by(18).map(|len| vec![long_word(len), last.to_owned()]));
        for count in [63, 64, 65, 254, 255, 256, 257] {
            let reports = (1..count).map(|member| format!("<{member}>"));
            sets.push(reports.chain([last.to_owned()]).collect());
        }
    }
    sets.into_par_iter().for_each(|members| {
        let (first, late, gap) = (&members[0], &members[members.len() - 2], "é".repeat(30));
        let text = format!("{first} {late} a---b curl a{gap}b");
        let mut checker = Checker::default();
        checker.check(
            &set(Haystack::Text, members),
            [text.repeat(1 + 1500 / text.len()).into_bytes()],
        );
        checker.finish();
    });
}

#[test]
fn each_start_of_a_real_table_compiles() {
    let Some(data) = Data::or_skip() else { return };
    let table = data.text("tables/crawlers.txt");
    (114..122).into_par_iter().for_each(|count| {
        let Subject::TextSet(rules) =
            set(Haystack::Text, table.lines().take(count).chain([r"\bcurl\b"])).subject
        else {
            panic!("it is a set")
        };
        assert_eq!(
            rules.end_positions(&"a curl ".repeat(500)).filter(|it| it.1 == count).count(),
            500
        );
    });
}
