//! Solved problems, time and memory on one set.

use super::{config_cells, or_empty, spread_cells};
use crate::analysis::scores::{self, Common};
use crate::analysis::{grid::Set, median, paired, seeds::Spread, times::Times};
use crate::export::{Best, Cells, Column, Estimate, Table, count, figure};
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
    /// Whether no solver shares more problems with the baseline than the common ones. Otherwise its
    /// ratio leaves out just those on which it differs, and readers get that of the differences.
    is_pairwise: bool,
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
    let base = candidates.find_map(with_times);
    let is_pairwise = base.as_ref().is_some_and(|(base, _)| {
        let shared = |config| {
            times
                .get(base)
                .iter()
                .zip(times.get(config))
                .filter(|(a, b)| a.and(**b).is_some())
                .count()
        };
        common.solvers.iter().all(|it| it == base || shared(it) == common.places.len())
    });
    let scores = Scores { set, times, common, base, is_pairwise };

    let mut caption = format!("Scores on {}.", counted(set.size(), "problem"));
    if let Some((base, _)) = scores.base {
        let but = Vec::from_iter(common.left_out.iter().map(|it| it.label())).join(", ");
        caption += &format!(
            " The {time} and memory are those on the {} that all solve{}.{}",
            counted(common.places.len(), "problem"),
            if but.is_empty() {
                but
            } else {
                format!(", leaving out those that solve too few ({but})")
            },
            match is_pairwise {
                true => format!(" The ratio of the totals is to {}.", base.label()),
                false => " Those are the easy ones; the differences compare pair by pair.".into(),
            }
        );
    }
    if set.seed_count() > 1 {
        caption += " Counts and PAR-2 are medians over the seeds, with their range. The other \
                    figures are of each problem's median seed.";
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
        let best = if config.is_none() { times.best_by_seed(&members) } else { Vec::new() };
        let seeds = config.map_or(&best[..], |config| times.seeds(config));
        let solved = answers.then(|| Spread::counting(seeds, |it| it.iter().flatten().count()));
        let unique = config
            .filter(|_| answers)
            .map(|it| Spread::counting(&times.uniquely_solved(it), |it| *it));
        let par2 = answers.then(|| scores::par2_s(set, &members, seeds));

        let seconds = common.values(|at| column[at]);
        let total = seconds.as_ref().map(|seconds| figure(seconds.iter().sum()));
        let estimate = seconds.as_ref().and_then(|it| self.ratio(config, it)).unwrap_or_default();
        let (interval, Estimate { ratio, ends: [low, high] }) = (estimate.interval(), estimate);
        let median_ms = seconds.and_then(median).map(|seconds| figure(seconds * 1e3));

        let peaks = common.values(|at| Some(set.problem(at).finished(config?)?.peak_mib));
        // Memory is kept to the MiB from 10 up.
        let mib = |mib: f64| format!("{mib:.*}", usize::from(mib < 10.0));
        let max_mib = peaks.iter().flatten().copied().reduce(f64::max).map(mib);
        let median_mib = peaks.and_then(median).map(mib);

        let (name, label) = config.map_or(("", "virtual best"), |it| (&it.name, it.label()));
        let (number, mut cells) = (Column::number, config_cells(name, label));
        let least = |key, heading| number(key, heading).ranked(Best::Least);
        let spread =
            |column, spread, show| spread_cells(column, spread, show, set.seed_count() > 1);
        cells.extend(spread(number("solved", "solved").ranked(Best::Most), solved, count));
        cells.extend(spread(number("unique", "unique").ranked(Best::Most), unique, count));
        cells.extend(spread(least("par2_s", "PAR-2 s"), par2, figure));
        cells.extend([
            (number("solved_by_all", ""), common.places.len().to_string()),
            (least("total_s", "total s").under("time"), or_empty(total)),
            (number("ratio", "ratio").under("time").seen_if(self.is_pairwise), ratio),
            (number("", "95% interval").under("time").seen_if(self.is_pairwise), interval),
            (least("median_ms", "median ms").under("time"), or_empty(median_ms)),
            (least("median_peak_mib", "median").under("peak MiB").minor(), or_empty(median_mib)),
            (least("max_peak_mib", "max").under("peak MiB").minor(), or_empty(max_mib)),
            (number("ratio_low", ""), low),
            (number("ratio_high", ""), high),
        ]);
        cells
    }

    fn ratio(&self, config: Option<&ConfigInfo>, seconds: &[f64]) -> Option<Estimate> {
        let (base, theirs) = self.base.as_ref()?;
        let pairs: Vec<_> = theirs.iter().zip(seconds).map(|(&base, &new)| [base, new]).collect();
        let (ratio, interval) = paired::ratio_of_totals(&pairs, RISK)?;
        Some(match config == Some(base) {
            true => Estimate { ratio: "1".into(), ..Estimate::default() },
            false => Estimate::new(ratio, interval),
        })
    }
}
