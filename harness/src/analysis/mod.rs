//! Pure functions of a result folder's contents.

pub mod baselines;
pub mod cactus;
pub mod changes;
pub mod completeness;
pub mod costs;
pub mod differences;
pub mod effort;
pub mod grid;
pub mod interactions;
pub mod judge;
pub mod paired;
pub mod problem;
pub mod published;
pub mod scores;
pub mod seeds;
pub mod times;

/// The middle value, or the mean of the two middle ones.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    let upper = values.get(values.len() / 2)?;
    Some((values[(values.len() - 1) / 2] + upper) / 2.0)
}

/// Rounded to three digits, which is more than two measurements of one run agree on.
pub fn significant(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
