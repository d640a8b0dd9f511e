//! Arithmetic and rounding for figures.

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
