//! The folder of other people's patterns and corpora.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// The folder that `OFA_DATA` named at build time, which is where the patterns came from.
pub fn data_folder() -> Option<&'static Path> {
    option_env!("OFA_DATA").filter(|folder| !folder.is_empty()).map(Path::new)
}

/// A file in that folder, or one with an absolute path.
pub fn read(file: impl AsRef<Path>) -> Result<Vec<u8>> {
    let path = data_folder().context("OFA_DATA was not set for the build")?.join(file);
    fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
}
