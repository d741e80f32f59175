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
            student_interval(centre, &Vec::from_iter(batches(&logs).map(mean)), centre, risk)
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

/// The total of `new` over that of `base`, for `pairs` of `[base, new]` in the order of running, and
/// its interval by the jackknife. That is wide where a few problems make up most of a total.
pub fn ratio_of_totals(pairs: &[[f64; 2]], risk: f64) -> Option<(f64, Option<[f64; 2]>)> {
    let totals =
        |pairs: &[[f64; 2]]| [0, 1].map(|side| pairs.iter().map(|it| it[side]).sum::<f64>());
    let [base, new] = totals(pairs);
    let (log, count) = ((new / base).ln(), batches(pairs).count() as f64);
    let pseudovalue =
        |[a, b]: [f64; 2]| count * log - (count - 1.0) * ((new - b) / (base - a)).ln();
    let values: Vec<_> = batches(pairs).map(totals).map(pseudovalue).collect();
    let has_interval = pairs.len() >= MIN_PAIRS && values.iter().all(|value| value.is_finite());
    let interval = has_interval.then(|| student_interval(log, &values, mean(&values), risk));
    log.is_finite().then_some((new / base, interval))
}

fn batches<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    let (length, count) = (items.len(), items.len().min(BATCHES));
    (0..count).map(move |n| &items[n * length / count..(n + 1) * length / count])
}

/// The interval for a ratio whose logarithm is `log`, from one estimate of that per batch.
fn student_interval(log: f64, estimates: &[f64], their_mean: f64, risk: f64) -> [f64; 2] {
    let squares: f64 = estimates.iter().map(|it| (it - their_mean).powi(2)).sum();
    let freedom = estimates.len() as f64 - 1.0;
    let t = StudentsT::new(0.0, 1.0, freedom).expect("there are several batches");
    let margin = t.inverse_cdf(1.0 - risk / 2.0) * (squares / freedom / (freedom + 1.0)).sqrt();
    [(log - margin).exp(), (log + margin).exp()]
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
    fn the_interval_of_totals_holds_the_true_ratio_as_often_as_it_says() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut experiment = || {
            let mut pair = || {
                let work = 10f64.powf(2.0 * random.f64());
                [1.0, 1.5].map(|factor| factor * work * (0.5 + random.f64()))
            };
            let pairs: Vec<_> = (0..200).map(|_| pair()).collect();
            ratio_of_totals(&pairs, 0.05).unwrap().1.unwrap()
        };
        let hits =
            (0..1000).filter(|_| matches!(experiment(), [low, high] if low < 1.5 && 1.5 < high));
        let hits = hits.count();
        assert!((925..=975).contains(&hits), "{hits} of 1000");
    }

    #[test]
    fn too_few_pairs_prove_nothing() {
        assert!(!Ratio::of([[1.0, 9.0], [1.0, 9.0], [0.0, 9.0]], 0.01).unwrap().above(1.0));
        assert!(Ratio::of([], 0.01).is_none());
    }
}
