//! The options of a field, the types that need none, and bytes.

use std::borrow::Cow;
use std::num::NonZero;
use std::str::FromStr;

use ofa::{Parse, bytes};

#[test]
fn a_lone_tuple_field_or_any_that_asks_takes_the_whole_match() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("[A-Z]{3}-[0-9]{4}")]
    struct Sku(String);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"[\w.]+@(?<domain>\S+)")]
    struct Domain(String);

    #[derive(Debug, PartialEq, Parse)]
    enum Part<'h> {
        #[ofa(r"(?:true|false)\b")]
        Truth(bool),
        #[ofa("([0-9]+)x([0-9]+)")]
        Size(#[ofa(whole)] &'h str, u8, u8),
        #[ofa("(?<text>[a-z])[a-z]*")]
        Word {
            #[ofa(whole)]
            text: &'h str,
        },
    }
    assert_eq!("ABC-1234".parse(), Ok(Sku("ABC-1234".into())));
    assert_eq!("bob@example.org".parse(), Ok(Domain("example.org".into())));
    let parts = [Part::Truth(false), Part::Size("3x4", 3, 4), Part::Word { text: "ab" }];
    assert!(Part::find_iter("false 3x4 ab").eq(parts.map(Ok)));
    assert_eq!(Part::find_iter(" 1x999").next().unwrap().unwrap_err().field(), Some("2"));
}

#[test]
fn a_lone_tuple_field_takes_an_unnamed_group_among_fixed_text() {
    #[derive(Debug, PartialEq, Parse)]
    enum Amount {
        #[ofa(r"(\d+)%")]
        Percent(u8),
        #[ofa(r"(?i)\s*size[ \t]+(\d+) ?[Kk]b\b-{2}")]
        Size(u8),
        #[ofa(r"port(?:=(\d+))?")]
        Port(Option<u8>),
        #[ofa(r"-|\+(\d+)")]
        Offset(Option<u8>),
    }
    let amounts =
        [Amount::Percent(1), Amount::Size(2), Amount::Port(None), Amount::Offset(Some(3))];
    assert_eq!(["1%", " SIZE  2kB--", "port", "+3"].map(Amount::parse), amounts.map(Ok));
}

#[test]
fn a_repeated_group_may_say_whether_it_took_part() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("-(?:(?<all>a)|(?<long>l))*")]
    struct Switches {
        all: bool,
        long: bool,
        #[ofa(default)]
        count: u8,
    }
    assert_eq!(Switches::parse("-all"), Ok(Switches { all: true, long: true, count: 0 }));
    assert_eq!(Switches::parse("-l"), Ok(Switches { all: false, long: true, count: 0 }));
}

#[test]
fn a_bool_says_whether_its_group_took_part_unless_it_always_does() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(-)?(\w+)(?: (\w+))?(?:,(\w+))?")]
    struct Flags(bool, bool, Option<bool>, #[ofa(default)] bool);

    assert_eq!(Flags::parse("-false false,false"), Ok(Flags(true, false, Some(false), false)));
    assert_eq!(Flags::parse("true"), Ok(Flags(false, true, None, false)));
}

#[test]
fn a_cow_borrows_and_a_box_holds_any_field() {
    #[derive(Debug, PartialEq, Parse)]
    enum Tree<'h> {
        #[ofa(r"\((.*)\)")]
        Nested(Box<Tree<'h>>),
        #[ofa(r"(\w+) (\w+) (\d+)(?: (\w+))?")]
        Leaf(Cow<'h, str>, Box<str>, Box<u8>, Option<Box<Cow<'h, str>>>),
    }
    let leaf = Tree::Leaf("a".into(), "b".into(), Box::new(1), Some(Box::new("c".into())));
    assert_eq!(Tree::parse("(a b 1 c)"), Ok(Tree::Nested(Box::new(leaf))));
    assert!(matches!(Tree::parse("a b 1"), Ok(Tree::Leaf(Cow::Borrowed("a"), _, _, None))));
    assert!(
        Tree::parse("(a b 256)")
            .unwrap_err()
            .to_string()
            .ends_with("at byte 5: number too large to fit in target type")
    );
}

#[test]
fn a_box_with_a_from_str_of_its_own_keeps_it() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("[0-9]")]
    struct Digit(u8);

    struct Mute;

    impl FromStr for Box<Digit> {
        type Err = Mute;

        fn from_str(_: &str) -> Result<Self, Mute> {
            Ok(Self::new(Digit(99)))
        }
    }

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.)")]
    struct Outer(Box<Digit>);
    assert_eq!(*Outer::parse("1").unwrap().0, Digit(99));
}

#[test]
fn radix_reads_an_integer_in_that_base() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(\S+) (\S+)(?: (\S+))?")]
    struct Numbers<T>(
        #[ofa(radix = 16)] T,
        #[ofa(radix = 2)] NonZero<u64>,
        #[ofa(radix = 36)] Option<Box<u8>>,
    );

    for value in [i32::MIN, -255, 0, 16, i32::MAX] {
        let text = format!(
            "{}{:x} {:b}",
            if value < 0 { "-" } else { "" },
            value.unsigned_abs(),
            1 + u64::from(value.unsigned_abs())
        );
        assert_eq!(
            text.parse(),
            Ok(Numbers(value, NonZero::new(1 + u64::from(value.unsigned_abs())).unwrap(), None))
        );
    }
    assert_eq!(Numbers::<u8>::parse("0 1 z").unwrap().2, Some(Box::new(35)));
    assert_eq!(["g 1", "0 0"].map(|text| Numbers::<u8>::parse(text).unwrap_err().offset()), [0, 2]);
}

