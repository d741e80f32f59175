//! The flags that ask another question of the same runs.

use crate::experiment::Seconds;
use crate::pattern::{chosen, ensure_known};
use crate::store::{ConfigInfo, Manifest, Results, Row, Status, SuiteInfo, compact};
use anyhow::{Context, Result, ensure};

#[derive(Default, clap::Args)]
pub struct Question {
    /// Show only this suite; may be repeated, and may end in *
    #[arg(long = "suite", value_name = "NAME")]
    suites: Vec<String>,
    /// Show only this configuration; may be repeated, and may end in *
    #[arg(long = "config", value_name = "NAME")]
    configs: Vec<String>,
    /// Count each run that took longer as a timeout
    #[arg(long, value_name = "S")]
    timeout: Option<Seconds>,
    /// The configuration that all others are compared with [default: the baseline of each, or else the first]
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// Use CPU time in place of wall time
    #[arg(long)]
    pub cpu_time: bool,
    /// Also plot the times of these two configurations against each other; may be repeated
    #[arg(long, num_args = 2, value_names = ["X", "Y"])]
    scatter: Vec<String>,
}

impl Question {
    /// Makes `results` what they would be had the experiment been the one asked about. Returns a
    /// sentence for each way in which it is not. The rows of other configurations stay, since they
    /// may contradict those asked about.
    pub fn apply(&self, results: &mut Results) -> Result<Vec<String>> {
        let mut notes = Vec::from_iter(self.select(results)?);
        if self.cpu_time {
            let (dir, file) = (results.dir.display(), compact::FILE);
            ensure!(
                results.has_cpu_times(),
                "--cpu-time: {dir} has runs from {file}, which holds none"
            );
            results.rows.iter_mut().for_each(|row| row.wall_s = row.cpu_s);
            notes.push("All times are CPU times.".into());
        }
        if let Some(Seconds(limit)) = self.timeout {
            let Manifest { suites, parts, .. } = &mut results.manifest;
            let longest = suites.iter().map(|suite| suite.timeout_s).fold(0.0, f64::max);
            ensure!(
                limit <= longest,
                "--timeout: the runs had at most {longest} s, so nothing is known of {limit} s"
            );
            for suite in suites.iter_mut().chain(parts.iter_mut().flat_map(|it| &mut it.suites)) {
                suite.timeout_s = suite.timeout_s.min(limit);
            }
            results
                .rows
                .iter_mut()
                .filter(|row| row.wall_s > limit)
                .for_each(|row| cut(row, limit));
            notes.push(format!("Runs that took over {limit} s count as timeouts."));
        }
        Ok(notes)
    }

    fn select(&self, Results { manifest, rows, .. }: &mut Results) -> Result<Option<String>> {
        let suites = Vec::from_iter(manifest.suites.iter().map(|it| it.name.as_str()));
        let configs = Vec::from_iter(manifest.configs.iter().map(|it| it.name.as_str()));
        self.suites
            .iter()
            .try_for_each(|it| ensure_known("suite", it, &suites).context("--suite"))?;
        self.configs
            .iter()
            .try_for_each(|it| ensure_known("config", it, &configs).context("--config"))?;
        if self.suites.is_empty() && self.configs.is_empty() {
            return Ok(None);
        }
        let before = (suites.len(), configs.len());
        let narrow = |suites: &mut Vec<SuiteInfo>| {
            suites.retain_mut(|suite| {
                let had_configs = !suite.configs.is_empty();
                suite.configs.retain(|name| chosen(&self.configs, name));
                chosen(&self.suites, &suite.name) && !(had_configs && suite.configs.is_empty())
            });
        };
        narrow(&mut manifest.suites);
        manifest.parts.iter_mut().for_each(|part| narrow(&mut part.suites));
        manifest.parts.retain(|part| !part.suites.is_empty());
        manifest.configs.retain(|config| chosen(&self.configs, &config.name));
        rows.retain(|row| chosen(&self.suites, &row.suite));
        ensure!(
            rows.iter().any(|row| self.shows(row)),
            "no chosen config has a run on a chosen suite"
        );
        let (suites, configs) = (manifest.suites.len(), manifest.configs.len());
        Ok(Some(format!(
            "Shown are {suites} of {} suites and {configs} of {} configurations.",
            before.0, before.1
        )))
    }

    pub fn shows(&self, row: &Row) -> bool {
        chosen(&self.configs, &row.config)
    }

    pub fn baseline<'a>(&self, manifest: &'a Manifest) -> Result<Option<&'a ConfigInfo>> {
        self.baseline.as_ref().map(|name| find(manifest, name).context("--baseline")).transpose()
    }

    pub fn scatter<'a>(&self, manifest: &'a Manifest) -> Result<Vec<[&'a ConfigInfo; 2]>> {
        let pair = |names: &[String]| Ok([find(manifest, &names[0])?, find(manifest, &names[1])?]);
        self.scatter.chunks_exact(2).map(pair).collect::<Result<_>>().context("--scatter")
    }
}

/// What the run printed stays, so that no limit hides a wrong answer.
fn cut(row: &mut Row, limit: f64) {
    if row.answers.is_empty() {
        row.answers = row.given().map(|(_, answer)| Some(answer)).collect();
    }
    (row.status, row.wall_s) = (Status::Timeout, limit);
}

fn find<'a>(manifest: &'a Manifest, name: &str) -> Result<&'a ConfigInfo> {
    manifest.config(name).with_context(|| {
        let names: Vec<_> = manifest.configs.iter().map(|it| it.name.as_str()).collect();
        format!("unknown configuration `{name}`; the choices are {}", names.join(", "))
    })
}
