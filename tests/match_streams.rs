//! Streams of matches: when they give what, their limit, and faults of readers and writers. The conformance tests
//! compare their matches with the oracle's.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};
use std::ops::ControlFlow;

use ofa::bytes::{Captures, FeedError, LimitError, NoExpand, Piece, Regex, regex, set};

static KEY: &Regex = regex!(r"(?s)-----BEGIN (\w+) KEY-----.*?-----END \w+ KEY-----");

fn key(len: usize) -> String {
    format!("-----BEGIN RSA KEY-----\n{}-----END RSA KEY-----", "QUJD\n".repeat(len / 5))
}

/// What is still held after an input, which is the same in chunks of every size.
macro_rules! held {
    ($subject:expr, $input:expr) => {{
        let input = &$input;
        let input: &[u8] = input.as_ref();
        let after = |len: usize| {
            let mut stream = $subject.match_stream();
            for chunk in input.chunks(len) {
                stream.feed(chunk).unwrap();
                while stream.next_piece().is_some() {}
            }
            assert_eq!(stream.decided() + stream.held().len() as u64, input.len() as u64);
            String::from_utf8_lossy(stream.held()).into_owned()
        };
        let held = after(input.len());
        assert_eq!([1, 2, 7, 100].map(after), [(); 4].map(|()| held.clone()));
        held
    }};
}

#[test]
fn only_what_may_belong_to_a_match_is_held() {
    assert_eq!(held!(regex!("secret"), "no secr"), "secr");
    assert_eq!(held!(regex!("secret"), "a secret"), "");
    assert_eq!(held!(regex!(r"\d+"), "1 and 23"), "23");
    assert_eq!(held!(regex!(r"\d+?"), "1 and 23"), "");
    assert_eq!(held!(regex!("ab|abc"), "ab"), "");
    assert_eq!(held!(regex!("abc|ab"), "ab"), "ab");
    assert_eq!(held!(regex!(r"\bcat\b"), "concat cat"), "cat");
    assert_eq!(held!(regex!(r"\bcat\b"), "cat concat"), "");
    assert_eq!(held!(regex!(r"^\$ "), "x$"), "");
    assert_eq!(held!(regex!("a.*z"), "a z a\nb a b"), "a b");
    assert_eq!(held!(regex!("x.{20}y"), "x".repeat(300)), "x".repeat(21));
    assert_eq!(held!(regex!(r"\w"), b"a\xC3"), "\u{FFFD}");
    assert_eq!(held!(regex!("(?-u)a"), b"a\xC3"), "");
}

#[test]
fn a_look_around_holds_no_more_than_it_needs() {
    assert_eq!(held!(regex!(r"\d+(?=px)"), "12 px 3p"), "3p");
    assert_eq!(held!(regex!(r"\d+(?=px)"), "12 px 3px"), "");
    assert_eq!(held!(regex!(r"a(?=.*!)"), "a b\nc a d"), "a d");
    assert_eq!(held!(regex!(r"a(?=.*!)"), "a b\nc a d!"), "");
    assert_eq!(held!(regex!(r"f(?!\s*\()"), "f x\n"), "");
    assert_eq!(held!(regex!(r"(?<=id=)\d+"), "id=1 2"), "");
}

#[test]
fn a_long_match_is_held_from_its_start_and_given_with_its_last_byte() {
    let key = key(12_000);
    assert_eq!(held!(KEY, format!("before\n{key}")), "");
    assert_eq!(held!(KEY, format!("{key} and {}", &key[..9000])), key[..9000]);
}

#[test]
fn a_set_holds_no_more_than_its_alternation_would() {
    let rules = set![
        r"ghp_\w{8}",
        r"(?s)<<.*?>>",
        "w01",
        "w02",
        "w03",
        "w04",
        "w05",
        "w06",
        "w07",
        "w08",
        "w09",
        "w10",
        "w11",
        "w12",
        "w13",
        "w14",
        "w15",
        r"\w+@home",
    ];
    let filler = "- - -\n".repeat(200);
    assert_eq!(held!(rules, format!("{filler}w03 line\n")), "");
    assert_eq!(held!(rules, format!("{filler}ghp_123")), "ghp_123");
    assert_eq!(held!(rules, format!("<< >> w01 <<{filler}")), format!("<<{filler}"));
    assert_eq!(held!(rules, format!("{filler}{}", "x".repeat(900))), "x".repeat(900));
}

