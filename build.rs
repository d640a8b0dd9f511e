//! Prepares the manual for the API docs.

#[path = "build/manual.rs"]
mod manual;

fn main() {
    // Only rustdoc reads it, so a copy of the sources that lacks the pages still builds.
    if let Err(error) = manual::write() {
        println!("cargo::warning=cannot put the manual into the API docs: {error}");
    }
}
