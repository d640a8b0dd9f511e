//! Searches that need neither the standard library nor an allocator.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "derive")]
mod parse;
#[cfg(target_has_atomic = "ptr")]
mod reads;

use ofa::__private::VectorLevel;
use ofa::{Regex, bytes, ofa};

/// Whether ofa has kernels for the target, and may use them.
const HAS_VECTORS: bool = cfg!(all(
    feature = "simd",
    not(miri),
    any(
        target_feature = "sse2",
        target_feature = "simd128",
        all(target_feature = "neon", target_arch = "aarch64", target_endian = "little"),
    )
));

/// The same pattern by default and with `simd = false`, on the runtime that counts reads.
#[cfg(target_has_atomic = "ptr")]
macro_rules! counting {
    ($pattern:literal) => {
        [
            ofa::__private::compile!((crate::reads) bytes $pattern),
            ofa::__private::compile!((crate::reads) bytes $pattern, simd = false),
        ]
    };
}

/// The same pattern on the automata and on the NFA.
macro_rules! both_engines {
    ($($compile:ident)::+, $pattern:literal) => {
        [$($compile)::+!($pattern), $($compile)::+!($pattern, budget = 1)]
    };
}

/// Runs every check, and panics at the first that fails.
pub fn check_all() {
    finds();
    captures();
    #[cfg(feature = "derive")]
    parse::check_all();
    streams();
    sets();
    scans_long_input();
    uses_the_vectors_of_the_target();
    // Counting reads takes an atomic addition.
    #[cfg(target_has_atomic = "ptr")]
    if !HAS_VECTORS {
        skips_as_with_simd_off();
    }
}

fn finds() {
    let words: [&Regex; 2] = both_engines!(ofa, r"\b\w{4,}\b");
    for word in words {
        assert!(word.find_iter("a café in Köln").map(|found| found.range()).eq([2..7, 11..16]));
        assert!(word.is_full_match("café"));
        assert!(!word.is_match("a b c"));
    }
}

fn captures() {
    let settings: [&Regex; 2] = both_engines!(ofa, r"(?<key>\w+)=(\d+)");
    for setting in settings {
        let (_, groups) = setting.captures("set baud=9600").unwrap().extract();
        assert_eq!(groups, ["baud", "9600"]);
    }
    let date = ofa!(r"(?<year>\d{4})(?:-(?<month>\d{2}))?").groups("in 1790").unwrap();
    assert_eq!((date.year, date.month), ("1790", None));
}

fn streams() {
    let replies: [&bytes::Regex; 2] = both_engines!(bytes::ofa, r"(?:OK|prêt)\b");
    let input = "OK OKAY prêt OK".as_bytes();
    for reply in replies {
        for size in 1..=input.len() {
            let mut expected = [2, 13, 16].into_iter();
            let mut on_end = |end| assert_eq!(Some(end), expected.next());
            let mut stream = reply.stream();
            input.chunks(size).for_each(|chunk| stream.feed(chunk, &mut on_end));
            stream.finish(on_end);
            assert_eq!(expected.next(), None);
        }
    }
}

fn sets() {
    assert!(ofa::set!["^AT", "RING", r"\d$"].matches("AT+CSQ=1").iter().eq([0, 2]));

    let mut expected = [(4, 0), (4, 1)].into_iter();
    let mut on_end = |end, index| assert_eq!(Some((end, index)), expected.next());
    let mut stream = bytes::set!["GATC", "TC"].stream();
    stream.feed(b"GA", &mut on_end);
    stream.feed(b"TC", &mut on_end);
    stream.finish(on_end);
    assert_eq!(expected.next(), None);
}

/// Short input never reaches the vector code.
fn scans_long_input() {
    let names: [&bytes::Regex; 4] = [
        bytes::ofa!("benjamin"),
        bytes::ofa!("benjamin|franklin"),
        bytes::ofa!("one|two|three|four|five|six|seven|eight|nine|ten|eleven|benjamin"),
        bytes::ofa!("[a-z]{8}"),
    ];
    for start in (0..130).chain(2000..=2040) {
        let mut input = [b'~'; 2048];
        input[start..start + 8].copy_from_slice(b"benjamin");
        for name in names {
            assert!(name.end_positions(&input).eq([start + 8]));
            assert_eq!(name.find(&input).unwrap().start(), start);
        }
    }
}

/// A silent fall to scalar code would pass every other check.
fn uses_the_vectors_of_the_target() {
    let best = VectorLevel::available().last().unwrap();
    assert_eq!(best > VectorLevel::Scalar, HAS_VECTORS);
    if HAS_VECTORS && cfg!(target_feature = "avx2") {
        assert!(best >= VectorLevel::Avx2);
    }
}

/// A filter that runs a byte at a time would pass every other check, ten times slower.
#[cfg(target_has_atomic = "ptr")]
fn skips_as_with_simd_off() {
    let searches: [fn(&bytes::Regex, &[u8]) -> bool; 5] = [
        |regex, input| regex.is_match(input),
        |regex, input| regex.find(input).is_some(),
        |regex, input| regex.find_iter(input).count() == 1,
        |regex, input| regex.captures(input).is_some(),
        |regex, input| regex.end_positions(input).count() == 1,
    ];
    let mut input = [b'~'; 2048];
    input[2000..2016].copy_from_slice(b"benjamin 1790-04");
    let pairs: [[&bytes::Regex; 2]; 2] = [counting!("benjamin"), counting!("([0-9]{4})-[0-9]{2}")];
    for pair in pairs {
        for search in searches {
            let [by_default, scalar] = pair.map(|regex| {
                assert!(search(regex, &input));
                reads::take()
            });
            assert!((input.len() / 10..input.len() / 3).contains(&scalar));
            assert_eq!(by_default, scalar);
        }
    }
}
