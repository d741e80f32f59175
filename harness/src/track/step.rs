//! What a commit scores, and what it lost and gained since the one before it.

use super::git::Commit;
use super::history::{Entry, Score, Since};
use crate::analysis::changes::{self, Change, Comparison, Rules};
use crate::analysis::{effort::Effort, grid, grid::Set, problem::Outcome, scores, times::Times};
use crate::compare::{TOLERANCE, threshold};
use crate::export::{Cells, Column};
use crate::store::{self, ConfigInfo, Manifest, Results, Row, table};
use crate::{exec::Job, experiment, experiment::Plan};
use anyhow::Result;
use std::{collections::HashSet, path::Path};

/// In each commit's folder.
pub const FILE: &str = "changes.csv";
const COLUMNS: [&str; 5] = ["previous", "config", "change", "suite", "instance"];

/// Answers and effort, which do not depend on when each commit was measured.
fn rules() -> Rules {
    let effort_threshold = Some(threshold(TOLERANCE));
    Rules { threshold: None, effort_threshold, same_machine: true, allows_missing: true }
}

/// The runs of `plan`. The folder may hold more, from a larger sample or other configurations.
fn planned<'a>(results: &'a Results, plan: &Plan) -> Vec<Set<'a>> {
    let jobs = Job::rounds(plan, None).concat();
    let planned: HashSet<_> = jobs.iter().map(Job::key).collect();
    grid::shown(results, &results.manifest.configs, |row: &Row| planned.contains(&row.key()))
}

pub fn scores(results: &Results, plan: &Plan) -> Vec<Score> {
    let suites = planned(results, plan);
    let solvers = plan.solvers.iter().map(|solver| &solver.info).filter(|config| !config.floor);
    let score = |config: &ConfigInfo| {
        let own = Vec::from_iter(suites.iter().filter(|set| set.has(config)));
        let all = Set::union(String::new(), String::new(), &own);
        Score {
            config: config.name.clone(),
            problems: all.size(),
            solved: scores::solved(&all, config).median,
            wrong: all.count(&[config], Outcome::is_wrong)[0],
            par2_s: scores::par2_s(&all, &[config], Times::of(&all).seeds(config)).median,
            unconfirmed: Some(all.count(&[config], Outcome::is_unconfirmed)[0]),
            since: None,
        }
    };
    solvers.map(score).collect()
}

/// What the reader is told of one commit, besides its scores.
#[derive(Default)]
pub struct Step {
    /// A row for each problem that changed.
    pub changes: Vec<Cells>,
    /// The configurations and suites whose effort grew.
    pub more_effort: Vec<String>,
    /// Whether some effort has nothing to be compared with, as in runs that an earlier release cached.
    pub lacks_effort: bool,
    /// Whether it contradicts the commit before, so that one of the two is wrong.
    pub flips: bool,
}

/// Compares `commit` with the last one before it in `history` that builds and has its workload, and
/// notes that in its entries and its folder. `measured` are the commits that have just run.
pub fn take(
    history: &mut [Entry],
    (commit, plan, workload): (&Commit, &Plan, &str),
    measured: &[Commit],
    dir: &Path,
) -> Result<Step> {
    let is_scored = |entry: &Entry| entry.workload == workload && entry.score.is_some();
    let earlier =
        history.iter().take_while(|entry| entry.commit.id != commit.id || !is_scored(entry));
    let previous = earlier.filter(|entry| is_scored(entry)).last().map(|it| it.commit.id.clone());
    let has_folder = |id: &String| dir.join(id).join(store::RUNS_FILE).exists();
    let Some(previous) = previous.filter(has_folder) else { return Ok(Step::default()) };
    let (base, new) = (store::load(&dir.join(&previous))?, store::load(&dir.join(&commit.id))?);
    // Its folder may have been measured again since, for another workload.
    if measured.iter().all(|it| it.id != previous) && !ran_alike(&base.manifest, plan) {
        return Ok(Step::default());
    }
    let (before, after) = (planned(&base, plan), planned(&new, plan));
    let comparisons = changes::compare(&before, &after, rules());

    let own = history.iter_mut().filter(|it| it.commit.id == commit.id && it.workload == workload);
    for score in own.flat_map(|entry| &mut entry.score) {
        let own = comparisons.iter().filter(|it| it.config.name == score.config);
        let count = |change| own.clone().map(|it| it.count(change)).sum();
        let efforts = own.clone().filter_map(|it| Some(it.effort.as_ref()?.totals));
        let totals = efforts.reduce(|a, b| [a[0] + b[0], a[1] + b[1]]);
        let (lost, gained) = (count(Change::Lost), count(Change::Gained));
        let effort_ratio = totals.map(|[base, new]| new / base).filter(|it| it.is_finite());
        score.since = Some(Since { previous: previous.clone(), lost, gained, effort_ratio });
    }
    let (mut contents, mut changes) = (table::line(COLUMNS), Vec::new());
    for Comparison { suite, config, changed, .. } in &comparisons {
        for problem in changed {
            let cells = [&config.name, problem.change.name(), &suite.name, problem.instance];
            contents.extend(table::line([previous.as_str()].into_iter().chain(cells)));
            let cells = [("commit", commit.short_id())]
                .into_iter()
                .chain(COLUMNS[1..].iter().copied().zip(cells));
            changes.push(
                cells.map(|(heading, cell)| (Column::text("", heading), cell.to_owned())).collect(),
            );
        }
    }
    store::replace_file(&new.dir.join(FILE), &contents)?;
    let grown = comparisons.iter().filter(|it| it.effort.as_ref().is_some_and(Effort::grew));
    let more_effort = grown.map(|it| format!("{} on {}", it.config.name, it.suite.name)).collect();
    Ok(Step {
        changes,
        more_effort,
        lacks_effort: comparisons.iter().any(|it| it.unmatched_efforts() > 0),
        flips: comparisons.iter().any(|it| it.count(Change::Flipped) > 0),
    })
}

/// Gives `workload` to the lines of format 1 that ran `plan`, so that their history goes on. Only the
/// commits' folders can say with which settings they ran.
pub fn continue_format_1(history: &mut [Entry], plan: &Plan, workload: &str, dir: &Path) {
    if plan.suites.iter().any(|suite| !suite.info.seeds.is_empty()) {
        return;
    }
    let former = experiment::former_workload(&plan.suites);
    for entry in history.iter_mut().filter(|it| it.is_of_format_1() && it.workload == former) {
        let ran_plan = |score: &Score| {
            let manifest = Manifest::read(&dir.join(&entry.commit.id).join(store::MANIFEST_FILE));
            // A later release may have measured it again since, with other settings.
            plan.solvers.iter().any(|it| it.info.name == score.config)
                && manifest.is_ok_and(|it| it.predates_format_3 && ran_alike(&it, plan))
        };
        if entry.score.as_ref().is_none_or(ran_plan) {
            entry.workload = workload.to_owned();
        }
    }
}

/// Whether the folder's options and limits are those of `plan`, whatever its program.
fn ran_alike(manifest: &Manifest, plan: &Plan) -> bool {
    let options = |config: &ConfigInfo| config.digest[config.program_digest().len()..].to_owned();
    let limits = |suite: &store::SuiteInfo| (suite.timeout_s, suite.memory_mib);
    plan.solvers
        .iter()
        .all(|it| manifest.config(&it.info.name).map(options) == Some(options(&it.info)))
        && plan
            .suites
            .iter()
            .all(|it| manifest.suite(&it.info.name).map(limits) == Some(limits(&it.info)))
}
