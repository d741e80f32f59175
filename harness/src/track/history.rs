//! `history.csv`: a line for each commit and configuration that was ever tracked.

use super::git::Commit;
use crate::{
    report::history as plots,
    store::{self, table, table::or_empty},
    text,
};
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

const FILE: &str = "history.csv";
/// Format 1 ends with `par2_s`.
const FORMAT: u32 = 2;
const UNKNOWN_DEPTH: u32 = 0;
const COLUMNS: [&str; 17] = [
    "format",
    "workload",
    "commit",
    "depth",
    "date",
    "subject",
    "build",
    "config",
    "problems",
    "solved",
    "wrong",
    "par2_s",
    "unconfirmed",
    "previous",
    "lost",
    "gained",
    "effort_ratio",
];

#[derive(Clone, PartialEq)]
pub struct Entry {
    /// That of its line, which keeps the one that it was read in.
    format: u32,
    /// Only entries with the same workload can be compared.
    pub workload: String,
    pub commit: Commit,
    /// `None` if the commit does not build.
    pub score: Option<Score>,
}

/// One configuration on all its suites.
#[derive(Clone, PartialEq)]
pub struct Score {
    pub config: String,
    pub problems: usize,
    /// With seeds, the median.
    pub solved: f64,
    pub wrong: usize,
    pub par2_s: f64,
    pub unconfirmed: Option<usize>,
    pub since: Option<Since>,
}

/// What changed since an earlier commit.
#[derive(Clone, PartialEq)]
pub struct Since {
    pub previous: String,
    pub lost: usize,
    pub gained: usize,
    /// Of the totals, on the problems that both solve.
    pub effort_ratio: Option<f64>,
}

impl Entry {
    pub fn new(workload: &str, commit: &Commit, score: Option<Score>) -> Self {
        Self { format: FORMAT, workload: workload.to_owned(), commit: commit.clone(), score }
    }

    /// Whether its workload leaves out the configurations' settings.
    pub fn is_of_format_1(&self) -> bool {
        self.format == 1
    }

    pub fn replaces(&self, old: &Self) -> bool {
        let scores = self.score.as_ref().zip(old.score.as_ref());
        (&self.workload, &self.commit.id) == (&old.workload, &old.commit.id)
            && scores.is_none_or(|(new, old)| new.config == old.config)
    }
}

/// Adds `entries` in place of those that they repeat, and keeps the oldest commit first.
pub fn update(history: &mut Vec<Entry>, entries: &[Entry], from_shallow_clone: bool) {
    let by_depth =
        |Entry { commit, .. }: &Entry| (commit.depth, commit.date.clone(), commit.id.clone());
    let mut entries = entries.to_vec();
    entries.sort_by_cached_key(by_depth);
    if from_shallow_clone {
        // Its depths count from where it was cut off, and mean nothing beside the others.
        entries.iter_mut().for_each(|entry| entry.commit.depth = UNKNOWN_DEPTH);
    }
    let mut appended = Vec::new();
    for entry in entries {
        match history.iter().position(|old| entry.replaces(old)) {
            Some(place) => {
                history.retain(|old| !entry.replaces(old));
                history.insert(place, entry);
            }
            None => appended.push(entry),
        }
    }
    history.extend(appended);
    if history.iter().any(|entry| entry.commit.depth == UNKNOWN_DEPTH) {
        // Commits of one second stay in the order in which they came, each in one piece.
        let ids: Vec<_> = history.iter().map(|entry| entry.commit.id.clone()).collect();
        let first_seen = |commit: &Commit| ids.iter().position(|id| *id == commit.id);
        history.sort_by_cached_key(|entry| (entry.commit.time(), first_seen(&entry.commit)));
    } else {
        history.sort_by_cached_key(by_depth);
    }
}

pub fn read(dir: &Path) -> Result<Vec<Entry>> {
    let path = dir.join(FILE);
    if !path.exists() {
        return Ok(Vec::new());
    }
    table::parse(&text::read(&path)?, &["format", "commit"], entry)
        .with_context(|| path.display().to_string())
}

fn entry(record: &table::Record) -> Result<Entry> {
    let format = record.number("format")?;
    ensure!(format <= FORMAT.into(), "this release reads formats up to {FORMAT}, not {format}");
    let text = |column| record.text(column).to_owned();
    let count = |column| record.number(column).map(|number| number as usize);
    let optional = |column| {
        (!record.text(column).trim().is_empty()).then(|| record.number(column)).transpose()
    };
    let since = || -> Result<_> {
        let (lost, gained) = (count("lost")?, count("gained")?);
        Ok(Since {
            previous: text("previous"),
            lost,
            gained,
            effort_ratio: optional("effort_ratio")?,
        })
    };
    let score = || -> Result<_> {
        Ok(Score {
            config: text("config"),
            problems: count("problems")?,
            solved: record.number("solved")?,
            wrong: count("wrong")?,
            par2_s: record.number("par2_s")?,
            unconfirmed: optional("unconfirmed")?.map(|count| count as usize),
            since: (!record.text("previous").trim().is_empty()).then(since).transpose()?,
        })
    };
    let depth = count("depth")? as u32;
    Ok(Entry {
        format: format as u32,
        workload: text("workload"),
        commit: Commit { id: text("commit"), depth, date: text("date"), subject: text("subject") },
        score: match record.text("build").trim() {
            "ok" => Some(score()?),
            "failed" => None,
            other => bail!("build is `{other}`; the choices are ok, failed"),
        },
    })
}

/// Saves the whole history, and plots the part of it that has `workload`.
pub fn write(dir: &Path, history: &[Entry], workload: &str) -> Result<()> {
    let mut contents = table::line(COLUMNS);
    for Entry { format, workload, commit, score } in history {
        let mut cells = vec![format.to_string(), workload.clone(), commit.id.clone()];
        cells.extend([commit.depth.to_string(), commit.date.clone(), commit.subject.clone()]);
        cells.push(if score.is_some() { "ok" } else { "failed" }.to_owned());
        if let Some(score) = score {
            cells.push(score.config.clone());
            cells.extend([
                score.problems.to_string(),
                score.solved.to_string(),
                score.wrong.to_string(),
            ]);
            cells.extend([format!("{:.6}", score.par2_s), or_empty(score.unconfirmed)]);
            if let Some(Since { previous, lost, gained, effort_ratio }) = &score.since {
                cells.extend([previous.clone(), lost.to_string(), gained.to_string()]);
                cells.extend(effort_ratio.map(|ratio| format!("{ratio:.4}")));
            }
        }
        cells.resize(COLUMNS.len(), String::new());
        contents.extend(table::line(cells.iter().map(String::as_str)));
    }
    store::replace_file(&dir.join(FILE), &contents)?;

    let comparable: Vec<_> = history.iter().filter(|entry| entry.workload == workload).collect();
    let total = |it: &Score| plots::Total {
        line: it.config.clone(),
        solved: it.solved,
        seconds: it.par2_s,
    };
    let commits =
        comparable.chunk_by(|a, b| a.commit.id == b.commit.id).map(|entries| plots::Commit {
            label: entries[0].commit.short_id().to_owned(),
            totals: entries.iter().flat_map(|entry| &entry.score).map(total).collect(),
        });
    plots::write(dir, &commits.collect::<Vec<_>>(), "PAR-2 (seconds per problem)")
}
