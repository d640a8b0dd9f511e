//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser};
use ofa_core::inspect::{self, Explanation, Graph, State};
use ofa_core::{Budget, CacheSize, Error, Haystack, LibraryKind, Lookahead, Program, Settings};

use crate::failure::Failure;
use crate::input;
use crate::library::Library;

/// Shows what the ofa! macro makes of a pattern, and why it is fast or slow
#[derive(Parser)]
#[command(name = "ofa", version)]
pub enum Command {
    /// Describe the machines of a pattern or a set, and the strategy of each search
    Explain {
        /// The regular expression. Put `--` before one that is spelt like an option
        #[arg(allow_hyphen_values = true, required_unless_present = "lines")]
        pattern: Option<String>,
        /// Further patterns, which make a set with the first
        #[arg(value_name = "PATTERN")]
        more: Vec<String>,
        /// Explain a set that has a member on each line of this file, or with `-` of standard input
        #[arg(long, value_name = "FILE", conflicts_with = "pattern")]
        lines: Option<PathBuf>,
        #[command(flatten)]
        flags: Flags,
        /// Write JSON, for scripts
        #[arg(long)]
        json: bool,
    },
    /// Draw the OFA, the DFA or a state's trie, as Graphviz DOT
    Graph {
        #[command(flatten)]
        regex: Regex,
        #[command(flatten)]
        subject: Subject,
    },
    /// Mark the bytes of a text that the OFA reads and skips, and where matches end
    ///
    /// This shows the OFA alone, with one cursor. A program may run vector code in front of it or in
    /// its place, and on long input runs several cursors, so it can read other bytes.
    Trace {
        #[command(flatten)]
        regex: Regex,
        /// The text to search. `-` is standard input
        #[arg(default_value = input::STANDARD_INPUT)]
        file: PathBuf,
        /// Show this many rows of the text. The totals cover all of it
        #[arg(long, value_name = "N", default_value_t = 40)]
        rows: usize,
        /// Show every row
        #[arg(long, conflicts_with = "rows")]
        all: bool,
    },
    /// Print the generated Rust
    Expand {
        #[command(flatten)]
        regex: Regex,
    },
}

/// The arguments of a macro call.
#[derive(Args)]
pub struct Regex {
    /// The regular expression. Put `--` before one that is spelt like an option
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
    #[command(flatten)]
    pub flags: Flags,
}

/// The options of a macro call.
#[derive(Args, Clone)]
pub struct Flags {
    /// Let %{NAME} stand for a pattern of this file. It may be given more than once
    #[arg(long, value_name = "FILE")]
    fragments: Vec<PathBuf>,
    /// Let %{NAME} stand for a pattern of this Logstash library, and read all patterns as Logstash does
    #[arg(long, value_name = "FILE", conflicts_with = "fragments")]
    grok: Vec<PathBuf>,
    /// Look at most N bytes ahead in each state: 12 is the paper's setting, 1 a forward DFA
    #[arg(long, value_name = "N", value_parser = |text: &str| number(text, Lookahead::new))]
    lookahead: Option<Lookahead>,
    /// Build at most N states for each automaton
    #[arg(long, value_name = "N", value_parser = |text: &str| number(text, Budget::new))]
    budget: Option<Budget>,
    /// Give the lazy DFA N bytes of static memory, or with 0 none
    #[arg(long, value_name = "N", value_parser = |text: &str| number(text, CacheSize::new))]
    cache: Option<CacheSize>,
    /// Run no vector code in front of the scalar machine
    #[arg(long)]
    no_simd: bool,
    /// Run no vector code: --no-simd, spelt as in the macro
    #[arg(long, value_name = "false", require_equals = true, value_parser = ["false"])]
    simd: Option<String>,
    /// Search bytes, not UTF-8 text, as `ofa::bytes::ofa!` does
    #[arg(long)]
    bytes: bool,
}

impl Regex {
    pub fn haystack(&self) -> Haystack {
        self.flags.haystack()
    }

    pub fn compile(&self) -> Result<Program, Failure> {
        self.flags.run(|haystack, settings| Program::new(&self.pattern, haystack, settings))
    }

    pub fn explain(&self) -> Result<Explanation, Failure> {
        self.flags.run(|haystack, settings| inspect::explain(&self.pattern, haystack, settings))
    }
}

impl Flags {
    pub fn haystack(&self) -> Haystack {
        if self.bytes { Haystack::Bytes } else { Haystack::Text }
    }

    /// Reads the library, and calls the compiler with these options.
    pub fn run<T>(
        &self,
        compile: impl FnOnce(Haystack, &Settings) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let library = if self.grok.is_empty() {
            Library::read(LibraryKind::Fragments, &self.fragments)?
        } else {
            Library::read(LibraryKind::Grok, &self.grok)?
        };
        let settings = Settings {
            lookahead: self.lookahead,
            budget: self.budget,
            simd: self.simd.is_none() && !self.no_simd,
            cache: self.cache,
            library: library.definitions(),
        };
        compile(self.haystack(), &settings).map_err(|error| Failure::Pattern {
            message: library.describe(&error),
            member: error.member(),
        })
    }
}

/// What to draw in place of the OFA.
#[derive(Args)]
#[group(multiple = false)]
pub struct Subject {
    /// The minimal DFA
    #[arg(long)]
    dfa: bool,
    /// The trie of a state of the DFA, such as q1
    #[arg(long, value_name = "STATE", value_parser = state)]
    trie: Option<State>,
}

impl Subject {
    pub fn graph(&self) -> Graph {
        match self.trie {
            Some(state) => Graph::Trie(state),
            None if self.dfa => Graph::Dfa,
            None => Graph::Ofa,
        }
    }
}

/// Parses an option's number. Text that is no number counts as too large, so its message gives the range.
fn number<T>(text: &str, check: fn(u64) -> Result<T, Error>) -> Result<T, Error> {
    check(text.replace('_', "").parse().unwrap_or(u64::MAX))
}

fn state(text: &str) -> Result<State, &'static str> {
    let number = text.strip_prefix('q').and_then(|digits| digits.parse().ok());
    number.map(State).ok_or("name a state as `ofa graph --dfa` does, such as q1")
}
