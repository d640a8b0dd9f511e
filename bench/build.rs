//! Turns lists of cases into macro calls: one file a suite, each a slice of `Compiled`.

#[path = "build/lexers.rs"]
mod lexers;
#[path = "build/tables.rs"]
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::{Value, json};

const DEFAULT: &str = "";
const SCALAR: &str = ", simd = false";

const SQL_KEYWORDS: usize = 600;

/// Each set's name, its size, and the index of its first wild pattern.
const SETS: [(&str, usize, usize); 4] =
    [("set10-a", 10, 0), ("set10-b", 10, 13), ("set10-c", 10, 26), ("set50", 50, 0)];

fn main() {
    println!(
        "cargo::rustc-env=OFA_BENCH_PROFILE={}",
        if is_release() { "release" } else { "debug" }
    );
    let data = variable("OFA_DATA").map(PathBuf::from);
    if let Some(data) = &data {
        assert!(data.is_absolute(), "OFA_DATA must be an absolute path, not {}", data.display());
    }
    let external = |file| data.as_ref().map(|data| read_rows(&data.join(file)));
    let own = |name| read_rows(&Path::new("cases").join(name).with_extension("jsonl"));

    let paper = external("benchmarks/paper.jsonl").unwrap_or_else(|| own("sample"));
    let rebar = external("benchmarks/rebar.jsonl").unwrap_or_default();
    let losses = external("benchmarks/losses.jsonl").unwrap_or_default();
    let agents = external("benchmarks/agent-rules.jsonl").unwrap_or_default();
    let secrets = external("benchmarks/secret-rules.jsonl").unwrap_or_default();
    // The stand-ins have no look-around, so linting the suite asks nothing of the compiler.
    let around = external("look-around.jsonl").filter(|_| is_release());
    let around = around.unwrap_or_else(|| own("around"));
    let logs = external("benchmarks/log-formats.jsonl").unwrap_or_default();
    let mut wild = external("wild-patterns.jsonl").unwrap_or_default();
    for (index, row) in wild.iter_mut().enumerate() {
        row["name"] = format!("wild-{index:03}").into();
    }

    let plain = |row: &Value| bytes_regex(row, DEFAULT);
    write_suite("paper", select(&paper), |row| {
        let [default, scalar] = [DEFAULT, SCALAR].map(|options| bytes_regex(row, options));
        format!("[{default}, {scalar}, {}]", counting_regex(row))
    });
    write_suite("streams", select(&paper), plain);
    write_suite("rebar", select(&rebar), plain);
    write_suite("sizes", select(&own("sizes")), plain);
    write_suite("filters", select(&own("filters")), |row| {
        format!("[{}, {}]", plain(row), bytes_regex(row, SCALAR))
    });
    write_suite("linear", select(&own("linear")), |row| match row["budget"].as_u64() {
        Some(budget) => bytes_regex(row, &format!(", budget = {budget}")),
        None => plain(row),
    });
    write_suite("wild", select(&wild), |row| {
        if row["bytes"] == true {
            format!("ofa_bench::wild::AnyRegex::Bytes({})", plain(row))
        } else {
            format!("ofa_bench::wild::AnyRegex::Str({})", text_regex(row))
        }
    });
    write_suite("replace", select(&wild), plain);
    write_suite("losses", select(&losses), text_regex);
    write_suite("kinds", select(&own("kinds")), text_regex);
    write_suite("agents", select(&agents), text_regex);
    write_suite("secrets", select(&secrets), text_regex);
    write_suite("around", select(&around), text_regex);
    write_suite("inner", select(&own("inner")), text_regex);
    let is_tokenizer =
        |row: &&Value| row["name"].as_str().is_some_and(|it| it.starts_with("tokenizer/"));
    write_suite(
        "tokenizers",
        select(&around).into_iter().filter(is_tokenizer).collect(),
        text_regex,
    );
    write_suite("possessive", select(&own("possessive")), |row| {
        format!("[{}, {}]", text_regex(row), text_regex(&json!({ "pattern": row["twin"] })))
    });
    write_suite("sites", select(&own("sites")), plain);
    write_suite("counted", select(&own("counted")), text_regex);
    write_suite("gaps", select(&own("gaps")), |row| {
        let with = |options| {
            in_static("ofa::Regex", &format!("ofa::ofa!({}{options})", literal(&row["pattern"])))
        };
        format!("[{}]", [DEFAULT, ", cache = 4096", ", cache = 0"].map(with).join(", "))
    });
    // The formats are PCRE2's. `regex` refuses a comment, so beside one each `++` is possessive.
    write_suite("logs", select(&logs), |row| {
        let pattern = row["pattern"].as_str().unwrap_or_default();
        let mark = if has_plus_after_repeat(pattern) { "(?#)" } else { "" };
        text_regex(&serde_json::json!({ "pattern": format!("{pattern}{mark}") }))
    });
    write_suite("sets", select(&sets(&wild)), |row| {
        let members = row["members"].as_array().expect("a set has members");
        let patterns: Vec<_> = members.iter().map(|member| literal(&member["pattern"])).collect();
        in_static("ofa::RegexSet", &format!("ofa::set![{}]", patterns.join(", ")))
    });
    let table = |name: &str| {
        let path = data.as_ref()?.join("tables").join(name).with_extension("txt");
        Some(json!({ "name": name, "patterns": read(&path).lines().collect::<Vec<_>>() }))
    };
    let listed = |name: &str, rows: &[Value]| json!({ "name": name, "patterns": rows.iter().map(|row| &row["pattern"]).collect::<Vec<_>>() });
    let mut rules = vec![listed("enzymes", &own("enzymes"))];
    rules.extend(["browsers", "devices", "crawlers", "veryl"].into_iter().filter_map(table));
    let english = data.as_ref().map(|data| read(&data.join("corpora/en-sampled.txt")));
    rules.extend(tables::generated(english.as_deref()));
    rules.extend((!secrets.is_empty()).then(|| listed("secrets", &secrets)));
    write_suite("rules", select(&rules), |row| set("ofa", row));
    let scanner = external("tables/scanner.jsonl").map(|rows| listed("scanner", &rows));
    write_suite("scanner", select(scanner.as_slice()), |row| set("ofa::bytes", row));
    let mut lexers = own("lexers");
    lexers.extend(table("veryl").map(|table| lexers::veryl(&table["patterns"])));
    lexers.extend(
        english.as_deref().map(|english| lexers::sql(&tables::words(english, SQL_KEYWORDS))),
    );
    write_suite("lexers", select(&lexers), lexers::both);
    // `cost` compiles its patterns when it runs, so it can always have them all.
    write_suite("cost_wild", wild.iter().collect(), |_| "()".to_owned());
    write_suite("cost_agents", agents.iter().collect(), |_| "()".to_owned());
}

