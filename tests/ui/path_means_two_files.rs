#[macro_use]
#[path = "shared/includes.rs"]
mod includes;

fn main() {
    after_either!("!").is_match("a");
}
