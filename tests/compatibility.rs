//! A program that follows the released manual still builds and gives the same answers.
//!
//! It names every public item. Add to it, and change nothing that is here.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

fn shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + ?Sized>(_: &T) {}

/// The items of an iterator that has the traits which all of ofa's have.
fn items<I: FusedIterator + Clone + Debug + Send + Sync + Unpin>(iterator: I) -> Vec<I::Item> {
    iterator.collect()
}

fn is_plain_value(_: impl Copy + Debug + Eq + Hash) {}

fn shown(value: &(impl Debug + Display + ?Sized)) -> [String; 2] {
    [value.to_string(), format!("{value:?}")]
}

/// The same program for both kinds of haystack. `$view` turns a `&str` into one.
macro_rules! program {
    ($name:ident, $($root:ident)::+, $Haystack:ty, $Owned:ty, $view:path, $as_haystack:ident) => {
        mod $name {
            use std::borrow::Cow;
            use std::ops::Range;

            use ::ofa::{Groups, Pattern};
            use ::$($root)::+::{
                CaptureMatches, CaptureNames, Captures, EndPositions, GroupMatches, Match, Matches,
                NoExpand, Regex, RegexSet, Replacer, ReplacerRef, SetEndPositions, SetMatches,
                SetMatchesIntoIter, SetMatchesIter, Split, SplitN, SubCaptureMatches, ofa, set,
            };

            use super::{is_plain_value, items, shareable, shown};

            static PAIR: &Regex = ofa!("(?<key>[a-z]+)=([0-9])?");
            const WORDS: &RegexSet = set!["a", "b", "z",];

            fn view(text: &str) -> &$Haystack {
                $view(text)
            }

            fn line() -> &'static $Haystack {
                view("a=1 bc=")
            }

            #[test]
            fn searches() {
                shareable(PAIR);
                assert!(PAIR.is_match(line()) && !PAIR.is_match_at(line(), 6));
                assert!(PAIR.is_full_match(view("a=1")) && !PAIR.is_full_match(line()));
                assert_eq!(PAIR.shortest_match(line()), Some(2));
                assert_eq!(PAIR.shortest_match_at(line(), 1), Some(7));
                assert_eq!(PAIR.find_at(line(), 5).map(|found| found.range()), Some(5..7));

                let ends: EndPositions<'_, '_> = PAIR.end_positions(line());
                assert_eq!(items(ends), [2, 3, 7]);
                let matches: Matches<'_, '_> = PAIR.find_iter(line());
                assert_eq!(items(matches)[1].range(), 4..7);
                let pieces: Split<'_, '_> = PAIR.split(line());
                assert_eq!(items(pieces), ["", " ", ""].map(view));
                let pieces: SplitN<'_, '_> = PAIR.splitn(line(), 2);
                assert_eq!(items(pieces), ["", " bc="].map(view));
            }

            #[test]
            fn a_match() {
                let found: Match<'static> = PAIR.find(line()).unwrap();
                assert_eq!((found.start(), found.end(), found.len()), (0, 3, 3));
                assert!(!found.is_empty());
                assert_eq!(found.$as_haystack(), view("a=1"));
                assert_eq!(<&$Haystack>::from(found), view("a=1"));
                assert_eq!(Range::from(found), 0..3);
                assert_eq!(Some(found), PAIR.find_at(line(), 0));
            }

            #[test]
            fn what_a_regex_says_of_itself() {
                let pattern: &'static str = PAIR.as_str();
                assert_eq!(shown(PAIR), [pattern.to_owned(), format!("Regex({pattern:?})")]);
                assert_eq!((PAIR.captures_len(), PAIR.static_captures_len()), (3, None));
                let names: CaptureNames<'_> = PAIR.capture_names();
                assert_eq!(names.len(), 3);
                assert_eq!(items(names), [None, Some("key"), None]);
            }

            #[test]
            fn captures() {
                let groups: Captures<'static> = PAIR.captures_at(line(), 3).unwrap();
                shareable(&groups);
                assert_eq!((groups.len(), groups.get_match().range()), (3, 4..7));
                assert_eq!((groups.get(1), groups.get(2)), (groups.name("key"), None));
                assert_eq!([&groups[1], &groups["key"]], [view("bc"); 2]);
                assert!(format!("{groups:?}").starts_with("Captures("));
                let each: SubCaptureMatches<'_, '_> = groups.iter();
                assert_eq!((each.len(), items(each)[2]), (3, None));

                let all: CaptureMatches<'_, '_> = PAIR.captures_iter(line());
                assert_eq!(&items(all)[0][2], view("1"));
                let extracted = ofa!("(b)(c)").captures(line()).unwrap().extract();
                assert_eq!(extracted, (view("bc"), ["b", "c"].map(view)));
            }

            #[test]
            fn groups_as_fields() {
                fn first<P: Groups<$Haystack>>(regex: &Regex<P>) -> Option<P::Fields<'static>> {
                    regex.groups(line())
                }
                fn source<P: Pattern + ?Sized>(regex: &Regex<P>) -> &'static str {
                    regex.as_str()
                }
                let regex = ofa!("(?<key>[a-z]+)=(?<value>[0-9])?");
                let fields = first(regex).unwrap();
                is_plain_value(fields);
                assert_eq!((fields.key, fields.value), (view("a"), Some(view("1"))));
                let all: GroupMatches<'_, '_, _> = regex.groups_iter(line());
                assert_eq!(items(all)[1].value, None);
                let erased: &Regex<dyn Pattern> = regex;
                assert_eq!(source(regex), source(erased));
            }

            struct Key;

            impl Replacer for Key {
                fn replace_append(&mut self, groups: &Captures<'_>, out: &mut $Owned) {
                    groups.expand(view("<$key>"), out);
                }
            }

            #[test]
            fn replacing() {
                fn all(with: impl Replacer) -> Cow<'static, $Haystack> {
                    PAIR.replace_all(line(), with)
                }
                let template = view("<$1>");
                let (owned, cow) = (template.to_owned(), Cow::Borrowed(template));
                let mut key = Key;
                assert_eq!(key.no_expansion(), None);
                let lent: ReplacerRef<'_, Key> = key.by_ref();
                let borrowing = [all(template), all(&owned), all(&cow), all(lent)];
                for replaced in borrowing.into_iter().chain([all(owned), all(cow)]) {
                    assert_eq!(replaced, view("<a> <bc>"));
                }
                assert_eq!(all(|groups: &Captures<'_>| groups[1].to_owned()), view("a bc"));
                assert_eq!(PAIR.replace(line(), NoExpand(view("$1")).clone()), view("$1 bc="));
                assert_eq!(PAIR.replacen(line(), 2, view("")), view(" "));
                assert!(matches!(PAIR.replace(view("-"), Key), Cow::Borrowed(_)));
            }

            #[test]
            fn sets() {
                let set: RegexSet = WORDS.clone();
                shareable(&set);
                assert!(format!("{set:?}").starts_with("RegexSet("));
                let patterns: &'static [&'static str] = set.patterns();
                assert_eq!((patterns, set.len(), set.is_empty()), (&["a", "b", "z"][..], 3, false));
                assert!(set![].is_empty());
                assert!(set.is_match(line()) && !set.is_match_at(line(), 5));
                let ends: SetEndPositions<'_, '_> = set.end_positions(line());
                assert_eq!(items(ends), [(1, 0), (5, 1)]);

                let found: SetMatches = set.matches(line());
                assert!(found.matched_any() && !found.matched_all(), "{found:?}");
                assert_eq!((found.len(), found.matched(1), found.matched(2)), (3, true, false));
                let lent: [SetMatchesIter<'_>; 2] = [found.iter(), (&found).into_iter()];
                assert_eq!(lent.map(|members| items(members.rev())), [[1, 0], [1, 0]]);
                let moved: SetMatchesIntoIter = set.matches_at(line(), 1).clone().into_iter();
                assert_eq!(items(moved.rev()), [1]);
            }

            #[test]
            fn options() {
                let regex = ofa!(concat!("b", "c"), lookahead = 2, budget = 100, simd = false,);
                assert_eq!(regex.shortest_match(line()), Some(6));
                assert!(set!["b", lookahead = 2, budget = 100, simd = true].is_match(line()));
            }
        }
    };
}