#[test]
fn chunks_may_be_fed_before_the_last_ones_pieces_are_taken() {
    let mut stream = regex!(r"(\d)\d*").match_stream();
    stream.feed(format!("{}12 3", "-".repeat(100)).as_bytes()).unwrap();
    assert!(matches!(stream.next_piece(), Some(Piece::Text(text)) if text.len() == 100));
    stream.feed(b"4 5").unwrap();
    stream.feed(b"6").unwrap();
    stream.finish();
    let mut found = Vec::new();
    while let Some(piece) = stream.next_piece() {
        if let Piece::Match { offset, captures, .. } = piece {
            found.push((offset, captures[0].to_vec(), captures.get(1).unwrap().range()));
        }
    }
    assert_eq!(
        found,
        [
            (100, b"12".to_vec(), 100..101),
            (103, b"34".to_vec(), 103..104),
            (106, b"56".to_vec(), 106..107)
        ]
    );
}

#[test]
fn offsets_go_past_four_gigabytes() {
    let mut stream = regex!("b").match_stream();
    stream.__skip(5 << 30);
    let mut offsets = Vec::new();
    let note = |offset, _: &Captures<'_>| {
        offsets.push(offset);
        ControlFlow::Continue(())
    };
    stream.read_from(&b"ab"[..]).captures(note).unwrap();
    assert_eq!(offsets, [(5 << 30) + 1]);
}

#[test]
fn every_kind_of_replacement_gives_what_replace_all_does() {
    let input = format!("a\n{}\n{}b", key(100_000), key(10)).repeat(3).into_bytes();
    macro_rules! check {
        ($subject:expr, $rep:expr) => {
            let mut output = Vec::new();
            assert_eq!($subject.replace_stream(&input[..], &mut output, $rep).unwrap(), 6);
            assert!(output == *$subject.replace_all(&input, $rep));
        };
    }
    check!(KEY, b"[$1 key]");
    check!(KEY, NoExpand(b"$1"));
    check!(KEY, |found: &Captures<'_>| found[0].len().to_string());
    let rules = set!["zz", r"(?s)-----BEGIN (\w+) KEY-----.*?-----END \w+ KEY-----"];
    check!(rules, b"[$1 key]");
    check!(rules, b"gone");
    check!(rules, |index: usize, found: &Captures<'_>| format!("{index}:{}", found[1].len()));
    assert_eq!(
        *rules.replace_all(b"a zz", |index: usize, _: &Captures<'_>| index.to_string()),
        *b"a 0"
    );
}

#[test]
fn the_callback_can_stop_the_search() {
    let mut found = Vec::new();
    let note = |offset, index, captures: &Captures<'_>| {
        found.push((offset, index, captures[1].to_vec()));
        if found.len() == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let endless = b"a=1 #b ".chain(io::repeat(b'#'));
    set![r"=(\d)", r"#(\w)"].captures_stream(endless, note).unwrap();
    assert_eq!(found, [(1, 0, b"1".to_vec()), (4, 1, b"b".to_vec())]);
}

fn limit_error(error: &io::Error) -> &LimitError {
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    error.get_ref().unwrap().downcast_ref().unwrap()
}

#[test]
fn past_the_limit_nothing_is_lost_or_let_through() {
    let input = format!("{} then {} end", key(100), key(200_000)).into_bytes();
    let offset = key(100).len() + " then ".len();
    let mut output = Vec::new();
    let mut matches = KEY.match_stream().with_limit(100_000).read_from(&input[..]);
    let error = matches.replace(&mut output, b"K").unwrap_err();
    let (mut stream, reader) = matches.into_parts();
    assert_eq!(
        error.to_string(),
        format!(
            "a match at byte {offset} is still undecided after the stream's limit of 100000 bytes"
        )
    );
    assert_eq!((&output[..], limit_error(&error).offset()), (&b"K then "[..], offset as u64));
    assert!([limit_error(&error).held(), reader].concat() == input[offset..]);
    assert!(stream.held() == limit_error(&error).held());
    assert!(!format!("{error:?}").contains("QUJD"));

    assert_eq!(stream.feed(b"x").unwrap_err(), FeedError::Limit(limit_error(&error).clone()));
    assert_eq!(stream.with_limit(300_000).read_from(reader).replace(&mut output, b"K").unwrap(), 1);
    assert_eq!(output, b"K then K end");
}

#[test]
fn the_default_limit_is_sixteen_mebibytes() {
    let endless = b"ab<".chain(io::repeat(b'x'));
    let error = regex!("<x*>").replace_stream(endless, io::sink(), b"").unwrap_err();
    assert_eq!(limit_error(&error).offset(), 2);
    assert_eq!(limit_error(&error).held().len() >> 20, 16);
}

/// Notes each call of a reader and a writer in one list.
struct Script<'a> {
    reads: Vec<io::Result<&'static [u8]>>,
    calls: &'a RefCell<Vec<String>>,
}

impl Read for Script<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.calls.borrow_mut().push("read".into());
        if self.reads.is_empty() { Ok(0) } else { self.reads.remove(0)?.read(room) }
    }
}

