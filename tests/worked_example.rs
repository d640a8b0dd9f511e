//! The example that the paper works through, traced in the generated code.

use ofa::bytes::Regex;
use ofa_test_support::reads;

static INPUT: &[u8] = b"abbabaabb";

/// The end positions, and the offsets that were read to find them.
fn trace(regex: &Regex) -> (Vec<usize>, Vec<usize>) {
    let mut ends = Vec::new();
    let offsets = reads::record(INPUT, || ends.extend(regex.end_positions(INPUT)));
    (ends, offsets)
}

#[test]
fn the_ofa_reads_each_window_backwards_and_skips_two_bytes() {
    let (ends, offsets) = trace(ofa::__private::compile!(
        (ofa_test_support::reads) bytes "(a|b)*(abb)+", lookahead = 12, simd = false
    ));
    assert_eq!(ends, [3, 9]);
    assert_eq!(offsets.len(), 7, "{offsets:?}");
    assert_eq!(offsets[..4], [2, 1, 0, 5]);
}

#[test]
fn a_lookahead_of_one_is_the_forward_dfa() {
    let (ends, offsets) = trace(ofa::__private::compile!(
        (ofa_test_support::reads) bytes "(a|b)*(abb)+", lookahead = 1, simd = false
    ));
    assert_eq!(ends, [3, 9]);
    assert_eq!(offsets, (0..INPUT.len()).collect::<Vec<_>>());
}
