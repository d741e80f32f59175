//! A row per problem, for a small suite.

use super::{credit, or_empty, ranged};
use crate::analysis::{
    grid::Set, problem::Outcome, problem::Problem, published, scores, scores::Counts,
};
use crate::export::{Best, Cells, Column, Table, count, figure};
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
            let status = outcome.map(Outcome::ending);
            let time = outcome.map(|it| (it.wall_s, measured(it.wall_s)));
            let column = column(config).ranked(Best::LeastInRow);
            let mut run = run_cells(column, [&config.name, time_key], status, time);
            if set.seed_count() > 1 {
                let seeds = outcome.map_or(&[][..], Outcome::seeds);
                let solving = seeds.iter().filter(|it| it.solved()).count();
                if (1..seeds.len()).contains(&solving) {
                    run[0].1 += &format!(" ({solving}/{})", seeds.len());
                }
                let column = Column::number(&format!("{} seeds_solved", config.name), "");
                run.push((column, or_empty(outcome.map(|_| solving))));
            }
            cells.extend(run);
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
    let is_shown = |config: &ConfigInfo| column(config).heading.is_some();
    let ours =
        solvers.iter().filter(|it| is_shown(it)).map(|it| ranged(scores::solved(set, it), count));
    let theirs = published.iter().filter(|it| is_shown(it.0)).map(|it| it.1.solved().to_string());
    let seeds = match set.seed_count() {
        1 => "",
        _ => {
            " A cell is that of the median seed, with the share of seeds that solve it if they differ."
        }
    };
    let caption = format!(
        "Seconds for each problem solved within {} s, else how the run ended: t/o is a timeout, m/o a \
         memout, and ? unknown.{seeds}{}{}",
        suite.timeout_s,
        or_empty(all_expect.map(|answer| format!(" All are {answer}."))),
        or_empty(credit(set))
    );
    let table = Table::new(format!("instances-{id}"), caption, set.problems().map(row).collect());
    Some(table.with_totals("solved", ours.chain(theirs)))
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
