//! Generated types with `Vec` fields, against the meaning of their patterns.

use std::ops::Range;

use ofa::__private::Strategy;
use ofa_test_support::around::{Sample, list_samples};
use ofa_test_support::levels::Levels;
use ofa_test_support::work::count_of;
use ofa_test_support::{Item, Query, Rng, stack};

/// The spans of the match, and then those of each group.
type Value = Vec<Vec<Range<usize>>>;
type Compiled = fn(&[u8]) -> (Option<Value>, Vec<Value>);

#[allow(clippy::too_many_lines, clippy::unicode_not_nfc)]
static COMPILED: &[Compiled] = include!(concat!(env!("OUT_DIR"), "/lists.rs"));

fn spans<'h, T: AsRef<[u8]> + ?Sized + 'h>(
    input: &[u8],
    parts: impl IntoIterator<Item = &'h T>,
) -> Vec<Range<usize>> {
    let start = |part: &[u8]| part.as_ptr().addr() - input.as_ptr().addr();
    parts
        .into_iter()
        .map(|part| start(part.as_ref())..start(part.as_ref()) + part.as_ref().len())
        .collect()
}

/// The build script has drawn the same ones.
fn cases() -> impl Iterator<Item = (Sample, Compiled)> {
    list_samples(33, COMPILED.len()).into_iter().zip(COMPILED.iter().copied())
}

#[test]
fn each_repetition_is_that_of_the_preferred_way() {
    let mut rng = Rng::with_seed(1);
    let mut long_lists = 0;
    _ = Strategy::PikeVm.take();
    for (sample, ours) in cases() {
        for length in (0..120).map(|round| round % 12).chain([40, 120]) {
            let input = sample.input(&mut rng, length);
            let value = |span: Range<usize>| {
                Some([vec![vec![span.clone()]], sample.repetitions(&input, span)?].concat())
            };
            let (_, matches) =
                sample.answers(&input).into_iter().find(|it| it.0 == Query::FindIter).unwrap();
            let of_match = |item| if let Item::Span(span) = item { value(span) } else { None };
            let right = (
                value(0..input.len()),
                matches.into_iter().filter_map(of_match).collect::<Vec<_>>(),
            );
            long_lists += right.1.iter().flatten().filter(|list| list.len() > 1).count();
            for level in Levels::all() {
                assert_eq!(
                    ours(&input),
                    right,
                    "{} ({level}) on \"{}\"",
                    sample.spec,
                    input.escape_ascii()
                );
            }
        }
    }
    assert!(long_lists > 1000 && Strategy::PikeVm.take(), "{long_lists}");
}

#[test]
fn ten_times_the_input_costs_about_ten_times_the_work() {
    let mut rng = Rng::with_seed(2);
    for (sample, ours) in cases() {
        let text = sample.near_misses(&mut rng);
        stack::on_small_stack("a list", || drop(ours(&text.repeated(100))));
        for _ in Levels::best() {
            let [less, more] =
                [1500, 15_000].map(|times| count_of(|| drop(ours(&text.repeated(times)))));
            assert!(more <= 25 * less + 8000, "{}: {less} and {more}", sample.spec);
        }
    }
}