program!(text, ofa, str, String, std::convert::identity, as_str);
program!(bytes, ofa::bytes, [u8], Vec<u8>, str::as_bytes, as_bytes);

#[test]
fn byte_arrays_are_templates() {
    let regex = ofa::bytes::ofa!("(a)");
    assert_eq!(*regex.replace(b"a", b"$1$1"), *b"aa");
    assert_eq!(*regex.replace(b"a", *b"$1$1"), *b"aa");
}

#[test]
fn a_stream() -> std::io::Result<()> {
    let (mut stream, mut ends): (ofa::bytes::Stream, Vec<u64>) =
        (ofa::bytes::ofa!("ab").stream(), Vec::new());
    stream.feed(b"aba", |end| ends.push(end));
    stream.read_to_end(&b"bab"[..], |end| ends.push(end))?;
    shareable(&stream);
    assert!(format!("{stream:?}").starts_with("Stream"));
    stream.clone().finish(|end| ends.push(end));
    assert_eq!(ends, [2, 4, 6]);
    Ok(())
}

#[test]
fn a_set_stream() -> std::io::Result<()> {
    let (mut stream, mut ends): (ofa::bytes::SetStream, Vec<(u64, usize)>) =
        (ofa::bytes::set!["ab", "b$"].stream(), Vec::new());
    stream.feed(b"aba", |end, member| ends.push((end, member)));
    stream.read_to_end(&b"b"[..], |end, member| ends.push((end, member)))?;
    shareable(&stream);
    assert!(format!("{stream:?}").starts_with("SetStream"));
    stream.clone().finish(|end, member| ends.push((end, member)));
    assert_eq!(ends, [(2, 0), (4, 0), (4, 1)]);
    Ok(())
}

