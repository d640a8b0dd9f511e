//! What can stop a command.

use std::{fmt, io};

use ofa_core::inspect::Fault;

pub enum Failure {
    Pattern { message: String, member: usize },
    Machine(Fault),
    Input { name: String, cause: Box<dyn fmt::Display> },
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
