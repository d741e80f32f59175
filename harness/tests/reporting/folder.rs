//! Made-up result folders.

use crate::{Reply, bench};
use std::{collections::BTreeSet, collections::HashMap, ffi::OsStr, fs, path::Path};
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
    /// These three make the folder one of format 3, in which `ticks` is every solver's effort.
    pub seed: Option<u32>,
    pub numbers: String,
    pub fingerprint: &'static str,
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
        seed: None,
        numbers: String::new(),
        fingerprint: "",
    }
}

pub struct Folder(TempDir);

impl Folder {
    /// The limit is 10 s. `cat` is a floor, and `paper-X` and `default-X` are presets without X.
    /// `swine--no-X` is the paper's program with that flag.
    pub fn new(runs: &[Run]) -> Self {
        let name = |suite: &'static str| suite.rsplit('/').next().unwrap();
        let has_numbers = runs.iter().any(|run| !run.numbers.is_empty());
        let is_new =
            has_numbers || runs.iter().any(|run| run.seed.is_some() || !run.fingerprint.is_empty());
        let format = if is_new { 3 } else { 1 };
        let mut manifest = format!("format = {format}\njobs = 1\n[machine]\ncpu = 'one'\n");
        for path in runs.iter().map(|run| run.suite).collect::<BTreeSet<_>>() {
            let instances = runs.iter().filter(|run| run.suite == path).map(|run| &run.instance);
            let (name, instances) = (name(path), instances.collect::<BTreeSet<_>>().len());
            manifest += &format!(
                "[[suite]]\nname = '{name}'\npath = '{path}'\ninstances = {instances}\n\
                 timeout_s = 10.0\nmemory_mib = 1000\n"
            );
            let seeds = runs.iter().filter(|run| run.suite == path).filter_map(|run| run.seed);
            manifest += &format!("seeds = {:?}\n", Vec::from_iter(BTreeSet::from_iter(seeds)));
        }
        for config in runs.iter().map(|run| run.config.as_str()).collect::<BTreeSet<_>>() {
            manifest += &format!("[[config]]\nname = '{config}'\nfloor = {}\n", config == "cat");
            if has_numbers {
                manifest += "numbers = ['*']\neffort = 'ticks'\n";
            }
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
            "suite,instance,config,status,expected,wall_s,cpu_s,peak_mib,repetition,detail,\
             model,numbers,seed,fingerprint\n"
                .to_owned();
        for run in runs {
            let Run { instance, config, status, expected, wall_s, cpu_s, peak_mib, .. } = run;
            rows += &format!(
                "{},{instance},{config},{status},{expected},{wall_s:.6},{cpu_s:.6},{peak_mib:.1},{},,,{},{},{}\n",
                name(run.suite),
                run.repetition,
                run.numbers,
                run.seed.map(|seed| seed.to_string()).unwrap_or_default(),
                run.fingerprint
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

pub fn compare(base: &Folder, new: &Folder, flags: &[&str]) -> Reply {
    let (base, new) = (base.path(), new.path());
    let mut args: Vec<&dyn AsRef<OsStr>> = vec![&"compare", &base, &new];
    args.extend(flags.iter().map(|flag| flag as &dyn AsRef<OsStr>));
    bench(&args)
}

/// The cells under the blank-separated `keys`, for each line of one of the report's tables.
pub fn cells(folder: &Folder, table: &str, keys: &str) -> Vec<String> {
    let text = folder.read(&format!("tables/{table}.csv"));
    let line = |row: HashMap<String, String>| {
        Vec::from_iter(keys.split(' ').map(|key| &*row[key])).join(",")
    };
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(|row| line(row.unwrap())).collect()
}

/// A problem for each letter of `solves`: `+` is solved in a second, and `-` is a timeout.
pub fn pattern(config: &str, solves: &str) -> Vec<Run> {
    let problem = |(n, sign)| match sign {
        '+' => run(format!("p{n}"), config, "sat", 1.0),
        _ => run(format!("p{n}"), config, "timeout", 10.0),
    };
    solves.chars().enumerate().map(problem).collect()
}

/// The lines of one of the report's tables, below its header.
pub fn rows(folder: &Folder, table: &str) -> Vec<String> {
    folder.read(&format!("tables/{table}.csv")).lines().skip(1).map(String::from).collect()
}
