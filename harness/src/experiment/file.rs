//! An experiment file together with the files that it includes.

use super::{
    ablation,
    entries::{ConfigEntry, Entries, SlurmSettings, SuiteEntry},
    limits::{Mebibytes, Seconds},
    seeds::Seeds,
    source::Source,
    sweep,
};
use anyhow::{Context, Result, ensure};
use std::{
    collections::HashSet,
    num::NonZero,
    path::{Path, PathBuf},
    rc::Rc,
};

/// A valid experiment. Each sweep and ablation has become its configurations.
#[derive(Default)]
pub struct ExperimentFile {
    pub path: PathBuf,
    pub title: Option<String>,
    pub note: Option<String>,
    pub benchmarks: Option<PathBuf>,
    pub repetitions: Option<NonZero<u32>>,
    pub slurm: Option<SlurmSettings>,
    pub suites: Vec<SuiteEntry>,
    pub configs: Vec<ConfigEntry>,
}

/// The limits and seeds that the including files set.
type Inherited = (Option<Seconds>, Option<Mebibytes>, Option<Seeds>);

#[derive(Default)]
struct Reader {
    experiment: ExperimentFile,
    /// The files that are being read, the outermost first.
    open: Vec<PathBuf>,
    finished: HashSet<PathBuf>,
}

impl ExperimentFile {
    pub fn read(path: &Path) -> Result<Self> {
        let mut reader = Reader::default();
        reader.read(path, Inherited::default())?;
        let mut experiment = Self { path: path.to_owned(), ..reader.experiment };
        experiment.validate()?;
        experiment.find_parts_left_out()?;
        Ok(experiment)
    }

    fn find_parts_left_out(&mut self) -> Result<()> {
        for at in 0..self.configs.len() {
            let config = &self.configs[at];
            let Some(name) = &config.baseline else { continue };
            if let Some(baseline) = self.configs.iter().find(|it| it.name == *name) {
                self.configs[at].without = ablation::left_out(config, baseline)?;
            }
        }
        Ok(())
    }

    pub fn suite_names(&self) -> Vec<&str> {
        self.suites.iter().map(|suite| suite.name.get_ref().as_str()).collect()
    }

    pub fn config_names(&self) -> Vec<&str> {
        self.configs.iter().map(|config| config.name.get_ref().as_str()).collect()
    }
}

impl Reader {
    /// Included entries come first. Of the settings, those of the including file win.
    fn read(&mut self, path: &Path, (timeout, memory, seeds): Inherited) -> Result<()> {
        let source = Rc::new(Source::read(path, !self.open.is_empty())?);
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        ensure!(!self.open.contains(&identity), "{} includes itself", path.display());
        if self.finished.contains(&identity) {
            return Ok(());
        }
        let entries: Entries =
            toml::from_str(&source.text).with_context(|| path.display().to_string())?;
        let (timeout, memory) = (timeout.or(entries.timeout), memory.or(entries.memory));
        let seeds = seeds.or(entries.seeds);
        let all = &mut self.experiment;
        if !source.is_included {
            (all.title, all.note) = (entries.title, entries.note);
        }
        all.benchmarks = all.benchmarks.take().or(entries.benchmarks.map(|it| source.locate(&it)));
        all.repetitions = all.repetitions.or(entries.repetitions);
        all.slurm = all.slurm.take().or(entries.slurm);

        self.open.push(identity);
        for name in &entries.include {
            let included = path.with_file_name("").join(name.get_ref());
            self.read(&included, (timeout, memory, seeds.clone()))
                .with_context(|| source.place(name))?;
        }
        self.finished.extend(self.open.pop());

        for suite in entries.suites {
            let (timeout, memory) = (suite.timeout.or(timeout), suite.memory.or(memory));
            let seeds = suite.seeds.or(seeds.clone());
            let suite = SuiteEntry { source: source.clone(), timeout, memory, seeds, ..suite };
            self.experiment.suites.push(suite);
        }
        for config in entries.configs {
            let config = ConfigEntry { source: source.clone(), ..config };
            for variant in ablation::expand(&config)? {
                self.experiment.configs.extend(sweep::expand(&variant)?);
            }
        }
        Ok(())
    }
}
