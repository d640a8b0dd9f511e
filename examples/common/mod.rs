//! What the examples share: opening the files of the command line, and printing safely.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::ExitCode;

use encoding_rs_io::DecodeReaderBytesBuilder;

/// An example's work on one input, which it reads as UTF-8.
pub type Job = fn(&mut dyn BufRead, &mut dyn Write) -> Result<(), Error>;

/// What can stop a job.
#[derive(Debug)]
pub enum Error {
    /// What is wrong with one input. The others are still worth reading.
    Input(String),
    Output(io::Error),
}

impl Error {
    /// An error from reading. A bare `?` takes an `io::Error` for one from writing.
    pub fn input(cause: impl std::fmt::Display) -> Self {
        Self::Input(cause.to_string())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Does the job on each file of the command line, or on `sample` if there is none.
pub fn main(sample: &str, job: Job) -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut out = BufWriter::new(io::stdout().lock());
    let problems = run(&paths, sample, job, &mut out);
    for problem in &problems {
        eprintln!("error: {}", printable(problem));
    }
    if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Does the job on each input, and returns a message for each thing that went wrong.
fn run(paths: &[OsString], sample: &str, job: Job, out: &mut dyn Write) -> Vec<String> {
    let mut problems = Vec::new();
    let inputs = if paths.is_empty() { vec![None] } else { paths.iter().map(Some).collect() };
    for path in inputs {
        let name = path.map_or("sample".into(), |path| path.to_string_lossy());
        let mut attempt = || {
            let bytes: Box<dyn Read> = match path {
                None => Box::new(sample.as_bytes()),
                Some(path) if path == "-" => Box::new(io::stdin()),
                Some(path) => Box::new(File::open(path).map_err(Error::input)?),
            };
            if paths.len() > 1 {
                writeln!(out, "==> {} <==", printable(&name))?;
            }
            job(&mut decoded(bytes), out)?;
            Ok(out.flush()?)
        };
        match attempt() {
            Ok(()) => {}
            Err(Error::Input(problem)) => problems.push(format!("{name}: {problem}")),
            Err(Error::Output(error)) => {
                // A reader such as `head` closes the pipe when it has seen enough.
                if error.kind() != io::ErrorKind::BrokenPipe {
                    problems.push(format!("cannot write the output: {error}"));
                }
                break;
            }
        }
    }
    problems
}

/// Drops a byte-order mark, and converts to UTF-8 if the mark is that of UTF-16.
fn decoded(bytes: impl Read) -> impl BufRead {
    BufReader::new(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes))
}

/// Escapes what a terminal would obey: control characters, and changes of writing direction.
pub fn printable(text: &str) -> String {
    let escape = |found: &ofa::Captures<'_>| found[0].escape_default().to_string();
    ofa::ofa!(r"[\p{Control}\p{Bidi_Control}]").replace_all(text, escape).into_owned()
}

/// What a job prints for a file with these contents, or what it has against the file.
#[cfg(test)]
pub fn output(job: Job, contents: impl AsRef<[u8]>) -> Result<String, String> {
    let mut out = Vec::new();
    match job(&mut decoded(contents.as_ref()), &mut out) {
        Ok(()) => Ok(String::from_utf8(out).unwrap()),
        Err(Error::Input(problem)) => Err(problem),
        Err(Error::Output(error)) => panic!("{error}"),
    }
}

#[cfg(test)]
mod tests;
