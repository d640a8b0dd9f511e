//! `grok`, against Oniguruma as Logstash sets it up: Ruby's syntax, with `.` matching a line end.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use ofa_core::{Library, LibraryKind, Settings};
use ofa_test_support::data::Data;
use ofa_test_support::generate::{Inputs, jumble, pick, rng_for, short_texts};
use ofa_test_support::{Haystack, Patterns, Rng, Spec};
use onig::{RegexOptions, Region, SearchOptions, Syntax};
use rayon::prelude::*;
use regex::{Captures, regex};

const LIBRARIES: [&str; 10] = [
    "grok-patterns",
    "aws",
    "bind",
    "exim",
    "haproxy",
    "httpd",
    "java",
    "mongodb",
    "rails",
    "ruby",
];

/// What is put into an input, to give it several lines or characters outside ASCII.
const INTRUDERS: &[&str] = &[
    "\n", "\n", "\r\n", "é", "é", "я", "٣", "中", "\u{A0}", "\u{301}", "\u{212A}", "💩", "²",
    "\u{200D}",
];

/// The span of a match, and that of each name.
type Found = Option<(Range<usize>, BTreeMap<String, Range<usize>>)>;

/// A pattern as Logstash runs it.
struct Logstash {
    regex: onig::Regex,
    /// The field of each group, from group 1 on.
    fields: Vec<String>,
}

/// Pastes each definition in place of its reference, as Logstash does.
fn expanded(pattern: &str, definitions: &BTreeMap<&str, &str>) -> String {
    let paste = |reference: &Captures<'_>| {
        let opener = reference.get(2).map_or("(?:".to_owned(), |it| format!("(?<{}>", it.as_str()));
        format!("{opener}{})", expanded(definitions[&reference[1]], definitions))
    };
    regex!(r"%\{(\w+)(?::([^:}]+))?[^}]*\}").replace_all(pattern, paste).into_owned()
}

impl Logstash {
    /// Ruby's `\d`, `\s` and `\w` are ASCII, while its `\b` and its POSIX classes are not. Oniguruma has
    /// no option for that, so the three are spelt out. Nor does it take every sign in a name, or fold
    /// the case of a property outside brackets. The branch in front keeps it from trying a pattern such
    /// as `\b.*` only at the start, which is a fault that Logstash's engine does not have.
    fn new(expanded: &str) -> Option<Self> {
        let mut fields = Vec::new();
        let respell = |part: &Captures<'_>| {
            if let Some(name) = part.get(1) {
                fields.push(name.as_str().to_owned());
                return format!("(?<{}>", "z".repeat(fields.len()));
            }
            if let Some(property) = part.get(3) {
                return format!(r"[{}\p{{{}}}]", &part[2], property.as_str());
            }
            let members = match part[0].to_ascii_lowercase().as_str() {
                r"\d" => "0-9",
                r"\s" => r"\t-\r\x20",
                r"\w" => "0-9A-Z_a-z",
                _ => return part[0].to_owned(),
            };
            format!("[{}{members}]", if part[0].ends_with(char::is_uppercase) { "^" } else { "" })
        };
        let pattern =
            regex!(r"\(\?<([^=!][^>]*)>|\\p\{(\^?)(\w+)\}|\\.").replace_all(expanded, respell);
        let regex = onig::Regex::with_options(
            &format!("(?!)|{pattern}"),
            RegexOptions::REGEX_OPTION_MULTILINE,
            Syntax::ruby(),
        );
        Some(Self { regex: regex.ok()?, fields })
    }

    /// A name has the first of its groups that is not empty. There is no answer if Oniguruma gives up.
    fn find(&self, text: &str) -> Option<Found> {
        let mut region = Region::new();
        let options = SearchOptions::SEARCH_OPTION_NONE;
        let limits = onig::MatchParam::default();
        let start =
            self.regex.search_with_param(text, 0, text.len(), options, Some(&mut region), limits);
        let span = |group| region.pos(group).map(|(start, end)| start..end);
        let mut names = BTreeMap::new();
        for (field, group) in self.fields.iter().zip(1..) {
            if let Some(span) = span(group).filter(|span| !span.is_empty()) {
                names.entry(field.clone()).or_insert(span);
            }
        }
        Some(start.ok()?.and_then(|_| Some((span(0)?, names))))
    }
}

fn find(regex: &ofa::Regex, text: &str) -> Found {
    let groups = regex.captures(text)?;
    let field = |name: &str| {
        Some((name.to_owned(), groups.name(name).filter(|it| !it.is_empty())?.range()))
    };
    Some((groups.get_match().range(), regex.capture_names().flatten().filter_map(field).collect()))
}

fn with_grok(library: &str) -> Settings {
    let library = Library::new(LibraryKind::Grok, library.to_owned());
    Settings { library: Some(Arc::new(library)), ..Settings::default() }
}

/// Texts that match a pattern or nearly do, each also with more lines or other characters.
fn inputs(expanded: &str) -> Vec<String> {
    let plain = regex!(r"\(\?<?[=!][^()]*\)|\(\?m\)").replace_all(expanded, "");
    let plain = regex!(r"\(\?(?:<[^>]+)?>").replace_all(&plain, "(?:");
    let plain = plain.replace(r"\h", "[0-9a-f]").replace(": {", r": \{");
    let mut samples = Inputs::new(&Spec::new(Haystack::Text, Patterns::One(plain)));
    let rng = &mut rng_for(expanded);
    let mut inputs = Vec::new();
    for _ in 0..40 {
        for sample in [samples.matching(), samples.near_miss()] {
            let mut text = String::from_utf8(sample).unwrap();
            inputs.push(text.clone());
            inputs.push(format!("first\n{text}\n  at é\n"));
            let places: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
            text.insert_str(*pick(rng, &places), pick::<&str>(rng, INTRUDERS));
            inputs.push(text);
        }
    }
    inputs
}