impl Write for Script<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.calls.borrow_mut().push(String::from_utf8_lossy(bytes).into());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.calls.borrow_mut().push("flush".into());
        Ok(())
    }
}

#[test]
fn what_is_decided_is_flushed_before_each_read_and_an_interrupted_one_is_repeated() {
    let calls = &RefCell::default();
    let reads = vec![Ok(&b"a 1\nb 2"[..]), Err(ErrorKind::Interrupted.into()), Ok(b"3")];
    let count = regex!(r"\d+").replace_stream(
        Script { reads, calls },
        Script { reads: Vec::new(), calls },
        b"#",
    );
    assert_eq!(count.unwrap(), 2);
    assert_eq!(
        calls.take(),
        ["flush", "read", "a #\nb ", "flush", "read", "read", "flush", "read", "#", "flush"]
    );
}

#[test]
fn a_readers_error_is_returned_and_the_stream_can_go_on() {
    let reads = vec![Ok(&b"a 1"[..]), Err(ErrorKind::WouldBlock.into()), Ok(b"2 b")];
    let reader = Script { reads, calls: &RefCell::default() };
    let mut matches = regex!(r"\d+").match_stream().read_from(reader);
    let mut output = Vec::new();
    let error = matches.replace(&mut output, b"<$0>").unwrap_err();
    assert_eq!(
        (error.kind(), &output[..], matches.stream().held()),
        (ErrorKind::WouldBlock, &b"a "[..], &b"1"[..])
    );
    assert_eq!(matches.replace(&mut output, b"<$0>").unwrap(), 1);
    assert_eq!(output, b"a <12> b");
}

/// Takes a byte at a time, is interrupted between them, and fails when it is full or flushed.
struct Fussy {
    bytes: Vec<u8>,
    room: usize,
    is_ready: bool,
    flushes: bool,
}

impl Write for Fussy {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        if !self.is_ready {
            return Err(ErrorKind::Interrupted.into());
        } else if self.bytes.len() == self.room {
            return Err(ErrorKind::BrokenPipe.into());
        }
        self.bytes.push(bytes[0]);
        Ok(1)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.flushes { Ok(()) } else { Err(ErrorKind::StorageFull.into()) }
    }
}

#[test]
fn a_short_write_is_completed_and_a_writers_error_is_returned() {
    let run = |room, flushes| {
        let mut writer = Fussy { bytes: Vec::new(), room, is_ready: true, flushes };
        let result = regex!("b").replace_stream(&b"abc"[..], &mut writer, b"--");
        (result.map_err(|error| error.kind()), String::from_utf8(writer.bytes).unwrap())
    };
    assert_eq!(run(9, true), (Ok(1), "a--c".into()));
    assert_eq!(run(2, true), (Err(ErrorKind::BrokenPipe), "a-".into()));
    assert_eq!(run(9, false).0, Err(ErrorKind::StorageFull));
}

