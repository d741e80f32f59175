//! `compare`: is a new result folder worse than a base?

mod caveats;
mod tables;

use crate::analysis::changes::{self, Comparison, Rules};
use crate::analysis::{completeness::Completeness, grid};
use crate::export::{Document, Markdown, terminal};
use crate::store::compact;
use anyhow::{Result, ensure};
use std::path::PathBuf;
use std::process::ExitCode;

/// In percent.
pub const TOLERANCE: u16 = 10;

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
    /// Judge answers, and neither effort, time nor memory
    #[arg(long)]
    answers_only: bool,
    /// Judge answers and effort, which are the same on any machine, and neither time nor memory
    #[arg(long, conflicts_with = "answers_only")]
    no_time: bool,
    /// Let the new folder lack runs, and compare those that both have
    #[arg(long)]
    allow_missing: bool,
    /// The growth in effort, time or memory that is no regression yet
    #[arg(long, value_name = "PERCENT", default_value_t = TOLERANCE)]
    tolerance: u16,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
}

/// The ratio that a `tolerance` in percent allows.
pub fn threshold(tolerance: u16) -> f64 {
    1.0 + f64::from(tolerance) / 100.0
}

pub fn run(args: Args) -> Result<ExitCode> {
    let Args { base, new, format, answers_only, no_time, allow_missing, tolerance } = args;
    let (base, new) = (compact::load(&base)?, compact::load(&new)?);
    let (before, after) = (grid::suites(&base), grid::suites(&new));
    let obstacle = caveats::against_judging_costs(&base, &new);
    let shows_costs = !answers_only && !no_time;
    let rules = Rules {
        threshold: (shows_costs && obstacle.is_none()).then_some(threshold(tolerance)),
        effort_threshold: (!answers_only).then_some(threshold(tolerance)),
        same_machine: caveats::same_machine(&base, &new),
        allows_missing: allow_missing,
    };
    let comparisons = changes::compare(&before, &after, rules);
    let (base_name, new_name) = (base.dir.display(), new.dir.display());
    ensure!(
        comparisons.iter().any(|it| it.shared + it.edited > 0),
        "{base_name} and {new_name} have no run in common: suite, instance and configuration \
         must have the same names in both"
    );

    let regressions = comparisons.iter().filter(|comparison| comparison.is_regression()).count();
    let incomplete = Completeness::of(&new, &new.manifest.suites, &after).warning();
    let lacks_runs = incomplete.is_some() && !allow_missing;
    // Nothing else would notice a slower search.
    let lacks_effort = no_time && comparisons.iter().any(Comparison::escapes_effort);
    let fails = regressions > 0 || lacks_runs || lacks_effort;
    let mut notes = vec![match regressions {
        0 if lacks_runs => "NO VERDICT, since the new folder lacks runs.".to_owned(),
        0 if lacks_effort => "NO VERDICT, since the new folder lacks the base's effort.".to_owned(),
        0 => "No regression.".to_owned(),
        _ => format!(
            "REGRESSION in {regressions} of {} pairs of suite and configuration.",
            comparisons.len()
        ),
    }];
    notes.extend(incomplete.map(|warning| format!("The new folder is {warning}")));
    notes.push(caveats::unconfirmed(&comparisons));
    notes.extend(obstacle.filter(|_| !no_time));
    if !answers_only {
        notes.extend(caveats::unjudged_effort(&base, &comparisons, no_time));
        notes.extend(caveats::partly_judged_effort(&comparisons));
    }
    notes.extend(caveats::differences(&base, &new, &comparisons));
    let mut sections = tables::answers(&comparisons);
    sections.extend(tables::effort(&comparisons, tolerance));
    sections.extend(shows_costs.then(|| tables::costs(&comparisons, tolerance)));
    let title = format!("{new_name} against {base_name}");
    let document = Document { title, notes, sections, runs: None };
    terminal::print(match format {
        Format::Text => terminal::render(&document),
        Format::Markdown => Markdown::render(&document),
    })?;
    Ok(ExitCode::from(u8::from(fails)))
}