#[test]
fn default_fills_a_field_whose_group_is_absent_or_missing() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<name>\w+)(?::(?<port>\w+))?")]
    struct Host<T> {
        #[ofa(default, radix = 8)]
        port: u16,
        #[ofa(skip)]
        notes: T,
    }
    assert_eq!("a:17".parse(), Ok(Host { port: 15, notes: Vec::<u8>::new() }));
    assert_eq!("a".parse(), Ok(Host { port: 0, notes: () }));
}

#[test]
fn with_calls_a_function_and_words_its_error() {
    struct Mute;

    fn words(text: &str) -> Result<Vec<&str>, &'static str> {
        if text.is_empty() { Err("no words") } else { Ok(text.split(' ').collect()) }
    }

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.*),(.*),(.*?)(?:=(.*))?")]
    struct Line<'h>(
        #[ofa(with = words)] Vec<&'h str>,
        #[ofa(with = |text: &str| text.chars().next().ok_or(()))] char,
        #[ofa(with = |text: &str| text.len().checked_sub(1).ok_or(Mute))] usize,
        #[ofa(with = str::parse)] Option<u8>,
    );

    #[derive(Parse)]
    #[ofa(".")]
    struct Generic(#[ofa(with = String::try_from)] String);
    assert_eq!(Generic::parse("a").unwrap().0, "a");
    assert_eq!(Line::parse("a b,cd,ef=1"), Ok(Line(vec!["a", "b"], 'c', 1, Some(1))));
    for (text, end) in [
        (",c,e", "byte 0: no words"),
        ("a,,e", "byte 2: not valid: ()"),
        ("a,c,", "byte 4: not valid"),
    ] {
        assert!(Line::parse(text).unwrap_err().to_string().ends_with(end), "{text}");
    }
}

#[test]
fn a_type_gives_its_pattern() {
    #[derive(Parse)]
    #[ofa("(?<a>a)++")]
    struct Plain;

    #[derive(bytes::Parse)]
    #[ofa(fragments = "B b+")]
    enum Joined {
        #[ofa("(?i)a")]
        First,
        #[ofa("%{B:b}")]
        Second,
    }
    assert_eq!(
        (ofa::pattern_of::<Plain>(), bytes::pattern_of::<Joined>()),
        ("(?<a>a)++", "(?:(?i)a)|(?:(b+))")
    );
}

#[test]
fn bytes_fill_fields_of_either_kind() {
    use bytes::Parse as _;

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("[a-z]+")]
    struct Word<'h>(&'h str);

    #[derive(Debug, PartialEq, bytes::Parse)]
    enum Reply<'h> {
        #[ofa(r"(?s-u)<(.*)>")]
        Nested(Box<Reply<'h>>),
        #[ofa(r"(?-u)([^,]*),([^,]*),([^,]*),([^,]*)")]
        Fields(&'h [u8], &'h str, Word<'h>, #[ofa(radix = 16)] u8),
        #[ofa(r"(?-u)=([^,])(.)(.)")]
        Calls(Vec<u8>, #[ofa(with = <[u8; 1]>::try_from)] [u8; 1], #[ofa(with = str::parse)] u8),
    }
    let fields = Reply::Fields(b"\xFF", "é", Word("ab"), 255);
    assert_eq!(Reply::parse(b"<\xFF,\xC3\xA9,ab,ff>"), Ok(Reply::Nested(Box::new(fields))));
    assert!(Reply::find_iter(b"\xFE=\xFF\xFE7\xFE").eq([Ok(Reply::Calls(vec![255], [254], 7))]));
    for (input, field, offset) in [
        (&b",\xFF,a,0"[..], Some("1"), 1),
        (b",,\xC3,0", Some("2"), 2),
        (b",,a,\x80", Some("3"), 4),
        (b"=ab\xFF", Some("2"), 3),
        (b"a,b", None, 3),
    ] {
        let error = Reply::parse(input).unwrap_err();
        assert_eq!((error.field(), error.offset()), (field, offset), "{error}");
    }
}

#[test]
fn a_byte_that_does_not_match_is_named() {
    use bytes::Parse as _;

    #[derive(Debug, bytes::Parse)]
    #[ofa("OK")]
    struct Done;
    assert!(
        Done::parse(b"O\xFF")
            .unwrap_err()
            .to_string()
            .ends_with("expected 'K' at byte 1, found 0xFF")
    );
}

#[test]
fn a_tuple_field_takes_any_group_of_its_name_that_no_other_field_does() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<n>\d+)px|(?<n>\d+)em")]
    struct Size(u8);
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"(?<n>\d+)px|(?<n>\d+)em")]
    struct Sizes(Option<u8>, Option<u8>);

    assert_eq!(["2px", "3em"].map(Size::parse), [Ok(Size(2)), Ok(Size(3))]);
    assert_eq!(Sizes::parse("3em"), Ok(Sizes(None, Some(3))));
}

#[test]
fn a_flag_may_be_a_letter_or_hold_a_number() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"-(n)?(:\d+)?( -n| --dry-run)?")]
    struct Flags(bool, bool, bool);

    assert_eq!(Flags::parse("-n:0"), Ok(Flags(true, true, false)));
}