#[test]
fn every_published_definition_agrees_with_oniguruma() {
    let Some(data) = Data::or_skip() else { return };
    let library = LIBRARIES.map(|name| data.text(&format!("grok/{name}"))).join("\n");
    let lines = library.lines().filter(|line| !line.starts_with('#'));
    let definitions: BTreeMap<_, _> = lines.filter_map(|line| line.split_once(' ')).collect();
    let settings = with_grok(&library);
    let formats = data.text("benchmarks/log-formats.jsonl");
    let real_lines = formats.lines().flat_map(|row| {
        let row: serde_json::Value = serde_json::from_str(row).unwrap();
        serde_json::from_value::<Vec<String>>(row["lines"].clone()).unwrap()
    });
    let real_lines: Vec<_> = real_lines.collect();

    let check = |(name, _): (&&str, _)| {
        let pattern = format!("%{{{name}}}");
        let ours = ofa_loader::regex(&pattern, &settings)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        let expanded = expanded(&pattern, &definitions);
        let theirs = Logstash::new(&expanded).unwrap_or_else(|| panic!("{name}"));
        let mut matches = 0;
        for text in inputs(&expanded).iter().chain(&real_lines) {
            let Some(expected) = theirs.find(text) else { continue };
            assert_eq!(find(ours, text), expected, "{name} on {text:?}");
            matches += usize::from(expected.is_some());
        }
        (matches == 0).then(|| (*name).to_owned())
    };
    let unmatched: Vec<_> = definitions.par_iter().filter_map(check).collect();
    assert!(
        definitions.len() > 130 && unmatched.len() <= 3,
        "{unmatched:?} of {}",
        definitions.len()
    );
}

const PIECES: &[&str] = &[
    "a",
    "a",
    "a",
    "b",
    "b",
    "é",
    "A",
    " ",
    "#",
    "1",
    ",",
    "-",
    "-",
    ".",
    ".",
    "[",
    "[",
    "]",
    "]",
    "[^",
    "&&",
    "[ab]",
    "[a-é]",
    "[[:alpha:]]",
    "[[:^lower:]]",
    "[[:space:]]",
    r"\p{Alnum}",
    r"\p{^Upper}",
    "(",
    "(?:",
    "(?<n>",
    "(?<n>",
    "(?<m-1>",
    "(?>",
    "(?=",
    "(?!",
    ")",
    ")",
    ")",
    ")",
    ")*",
    ")+",
    "|",
    "|",
    "*",
    "+",
    "+",
    "?",
    "?",
    "{",
    "}",
    "{2}",
    "{1,2}",
    "{,2}",
    "{1, 2}",
    "(?x)",
    "(?i)",
    "(?m)",
    "(?-m)",
    "(?#)",
    r"\s",
    r"\w",
    r"\W",
    r"\d",
    r"\h",
    r"\b",
    r"\B",
    r"\<",
    r"\n",
    r"\Z",
    r"\R",
    r"\xC3\xA9",
    r"\u00E9",
    "^",
    "^",
    "$",
    "$",
    "%{AB}",
    "%{AB:n}",
    "%{EMPTY:n}",
    "(?:a||b)",
    "(?<n>a*)",
];
const LETTERS: &[&str] = &[
    "a", "a", "a", "b", "b", "é", "É", "A", " ", "\n", "\n", "\r", "1", "٣", "<", "{", "-", "#",
    "²", "\u{200D}",
];

/// Says how many of the patterns were compared.
fn compare_jumbles(flags: &str, pieces: &[&str], letters: &[&str], patterns: u64) -> usize {
    let definitions = BTreeMap::from([("AB", "a |(b)"), ("EMPTY", "b?")]);
    let settings = with_grok("AB a |(b)\nEMPTY b?");
    let check = |seed: &u64| {
        let rng = &mut Rng::with_seed(*seed);
        let pattern = format!("{flags}{}", jumble(rng, pieces));
        let Some(theirs) = Logstash::new(&expanded(&pattern, &definitions)) else { return false };
        let Ok(ours) = ofa_loader::regex(&pattern, &settings) else { return false };
        for text in short_texts(rng, letters) {
            assert_eq!(Some(find(ours, &text)), theirs.find(&text), "{pattern:?} on {text:?}");
        }
        true
    };
    (0..patterns).into_par_iter().filter(check).count()
}

#[test]
fn jumbles_of_rubys_syntax_agree_with_oniguruma() {
    let compared = compare_jumbles("", PIECES, LETTERS, 30_000);
    assert!(compared > 5000, "{compared}");
}

#[test]
fn classes_that_hold_ligatures_agree_with_oniguruma() {
    let pieces = &[
        "[ß]",
        "[ẞs]",
        "[^ß]",
        "[aﬁ]",
        "[İ]",
        "[à-ÿ]",
        "[[:alpha:]]",
        r"\p{Lower}",
        r"\p{^Upper}",
        r"\S",
        "a",
        "+",
        "*",
        "?",
        "{2}",
        "|",
        "^",
        "$",
        "(?<n>.)",
    ];
    let letters = &["s", "s", "S", "ss", "ß", "ẞ", "fi", "ﬁ", "i\u{307}", "İ", "a", " "];
    let compared = compare_jumbles("(?i)", pieces, letters, 1000);
    assert!(compared > 500, "{compared}");
}