#[test]
fn a_set_for_bytes_takes_any_look_around() {
    let rules = set![r"(?<=id=)\d+", r"a(?=.*!)", "(?>x|xy)z"];
    let input = b"id=12 a! xz\na xyz";
    assert_eq!(*rules.replace_all(input, b"#"), *b"id=# #! #\na xyz");
    let mut ends = Vec::new();
    let mut stream = rules.stream();
    for byte in input {
        stream.feed(&[*byte], |end, index| ends.push((end, index)));
    }
    stream.finish(|end, index| ends.push((end, index)));
    assert_eq!(ends, [(4, 0), (5, 0), (7, 1), (11, 2)]);
}

#[test]
fn a_line_end_decides_every_look_ahead_on_its_line() {
    let line = "user bob logged in from host alpha ";
    for times in [1, 5, 300] {
        assert_eq!(held!(regex!(r"\w+(?=.*password)"), line.repeat(times) + "\n"), "");
        assert_eq!(held!(regex!(r"\w+(?=.*password)"), line.repeat(times) + "\n a b"), "a b");
        assert_eq!(held!(regex!(r"user \w+(?=.*password)"), line.repeat(times) + "\nok\n"), "");
    }
    assert_eq!(held!(regex!(r"\w+(?=.*!)"), line.repeat(3) + "!"), "");
}

#[test]
fn a_look_ahead_with_a_group_waits_for_all_of_it() {
    assert_eq!(held!(regex!(r"a(?=(\w+))"), "xabc"), "abc");
    assert_eq!(held!(set![r"a(?=(\w+))", "z"], "xabc"), "abc");
    assert_eq!(held!(regex!(r"a(?=\w+)"), "xabc"), "");

    let mut output = Vec::new();
    regex!(r"(?<=(\w\w))=(?=(\w+))")
        .replace_stream(&b"key=value;"[..], &mut output, b"[$2 $1]")
        .unwrap();
    assert_eq!(output, b"key[value ey]value;");
}

#[test]
fn a_look_behind_without_a_bound_keeps_only_what_it_can_read() {
    let text = "id  =  7; x = 8\n".repeat(20_000);
    let mut output = Vec::new();
    let stream = regex!(r"(?<=\bid\s*=\s*)\d+").match_stream().with_limit(100);
    assert_eq!(stream.read_from(text.as_bytes()).replace(&mut output, b"?").unwrap(), 20_000);
    assert_eq!(output, text.replace('7', "?").as_bytes());

    let stream = regex!(r"(?s-u)(?<=id.*)\d").match_stream().with_limit(100);
    let error = stream.read_from(text.as_bytes()).replace(io::sink(), b"?").unwrap_err();
    assert!(limit_error(&error).offset() > 100);
}

#[test]
fn a_finished_stream_refuses_input_and_keeps_its_pieces() {
    let mut stream = regex!("a+").match_stream();
    stream.feed(b"aa").unwrap();
    stream.finish();
    assert_eq!(stream.feed(b"a"), Err(FeedError::Finished));
    assert!(
        matches!(stream.next_piece(), Some(Piece::Match { captures, .. }) if captures[0] == *b"aa")
    );
    assert!(stream.next_piece().is_none());
    assert_eq!(stream.feed(b"a"), Err(FeedError::Finished));
}

#[test]
fn an_interrupted_flush_is_repeated() {
    struct Interrupted(Vec<u8>, bool);
    impl Write for Interrupted {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            self.1 = !self.1;
            if self.1 { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
        }
    }
    let mut writer = Interrupted(Vec::new(), false);
    regex!("a").replace_stream(&b"ab"[..], &mut writer, b"_").unwrap();
    assert_eq!(writer.0, b"_b");
}

#[test]
fn after_a_break_the_stream_goes_on_with_the_same_input() {
    let mut matches = regex!(r"id=\d+").match_stream().read_from(&b"id=1 id=2 id=3\n"[..]);
    let mut offsets = Vec::new();
    for _ in 0..3 {
        let take_one = |offset, _: &ofa::bytes::Captures<'_>| {
            offsets.push(offset);
            ControlFlow::Break(())
        };
        matches.captures(take_one).unwrap();
    }
    assert_eq!(offsets, [0, 5, 10]);
}
