//! Whether the search grew between two result folders. An effort count repeats exactly and is the
//! same on every machine, so it needs no interval.

use super::costs::Pair;
use crate::store::ConfigInfo;

/// On the problems that both sides solve under one seed.
pub struct Effort<'a> {
    pub pairs: usize,
    /// The base's and the new one.
    pub totals: [f64; 2],
    /// The geometric mean of new over base.
    pub mean: f64,
    /// The problems whose effort changed, with both counts, the largest growth first.
    pub changed: Vec<(&'a str, [f64; 2])>,
    threshold: f64,
}

impl<'a> Effort<'a> {
    /// Nothing unless both `configs` count the same thing, and some pair has both counts.
    pub fn of(pairs: &[Pair<'_, 'a>], configs: [&ConfigInfo; 2], threshold: f64) -> Option<Self> {
        let counts = |pair: &Pair<'_, 'a>| {
            let [base, new] = pair.outcomes.map(|outcome| outcome.typical);
            let counts = [configs[0].effort_of(base)?, configs[1].effort_of(new)?];
            (base.seed == new.seed).then_some((&*new.instance, counts.map(|it| it.max(0.0))))
        };
        let mut counts: Vec<_> = pairs.iter().filter_map(counts).collect();
        if counts.is_empty() || configs[0].effort != configs[1].effort {
            return None;
        }
        let (pairs, totals) =
            (counts.len(), [0, 1].map(|side| counts.iter().map(|it| it.1[side]).sum()));
        let mean = (counts.iter().map(|it| ratio(it.1).ln()).sum::<f64>() / pairs as f64).exp();
        counts.retain(|(_, [base, new])| base != new);
        counts.sort_by(|(_, a), (_, b)| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        Some(Self { pairs, totals, mean, changed: counts, threshold })
    }

    pub fn total_ratio(&self) -> f64 {
        ratio(self.totals)
    }

    /// The mean shows growth on many easy problems, and the total on a few hard ones.
    pub fn grew(&self) -> bool {
        self.mean.max(self.total_ratio()) > self.threshold
    }

    pub fn verdict(&self) -> &'static str {
        match self.mean.min(self.total_ratio()) {
            _ if self.grew() => "MORE EFFORT",
            _ if self.changed.is_empty() => "identical",
            ratio if ratio < 1.0 / self.threshold => "less effort",
            _ => "same",
        }
    }
}

/// No effort at all counts as one step.
fn ratio(counts: [f64; 2]) -> f64 {
    let [base, new] = counts.map(|count| if count > 0.0 { count } else { 1.0 });
    new / base
}
