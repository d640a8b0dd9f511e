//! The source of generated types with `Vec` fields.

use std::fmt::Write;

use ofa_test_oracle::Haystack;
use ofa_test_oracle::around::{Sample, list_samples};

/// For each sample, a function that gives what `parse` does, and then what `find_iter` does.
pub fn all() -> impl Iterator<Item = String> {
    list_samples(33, 70).into_iter().map(|sample| source(&sample))
}

fn source(sample: &Sample) -> String {
    let (module, input, haystack) = match sample.spec.haystack {
        Haystack::Text => ("ofa", "str", "std::str::from_utf8(input).unwrap()"),
        Haystack::Bytes => ("ofa::bytes", "[u8]", "input"),
    };
    // Each group gets a name of its own, so that no field could be meant otherwise.
    let (mut fields, mut values) = (String::new(), String::new());
    for group in 1..sample.names.len() {
        let kind = if sample.repeats_group(group) { "Vec" } else { "Option" };
        _ = write!(fields, "g{group}: {kind}<&'h {input}>,");
        _ = write!(values, "spans(input, it.g{group}),");
    }
    let pattern = with_names(&sample.spec.patterns.as_slice()[0]);
    let options = &sample.spec.options;
    format!(
        "|input| {{
            use {module}::Parse;
            #[derive(Parse)]
            #[ofa({pattern:?}, {options})]
            struct Value<'h> {{ #[ofa(whole)] all: &'h {input}, {fields} }}
            let show = |it: Value<'_>| vec![spans(input, [it.all]), {values}];
            (Value::parse({haystack}).ok().map(show), Value::find_iter({haystack}).map(|it| show(it.unwrap())).collect())
        }}"
    )
}

fn with_names(pattern: &str) -> String {
    let plain = pattern.replace("(?<x>", "(").replace("(?<y>", "(").replace("(?#(", "(?#");
    let mut groups = 0;
    let mut parts = plain.split('(');
    let mut named = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        groups += usize::from(!part.starts_with('?'));
        _ = if part.starts_with('?') {
            write!(named, "({part}")
        } else {
            write!(named, "(?<g{groups}>{part}")
        };
    }
    named
}
