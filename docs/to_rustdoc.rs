//! Makes API docs of the README and the manual.
//!
//! The pages link to one another as files, which is what a git host needs. Rustdoc needs links to
//! items, and has no place for an image but in the page itself.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// An example that has these words needs that feature.
const NEEDS: [(&str, &str); 7] = [
    ("Parse", "DERIVE"),
    ("Lex", "DERIVE"),
    ("replace_stream", "STD"),
    ("with_limit", "STD"),
    (".replace", "ALLOC"),
    (".expand", "ALLOC"),
    ("match_stream", "ALLOC"),
];

/// Writes `README.md` and `manual.rs`, which has a module for each page, for `src/lib.rs`.
pub fn write() -> io::Result<()> {
    println!("cargo::rerun-if-changed=README.md");
    println!("cargo::rerun-if-changed=docs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("README.md"), convert(Path::new("README.md"))?)?;

    let mut modules = String::new();
    for entry in fs::read_dir("docs")? {
        let page = entry?.path();
        if let Some(name) = module_name(&page) {
            let _ = writeln!(modules, "#[doc = {:?}] pub mod {name} {{}}", convert(&page)?);
        }
    }
    fs::write(out.join("manual.rs"), modules)
}

/// The module of a file, if it is a page of the manual.
fn module_name(file: &Path) -> Option<String> {
    let name = file.strip_prefix("docs").ok()?.to_str()?.strip_suffix(".md")?;
    let is_page = name.chars().all(|it| it.is_ascii_lowercase() || it == '-');
    is_page.then(|| name.replace('-', "_"))
}

fn convert(page: &Path) -> io::Result<String> {
    let folder = page.parent().expect("a page is a file");
    let text = fs::read_to_string(page)?;
    let parts = text.split("```").enumerate().map(|(index, part)| match index % 2 {
        0 => with_links(part, folder),
        _ => Ok(example(part)),
    });
    Ok(parts.collect::<io::Result<Vec<_>>>()?.join("```"))
}

/// A fenced block, which is not run if it needs a feature that is off.
fn example(block: &str) -> String {
    let is_off = |feature| env::var_os(format!("CARGO_FEATURE_{feature}")).is_none();
    let cannot_run = NEEDS.iter().any(|(words, feature)| block.contains(words) && is_off(feature));
    match block.strip_prefix("rust") {
        Some(rest) if cannot_run => format!("rust,ignore{rest}"),
        _ => block.to_owned(),
    }
}

fn with_links(mut prose: &str, folder: &Path) -> io::Result<String> {
    let mut converted = String::new();
    while let Some((before, after)) = prose.split_once("](") {
        converted += before;
        let is_code = converted.matches('`').count() % 2 == 1;
        match after.split_once(')') {
            Some((target, rest)) if !is_code => {
                close_link(&mut converted, target, folder)?;
                prose = rest;
            }
            _ => {
                converted += "](";
                prose = after;
            }
        }
    }
    Ok(converted + prose)
}

/// Ends the link whose `[` and text end `converted`.
fn close_link(converted: &mut String, target: &str, folder: &Path) -> io::Result<()> {
    let (path, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
    let file = folder.join(path);
    let end = if path.is_empty() || path.contains("://") {
        format!("]({target})")
    } else if let Some(name) = module_name(&file) {
        format!("](crate::manual::{name}{fragment})")
    } else if file.extension().is_some_and(|it| it == "svg") {
        format!("](data:image/svg+xml,{})", percent_encoded(&fs::read(file)?))
    } else {
        // The rest of the repository is not in the package.
        if let Some(open) = converted.rfind('[') {
            converted.remove(open);
        }
        format!(" (`{}` in the repository)", path.trim_start_matches("../"))
    };
    *converted += &end;
    Ok(())
}

fn percent_encoded(bytes: &[u8]) -> String {
    let mut encoded = String::new();
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() || b"-./=".contains(&byte) {
            encoded.push(byte.into());
        } else {
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}
