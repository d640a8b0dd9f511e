//! Writes the macro calls that the tests include, since a macro needs its pattern as a literal.

mod lexers;
mod lists;
mod published;
mod random;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use ofa_test_oracle::data::Data;
use ofa_test_oracle::{Haystack, Patterns, Spec};

fn main() {
    println!("cargo::rerun-if-env-changed=OFA_DATA");
    println!("cargo::rerun-if-env-changed=OFA_DRAW");
    let data = Data::locate();
    if let Some(data) = &data {
        println!("cargo::rerun-if-changed={}", data.path().display());
    }
    // Without the data these lists are empty, and their tests say that they are skipped.
    let from_data = |specs: fn(&Data) -> Vec<Spec>| data.as_ref().map(specs).unwrap_or_default();

    let paper = |options: &'static str| {
        from_data(published::paper).into_iter().map(move |s| s.with_options(options))
    };
    write_list("paper_default", paper("").map(|spec| case(&spec)));
    write_list("paper_scalar", paper("simd = false").map(|spec| case(&spec)));
    write_list("paper_recorded", paper("lookahead = 12, simd = false").map(|s| recorded(&s)));

    write_list("lexers", lexers::all());
    write_list("lists", lists::all());

    let lists = [
        ("suite", from_data(published::suite)),
        ("wild", from_data(Data::wild)),
        ("wild_sets", from_data(published::wild_sets)),
        ("random_meaning", random::meaning()),
        ("random_scanning", random::scanning()),
        ("random_gaps", random::gaps()),
        ("random_formats", random::formats()),
        ("random_arounds", random::arounds()),
        ("random_atomics", random::atomics()),
        ("random_unlimited", random::unlimited()),
        ("random_sets", random::sets()),
        ("random_tables", random::tables()),
    ];
    for (name, specs) in lists {
        write_list(name, specs.iter().map(case));
    }
}

/// The source of a `Case`.
fn case(spec: &Spec) -> String {
    let variant = match (spec.haystack, &spec.patterns) {
        (Haystack::Text, Patterns::One(_)) => "Text",
        (Haystack::Bytes, Patterns::One(_)) => "Bytes",
        (Haystack::Text, Patterns::Set(_)) => "TextSet",
        (Haystack::Bytes, Patterns::Set(_)) => "BytesSet",
    };
    let subject = format!("ofa_test_support::Subject::{variant}({spec})");
    format!("ofa_test_support::Case {{ subject: {subject}, options: {:?} }}", spec.options)
}

/// The source of a byte regex whose reads are recorded.
fn recorded(spec: &Spec) -> String {
    format!("ofa::__private::compile!((ofa_test_support::reads) bytes {})", spec.arguments())
}

/// Writes a slice expression to `<name>.rs`.
fn write_list(name: &str, items: impl Iterator<Item = String>) {
    let mut source = String::new();
    for item in items {
        writeln!(source, "    {item},").expect("a string grows");
    }
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let file = Path::new(&folder).join(name).with_extension("rs");
    fs::write(file, format!("&[\n{source}]\n")).expect("OUT_DIR is writable");
}
