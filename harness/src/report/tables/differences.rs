//! Each configuration against its baseline.

use super::{config_cells, or_empty, ranged, spread_cells};
use crate::analysis::differences::{Difference, Tally, Totals};
use crate::analysis::{grid::Set, scores, seeds::Spread};
use crate::export::{Cells, Column, Estimate, Table, count, figure};
use crate::text::counted;

const TIME: fn(&Tally) -> Totals = |it| it.time;
const EFFORT: fn(&Tally) -> Totals = |it| it.effort;
const LEMMAS: fn(&Tally) -> Totals = |it| it.lemmas;
/// The characters of the longest bars on a terminal.
const BARS: f64 = 20.0;

/// `differences` is not empty.
pub fn table(set: &Set, id: &str, differences: &[Difference], time: &str) -> Table {
    Table::new(format!("differences-{id}"), caption(set, differences, time), rows(differences))
}

/// `table` with its chart as a last column, for a terminal.
pub fn with_bars(table: &Table, differences: &[Difference]) -> Table {
    let bars = |it: &Difference| [it.count(|it| it.gained).median, it.count(|it| it.lost).median];
    let [gained, lost] =
        [0, 1].map(|side| differences.iter().map(|it| bars(it)[side]).fold(0.0, f64::max));
    let length = |count: f64| (count * (BARS / (gained + lost)).min(1.0)).ceil() as usize;
    let row = |(row, difference): (&Vec<String>, &Difference)| {
        let [left, right] = bars(difference).map(length);
        let bar = format!("{:>1$}|{2}", "+".repeat(left), length(gained), "-".repeat(right));
        [&row[..], &[bar]].concat()
    };
    let columns = [&table.columns[..], &[Column::text("", "+ gained | lost -")]].concat();
    Table { columns, rows: table.rows.iter().zip(differences).map(row).collect(), ..table.clone() }
}

fn has_one_baseline(differences: &[Difference]) -> bool {
    differences.iter().all(|it| it.baseline == differences[0].baseline)
}

fn caption(set: &Set, differences: &[Difference], time: &str) -> String {
    let (first, problems) = (&differences[0], counted(set.size(), "problem"));
    let against = match has_one_baseline(differences) {
        true => {
            let solved = scores::solved(set, first.baseline);
            format!(
                "{}, which solves {} of {problems}",
                first.baseline.label(),
                ranged(solved, count)
            )
        }
        false => format!("each configuration's baseline, on {problems}"),
    };
    let parentheses = match differences.iter().any(Difference::is_seeded) {
        true => {
            "Figures are medians over the seeds, with their range. Within range: it solves as \
                 many as the baseline might by another seed."
        }
        false => "The time has its 95% interval.",
    };
    format!(
        "Problems lost and gained against {against}. Ratios are of the totals, such as of {time}, \
         on the problems that these two solve. {parentheses} tables/lost-and-gained.csv names the problems."
    )
}

fn rows(differences: &[Difference]) -> Vec<Cells> {
    let (is_shared, is_seeded) =
        (has_one_baseline(differences), differences.iter().any(Difference::is_seeded));
    let has = |totals| differences.iter().any(|it| it.ratio(totals).is_some());
    let (has_effort, has_lemmas) = (has(EFFORT), has(LEMMAS));
    let row = |it: &Difference| {
        let counts = |key, heading, spread: Spread| {
            spread_cells(Column::number(key, heading), Some(spread), count, true)
        };
        let mut cells = config_cells(&it.config.name, it.config.label());
        cells.push((Column::text("baseline", ""), it.baseline.name.clone()));
        cells.push((Column::text("", "baseline").seen_if(!is_shared), it.baseline.label().into()));
        cells.extend(counts("lost", "lost", it.count(|it| it.lost)));
        cells.extend(counts("gained", "gained", it.count(|it| it.gained)));
        let within = it.is_within_range().map(|within| if within { "yes" } else { "no" });
        cells.push((
            Column::text("within_range", "within range").seen_if(is_seeded),
            or_empty(within),
        ));
        cells.push((
            Column::number("common", "both solve").minor(),
            count(it.count(|it| it.common).median),
        ));

        let ratio = |name: &str, is_seen, totals| {
            let column = Column::number(&format!("{name}_ratio"), name).under("ratio");
            spread_cells(column.seen_if(is_seen), it.ratio(totals), figure, true)
        };
        let estimate = it.ratio(TIME).map(|ratio| Estimate::new(ratio.median, it.time_interval));
        let estimate = estimate.unwrap_or_default();
        cells.push((
            Column::number("", "time").under("ratio").seen_if(!is_seeded),
            estimate.whole(),
        ));
        cells.extend(ratio("time", is_seeded, TIME));
        cells.extend(
            ["time_ratio_low", "time_ratio_high"]
                .map(|key| Column::number(key, ""))
                .into_iter()
                .zip(estimate.ends),
        );
        cells.extend(ratio("effort", has_effort, EFFORT));
        cells.extend(ratio("lemmas", has_lemmas, LEMMAS));

        let [baseline, own] = it.solved();
        cells.extend(counts("solved", "", own).into_iter().chain(counts(
            "baseline_solved",
            "",
            baseline,
        )));
        for (key, totals, show) in [
            ("time_s", TIME, figure as fn(f64) -> String),
            ("effort", EFFORT, count),
            ("lemmas", LEMMAS, count),
        ] {
            let [baseline, own] = it.totals(totals).map(|total| or_empty(total.map(show)));
            cells.extend([
                (Column::number(key, ""), own),
                (Column::number(&format!("baseline_{key}"), ""), baseline),
            ]);
        }
        cells
    };
    differences.iter().map(row).collect()
}
