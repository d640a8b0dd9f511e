//! Tells the crate whether it is optimized, and prepares the manual for the API docs.

#[path = "docs/to_rustdoc.rs"]
mod manual;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    tell_if_optimized();
    // Only rustdoc reads it, so a copy of the sources that lacks the pages still builds.
    if let Err(error) = manual::write() {
        println!("cargo::warning=cannot put the manual into the API docs: {error}");
    }
}

/// As `ofa-runtime`'s build script does, which says why. A profile can optimize one crate and not the other.
fn tell_if_optimized() {
    println!("cargo::rustc-check-cfg=cfg(optimized, unoptimized)");
    let is_unoptimized = std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0");
    println!("cargo::rustc-cfg={}", if is_unoptimized { "unoptimized" } else { "optimized" });
}
