//! What a pattern adds to a build, read off the code that it expands to.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A linear model of build time, in milliseconds.
struct BuildTime {
    per_pattern: f64,
    per_token: f64,
}

impl BuildTime {
    fn milliseconds(&self, tokens: u32) -> f64 {
        (self.per_pattern + self.per_token * f64::from(tokens)).round()
    }
}

// These fit the averages of the programs of `bench/run cost`.
const DEBUG: BuildTime = BuildTime { per_pattern: 8.0, per_token: 0.012 };
const RELEASE: BuildTime = BuildTime { per_pattern: 10.0, per_token: 0.034 };
const CODE_BYTES_PER_TOKEN: f64 = 1.5;

/// What a pattern adds to a build.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct BuildCost {
    /// The tokens that rustc has to compile. A table is one.
    pub tokens: u32,
    /// The size of the tables.
    pub table_bytes: u32,
    /// A rough guess at the whole milliseconds that the pattern adds to a debug build.
    pub debug_ms: f64,
    /// A rough guess at the whole milliseconds that the pattern adds to a release build.
    pub release_ms: f64,
    /// A rough guess at the bytes that the pattern adds to a release binary that calls every search.
    pub binary_bytes: f64,
}

impl BuildCost {
    pub(super) fn of(items: TokenStream) -> Self {
        let mut tokens = 0;
        let mut table_bytes = 0;
        let mut streams = vec![items];
        while let Some(stream) = streams.pop() {
            for token in stream {
                tokens += 1;
                match token {
                    TokenTree::Group(group) => {
                        tokens += u32::from(group.delimiter() != Delimiter::None);
                        streams.push(group.stream());
                    }
                    TokenTree::Literal(literal) => {
                        table_bytes += literal.to_string().strip_prefix("b\"").map_or(0, table_len);
                    }
                    _ => {}
                }
            }
        }
        let code_bytes = CODE_BYTES_PER_TOKEN * f64::from(tokens);
        Self {
            tokens,
            table_bytes,
            debug_ms: DEBUG.milliseconds(tokens),
            release_ms: RELEASE.milliseconds(tokens),
            binary_bytes: (f64::from(table_bytes) + code_bytes).round(),
        }
    }
}

/// How many bytes a byte string stands for. `text` begins after its opening quote.
fn table_len(text: &str) -> u32 {
    let mut rest = text.as_bytes();
    let mut bytes = 0;
    loop {
        rest = match rest {
            [] | [b'"', ..] => return bytes,
            [b'\\', b'x', _, _, rest @ ..] | [b'\\', _, rest @ ..] | [_, rest @ ..] => rest,
        };
        bytes += 1;
    }
}
