//! What the examples share: the command line, reading text files, and printing safely.

mod error;
mod text;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

pub use self::error::Error;
pub use self::text::Text;

/// An example's work on one input.
pub type Job = fn(Text<'_>, &mut dyn Write) -> Result<(), Error>;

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

/// Returns a message for each thing that went wrong.
fn run(paths: &[OsString], sample: &str, job: Job, out: &mut dyn Write) -> Vec<String> {
    let mut problems = Vec::new();
    for path in paths.iter().map(Some).chain(paths.is_empty().then_some(None)) {
        let name = path.map_or("sample".into(), |path| path.to_string_lossy());
        let mut attempt = || {
            let text = path.map_or_else(|| Text::new(sample.as_bytes()), open)?;
            if paths.len() > 1 {
                writeln!(out, "==> {} <==", printable(&name))?;
            }
            job(text, out)?;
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

fn open<'a>(path: &OsString) -> Result<Text<'a>, Error> {
    if path == "-" {
        return Text::new(io::stdin());
    }
    Text::new(File::open(path).map_err(|error| Error::Input(error.to_string()))?)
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
    match Text::new(contents.as_ref()).and_then(|text| job(text, &mut out)) {
        Ok(()) => Ok(String::from_utf8(out).unwrap()),
        Err(Error::Input(problem)) => Err(problem),
        Err(Error::Output(error)) => panic!("{error}"),
    }
}

#[cfg(test)]
mod tests;
