//! How a job becomes a row.

use super::{Job, certificates::Finding, kept_output, models, numbers, verdict::Task};
use crate::{
    linux::Supervisor,
    problem,
    process::{End, HEAD, Limits, Observation, Request, Script},
    store::{Answers, ConfigInfo, PRESET_EFFORT, Row, RunValues, Status},
};
use anyhow::{Context, Result};
use std::{fs, io::Write, path::Path};
use tempfile::{NamedTempFile, TempDir};

/// A solver that stops itself would be repeated for ever.
const ATTEMPTS: usize = 5;
const NO_TEMPORARY: &str = "cannot write a temporary file; TMPDIR names the folder for it";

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
        let captures = job.keep_in.is_some() || config.check_models || !config.numbers.is_empty();
        let (observation, streams) = self.observe(request(job, file), captures, config.scratch)?;

        let task = Task { checks: instance.checks.expected.len(), is_floor: config.floor };
        let (status, detail) = task.verdict(&observation);
        let answers = task.answers(&observation.said);
        let is_told =
            task.checks == 1 && status.is_answer() || !answers.iter().any(|it| it.is_answer());
        let (mut model, mut details) = (None, vec![detail]);
        if let Some(text) = text.filter(|_| config.check_models && answers.contains(&Status::Sat)) {
            let ends = &observation.said.replies.answer_ends;
            let (fate, reason) = models::check(&text, answers, head(&streams[0]), ends);
            model = Some(fate);
            details.push(reason);
        }
        let (mut certificate, mut certified) = Default::default();
        if let Some(checker) = &job.solver.checker
            && answers.iter().any(|it| it.is_answer())
        {
            let Finding { fate, shown, reason } = match observation.said.replies.answers == answers
            {
                true => self.certify(job, file, checker, answers)?,
                false => Finding::after_failure(),
            };
            (certificate, certified) = (Some(fate), shown);
            details.push(reason);
        }
        details.retain(|it| !it.is_empty());
        for stamp in job.solver.stamps.iter().chain([&instance.stamp]) {
            stamp.ensure_unchanged()?;
        }
        let mut numbers =
            numbers::pick(&config.numbers, &String::from_utf8_lossy(&streams.join(&b'\n')));
        if let Some(effort) = observation.said.replies.count {
            numbers.retain(|(name, _)| name != PRESET_EFFORT);
            numbers.push((PRESET_EFFORT.to_owned(), effort));
        }
        let output = job.keep_in.as_ref().map(|dir| kept_output::store(dir, job, &streams));
        Ok(Row {
            status,
            wall_s: observation.wall_s,
            cpu_s: observation.cpu_s,
            peak_mib: observation.peak_mib,
            detail: details.join("; ").into(),
            answers: if is_told {
                Answers::default()
            } else {
                answers.iter().map(|&it| Some(it)).collect()
            },
            model,
            certificate,
            certified,
            numbers: numbers.into_iter().collect(),
            output: output.transpose()?.unwrap_or_default().into(),
            ..job.blank_row()
        })
    }

    /// Runs the solver once more for a certificate of `answers`, and then the checker.
    fn certify(
        &mut self,
        job: &Job,
        file: &Path,
        checker: &str,
        answers: &[Status],
    ) -> Result<Finding> {
        let (certificate, limits) = (temporary(b"")?, job.limits_to_certify());
        let [problem, evidence] =
            [file, certificate.path()].map(|it| it.to_string_lossy().into_owned());
        let mut search = Request { limits, ..request(job, file) };
        search.command.splice(1..1, ["--certificate".to_owned(), evidence.clone()]);
        let (search, _) = self.observe(search, false, job.solver.info.scratch)?;
        if fs::metadata(&certificate).is_ok_and(|it| it.len() == 0) {
            return Ok(Finding::missing(&search));
        }
        let check = Request::new(vec![checker.to_owned(), problem, evidence], limits);
        let (check, [stdout, _]) = self.observe(check, true, false)?;
        Ok(Finding::of(answers, &search, &check, head(&stdout)))
    }

    /// Also returns the two outputs, if it `captures` them.
    fn observe(
        &mut self,
        mut request: Request,
        captures: bool,
        in_scratch: bool,
    ) -> Result<(Observation, [Vec<u8>; 2])> {
        let captures = if captures { Some([temporary(b"")?, temporary(b"")?]) } else { None };
        request.capture =
            captures.as_ref().map(|files| files.each_ref().map(|it| it.path().to_owned()));
        let mut observation = self.attempt(&mut request, in_scratch)?;
        for _ in 1..ATTEMPTS {
            if matches!(observation.end, End::Suspended) {
                observation = self.attempt(&mut request, in_scratch)?;
            }
        }
        let streams = match &captures {
            Some([stdout, stderr]) => [fs::read(stdout)?, fs::read(stderr)?],
            None => Default::default(),
        };
        Ok((observation, streams))
    }

    fn attempt(&mut self, request: &mut Request, in_scratch: bool) -> Result<Observation> {
        let scratch = in_scratch.then(TempDir::new).transpose().context(NO_TEMPORARY)?;
        if let Some(scratch) = &scratch {
            request.cwd = Some(scratch.path().to_owned());
        }
        self.0.run(request)
    }
}

/// Beyond its head, a capture leaves something out.
fn head(capture: &[u8]) -> &[u8] {
    capture.get(..HEAD).unwrap_or(capture)
}

fn request(Job { instance, solver, limits, seed, .. }: &Job, file: &Path) -> Request {
    let (config, name, seed) =
        (&solver.info, file.to_string_lossy(), seed.map(|it| it.to_string()));
    let Limits { timeout_s, memory_mib } = *limits;
    let values = RunValues { seed: seed.as_deref(), timeout_s, memory_mib };
    let words = config.command_for(&values);
    Request {
        command: words.iter().map(|word| word.replace("{file}", &name)).collect(),
        limits: *limits,
        env: config.env_for(&values),
        cwd: config.cwd.clone(),
        stdin: config.stdin.then(|| file.to_owned()),
        script: Script {
            checks: instance.checks.expected.len(),
            lead_ins: instance.checks.lead_ins.clone(),
            asks_for_models: config.check_models,
            counter: counter(config),
        },
        capture: None,
    }
}

/// A preset's effort is summed as it is printed, which saves each run two temporary files.
fn counter(config: &ConfigInfo) -> Option<String> {
    let is_built_in = config.preset.is_some() && config.effort.as_deref() == Some(PRESET_EFFORT);
    is_built_in.then(|| format!(":{PRESET_EFFORT} "))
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
        .context(NO_TEMPORARY)
}
