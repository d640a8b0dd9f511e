//! Tells the crate whether it is optimized. `debug_assertions` does not say this.
//!
//! A kernel gets its instruction set, and a search its speed, only by being inlined. Without
//! optimization, every inlined copy keeps its own stack slots, and a search would not fit the stack
//! that the manual promises.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }
}
