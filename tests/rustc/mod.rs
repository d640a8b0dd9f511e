//! Runs rustc on a program that cargo's tests cannot hold: one that is generated, has another
//! edition, or is in no file.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

/// Cargo does not tell a test which library it was linked with. The newest that this rustc accepts,
/// with the derive, is that one or was built from the same source.
static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let is_ofa = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "rlib")
            && path.file_name().unwrap().to_string_lossy().starts_with("libofa-")
    };
    let files = fs::read_dir(env::current_exe().unwrap().parent().unwrap()).unwrap();
    let mut libraries: Vec<_> = files.map(|file| file.unwrap().path()).filter(is_ofa).collect();
    libraries.sort_by_key(|path| path.metadata().unwrap().modified().unwrap());
    let probe = r#"fn main() { let _ = (ofa::escape(""), None::<ofa::ParseError>); }"#;
    libraries
        .into_iter()
        .rfind(|library| run_with(library, "probe", "2024", probe).is_ok())
        .unwrap()
});

/// What the program prints, or else a line for each of rustc's errors and warnings. rustc reads the
/// source from its standard input.
pub fn run(name: &str, edition: &str, source: &str) -> Result<String, Vec<String>> {
    run_with(&LIBRARY, name, edition, source)
}

fn run_with(
    library: &Path,
    name: &str,
    edition: &str,
    source: &str,
) -> Result<String, Vec<String>> {
    let file = format!("{}-{name}{}", env!("CARGO_CRATE_NAME"), env::consts::EXE_SUFFIX);
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["-", "--edition", edition, "--error-format=short", "--extern"])
        .arg(format!("ofa={}", library.display()))
        .arg(format!("-Ldependency={}", library.parent().unwrap().display()))
        .arg("-o")
        .arg(&program)
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    rustc.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let built = rustc.wait_with_output().unwrap();
    let report = String::from_utf8(built.stderr).unwrap();
    let placed: Vec<_> =
        report.lines().filter_map(|line| line.strip_prefix("<anon>:")).map(String::from).collect();
    if !placed.is_empty() {
        return Err(placed);
    } else if !built.status.success() {
        return Err(vec![report]);
    }
    let ran = Command::new(program).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    Ok(String::from_utf8(ran.stdout).unwrap())
}
