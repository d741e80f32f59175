//! The tables of a comparison.

use crate::analysis::changes::{Change, Changed, Comparison};
use crate::analysis::costs::Trend;
use crate::analysis::paired::Ratio;
use crate::analysis::problem::Outcome;
use crate::export::{Cells, Column, Section, Table, figure};

/// Each kind of change, with its title and what it means.
const CHANGES: [(Change, &str, &str); 6] = [
    (
        Change::Wrong,
        "Wrong",
        "The new answer contradicts the expected one, another run or its model.",
    ),
    (Change::Flipped, "Flipped", "The two answers contradict each other, and none is expected."),
    (Change::Lost, "Lost", "Solved in the base, and no longer."),
    (Change::MuchSlower, "Much slower", "Over three times the CPU time, and over a second more."),
    (Change::Unstable, "Unstable", "No regression: near a limit, or the repetitions disagree."),
    (Change::Gained, "Gained", "Solved now, and not in the base."),
];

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
    let list = |(change, title, meaning)| {
        let rows = comparisons.iter().flat_map(|comparison| {
            let problems = comparison.changed.iter().filter(move |it| it.change == change);
            problems.map(move |problem| row(comparison, changed(problem)))
        });
        section(title, meaning, rows.collect())
    };
    let counts = |comparison: &Comparison| {
        let [base, new] = comparison.solved;
        let mut cells = vec![number("", "problems", comparison.shared)];
        cells.extend([number("solved", "base", base), number("solved", "new", new)]);
        for (change, title, _) in CHANGES.iter().filter(|it| it.0 != Change::MuchSlower) {
            let count = comparison.changed.iter().filter(|it| it.change == *change).count();
            cells.push(number("", &title.to_lowercase(), count));
        }
        row(comparison, cells)
    };
    let counts = comparisons.iter().filter(|comparison| comparison.shared > 0).map(counts);
    let counts = section("Answers", "On the problems that both ran.", counts.collect());
    CHANGES.into_iter().map(list).chain([counts]).collect()
}

fn changed(problem: &Changed) -> Cells {
    let show = |outcome: &Outcome| {
        let solved = outcome.runs.iter().filter(|run| run.status.is_answer()).count();
        let share = match outcome.runs.len() {
            1 => String::new(),
            all => format!(" (answered {solved} of {all})"),
        };
        format!("{} in {} s{share}", outcome.status, figure(outcome.wall_s))
    };
    vec![
        text("instance", problem.instance),
        text("expected", problem.expected.map_or("", |answer| answer.name())),
        text("base", &problem.base.map_or("not run".into(), show)),
        text("new", &show(problem.new)),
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
    match ratio {
        Some(Ratio { mean, interval: Some([low, high]), .. }) => {
            format!("{mean:.2} ({low:.2}-{high:.2})")
        }
        Some(Ratio { mean, .. }) => format!("{mean:.2}"),
        None => String::new(),
    }
}
