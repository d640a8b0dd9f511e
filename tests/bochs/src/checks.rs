//! Compares each kind of search with the answers of the `regex` crate.

use core::fmt::{Arguments, Debug};

use ofa::bytes::{Match, Regex, RegexSet};

use crate::cases::Cases;

include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

/// Most are long enough for the widest vectors, which a stream runs within one chunk.
const CHUNKS: [usize; 7] = [61, 450, 512, 777, 1500, 9000, usize::MAX];

/// Panics at the first wrong answer, and otherwise gives the number of inputs.
pub fn check_all() -> usize {
    let mut cases = Cases::all();
    for regex in REGEXES {
        (0..INPUTS_EACH).for_each(|index| check_regex(regex, index, &mut cases));
    }
    for set in SETS {
        (0..INPUTS_EACH).for_each(|index| check_set(set, index, &mut cases));
    }
    assert!(cases.is_empty(), "some cases were not read");
    (REGEXES.len() + SETS.len()) * INPUTS_EACH
}

fn check_regex(regex: &Regex, index: usize, cases: &mut Cases) {
    let input = cases.bytes();
    let (ends, spans, groups) = (cases.numbers(), cases.numbers(), cases.numbers());
    let case = Case(format_args!("{:?}, input {index} of {} bytes", regex.as_str(), input.len()));
    let bounds = |found: Match<'_>| [found.start(), found.end()];

    case.same("is_match", [regex.is_match(input)], [ends.clone().next().is_some()]);
    case.same("shortest_match", regex.shortest_match(input), ends.clone().take(1));
    case.same("end_positions", regex.end_positions(input), ends.clone());
    case.same("find", regex.find(input).into_iter().flat_map(bounds), spans.clone().take(2));
    case.same("find_iter", regex.find_iter(input).flat_map(bounds), spans);
    let captured = regex.captures_iter(input).flat_map(|captures| {
        (0..captures.len()).filter_map(move |group| captures.get(group)).flat_map(bounds)
    });
    case.same("captures_iter", captured, groups);

    let mut ends = ends.map(|end| end as u64);
    let mut on_end = |end| case.same("stream", [end], ends.next());
    let mut stream = regex.stream();
    input.chunks(CHUNKS[index % CHUNKS.len()]).for_each(|chunk| stream.feed(chunk, &mut on_end));
    stream.finish(on_end);
    case.same("stream", None, ends);
}

fn check_set(set: &RegexSet, index: usize, cases: &mut Cases) {
    let input = cases.bytes();
    let (ends, members) = (cases.numbers(), cases.numbers());
    let case = Case(format_args!("{:?}, input {index} of {} bytes", set.patterns(), input.len()));

    case.same("is_match", [set.is_match(input)], [members.clone().next().is_some()]);
    case.same("matches", set.matches(input).iter(), members);
    case.same("end_positions", set.end_positions(input).flat_map(<[_; 2]>::from), ends.clone());

    let mut ends = ends.map(|number| number as u64);
    let mut on_end = |end, member| case.same("stream", [end, member as u64], ends.by_ref().take(2));
    let mut stream = set.stream();
    input.chunks(CHUNKS[index % CHUNKS.len()]).for_each(|chunk| stream.feed(chunk, &mut on_end));
    stream.finish(on_end);
    case.same("stream", None, ends);
}

/// What a failure says of its pattern and input.
struct Case<'a>(Arguments<'a>);

impl Case<'_> {
    fn same<T: Debug + PartialEq>(
        &self,
        search: &str,
        found: impl IntoIterator<Item = T>,
        right: impl IntoIterator<Item = T>,
    ) {
        let (mut found, mut right) = (found.into_iter(), right.into_iter());
        loop {
            let (found, right) = (found.next(), right.next());
            assert!(found == right, "{}: {search} gives {found:?}, not {right:?}", self.0);
            if found.is_none() {
                return;
            }
        }
    }
}
