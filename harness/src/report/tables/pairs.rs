//! What is lost without two parts at once.

use super::{or_empty, seed_remark, spread_cells};
use crate::analysis::grid::Set;
use crate::analysis::interactions::{Interactions, Pair};
use crate::export::{Cells, Column, Table, count};
use crate::text::counted;

pub fn table(set: &Set, id: &str, all: &[Interactions]) -> Table {
    let mut pairs =
        Vec::from_iter(all.iter().flat_map(|it| it.pairs.iter().map(move |pair| (it, pair))));
    let extra = |pair: &Pair| pair.extra.map_or(-1.0, |extra| extra.median);
    pairs.sort_by(|a, b| extra(b.1).total_cmp(&extra(a.1)));
    let row = |(Interactions { baseline, parts, .. }, pair): (&Interactions, &Pair)| -> Cells {
        let parts = ["first", "second"].into_iter().zip(pair.parts.map(|place| parts[place]));
        let mut cells = Vec::from_iter(
            parts.clone().map(|(key, (part, _))| (Column::text(key, key), part.to_owned())),
        );
        cells.push((
            Column::text("baseline", "baseline").seen_if(all.len() > 1),
            baseline.name.clone(),
        ));
        cells.extend(parts.map(|(key, (_, lost))| {
            let column = Column::number(&format!("lost_{key}"), key).under("lost without");
            (column, or_empty(lost.map(|lost| count(lost.median))))
        }));
        cells.extend(spread_cells(
            Column::number("lost", "both").under("lost without"),
            Some(pair.lost),
            count,
            true,
        ));
        cells.extend(spread_cells(Column::number("extra", "extra"), pair.extra, count, true));
        cells.push((Column::text("config", ""), pair.config.name.clone()));
        cells
    };
    let caption = format!(
        "Of {}, those that {} solves and loses without two parts. Extra: lost without both, and not \
         without either alone.{}",
        counted(set.size(), "problem"),
        if let [only] = all { only.baseline.label() } else { "the baseline" },
        seed_remark(set)
    );
    Table::new(format!("pairs-{id}"), caption, pairs.into_iter().map(row).collect())
}
