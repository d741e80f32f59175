//! A result folder that is open for writing: locked, and holding only rows that still apply.

use super::{changes::Changes, failed, manifest};
use crate::{
    exec::{Job, slurm},
    experiment::{ExperimentFile, Plan},
    linux::Lock,
    store::{
        self, MANIFEST_FILE, Machine, Manifest, RUNS_FILE, Row, RowWriter, Status, compact, ledger,
    },
    text::counted,
};
use anyhow::{Result, ensure};
use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fs, mem,
    path::{Path, PathBuf},
};

/// Rows that no longer apply move to a numbered result folder in here.
const SUPERSEDED: &str = "superseded";
const REASONS_SHOWN: usize = 8;

/// What to do about earlier rows.
#[derive(Clone, Copy, PartialEq)]
pub enum OnChange {
    Refuse,
    RerunChanged,
    RerunAll,
}

pub struct Folder {
    dir: PathBuf,
    manifest: Manifest,
    rows: Vec<Row>,
    /// The keys of `rows`.
    done: HashSet<Key>,
    writer: RowWriter,
    lock: Lock,
}

type Key = (String, String, String, u32, Option<u32>);

fn owned((suite, instance, config, repetition, seed): store::Key) -> Key {
    (suite.to_owned(), instance.to_owned(), config.to_owned(), repetition, seed)
}

impl Folder {
    /// Creates or resumes `dir` for `plan`, which `manifest` describes.
    pub fn open(
        dir: &Path,
        file: &ExperimentFile,
        plan: &Plan,
        mut manifest: Manifest,
        on_change: OnChange,
    ) -> Result<Self> {
        let mut folder = Self::as_it_is(dir, &manifest)?;
        let plan_digest = (on_change != OnChange::RerunAll).then(|| plan.digest());
        slurm::recover(dir, plan_digest.as_deref(), &dir.join(SUPERSEDED), &mut folder)?;

        let mut ledger = ledger::read(dir)?;
        let mut changes = match on_change {
            OnChange::RerunAll => Changes::everything("--fresh was given".to_owned()),
            _ => Changes::between(&folder.manifest, &manifest, file),
        };
        changes.check_instances(&folder.rows, &ledger, plan);
        let mut kept = folder.set_aside(&changes, on_change)?;
        update_expected(&mut kept, plan);
        if !kept.is_empty() && folder.manifest.jobs != manifest.jobs {
            let (before, now) = (folder.manifest.jobs, manifest.jobs);
            eprintln!("warning: the earlier runs had --jobs {before}, and these have {now}");
        }
        warn_of_raw_numbers(&folder.manifest, &kept);
        manifest::merge(&mut manifest, &folder.manifest, &kept, file, plan);

        // Outdated rows go first: after a crash, no new manifest may vouch for them.
        folder.writer = RowWriter::create(&dir.join(RUNS_FILE), &kept)?;
        for suite in &plan.suites {
            let key = |name: &String| (suite.info.name.clone(), name.clone());
            ledger.extend(suite.instances.iter().map(|it| (key(&it.name), it.digest.clone())));
        }
        ledger::write(dir, &ledger)?;
        manifest.write(dir)?;
        let done = kept.iter().map(|row| owned(row.key())).collect();
        Ok(Self { manifest, rows: kept, done, ..folder })
    }

    /// Locks and reads `dir`. One that has no rows yet gets `manifest`.
    fn as_it_is(dir: &Path, manifest: &Manifest) -> Result<Self> {
        let lock = Lock::on_folder(dir)?;
        let runs = dir.join(RUNS_FILE);
        let (manifest, rows) = if runs.exists() {
            let results = store::load(dir)?;
            (results.manifest, results.rows)
        } else {
            if dir.join(MANIFEST_FILE).exists() {
                Manifest::read(&dir.join(MANIFEST_FILE))?; // Never overwrite a stranger's file.
                set_compact_form_aside(dir)?;
            }
            manifest.write(dir)?;
            (manifest.clone(), Vec::new())
        };
        Ok(Self {
            dir: dir.to_owned(),
            writer: RowWriter::create(&runs, &rows)?,
            done: rows.iter().map(|row| owned(row.key())).collect(),
            manifest,
            rows,
            lock,
        })
    }

    /// Saves the rows that `changes` affect in a folder of their own, and returns the others.
    fn set_aside(&mut self, changes: &Changes, on_change: OnChange) -> Result<Vec<Row>> {
        let rows = mem::take(&mut self.rows).into_iter();
        let (outdated, kept): (Vec<_>, _) = rows.partition(|row| changes.affecting(row).is_some());
        if outdated.is_empty() {
            return Ok(kept);
        }
        let reasons: BTreeSet<_> =
            outdated.iter().filter_map(|row| changes.affecting(row)).collect();
        let mut list: String =
            reasons.iter().take(REASONS_SHOWN).map(|it| format!("\n  {it}")).collect();
        if reasons.len() > REASONS_SHOWN {
            list += &format!("\n  and {} more changes", reasons.len() - REASONS_SHOWN);
        }
        ensure!(
            on_change != OnChange::Refuse,
            "{} holds {} runs that no longer apply:{list}\n\
             Pass --rerun-changed to set them aside and repeat them, or choose another --out.",
            self.dir.display(),
            outdated.len()
        );
        let aside = self.supersede(&outdated)?;
        eprintln!("Moved {} runs to {}:{list}", outdated.len(), aside.display());
        Ok(kept)
    }

