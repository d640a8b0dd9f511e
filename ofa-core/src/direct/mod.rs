//! Direct code: the pattern as straight-line code, which goes back only where the next byte cannot decide.
//!
//! The code is made of blocks. A block either fails, or succeeds once and moves the position on, as an
//! expression of a PEG does. A regex can also come back into a part that has succeeded, if what follows
//! fails. So where that could matter, [`lower`] puts what follows *inside* each choice (Medeiros,
//! Mascarenhas and Ierusalimschy, *From regexes to parsing expression grammars*). [`follow`] shows that
//! it mostly cannot matter.

mod advancing;
mod atomize;
mod classes;
mod code;
mod follow;
mod gaps;
mod literals;
mod lower;
mod parts;
mod probes;
mod repeats;
mod source;
mod starts;

pub use self::classes::{Class, Range, Runs, Test, Wide};
pub use self::code::{
    Around, Block, Candidates, Caseless, Choice, Code, Confirmed, CountStep, Ending, Gap, Guard,
    Loop, Op, Probe, Reach, Starts,
};
pub use self::lower::compile;
pub use self::source::{Anywhere, Source};
