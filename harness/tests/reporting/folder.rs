//! Made-up result folders.

use crate::{Reply, bench};
use std::{collections::BTreeSet, fs, path::Path};
use tempfile::TempDir;

pub const CHC_23: &str = "/QF_EIA/LoAT/CHC_Comp_23_LIA_Lin";
pub const TERMINATION: &str = "/QF_EIA/LoAT/TPDB_ITS_Termination";

#[derive(Clone)]
pub struct Run {
    /// The suite's path; its name is the last part.
    pub suite: &'static str,
    pub instance: String,
    pub config: String,
    pub status: &'static str,
    pub expected: &'static str,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mib: f64,
    pub repetition: u32,
}

/// A run on a satisfiable problem of the suite `s`.
pub fn run(instance: impl ToString, config: &str, status: &'static str, seconds: f64) -> Run {
    Run {
        suite: "/s",
        instance: instance.to_string(),
        config: config.into(),
        status,
        expected: "sat",
        wall_s: seconds,
        cpu_s: seconds,
        peak_mib: 40.0,
        repetition: 1,
    }
}

pub struct Folder(TempDir);

impl Folder {
    /// The limit is 10 s. `cat` is a floor, and `paper-X` and `default-X` are presets without X.
    /// `swine--no-X` is the paper's program with that flag.
    pub fn new(runs: &[Run]) -> Self {
        let name = |suite: &'static str| suite.rsplit('/').next().unwrap();
        let mut manifest = "format = 1\njobs = 1\n[machine]\ncpu = 'one'\n".to_owned();
        for path in runs.iter().map(|run| run.suite).collect::<BTreeSet<_>>() {
            let instances = runs.iter().filter(|run| run.suite == path).map(|run| &run.instance);
            let (name, instances) = (name(path), instances.collect::<BTreeSet<_>>().len());
            manifest += &format!(
                "[[suite]]\nname = '{name}'\npath = '{path}'\ninstances = {instances}\n\
                 timeout_s = 10.0\nmemory_mib = 1000\n"
            );
        }
        for config in runs.iter().map(|run| run.config.as_str()).collect::<BTreeSet<_>>() {
            manifest += &format!("[[config]]\nname = '{config}'\nfloor = {}\n", config == "cat");
            if let Some(flags) = config.strip_prefix("swine") {
                manifest += &format!("command = ['swine-z3', '{flags}']\n");
            }
            let mut parts = config.split('-');
            if let Some(preset @ ("paper" | "default")) = parts.next() {
                manifest +=
                    &format!("preset = '{preset}'\ndisable = {:?}\n", Vec::from_iter(parts));
            }
        }
        let mut rows =
            "suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,repetition,detail\n"
                .to_owned();
        for run in runs {
            let Run { instance, config, status, expected, wall_s, cpu_s, peak_mib, .. } = run;
            rows += &format!(
                "{},{instance},{config},{status},{expected},{wall_s:.6},{cpu_s:.6},{peak_mib:.1},{},\n",
                name(run.suite),
                run.repetition
            );
        }
        Self::with(&manifest, &rows)
    }

    pub fn with(manifest: &str, rows: &str) -> Self {
        let dir = TempDir::new().unwrap();
        fs::write(dir.path().join("manifest.toml"), manifest).unwrap();
        fs::write(dir.path().join("runs.csv"), rows).unwrap();
        Self(dir)
    }

    /// One that a command is to fill.
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path().join(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
    }

    pub fn edit(self, file: &str, from: &str, to: &str) -> Self {
        let text = self.read(file);
        assert!(text.contains(from), "{file} lacks {from}");
        fs::write(self.path().join(file), text.replace(from, to)).unwrap();
        self
    }

    pub fn remove(&self, file: &str) {
        fs::remove_file(self.path().join(file)).unwrap();
    }
}

pub fn report(folder: &Folder) -> Reply {
    bench(&[&"report", &folder.path()])
}

/// The lines of one of the report's tables, below its header.
pub fn rows(folder: &Folder, table: &str) -> Vec<String> {
    folder.read(&format!("tables/{table}.csv")).lines().skip(1).map(String::from).collect()
}
