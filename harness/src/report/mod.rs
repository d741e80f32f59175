//! `report`: the tables and plots of a result folder, in every format.

mod axes;
pub mod compact;
pub mod history;
mod notes;
mod plots;
mod tables;

use crate::analysis::grid::{self, Set};
use crate::export::{self, Document, Section, terminal};
use crate::store::{self, ConfigInfo, Manifest, Results};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The options of `report`.
#[derive(clap::Args)]
pub struct Args {
    /// A result folder
    dir: PathBuf,
    /// Also plot the times of these two configurations against each other; may be repeated
    #[arg(long, num_args = 2, value_names = ["X", "Y"])]
    scatter: Vec<String>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    write(&args.dir, &args.scatter)
}

/// Writes the report into `dir` and prints its summary. The exit code is 1 on a wrong answer.
pub fn write(dir: &Path, scatter: &[String]) -> Result<ExitCode> {
    let results = compact::load(dir)?;
    let manifest = &results.manifest;
    let pairs = scatter_pairs(manifest, scatter)?;
    let suites = grid::suites(&results);
    ensure!(!suites.is_empty(), "{} holds no finished run", dir.display());
    let pools = grid::pools(&suites);

    let wrong_answers = tables::wrong_answers(&suites);
    let wrong = wrong_answers.rows.len();
    let verdict = match wrong {
        0 => "No wrong answer.".to_owned(),
        _ => format!("WRONG ANSWERS: {wrong}."),
    };
    let mut sections = vec![Section::of("Wrong answers", wrong_answers)];
    let mut printed = sections.clone();
    let mut ids = HashSet::new();
    for set in pools.iter().chain(&suites) {
        let id = unique(&mut ids, slug(&set.name));
        let pooled = |pool: &Set| set.suites.len() == 1 && pool.suites.contains(&set.suites[0]);
        let pooled = pools.iter().any(pooled);
        // Scatter plots are large, so one that nobody asked for is not repeated for a pool's parts.
        let usual =
            set.solvers().first_chunk().copied().filter(|it| !pooled && !pairs.contains(it));
        let pairs: Vec<_> = pairs.iter().copied().chain(usual).collect();
        let section = set_section(&results, set, &id, &pairs, &mut ids);
        // The counts and, unless they are part of a pool's, the scores.
        let tables = section.tables[..if pooled { 1 } else { 2 }].to_vec();
        printed.push(Section { tables, plots: Vec::new(), title: section.title.clone() });
        sections.push(section);
    }
    sections.push(Section::of("Configurations", tables::configurations(manifest)));

    let title = manifest.title.clone().filter(|title| !title.trim().is_empty());
    let title = title.unwrap_or_else(|| "Results".into());
    let mut notes = vec![verdict.clone(), notes::setting(manifest)];
    notes.extend(notes::missing_suites(manifest, &suites));
    let document = Document { title, notes, sections, runs: Some((manifest, &suites)) };
    if !compact::stands_alone(dir) {
        store::replace_file(&dir.join(compact::FILE), &compact::render(manifest, &suites))?;
    }
    export::FORMATS.iter().try_for_each(|format| export::write(*format, &document, dir))?;
    let summary = terminal::render(&Document { sections: printed, ..document });
    let page = dir.join("report.html");
    terminal::print(format!("{summary}\n{verdict} The whole report is {}\n", page.display()))?;
    Ok(ExitCode::from(u8::from(wrong > 0)))
}

fn set_section(
    results: &Results,
    set: &Set,
    id: &str,
    pairs: &[[&ConfigInfo; 2]],
    ids: &mut HashSet<String>,
) -> Section {
    let mut tables = vec![tables::counts(set, id), tables::scores(set, id)];
    tables.extend(tables::instances(set, id));
    let mut plots = plots::cactus(set, id);
    plots.extend(pairs.iter().filter_map(|pair| plots::scatter(set, id, *pair)));
    let warning = notes::warning(results, set);
    tables.iter_mut().for_each(|table| table.warning.clone_from(&warning));
    for plot in &mut plots {
        plot.id = unique(ids, plot.id.clone());
        plot.warning.clone_from(&warning);
    }
    Section { title: set.label.clone(), tables, plots }
}

fn scatter_pairs<'a>(manifest: &'a Manifest, names: &[String]) -> Result<Vec<[&'a ConfigInfo; 2]>> {
    let find = |name: &String| {
        manifest.config(name).with_context(|| {
            let names: Vec<_> = manifest.configs.iter().map(|it| it.name.as_str()).collect();
            format!(
                "--scatter: unknown configuration `{name}`; the choices are {}",
                names.join(", ")
            )
        })
    };
    names.chunks_exact(2).map(|pair| Ok([find(&pair[0])?, find(&pair[1])?])).collect()
}

/// A file name that is safe on any file system, in a URL and in LaTeX.
fn slug(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(150).collect();
    if slug.is_empty() { "suite".into() } else { slug }
}

fn unique(taken: &mut HashSet<String>, wanted: String) -> String {
    let mut candidates = [wanted.clone()].into_iter().chain((2..).map(|n| format!("{wanted}-{n}")));
    candidates.find(|candidate| taken.insert(candidate.clone())).expect("there are endless ones")
}

fn problems(count: usize) -> String {
    format!("{count} problem{}", if count == 1 { "" } else { "s" })
}
