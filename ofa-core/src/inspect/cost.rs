//! What a pattern adds to a build, read off the code that it expands to.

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
    pub(super) fn of(source: &str) -> Self {
        let (mut cost, mut rest) =
            (Self { tokens: 0, table_bytes: 0 }, source.trim_start().as_bytes());
        while !rest.is_empty() {
            let len = match rest {
                [b'b', b'"', inner @ ..] => {
                    let (len, bytes) = quoted(inner, b'"');
                    cost.table_bytes += bytes;
                    2 + len
                }
                [b'b', b'\'', inner @ ..] => 2 + quoted(inner, b'\'').0,
                [b'"', inner @ ..] => 1 + quoted(inner, b'"').0,
                _ => rest
                    .iter()
                    .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                    .count()
                    .max(1),
            };
            cost.tokens += 1;
            rest = rest[len..].trim_ascii_start();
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

/// The length of a literal from after its opening quote, and how many bytes it stands for.
fn quoted(text: &[u8], quote: u8) -> (usize, u32) {
    let (mut len, mut bytes) = (0, 0);
    while text[len] != quote {
        len += match text[len..] {
            [b'\\', b'x', ..] => 4,
            [b'\\', ..] => 2,
            _ => 1,
        };
        bytes += 1;
    }
    (len + 1, bytes)
}
