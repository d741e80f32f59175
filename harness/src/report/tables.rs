//! The report's tables.

use crate::analysis::grid::{Problem, Set, label};
use crate::analysis::published;
use crate::analysis::scores::{self, Counts, Spread};
use crate::export::{Cells, Column, Table, figure};
use crate::store::{ConfigInfo, Manifest, Status};

/// Up to here a suite gets a table with a row per problem.
const MAX_LISTED_PROBLEMS: usize = 50;
/// Beyond this, readers of that table see only the main configurations.
const MAX_LISTED_CONFIGS: usize = 6;

fn or_empty<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

fn config_cells(name: &str, label: String) -> Cells {
    vec![(Column::text("config", ""), name.into()), (Column::text("label", "configuration"), label)]
}

pub fn wrong_answers(suites: &[Set]) -> Table {
    let mut rows = Vec::new();
    for set in suites {
        for (problem, config, outcome) in set.cells().filter(|(_, _, outcome)| outcome.wrong) {
            let against = match problem.expected {
                Some(expected) => format!("expected {expected}"),
                None => {
                    let other =
                        if outcome.status == Status::Sat { Status::Unsat } else { Status::Sat };
                    let disagrees = |config: &&&ConfigInfo| {
                        let runs = problem.outcome(config).map_or(&[][..], |it| &it.runs);
                        runs.iter().any(|run| run.status == other)
                    };
                    let witness = set.configs.iter().find(disagrees);
                    format!("{other} from {}", or_empty(witness, |it| it.name.clone()))
                }
            };
            let status = outcome.status.name();
            rows.push(
                [&set.name, problem.name, &config.name, status, &against].map(String::from).into(),
            );
        }
    }
    Table {
        id: "wrong-answers".into(),
        caption: "These answers contradict the expected one or another run. None counts as solved."
            .into(),
        columns: ["suite", "instance", "config", "answer", "contradicts"]
            .map(|name| Column::text(name, name))
            .into(),
        rows,
        ..Table::default()
    }
}

/// The published counts of `config` on all suites of `set`.
fn published_counts(set: &Set, config: &ConfigInfo) -> Option<[usize; 3]> {
    set.suites.iter().try_fold([0; 3], |[sat, unsat, unknown], suite| {
        let counts = published::counts(suite, config)?;
        Some([sat + counts.sat, unsat + counts.unsat, unknown + counts.unknown])
    })
}

/// Whose figures stand beside ours, if anybody's do.
fn credit(set: &Set) -> String {
    let counts = set.configs.iter().find_map(|config| published_counts(set, config));
    or_empty(counts, |counts| {
        format!(
            " Published: by Frohn and Giesl, for their own programs on all {} problems at {} s.",
            counts.iter().sum::<usize>(),
            published::timeout_s(set.suites[0])
        )
    })
}

pub fn counts(set: &Set, id: &str) -> Table {
    let credit = credit(set);
    let row = |config: &ConfigInfo| {
        let Counts { sat, unsat, unknown, wrong, timeout, memout, error } = Counts::of(set, config);
        let mut cells = config_cells(&config.name, label(config));
        let count = |name, count: usize| (Column::number(name, name), count.to_string());
        cells.extend([count("sat", sat), count("unsat", unsat), count("unknown", unknown)]);
        if !credit.is_empty() {
            let theirs = published_counts(set, config);
            for (index, name) in ["sat", "unsat", "unknown"].into_iter().enumerate() {
                let column = Column::number(&format!("published_{name}"), name).under("published");
                cells.push((column, or_empty(theirs, |counts| counts[index].to_string())));
            }
        }
        cells.extend([count("wrong", wrong), count("timeout", timeout)]);
        cells.extend([count("memout", memout), count("error", error)]);
        cells
    };
    let caption = format!(
        "Answers on {} at {} s. Unknown includes timeout, memout and error.{credit}",
        super::problems(set.problems.len()),
        set.timeout_s()
    );
    Table::new(format!("counts-{id}"), caption, set.solvers().into_iter().map(row).collect())
}

