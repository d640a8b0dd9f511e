//! Patterns in the shapes that real ones have.

use fastrand::Rng;
use ofa_bench_texts::Corpus;

use crate::words::{Token, Words};

/// The parts of a pattern, a letter each: `w`ord, `p`hrase, `l`ist of words, `m`ark, `s`pace,
/// run of a `c`lass, `g`ap in a line, `G`ap across lines, `f`ields of a line, `i`diom,
/// `r`epeated group, and `b`ranches.
const LAYOUTS: &[&str] = &[
    "w", "w", "p", "p", "l", "l", "c", "cc", "m", "mc", "cm", "cmc", "mcm", "mgm", "cmcmc", "wc",
    "cw", "cwc", "wsc", "csw", "cswsc", "wmc", "pc", "cp", "lsc", "csl", "lsl", "cml", "wg", "gw",
    "gwg", "wgw", "wgw", "wgwgw", "wgl", "lgl", "lgw", "wgc", "cgw", "wgmc", "gwgmc", "gcw", "wGw",
    "wGlgm", "mGm", "gmgmgmg", "f", "f", "f", "f", "fg", "fgw", "wgf", "i", "i", "wgi", "isw",
    "rw", "wr", "rc", "b", "b", "b", "bgw",
];
/// No gap here leaves its line: beside a shorter branch, that makes iterating quadratic.
const BRANCHES: &[&str] = &["w", "p", "wc", "cw", "mc", "cm", "wgw", "wsc", "csw", "f", "i", "c"];
const LIST_SIZES: &[usize] = &[2, 2, 2, 3, 3, 4, 5, 8, 12, 20, 30, 60, 150, 300];

const COUNTS: &[&str] =
    &["+", "+", "+", "+", "*", "+?", "", "{2}", "{4}", "{3,}", "{8,}", "{1,3}", "{2,6}", "{8,13}"];
const LONG_COUNTS: &[&str] = &["{12}", "{16,}", "{20,40}", "{32}", "{0,30}", "{1,50}?"];
const GAP_CLASSES: &[&str] =
    &[".", ".", ".", ".", ".", r"[^\n]", r"[^,\n]", r#"[^"\n]"#, r"[\w ]", r"[^)\n]", r"\S"];
const GAP_COUNTS: &[&str] = &[
    "*", "*", "*?", "*?", "+", "+?", "{0,5}", "{0,20}", "{0,20}?", "{1,40}", "{0,50}?", "{0,100}",
    "{1,200}", "{0,200}?", "{10}", "{10,30}",
];
const WIDE_GAPS: &[&str] = &[
    "(?s:.*?)",
    "(?s:.{0,100})",
    "(?s:.{0,300}?)",
    "(?s:.{80})",
    r#"[^"]+"#,
    r"[^.]*",
    r"[\s\S]*?",
    r"(?:.*\n){0,3}.*",
    r"(?:\W+\w+){0,5}\W+",
];
const SPACES: &[&str] = &[" ", " ", r"\s", r"\s+", r"\s+", r"\s*", " +", r"[ \t]*", r"\W+"];
const IDIOMS: &[&str] = &[
    r"\d{4}[-/]\d{2}[-/]\d{2}",
    r"\d{1,2}:\d{2}(?::\d{2})?",
    r"\d+\.\d+(?:\.\d+)?",
    r"(?:\d{1,3}\.){3}\d{1,3}",
    r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}",
    r"0x[0-9a-fA-F]+",
    r"-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?",
    r"[\w.+-]+@[\w-]+\.[\w.]+",
    r"https?://[^\s)>]+",
    r"(?:/[\w.-]+)+",
    r#""(?:[^"\\\n]|\\.)*""#,
    r"`[^`\n]+`",
    r"\[([^\]\n]*)\]\(([^)\n]*)\)",
    r"<[^>\n]+>",
    r"\([^()\n]*\)",
    r"[A-Za-z_]\w*\s*[=:]",
    r"[A-Z][a-z]+(?:[A-Z][a-z]+)+",
    r"[A-Z][A-Z0-9_]{2,}",
    r"[^\x00-\x7F]+",
    r"[ \t]{2,}",
    r"[.!?]+\s",
];

/// A pattern made of pieces of `words`.
pub fn pattern(rng: &mut Rng, words: &Words) -> String {
    let line = words.line(rng);
    let mut writer = Writer { words, line, groups: rng.bool(), rng };
    let layout = writer.pick(LAYOUTS);
    let body = writer.parts(layout);
    let (before, after) = match writer.rng.u8(..24) {
        0..=1 => ("^", ""),
        2 => ("^", "$"),
        3 => ("", "$"),
        4 => ("(?m)^", ""),
        5 => (r"(?m)^\s*", ""),
        6 => ("(?m)", "$"),
        7..=9 => (r"\b", r"\b"),
        10 => (r"\b", ""),
        11 => (r"(?:^|\s)", r"(?:\s|$)"),
        _ => ("", ""),
    };
    let flags = if writer.rng.u8(..6) == 0 { "(?i)" } else { "" };
    format!("{flags}{before}{body}{after}")
}

struct Writer<'a> {
    rng: &'a mut Rng,
    words: &'a Words,
    /// What is left of one line. Pieces taken from it in order make a pattern that matches.
    line: &'a [String],
    /// Whether the pattern captures.
    groups: bool,
}

