//! Streams report offsets past 4 GiB. They are started near there, and not fed that much.

use ofa::bytes::{Regex, RegexSet, ofa, set};

const GIB: u64 = 1 << 30;
/// The first two put an edge of 32 bits inside a match.
const STARTS: [u64; 4] = [2 * GIB - 4, 4 * GIB - 4, 4 * GIB, 1 << 50];
const CHUNKS: [usize; 4] = [1, 7, 200, usize::MAX];

/// Long enough for vector code, and for a stream to drop what it has kept.
fn input() -> Vec<u8> {
    format!(" needle, café 1790{}", " ".repeat(150)).repeat(4).into_bytes()
}

#[test]
fn a_stream_counts_past_32_bits() {
    let regexes: [&Regex; 4] = [
        ofa!("needle|[0-9]{4}"),
        ofa!("needle|[0-9]{4}", budget = 1),
        ofa!(r"\w{4}\b| $", budget = 1),
        ofa!("e.{0,30}9", budget = 1, simd = false),
    ];
    let input = input();
    for regex in regexes {
        for (start, size) in STARTS.into_iter().flat_map(|start| CHUNKS.map(|size| (start, size))) {
            let (mut stream, mut ends) = (regex.stream(), Vec::new());
            stream.__skip(start);
            input.chunks(size).for_each(|chunk| stream.feed(chunk, |end| ends.push(end)));
            stream.finish(|end| ends.push(end));

            let expected = regex.end_positions(&input).map(|end| start + end as u64);
            assert_eq!(
                ends,
                expected.collect::<Vec<_>>(),
                "{regex} from {start} in chunks of {size}"
            );
            assert!(ends.len() >= 4, "{regex}");
        }
    }
}

#[test]
fn a_set_stream_counts_past_32_bits() {
    let sets: [&RegexSet; 3] = [
        set!["needle", "[0-9]{4}", "le,"],
        set!["needle", r"\w{4}\b", " $", budget = 1],
        // Members on a DFA beside one that is over budget.
        set!["needle", "e.{0,30}9", "café", budget = 40],
    ];
    let input = input();
    for set in sets {
        for (start, size) in STARTS.into_iter().flat_map(|start| CHUNKS.map(|size| (start, size))) {
            let (mut stream, mut ends) = (set.stream(), Vec::new());
            let mut on_end = |end, member| ends.push((end, member));
            stream.__skip(start);
            input.chunks(size).for_each(|chunk| stream.feed(chunk, &mut on_end));
            stream.finish(on_end);

            let expected = set.end_positions(&input).map(|(end, it)| (start + end as u64, it));
            assert_eq!(
                ends,
                expected.collect::<Vec<_>>(),
                "{set:?} from {start} in chunks of {size}"
            );
            assert!(ends.len() >= 8, "{set:?}");
        }
    }
}
