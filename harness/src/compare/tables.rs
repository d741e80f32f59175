//! The tables of a comparison.

use crate::analysis::changes::{Change, Changed, Comparison};
use crate::analysis::costs::Trend;
use crate::analysis::paired::Ratio;
use crate::analysis::problem::Outcome;
use crate::export::{Cells, Column, Estimate, Section, Table, count, figure};

/// Each kind of change, with what it means.
const CHANGES: [(Change, &str); 9] = [
    (Change::Wrong, "The new answer contradicts the expected one, another run or its evidence."),
    (Change::Flipped, "The two answers contradict each other, and none is expected."),
    (Change::Lost, "Solved in the base, and no longer."),
    (Change::Crashed, "Ends in an error now, and did not in the base."),
    (Change::Missing, "Run in the base, and not now. --allow-missing accepts that."),
    (Change::MuchSlower, "Over three times the CPU time, and over a second more."),
    (Change::Unstable, "No regression: near a limit, or the repetitions or seeds disagree."),
    (Change::Edited, "No regression: the file has changed, so the two runs are not compared."),
    (Change::Gained, "Solved now, and not in the base."),
];
/// How many of the problems whose effort grew most are named.
const MOST_GROWN: usize = 5;

fn text(heading: &str, cell: &str) -> (Column, String) {
    (Column::text("", heading), cell.to_owned())
}

fn number(group: &str, heading: &str, cell: impl ToString) -> (Column, String) {
    (Column::number("", heading).under(group), cell.to_string())
}

fn row(comparison: &Comparison, rest: impl IntoIterator<Item = (Column, String)>) -> Cells {
    let names = [text("suite", &comparison.suite.name), text("config", &comparison.config.name)];
    names.into_iter().chain(rest).collect()
}

fn section(title: &str, caption: &str, rows: Vec<Cells>) -> Section {
    Section::of(title, Table::new(String::new(), caption.into(), rows))
}

/// A list for each kind of change, and then their counts.
pub fn answers(comparisons: &[Comparison]) -> Vec<Section> {
    let list = |(change, meaning): (Change, _)| {
        let rows = comparisons.iter().flat_map(|comparison| {
            let problems = comparison.changed.iter().filter(move |it| it.change == change);
            problems.map(move |problem| row(comparison, changed(problem)))
        });
        let (initial, rest) = change.name().split_at(1);
        section(&(initial.to_uppercase() + rest), meaning, rows.collect())
    };
    let counts = |comparison: &Comparison| {
        let [base, new] = comparison.solved.map(count);
        let mut cells = vec![number("", "problems", comparison.shared)];
        cells.extend([number("solved", "base", base), number("solved", "new", new)]);
        for (change, _) in CHANGES {
            let is_rare = matches!(
                change,
                Change::Crashed | Change::Missing | Change::MuchSlower | Change::Edited
            );
            if !is_rare || comparisons.iter().any(|it| it.count(change) > 0) {
                cells.push(number("", change.name(), comparison.count(change)));
            }
        }
        row(comparison, cells)
    };
    let counts = comparisons.iter().filter(|comparison| comparison.shared > 0).map(counts);
    let caption = match comparisons.iter().any(|it| it.suite.seeds.len() > 1) {
        true => "On the problems that both ran. Solved is the median over the seeds.",
        false => "On the problems that both ran.",
    };
    let counts = section("Answers", caption, counts.collect());
    CHANGES.into_iter().map(list).chain([counts]).collect()
}

fn changed(problem: &Changed) -> Cells {
    let show = |outcome: &Outcome| {
        let solved = outcome.runs().iter().filter(|run| run.status.is_answer()).count();
        let share = match outcome.runs().len() {
            1 => String::new(),
            all => format!(" (answered {solved} of {all})"),
        };
        format!("{} in {} s{share}", outcome.status, figure(outcome.wall_s))
    };
    vec![
        text("instance", problem.instance),
        text("expected", problem.expected.map_or("", |answer| answer.name())),
        text("base", &problem.base.map_or("not run".into(), show)),
        text("new", &problem.new.map_or("not run".into(), show)),
    ]
}

/// The totals, and then the problems that most of a growth comes from.
pub fn effort(comparisons: &[Comparison], tolerance: u16) -> [Section; 2] {
    let judged = comparisons.iter().filter_map(|it| Some((it, it.effort.as_ref()?)));
    let counts = |[base, new]: [f64; 2]| {
        [number("effort", "base", count(base)), number("effort", "new", count(new))]
    };
    let totals = judged.clone().map(|(comparison, effort)| {
        let mut cells =
            vec![number("", "pairs", effort.pairs), number("", "changed", effort.changed.len())];
        cells.extend(counts(effort.totals));
        cells.push(number("ratio", "of totals", figure(effort.total_ratio())));
        cells.extend([
            number("ratio", "mean", figure(effort.mean)),
            text("verdict", effort.verdict()),
        ]);
        row(comparison, cells)
    });
    let causes = judged.filter(|(_, effort)| effort.grew()).flat_map(|(comparison, effort)| {
        let grown = effort.changed.iter().filter(|(_, [base, new])| new > base).take(MOST_GROWN);
        grown.map(|&(instance, both)| {
            row(comparison, [text("instance", instance)].into_iter().chain(counts(both)))
        })
    });
    let caption = format!(
        "On the problems that both solve. Effort repeats exactly, so it is judged on any machine: \
         neither its total nor the geometric mean of new over base may grow by over {tolerance}%."
    );
    [
        section("Effort", &caption, totals.collect()),
        section("More effort", "The problems on which it grew most.", causes.collect()),
    ]
}

pub fn costs(comparisons: &[Comparison], tolerance: u16) -> Section {
    let rows = comparisons.iter().filter(|it| it.costs.pairs > 0).map(|comparison| {
        let costs = &comparison.costs;
        let time = match costs.trend {
            Some(Trend::Slower) => "SLOWER",
            Some(Trend::BusyMachine) => "busy machine?",
            Some(Trend::Faster) => "faster",
            Some(Trend::Unclear) => "unclear",
            Some(Trend::Same) => "same",
            None => "not judged",
        };
        let memory = if costs.more_memory { ", MORE MEMORY" } else { "" };
        row(
            comparison,
            [
                number("", "pairs", costs.pairs),
                number("", "base s", figure(costs.total_s[0])),
                number("", "new s", figure(costs.total_s[1])),
                number("", "wall time", ratio(costs.wall)),
                number("", "CPU time", ratio(costs.cpu)),
                number("", "memory", ratio(costs.memory)),
                text("verdict", &format!("{time}{memory}")),
            ],
        )
    });
    let any =
        |test: fn(&Comparison) -> bool, text| if comparisons.iter().any(test) { text } else { "" };
    let floor = any(
        |it| it.costs.has_floor,
        " CPU time is relative to the floor's, which cancels changes in the machine's speed.",
    );
    let advice = any(
        |it| matches!(it.costs.trend, Some(Trend::BusyMachine | Trend::Unclear)),
        " Where the verdict is open, use more problems, repetitions or a quieter machine.",
    );
    let caption = format!(
        "On the problems that both solve: the geometric mean of new over base, and its confidence \
         interval (95% for all rows together). The tolerance is {tolerance}%.{floor}{advice}"
    );
    section("Time and memory", &caption, rows.collect())
}

fn ratio(ratio: Option<Ratio>) -> String {
    ratio.map(|it| Estimate::new(it.mean, it.interval).whole()).unwrap_or_default()
}
