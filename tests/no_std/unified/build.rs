//! Cargo builds the dependencies of a build script only if there is one.

fn main() {}
