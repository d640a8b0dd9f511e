//! Imports point one way: down the runtime's layers, and never in a cycle in any crate.

mod layers {
    pub mod resolve;
    pub mod rules;
    mod samples;
    pub mod scan;
}

use std::fs;
use std::path::{Path, PathBuf};

use layers::rules;
use layers::scan::Crate;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn read(root: impl AsRef<Path>) -> Crate {
    Crate::read(&|file| fs::read_to_string(Path::new(WORKSPACE).join(file)).ok(), root.as_ref())
}

fn exists(file: &Path) -> bool {
    Path::new(WORKSPACE).join(file).is_file()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(Path::new(WORKSPACE).join(folder)).into_iter().flatten();
    listing.map(|entry| folder.join(entry.unwrap().file_name())).collect()
}

/// The root file of every crate of every package in or below `folder`.
fn crate_roots(folder: &Path) -> Vec<PathBuf> {
    let mut roots = Vec::new();
    if exists(&folder.join("Cargo.toml")) {
        let single = ["src/lib.rs", "src/main.rs", "build.rs", "build/main.rs"];
        roots.extend(single.map(|file| folder.join(file)));
        for entry in
            ["src/bin", "tests", "examples"].iter().flat_map(|it| entries(&folder.join(it)))
        {
            roots.push(if entry.extension().is_some() { entry } else { entry.join("main.rs") });
        }
        roots.retain(|root| exists(root) && root.extension().is_some_and(|it| it == "rs"));
    }
    let is_source =
        |entry: &PathBuf| !["target", ".git", "wip"].iter().any(|it| entry.ends_with(it));
    roots.extend(entries(folder).into_iter().filter(is_source).flat_map(|it| crate_roots(&it)));
    roots
}

#[track_caller]
fn assert_none(breaches: impl IntoIterator<Item = String>) {
    let breaches = Vec::from_iter(breaches);
    assert!(breaches.is_empty(), "\n{}\n", breaches.join("\n"));
}

#[test]
fn no_import_points_upward() {
    let runtime = read("ofa-runtime/src/lib.rs");
    assert_none(rules::upward(&runtime));
    // A layer under another name would count as the API, and nothing could point up from it.
    for layer in ["src/search", "src/engine", "src/base"] {
        let folder = Path::new("ofa-runtime").join(layer);
        assert!(runtime.modules.values().any(|it| it.file.starts_with(&folder)), "{layer} is gone");
    }
}

#[test]
fn no_engine_knows_another() {
    assert_none(rules::between_engines(&read("ofa-runtime/src/lib.rs")));
}

#[test]
fn no_crate_has_a_cycle() {
    let roots = crate_roots(Path::new(""));
    assert!(roots.contains(&"ofa-core/src/lib.rs".into()), "the walk misses crates: {roots:?}");
    assert_none(roots.iter().flat_map(|root| {
        let cycles = rules::cycles(&read(root));
        cycles.into_iter().map(move |cycle| format!("{}: {cycle}", root.display()))
    }));
}
