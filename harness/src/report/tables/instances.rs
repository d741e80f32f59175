//! A row per problem, for a small suite.

use super::{credit, or_empty};
use crate::analysis::{grid::Set, problem::Problem, published, scores::Counts};
use crate::export::{Best, Cells, Column, Table, figure};
use crate::store::ConfigInfo;

/// Up to here a suite gets this table.
const MAX_PROBLEMS: usize = 50;
/// Beyond this, its readers see only the main configurations.
const MAX_CONFIGS: usize = 6;

/// A sample of one of the paper's large suites has none. `time_key` names the times in CSV.
pub fn table(set: &Set, id: &str, time_key: &str) -> Option<Table> {
    let [suite] = set.suites[..] else { return None };
    let solvers = set.solvers();
    let published = |&config| {
        let row = published::row_beside(config, set)?;
        Some((config, published::counts(set, &row)?, row))
    };
    let published: Vec<(&ConfigInfo, Counts, String)> =
        solvers.iter().filter_map(published).collect();
    let size = published.first().map_or(set.size(), |(_, counts, _)| counts.total());
    if size.max(set.size()) > MAX_PROBLEMS {
        return None;
    }
    let column = |config: &ConfigInfo| {
        let row = published::row(config);
        let is_ablation =
            !config.disable.is_empty() || row.as_ref().is_some_and(|it| it.starts_with("no-"));
        let is_main = !is_ablation || published.iter().any(|it| Some(&it.2) == row.as_ref());
        Column::number(
            "",
            if is_main || solvers.len() <= MAX_CONFIGS { config.label() } else { "" },
        )
    };
    let first = set.problems().next()?.expected;
    let all_expect = first.filter(|_| set.problems().all(|it| it.expected == first));
    let row = |problem: &Problem| {
        let mut cells = vec![
            (Column::text("instance", ""), problem.name.to_owned()),
            (
                Column::text("", "instance"),
                problem.name.strip_suffix(".smt2").unwrap_or(problem.name).to_owned(),
            ),
            (
                Column::text("expected", if all_expect.is_some() { "" } else { "expected" }),
                or_empty(problem.expected),
            ),
        ];
        for config in &solvers {
            let outcome = problem.outcome(config);
            let status = outcome.map(|it| if it.is_wrong() { "wrong" } else { it.status.name() });
            let time = outcome.map(|it| (it.wall_s, measured(it.wall_s)));
            cells.extend(run_cells(
                column(config).ranked(Best::LeastInRow),
                [&config.name, time_key],
                status,
                time,
            ));
        }
        for (config, _, row) in &published {
            let run = published::run(suite, row, problem.name);
            // The paper gives hundredths of a second.
            let time =
                run.and_then(|it| it.wall_s).map(|seconds| (seconds, format!("{seconds:.2}")));
            let (column, key) =
                (column(config).under("published"), format!("published {}", config.name));
            cells.extend(run_cells(column, [&key, "wall_s"], run.map(|it| it.status.name()), time));
        }
        cells
    };
    let counts = solvers.iter().map(|config| Counts::of(set, config));
    let counts = counts.chain(published.iter().map(|(_, counts, _)| *counts));
    let solved = counts.flat_map(|it| [it.solved().to_string(), String::new(), String::new()]);
    let totals = Some(["", "solved", ""].map(String::from).into_iter().chain(solved).collect());
    let caption = format!(
        "Seconds for each problem solved within {} s, else how the run ended: t/o is a timeout, m/o a \
         memout, and ? unknown.{}{}",
        suite.timeout_s,
        or_empty(all_expect.map(|answer| format!(" All are {answer}."))),
        or_empty(credit(set))
    );
    Some(Table {
        totals,
        ..Table::new(format!("instances-{id}"), caption, set.problems().map(row).collect())
    })
}

/// To the millisecond, and to three digits at most.
fn measured(seconds: f64) -> String {
    if seconds < 1.0 { format!("{seconds:.3}") } else { figure(seconds) }
}

/// One cell for readers, in `column`, and two for programs.
fn run_cells(
    column: Column,
    [key, time_key]: [&str; 2],
    status: Option<&str>,
    time: Option<(f64, String)>,
) -> Cells {
    let (status, (seconds, shown)) = (status.unwrap_or_default(), time.unzip());
    let brief = match status {
        "sat" | "unsat" => shown.unwrap_or(status.to_owned()),
        "timeout" => "t/o".into(),
        "memout" => "m/o".into(),
        "unknown" => "?".into(),
        _ => status.to_owned(),
    };
    vec![
        (column, brief),
        (Column::text(&format!("{key} status"), ""), status.to_owned()),
        (Column::number(&format!("{key} {time_key}"), ""), or_empty(seconds)),
    ]
}
