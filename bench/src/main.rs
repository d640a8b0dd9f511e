//! The benchmark's binary, with a subcommand for each suite that is compiled in.

mod suites;

use anyhow::Result;
use clap::{Args, Command, FromArgMatches};
use ofa_bench::Options;

fn main() -> Result<()> {
    let subcommands =
        suites::ALL.iter().map(|&(name, _)| Options::augment_args(Command::new(name)).about(None));
    let command_line = Command::new("bench")
        .about("Measures ofa beside other regex engines")
        .after_help(
            "A suite is only compiled in with the feature of its name. `bench/run` sets that.",
        )
        .subcommands(subcommands)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .get_matches();
    for (name, run) in suites::ALL {
        if let Some(arguments) = command_line.subcommand_matches(name) {
            run(Options::from_arg_matches(arguments)?)?;
        }
    }
    Ok(())
}