impl<'a> Writer<'a> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn parts(&mut self, layout: &str) -> String {
        layout.chars().map(|letter| self.part(letter)).collect()
    }

    fn part(&mut self, letter: char) -> String {
        let part = match letter {
            'm' => return escape(self.token(Token::Mark)),
            's' => return self.space(),
            'f' => return self.fields(),
            'w' => escape(self.token(Token::Word)),
            'p' => escape(&self.stretch().concat()),
            'l' => self.list(),
            'c' => self.run(),
            'g' => [self.pick(GAP_CLASSES), self.pick(GAP_COUNTS)].concat(),
            'G' => self.pick(WIDE_GAPS).to_owned(),
            'i' => self.pick(IDIOMS).to_owned(),
            'r' => {
                let layout = self.pick(&["cm", "cs", "ls", "mc"]);
                let body = self.parts(layout);
                format!("(?:{body}){}", self.pick(&["+", "+", "*", "{2,}", "{1,3}"]))
            }
            'b' => self.branches(),
            _ => unreachable!("no part is called {letter}"),
        };
        self.perhaps_captured(part)
    }

    fn perhaps_captured(&mut self, part: String) -> String {
        if self.groups && self.rng.u8(..3) > 0 { format!("({part})") } else { part }
    }

    /// The next token of this kind in the line, or one from anywhere.
    fn token(&mut self, kind: Token) -> &'a str {
        let next = self.line.iter().position(|token| Token::of(token) == kind);
        match (self.rng.u8(..4), next) {
            (0..=1, Some(at)) => {
                let token = &self.line[at];
                self.line = &self.line[at + 1..];
                token
            }
            (2, _) if kind == Token::Word => self.words.rare(self.rng),
            _ => self.words.common(self.rng, kind),
        }
    }

    /// Tokens that stand together, often at the start of their line.
    fn stretch(&mut self) -> &'a [String] {
        let line = self.words.line(self.rng);
        let start = if self.rng.bool() { 0 } else { self.rng.usize(..line.len() - 2) };
        let most = self.pick(&[3, 4, 6, 8, 12, 24]);
        &line[start..line.len().min(start + most)]
    }

    fn space(&mut self) -> String {
        match self.words.corpus {
            Corpus::Dna | Corpus::Chinese => self.pick(&["", "", ".", r"\s*"]).to_owned(),
            _ => self.pick(SPACES).to_owned(),
        }
    }

    fn list(&mut self) -> String {
        let size = self.pick(LIST_SIZES);
        let only_rare = self.rng.bool();
        let word =
            |_| escape(if only_rare { self.words.rare(self.rng) } else { self.token(Token::Word) });
        format!("(?:{})", (0..size).map(word).collect::<Vec<_>>().join("|"))
    }

    fn branches(&mut self) -> String {
        let count = self.pick(&[2, 2, 3, 4, 6, 12]);
        let branch = |_| {
            let layout = self.pick(BRANCHES);
            self.parts(layout)
        };
        format!("(?:{})", (0..count).map(branch).collect::<Vec<_>>().join("|"))
    }

    fn run(&mut self) -> String {
        let classes: &[&str] = match self.words.corpus {
            Corpus::Dna => &["[ACGT]", "[AT]", "[GC]", "[AG]", "[ACG]", "[^A]", "A", "T", "(?:CA)"],
            Corpus::Russian => &[
                "[а-я]",
                "[а-яё]",
                "[А-Я]",
                r"\p{Cyrillic}",
                r"\pL",
                r"\p{Lu}",
                r"\w",
                r"\S",
                r"\d",
            ],
            Corpus::Chinese => {
                &[r"\p{Han}", "[一-龥]", r"\pL", r"\pP", r"\w", r"\S", "[a-z]", r"\d"]
            }
            _ => &[
                r"\w",
                r"\w",
                r"\w",
                r"\d",
                r"\d",
                r"\S",
                "[a-z]",
                "[A-Z]",
                "[A-Za-z]",
                "[0-9]",
                "[0-9a-f]",
                "[a-zA-Z0-9_]",
                r"[\w.-]",
                r"[^\s,]",
                r"\pL",
                "[,.;:]",
                "[aeiou]",
            ],
        };
        let counts = if self.rng.u8(..8) == 0 { LONG_COUNTS } else { COUNTS };
        [self.pick(classes), self.pick(counts)].concat()
    }

    /// A stretch of a line with some of its tokens made general, as a parser of it would be.
    fn fields(&mut self) -> String {
        let stretch = self.stretch();
        let field = |token: &String| {
            let general = match Token::of(token) {
                Token::Space if self.rng.bool() => return self.pick(&[r"\s+", r"\s*"]).to_owned(),
                Token::Number if self.rng.bool() => format!(r"\d{{{}}}", token.len()),
                Token::Number => self.pick(&[r"\d+", "[0-9]+"]).to_owned(),
                Token::Word if self.rng.u8(..3) > 0 => {
                    self.pick(&[r"\w+", r"\w+", r"\S+", r"[^ ]+", ".*?", ".+?", ".*"]).to_owned()
                }
                _ => return escape(token),
            };
            self.perhaps_captured(general)
        };
        stretch.iter().map(field).collect()
    }
}

fn escape(text: &str) -> String {
    let backslash = |c| r"\.+*?()|[]{}^$".contains(c).then_some('\\');
    text.chars().flat_map(|c| backslash(c).into_iter().chain([c])).collect()
}
