//! Turns `rules.toml` into a `set!`, and an array of what else each rule says.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    rule: Vec<Rule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Rule {
    pattern: String,
    family: String,
    version: String,
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules.toml");
    let Table { rule: rules } = toml::from_str(&fs::read_to_string("rules.toml")?)?;
    let patterns: Vec<_> = rules.iter().map(|rule| &rule.pattern).collect();
    let templates: Vec<_> = rules.iter().map(|rule| [&rule.family, &rule.version]).collect();
    // `Debug` writes a list of strings as Rust does.
    let code = format!(
        "static RULES: &ofa::RegexSet = ofa::set!{patterns:?};\n\
         static TEMPLATES: &[[&str; 2]] = &{templates:?};\n"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("rules.rs"), code)?)
}
