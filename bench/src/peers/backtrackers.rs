//! `fancy-regex` and PCRE2 with its JIT, for patterns that `regex` may not take.

use anyhow::Result;

use super::pcre2::Pcre2;
use crate::duel::Duel;
use crate::race::{Engine, Seconds};

/// One pattern in both.
pub struct Backtrackers {
    /// With no limit on its steps.
    pub fancy: fancy_regex::Regex,
    /// Unless it refuses the pattern.
    pub pcre2: Option<Pcre2>,
}

impl Backtrackers {
    /// Compiles the pattern of the case `name`.
    pub fn new(name: &str, pattern: &str) -> Result<Self> {
        let fancy = fancy_regex::RegexBuilder::new(pattern)
            .backtrack_limit(usize::MAX)
            .delegate_size_limit(1 << 30)
            .build()?;
        Ok(Self { fancy, pcre2: Pcre2::new(name, pattern) })
    }

    /// ofa's time beside that of the faster of the two.
    pub fn duel(name: &str, pattern: &str, [ofa, fancy, pcre2]: [Option<Seconds>; 3]) -> Duel {
        Duel::with_faster(name, pattern, ofa, [(Engine::FancyRegex, fancy), (Engine::Pcre2, pcre2)])
    }
}
