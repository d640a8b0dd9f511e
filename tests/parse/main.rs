//! `#[derive(Parse)]`.

mod enums;
mod errors;
mod expected;
mod fields;
mod generics;
mod lexer_inputs;
mod lexers;
mod lists;
mod look_around;
mod model;
mod offsets;
mod own_errors;
#[path = "../rustc/mod.rs"]
mod rustc;
mod structs;

// The attribute `#[ofa]` must work beside the macro of that name.
use ofa::{Parse, ofa};

#[derive(Clone, Copy, Debug, PartialEq, Parse)]
#[ofa(r"(?<x>-?\d+),(?<y>-?\d+)")]
struct Point {
    x: i8,
    y: i8,
}

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?<ip>\S+) (?<status>\d+) (?<path>/\S*)(?: (?<size>\d+))?")]
struct Hit<'h> {
    ip: std::net::Ipv4Addr,
    status: u16,
    path: &'h str,
    size: Option<u64>,
}

#[derive(Debug, PartialEq, Parse)]
enum Command {
    #[ofa(r"move (?<to>\S+)")]
    Move { to: Point },
    #[ofa(r"say (.*)")]
    Say(String),
    #[ofa("q|quit")]
    Quit,
}

/// Up to `most` of the pieces, chosen at random.
fn random_text(rng: &mut ofa_test_support::Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

#[test]
fn the_attribute_and_the_macro_share_a_name() {
    let found = ofa!(r"\S+$").find("to 3,4").unwrap();
    assert_eq!(Point::parse(found.as_str()), Ok(Point { x: 3, y: 4 }));
}
