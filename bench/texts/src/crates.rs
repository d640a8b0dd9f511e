//! Source code and Markdown from the crates that cargo has downloaded.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

const LOCK_FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../Cargo.lock");

/// Every build of the benchmark needs these, so cargo has them. The list is fixed, so that the
/// text stays the same when ofa gains or loses a dependency.
const CRATES: [&str; 14] = [
    "aho-corasick",
    "anyhow",
    "fastrand",
    "getrandom",
    "memchr",
    "proc-macro2",
    "quote",
    "regex",
    "regex-automata",
    "resharp",
    "serde",
    "serde_json",
    "tempfile",
    "unicode-ident",
];

/// Whole files go in, so a larger one would crowd out the other crates.
const LARGEST_SOURCE_BYTES: u64 = 25_000;

/// A Rust file from each crate in turn. `lib.rs` is left out, as it is mostly Markdown.
pub(crate) fn source_code() -> Result<String> {
    let wanted = |file: &Path| {
        let small = file.metadata().is_ok_and(|about| about.len() <= LARGEST_SOURCE_BYTES);
        small && has_extension(file, "rs") && !file.ends_with("lib.rs")
    };
    in_turn("src", wanted)
}

/// Each crate's README, and then change logs and the like.
pub(crate) fn markdown() -> Result<String> {
    let is_readme = |file: &Path| file.ends_with("README.md");
    Ok(in_turn("", is_readme)? + &in_turn("", |it| has_extension(it, "md") && !is_readme(it))?)
}

fn has_extension(file: &Path, wanted: &str) -> bool {
    file.extension().is_some_and(|extension| extension == wanted)
}

/// The first wanted file in `folder` of every crate, then the second, and so on.
fn in_turn(folder: &str, wanted: impl Fn(&Path) -> bool) -> Result<String> {
    let lock = fs::read_to_string(LOCK_FILE).context("cannot read Cargo.lock")?;
    let mut files = Vec::new();
    for name in CRATES {
        let found = entries(&unpacked(&lock, name)?.join(folder))?;
        files.extend(found.into_iter().filter(|file| wanted(file)).enumerate());
    }
    files.sort_by_key(|&(turn, _)| turn);
    files.iter().map(|(_, file)| Ok(fs::read_to_string(file)?)).collect()
}

/// Where cargo keeps the last locked version of a crate.
fn unpacked(lock: &str, name: &str) -> Result<PathBuf> {
    let entry = lock.rsplit_once(&format!("name = \"{name}\"\nversion = \""));
    let (version, _) = entry
        .and_then(|(_, rest)| rest.split_once('"'))
        .with_context(|| format!("{name} is not in Cargo.lock"))?;
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo"))).context("set CARGO_HOME")?;
    entries(&home.join("registry/src"))?
        .into_iter()
        .map(|registry| registry.join(format!("{name}-{version}")))
        .find(|folder| folder.is_dir())
        .with_context(|| format!("cargo has not unpacked {name} {version}: run `cargo fetch`"))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()));
    let mut paths = listing?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
