//! Small crates that show each rule at work.

use std::collections::BTreeSet;
use std::path::Path;

use super::rules::{between_engines, cycles, upward};
use super::scan::Crate;

fn sample(files: &[(&str, &str)]) -> Crate {
    let read = |path: &Path| Some(files.iter().find(|it| path == Path::new(it.0))?.1.to_owned());
    Crate::read(&read, Path::new("src/lib.rs"))
}

/// A runtime with this code in one of its engines.
fn runtime(engine: &str) -> Crate {
    sample(&[
        ("src/lib.rs", "mod api; mod base; mod engine; mod search; mod text; pub use api::*;"),
        ("src/text.rs", "pub use crate::base::Byte;"),
        ("src/api/mod.rs", "use crate::search::find; pub struct Regex;"),
        ("src/search/mod.rs", "use crate::engine::{Nfa, table}; pub fn find() {}"),
        ("src/engine/mod.rs", "mod nfa; pub mod table; pub use nfa::Nfa; pub struct Work;"),
        ("src/engine/nfa.rs", "pub struct Nfa;"),
        ("src/engine/table.rs", engine),
        ("src/base/mod.rs", "pub struct Byte;"),
    ])
}

fn headings(breaches: &BTreeSet<String>) -> Vec<&str> {
    breaches.iter().filter_map(|breach| breach.lines().next()).collect()
}

#[test]
fn a_path_that_points_upward_is_caught() {
    for (code, path) in [
        ("use crate::search::find;", "crate::search::find"),
        ("use crate::{base::Byte, search::{self as up}};", "crate::search"),
        ("fn f() { 0..super::super::search::find() }", "super::super::search::find"),
        ("impl crate::Regex {}", "crate::Regex"),
        ("use crate::text::Byte;", "crate::text::Byte"),
        ("macro_rules! m { () => { $crate::search::find() } }", "crate::search::find"),
    ] {
        let expected = format!("src/engine/table.rs uses {path}");
        assert_eq!(headings(&upward(&runtime(code))), [expected]);
    }
}

#[test]
fn an_engine_that_uses_another_is_caught() {
    for path in ["super::nfa::Nfa", "crate::engine::nfa", "super::Nfa"] {
        let breaches = between_engines(&runtime(&format!("use {path};")));
        assert_eq!(headings(&breaches), [format!("src/engine/table.rs uses {path}")]);
    }
}

#[test]
fn downward_paths_comments_and_unit_tests_pass() {
    let runtime = runtime(
        r#"//! Unlike [`super::Nfa`].
        use {super::Work, crate::base::Byte};
        /// For [`crate::search::find`].
        pub(in crate::engine) fn f() { let _ = "crate::Regex"; /* crate::Regex */ }
        #[cfg(test)]
        mod tests { use crate::Regex; use crate::engine::Nfa; }"#,
    );
    for rule in [upward, between_engines, cycles] {
        assert_eq!(rule(&runtime), BTreeSet::new());
    }
}

#[test]
fn cycles_are_caught() {
    for (code, cycle) in [
        ("mod a { use crate::b::B; } mod b { fn f() { super::a::g() } }", "crate::{a, b}"),
        (
            "mod a { use crate::{b::{self, B}}; } mod b { use crate::c::*; }
             mod c { mod deep { use crate::a::A; } } mod d { use crate::a::A; }",
            "crate::{a, b, c}",
        ),
        (
            "mod p { pub use self::a::A; pub use b::*;
                     mod a { use super::B; } mod b { pub struct B(super::A); } }",
            "crate::p::{a, b}",
        ),
        ("mod a { use super::Own; } struct Own(self::a::A);", "crate::{a, self}"),
        ("mod a { use super::Own; } pub use a::A; struct Own(A);", "crate::{a, self}"),
        ("mod a { use super::*; struct A(Own); } use a::A; struct Own;", "crate::{a, self}"),
    ] {
        assert_eq!(headings(&cycles(&sample(&[("src/lib.rs", code)]))), [cycle], "{code}");
    }
}

#[test]
fn a_parent_that_only_hands_on_is_in_no_cycle() {
    for code in [
        "mod a { use super::B; } mod b { pub struct B; } pub use {a::A, b::B};",
        "mod a { use super::Own; } pub use a::A; struct Own;",
        "mod a { use super::Range; } use core::ops::Range; struct Own(a::A);",
        "mod a { use crate::b::B; } mod b { fn f() { quote!(crate::a::A) } }",
    ] {
        assert_eq!(cycles(&sample(&[("src/lib.rs", code)])), BTreeSet::new(), "{code}");
    }
}
