//! `fancy-regex` and PCRE2 with its JIT, for patterns that `regex` may not take.

use anyhow::Result;

use super::accepted;
use crate::duel::Duel;
use crate::race::{Engine, Seconds};

const JIT_STACK_BYTES: usize = 10 << 20;

/// One pattern in both.
pub struct Backtrackers {
    /// With no limit on its steps.
    pub fancy: fancy_regex::Regex,
    /// Unless it refuses the pattern.
    pub pcre2: Option<pcre2::bytes::Regex>,
}

impl Backtrackers {
    /// Compiles the pattern of the case `name`.
    pub fn new(name: &str, pattern: &str) -> Result<Self> {
        let fancy = fancy_regex::RegexBuilder::new(pattern)
            .backtrack_limit(usize::MAX)
            .delegate_size_limit(1 << 30)
            .build()?;
        let mut builder = pcre2::bytes::RegexBuilder::new();
        builder.jit(true).max_jit_stack_size(Some(JIT_STACK_BYTES)).utf(true).ucp(true);
        Ok(Self { fancy, pcre2: accepted(name, Engine::Pcre2, builder.build(pattern)) })
    }

    /// ofa's time beside that of the faster of the two.
    pub fn duel(&self, name: &str, [ofa, fancy, pcre2]: [Option<Seconds>; 3]) -> Duel {
        Duel::with_faster(
            name,
            self.fancy.as_str(),
            ofa,
            [(Engine::FancyRegex, fancy), (Engine::Pcre2, pcre2)],
        )
    }
}
