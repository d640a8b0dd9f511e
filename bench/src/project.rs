//! A throwaway cargo project, for timing builds as a user would see them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::race::Seconds;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The project's one dependency.
#[derive(Clone, Copy)]
pub enum Library {
    /// ofa, from this checkout.
    Ofa,
    /// `regex`, at the version in this checkout's lock file.
    Regex,
}

/// A binary package in a temporary folder, which goes when this is dropped.
pub struct Project(TempDir);

impl Project {
    /// Writes the package and fetches its dependencies, so that no timing includes a download.
    pub fn new(library: Library, source: &str) -> Result<Self> {
        let dependency = match library {
            Library::Ofa => format!("ofa = {{ path = {WORKSPACE:?} }}"),
            Library::Regex => "regex = \"1\"".to_owned(),
        };
        let manifest = format!(
            "[package]\nname = \"program\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\n{dependency}\n\n[profile.release]\nstrip = true\n"
        );
        let project = Self(tempfile::Builder::new().prefix("ofa-bench-").tempdir()?);
        fs::create_dir(project.path("src"))?;
        fs::write(project.path("Cargo.toml"), manifest)?;
        fs::copy(Path::new(WORKSPACE).join("Cargo.lock"), project.path("Cargo.lock"))?;
        project.edit(source)?;
        project.cargo(&["fetch"])?;
        Ok(project)
    }

    /// Replaces `main.rs`.
    pub fn edit(&self, source: &str) -> Result<()> {
        Ok(fs::write(self.path("src/main.rs"), source)?)
    }

    /// Times `cargo build --release`.
    pub fn build(&self) -> Result<Seconds> {
        self.cargo(&["build", "--release", "--offline"])
    }

    /// Times `cargo check`.
    pub fn check(&self) -> Result<Seconds> {
        self.cargo(&["check", "--offline"])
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

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    fn binary(&self) -> PathBuf {
        self.path("target/release/program").with_extension(std::env::consts::EXE_EXTENSION)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Seconds> {
        let mut cargo = Command::new(env!("CARGO"));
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
