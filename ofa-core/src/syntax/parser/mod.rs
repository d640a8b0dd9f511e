//! ofa's own parser, by recursive descent. It builds the tree of a pattern that `regex` refuses, and
//! of any pattern for grok. regex-syntax says what each escape and each class holds.
//!
//! | Module | Job |
//! |---|---|
//! | `reader` | Moves through the pattern or one definition |
//! | `state` | The parser's state, the dialects, and the limits on nesting |
//! | `sequence` | Branches and sequences |
//! | `group`, `repeat`, `class`, `escape`, `reference` | One construct each |
//! | `ruby_escape`, `ligatures` | The escapes and the case folding of grok's dialect |
//! | `refusals` | What is not supported or could mean two things, with what to write instead |
//! | `finish` | The checks and the rewriting that need the whole tree |

mod class;
mod escape;
mod finish;
mod group;
mod ligatures;
mod reader;
mod reference;
mod refusals;
mod repeat;
mod ruby_escape;
mod sequence;
mod state;

pub use self::finish::{Parsed, parse};
pub use self::refusals::OR_GROK;
pub use self::state::Dialect;
