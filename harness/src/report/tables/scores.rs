//! Solved problems, time and memory on one set.

use super::{config_cells, or_empty};
use crate::analysis::scores::{self, Common, Spread};
use crate::analysis::{grid::Set, paired, problem::Problem, significant};
use crate::export::{Best, Cells, Column, Table, figure};
use crate::store::ConfigInfo;
use crate::text::counted;

const RISK: f64 = 0.05;

/// One configuration, or the virtual best of several.
struct Line<'a> {
    name: &'a str,
    label: &'a str,
    members: &'a [&'a ConfigInfo],
}

impl Line<'_> {
    fn seconds(&self, problem: &Problem) -> Option<f64> {
        match self.members {
            [config] => Some(problem.finished(config)?.wall_s),
            members => problem.best_s(members),
        }
    }
}

/// The ratios are to `baseline` if it has times here, else to the first row that has.
pub fn table(
    set: &Set,
    id: &str,
    common: &Common,
    baseline: Option<&ConfigInfo>,
    time: &str,
) -> Table {
    let solvers = set.solvers();
    let has_times =
        |config: &&ConfigInfo| common.problems.iter().all(|it| it.finished(config).is_some());
    let base = baseline.into_iter().chain(set.configs.iter().copied()).find(has_times);
    let lines = set.configs.chunks(1).map(|it| Line {
        name: &it[0].name,
        label: it[0].label(),
        members: it,
    });
    let best = Line { name: "", label: "virtual best", members: &solvers };
    let lines: Vec<_> = lines.chain((solvers.len() > 1).then_some(best)).collect();

    let mut caption = format!("Scores on {}.", counted(set.size(), "problem"));
    if let Some(base) = base.filter(|_| !common.problems.is_empty()) {
        let but = Vec::from_iter(common.left_out.iter().map(|it| it.label())).join(", ");
        caption += &format!(
            " The {time} and memory are those on the {} that all solve{}. The ratio of the totals is to {}.",
            counted(common.problems.len(), "problem"),
            if but.is_empty() {
                but
            } else {
                format!(", leaving out those that solve too few ({but})")
            },
            base.label()
        );
    }
    let is_unranked = |&at: &usize| !matches!(lines[at].members, [config] if !config.floor);
    let rows = lines.iter().map(|line| row(set, common, line, base)).collect();
    let unranked = (0..lines.len()).filter(is_unranked).collect();
    Table { unranked, hides_zeros: true, ..Table::new(format!("scores-{id}"), caption, rows) }
}

fn row(set: &Set, common: &Common, line: &Line, base: Option<&ConfigInfo>) -> Cells {
    let single = Some(line.members).filter(|members| members.len() == 1).map(|members| members[0]);
    let answers = line.members.iter().any(|config| !config.floor).then_some(line.members);
    let solved = answers.map(|it| set.problems().filter(|p| p.best_s(it).is_some()).count());
    let unique = single.filter(|it| !it.floor).map(|config| scores::uniquely_solved(set, config));
    let time = Spread::of(&common.problems, |problem| line.seconds(problem));
    let memory = Spread::of(&common.problems, |problem| Some(problem.finished(single?)?.peak_mib));
    let pairs =
        common.problems.iter().map(|it| Some([it.finished(base?)?.wall_s, line.seconds(it)?]));
    let ratio = pairs.collect::<Option<Vec<_>>>().and_then(|it| paired::ratio_of_totals(&it, RISK));
    let [ratio, low, high] = match ratio {
        Some(_) if single == base => ["1".to_owned(), String::new(), String::new()],
        Some((ratio, Some([low, high]))) => as_precise_as_known([ratio, low, high]),
        ratio => [or_empty(ratio.map(|it| figure(it.0))), String::new(), String::new()],
    };
    let interval = if low.is_empty() { String::new() } else { format!("{low}–{high}") };
    // Memory is kept to the MiB from 10 up.
    let mib = |mib: f64| format!("{mib:.*}", usize::from(mib < 10.0));

    let (number, mut cells) = (Column::number, config_cells(line.name, line.label));
    let least = |key, heading| number(key, heading).ranked(Best::Least);
    cells.extend([
        (number("solved", "solved").ranked(Best::Most), or_empty(solved)),
        (number("unique", "unique").ranked(Best::Most), or_empty(unique)),
        (least("par2_s", "PAR-2 s"), or_empty(answers.map(|it| figure(scores::par2_s(set, it))))),
        (number("solved_by_all", ""), common.problems.len().to_string()),
        (least("total_s", "total s").under("time"), or_empty(time.map(|it| figure(it.total)))),
        (number("ratio", "ratio").under("time"), ratio),
        (number("", "95% interval").under("time"), interval),
        (
            least("median_ms", "median ms").under("time"),
            or_empty(time.map(|it| figure(it.median * 1e3))),
        ),
        (
            least("median_peak_mib", "median").under("peak MiB").minor(),
            or_empty(memory.map(|it| mib(it.median))),
        ),
        (
            least("max_peak_mib", "max").under("peak MiB").minor(),
            or_empty(memory.map(|it| mib(it.max))),
        ),
        (number("ratio_low", ""), low),
        (number("ratio_high", ""), high),
    ]);
    cells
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
