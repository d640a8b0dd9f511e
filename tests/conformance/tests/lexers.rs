//! Generated lexers, against a naive one.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ofa::__private::Strategy;
use ofa::Lex;
use ofa_core::Settings;
use ofa_loader::Lexer;
use ofa_test_support::around::lexer::{Role, Rule, Token, lex, rules, text};
use ofa_test_support::work::count_of;
use ofa_test_support::{Rng, stack};
use rayon::prelude::*;

#[path = "../build/members.rs"]
mod members;

type Compiled = (u64, &'static [usize], fn(&str) -> Vec<Token>, [bool; 3]);

#[allow(
    clippy::too_many_lines,
    clippy::manual_string_new,
    clippy::unicode_not_nfc,
    clippy::match_same_arms
)]
static COMPILED: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

fn token(
    text: &str,
    rule: usize,
    (span, whole): (Range<usize>, &str),
    groups: &[Option<&str>],
) -> Token {
    let start = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let span_of = |part: &str| start(part)..start(part) + part.len();
    assert_eq!(span_of(whole), span);
    (Some(rule), span, groups.iter().map(|group| group.map(span_of)).collect())
}

/// The spans of the tokens, where the text arrives a character at a time.
fn spans_in_chunks<'h, T: Lex<'h>>(text: &'h str) -> Vec<Range<usize>> {
    let (mut spans, mut bookmark, mut dropped) = (Vec::new(), ofa::Bookmark::default(), 0);
    let moved = |span: Range<usize>, by| span.start + by..span.end + by;
    for len in (0..=text.len()).filter(|&len| text.is_char_boundary(len)) {
        let mut tokens = T::lex_partial(&text[dropped..len]).resume(bookmark);
        spans.extend(tokens.by_ref().map(|it| moved(it.1, dropped)));
        bookmark = tokens.bookmark();
        dropped += bookmark.trim();
    }
    spans.extend(T::lex(&text[dropped..]).resume(bookmark).map(|it| moved(it.1, dropped)));
    spans
}

fn texts(seed: u64) -> [String; 9] {
    let rng = &mut Rng::with_seed(seed);
    [(0, 0), (0, 2), (0, 4), (0, 8), (0, 12), (2, 20), (0, 50), (45, 0), (40, 25)]
        .map(|(times, others)| text(rng, times, others))
}

fn patterns(rules: &[Rule]) -> Vec<&str> {
    rules.iter().map(|rule| rule.pattern.as_str()).collect()
}

#[test]
fn emitted_code_agrees_with_the_naive_lexer() {
    let counts = [0, 1, 2].map(|path| COMPILED.iter().filter(|it| it.3[path]).count());
    assert!(COMPILED.len() > 50 && counts.iter().all(|&count| count >= 10), "{counts:?}");
    COMPILED.par_iter().for_each(|&(seed, refused, ours, [.., is_plain])| {
        let mut rules = rules(seed);
        for &member in refused {
            rules.remove(member);
        }
        for text in (0..6).flat_map(texts) {
            let found = stack::on_small_stack("a lexer", || ours(&text));
            let mut expected = lex(&rules, &text);
            for (rule, _, groups) in &mut expected {
                for (group, number) in groups.iter_mut().zip(1..) {
                    group.take_if(|_| rule.is_some_and(|it| rules[it].repeats_group(number)));
                }
                if is_plain {
                    groups.clear();
                }
            }
            assert_eq!(found, expected, "{:?} on {text:?}", patterns(&rules));
        }
    });
}

/// How many ties have been confirmed.
static TIES: AtomicUsize = AtomicUsize::new(0);

fn tie_example(message: &str) -> Option<String> {
    let (_, example) = message.lines().next()?.rsplit_once(", as on `")?;
    Some(example.strip_suffix('`')?.replace(r"\n", "\n")).filter(|it| !it.contains('\\'))
}

/// A token may only tie with a skip that matches all that its variant does.
fn check_ties(rules: &[Rule], text: &str) {
    for (rule, span, _) in lex(rules, text) {
        for skip in rules.iter().filter(|skip| skip.role == Role::Skip && rule.is_some()) {
            let is_tie = skip.end(text, span.start) == Some(span.end);
            assert!(
                !is_tie || skip.can_match(&text[span.clone()]),
                "{:?} on {text:?}",
                patterns(rules)
            );
        }
    }
}

/// It drops the rules that are refused. Those which are said to be hidden must never win, and those
/// which are said to tie must do so.
fn load(seed: u64, rules: &mut Vec<Rule>) -> Option<Lexer> {
    loop {
        let error = match Lexer::new(&members::members(rules), &Settings::default()) {
            Ok(lexer) => return Some(lexer),
            Err(error) => error,
        };
        let (message, member) = (error.to_string(), error.member());
        let is_hidden = message.contains("can never win")
            && !message.contains("lists a text")
            && !message.contains("has a branch");
        if is_hidden || message.contains("matches nothing") {
            let wins = |text: &String| lex(rules, text).iter().any(|token| token.0 == Some(member));
            assert!(!texts(seed)[..7].iter().any(wins), "{:?}: {member} wins", patterns(rules));
        }
        if let Some(example) = tie_example(&message).filter(|_| message.contains(" ties ")) {
            let end = rules[member].end(&example, 0);
            let ties = |skip: &Rule| skip.role == Role::Skip && skip.end(&example, 0) == end;
            assert!(end.is_some() && rules.iter().any(ties), "{:?}: {message}", patterns(rules));
            TIES.fetch_add(1, Ordering::Relaxed);
        }
        rules.get(member).filter(|_| rules.len() > 1)?;
        rules.remove(member);
    }
}

