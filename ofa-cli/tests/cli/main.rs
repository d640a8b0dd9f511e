//! Runs the `ofa` binary as a user would.

mod explain;
mod files;
mod interface;
mod pictures;
mod sets;
mod syntax;
mod terminal;

use std::io::Write;
use std::process::{Command, Stdio};

/// The paper's running example.
const PAPER: &str = "(a|b)*(abb)+";

/// The exit status and the two outputs of a command.
struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ofa"));
    command.args(arguments).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    // A command that fails early closes its input.
    child.stdin.take().unwrap().write_all(input).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Run { code: output.status.code(), out, err }
}

fn ofa(arguments: &[&str], input: &[u8]) -> Run {
    run(&mut command(arguments), input)
}

/// The JSON of `ofa explain`.
fn explained(arguments: &[&str]) -> serde_json::Value {
    serde_json::from_str(&ofa(&[&["explain", "--json"], arguments].concat(), b"").output()).unwrap()
}

impl Run {
    /// The output of a command that must succeed.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out
    }

    /// The message of a command that must fail.
    #[track_caller]
    fn message(self) -> String {
        assert!(matches!(self.code, Some(1 | 2)), "{:?}: {}", self.code, self.err);
        assert_eq!(self.out, "");
        self.err
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
