//! Compiles a call at run time, for the searches that users run.

use ofa_core::{Budget, CacheSize, Error, Lookahead, Settings};
use ofa_test_oracle::{Haystack, Patterns, Spec};

use crate::subject::{Case, Subject};

/// What the macro would give.
///
/// # Errors
///
/// Where the macro gives one.
pub fn try_load(spec: &Spec) -> Result<Case, Error> {
    let patterns: Vec<_> = spec.patterns.as_slice().iter().map(String::as_str).collect();
    let options = &options(&spec.options);
    let subject = match (spec.haystack, &spec.patterns) {
        (Haystack::Text, Patterns::One(one)) => Subject::Text(ofa_loader::regex(one, options)?),
        (Haystack::Bytes, Patterns::One(one)) => {
            Subject::Bytes(ofa_loader::bytes_regex(one, options)?)
        }
        (Haystack::Text, _) => Subject::TextSet(ofa_loader::set(&patterns, options)?),
        (Haystack::Bytes, _) => Subject::BytesSet(ofa_loader::bytes_set(&patterns, options)?),
    };
    Ok(Case { subject, options: spec.options.clone().leak() })
}

/// The same, for a call that is valid.
pub fn load(spec: &Spec) -> Case {
    load_generated(spec).unwrap_or_else(|| panic!("{spec}: other engines end its loop otherwise"))
}

/// The same for a generated call. It may be refused for a loop that other engines would end otherwise,
/// which `dialects.rs` tests.
pub fn load_generated(spec: &Spec) -> Option<Case> {
    let outcome = std::panic::catch_unwind(|| try_load(spec));
    match outcome.unwrap_or_else(|_| panic!("{spec} makes the compiler panic")) {
        Ok(case) => Some(case),
        Err(error) if error.to_string().starts_with("a pass of a loop can be empty") => None,
        Err(error) => panic!("{spec}: {error}"),
    }
}

/// Options as they are written.
pub fn options(written: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, value) in written.split(", ").filter_map(|option| option.split_once(" = ")) {
        let number = || value.replace('_', "").parse().expect("the option is a number");
        match name {
            "lookahead" => settings.lookahead = Lookahead::new(number()).ok(),
            "budget" => settings.budget = Budget::new(number()).ok(),
            "cache" => settings.cache = CacheSize::new(number()).ok(),
            "simd" => settings.simd = value == "true",
            _ => panic!("there is no option {name}"),
        }
    }
    settings
}

/// The compiler's name for a kind of haystack.
pub fn core_haystack(haystack: Haystack) -> ofa_core::Haystack {
    match haystack {
        Haystack::Text => ofa_core::Haystack::Text,
        Haystack::Bytes => ofa_core::Haystack::Bytes,
    }
}
