//! What can stop a command.

use std::{fmt, io};

use ofa_core::inspect::Fault;

pub enum Failure {
    /// The compiler refuses a pattern. In a set, `member` is the index of that pattern.
    Pattern { message: String, member: usize },
    /// The pattern lacks the machine that is to be drawn or traced.
    Machine(Fault),
    /// A file or standard input cannot be read.
    Input { name: String, cause: String },
    /// Standard output cannot be written.
    Output(io::Error),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pattern { message, .. } => f.write_str(message),
            Self::Machine(fault) => fault.fmt(f),
            Self::Input { name, cause } => write!(f, "cannot read {name}: {cause}"),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Machine(fault)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
