//! The kinds of text, each cut to the length that a suite asks for.

use anyhow::{Result, ensure};

use crate::{crates, data};

/// The width of a FASTA file. The genome comes as one line, which no search by line could use.
const BASES_IN_A_LINE: usize = 70;

/// A kind of real text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corpus {
    /// Subtitles.
    English,
    /// Rust.
    Code,
    /// READMEs and change logs.
    Markdown,
    /// A server's log.
    Log,
    /// Subtitles.
    Russian,
    /// Subtitles.
    Chinese,
    /// A genome.
    Dna,
}

impl Corpus {
    /// Every kind.
    pub const ALL: [Self; 7] = [
        Self::English,
        Self::Code,
        Self::Markdown,
        Self::Log,
        Self::Russian,
        Self::Chinese,
        Self::Dna,
    ];

    /// What tables and cases call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::English => "english",
            Self::Code => "code",
            Self::Markdown => "markdown",
            Self::Log => "log",
            Self::Russian => "russian",
            Self::Chinese => "chinese",
            Self::Dna => "dna",
        }
    }

    /// The kind that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|corpus| corpus.name() == name)
    }

    /// As many whole lines as fit in `length` bytes. A shorter source is repeated.
    pub fn load(self, length: usize) -> Result<String> {
        let source = self.source()?;
        ensure!(source.contains('\n'), "the {} text has no lines", self.name());
        let mut text = String::new();
        for line in source.split_inclusive('\n').cycle() {
            if text.len() + line.len() > length {
                break;
            }
            text.push_str(line);
        }
        Ok(text)
    }

    fn source(self) -> Result<String> {
        let read = |file| data::read(format!("corpora/{file}"));
        let bytes = match self {
            Self::Code => return crates::source_code(),
            Self::Markdown => return crates::markdown(),
            Self::English => read("en-sampled.txt")?,
            Self::Log => read("unstructured-to-json.log")?,
            Self::Russian => read("ru-sampled.txt")?,
            Self::Chinese => read("zh-sampled.txt")?,
            Self::Dna => {
                read("h-influenzae.txt")?.chunks(BASES_IN_A_LINE).collect::<Vec<_>>().join(&b'\n')
            }
        };
        Ok(String::from_utf8(bytes)?)
    }
}
