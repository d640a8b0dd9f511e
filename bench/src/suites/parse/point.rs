//! A pair of numbers: `312,-48`.

use fastrand::Rng;
use ofa::Parse;

use super::format::{Format, digest};

#[derive(Parse, sscanf::FromScanf)]
#[ofa(r"(?<x>-?\d+),(?<y>-?\d+)")]
#[sscanf(format = "{x},{y}")]
pub struct Point {
    x: i32,
    y: i32,
}

/// Apart, because both derives implement `FromStr`.
#[derive(parse_display::FromStr)]
#[from_str(regex = r"(?<x>-?\d+),(?<y>-?\d+)")]
struct Displayed {
    x: i32,
    y: i32,
}

impl Point {
    fn digest(&self) -> u64 {
        digest([self.x, self.y].map(|number| number.cast_unsigned().into()))
    }
}

impl Format for Point {
    const NAME: &'static str = "point";

    fn generate(rng: &mut Rng) -> (String, u64) {
        let x = rng.i32(-9999..9999);
        let y = rng.i32(-9999..9999);
        (format!("{x},{y}"), Self { x, y }.digest())
    }

    fn ofa() -> impl FnMut(&str) -> Option<u64> {
        |line| Some(Self::parse(line).ok()?.digest())
    }

    fn regex() -> impl FnMut(&str) -> Option<u64> {
        let regex = regex::Regex::new(r"^(-?\d+),(-?\d+)$").unwrap();
        move |line| {
            let found = regex.captures(line)?;
            Some(Self { x: found[1].parse().ok()?, y: found[2].parse().ok()? }.digest())
        }
    }

    fn sscanf<'h>() -> impl FnMut(&'h str) -> Option<u64> {
        let mut parser = sscanf::Parser::<Self>::new();
        move |line| Some(parser.parse(line)?.digest())
    }

    fn parse_display() -> impl FnMut(&str) -> Option<u64> {
        |line| {
            let Displayed { x, y } = line.parse().ok()?;
            Some(Self { x, y }.digest())
        }
    }
}
