//! Sets as tables of rules: each way in which their members are run, and what that costs.

use ofa::__private::Strategy;
use ofa_core::inspect::explain_set;
use ofa_test_support::data::Data;
use ofa_test_support::generate::{Inputs, NearMisses, Shape, alternating_haystack, pattern};
use ofa_test_support::load::{core_haystack, load, options};
use ofa_test_support::work::{Growth, count, count_of};
use ofa_test_support::{Case, Checker, Haystack, Patterns, Query, Rng, Search, Spec, stack};

fn set(haystack: Haystack, patterns: impl IntoIterator<Item = impl Into<String>>) -> Case {
    load(&Spec::new(haystack, Patterns::Set(patterns.into_iter().map(Into::into).collect())))
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(6..12)).map(|_| rng.lowercase()).collect()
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
        let members = shapes.iter().cycle().take([3, 12, 40][index % 3]);
        set(haystack, members.map(|&shape| pattern(&mut rng, haystack, shape)).collect::<Vec<_>>())
    });
    let [keyed, unmet] = check(cases, &[], [Strategy::Keyed, Strategy::Unmet]);
    assert!(keyed == 12 && unmet >= 4, "{keyed} and {unmet}");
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
    check([set(Haystack::Text, rules)].into_iter(), &inputs, []);
}

/// Each rule reads from its word to the end of the input, or from the start to its word.
fn far_rules(count: usize) -> (Case, String) {
    let mut rng = Rng::with_seed(2);
    let words: Vec<_> = (0..count).map(|_| word(&mut rng)).collect();
    let rules = words.iter().enumerate().map(|(index, word)| match index % 4 {
        0 => format!("(?s){word}.*[0-9]"),
        1 => format!("(?s)(.*){word} [0-9]"),
        2 => format!("(?s)^.+{word} [0-9]"),
        _ => format!("{word}(?=(?s).*[0-9])"),
    });
    (set(Haystack::Text, rules), words.join(" ") + " ")
}

#[test]
fn members_that_read_far_are_noted_or_run_once() {
    for (count, expected) in [(8, [1, 0]), (24, [1, 1])] {
        let (case, unit) = far_rules(count);
        let long = unit.repeat(1500 / unit.len());
        let strategies = [Strategy::Noted, Strategy::EachMember];
        assert_eq!(check([case].into_iter(), &[long.clone(), long + "7"], strategies), expected);

        let mut growth = Growth::default();
        growth.check(&case, &NearMisses { unit: unit.into_bytes(), ending: Vec::new() });
        growth.finish();
    }
}

#[test]
fn iterating_does_not_repeat_what_a_member_has_read_in_vain() {
    let case = set(Haystack::Text, ["(?s)quiz.*[0-9]", r"(?s).*\d", "fjord"]);
    let work = |query: &Query, times: usize| {
        count_of(|| _ = case.subject.answer(query, "quiz fjord ".repeat(times).as_bytes()))
    };
    for query in [Query::FindIter, Query::AllCaptures] {
        let (less, more) = (work(&query, 1000), work(&query, 10_000));
        assert!(more < 12 * less, "{query:?}: {less} and {more}");
    }
}

#[test]
fn iterating_does_not_read_the_matches_that_a_lower_member_beats_at_their_start() {
    for (rules, unit) in
        [(["foo", ".+"], "foo"), (["ERROR", "E.*R"], "ERROR "), ([r"\{\{", r"\S+"], "{{")]
    {
        let case = set(Haystack::Text, rules);
        let work = |times| {
            count_of(|| _ = case.subject.answer(&Query::FindIter, unit.repeat(times).as_bytes()))
        };
        let (less, more) = (work(500), work(5000));
        assert!(more < 12 * less, "{rules:?}: {less} and {more}");
    }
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
        let ofa_test_support::Subject::TextSet(ours) = case.subject else { panic!("it is a set") };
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
