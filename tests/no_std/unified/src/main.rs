//! Runs the checks where the macro's features differ from those of the runtime.

fn main() {
    ofa_no_std::check_all();
}
