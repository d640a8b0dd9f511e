//! Timing. Engines take short turns, so that a noisy moment hits them all alike, and
//! each is credited with its best round.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::number::{float, three_digits};

/// A quicker search is repeated within a round, so that reading the clock does not count.
const SHORTEST_ROUND: Duration = Duration::from_micros(500);
const FEWEST_TURNS: u32 = 3;
const MOST_TURNS: u32 = 10;
/// An engine that has had this long, and the whole allowance, takes no more turns.
const ENOUGH_TIME: Duration = Duration::from_millis(100);

/// Who searches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    /// ofa as the case compiles it.
    Ofa,
    /// ofa with `simd = false`.
    Scalar,
    /// A plain loop over a table.
    ForwardDfa,
    /// The `regex` crate.
    Regex,
    /// The `resharp` crate.
    Resharp,
    /// Hyperscan, behind the feature of that name.
    Hyperscan,
    /// PCRE2 with its JIT.
    Pcre2,
    /// The `fancy-regex` crate.
    FancyRegex,
    /// The `bitcannon` crate.
    Bitcannon,
    /// The `pretokie` crate.
    Pretokie,
    /// The `logos` crate.
    Logos,
    /// The `regex-filtered` crate.
    RegexFiltered,
    /// `memchr`, looking for a byte that is not there.
    Memchr,
}

impl Engine {
    pub(crate) fn is_ofa(self) -> bool {
        matches!(self, Self::Ofa | Self::Scalar)
    }

    /// The name in tables and charts.
    pub fn label(self) -> &'static str {
        match self {
            Self::Ofa => "ofa",
            Self::Scalar => "ofa, no simd",
            Self::ForwardDfa => "forward DFA",
            Self::Regex => "regex",
            Self::Resharp => "resharp",
            Self::Hyperscan => "Hyperscan",
            Self::Pcre2 => "PCRE2 JIT",
            Self::FancyRegex => "fancy-regex",
            Self::Bitcannon => "bitcannon",
            Self::Pretokie => "pretokie",
            Self::Logos => "logos",
            Self::RegexFiltered => "regex-filtered",
            Self::Memchr => "memchr",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.label())
    }
}

/// The time of one piece of work. A `Duration` would round to whole nanoseconds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Seconds(pub f64);

impl Seconds {
    /// The time of each of `count` equal parts.
    #[must_use]
    pub fn per(self, count: usize) -> Self {
        Self(self.0 / float(count))
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
        let (scale, unit) = units.into_iter().find(|unit| self.0 >= unit.0).unwrap_or((1e-9, "ns"));
        write!(f, "{} {unit}", three_digits(self.0 / scale))
    }
}

/// A search whose result has been checked. [`Suite::check`](crate::Suite::check) makes one.
pub struct Entry<'a> {
    /// The loop is inside the box, so that a search pays for no call through it.
    repeat: Box<dyn FnMut(u32) + 'a>,
    repeats: u32,
    best: Duration,
    spent: Duration,
}

impl<'a> Entry<'a> {
    pub(crate) fn new<R>(mut search: impl FnMut() -> R + 'a) -> Self {
        let repeat = move |times| {
            for _ in 0..times {
                black_box(black_box(&mut search)());
            }
        };
        Self { repeat: Box::new(repeat), repeats: 1, best: Duration::MAX, spent: Duration::ZERO }
    }

    /// Rounds run back to back, or the engine before would decide how warm the caches are.
    fn take_turn(&mut self, length: Duration) {
        let start = Instant::now();
        self.run_round();
        while start.elapsed() < length {
            self.run_round();
        }
        self.spent += start.elapsed();
    }

    fn run_round(&mut self) {
        loop {
            let start = Instant::now();
            (self.repeat)(self.repeats);
            let elapsed = start.elapsed();
            if elapsed >= SHORTEST_ROUND {
                self.best = self.best.min(elapsed);
                return;
            }
            self.repeats *= 2;
            self.best = self.best.saturating_mul(2);
        }
    }
}

/// Times the entries for about `allowance` in all. A missing entry gets no time.
pub fn race<const N: usize>(
    allowance: Duration,
    mut entries: [Option<Entry>; N],
) -> [Option<Seconds>; N] {
    resumable_race(allowance, &mut entries)
}

/// A race that can be continued: each entry keeps its best round.
pub(crate) fn resumable_race<const N: usize>(
    allowance: Duration,
    entries: &mut [Option<Entry>; N],
) -> [Option<Seconds>; N] {
    let start = Instant::now();
    let length = allowance.div_f64(float(N)) / MOST_TURNS;
    for turn in 0..MOST_TURNS {
        if turn >= FEWEST_TURNS && start.elapsed() >= allowance {
            break;
        }
        let waiting =
            entries.iter_mut().flatten().filter(|it| it.spent < allowance.max(ENOUGH_TIME));
        waiting.for_each(|entry| entry.take_turn(length));
    }
    let time = |entry: &Entry| Seconds(entry.best.as_secs_f64() / f64::from(entry.repeats));
    entries.each_ref().map(|entry| entry.as_ref().map(time))
}
