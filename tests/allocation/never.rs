//! Outside the cases of the table, a search allocates nothing.

use ofa::{Regex, ofa};

use crate::counting::allocations;

const LINE: &str =
    "1790-04-17 benjamin franklin <ben@example.org> né à Boston, abcdefghijklmnopqrstuvw\n";

#[test]
fn searches_do_not_allocate() {
    let regexes: [&Regex; 7] = [
        ofa!("benjamin|franklin"),
        ofa!("[a-z]{5}"),
        ofa!(r"^(\d+)-(\d+)-(\d+)"),
        ofa!(r"\b(\w+)@(\w+)\.org\b"),
        ofa!(r"(?m)(.*), (.*)$", simd = false),
        ofa!(r"(\w+) (\w+)\b", budget = 1),
        ofa!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)(u)(v)(w)"),
    ];
    for text in [LINE.to_owned(), LINE.repeat(100)] {
        for regex in regexes {
            let counts = [
                allocations(|| assert!(regex.is_match(&text))),
                allocations(|| regex.is_full_match(&text)),
                allocations(|| regex.shortest_match(&text)),
                allocations(|| regex.end_positions(&text).count()),
                allocations(|| regex.end_positions(&text).nth(70)),
                allocations(|| regex.find(&text)),
                allocations(|| regex.find_iter(&text).count()),
                allocations(|| regex.captures(&text)),
                allocations(|| regex.captures_iter(&text).count()),
                allocations(|| regex.split(&text).count()),
            ];
            assert_eq!(counts, [0; 10], "{regex} on {} bytes", text.len());
        }
    }
}

#[test]
fn groups_do_not_allocate() {
    let address = ofa!(r"(?<user>\w+)@(?<host>\w+)(?<domain>\.org)?");
    assert_eq!(allocations(|| assert_eq!(address.groups(LINE).unwrap().user, "ben")), 0);
    assert_eq!(allocations(|| assert_eq!(address.groups_iter(LINE).count(), 1)), 0);
}

#[test]
fn replacing_nothing_does_not_allocate() {
    assert_eq!(allocations(|| ofa!("(absent)").replace_all(LINE, "$1")), 0);
}

#[test]
fn a_stream_does_not_allocate_however_much_it_is_fed() {
    let regexes: [&ofa::bytes::Regex; 2] =
        [ofa::bytes::ofa!(r"franklin\b"), ofa::bytes::ofa!(r"franklin\b", budget = 1)];
    for regex in regexes {
        let mut ends = 0;
        let count = allocations(|| {
            let mut stream = regex.stream();
            for chunk in std::iter::repeat_n(LINE.as_bytes(), 200).flat_map(|line| line.chunks(25))
            {
                stream.feed(chunk, |_| ends += 1);
            }
            stream.finish(|_| ends += 1);
        });
        assert_eq!((count, ends), (0, 200));
    }
}

#[test]
fn a_set_does_not_allocate() {
    let set = ofa::set!["franklin", r"\d{4}", "absent"];
    assert_eq!(allocations(|| assert!(set.is_match(LINE))), 0);
    assert_eq!(allocations(|| assert_eq!(set.matches(LINE).iter().count(), 2)), 0);
    assert_eq!(allocations(|| assert_eq!(set.end_positions(LINE).count(), 2)), 0);
}

#[test]
fn a_table_of_rules_does_not_allocate_if_its_members_would_not() {
    macro_rules! rules {
        ([$($part:tt)*] x $($rest:tt)*) => { rules!([$($part)* $($part)* $($part)*] $($rest)*) };
        ([$($part:tt)*]) => {
            ofa::set![
                lines = concat!($($part, ".{0,9}x\n"),*),
                concat!("(?:", $($part),*, ")+|Boston"),
                r"(\w+)@(\w+).{0,400}vw",
                r"(?<=17)\d+",
                "[0-9]{2}-",
            ]
        };
    }
    let rules = rules!(["frank" "linb"] x x x x x);
    for text in [LINE.to_owned(), LINE.repeat(100)] {
        assert_eq!(allocations(|| assert_eq!(rules.first(&text).unwrap().0, 486)), 0);
        assert_eq!(allocations(|| assert!(rules.captures_iter(&text).count() > 1)), 0);
        assert_eq!(allocations(|| assert!(rules.is_match(&text))), 0);
    }
}

#[test]
fn a_parse_does_not_allocate_however_many_groups_it_has() {
    use ofa::Parse;

    #[derive(Parse)]
    #[ofa(r"(?<year>\d+)()()()()()()()()()()()()()()()()()()()()()()()()()()-(?<rest>.*)\n")]
    struct Line<'h> {
        year: u16,
        rest: &'h str,
    }

    assert_eq!(allocations(|| assert_eq!(Line::parse(LINE).unwrap().year, 1790)), 0);
    let rest = || Line::find_iter(LINE).next().unwrap().unwrap().rest;
    assert_eq!(allocations(|| assert!(rest().starts_with("04-17"))), 0);
}

#[test]
fn reading_into_locations_does_not_allocate() {
    let regex = ofa!(r"(\d+)()()()()()()()()()()()()()()()()()()()()()()()()()()-");
    let mut locations = regex.capture_locations();
    assert_eq!(allocations(|| regex.captures_read(&mut locations, LINE).unwrap()), 0);
}