/// The derive may ask no more of a parameter than it did, and allow no lint that a program forbids.
#[forbid(deprecated)]
mod generic_types {
    use std::fmt::Debug;
    use std::str::FromStr;

    use ofa::Parse;

    /// Its error cannot be displayed.
    struct Terse<T>(T);

    impl<T: FromStr> FromStr for Terse<T> {
        type Err = ();

        fn from_str(text: &str) -> Result<Self, ()> {
            text.parse().map(Self).map_err(drop)
        }
    }

    #[derive(Parse)]
    #[ofa("(.*)")]
    struct Bounded<T: FromStr>(T);

    #[derive(Parse)]
    #[ofa("(.*)")]
    struct Wrapped<T>(Terse<T>);

    #[derive(Parse)]
    #[ofa("(.*)")]
    struct Printable<T: Debug>(Wrapped<T>);

    #[derive(Parse)]
    #[ofa("(.)(.+)?")]
    struct Chain<T>(Terse<T>, Option<Link<Chain<T>>>);

    #[derive(Parse)]
    #[ofa("(.)(.+)?")]
    struct Odd<T>(Terse<T>, Option<Even<T>>);

    #[derive(Parse)]
    #[ofa(",(.+)")]
    struct Even<T>(Link<Odd<T>>);

    struct Link<T>(Box<T>);

    impl<T: FromStr> FromStr for Link<T> {
        type Err = T::Err;

        fn from_str(text: &str) -> Result<Self, T::Err> {
            text.parse().map(Box::new).map(Self)
        }
    }

    fn bounded<T: FromStr>(text: &str) -> Option<T> {
        Some(Bounded::parse(text).ok()?.0)
    }

    #[test]
    fn keep_their_bounds() {
        assert_eq!(bounded::<Terse<u8>>("7").unwrap().0, 7);
        assert_eq!(Printable::<u8>::parse("7").unwrap().0.0.0, 7);
        assert_eq!(Chain::<u8>::parse("12").unwrap().1.unwrap().0.0.0, 2);
        assert_eq!(Odd::<u8>::parse("1,2").unwrap().1.unwrap().0.0.0.0, 2);
    }
}

#[test]
fn a_table_of_patterns_is_a_set_beside_an_array() {
    macro_rules! table {
    ($($pattern:literal => $replacement:literal,)*) => { (ofa::set![$($pattern),*], &[$($replacement),*]) };
}

    static PLURALS: (&ofa::RegexSet, &[&str]) = table! {
        "(?i)(quiz)$" => "${1}zes",
        "(?i)([^aeiouy])y$" => "${1}ies",
        "(?i)(x|ch|ss|sh)$" => "${1}es",
        "$" => "s",
    };

    fn plural(word: &str) -> String {
        let (rule, groups) = PLURALS.0.first(word).unwrap();
        let found = groups.get_match();
        let mut plural = word[..found.start()].to_owned();
        groups.expand(PLURALS.1[rule], &mut plural);
        plural + &word[found.end()..]
    }

    assert_eq!(["quiz", "city", "box", "cat"].map(plural), ["quizzes", "cities", "boxes", "cats"]);
}

#[test]
fn a_lone_field_takes_the_whole_match_if_it_says_so() {
    use ofa::Parse;

    #[derive(Parse)]
    #[ofa(r"[\w.]+@(\w+\.)+\w+")]
    struct Email(#[ofa(whole)] String);

    assert_eq!(Email::parse("bob@example.org").unwrap().0, "bob@example.org");
}

#[test]
fn a_parameter_may_own_or_borrow_its_text() {
    use ofa::Parse;
    use std::marker::PhantomData;

    #[derive(Parse)]
    #[ofa(r"\[(.*)\]")]
    struct Owning<T: for<'h> Parse<'h>>(T);

    // Here `T` may borrow the text. Rust requires that some field uses `'h`.
    #[derive(Parse)]
    #[ofa(r"\[(.*)\]")]
    struct Borrowing<'h, T: Parse<'h>>(T, PhantomData<&'h str>);

    #[derive(Parse)]
    #[ofa(r"(\w+)")]
    struct Word<'h>(&'h str);

    #[derive(Parse)]
    #[ofa("[0-9]")]
    struct Point(u8);

    assert_eq!(Borrowing::<Word>::parse("[ofa]").unwrap().0.0, "ofa");
    assert_eq!(Owning::<Point>::parse("[1]").unwrap().0.0, 1);
}
