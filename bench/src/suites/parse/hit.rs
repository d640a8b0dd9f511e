//! A request: `192.0.2.1 200 /docs/index.html 5120`.

use std::net::Ipv4Addr;

use fastrand::Rng;
use ofa::Parse;

use super::format::{Format, digest};

pub struct Hit;

#[derive(Parse, sscanf::FromScanf)]
#[ofa(r"(?<ip>\S+) (?<status>\d+) (?<path>/\S*) (?<size>\d+)")]
#[sscanf(format = r"{ip:/\S+/} {status} {path:/\/\S*/} {size}")]
struct Borrowed<'h> {
    #[sscanf(filter_map = |text: &str| text.parse().ok())]
    ip: Ipv4Addr,
    status: u16,
    path: &'h str,
    size: u64,
}

#[derive(parse_display::FromStr)]
#[from_str(regex = r"(?<ip>\S+) (?<status>\d+) (?<path>/\S*) (?<size>\d+)")]
struct Owned {
    ip: Ipv4Addr,
    status: u16,
    path: String,
    size: u64,
}

impl Borrowed<'_> {
    fn digest(&self) -> u64 {
        digest([self.ip.to_bits().into(), self.status.into(), self.path.len() as u64, self.size])
    }
}

impl Format for Hit {
    const NAME: &'static str = "hit";

    fn generate(rng: &mut Rng) -> (String, u64) {
        let folders =
            ["/docs", "/api/v2", "/static/images", "/users", "/index.html", "/search?q=ofa"];
        let path: String = (0..rng.usize(1..4)).filter_map(|_| rng.choice(folders)).collect();
        let ip = rng.u32(..).into();
        let status = rng.u16(200..600);
        let size = rng.u64(..100_000);
        let hit = Borrowed { ip, status, path: &path, size };
        (format!("{ip} {status} {path} {size}"), hit.digest())
    }

    fn ofa() -> impl FnMut(&str) -> Option<u64> {
        |line| Some(Borrowed::parse(line).ok()?.digest())
    }

    fn regex() -> impl FnMut(&str) -> Option<u64> {
        let regex = regex::Regex::new(r"^(\S+) (\d+) (/\S*) (\d+)$").unwrap();
        move |line| {
            let found = regex.captures(line)?;
            let ip = found[1].parse().ok()?;
            let status = found[2].parse().ok()?;
            Some(Borrowed { ip, status, path: &found[3], size: found[4].parse().ok()? }.digest())
        }
    }

    fn sscanf<'h>() -> impl FnMut(&'h str) -> Option<u64> {
        let mut parser = sscanf::Parser::<Borrowed>::new();
        move |line| Some(parser.parse(line)?.digest())
    }

    fn parse_display() -> impl FnMut(&str) -> Option<u64> {
        |line| {
            let Owned { ip, status, path, size } = line.parse().ok()?;
            Some(Borrowed { ip, status, path: &path, size }.digest())
        }
    }
}
