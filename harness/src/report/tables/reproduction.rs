//! The paper's study three times: as published, by its own program here, and by ours.

use super::{config_cells, limits, or_empty, spread_cells};
use crate::analysis::{grid::Set, published, scores::Counts, seeds::Spread};
use crate::export::{Column, Table, count};
use crate::store::{ConfigInfo, Manifest};

/// Nothing unless some of the paper's rows ran on some of its suites. No set is part of another.
pub fn table(manifest: &Manifest, sets: &[&Set]) -> Option<Table> {
    let mut rows: Vec<(String, &ConfigInfo)> = Vec::new();
    // Our labels name the rows where there are any.
    let (originals, ours): (Vec<_>, Vec<_>) =
        manifest.configs.iter().partition(|it| published::is_original(it));
    for &config in ours.iter().chain(&originals) {
        let row = published::row(config).filter(|row| rows.iter().all(|(known, _)| known != row));
        rows.extend(row.map(|row| (row, config)));
    }
    let size =
        |set: &Set| rows.iter().find_map(|(row, _)| Some(published::counts(set, row)?.total()));
    let sets: Vec<_> = sets.iter().filter_map(|&set| Some((set, size(set)?))).collect();
    let mut sources = vec![("ours", &ours)];
    sources.splice(0..0, (!originals.is_empty()).then_some(("original", &originals)));

    let unsolved = |counts: &Counts| counts.total() - counts.solved();
    let line = |(row, config): &(String, &ConfigInfo)| {
        let mut cells = config_cells(row, config.label());
        for (set, size) in &sets {
            let heading = set
                .name
                .strip_prefix("all-")
                .filter(|_| set.suites.len() > 1)
                .unwrap_or(&set.label);
            let (heading, is_seeded) = (format!("unsolved on {heading}"), set.seed_count() > 1);
            let column =
                |source| Column::number(&format!("{} {source}", set.name), source).under(&heading);
            let theirs = published::counts(set, row).as_ref().map(unsolved);
            cells.push((column("published"), or_empty(theirs)));
            let spread = |configs: &[&ConfigInfo]| {
                let ran = configs
                    .iter()
                    .find(|it| set.has(it) && published::row(it).as_ref() == Some(row));
                ran.map(|it| Spread::counting(Counts::by_seed(set, it), unsolved))
            };
            for (source, configs) in &sources {
                cells.extend(spread_cells(column(source), spread(configs), count, is_seeded));
            }
            if is_seeded {
                // The counts on a sample say nothing of those on the whole.
                let both = spread(&ours).zip(theirs).filter(|_| set.size() == *size);
                let within =
                    both.map(|(ours, theirs)| if ours.holds(theirs as f64) { "yes" } else { "no" });
                let column = Column::text(&format!("{} within_range", set.name), "within range");
                cells.push((column.under(&heading).seen_if(set.size() == *size), or_empty(within)));
            }
        }
        cells
    };
    let totals = sets.iter().flat_map(|(set, size)| {
        [size.to_string()].into_iter().chain(sources.iter().map(|_| set.size().to_string()))
    });
    let each = |limit: &dyn Fn(&Set) -> String| {
        let mut limits = Vec::from_iter(sets.iter().map(|(set, _)| limit(set)));
        limits.dedup();
        limits.join(" and ")
    };
    let caption = format!(
        "Problems left unsolved at {}. Published: by Frohn and Giesl, on their machines at {}.{}{}",
        each(&limits),
        each(&|set| format!("{} s", published::timeout_s(set.suites[0]))),
        if originals.is_empty() { "" } else { " Original: their SwInE-Z3, in this experiment." },
        match sets.iter().any(|(set, _)| set.seed_count() > 1) {
            true =>
                " Ours is the median over the seeds, with the range that the published count may lie within.",
            false => "",
        }
    );
    let table = Table::new("reproduction".into(), caption, rows.iter().map(line).collect());
    (!sets.is_empty()).then(|| table.with_totals("problems", totals))
}
