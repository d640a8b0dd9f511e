//! Random patterns in the manner of log formats. Their parts are those that direct code treats specially.

use super::pick;
use crate::Rng;

const DIGITS: &[&str] = &["[0-9]", "[0-9]", "[12]", "[0-5]", "0", "1", "2", r"\d", "[0-9a-f]"];
const CLASSES: &[&str] =
    &["[a-z]", "[a-z0-9]", "[0-9]", r"\w", r"\d", r"\s", r"\S", ".", "[^,]", "[a-zа-я]", "[ -~]"];
const COUNTS: &[&str] =
    &["+", "+", "*", "+?", "*?", "?", "{2}", "{4}", "{5}", "{17}", "{1,2}", "{0,18}", "{2,20}?"];
const WORDS: &[&str] = &["id", "ask", "task", "k", "is", "sks", "a1", "longer-than-a-word", "яд"];
const SEPARATORS: &[&str] = &[
    "",
    "",
    " ",
    " ",
    ",",
    "-",
    r"\.",
    "=",
    "0",
    "a",
    r"\b",
    r"(?-u:\b)",
    r"\s*",
    ",?",
    "я",
    "[^ ] ",
    ", a",
    "[0-9]*",
];
const LOOPS: &[&str] = &[
    r#""(?:[^"\\]|\\.)*""#,
    "x(?:[^x]|xx)*x",
    r"(?:([a-z])|(-)|\d\d)+",
    "(?:[a-z]+|[0-9]|1-)*",
    "(?:a|ab|(b))*?",
];
/// Beside a look-around, ofa would ask what these mean.
const EMPTY_LOOPS: &[&str] = &["x(?:[^x]*|xx)*x", r"(\b[a-z]*,?|(-)?)+", "(?:(a)?b*|,){2,}"];
const ENDS: &[&str] = &["", "", "", "$", "(?m:$)", r"\b"];

/// A pattern that is valid for text and for bytes.
pub fn format(rng: &mut Rng) -> String {
    let start = match rng.u8(..8) {
        0 | 1 => "^".to_owned(),
        2 => format!("(?<={}{})", pick(rng, WORDS), pick(rng, &[" ", "=", ""])),
        3 => (*pick(rng, &[r"\b", r"\B", "(?m:^)", "(?<![a-z])", "(?<=[ ,])"])).to_owned(),
        _ => String::new(),
    };
    let fields: String = (0..rng.usize(1..=4)).map(|_| separated(rng, field)).collect();
    let has_empty_loop = !start.contains("(?<") && rng.u8(..8) == 0;
    let empty_loop = if has_empty_loop { *pick(rng, EMPTY_LOOPS) } else { "" };
    let [first, second] = if rng.bool() { [empty_loop, &fields] } else { [&fields, empty_loop] };
    format!("{start}{first}{second}{}", pick(rng, ENDS))
}

fn separated(rng: &mut Rng, part: fn(&mut Rng) -> String) -> String {
    let opener = *pick(rng, &["(", "(", "(?:"]);
    format!("{opener}{}){}", part(rng), pick(rng, SEPARATORS))
}

fn field(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => (*pick(rng, LOOPS)).to_owned(),
        1 => {
            let count = *pick(rng, &["{2}", "{0,3}", "{7}", "{2,9}", "{1,12}?", "{8,}", "+", "*"]);
            format!("(?:{}{}){count}", pick(rng, &["x", "[0-9]", "a"]), separated(rng, simple))
        }
        2 => format!("(?:{})?", separated(rng, simple)),
        3 => format!("{}|{}", separated(rng, simple), separated(rng, simple)),
        _ => simple(rng),
    }
}

fn simple(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 | 1 => number(rng),
        2 => format!("(?{}:{})", pick(rng, &["i", "i", "-i"]), pick(rng, WORDS)),
        _ => format!("{}{}", pick(rng, CLASSES), pick(rng, COUNTS)),
    }
}

/// Branches that begin alike, as in `[12][0-9]|[1-9]`.
fn number(rng: &mut Rng) -> String {
    let digit = |rng: &mut Rng| format!("{}{}", pick(rng, DIGITS), pick(rng, &["", "", "", "?"]));
    let branch = |rng: &mut Rng| {
        let first = *pick(rng, DIGITS);
        (0..rng.usize(..3)).fold(first.to_owned(), |branch, _| branch + &digit(rng))
    };
    (0..rng.usize(1..=3)).map(|_| branch(rng)).collect::<Vec<_>>().join("|")
}
