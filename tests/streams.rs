//! Streams report the ends of the concatenated input, wherever it is cut.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use ofa::bytes::{Regex, ofa};

fn ends_in_chunks(regex: &Regex, chunks: &[&[u8]]) -> Vec<u64> {
    let mut ends = Vec::new();
    let mut stream = regex.stream();
    for chunk in chunks {
        stream.feed(chunk, |end| ends.push(end));
    }
    stream.finish(|end| ends.push(end));
    ends
}

/// Checks every way to cut `input` into three chunks, empty ones included.
#[track_caller]
fn check_every_cut(regexes: [&Regex; 2], input: &str, expected: &[u64]) {
    let input = input.as_bytes();
    for (index, regex) in regexes.into_iter().enumerate() {
        for second in 0..=input.len() {
            for first in 0..=second {
                let chunks = [&input[..first], &input[first..second], &input[second..]];
                let ends = ends_in_chunks(regex, &chunks);
                assert_eq!(ends, expected, "{regex} (number {index}) cut at {first} and {second}");
            }
        }
    }
}

macro_rules! with_and_without_nfa {
    ($pattern:literal) => {
        [ofa!($pattern), ofa!($pattern, budget = 1)]
    };
}

#[test]
fn a_cut_inside_a_window() {
    check_every_cut(with_and_without_nfa!("benjamin|min"), "a benjamin, min", &[10, 15]);
}

#[test]
fn a_cut_inside_a_character() {
    check_every_cut(with_and_without_nfa!(r"\w{2}"), "é𝛼☃я中", &[6, 14]);
}

#[test]
fn a_cut_inside_a_crlf() {
    check_every_cut(with_and_without_nfa!("(?mR)$"), "a\r\n\r\r\nb", &[1, 3, 4, 7]);
    check_every_cut(with_and_without_nfa!("(?mR)^"), "a\r\n\r\r\nb", &[0, 3, 4, 6]);
}

#[test]
fn a_cut_before_what_an_assertion_needs() {
    check_every_cut(with_and_without_nfa!(r"a\b"), "a𝛼 a💩aa", &[7, 13]);
    check_every_cut(with_and_without_nfa!("^a|b$"), "abab", &[1, 4]);
}

#[test]
fn an_empty_match_is_reported_once_at_each_position() {
    check_every_cut(with_and_without_nfa!("x*"), "aé", &[0, 1, 2, 3]);
}

#[test]
fn a_stream_that_is_never_fed_is_the_empty_input() {
    assert_eq!(ends_in_chunks(ofa!("^$"), &[]), [0]);
    assert_eq!(ends_in_chunks(ofa!("a*"), &[]), [0]);
    assert_eq!(ends_in_chunks(ofa!("a"), &[]), [0; 0]);
}

#[test]
fn a_character_cut_off_by_the_end_is_no_word_character() {
    assert_eq!(ends_in_chunks(ofa!(r"a\b"), &[b"a\xF0\x9D", b"\x9B"]), [1]);
}

#[test]
fn an_end_is_reported_by_the_feed_that_settles_it() {
    let mut ends = Vec::new();
    ofa!("benjamin").stream().feed(b"to benjamin", |end| ends.push(end));
    assert_eq!(ends, [11]);
}

#[test]
fn streams_of_one_regex_are_independent() {
    let regex = ofa!("ab");
    let (mut first, mut second) = (regex.stream(), regex.stream());
    let mut ends = Vec::new();
    first.feed(b"a", |end| ends.push(("first", end)));
    second.feed(b"b", |end| ends.push(("second", end)));
    first.feed(b"b", |end| ends.push(("first", end)));
    first.finish(|end| ends.push(("first", end)));
    second.finish(|end| ends.push(("second", end)));
    assert_eq!(ends, [("first", 2)]);
}

/// The scan reads one byte in 64 of the filler, which keeps this quick in a debug build.
#[test]
fn offsets_pass_four_gibibytes() {
    const FOUR_GIB: u64 = 1 << 32;
    let filler = vec![0; 1 << 20];
    let mut chunks = vec![&filler[..]; 1 << 12];
    chunks[0] = &filler[10..];
    chunks.extend([&[b'x'; 30][..], &[b'x'; 35]]);
    let regex = ofa!("x{64}", lookahead = 64, simd = false);
    assert_eq!(ends_in_chunks(regex, &chunks), [FOUR_GIB + 54, FOUR_GIB + 55]);
}

/// A reader that gives one prepared outcome for each call, and then the end of input.
struct Scripted(VecDeque<Result<&'static [u8], ErrorKind>>);

impl Read for Scripted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().unwrap_or(Ok(b""))?.read(buffer)
    }
}

#[test]
fn reading_retries_when_interrupted() {
    let interrupted = Err(ErrorKind::Interrupted);
    let reader = Scripted([interrupted, Ok(&b"a"[..]), interrupted, Ok(b"bab")].into());
    let mut ends = Vec::new();
    ofa!("ab").stream().read_to_end(reader, |end| ends.push(end)).unwrap();
    assert_eq!(ends, [2, 4]);
}

#[test]
fn reading_reports_the_ends_so_far_and_then_the_error() {
    let mut reader = Scripted([Ok(&b"aba"[..]), Err(ErrorKind::TimedOut), Ok(b"b")].into());
    let mut ends = Vec::new();
    let mut stream = ofa!("ab").stream();
    let error = stream.read_to_end(&mut reader, |end| ends.push(end)).unwrap_err();
    assert_eq!((error.kind(), &ends[..]), (ErrorKind::TimedOut, &[2][..]));

    stream.read_to_end(&mut reader, |end| ends.push(end)).unwrap();
    assert_eq!(ends, [2, 4], "the stream goes on after an error");
}

#[test]
fn reading_does_not_finish_the_stream() {
    let mut ends = Vec::new();
    let mut stream = ofa!("a$").stream();
    stream.read_to_end(&b"a"[..], |end| ends.push(end)).unwrap();
    stream.read_to_end(io::repeat(b'a').take(300_000), |end| ends.push(end)).unwrap();
    assert_eq!(ends, [0; 0]);
    stream.finish(|end| ends.push(end));
    assert_eq!(ends, [300_001]);
}

#[test]
fn the_stream_of_a_set_reads_too() {
    let reader = Scripted([Ok(&b"a"[..]), Err(ErrorKind::Interrupted), Ok(b"b")].into());
    let mut ends = Vec::new();
    let mut stream = ofa::bytes::set!["b$", "ab", "a"].stream();
    stream.read_to_end(reader, |end, index| ends.push((end, index))).unwrap();
    stream.finish(|end, index| ends.push((end, index)));
    assert_eq!(ends, [(1, 2), (2, 0), (2, 1)]);
}
