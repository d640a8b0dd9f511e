//! Markdown output: tables of figures, and summaries that set each beside its target.

use std::fmt::{self, Display};

use crate::race::Seconds;

/// A count as a float.
#[expect(clippy::cast_precision_loss, reason = "counts here are far below 2^52")]
pub fn float(count: usize) -> f64 {
    count as f64
}

/// Three significant digits, which is more than a timing holds.
pub fn three_digits(value: f64) -> String {
    let decimals = [100.0, 10.0, 1.0, 0.1, 0.01].iter().filter(|&&step| value < step).count();
    format!("{value:.decimals$}")
}

/// A table cell, with a dash for a figure that is missing.
pub fn cell(figure: Option<impl Display>) -> String {
    figure.map_or_else(|| "-".to_owned(), |figure| figure.to_string())
}

/// A pattern as a table cell, cut short if it is long.
pub fn pattern_cell(pattern: &str) -> String {
    const WIDTH: usize = 48;
    let line = pattern.split_whitespace().collect::<Vec<_>>().join(" ");
    let line = if line.is_empty() { format!("{pattern:?}") } else { line };
    let more = if line.chars().count() > WIDTH { "…" } else { "" };
    let shown = format!("{line:.WIDTH$}{more}").replace('|', r"\|");
    let fence = (1..=WIDTH).map(|length| "`".repeat(length)).find(|run| !shown.contains(run));
    let fence = fence.unwrap_or_default();
    format!("{fence} {shown} {fence}")
}

/// Throughput in GB/s.
pub fn throughput(bytes: usize, time: Seconds) -> f64 {
    float(bytes) / time.0 / 1e9
}

/// Throughput in GB/s, as a table cell.
pub fn throughput_cell(bytes: usize, time: Option<Seconds>) -> String {
    cell(time.map(|time| three_digits(throughput(bytes, time))))
}

/// One figure over another.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Ratio(pub f64);

impl Ratio {
    /// How many times as fast `ours` is as `theirs`.
    pub fn speedup(ours: Option<Seconds>, theirs: Option<Seconds>) -> Option<Self> {
        Some(Self(theirs?.0 / ours?.0))
    }
}

impl Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x", three_digits(self.0))
    }
}

/// The speed-ups of a suite's cases over one rival.
#[derive(Default)]
pub struct Speedups(Vec<(String, Ratio)>);

impl Speedups {
    /// Records a case, if both sides ran, and returns its table cell.
    pub fn add(&mut self, case: &str, ours: Option<Seconds>, theirs: Option<Seconds>) -> String {
        let ratio = Ratio::speedup(ours, theirs);
        self.0.extend(ratio.map(|ratio| (case.to_owned(), ratio)));
        cell(ratio)
    }
}

/// What a figure should be.
#[derive(Clone, Copy)]
pub enum Target<T> {
    /// This or more.
    AtLeast(T),
    /// This or less.
    AtMost(T),
    /// The figure is only reported.
    None,
}

/// A table that is printed once its column widths are known.
pub struct Table {
    caption: String,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// An empty table. The caption gives the units.
    pub fn new<'a>(caption: &str, headings: impl IntoIterator<Item = &'a str>) -> Self {
        let headings = headings.into_iter().map(str::to_owned).collect();
        Self { caption: caption.to_owned(), rows: vec![headings] }
    }

    /// Adds a row.
    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.rows.push([name.to_owned()].into_iter().chain(cells).collect());
    }

    /// Prints the table, unless it has no rows.
    pub fn print(mut self) {
        if self.rows.len() == 1 {
            return;
        }
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        self.rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        println!("{}\n", self.caption);
        for row in &self.rows {
            let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
            println!("| {} |", padded.collect::<Vec<_>>().join(" | "));
        }
        println!();
    }
}

/// A suite's headline figures.
pub struct Summary(Table);

impl Default for Summary {
    fn default() -> Self {
        Self(Table::new("Summary:", ["Figure", "Measured", "Target", "Met"]))
    }
}

impl Summary {
    /// Adds one figure.
    pub fn figure<T: Display + PartialOrd + Copy>(&mut self, name: &str, is: T, target: Target<T>) {
        let (target, met) = match target {
            Target::AtLeast(bound) => (Some(format!("at least {bound}")), Some(is >= bound)),
            Target::AtMost(bound) => (Some(format!("at most {bound}")), Some(is <= bound)),
            Target::None => (None, None),
        };
        let met = met.map(|met| if met { "yes" } else { "NO" });
        self.0.row(name, [is.to_string(), cell(target), cell(met)]);
    }

    /// Adds the geometric mean and the worst case, each with the least that it should be.
    pub fn speedups(
        &mut self,
        name: &str,
        cases: &Speedups,
        mean: Option<f64>,
        worst: Option<f64>,
    ) {
        let cases = &cases.0;
        let Some((worst_case, lowest)) = cases.iter().min_by(|a, b| a.1.0.total_cmp(&b.1.0)) else {
            return;
        };
        let target = |least: Option<f64>| least.map(Ratio).map_or(Target::None, Target::AtLeast);
        let logarithms: f64 = cases.iter().map(|(_, ratio)| ratio.0.ln()).sum();
        let measured = Ratio((logarithms / float(cases.len())).exp());
        self.figure(&format!("{name}, geometric mean of {}", cases.len()), measured, target(mean));
        self.figure(&format!("{name}, worst case ({worst_case})"), *lowest, target(worst));
    }

    /// Prints the summary, unless it is empty.
    pub fn print(self) {
        self.0.print();
    }
}
