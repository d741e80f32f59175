//! `history.csv`: a line for each commit and configuration that was ever tracked.

use super::git::Commit;
use crate::{
    analysis::{grid, scores},
    exec::Job,
    experiment::Plan,
    report::history as plots,
    store::{self, Results, table},
    text,
};
use anyhow::{Context, Result, bail, ensure};
use std::{collections::HashSet, path::Path};

const FILE: &str = "history.csv";
const FORMAT: u32 = 1;
const UNKNOWN_DEPTH: u32 = 0;
const COLUMNS: [&str; 12] = [
    "format", "workload", "commit", "depth", "date", "subject", "build", "config", "problems",
    "solved", "wrong", "par2_s",
];

#[derive(Clone, PartialEq)]
pub struct Entry {
    /// Only entries with the same [`workload`] can be compared.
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
    pub solved: usize,
    pub wrong: usize,
    pub par2_s: f64,
}

/// The entries for the runs of `plan`. The folder may hold more, from a larger sample.
pub fn score(mut results: Results, plan: &Plan, commit: &Commit, workload: &str) -> Vec<Entry> {
    let jobs = Job::rounds(plan, None).concat();
    let planned: HashSet<_> = jobs.iter().map(Job::key).collect();
    results.rows.retain(|row| planned.contains(&row.key()));
    let suites = grid::suites(&results);
    let all = grid::Set::union(String::new(), String::new(), &Vec::from_iter(&suites));
    let solvers = plan.solvers.iter().map(|solver| &solver.info).filter(|config| !config.floor);
    let entries = solvers.map(|config| {
        let counts = scores::Counts::of(&all, config);
        let score = Score {
            config: config.name.clone(),
            problems: counts.total(),
            solved: counts.solved(),
            wrong: counts.wrong,
            par2_s: scores::par2_s(&all, &[config]),
        };
        Entry { workload: workload.to_owned(), commit: commit.clone(), score: Some(score) }
    });
    entries.collect()
}

impl Entry {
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
    let score = || -> Result<_> {
        Ok(Score {
            config: text("config"),
            problems: count("problems")?,
            solved: count("solved")?,
            wrong: count("wrong")?,
            par2_s: record.number("par2_s")?,
        })
    };
    let depth = count("depth")? as u32;
    Ok(Entry {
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
    for Entry { workload, commit, score } in history {
        let mut cells = vec![FORMAT.to_string(), workload.clone(), commit.id.clone()];
        cells.extend([commit.depth.to_string(), commit.date.clone(), commit.subject.clone()]);
        cells.push(if score.is_some() { "ok" } else { "failed" }.to_owned());
        if let Some(score) = score {
            cells.push(score.config.clone());
            cells
                .extend([score.problems, score.solved, score.wrong].map(|count| count.to_string()));
            cells.push(format!("{:.6}", score.par2_s));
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