#[test]
fn the_table_and_its_shadows_agree_with_the_naive_lexer() {
    let check = |seed| {
        let mut rules = rules(seed);
        let lexer = load(seed, &mut rules)?;
        let strategies = [Strategy::Shadows, Strategy::DecidedShadow, Strategy::PikeVm];
        _ = strategies.map(Strategy::take);
        let tokens: Vec<_> = (0..rules.len()).filter(|&it| rules[it].role == Role::Token).collect();
        for text in texts(seed) {
            check_ties(&rules, &text);
            let token = |(number, span): (usize, Range<usize>)| {
                let rule = tokens.get(number).copied();
                let groups =
                    rule.map(|it| lexer.groups(&text, (number, span.clone()), rules[it].groups));
                (rule, span, groups.unwrap_or_default())
            };
            assert_eq!(
                lexer.lex(&text).map(token).collect::<Vec<_>>(),
                lex(&rules, &text),
                "{:?} on {text:?}",
                patterns(&rules)
            );
        }
        Some(strategies.map(Strategy::take))
    };
    let ran: Vec<_> = (100..1600).into_par_iter().filter_map(check).collect();
    let counts = [0, 1, 2].map(|index| ran.iter().filter(|it| it[index]).count());
    assert!(
        ran.len() > 1200 && counts.iter().all(|&count| count >= 5),
        "{} and {counts:?}",
        ran.len()
    );
    assert!(TIES.load(Ordering::Relaxed) >= 50, "{TIES:?}");
}

/// Its tokens begin those of every longer text. Many end with the text, so it does not just hold the last one back.
#[test]
fn a_partial_lexer_gives_only_what_no_more_input_changes() {
    let check = |seed| {
        let lexer = load(seed, &mut rules(seed))?;
        let mut complete = 0;
        for text in &texts(seed)[3..] {
            let all: Vec<_> = lexer.lex(text).collect();
            for (len, _) in text.char_indices() {
                let early: Vec<_> = lexer.lex_partial(&text[..len]).collect();
                assert!(
                    all.starts_with(&early),
                    "{:?} on {len} bytes of {text:?}",
                    patterns(&rules(seed))
                );
                complete += usize::from(early.last().is_some_and(|last| last.1.end == len));
            }
        }
        Some(complete)
    };
    let complete: usize = (100..520).into_par_iter().filter_map(check).sum();
    assert!(complete > 10_000, "{complete}");
}

#[test]
fn ten_times_the_text_costs_about_ten_times_the_work() {
    for &(seed, _, ours, _) in COMPILED {
        for draw in 0..4 {
            let work = |times| count_of(|| drop(ours(&text(&mut Rng::with_seed(draw), times, 3))));
            let (less, more) = (work(500), work(5000));
            assert!(more < 13 * less, "{:?}: {less} and {more}", patterns(&rules(seed)));
        }
    }
}

#[test]
fn reading_far_in_vain_or_for_a_look_ahead_is_not_repeated() {
    #[derive(Lex)]
    enum Far {
        #[ofa("a|a*b")]
        Run,
        #[ofa("c(?=.*!)")]
        Waiting,
        #[ofa("d|(?:d{70})*e")]
        Counted,
        #[ofa(r"(?s)/\*.*?\*/")]
        Comment,
    }
    for (unit, tokens) in [("a", 1), ("c", 1), ("d", 1), ("/* ", 0)] {
        let work = |times| {
            let text = unit.repeat(times) + "!";
            count_of(|| {
                assert_eq!(Far::lex(&text).filter(|it| it.0.is_ok()).count(), tokens * times);
            })
        };
        let (less, more) = (work(2000), work(20_000));
        assert!(more < 12 * less, "{unit}: {less} and {more}");
    }
}

#[test]
fn runs_that_are_broken_at_any_distance_agree_with_regex() {
    #[derive(Lex)]
    enum Quoted {
        #[ofa(r#""(?:[^"\\\n]|\\["\\n]|\\u[0-9]{4})*""#)]
        String,
        #[ofa(r"/\*(?:[^*]|\*+[^*/])*\*+/")]
        Comment,
    }
    let oracle = r#"("(?:[^"\\\n]|\\["\\n]|\\u[0-9]{4})*")|(/\*(?:[^*]|\*+[^*/])*\*+/)|(?s:.)"#;
    let oracle = regex::Regex::new(oracle).unwrap();
    let breaks = [r#"\""#, r"\\", r"\n", r"\u0041", "*", "**", "é"];
    let ends = ["\"", "\"", "/*", "*/", "\n", r"\u00", r"\q", "\\"];
    let rng = &mut Rng::with_seed(1);
    _ = Strategy::BrokenRun.take();
    for _ in 0..2000 {
        let longest = rng.choice([2, 8, 70, 140]).unwrap();
        let mut text = String::new();
        for _ in 0..rng.usize(..40) {
            let signs = if rng.u8(..4) == 0 { &ends[..] } else { &breaks };
            text += signs[rng.usize(..signs.len())];
            text += &"a".repeat(rng.usize(..longest));
        }
        let ours: Vec<_> = Quoted::lex(&text)
            .map(|(token, span)| (token.ok().map(|it| it as usize), span))
            .collect();
        let token = |found: regex::Captures<'_>| {
            ((0..2).find(|it| found.get(it + 1).is_some()), found.get(0).unwrap().range())
        };
        assert_eq!(ours, oracle.captures_iter(&text).map(token).collect::<Vec<_>>(), "{text:?}");
    }
    assert_eq!(Strategy::BrokenRun.take(), cfg!(target_arch = "x86_64"));
}
