//! How the runs on one set ended.

use super::{config_cells, credit, limits, or_empty, seed_remark, spread_cells};
use crate::analysis::{grid::Set, problem::Outcome, published, scores::Counts, seeds::Spread};
use crate::export::{Best, Column, Table, count};
use crate::store::{ConfigInfo, Fate};
use crate::text::counted;

pub fn table(set: &Set, id: &str) -> Table {
    let (credit, solvers) = (credit(set), set.solvers());
    // Under any seed, since no median may hide these.
    let those = |test: fn(&Outcome) -> bool| set.count(&solvers, test);
    let if_any = |counts: Vec<usize>| counts.iter().any(|&count| count > 0).then_some(counts);
    let wrong = those(|it| it.is_wrong());
    let checks_models = solvers.iter().any(|config| config.check_models);
    let is_unchecked =
        |it: &Outcome| it.runs().iter().any(|run| run.model == Some(Fate::Unchecked));
    let doubts = [
        ("unsteady", if_any(those(|it| it.is_unsteady()))),
        ("unchecked", checks_models.then(|| those(is_unchecked))),
        ("unconfirmed", if_any(those(|it| it.is_unconfirmed()))),
    ];
    let row = |(place, config): (usize, &ConfigInfo)| {
        let (seeds, mut cells) =
            (Counts::by_seed(set, config), config_cells(&config.name, config.label()));
        let spread = |name, best, of: fn(&Counts) -> usize| {
            let column = Column { best, ..Column::number(name, name) };
            spread_cells(column, Some(Spread::counting(seeds, of)), count, set.seed_count() > 1)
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
        let own = |name, counts: &[usize]| (Column::number(name, name), counts[place].to_string());
        cells.push(own("wrong", &wrong));
        cells.extend(spread("timeout", None, |it| it.timeout));
        cells.extend(spread("memout", None, |it| it.memout));
        cells.extend(spread("error", None, |it| it.error));
        cells.extend(doubts.iter().filter_map(|(name, counts)| Some(own(name, counts.as_ref()?))));
        cells
    };
    let caption = format!(
        "Answers on {} at {}. Unknown includes timeout, memout and error.{}{}",
        counted(set.size(), "problem"),
        limits(set),
        seed_remark(set),
        credit.as_deref().unwrap_or_default()
    );
    let rows = solvers.iter().copied().enumerate().map(row).collect();
    Table { hides_zeros: true, ..Table::new(format!("counts-{id}"), caption, rows) }
}