pub fn scores(set: &Set, id: &str) -> Table {
    let (common, solvers) = (scores::solved_by_all(set), set.solvers());
    let time = |config| Spread::of(&common, |problem| Some(problem.finished(config)?.wall_s));
    let first = time(set.configs[0]).map(|time| time.total).filter(|total| *total > 0.0);
    let row = |name: &str, label, members: &[&ConfigInfo], time: Option<Spread>, own| {
        let (unique, memory): (Option<usize>, Option<Spread>) = own;
        let answers = members.iter().any(|config| !config.floor).then_some(members);
        let solved = |it| set.problems.iter().filter(|p| p.best_s(it).is_some()).count();
        let (number, mut cells) = (Column::number, config_cells(name, label));
        cells.extend([
            (number("solved", "solved"), or_empty(answers, |it| solved(it).to_string())),
            (number("unique", "unique"), or_empty(unique, |count| count.to_string())),
            (number("par2_s", "PAR-2 s"), or_empty(answers, |it| figure(scores::par2_s(set, it)))),
            (number("solved_by_all", ""), common.len().to_string()),
        ]);
        let costs = [
            ("time", "total_s", "total s", time.map(|it| it.total)),
            ("time", "ratio", "ratio", time.zip(first).map(|(it, first)| it.total / first)),
            ("time", "median_ms", "median ms", time.map(|it| it.median * 1e3)),
            ("peak MiB", "median_peak_mib", "median", memory.map(|it| it.median)),
            ("peak MiB", "max_peak_mib", "max", memory.map(|it| it.max)),
        ];
        cells.extend(costs.map(|(group, key, heading, value)| {
            (number(key, heading).under(group), or_empty(value, figure))
        }));
        cells
    };
    let rows = set.configs.iter().map(|&config| {
        let unique = (!config.floor).then(|| scores::uniquely_solved(set, config));
        let memory = Spread::of(&common, |problem| Some(problem.finished(config)?.peak_mib));
        row(&config.name, label(config), &[config], time(config), (unique, memory))
    });
    let best = (solvers.len() > 1).then(|| {
        let time = Spread::of(&common, |problem| problem.best_s(&solvers));
        row("", "virtual best".into(), &solvers, time, (None, None))
    });
    let caption = format!(
        "Scores on {}. Wall time and memory are those on the {} that all solve; \
         the ratio is to the first row.",
        super::problems(set.problems.len()),
        super::problems(common.len())
    );
    Table::new(format!("scores-{id}"), caption, rows.chain(best).collect())
}

/// A row per problem, for a small suite. A sample of one of the paper's large ones has none.
pub fn instances(set: &Set, id: &str) -> Option<Table> {
    let [suite] = set.suites[..] else { return None };
    let solvers = set.solvers();
    let published = |&config| Some((config, published::counts(suite, config)?));
    let published: Vec<(&ConfigInfo, Counts)> = solvers.iter().filter_map(published).collect();
    let size = published.first().map_or(set.problems.len(), |(_, counts)| counts.total());
    if size.max(set.problems.len()) > MAX_LISTED_PROBLEMS {
        return None;
    }
    let heading = |config: &ConfigInfo| {
        let main = config.disable.is_empty() || published.iter().any(|(it, _)| *it == config);
        if main || solvers.len() <= MAX_LISTED_CONFIGS { label(config) } else { String::new() }
    };
    let row = |problem: &Problem| {
        let expected = or_empty(problem.expected, |answer| answer.to_string());
        let mut cells = vec![
            (Column::text("instance", "instance"), problem.name.to_owned()),
            (Column::text("expected", "expected"), expected),
        ];
        for config in &solvers {
            let outcome = problem.outcome(config);
            let status = outcome.map(|it| if it.wrong { "wrong" } else { it.status.name() });
            let column = Column::number("", &heading(config));
            cells.extend(run_cells(column, &config.name, status, outcome.map(|it| it.wall_s)));
        }
        for (config, _) in &published {
            let run = published::run(suite, config, problem.name);
            let (status, seconds) = (run.map(|it| it.status.name()), run.and_then(|it| it.wall_s));
            let column = Column::number("", &heading(config)).under("published");
            cells.extend(run_cells(column, &format!("published {}", config.name), status, seconds));
        }
        cells
    };
    let counts = solvers.iter().map(|config| Counts::of(set, config));
    let counts = counts.chain(published.iter().map(|(_, counts)| *counts));
    let solved = counts.flat_map(|it| [it.solved().to_string(), String::new(), String::new()]);
    let totals = Some(["solved".into(), String::new()].into_iter().chain(solved).collect());
    let caption = format!(
        "Seconds for each problem solved within {} s, else how the run ended.{}",
        suite.timeout_s,
        credit(set)
    );
    let rows = set.problems.iter().map(row).collect();
    Some(Table { totals, ..Table::new(format!("instances-{id}"), caption, rows) })
}

/// One cell for readers, in `column`, and two for programs.
fn run_cells(column: Column, key: &str, status: Option<&str>, seconds: Option<f64>) -> Cells {
    let status = status.unwrap_or_default();
    // The paper gives hundredths of a second.
    let decimals = if column.group.is_empty() { 3 } else { 2 };
    let brief = match (status, seconds) {
        ("sat" | "unsat", Some(seconds)) => format!("{seconds:.decimals$}"),
        _ => status.to_owned(),
    };
    vec![
        (column, brief),
        (Column::text(&format!("{key} status"), ""), status.to_owned()),
        (Column::number(&format!("{key} wall_s"), ""), or_empty(seconds, |it| it.to_string())),
    ]
}

pub fn configurations(manifest: &Manifest) -> Table {
    let row = |config: &ConfigInfo| {
        let disabled = config.disable.iter().map(|technique| format!(", no {technique}"));
        let preset =
            or_empty(config.preset.as_ref(), |it| it.clone() + &disabled.collect::<String>());
        vec![
            (Column::text("config", "name"), config.name.clone()),
            (Column::text("label", "label"), label(config)),
            (Column::text("preset", "preset"), preset),
            (Column::text("version", "version"), config.version.clone().unwrap_or_default()),
        ]
    };
    let rows = manifest.configs.iter().map(row).collect();
    Table::new("configurations".into(), "What each configuration ran.".into(), rows)
}
