//! With a program to build, trybuild builds the others too, and so sees errors that only a build gives.

fn main() {
    _ = ofa::bytes::ofa!("(?<=ab)b(?=c{1,9}d)").stream();
}
