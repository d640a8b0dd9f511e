//! Random patterns. Alphabets are small, so that the parts of a pattern overlap and compete.

use super::pick;
use crate::{Haystack, Rng};

const PLAIN: &[&str] = &["a", "a", "a", "b", "b", "c"];
const SEPARATORS: &[&str] = &[" ", r"\n", r"\r", "0", "_", "-", "A"];
/// Characters of every length, and some whose other case has another length.
const NON_ASCII: &[&str] =
    &["é", "я", "ß", "ſ", "☃", "中", "𝛼", "💩", "(?i:k)", "(?i:s)", "(?i:σ)"];
const SMALL_CLASSES: &[&str] = &[
    "[ab]",
    "[bc]",
    "[a-c]",
    "[a-z]",
    "[0-9]",
    "[a-zé]",
    "[а-я]",
    r"[\r\n]",
    r"(?-u:\w)",
    r"(?-u:\s)",
];
const LARGE_CLASSES: &[&str] = &[
    ".",
    ".",
    "(?s:.)",
    "(?R:.)",
    "[^a]",
    "[^ab]",
    r"\w",
    r"\w",
    r"\W",
    r"\d",
    r"\D",
    r"\s",
    r"\S",
    r"\pL",
    r"\p{Lu}",
    r"\p{Greek}",
    r"[\w--a]",
    r"[^\w\s]",
];
const RAW_BYTES: &[&str] = &[
    "(?-u:.)",
    "(?s-u:.)",
    "(?-u:[^a])",
    r"(?-u:\W)",
    r"(?-u:\xFF)",
    r"(?-u:\xC3)",
    r"(?-u:\xA9)",
    r"(?-u:[\x80-\xBF])",
    r"\x00",
];
const ANCHORS: &[&str] = &["^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)"];
const BOUNDARIES: &[&str] =
    &[r"\b", r"\b", r"\B", r"\b{start}", r"\b{end}", r"\b{start-half}", r"\b{end-half}"];
const REPEATS: &[&str] =
    &["*", "*", "+", "+", "?", "?", "{2}", "{3}", "{0}", "{0,2}", "{1,3}", "{2,4}", "{2,}"];
const BOUNDED_REPEATS: &[&str] = &["?", "{2}", "{0,2}", "{1,3}", "{2,4}", "{0,12}"];
/// Classes that overlap the words beside them. A long count of `\w` would be too large for `regex`.
const GAP_CLASSES: &[&str] =
    &[".", ".", ".", "(?s:.)", "[^a]", "[^ ]", "[a-z]", "[a-zа-я ]", r"(?-u:[\w.-])"];
/// Counts whose states fill part of a machine word, just over one, and several.
const GAP_COUNTS: &[&str] = &[
    "{0,5}", "{0,20}", "{0,20}", "{1,30}", "{3,12}", "{15}", "{0,63}", "{1,66}", "{65}", "{0,130}",
    "{1,200}", "{12,}", "*", "+",
];
const ALPHABETS: &[&str] =
    &["ab", "ACGT", "etaoinshrdlu", "abcdefghijklmnopqrstuvwxyz", "абвгдеж", "中文字符ké"];

/// The families of patterns, each aimed at other parts of the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Any nesting of the operators.
    Nested,
    /// Groups in a row, often anchored, as programs take a line apart.
    Fields,
    /// From 2 to 100 words.
    Words,
    /// A literal at the start, in the middle or at the end, or several with gaps.
    Literal,
    /// Runs of classes, which match densely.
    Runs,
    /// Counted and lazy gaps, word lists after gaps, and many lazy groups. Few have a small DFA.
    Gaps,
    /// Optional and repeated prefixes, and words that begin or end one another.
    Affixes,
}

/// Which look-arounds a pattern may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arounds {
    /// None, as `regex` has it.
    None,
    /// Those of one character, which sets and streams take.
    Short,
    /// Any.
    Long,
}

