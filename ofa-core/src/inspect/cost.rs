//! What a pattern adds to a build, read off the code that it expands to.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A linear model of build time, in milliseconds.
struct BuildTime {
    per_pattern: f64,
    per_token: f64,
}

// These fit the averages of the programs of `bench/run cost`.
const DEBUG: BuildTime = BuildTime { per_pattern: 8.0, per_token: 0.012 };
const RELEASE: BuildTime = BuildTime { per_pattern: 10.0, per_token: 0.034 };
const CODE_BYTES_PER_TOKEN: f64 = 1.5;

/// What a pattern adds to a build.
#[derive(Clone, Copy, Debug)]
pub struct BuildCost {
    /// The tokens that rustc has to compile. A table is one.
    pub tokens: u32,
    /// The size of the tables.
    pub table_bytes: u32,
}

impl BuildCost {
    pub(super) fn of(items: TokenStream) -> Self {
        let mut cost = Self { tokens: 0, table_bytes: 0 };
        let mut streams = vec![items];
        while let Some(stream) = streams.pop() {
            for token in stream {
                cost.tokens += 1;
                match token {
                    TokenTree::Group(group) => {
                        cost.tokens += u32::from(group.delimiter() != Delimiter::None);
                        streams.push(group.stream());
                    }
                    TokenTree::Literal(literal) => {
                        cost.table_bytes +=
                            literal.to_string().strip_prefix("b\"").map_or(0, table_len);
                    }
                    _ => {}
                }
            }
        }
        cost
    }

    /// A rough guess at the milliseconds that the pattern adds to a debug build.
    #[must_use]
    pub fn debug_ms(self) -> f64 {
        DEBUG.per_pattern + DEBUG.per_token * f64::from(self.tokens)
    }

    /// A rough guess at the milliseconds that the pattern adds to a release build.
    #[must_use]
    pub fn release_ms(self) -> f64 {
        RELEASE.per_pattern + RELEASE.per_token * f64::from(self.tokens)
    }

    /// A rough guess at the bytes that the pattern adds to a release binary that calls every search.
    #[must_use]
    pub fn binary_bytes(self) -> f64 {
        f64::from(self.table_bytes) + CODE_BYTES_PER_TOKEN * f64::from(self.tokens)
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
