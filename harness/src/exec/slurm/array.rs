//! The files of one job array. Task N reads `N.json`, and writes `N.machine`, `N.csv` and `N.log`.
//! `N.busy` is there from its first run until it ends of its own accord.

use super::Sink;
use crate::{
    exec::Job,
    store::{self, Machine},
};
use anyhow::{Context, Result};
use std::{
    collections::HashMap,
    fs::{self, File},
    path::{self, Path, PathBuf},
};

/// The folder of the arrays, inside the result folder.
const FOLDER: &str = "slurm";
const PREFIX: &str = "expsmt-";
/// Holds the digest of the plan that the jobs belong to.
const PLAN_FILE: &str = "plan";
/// Holds the clusters that the job may be on, if it is not the local one.
const CLUSTERS_FILE: &str = "clusters";

/// The ending of the file that a task leaves if it is cut off.
pub const BUSY: &str = "busy";

pub struct Array {
    pub dir: PathBuf,
    /// For each file of rows, its length when it was last read.
    collected: HashMap<PathBuf, u64>,
}

impl Array {
    pub fn create(results: &Path, plan: &str, chunks: &[&[Job]]) -> Result<Self> {
        let parent = path::absolute(results.join(FOLDER))?;
        let write = || -> Result<_> {
            fs::create_dir_all(&parent)?;
            let dir = tempfile::Builder::new().prefix(PREFIX).rand_bytes(10).tempdir_in(&parent)?;
            fs::write(dir.path().join(PLAN_FILE), plan)?;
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
        let arrays = dirs.into_iter().filter(|dir| dir.is_dir()).map(Self::at);
        Ok(arrays.filter(|array| array.name().starts_with(PREFIX)).collect())
    }

    /// The job's name. It is on disk before `sbatch` runs, so no crash can lose track of a job.
    pub fn name(&self) -> String {
        self.dir.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn plan(&self) -> Option<String> {
        fs::read_to_string(self.dir.join(PLAN_FILE)).ok()
    }

    pub fn clusters(&self) -> Option<String> {
        fs::read_to_string(self.dir.join(CLUSTERS_FILE)).ok()
    }

    pub fn set_clusters(&self, clusters: &str) -> Result<()> {
        store::replace_file(&self.dir.join(CLUSTERS_FILE), clusters.as_bytes())
    }

    /// Hands the rows of each file that has grown to `sink`. A shared file system may show a file
    /// late or with holes, so one that cannot be read is left for the next time.
    pub fn collect(&mut self, sink: &mut dyn Sink) -> Result<()> {
        for file in self.files("csv")? {
            // Opening makes NFS ask its server, where `stat` answers from a cache.
            let Ok(metadata) = File::open(&file).and_then(|it| it.metadata()) else { continue };
            if self.collected.get(&file) != Some(&metadata.len())
                && let Ok(listing) = store::read_rows(&file)
            {
                let machine = fs::read(file.with_extension("machine")).unwrap_or_default();
                let machine: Option<Machine> = serde_json::from_slice(&machine).ok();
                sink.record(machine.as_ref(), listing.rows)?;
                self.collected.extend(machine.map(|_| (file, metadata.len())));
            }
        }
        Ok(())
    }

    /// Whether `task`, which has left the queue, was killed or cancelled amid its runs.
    pub fn was_cut_off(&self, task: usize) -> bool {
        self.dir.join(format!("{task}.{BUSY}")).exists()
    }

    /// The end of a task's log, to say why runs are missing.
    pub fn last_words(&self) -> String {
        let logs = self.files("log").unwrap_or_default().into_iter().flat_map(fs::read_to_string);
        let last = logs.filter_map(|log| Some(log.lines().last()?.to_owned())).next();
        last.map_or("No task logged a reason.".to_owned(), |line| format!("A task logged: {line}"))
    }

    /// Only for an array that can bring no row that is still missing.
    pub fn remove(self) {
        // NFS keeps a file that a task has open. What stays is tried again the next time.
        let _ = fs::remove_dir_all(&self.dir);
        self.remove_parent();
    }

    /// Moves it out of the way, into the folder `aside`.
    pub fn retire(self, aside: &Path) -> Result<()> {
        let aside = aside.join(FOLDER);
        fs::create_dir_all(&aside)
            .and_then(|()| fs::rename(&self.dir, aside.join(self.name())))
            .with_context(|| {
                format!("cannot move {} to {}", self.dir.display(), aside.display())
            })?;
        self.remove_parent();
        Ok(())
    }

    fn remove_parent(&self) {
        // This fails, rightly, while there are other arrays.
        let _ = self.dir.parent().map(fs::remove_dir);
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
