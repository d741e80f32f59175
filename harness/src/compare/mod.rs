//! `compare`: is a new result folder worse than a base?

mod caveats;
mod tables;

use crate::analysis::changes::{self, Rules};
use crate::analysis::grid;
use crate::export::{Document, Markdown, terminal};
use crate::store::compact;
use anyhow::{Result, ensure};
use std::path::PathBuf;
use std::process::ExitCode;

/// The options of `compare`.
#[derive(clap::Args)]
pub struct Args {
    /// The result folder to compare with
    #[arg(value_name = "BASE_DIR")]
    base: PathBuf,
    /// The result folder to judge
    #[arg(value_name = "NEW_DIR")]
    new: PathBuf,
    /// How to print the comparison
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Judge answers, and neither time nor memory
    #[arg(long)]
    answers_only: bool,
    /// The growth in time or memory that is no regression yet
    #[arg(long, value_name = "PERCENT", default_value_t = 10)]
    tolerance: u16,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
}

pub fn run(Args { base, new, format, answers_only, tolerance }: Args) -> Result<ExitCode> {
    let (base, new) = (compact::load(&base)?, compact::load(&new)?);
    let (before, after) = (grid::suites(&base), grid::suites(&new));
    let obstacle = caveats::against_judging_costs(&base, &new);
    let judges_costs = !answers_only && obstacle.is_none();
    let rules = Rules {
        threshold: judges_costs.then_some(1.0 + f64::from(tolerance) / 100.0),
        same_machine: caveats::same_machine(&base, &new),
    };
    let comparisons = changes::compare(&before, &after, rules);
    let (base_name, new_name) = (base.dir.display(), new.dir.display());
    ensure!(
        comparisons.iter().any(|comparison| comparison.shared > 0),
        "{base_name} and {new_name} have no run in common: suite, instance and configuration \
         must have the same names in both"
    );

    let regressions = comparisons.iter().filter(|comparison| comparison.is_regression()).count();
    let mut notes = vec![match regressions {
        0 => "No regression.".to_owned(),
        _ => format!(
            "REGRESSION in {regressions} of {} pairs of suite and configuration.",
            comparisons.len()
        ),
    }];
    notes.extend(obstacle);
    notes.extend(caveats::differences(&base, &new, &comparisons));
    let mut sections = tables::answers(&comparisons);
    if !answers_only {
        sections.push(tables::costs(&comparisons, tolerance));
    }
    let title = format!("{new_name} against {base_name}");
    let document = Document { title, notes, sections, runs: None };
    terminal::print(match format {
        Format::Text => terminal::render(&document),
        Format::Markdown => Markdown::render(&document),
    })?;
    Ok(ExitCode::from(u8::from(regressions > 0)))
}
