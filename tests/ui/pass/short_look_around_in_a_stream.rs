//! With a program to build, trybuild builds the others too, and so sees errors that only a build gives.

fn main() {
    _ = ofa::bytes::ofa!("b(?=c)").stream();
}
