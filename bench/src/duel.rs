//! Tables of cases in which ofa met one rival.

use crate::race::{Engine, Seconds};
use crate::report::{Ratio, Speedups, Table, cell, pattern_cell};

const WORST_SHOWN: usize = 10;

/// One case, timed.
#[derive(Clone)]
pub struct Duel {
    /// What the table calls it.
    pub name: String,
    /// The case's pattern.
    pub pattern: String,
    /// The times of ofa and of its rival. A wrong result has none.
    pub times: [Option<Seconds>; 2],
}

impl Duel {
    /// How many times as fast ofa was.
    pub fn speedup(&self) -> Option<Ratio> {
        Ratio::speedup(self.times[0], self.times[1])
    }

    /// Sorts the worst case first. A wrong result is worse than any.
    pub fn worst_first(&self, other: &Self) -> std::cmp::Ordering {
        let key = |duel: &Self| duel.speedup().map_or(0.0, |ratio| ratio.0);
        key(self).total_cmp(&key(other))
    }
}

/// Which cases a table shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// The ten with the least speed-up.
    Worst,
    /// Every one, in order.
    All,
}

/// Prints a table of times beside those of `rival`.
pub fn print<'d>(
    caption: &str,
    rival: &str,
    duels: impl IntoIterator<Item = &'d Duel>,
    rows: Rows,
) {
    let mut duels: Vec<_> = duels.into_iter().collect();
    let mut caption = caption.to_owned();
    if rows == Rows::Worst {
        duels.sort_by(|a, b| a.worst_first(b));
        duels.truncate(WORST_SHOWN);
        caption += ", the worst cases";
    }
    let ratio = format!("ofa / {rival}");
    let mut table = Table::new(&(caption + ":"), ["Case", "ofa", rival, &ratio, "Pattern"]);
    for duel in duels {
        let [ofa, rival] = duel.times.map(cell);
        table.row(&duel.name, [ofa, rival, cell(duel.speedup()), pattern_cell(&duel.pattern)]);
    }
    table.print();
}

/// The speed-ups, for a summary.
pub fn speedups<'d>(duels: impl IntoIterator<Item = &'d Duel>) -> Speedups {
    let mut speedups = Speedups::default();
    for Duel { name, times: [ofa, rival], .. } in duels {
        speedups.add(name, *ofa, *rival);
    }
    speedups
}

impl Duel {
    /// ofa's time beside that of the faster of two peers.
    pub fn with_faster(
        name: &str,
        pattern: &str,
        ofa: Option<Seconds>,
        peers: [(Engine, Option<Seconds>); 2],
    ) -> Self {
        let peers = peers.into_iter().filter_map(|(engine, time)| Some((engine, time?)));
        let (engine, time) = peers.min_by(|a, b| a.1.0.total_cmp(&b.1.0)).unzip();
        let name = engine.map_or_else(|| name.to_owned(), |engine| format!("{name}, {engine}"));
        Self { name, pattern: pattern.to_owned(), times: [ofa, time] }
    }
}
