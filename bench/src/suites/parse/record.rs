//! A line of a service's log: `09:14:02.317 WARN disk: queue is full`.

use fastrand::Rng;
use ofa::Parse;

use super::format::{Format, digest};

pub struct Record;

#[derive(Parse, sscanf::FromScanf)]
#[ofa(r"(\d{2}):(\d{2}):(\d{2}\.\d+) ([A-Z]+) (\w+): (.*)")]
#[sscanf(format = r"{0}:{1}:{2} {3:/[A-Z]+/} {4:/\w+/}: {5:/.*/}")]
struct Borrowed<'h>(u8, u8, f32, &'h str, &'h str, &'h str);

#[derive(parse_display::FromStr)]
#[from_str(regex = r"(?<0>\d{2}):(?<1>\d{2}):(?<2>\d{2}\.\d+) (?<3>[A-Z]+) (?<4>\w+): (?<5>.*)")]
struct Owned(u8, u8, f32, String, String, String);

impl Borrowed<'_> {
    fn digest(&self) -> u64 {
        let Self(hour, minute, second, level, source, message) = *self;
        let [level, source, message] = [level, source, message].map(|text| text.len() as u64);
        digest([hour.into(), minute.into(), second.to_bits().into(), level, source, message])
    }
}

impl Format for Record {
    const NAME: &'static str = "record";

    fn generate(rng: &mut Rng) -> (String, u64) {
        let hour = rng.u8(..24);
        let minute = rng.u8(..60);
        let second = f32::from(rng.u16(..60_000)) / 1000.0;
        let level = rng.choice(["INFO", "WARN", "ERROR"]).unwrap();
        let source = rng.choice(["disk", "scheduler", "http_client"]).unwrap();
        let words = ["queue ", "is ", "full ", "retrying ", "after ", "250ms ", "connection "];
        let message: String = (0..rng.usize(3..12)).filter_map(|_| rng.choice(words)).collect();
        let line = format!("{hour:02}:{minute:02}:{second:06.3} {level} {source}: {message}");
        (line, Borrowed(hour, minute, second, level, source, &message).digest())
    }

    fn ofa() -> impl FnMut(&str) -> Option<u64> {
        |line| Some(Borrowed::parse(line).ok()?.digest())
    }

    fn regex() -> impl FnMut(&str) -> Option<u64> {
        let regex =
            regex::Regex::new(r"^(\d{2}):(\d{2}):(\d{2}\.\d+) ([A-Z]+) (\w+): (.*)$").unwrap();
        move |line| {
            let found = regex.captures(line)?;
            let hour = found[1].parse().ok()?;
            let minute = found[2].parse().ok()?;
            let second = found[3].parse().ok()?;
            Some(Borrowed(hour, minute, second, &found[4], &found[5], &found[6]).digest())
        }
    }

    fn sscanf<'h>() -> impl FnMut(&'h str) -> Option<u64> {
        let mut parser = sscanf::Parser::<Borrowed>::new();
        move |line| Some(parser.parse(line)?.digest())
    }

    fn parse_display() -> impl FnMut(&str) -> Option<u64> {
        |line| {
            let Owned(hour, minute, second, level, source, message) = line.parse().ok()?;
            Some(Borrowed(hour, minute, second, &level, &source, &message).digest())
        }
    }
}
