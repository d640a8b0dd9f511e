//! A throwaway cargo project, for timing builds as a user would see them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::race::Seconds;

const CARGO: &str = env!("CARGO");
const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The project's regex library.
#[derive(Clone, Copy)]
pub enum Library {
    /// ofa, from this checkout.
    Ofa,
    /// `regex`, at the version in this checkout's lock file.
    Regex,
    /// `regex-filtered`, at the version in this checkout's lock file.
    RegexFiltered,
}

/// What else a project depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Beside {
    /// The regex library is all.
    Nothing,
    /// `serde` with its derive, which builds `syn`, `quote` and `proc-macro2` in any case.
    Serde,
}

/// What cargo is asked to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// `cargo check`.
    Check,
    /// `cargo build`.
    Debug,
    /// `cargo build --release`.
    Release,
}

impl Step {
    /// What tables and filters call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Check => "check",
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }

    fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Check => &["check", "--offline"],
            Self::Debug => &["build", "--offline"],
            Self::Release => &["build", "--offline", "--release"],
        }
    }
}

/// What a step took.
#[derive(Clone, Copy)]
pub struct Usage {
    /// By the clock on the wall.
    pub time: Seconds,
    /// The most memory that one process held, if that could be measured.
    pub peak_bytes: Option<usize>,
}

/// A binary package in a temporary folder, which goes when this is dropped.
pub struct Project(TempDir);

impl Project {
    /// Writes the package and fetches its dependencies, so that no timing includes a download.
    pub fn new(library: Library, source: &str) -> Result<Self> {
        Self::beside(Beside::Nothing, library, source)
    }

    /// Like [`Self::new`], with the dependencies of `beside` added.
    pub fn beside(beside: Beside, library: Library, source: &str) -> Result<Self> {
        let others = match beside {
            Beside::Nothing => "",
            Beside::Serde => r#"serde = { version = "1", features = ["derive"] }"#,
        };
        let dependency = match library {
            Library::Ofa => format!("ofa = {{ path = {WORKSPACE:?} }}"),
            Library::Regex => "regex = \"1\"".to_owned(),
            Library::RegexFiltered => "regex-filtered = \"0.2\"".to_owned(),
        };
        let manifest = format!(
            "[package]\nname = \"program\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\n{dependency}\n{others}\n\n[profile.release]\nstrip = true\n"
        );
        let project = Self(tempfile::Builder::new().prefix("ofa-bench-").tempdir()?);
        fs::create_dir(project.path("src"))?;
        fs::write(project.path("Cargo.toml"), manifest)?;
        fs::copy(Path::new(WORKSPACE).join("Cargo.lock"), project.path("Cargo.lock"))?;
        project.edit(source)?;
        project.cargo(Command::new(CARGO), &["fetch"])?;
        Ok(project)
    }

    /// Replaces `main.rs`.
    pub fn edit(&self, source: &str) -> Result<()> {
        Ok(fs::write(self.path("src/main.rs"), source)?)
    }

    /// Times a step.
    pub fn time(&self, step: Step) -> Result<Seconds> {
        self.cargo(Command::new(CARGO), step.arguments())
    }

    /// Times a step, and finds the peak memory of its largest process if GNU time is installed.
    pub fn usage(&self, step: Step) -> Result<Usage> {
        let report = self.path("peak");
        let measured = |program| {
            let mut time = Command::new("time");
            time.args(["--format=%M", "--output"]).arg(&report).arg(program);
            time
        };
        if run(&mut measured("true")).is_err() {
            return Ok(Usage { time: self.time(step)?, peak_bytes: None });
        }
        let time = self.cargo(measured(CARGO), step.arguments())?;
        let kibibytes: usize = fs::read_to_string(&report)?.trim().parse()?;
        Ok(Usage { time, peak_bytes: Some(kibibytes << 10) })
    }

    /// Removes what `step` made of the program itself, and keeps its dependencies.
    pub fn forget_program(&self, step: Step) -> Result<()> {
        let profile = if step == Step::Release { "--profile=release" } else { "--profile=dev" };
        self.cargo(Command::new(CARGO), &["clean", "--offline", "--package=program", profile])?;
        Ok(())
    }

    /// The size of the built program, which is stripped.
    pub fn binary_size(&self) -> Result<usize> {
        Ok(fs::metadata(self.binary())?.len().try_into()?)
    }

    /// What the built program prints when it reads `input`.
    pub fn output(&self, input: &str) -> Result<Vec<u8>> {
        fs::write(self.path("input"), input)?;
        run(Command::new(self.binary()).stdin(File::open(self.path("input"))?))
    }

    /// The time that it takes for `input`, from its start to its exit.
    pub fn run_time(&self, input: &str) -> Result<Seconds> {
        let start = Instant::now();
        self.output(input)?;
        Ok(Seconds(start.elapsed().as_secs_f64()))
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    fn binary(&self) -> PathBuf {
        self.path("target/release/program").with_extension(std::env::consts::EXE_EXTENSION)
    }

    fn cargo(&self, mut cargo: Command, arguments: &[&str]) -> Result<Seconds> {
        // The profiles are to be cargo's defaults, whatever the caller's shell says.
        for (name, _) in std::env::vars_os() {
            if name == "CARGO_INCREMENTAL" || name.to_string_lossy().starts_with("CARGO_PROFILE_") {
                cargo.env_remove(name);
            }
        }
        cargo.args(arguments).current_dir(self.0.path());
        // A shared target folder or a compiler cache would make a cold build warm.
        cargo.env("CARGO_TARGET_DIR", self.path("target")).env("RUSTC_WRAPPER", "");
        let start = Instant::now();
        run(&mut cargo)?;
        Ok(Seconds(start.elapsed().as_secs_f64()))
    }
}

fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{errors}");
    Ok(output.stdout)
}
