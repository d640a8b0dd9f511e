use std::marker::PhantomData;

use ofa::Parse;

#[derive(Parse)]
#[ofa(r"(\w+) (\w+) %{PROG}", grok = r"PROG (?<program>\w+)\[(?<pid>\d+)\]")]
struct Silenced(String, String);

#[derive(Parse)]
#[ofa(r#"(\w+)=(?:"([^"]*)"|(\w+))"#)]
struct OtherBranch(String, Option<String>);

#[derive(Parse)]
#[ofa(r"(\d+),(\d+),(\d+)")]
struct AfterMarker(u8, PhantomData<()>, u8);

fn main() {}
