//! The ratio between two measurements of the same problems, with a confidence interval.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// With fewer pairs there is no interval.
const MIN_PAIRS: usize = 3;
/// Runs close in time share the machine's load, so the interval rests on the means of this many
/// batches of consecutive runs, and not on single runs as if they were independent.
const BATCHES: usize = 10;

/// New over base.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    /// The geometric mean.
    pub mean: f64,
    pub interval: Option<[f64; 2]>,
    /// Eight in ten pairs have a ratio between these.
    pub deciles: [f64; 2],
}

impl Ratio {
    /// `pairs` holds `[base, new]` in the order of running. Student's interval misses the true
    /// ratio with probability `risk`. A pair with a zero was not measured, and is left out.
    pub fn of(pairs: impl IntoIterator<Item = [f64; 2]>, risk: f64) -> Option<Self> {
        let measured = pairs.into_iter().filter(|[base, new]| *base > 0.0 && *new > 0.0);
        let mut logs: Vec<f64> = measured.map(|[base, new]| (new / base).ln()).collect();
        let (count, centre) = (logs.len(), mean(&logs));
        let interval = (count >= MIN_PAIRS).then(|| {
            let batches = count.min(BATCHES);
            let batch = |n: usize| mean(&logs[n * count / batches..(n + 1) * count / batches]);
            let squares: f64 = (0..batches).map(|n| (batch(n) - centre).powi(2)).sum();
            let freedom = batches as f64 - 1.0;
            let t = StudentsT::new(0.0, 1.0, freedom).expect("there are several batches");
            let margin =
                t.inverse_cdf(1.0 - risk / 2.0) * (squares / freedom / batches as f64).sqrt();
            [(centre - margin).exp(), (centre + margin).exp()]
        });
        logs.sort_by(f64::total_cmp);
        let deciles = [logs.get(count / 10)?.exp(), logs[count - 1 - count / 10].exp()];
        Some(Self { mean: centre.exp(), interval, deciles })
    }

    /// Whether the whole interval lies above `threshold`.
    pub fn above(&self, threshold: f64) -> bool {
        self.interval.is_some_and(|[low, _]| low > threshold)
    }

    /// Whether the whole interval lies below `threshold`.
    pub fn below(&self, threshold: f64) -> bool {
        self.interval.is_some_and(|[_, high]| high < threshold)
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_students() {
        // The logarithms are 1 to 5: mean 3, standard error √½, and t(4, 97.5%) = 2.7764.
        let ratio = Ratio::of((1..=5).map(|n| [2.0, 2.0 * f64::from(n).exp()]), 0.05).unwrap();
        let [low, high] = ratio.interval.unwrap().map(f64::ln);
        assert!((low - 1.0368).abs() < 1e-3 && (high - 4.9632).abs() < 1e-3, "{low} {high}");
    }

    #[test]
    fn a_burst_of_load_widens_the_interval_instead_of_moving_it() {
        let pairs = (0..1000).map(|n| [1.0, if (300..550).contains(&n) { 2.0 } else { 1.0 }]);
        let ratio = Ratio::of(pairs, 0.01).unwrap();
        assert!(ratio.mean > 1.15 && !ratio.above(1.0), "{ratio:?}");
    }

    #[test]
    fn too_few_pairs_prove_nothing() {
        assert!(!Ratio::of([[1.0, 9.0], [1.0, 9.0], [0.0, 9.0]], 0.01).unwrap().above(1.0));
        assert!(Ratio::of([], 0.01).is_none());
    }
}
