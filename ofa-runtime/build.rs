//! Tells the crate whether it is optimized. `debug_assertions` does not say this.
//!
//! A kernel gets its instruction set, and a search its speed, only by being inlined. Without
//! optimization, every inlined copy keeps its own stack slots, and a search would not fit the stack
//! that the manual promises.
//!
//! Some build systems run no build scripts. With neither of the two `cfg`s set, the crate takes
//! `debug_assertions` to mean that it is not optimized.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized, unoptimized)");
    let is_unoptimized = std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0");
    println!("cargo::rustc-cfg={}", if is_unoptimized { "unoptimized" } else { "optimized" });
}
