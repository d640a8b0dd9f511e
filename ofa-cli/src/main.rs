//! The inspector: shows what `ofa!` makes of a pattern.

mod arguments;
mod expand;
mod explain;
mod failure;
mod input;
mod json;
mod library;
mod members;
mod set;
mod terminal;
mod trace;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Command, Regex};
use crate::failure::Failure;
use crate::members::Members;

/// Past this many nodes and edges, `dot` is slow and its picture is a tangle.
const LEGIBLE_STATEMENTS: usize = 250;

/// The exit status for a bad command line, as clap would give it.
const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(help) if !help.use_stderr() => help.exit(),
        // clap quotes the argument at fault as it is, control characters and all.
        Err(usage) => {
            terminal::tell(&usage.to_string());
            return ExitCode::from(BAD_USAGE);
        }
    };
    let mut out = BufWriter::new(anstream::stdout().lock());
    match run(&command, &mut out).and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader such as `head` closes the pipe when it has seen enough.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            terminal::tell(&format!("error: {failure}"));
            ExitCode::FAILURE
        }
    }
}

fn run(command: &Command, out: &mut impl Write) -> Result<(), Failure> {
    match command {
        Command::Explain { pattern: Some(pattern), more, flags, json, .. } if more.is_empty() => {
            let regex = &Regex { pattern: pattern.clone(), flags: flags.clone() };
            let write = if *json { json::write } else { explain::write };
            write(out, regex, &regex.explain()?)?;
        }
        Command::Explain { pattern, more, lines, flags, json } => {
            let members = match lines {
                Some(file) => Members::read(file)?,
                None => Members::of(pattern.iter().chain(more).cloned()),
            };
            let explanation = members.explain(flags)?;
            let write = if *json { json::write_set } else { set::write };
            write(out, &members, &explanation)?;
        }
        Command::Graph { regex, subject } => {
            let dot = regex.compile()?.graph(subject.graph())?;
            if dot.lines().count() > LEGIBLE_STATEMENTS {
                terminal::note(
                    "this graph is large; one trie or a lower --lookahead gives a smaller one",
                );
            }
            out.write_all(dot.as_bytes())?;
        }
        Command::Trace { regex, file, rows, all } => {
            let rows = if *all { usize::MAX } else { *rows };
            trace::run(out, regex, file, rows)?;
        }
        Command::Expand { regex } => out.write_all(expand::source(regex)?.as_bytes())?,
    }
    Ok(())
}
