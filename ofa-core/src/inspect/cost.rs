//! What a pattern adds to a build, read off the code that it expands to.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// For each pattern and for each token. They fit the averages of the programs of `bench/run cost`.
const DEBUG_MS: (f64, f64) = (8.0, 0.012);
const RELEASE_MS: (f64, f64) = (10.0, 0.034);
const CODE_BYTES_PER_TOKEN: f64 = 1.5;

/// What a pattern adds to a build.
#[derive(Clone, Copy, Debug)]
pub struct BuildCost {
    /// The words and signs that rustc has to compile. A table is one.
    pub tokens: u32,
    /// The size of the tables.
    pub table_bytes: u32,
}

impl BuildCost {
    pub(super) fn of(items: TokenStream) -> Self {
        let (mut cost, mut streams) = (Self { tokens: 0, table_bytes: 0 }, vec![items]);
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

    /// A rough guess at the milliseconds that it adds to a debug build.
    #[must_use]
    pub fn debug_ms(self) -> f64 {
        DEBUG_MS.0 + DEBUG_MS.1 * f64::from(self.tokens)
    }

    /// The same for a release build.
    #[must_use]
    pub fn release_ms(self) -> f64 {
        RELEASE_MS.0 + RELEASE_MS.1 * f64::from(self.tokens)
    }

    /// A rough guess at the bytes that it adds to a release binary that calls every search.
    #[must_use]
    pub fn binary_bytes(self) -> f64 {
        f64::from(self.table_bytes) + CODE_BYTES_PER_TOKEN * f64::from(self.tokens)
    }
}

/// How many bytes a literal stands for, from after its opening quote.
fn table_len(text: &str) -> u32 {
    let (mut rest, mut bytes) = (text.as_bytes(), 0);
    loop {
        rest = match rest {
            [] | [b'"', ..] => return bytes,
            [b'\\', b'x', _, _, rest @ ..] | [b'\\', _, rest @ ..] | [_, rest @ ..] => rest,
        };
        bytes += 1;
    }
}
