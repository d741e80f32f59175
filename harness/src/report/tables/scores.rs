//! Solved problems, time and memory on one set.

use super::{config_cells, or_empty};
use crate::analysis::scores::{self, Common};
use crate::analysis::{grid::Set, median, paired, significant, times::Times};
use crate::export::{Best, Cells, Column, Table, figure};
use crate::store::ConfigInfo;
use crate::text::counted;

const RISK: f64 = 0.05;

/// What all rows of the table rest on.
struct Scores<'a> {
    set: &'a Set<'a>,
    times: &'a Times<'a>,
    common: &'a Common<'a>,
    /// The baseline, and its times on the common problems.
    base: Option<(&'a ConfigInfo, Vec<f64>)>,
}

/// The ratios are to `baseline` if it has times here, else to the first row that has.
pub fn table<'a>(
    set: &'a Set<'a>,
    id: &str,
    (times, common): (&'a Times<'a>, &'a Common<'a>),
    baseline: Option<&'a ConfigInfo>,
    time: &str,
) -> Table {
    let with_times = |config: &'a ConfigInfo| {
        let column = times.get(config);
        Some((config, common.values(|at| column[at])?))
    };
    let mut candidates =
        baseline.filter(|it| set.has(it)).into_iter().chain(set.configs.iter().copied());
    let scores = Scores { set, times, common, base: candidates.find_map(with_times) };

    let mut caption = format!("Scores on {}.", counted(set.size(), "problem"));
    if let Some((base, _)) = scores.base {
        let but = Vec::from_iter(common.left_out.iter().map(|it| it.label())).join(", ");
        caption += &format!(
            " The {time} and memory are those on the {} that all solve{}. The ratio of the totals is to {}.",
            counted(common.places.len(), "problem"),
            if but.is_empty() {
                but
            } else {
                format!(", leaving out those that solve too few ({but})")
            },
            base.label()
        );
    }
    let mut rows: Vec<_> = set.configs.iter().map(|&config| scores.row(Some(config))).collect();
    rows.extend((set.solvers().len() > 1).then(|| scores.row(None)));
    let unranked =
        (0..rows.len()).filter(|&at| set.configs.get(at).is_none_or(|it| it.floor)).collect();
    Table { unranked, hides_zeros: true, ..Table::new(format!("scores-{id}"), caption, rows) }
}

impl Scores<'_> {
    /// With no `config`, the row of the virtual best solver.
    fn row(&self, config: Option<&ConfigInfo>) -> Cells {
        let Self { set, times, common, .. } = *self;
        let members = config.map_or_else(|| set.solvers(), |config| vec![config]);
        let column = config.map_or_else(|| times.best(&members), |it| times.get(it).clone());
        let answers = config.is_none_or(|config| !config.floor);
        let solved = answers.then(|| column.iter().flatten().count());
        let unique = config.filter(|_| answers).map(|config| times.uniquely_solved(config));
        let par2 = answers.then(|| figure(scores::par2_s(set, &members)));

        let seconds = common.values(|at| column[at]);
        let total = seconds.as_ref().map(|seconds| figure(seconds.iter().sum()));
        let [ratio, low, high] =
            seconds.as_ref().map(|it| self.ratio(config, it)).unwrap_or_default();
        let interval = if low.is_empty() { String::new() } else { format!("{low}–{high}") };
        let median_ms = seconds.and_then(median).map(|seconds| figure(seconds * 1e3));

        let peaks = common.values(|at| Some(set.problem(at).finished(config?)?.peak_mib));
        // Memory is kept to the MiB from 10 up.
        let mib = |mib: f64| format!("{mib:.*}", usize::from(mib < 10.0));
        let max_mib = peaks.iter().flatten().copied().reduce(f64::max).map(mib);
        let median_mib = peaks.and_then(median).map(mib);

        let (name, label) = config.map_or(("", "virtual best"), |it| (&it.name, it.label()));
        let (number, mut cells) = (Column::number, config_cells(name, label));
        let least = |key, heading| number(key, heading).ranked(Best::Least);
        cells.extend([
            (number("solved", "solved").ranked(Best::Most), or_empty(solved)),
            (number("unique", "unique").ranked(Best::Most), or_empty(unique)),
            (least("par2_s", "PAR-2 s"), or_empty(par2)),
            (number("solved_by_all", ""), common.places.len().to_string()),
            (least("total_s", "total s").under("time"), or_empty(total)),
            (number("ratio", "ratio").under("time"), ratio),
            (number("", "95% interval").under("time"), interval),
            (least("median_ms", "median ms").under("time"), or_empty(median_ms)),
            (least("median_peak_mib", "median").under("peak MiB").minor(), or_empty(median_mib)),
            (least("max_peak_mib", "max").under("peak MiB").minor(), or_empty(max_mib)),
            (number("ratio_low", ""), low),
            (number("ratio_high", ""), high),
        ]);
        cells
    }

    /// The ratio and the ends of its interval, as far as there are any.
    fn ratio(&self, config: Option<&ConfigInfo>, seconds: &[f64]) -> [String; 3] {
        let Some((base, theirs)) = &self.base else { return Default::default() };
        let pairs: Vec<_> = theirs.iter().zip(seconds).map(|(&base, &new)| [base, new]).collect();
        match paired::ratio_of_totals(&pairs, RISK) {
            Some(_) if config == Some(base) => ["1".to_owned(), String::new(), String::new()],
            Some((ratio, Some([low, high]))) => as_precise_as_known([ratio, low, high]),
            ratio => [or_empty(ratio.map(|it| figure(it.0))), String::new(), String::new()],
        }
    }
}

/// A ratio and the ends of its interval, with the decimals that give the interval's width two
/// digits, but no more than three digits of the ratio.
fn as_precise_as_known(figures @ [ratio, low, high]: [f64; 3]) -> [String; 3] {
    let decimals_for = |digits: f64, value: f64| digits - 1.0 - value.log10().floor();
    let decimals = decimals_for(2.0, high - low).max(decimals_for(2.0, ratio));
    let decimals = decimals.min(decimals_for(3.0, significant(ratio))).clamp(0.0, 6.0) as usize;
    figures.map(|figure| format!("{:.decimals$}", significant(figure)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_has_no_digits_that_its_interval_makes_meaningless() {
        assert_eq!(as_precise_as_known([1.0234, 1.0201, 1.0267]), ["1.02", "1.02", "1.03"]);
        assert_eq!(as_precise_as_known([2.321, 1.234, 4.456]), ["2.3", "1.2", "4.5"]);
        assert_eq!(as_precise_as_known([0.07123, 0.0561, 0.0904]), ["0.071", "0.056", "0.090"]);
    }
}
