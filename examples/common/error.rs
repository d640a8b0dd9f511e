//! What can stop an example.

use std::io;

#[derive(Debug)]
pub enum Error {
    /// What is wrong with one input. The others are still worth reading.
    Input(String),
    Output(io::Error),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
