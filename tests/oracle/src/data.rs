//! Reads the folder that `OFA_DATA` names: the paper's cases, `regex`'s suite and real patterns.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use regex_test::{RegexTest, RegexTests};
use serde_json::Value;

use crate::{Haystack, Patterns, Spec};

/// The data folder.
#[derive(Debug)]
pub struct Data(PathBuf);

/// A row of the paper's tables.
#[derive(Debug)]
pub struct PaperCase {
    /// The paper's name for it.
    pub name: String,
    /// A byte regex.
    pub spec: Spec,
    /// The number of end positions, and their sum.
    pub expected: (usize, u64),
    /// The share of the input that the paper's implementation reads.
    pub percent_read: usize,
    corpus: String,
    length: usize,
}

impl Data {
    /// The folder, if `OFA_DATA` names one. A relative path starts at the workspace's root.
    pub fn locate() -> Option<Self> {
        let folder = env::var_os("OFA_DATA").filter(|folder| !folder.is_empty())?;
        Some(Self(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder)))
    }

    /// The folder for a test that needs it. Without it the test says that it is skipped, except
    /// where `CI` is set: there it fails.
    pub fn or_skip() -> Option<Self> {
        let data = Self::locate();
        if data.is_none() {
            assert!(env::var_os("CI").is_none(), "CI is set, so OFA_DATA must name the test data");
            let test = std::thread::current().name().unwrap_or("a test").to_owned();
            // `eprintln!` would be captured, and a passing test's output is never shown.
            writeln!(io::stderr(), "skipped {test}: OFA_DATA is not set").expect("stderr is open");
        }
        data
    }

    /// Where the folder is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The contents of a file in the folder.
    pub fn text(&self, file: &str) -> String {
        let path = self.0.join(file);
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }

    fn rows(&self, file: &str) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap_or_else(|e| panic!("{file}: {e}"));
        self.text(file).lines().map(parse).collect()
    }

    /// The paper's cases.
    pub fn paper(&self) -> Vec<PaperCase> {
        let case = |row: &Value| PaperCase {
            name: string(&row["name"]),
            spec: Spec::new(Haystack::Bytes, Patterns::One(string(&row["pattern"]))),
            expected: (number(&row["expect"]), number(&row["expect_sum"])),
            percent_read: number(&row["paper"]["percent_read"]),
            corpus: string(&row["haystack"]),
            length: number(&row["repeat_to"]),
        };
        self.rows("benchmarks/paper.jsonl").iter().map(case).collect()
    }

    /// The input of one of the paper's cases.
    pub fn paper_input(&self, case: &PaperCase) -> Vec<u8> {
        let corpus = self.text(&case.corpus).into_bytes();
        let mut input = corpus.repeat(case.length.div_ceil(corpus.len()));
        input.truncate(case.length);
        input
    }

    /// Patterns from public programs.
    pub fn wild(&self) -> Vec<Spec> {
        let spec = |row: &Value| {
            let haystack = if row["bytes"] == true { Haystack::Bytes } else { Haystack::Text };
            Spec::new(haystack, Patterns::One(string(&row["pattern"])))
        };
        self.rows("wild-patterns.jsonl").iter().map(spec).collect()
    }

    /// Lines of prose in three scripts, of a log, of source code and of a table.
    pub fn real_lines(&self) -> Vec<String> {
        let corpora = [
            "en-sampled-2500-lines.txt",
            "ru-sampled-2500-lines.txt",
            "zh-sampled.txt",
            "unstructured-to-json.log",
            "parol-veryl.vl",
            "UnicodeData-15.0.0.txt",
        ];
        let mut lines = Vec::new();
        for corpus in corpora {
            let text = self.text(&format!("corpora/{corpus}"));
            lines.extend(text.lines().filter(|line| !line.is_empty()).take(100).map(String::from));
        }
        lines
    }

    /// The test suite of `regex`.
    pub fn suite(&self) -> RegexTests {
        let entries =
            fs::read_dir(self.0.join("regex-suite")).expect("the suite's folder is there");
        let mut files: Vec<_> =
            entries.map(|entry| entry.expect("it is readable").path()).collect();
        files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
        files.sort();
        let mut suite = RegexTests::new();
        for file in files {
            suite.load(&file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        }
        suite
    }
}

/// The macro call for a case of `regex`'s suite, with the builder's settings as inline flags.
/// There is none for a custom line terminator, which has no flag.
pub fn suite_spec(test: &RegexTest) -> Option<Spec> {
    let fold = if test.case_insensitive() { "(?i)" } else { "" };
    let ascii = if test.unicode() { "" } else { "(?-u)" };
    let flagged = |pattern: &String| format!("{fold}{ascii}{pattern}");
    let patterns = match test.regexes() {
        [pattern] if test.group() != "set" => Patterns::One(flagged(pattern)),
        patterns => Patterns::Set(patterns.iter().map(flagged).collect()),
    };
    let haystack = if test.utf8() { Haystack::Text } else { Haystack::Bytes };
    (test.line_terminator() == b'\n').then(|| Spec::new(haystack, patterns))
}

fn string(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string")).to_owned()
}

fn number<T: TryFrom<u64>>(value: &Value) -> T {
    let number = value.as_u64().and_then(|number| number.try_into().ok());
    number.unwrap_or_else(|| panic!("{value} is not a count"))
}
