//! The files of one job array. Task N reads `N.json`, and writes `N.machine`, `N.csv` and `N.log`.

use super::Sink;
use crate::{
    exec::Job,
    store::{self, Row},
};
use anyhow::{Context, Result};
use std::{
    collections::HashMap,
    fs,
    path::{self, Path, PathBuf},
};

/// The folder of the arrays, inside the result folder.
const FOLDER: &str = "slurm";
const PREFIX: &str = "expsmt-";

pub struct Array {
    pub dir: PathBuf,
    /// For each file of rows, its length and number of rows when it was last read.
    collected: HashMap<PathBuf, (u64, usize)>,
}

impl Array {
    pub fn create(results: &Path, chunks: &[&[Job]]) -> Result<Self> {
        let parent = path::absolute(results.join(FOLDER))?;
        let write = || -> Result<_> {
            fs::create_dir_all(&parent)?;
            let dir = tempfile::Builder::new().prefix(PREFIX).rand_bytes(10).tempdir_in(&parent)?;
            for (index, chunk) in chunks.iter().enumerate() {
                fs::write(dir.path().join(format!("{index}.json")), serde_json::to_vec(chunk)?)?;
            }
            Ok(Self::at(dir.keep()))
        };
        write().with_context(|| format!("cannot write to {}", parent.display()))
    }

    fn at(dir: PathBuf) -> Self {
        Self { dir, collected: HashMap::new() }
    }

    /// The arrays in a result folder whose rows may not have been collected.
    pub fn left_in(results: &Path) -> Result<Vec<Self>> {
        let parent = results.join(FOLDER);
        let dirs = if parent.is_dir() { entries(&parent)? } else { Vec::new() };
        Ok(dirs
            .into_iter()
            .map(Self::at)
            .filter(|array| array.name().starts_with(PREFIX))
            .collect())
    }

    /// The job's name. It is on disk before `sbatch` runs, so no crash can lose track of a job.
    pub fn name(&self) -> String {
        self.dir.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Hands the rows that are new to `sink`, and returns them.
    pub fn collect(&mut self, sink: &mut dyn Sink) -> Result<Vec<Row>> {
        let mut all = Vec::new();
        for file in self.files("csv")? {
            let length = fs::metadata(&file)?.len();
            let collected = self.collected.entry(file.clone()).or_default();
            if collected.0 != length {
                let rows = store::read_rows(&file)?.into_iter().skip(collected.1);
                let rows: Vec<_> = rows.map(|(_, row)| row).collect();
                let machine = serde_json::from_slice(&fs::read(file.with_extension("machine"))?)?;
                *collected = (length, collected.1 + rows.len());
                sink.record(&machine, rows.clone())?;
                all.extend(rows);
            }
        }
        Ok(all)
    }

    /// The end of a task's log, to say why runs are missing.
    pub fn last_words(&self) -> String {
        let logs = self.files("log").unwrap_or_default().into_iter().flat_map(fs::read_to_string);
        let last = logs.filter_map(|log| Some(log.lines().last()?.to_owned())).next();
        last.map_or("No task logged a reason.".to_owned(), |line| format!("A task logged: {line}"))
    }

    pub fn remove(self) -> Result<()> {
        fs::remove_dir_all(&self.dir)
            .with_context(|| format!("cannot remove {}", self.dir.display()))?;
        // This fails, rightly, while there are other arrays.
        let _ = self.dir.parent().map(fs::remove_dir);
        Ok(())
    }

    fn files(&self, extension: &str) -> Result<Vec<PathBuf>> {
        let files = entries(&self.dir)?.into_iter();
        Ok(files.filter(|file| file.extension().is_some_and(|e| e == extension)).collect())
    }
}

fn entries(dir: &Path) -> Result<Vec<PathBuf>> {
    fs::read_dir(dir)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .with_context(|| format!("cannot read {}", dir.display()))
}
