//! How a job becomes a row.

use super::{Job, kept_output, models, numbers, verdict::Task};
use crate::{
    linux::Supervisor,
    problem,
    process::{End, Observation, Request},
    store::{Answers, Fingerprint, Row, Status},
};
use anyhow::{Context, Result};
use std::{fs, io::Write, path::Path};
use tempfile::NamedTempFile;

/// A solver that stops itself would be repeated for ever.
const ATTEMPTS: usize = 5;

/// Does jobs, one after the other.
pub struct Runner(Supervisor);

impl Runner {
    pub fn start() -> Result<Self> {
        Supervisor::start().map(Self)
    }

    /// Whatever the solver does is a row. An error is the harness's own, and leaves the job open.
    pub fn run(&mut self, job: &Job) -> Result<Row> {
        let (instance, config) = (&job.instance, &job.solver.info);
        let text = prepared_text(job)?;
        let copy = text.as_ref().map(|text| match config.check_models {
            true => temporary(&problem::asking_for_models(text)),
            false => temporary(text),
        });
        let copy = copy.transpose()?;
        let file = copy.as_ref().map_or(instance.path(), |copy| copy.path());
        let (observation, streams) = self.observe(job, file)?;
        for stamp in job.solver.stamps.iter().chain([&instance.stamp]) {
            stamp.ensure_unchanged()?;
        }

        let task = Task {
            checks: instance.checks.expected.len(),
            has_queries: instance.checks.has_queries || config.check_models,
            is_floor: config.floor,
        };
        let (status, mut detail) = task.verdict(&observation);
        let answers = task.answers(&observation.said);
        let is_told =
            task.checks == 1 && status.is_answer() || !answers.iter().any(|it| it.is_answer());
        let mut model = None;
        if let Some(text) = text.filter(|_| config.check_models && answers.contains(&Status::Sat)) {
            let (fate, reason) = models::check(&text, answers, &streams[0]);
            model = Some(fate);
            detail =
                Vec::from_iter([detail, reason].into_iter().filter(|it| !it.is_empty())).join("; ");
        }
        let output = job.keep_in.as_ref().map(|dir| kept_output::store(dir, job, &streams));
        Ok(Row {
            suite: job.suite.clone(),
            instance: instance.name.as_str().into(),
            config: config.name.as_str().into(),
            status,
            expected: instance.checks.expected[0],
            wall_s: observation.wall_s,
            cpu_s: observation.cpu_s,
            peak_mib: observation.peak_mib,
            repetition: job.repetition,
            detail: detail.into(),
            answers: if is_told {
                Answers::default()
            } else {
                answers.iter().map(|&it| Some(it)).collect()
            },
            expected_answers: instance.expected_answers(),
            model,
            numbers: numbers::pick(
                &config.numbers,
                &String::from_utf8_lossy(&streams.join(&b'\n')),
            ),
            output: output.transpose()?.unwrap_or_default().into(),
            seed: job.seed,
            cpu: Default::default(),
            fingerprint: Fingerprint::of(&instance.digest),
        })
    }

    /// Runs the solver on `file`. Its standard output and error come along if the job needs them.
    fn observe(&mut self, job: &Job, file: &Path) -> Result<(Observation, [Vec<u8>; 2])> {
        let config = &job.solver.info;
        let captures = job.keep_in.is_some() || config.check_models || !config.numbers.is_empty();
        let captures = if captures { Some([temporary(b"")?, temporary(b"")?]) } else { None };
        let name = file.to_string_lossy();
        let request = Request {
            command: config.command.iter().map(|word| word.replace("{file}", &name)).collect(),
            limits: job.limits,
            env: config.env.clone(),
            cwd: config.cwd.clone(),
            stdin: config.stdin.then(|| file.to_owned()),
            checks: job.instance.checks.expected.len(),
            capture: captures.as_ref().map(|files| files.each_ref().map(|it| it.path().to_owned())),
        };
        let mut observation = self.0.run(&request)?;
        for _ in 1..ATTEMPTS {
            if matches!(observation.end, End::Suspended) {
                observation = self.0.run(&request)?;
            }
        }
        let streams = match &captures {
            Some([stdout, stderr]) => [fs::read(stdout)?, fs::read(stderr)?],
            None => Default::default(),
        };
        Ok((observation, streams))
    }
}

/// The problem unpacked and with the prelude, unless the solver can be given the file itself.
fn prepared_text(Job { instance, solver, .. }: &Job) -> Result<Option<Vec<u8>>> {
    if !instance.is_packed && solver.prelude.is_none() && !solver.info.check_models {
        return Ok(None);
    }
    let text = problem::read(instance.path())?;
    Ok(Some(match &solver.prelude {
        Some(prelude) => problem::with_prelude(&text, prelude),
        None => text,
    }))
}

fn temporary(contents: &[u8]) -> Result<NamedTempFile> {
    NamedTempFile::with_suffix(".smt2")
        .and_then(|file| file.as_file().write_all(contents).map(|()| file))
        .context("cannot write a temporary file; TMPDIR names the folder for it")
}
