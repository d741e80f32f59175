//! `report`: the tables and plots of a result folder, in every format.

mod axes;
pub mod history;
mod listings;
mod notes;
mod plots;
mod question;
mod sections;
mod stale;
mod tables;

use crate::analysis::{
    grid::{self, Set},
    problem::{Outcome, Problem},
};
use crate::export::{self, Document, Runs, terminal};
use crate::store::{self, MANIFEST_FILE, Results, compact};
use anyhow::{Context, Result, ensure};
use plots::Styles;
use question::Question;
use sections::Subject;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, iter};

/// The options of `report`.
#[derive(clap::Args)]
pub struct Args {
    /// A result folder
    dir: PathBuf,
    /// Write the report here, and leave the result folder as it is
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    question: Question,
}

impl Args {
    /// For the report on all of `dir`, into `dir`.
    pub fn whole(dir: &Path) -> Self {
        Self { dir: dir.to_owned(), out: None, question: Question::default() }
    }
}

/// Writes the report and prints its summary. The exit code is 1 on a wrong answer.
pub fn run(Args { dir, out, question }: Args) -> Result<ExitCode> {
    let mut results = compact::load(&dir)?;
    ensure!(!results.rows.is_empty(), "{} holds no finished run", dir.display());
    let all_configs = results.manifest.configs.clone();
    let changes = question.apply(&mut results)?;
    let (results, manifest) = (&results, &results.manifest);
    let suites = &grid::shown(results, &all_configs, |row| question.shows(row));
    let pools = grid::pools(suites);
    let sets = &Vec::from_iter(pools.iter().chain(suites));
    let total = Set::union("total".into(), "total".into(), &Vec::from_iter(suites));
    let warning = notes::warning(results, &total, suites);
    let (warning, styles) = (warning.as_deref(), Styles(&all_configs));
    let subject = Subject { results, suites, sets, total: (&total, warning), styles };
    let sections = sections::build(subject, &question)?;
    let out = out.as_deref().unwrap_or(&dir);
    let folder = way_to_results(out, &dir)?;
    if changes.is_empty() && folder.as_os_str().is_empty() && !results.is_compact {
        write_compact_form(results, suites)?;
    }

    let verdict = sections.verdict;
    let title = manifest.title.clone().filter(|title| !title.trim().is_empty());
    let notes = iter::once(verdict.clone()).chain(notes::setting(manifest)).chain(changes);
    let document = Document {
        title: title.unwrap_or_else(|| "Results".into()),
        notes: notes.chain(notes::missing_suites(manifest, suites)).collect(),
        sections: sections.all,
        runs: Some(Runs { manifest, suites, sets, folder: &folder }),
    };
    let mut written = BTreeSet::new();
    let baseline = question.baseline(manifest)?;
    written.insert(listings::lost_and_gained(suites, sets, baseline, warning).write(out)?);
    written.insert(listings::unconfirmed_answers(suites, warning).write(out)?);
    for format in export::FORMATS {
        written.extend(export::write(format, &document, out)?);
    }
    stale::remove(out, &written)?;
    let summary = terminal::render(&Document { sections: sections.printed, ..document });
    let page = out.join("report.html");
    terminal::print(format!("{summary}\n{verdict} The whole report is {}\n", page.display()))?;
    Ok(ExitCode::from(u8::from(sections.has_wrong_answers)))
}

/// Creates `out`, and returns the relative path from there to `dir`.
fn way_to_results(out: &Path, dir: &Path) -> Result<PathBuf> {
    let from = fs::create_dir_all(out).and_then(|()| out.canonicalize());
    let (from, to) =
        (from.with_context(|| format!("cannot create {}", out.display()))?, dir.canonicalize()?);
    ensure!(
        from == to || !from.join(MANIFEST_FILE).exists(),
        "{} holds other results, whose report this would replace; choose another --out",
        out.display()
    );
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    Ok(from.iter().skip(shared).map(|_| "..".as_ref()).chain(to.iter().skip(shared)).collect())
}

fn write_compact_form(results: &Results, suites: &[Set]) -> Result<()> {
    let rows = |problem: &Problem| {
        let outcomes = results.manifest.configs.iter().map(|config| problem.outcome(config));
        outcomes.map(|outcome| outcome.map(Outcome::essential_rows).unwrap_or_default()).collect()
    };
    let bytes = compact::render(results, suites.iter().flat_map(Set::problems).map(rows));
    store::replace_file(&results.dir.join(compact::FILE), &bytes)
}