    /// Sets aside the rows of `jobs` that ended with one of `statuses`, so that they are done again.
    pub fn reopen(&mut self, jobs: &[Vec<Job>], statuses: &[Status]) -> Result<()> {
        // The files of an earlier array would bring the same rows back.
        let dir = self.dir.clone();
        slurm::recover(&dir, None, &dir.join(SUPERSEDED), self)?;
        let failed = failed::take(&mut self.rows, jobs, statuses);
        if !failed.is_empty() {
            let aside = self.supersede(&failed)?;
            self.writer = RowWriter::create(&dir.join(RUNS_FILE), &self.rows)?;
            failed.iter().for_each(|row| _ = self.done.remove(&owned(row.key())));
            eprintln!("Moved {} to {}.", counted(failed.len(), "failed run"), aside.display());
        }
        Ok(())
    }

    /// Saves `rows` and their output as a result folder of their own.
    fn supersede(&self, rows: &[Row]) -> Result<PathBuf> {
        let aside = next_superseded(&self.dir)?;
        self.manifest.write(&aside)?;
        RowWriter::create(&aside.join(RUNS_FILE), rows)?;
        let names = rows.iter().map(|row| (&*row.output, &*row.output));
        store::carry_outputs(names, &self.dir, &aside, |from, to| fs::rename(from, to))?;
        Ok(aside)
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn has(&self, key: store::Key) -> bool {
        self.done.contains(&owned(key))
    }

    pub fn append(&mut self, row: Row) -> Result<()> {
        if self.done.insert(owned(row.key())) {
            self.writer.append(&row)?;
            self.rows.push(row);
        }
        Ok(())
    }

    pub fn sync(&mut self) -> Result<()> {
        self.writer.sync()
    }

    pub fn into_lock(self) -> Lock {
        self.lock
    }
}

impl slurm::Sink for Folder {
    fn record(&mut self, machine: Option<&Machine>, rows: Vec<Row>) -> Result<()> {
        let known = &mut self.manifest.machine;
        match machine {
            Some(machine) if known.cpu.is_empty() => {
                *known = machine.clone();
                self.manifest.write(&self.dir)?;
            }
            Some(Machine { cpu, .. }) if known.cpu != *cpu && !known.other_cpus.contains(cpu) => {
                eprintln!("warning: these results mix the CPUs {} and {cpu}", known.cpu);
                known.other_cpus.push(cpu.clone());
                self.manifest.write(&self.dir)?;
            }
            _ => {}
        }
        rows.into_iter().try_for_each(|row| self.append(row))?;
        // The chunks' own files are about to be deleted.
        self.sync()
    }

    fn has(&self, key: store::Key) -> bool {
        Folder::has(self, key)
    }
}

/// Before format 3, `900ms` was stored as 900. A preset prints no units.
fn warn_of_raw_numbers(earlier: &Manifest, rows: &[Row]) {
    let has_numbers = |name: &str| {
        rows.iter().any(|row| *row.config == *name && !row.numbers.as_str().is_empty())
    };
    let commands =
        earlier.configs.iter().filter(|it| earlier.predates_format_3 && it.preset.is_none());
    let names = Vec::from_iter(commands.map(|it| &*it.name).filter(|name| has_numbers(name)));
    if !names.is_empty() {
        eprintln!(
            "warning: the earlier runs of {} hold their numbers without regard to units or groups \
             of digits, unlike new ones; if they print any, use --fresh",
            names.join(", ")
        );
    }
}

fn next_superseded(dir: &Path) -> Result<PathBuf> {
    let mut numbered = (1..).map(|number: u32| dir.join(SUPERSEDED).join(number.to_string()));
    let aside = numbered.find(|dir| !dir.exists()).expect("some number is free");
    fs::create_dir_all(&aside)?;
    Ok(aside)
}

/// Runs that survive only in compact form cannot be resumed, and the next report would replace them.
fn set_compact_form_aside(dir: &Path) -> Result<()> {
    if compact::stands_alone(dir) {
        let aside = next_superseded(dir)?;
        fs::copy(dir.join(MANIFEST_FILE), aside.join(MANIFEST_FILE))?;
        fs::rename(dir.join(compact::FILE), aside.join(compact::FILE))?;
        eprintln!("Moved the earlier {} to {}.", compact::FILE, aside.display());
    }
    Ok(())
}

/// A corrected list of answers applies to old rows too, and needs no run.
fn update_expected(rows: &mut [Row], plan: &Plan) {
    for suite in &plan.suites {
        let instances: HashMap<_, _> = suite.instances.iter().map(|it| (&*it.name, it)).collect();
        for row in rows.iter_mut().filter(|row| *row.suite == suite.info.name) {
            if let Some(instance) = instances.get(&*row.instance) {
                row.expected = instance.checks.expected[0];
                row.expected_answers = instance.expected_answers();
            }
        }
    }
}
