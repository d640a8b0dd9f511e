//! What the derive asks of a type's parameters.

use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::num::ParseIntError;
use std::str::FromStr;

use ofa::Parse;

use crate::Point;

/// It is not `FromStr`.
#[derive(Debug, PartialEq)]
struct User;

#[derive(Debug, PartialEq)]
struct Id<T>(u8, PhantomData<T>);

impl<T> FromStr for Id<T> {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        Ok(Self(text.parse()?, PhantomData))
    }
}

#[derive(Debug, PartialEq)]
struct List<T>(Vec<T>);

impl<T: FromStr> FromStr for List<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        text.split('+').map(str::parse).collect::<Result<_, _>>().map(Self)
    }
}

fn message<'h, T: Parse<'h>>(text: &'h str) -> String {
    T::parse(text).err().unwrap().to_string()
}

const INVALID: &str = "invalid digit found in string";

#[test]
fn a_parameter_is_from_str_only_if_a_field_needs_that() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.+):(.+)?")]
    struct Row<K, V>(Id<K>, Option<List<V>>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.+)=(.+)")]
    struct Named<'h, K, V>(&'h str, Row<K, V>);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa("<(.+)>")]
    struct Angled<'h, K, V>(Named<'h, K, V>);

    let row = Row(Id(1, PhantomData::<User>), Some(List(vec![2_u8, 3])));
    assert_eq!(Angled::parse("<a=1:2+3>"), Ok(Angled(Named("a", row))));
    assert!(message::<Row<User, u8>>("x:").ends_with(INVALID));
    assert!(message::<Angled<'_, User, u8>>("<a=1:x>").ends_with(&format!("byte 5: {INVALID}")));
}

#[test]
fn the_standard_bounds_do_not_make_a_parameter_from_str() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.+):(.+)")]
    struct Row<K: Debug + Send + 'static, V>(Id<K>, List<V>)
    where
        K: PartialEq,
        V: Copy + Default + Display + Ord + std::hash::Hash;

    assert_eq!("1:2+3".parse(), Ok(Row(Id(1, PhantomData::<User>), List(vec![2_u8, 3]))));
}

#[test]
fn a_bound_on_a_fields_type_is_all_that_it_needs() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("#(.+)")]
    struct Key<T: Debug>(Id<T>)
    where
        Id<T>: FromStr<Err: Display>;

    assert_eq!("#1".parse(), Ok(Key(Id(1, PhantomData::<User>))));
    assert!(message::<Key<User>>("#x").ends_with(INVALID));
}

#[test]
fn phantom_data_takes_no_group() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("(.+)")]
    struct Word<'h>(&'h str);

    #[derive(Debug, PartialEq, Parse)]
    #[ofa(r"\[(?<inner>.*)\]")]
    struct Bracketed<'h, T: Parse<'h>, Unit> {
        marker: PhantomData<(&'h str, Unit)>,
        inner: T,
    }

    let text = String::from("[é]");
    assert_eq!(Bracketed::<Word<'_>, User>::parse(&text).unwrap().inner, Word("é"));
}

#[test]
fn the_users_own_from_str_bound_keeps_the_cause() {
    #[derive(Parse)]
    #[ofa("<(.*)>")]
    struct Plain<T: FromStr>(T);

    #[derive(Parse)]
    #[ofa("<(.*)>")]
    struct Printable<T: FromStr<Err: Display>>(T);

    macro_rules! same_as_own {
        ($($kind:ty),*) => {$(
            let cause = "xy".parse::<$kind>().unwrap_err();
            assert_eq!(message::<Plain<$kind>>("<xy>"), format!("field `0` of `Plain` at byte 1: {cause}"));
        )*};
    }
    same_as_own!(u8, i128, f32, bool, char, std::num::NonZeroU16, std::net::Ipv4Addr);
    assert!(message::<Printable<Id<User>>>("<x>").ends_with(INVALID));
}

#[test]
fn an_error_in_a_parameter_counts_bytes_of_the_outer_text() {
    #[derive(Parse)]
    #[ofa("€(.*)")]
    struct Any<T>(T);

    let outer = "field `0` of `Any` at byte 3: field `0` of `Any` at byte 6";
    let inner = "field `y` of `Point` at byte 8: number too large to fit in target type";
    assert_eq!(message::<Any<Any<Point>>>("€€3,400"), format!("{outer}: {inner}"));

    let inner = "the text does not match `Point`: expected '-' in `y` or a digit in `y` at byte 8, found the end";
    assert_eq!(message::<Any<Any<Point>>>("€€3,"), format!("{outer}: {inner}"));
}