fn variable(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn read(path: &Path) -> String {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn read_rows(path: &Path) -> Vec<Value> {
    let name = path.display();
    let parse = |line| serde_json::from_str(line).unwrap_or_else(|error| panic!("{name}: {error}"));
    read(path).lines().map(parse).collect()
}

/// Members are evenly spaced, because neighbouring wild patterns come from one program.
fn sets(wild: &[Value]) -> Vec<Value> {
    let candidates: Vec<_> = wild.iter().filter(|row| row["bytes"] == false).collect();
    let set = |&(name, size, first): &(&str, usize, usize)| {
        let spaced = candidates.iter().skip(first).step_by(candidates.len() / size);
        json!({ "name": name, "members": spaced.take(size).collect::<Vec<_>>() })
    };
    SETS.iter().filter(|(_, size, _)| *size <= candidates.len()).map(set).collect()
}

/// The rows to compile. A debug build is there to be linted, not timed, and one row does for that.
fn select(rows: &[Value]) -> Vec<&Value> {
    let only = variable("OFA_BENCH_ONLY").unwrap_or_default();
    let wanted = |row: &&Value| {
        let name = row["name"].as_str().expect("every case has a name");
        only.split(',').any(|part| name.contains(part.trim()))
    };
    rows.iter().filter(wanted).take(if is_release() { usize::MAX } else { 1 }).collect()
}

fn is_release() -> bool {
    env::var("PROFILE").is_ok_and(|profile| profile == "release")
}

fn literal(string: &Value) -> String {
    format!("{:?}", string.as_str().expect("a pattern is a string"))
}

fn has_plus_after_repeat(pattern: &str) -> bool {
    ["++", "*+", "?+", "}+"].iter().any(|signs| pattern.contains(signs))
}

/// A row's patterns as a set, with the macro and the type from `module`.
fn set(module: &str, row: &Value) -> String {
    let patterns = row["patterns"].as_array().expect("a table has patterns").iter().map(literal);
    let call = format!("{module}::set![{}]", patterns.collect::<Vec<_>>().join(", "));
    in_static(&format!("{module}::RegexSet"), &call)
}

fn text_regex(row: &Value) -> String {
    in_static("ofa::Regex", &format!("ofa::ofa!({})", literal(&row["pattern"])))
}

fn bytes_regex(row: &Value, options: &str) -> String {
    let call = format!("ofa::bytes::ofa!({}{options})", literal(&row["pattern"]));
    in_static("ofa::bytes::Regex", &call)
}

/// The paper's setting, on the runtime that counts reads.
fn counting_regex(row: &Value) -> String {
    let arguments = format!("bytes {}, lookahead = 12{SCALAR}", literal(&row["pattern"]));
    let call = format!("ofa::__private::compile!((ofa_bench::reads) {arguments})");
    in_static("ofa::bytes::Regex", &call)
}

/// Each static gets a module, since rustc optimizes in parallel only across modules.
fn in_static(type_name: &str, call: &str) -> String {
    format!("{{ mod case {{ pub(super) static RE: &{type_name} = {call}; }} case::RE }}")
}

fn write_suite(name: &str, rows: Vec<&Value>, compile: impl Fn(&Value) -> String) {
    let case = |row: &Value| {
        format!("ofa_bench::Compiled {{ json: {:?}, ofa: {} }},", row.to_string(), compile(row))
    };
    let cases: Vec<_> = rows.into_iter().map(case).collect();
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out_dir.join(name).with_extension("rs"), format!("&[\n{}\n]", cases.join("\n")))
        .expect("OUT_DIR is writable");
}