impl Shape {
    /// The shapes that test the meaning of the operators, in the proportions to use.
    pub const MEANING: [Self; 5] =
        [Self::Nested, Self::Nested, Self::Fields, Self::Nested, Self::Nested];
    /// The shapes that skip and filter, in the proportions to use.
    pub const SCANNING: [Self; 5] =
        [Self::Literal, Self::Words, Self::Runs, Self::Affixes, Self::Runs];
}

/// A pattern that is valid for `haystack`.
pub fn pattern(rng: &mut Rng, haystack: Haystack, shape: Shape) -> String {
    pattern_with(rng, haystack, shape, Arounds::None)
}

/// The same, with look-arounds.
pub fn pattern_with(rng: &mut Rng, haystack: Haystack, shape: Shape, arounds: Arounds) -> String {
    let mut writer = Writer {
        arounds,
        place: Place::Outside,
        unicode: rng.bool(),
        raw_bytes: haystack == Haystack::Bytes && rng.bool(),
        assertions: rng.bool() || arounds != Arounds::None,
        alphabet: pick(rng, ALPHABETS).chars().collect(),
        names: 0,
        rng,
    };
    let flags = writer.one_of(&["", "", "", "", "", "", "", "(?i)", "(?i)", "(?U)"]);
    let body = match shape {
        Shape::Nested => writer.several(1..=3, "", |writer| writer.nested(3)),
        Shape::Fields => writer.fields(),
        Shape::Words => writer.words(),
        Shape::Literal => writer.literal(),
        Shape::Runs => writer.several(1..=4, "", Writer::run),
        Shape::Gaps => writer.gaps(),
        Shape::Affixes => writer.affixes(),
    };
    if arounds == Arounds::None || ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|it| body.contains(it))
    {
        return flags + &body;
    }
    let around = writer.around();
    if writer.rng.bool() {
        format!("{flags}{around}(?:{body})")
    } else {
        format!("{flags}(?:{body}){around}")
    }
}

/// A pattern with one more branch, which tells too many characters apart for an alphabet.
pub fn without_alphabet(pattern: &str) -> String {
    let ideographs: String = ('一'..).take(260).collect();
    format!(r"{pattern}|\b{ideographs}")
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    /// So many look-arounds deep. No group captures there.
    Ahead(usize),
    /// The same, and every repeat has a bound.
    Behind(usize),
}

/// Each pattern uses only some features, since one that uses all would always take the same path.
struct Writer<'r> {
    rng: &'r mut Rng,
    arounds: Arounds,
    place: Place,
    unicode: bool,
    raw_bytes: bool,
    assertions: bool,
    alphabet: Vec<char>,
    names: usize,
}

