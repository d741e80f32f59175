//! `expsmt-bench track`: one experiment on several commits of the solver.

mod build;
mod git;
mod history;
mod step;
mod summary;

use crate::{
    exec::{Job, local, order},
    experiment::{self, ExperimentFile, Options, Plan, Suite},
    export::terminal,
    interrupt,
    linux::{self, Lock},
    run::{self, Folder, OnChange, Progress},
    store,
};
use anyhow::{Context, Result, ensure};
use git::{Commit, Repository};
use history::Entry;
use std::{
    collections::BTreeMap,
    num::NonZero,
    path::{self, PathBuf},
    process::ExitCode,
};

#[derive(clap::Args)]
pub struct Args {
    /// Commits, or ranges such as main..HEAD
    #[arg(value_name = "REV", required = true)]
    revisions: Vec<String>,
    /// The experiment [default: configs/regression.toml in the repository]
    #[arg(long, value_name = "EXPERIMENT.toml")]
    experiment: Option<PathBuf>,
    /// The folder of the history [default: results/history in the repository]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A folder inside the solver's repository
    #[arg(long, value_name = "DIR", default_value = ".")]
    repo: PathBuf,
    /// Runs at a time [default: one per core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Measure again the commits that have results, so that all take turns
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    recipe: build::Recipe,
}

/// A commit that builds, with its result folder.
struct Subject<'a> {
    commit: &'a Commit,
    plan: Plan,
    folder: Folder,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let repository = Repository::around(&args.repo)?;
    let commits = repository.commits(&args.revisions)?;
    let or_default = |path: &Option<_>, name| path.clone().unwrap_or(repository.root().join(name));
    let file = ExperimentFile::read(&or_default(&args.experiment, "configs/regression.toml"))?;
    // A mistake in a suite should not cost a build to find.
    let suites = Suite::choose(&file, &args.options)?;
    let workload = experiment::workload(&file, &suites);
    let dir = path::absolute(or_default(&args.out, "results/history"))?;
    let _lock = Lock::on_folder(&dir)?;
    let mut history = history::read(&dir)?;

    let parallel = args.jobs.map_or_else(|| linux::machine().cores, usize::from);
    let on_change = if args.fresh { OnChange::RerunAll } else { OnChange::RerunChanged };
    let (mut subjects, mut entries) = (Vec::new(), Vec::new());
    for commit in &commits {
        let results = dir.join(&commit.id);
        let Some(solver) = args.recipe.executable(&repository, commit, &dir)? else {
            let log = results.join(build::LOG_FILE);
            eprintln!(
                "Skipping {}, which does not build: see {}",
                commit.short_id(),
                log.display()
            );
            entries.push(Entry::new(&workload, commit, None));
            continue;
        };
        let plan = Plan::new(&file, &args.options, suites.clone(), Some(&solver))?;
        ensure!(
            plan.solvers.iter().flat_map(|it| &it.stamps).any(|stamp| stamp.path == solver),
            "no config runs what the commits build: give one a `preset`, or {{expsmt}} in its `command`"
        );
        if subjects.is_empty() {
            step::continue_format_1(&mut history, &plan, &workload, &dir);
        }
        let manifest = run::describe(&file, &plan, parallel);
        let folder = Folder::open(&results, &file, &plan, manifest, on_change)?;
        subjects.push(Subject { commit, plan, folder });
    }
    measure(&mut subjects, parallel, args.options.seed).context(run::RESUMABLE)?;
    for Subject { commit, plan, .. } in &subjects {
        let scores = step::scores(&store::load(&dir.join(&commit.id))?, plan);
        entries.extend(scores.into_iter().map(|score| Entry::new(&workload, commit, Some(score))));
    }

    history::update(&mut history, &entries, repository.is_shallow());
    let mut steps = Vec::new();
    for Subject { commit, plan, .. } in &subjects {
        steps.push((*commit, step::take(&mut history, (commit, plan, &workload), &commits, &dir)?));
    }
    history::write(&dir, &history, &workload)?;
    let shown = history.iter().filter(|old| entries.iter().any(|it| it.replaces(old)));
    terminal::print(summary::render(&Vec::from_iter(shown), &steps, &dir))?;
    ensure!(!subjects.is_empty(), "none of the commits builds");
    let wrong = entries.iter().flat_map(|entry| &entry.score).any(|score| score.wrong > 0);
    Ok(ExitCode::from(u8::from(wrong || steps.iter().any(|(_, step)| step.flips))))
}

/// Does the runs that are missing. All configurations of all commits take turns on each instance.
fn measure(subjects: &mut [Subject], parallel: usize, seed: u32) -> Result<()> {
    let (mut rounds, mut planned) = (BTreeMap::<_, Vec<_>>::new(), 0);
    for (owner, Subject { plan, folder, .. }) in subjects.iter().enumerate() {
        for job in Job::rounds(plan, None).into_iter().flatten() {
            planned += 1;
            if !folder.has(job.key()) {
                let round =
                    (job.repetition, job.seed, job.suite.clone(), job.instance.name.clone());
                rounds.entry(round).or_default().push((owner, job));
            }
        }
    }
    let who = |(owner, job): &(usize, Job)| (*owner, job.solver.info.name.clone());
    let (owners, jobs): (Vec<_>, Vec<_>) =
        order::balanced(rounds.into_values(), who, seed).into_iter().unzip();

    let mut progress = Progress::new(planned, jobs.len());
    interrupt::catch()?;
    local::execute(&jobs, parallel, |index, row| {
        progress.advance(&row);
        subjects[owners[index]].folder.append(row)
    })?;
    subjects.iter_mut().try_for_each(|subject| subject.folder.sync())
}
