//! The manifests list tests and examples by hand, and keep a user's first build small.

use std::fs;
use std::path::Path;
use std::process::Command;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The targets that cargo would have found in `folder` by itself, and that no manifest names.
fn unlisted(folder: &str, manifests: &[&str]) -> Vec<String> {
    let root = Path::new(WORKSPACE);
    let listed: String =
        manifests.iter().map(|it| fs::read_to_string(root.join(it)).unwrap()).collect();
    let mut names: Vec<String> = fs::read_dir(root.join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|it| it.extension().is_some_and(|it| it == "rs") || it.join("main.rs").is_file())
        .map(|it| it.file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    assert!(!names.is_empty(), "{folder} has no targets");
    names.retain(|name| !listed.contains(&format!("name = \"{name}\"")));
    names
}

#[test]
fn every_test_is_listed() {
    assert_eq!(unlisted("tests", &["tests/Cargo.toml"]), [""; 0], "add it to tests/Cargo.toml");
}

#[test]
fn every_example_is_listed() {
    let manifests = ["Cargo.toml", "examples/log_scan/Cargo.toml"];
    assert_eq!(unlisted("examples", &manifests), [""; 0], "add it to Cargo.toml");
}

/// Cargo builds all of a package's dev-dependencies for any of its examples.
#[test]
fn the_examples_add_only_a_decoder_to_what_ofa_needs() {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--package=ofa", "--prefix=none", "--edges=dev", "--depth=1"])
        .current_dir(WORKSPACE)
        .output()
        .unwrap();
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    let tree = String::from_utf8(tree.stdout).unwrap();
    let crates: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(crates, ["ofa", "encoding_rs_io"]);
}