impl Writer<'_> {
    fn one_of(&mut self, choices: &[&str]) -> String {
        (*pick(self.rng, choices)).to_owned()
    }

    fn several(
        &mut self,
        counts: std::ops::RangeInclusive<usize>,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(counts)).map(|_| part(self)).collect::<Vec<_>>().join(separator)
    }

    fn nested(&mut self, depth: usize) -> String {
        let inner = |writer: &mut Self| writer.nested(depth - 1);
        match if depth == 0 { 0 } else { self.rng.u8(..12) } {
            0..=1 => self.atom(),
            2..=4 => self.several(2..=3, "", inner),
            5..=6 => {
                let branches = self.several(2..=3, "|", inner);
                self.group(&branches)
            }
            7..=9 => {
                let body = inner(self);
                self.group(&body) + &self.repeat()
            }
            // One step can pass the tags of such a group several times.
            10 if self.place == Place::Outside => {
                let body = inner(self) + &self.one_of(&["|", "|", "|a??", "|b*"]);
                format!("({body}){}", self.one_of(&["{2}", "{3}", "{2,4}", "{2,}", "{1,3}?"]))
            }
            _ => {
                let body = inner(self);
                if self.place == Place::Outside { format!("({body})") } else { body }
            }
        }
    }

    fn atom(&mut self) -> String {
        match self.rng.u8(..40) {
            0..=5 if self.assertions => self.assertion(),
            6..=9 if self.unicode => self.one_of(NON_ASCII),
            10..=19 => self.class(),
            20..=22 => self.one_of(SEPARATORS),
            23..=24 => String::new(),
            25 if self.rng.u8(..4) == 0 => "[a&&[b]]".to_owned(),
            26..=28 => self.several(2..=4, "", |writer| writer.one_of(PLAIN)),
            _ => self.one_of(PLAIN),
        }
    }

    fn class(&mut self) -> String {
        match self.rng.u8(..6) {
            0..=1 if self.raw_bytes => self.one_of(RAW_BYTES),
            2..=4 if self.unicode => self.one_of(LARGE_CLASSES),
            _ => self.one_of(SMALL_CLASSES),
        }
    }

    fn assertion(&mut self) -> String {
        let is_shallow =
            matches!(self.place, Place::Outside | Place::Ahead(..3) | Place::Behind(..3));
        if self.arounds != Arounds::None && is_shallow && self.rng.u8(..4) > 0 {
            return self.around();
        }
        match self.rng.u8(..5) {
            0..=1 => self.one_of(ANCHORS),
            2..=3 if self.unicode => self.one_of(BOUNDARIES),
            _ => format!("(?-u:{})", self.one_of(BOUNDARIES)),
        }
    }

    fn around(&mut self) -> String {
        let (opener, outer) = (self.one_of(&["(?=", "(?!", "(?<=", "(?<!"]), self.place);
        let depth =
            if let Place::Ahead(depth) | Place::Behind(depth) = outer { depth + 1 } else { 1 };
        self.place = if opener.contains('<') { Place::Behind(depth) } else { Place::Ahead(depth) };
        let body = match if self.arounds == Arounds::Short {
            self.rng.u8(..2)
        } else {
            self.rng.u8(..9)
        } {
            0 => self.class(),
            1 => self.word(1..=1),
            2 => self.word(2..=4),
            3 => self.several(2..=3, "|", |writer| writer.word(1..=3)),
            4 => self.class() + &self.repeat() + &self.word(1..=2),
            5 => self.word(1..=2) + &self.class() + &self.repeat(),
            6 => {
                self.word(0..=1)
                    + &self.one_of(GAP_CLASSES)
                    + &self.one_of(&["{0,9}", "{2,20}?"])
                    + &self.word(1..=2)
            }
            _ => self.nested(2),
        };
        self.place = outer;
        format!("{opener}{body})")
    }

    /// `body`, perhaps between assertions.
    fn bounded(&mut self, body: &str) -> String {
        let [before, after] = [(); 2].map(|()| {
            if self.assertions && self.rng.bool() { self.assertion() } else { String::new() }
        });
        format!("{before}{body}{after}")
    }

    fn repeat(&mut self) -> String {
        let is_behind = matches!(self.place, Place::Behind(_));
        self.one_of(if is_behind { BOUNDED_REPEATS } else { REPEATS })
            + &self.one_of(&["", "", "?"])
    }

    fn group(&mut self, body: &str) -> String {
        match if self.place == Place::Outside { self.rng.u8(..8) } else { u8::MAX } {
            0..=1 => format!("({body})"),
            2 => {
                self.names += 1;
                format!("(?<g{}>{body})", self.names)
            }
            _ => format!("(?:{body})"),
        }
    }

    fn fields(&mut self) -> String {
        let fields = self.several(2..=4, "", |writer| {
            let (class, repeat) = (writer.class(), writer.repeat());
            let separator = writer.one_of(&["", "", " ", "-", "a", "0"]);
            let field = writer.group(&format!("({class}{repeat}){separator}"));
            field + &writer.one_of(&["", "", "", "?", "*"])
        });
        self.one_of(&["^", "^", ""]) + &fields + &self.one_of(&["$", ""])
    }

    fn word(&mut self, lengths: std::ops::RangeInclusive<usize>) -> String {
        self.several(lengths, "", |writer| pick(writer.rng, &writer.alphabet).to_string())
    }

    fn words(&mut self) -> String {
        let count = *pick(self.rng, &[2, 2, 3, 4, 5, 8, 9, 17, 33, 65, 100]);
        let shortest = self.rng.usize(1..=6);
        let words = self.several(count..=count, "|", |writer| writer.word(shortest..=shortest + 4));
        let words = self.group(&words);
        self.bounded(&words)
    }

    fn affixes(&mut self) -> String {
        let body = if self.rng.u8(..3) == 0 {
            let word: Vec<_> = self.word(3..=8).chars().collect();
            let words = self.several(2..=4, "|", |writer| {
                let (start, end) =
                    (writer.rng.usize(..word.len() - 1), writer.rng.usize(2..=word.len()));
                let part =
                    *pick(writer.rng, &[&word[..], &word[start..], &word[start..], &word[..end]]);
                part.iter().collect()
            });
            self.group(&words)
        } else {
            let prefix = self.several(1..=2, "", |writer| {
                let inner = match writer.rng.u8(..4) {
                    0 => writer.run(),
                    _ => String::new(),
                };
                let prefix = writer.word(1..=5) + &inner + &writer.word(0..=3);
                writer.group(&prefix)
                    + &writer.one_of(&["?", "?", "*", "*", "??", "*?", "{0,2}", "+"])
            });
            prefix + &self.word(1..=4)
        };
        let tail = if self.rng.u8(..3) == 0 { self.run() } else { String::new() };
        self.bounded(&(body + &tail))
    }

    fn literal(&mut self) -> String {
        let layouts = ["w", "W", "wg", "gw", "gwg", "gwg", "wgw", "wgwgw", "nw", "wn", "nwn"];
        let layout = self.one_of(&layouts);
        let part = |part| match part {
            'w' => self.word(2..=7),
            'W' => self.word(12..=70),
            'g' => self.class() + &self.repeat(),
            _ => self.nested(2),
        };
        let body: String = layout.chars().map(part).collect();
        self.bounded(&body)
    }

    fn gaps(&mut self) -> String {
        let layouts = [
            "gwg", "wgw", "wgwgw", "^ggw", "^gwg$", "wgl", "wglgw", "glg", "z", "^z$", "wz", "r",
            "ngw",
        ];
        let layout = self.one_of(&layouts);
        let part = |part| match part {
            'w' => self.word(1..=5),
            'g' => self.gap(),
            'l' => {
                let words = self.several(3..=30, "|", |writer| writer.word(2..=6));
                self.group(&words)
            }
            'z' => self.several(4..=12, "", |writer| {
                let field =
                    writer.one_of(&["(.*?)", "(.*?)", "(.+?)", "(.*)", "([^ ]*?)", "(.*?)?"]);
                field + &writer.one_of(&[" ", " ", r"\.", "-", "a", " - "])
            }),
            'r' => {
                let [gap, first, last] = [self.gap(), self.word(1..=2), self.word(1..=4)];
                self.group(&(first + &gap)) + &self.one_of(&["+", "+?", "*", "{1,2}"]) + &last
            }
            'n' => self.nested(2),
            anchor => anchor.to_string(),
        };
        let body: String = layout.chars().map(part).collect();
        self.bounded(&body)
    }

    fn gap(&mut self) -> String {
        let class = if self.raw_bytes { RAW_BYTES } else { GAP_CLASSES };
        let gap = self.one_of(class) + &self.one_of(GAP_COUNTS) + &self.one_of(&["", "?"]);
        self.group(&gap)
    }

    fn run(&mut self) -> String {
        let body = match self.rng.u8(..6) {
            0 => return self.word(1..=2),
            1 => {
                let branches = self.several(2..=3, "|", |writer| writer.word(1..=2));
                self.group(&branches)
            }
            2 => format!("[{}]", self.word(2..=3)),
            _ => self.class(),
        };
        body + &self.one_of(&["", "", "+", "*", "{2}", "{5}", "{2,6}", "{3,}"])
    }
}
