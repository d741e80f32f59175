//! How the runs on one set ended.

use super::{config_cells, credit, limits, or_empty, seed_remark, spread_cells};
use crate::analysis::{grid::Set, problem::Outcome, published, scores::Counts, seeds::Spread};
use crate::export::{Best, Column, Table, count};
use crate::store::{ConfigInfo, Model};
use crate::text::counted;

pub fn table(set: &Set, id: &str) -> Table {
    let (credit, solvers) = (credit(set), set.solvers());
    let occurs = |test: fn(&Outcome) -> bool| set.problems().flat_map(|it| it.outcomes()).any(test);
    let (is_repeated, has_unconfirmed) =
        (occurs(|it| it.is_unsteady()), occurs(|it| it.is_unconfirmed()));
    let checks_models = solvers.iter().any(|config| config.check_models);
    let row = |config: &ConfigInfo| {
        let (seeds, mut cells) =
            (Counts::by_seed(set, config), config_cells(&config.name, config.label()));
        let spread = |name, best, of: fn(&Counts) -> usize| {
            let column = Column { best, ..Column::number(name, name) };
            spread_cells(column, Some(Spread::counting(&seeds, of)), count, set.seed_count() > 1)
        };
        cells.extend(spread("sat", Some(Best::Most), |it| it.sat));
        cells.extend(spread("unsat", Some(Best::Most), |it| it.unsat));
        cells.extend(spread("unknown", Some(Best::Least), |it| it.unknown));
        if credit.is_some() {
            let theirs =
                published::row_beside(config, set).and_then(|row| published::counts(set, &row));
            let theirs = theirs.map(|it| [it.sat, it.unsat, it.unknown]);
            for (index, name) in ["sat", "unsat", "unknown"].into_iter().enumerate() {
                let column = Column::number(&format!("published_{name}"), name).under("published");
                cells.push((column, or_empty(theirs.map(|counts| counts[index]))));
            }
        }
        // Under any seed, since no median may hide these.
        let those = |name, test: fn(&Outcome) -> bool| {
            (Column::number(name, name), set.count(config, test).to_string())
        };
        cells.push(those("wrong", |it| it.is_wrong()));
        cells.extend(spread("timeout", None, |it| it.timeout));
        cells.extend(spread("memout", None, |it| it.memout));
        cells.extend(spread("error", None, |it| it.error));
        cells.extend(is_repeated.then(|| those("unsteady", |it| it.is_unsteady())));
        let is_unchecked =
            |it: &Outcome| it.runs.iter().any(|run| run.model == Some(Model::Unchecked));
        cells.extend(checks_models.then(|| those("unchecked", is_unchecked)));
        cells.extend(has_unconfirmed.then(|| those("unconfirmed", |it| it.is_unconfirmed())));
        cells
    };
    let caption = format!(
        "Answers on {} at {}. Unknown includes timeout, memout and error.{}{}",
        counted(set.size(), "problem"),
        limits(set),
        seed_remark(set),
        credit.as_deref().unwrap_or_default()
    );
    let rows = solvers.iter().copied().map(row).collect();
    Table { hides_zeros: true, ..Table::new(format!("counts-{id}"), caption, rows) }
}
