//! What `track` prints.

use super::git::Commit;
use super::history::{Entry, Score, Since};
use super::step::{self, Step};
use crate::export::{Cells, Column, Table, count, figure, terminal};
use crate::store::table::or_empty;
use crate::text::printable;
use std::path::Path;

/// Each commit's file has them all.
const MAX_CHANGES: usize = 50;

pub fn render(entries: &[&Entry], steps: &[(&Commit, Step)], dir: &Path) -> String {
    let grid = |rows| terminal::grid(&Table::new(String::new(), String::new(), rows));
    let mut blocks = Vec::new();
    for (commit, Step { changes, .. }) in steps.iter().filter(|(_, step)| !step.changes.is_empty())
    {
        let mut block = grid(changes.iter().take(MAX_CHANGES).cloned().collect());
        if changes.len() > MAX_CHANGES {
            let file = dir.join(&commit.id).join(step::FILE);
            block += &format!("\n  {} more are in {}", changes.len() - MAX_CHANGES, file.display());
        }
        blocks.push(block);
    }
    blocks.push(grid(entries.iter().copied().map(row).collect()));
    for (commit, Step { more_effort, lacks_effort, flips, .. }) in steps {
        let (id, places) = (commit.short_id(), printable(&more_effort.join(", ")));
        blocks.extend((!places.is_empty()).then(|| format!("MORE EFFORT in {id}: {places}.")));
        blocks.extend(lacks_effort.then(|| {
            format!(
                "EFFORT IS NOT JUDGED in {id} where only it or the commit before has one. \
                 --fresh measures cached runs again."
            )
        }));
        blocks.extend(flips.then(|| format!("WRONG: {id} contradicts the commit before it.")));
    }
    format!("{}\nThe history and its plots are in {}\n", blocks.join("\n\n"), dir.display())
}

fn row(Entry { commit, score, .. }: &Entry) -> Cells {
    let number = |heading, cell: fn(&Score) -> String| {
        (Column::number("", heading), or_empty(score.as_ref().map(cell)))
    };
    let since = score.as_ref().and_then(|score| score.since.as_ref());
    let change = |heading, cell: fn(&Since) -> String| {
        (Column::number("", heading).under("since the last"), or_empty(since.map(cell)))
    };
    vec![
        (Column::text("", "commit"), commit.short_id().to_owned()),
        (
            Column::text("", "config"),
            score.as_ref().map_or("does not build", |it| &it.config).to_owned(),
        ),
        number("solved", |it| format!("{} of {}", count(it.solved), it.problems)),
        change("lost", |it| it.lost.to_string()),
        change("gained", |it| it.gained.to_string()),
        change("effort", |it| or_empty(it.effort_ratio.map(figure))),
        number("wrong", |it| it.wrong.to_string()),
        number("unconfirmed", |it| or_empty(it.unconfirmed)),
        number("PAR-2 s", |it| format!("{:.4}", it.par2_s)),
        (Column::text("", "subject"), commit.subject.clone()),
    ]
}
