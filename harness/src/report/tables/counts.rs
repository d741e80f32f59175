//! How the runs on one set ended.

use super::{config_cells, credit, limits, or_empty};
use crate::analysis::{grid::Set, problem::Outcome, published, scores::Counts};
use crate::export::{Best, Column, Table};
use crate::store::{ConfigInfo, Model};
use crate::text::counted;

pub fn table(set: &Set, id: &str) -> Table {
    let (credit, solvers) = (credit(set), set.solvers());
    let is_repeated = set.cells().any(|(_, _, outcome)| outcome.is_unsteady());
    let checks_models = solvers.iter().any(|config| config.check_models);
    let row = |config: &ConfigInfo| {
        let Counts { sat, unsat, unknown, wrong, timeout, memout, error } = Counts::of(set, config);
        let mut cells = config_cells(&config.name, config.label());
        let ranked =
            |name, count: usize, best| (Column::number(name, name).ranked(best), count.to_string());
        cells.extend([ranked("sat", sat, Best::Most), ranked("unsat", unsat, Best::Most)]);
        cells.push(ranked("unknown", unknown, Best::Least));
        if credit.is_some() {
            let theirs =
                published::row_beside(config, set).and_then(|row| published::counts(set, &row));
            let theirs = theirs.map(|it| [it.sat, it.unsat, it.unknown]);
            for (index, name) in ["sat", "unsat", "unknown"].into_iter().enumerate() {
                let column = Column::number(&format!("published_{name}"), name).under("published");
                cells.push((column, or_empty(theirs.map(|counts| counts[index]))));
            }
        }
        let count = |name, count: usize| (Column::number(name, name), count.to_string());
        cells.extend([count("wrong", wrong), count("timeout", timeout)]);
        cells.extend([count("memout", memout), count("error", error)]);
        let those = |test: fn(&Outcome) -> bool| {
            set.problems().filter_map(|it| it.outcome(config)).filter(|it| test(it)).count()
        };
        cells.extend(is_repeated.then(|| count("unsteady", those(|it| it.is_unsteady()))));
        let is_unchecked =
            |it: &Outcome| it.runs.iter().any(|run| run.model == Some(Model::Unchecked));
        cells.extend(checks_models.then(|| count("unchecked", those(is_unchecked))));
        cells
    };
    let caption = format!(
        "Answers on {} at {}. Unknown includes timeout, memout and error.{}",
        counted(set.size(), "problem"),
        limits(set),
        credit.as_deref().unwrap_or_default()
    );
    let rows = solvers.iter().copied().map(row).collect();
    Table { hides_zeros: true, ..Table::new(format!("counts-{id}"), caption, rows) }
}
