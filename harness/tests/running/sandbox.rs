//! A scratch folder with an experiment in it, and the harness to run there.

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use std::{
    collections::{BTreeSet, HashMap},
    fs,
    io::{BufRead, BufReader},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::{Child, Command, Output, Stdio},
    thread,
    time::Duration,
};
use tempfile::TempDir;

pub const HARNESS: &str = env!("CARGO_BIN_EXE_expsmt-bench");

/// Runs the script `mock` on the folder `suite`. No test comes near the time limit by accident.
pub const EXPERIMENT: &str = r#"timeout = 120
memory = "512MiB"

[[suite]]
name = "s"
path = "suite"

[[config]]
name = "mock"
command = ["./mock", "{file}"]
"#;

/// Logs the call, and answers, but hangs on the instance that the file `hang` names.
pub const LOGGING_MOCK: &str = r#"name=$(basename "$1" .smt2)
echo "$name" >> calls
if [ "$name" = "$(cat hang 2>/dev/null)" ]; then
  setsid sleep 600 & echo $$ $! > pids.part; mv pids.part pids; wait
fi
echo sat"#;

pub type Row = HashMap<String, String>;

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn empty() -> Self {
        Self(TempDir::with_prefix("größe é 'x' %a $HOME ").unwrap())
    }

    /// With [`EXPERIMENT`], the satisfiable instances `p0`, `p1`, … and the script `mock`.
    pub fn new(instances: usize, mock: &str) -> Self {
        let sandbox = Self::empty();
        sandbox.write("e.toml", EXPERIMENT);
        sandbox.script("mock", mock);
        for index in 0..instances {
            let problem = "(set-logic ALL)(set-info :status sat)(check-sat)";
            sandbox.write(&format!("suite/p{index}.smt2"), problem);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn script(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} lacks {from}");
        self.write(name, self.read(name).replace(from, to));
    }

    pub fn command(&self, program: &str, args: &str) -> Command {
        let mut command = Command::new(program);
        command.args(shlex::split(args).unwrap()).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs the harness, checks its exit code, and returns all that it printed.
    pub fn bench(&self, args: &str, code: i32) -> String {
        printed(self.command(HARNESS, args).output().unwrap(), code)
    }

    pub fn start(&self, flags: &str) -> Child {
        self.command(HARNESS, &format!("run e.toml --out out {flags}")).spawn().unwrap()
    }

    pub fn run(&self, flags: &str, code: i32) -> String {
        finish(self.start(flags), code)
    }

    /// Starts [`LOGGING_MOCK`], and returns when it hangs on `instance`.
    pub fn start_until_hanging(&self, flags: &str, instance: &str) -> Child {
        self.write("hang", instance);
        let child = self.start(flags);
        await_that("the mock hangs", || self.path("pids").exists());
        fs::remove_file(self.path("hang")).unwrap();
        child
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    pub fn rows(&self) -> Vec<Row> {
        self.table("out/runs.csv")
    }

    pub fn column(&self, name: &str) -> Vec<String> {
        self.rows().iter().map(|row| row[name].clone()).collect()
    }

    /// The lines of the file `calls`, in one line.
    pub fn calls(&self) -> String {
        self.read("calls").lines().collect::<Vec<_>>().join(" ")
    }

    pub fn assert_each_solved_once(&self, instances: usize) {
        assert_eq!(self.column("status"), vec!["sat"; instances]);
        assert_eq!(BTreeSet::from_iter(self.column("instance")).len(), instances);
    }

    /// Whether any of the processes in the file `pids` is left.
    pub fn has_survivors(&self) -> bool {
        let pids = self.read("pids");
        assert!(!pids.trim().is_empty());
        pids.split_whitespace().any(|pid| Path::new("/proc").join(pid).exists())
    }
}

pub fn finish(child: Child, code: i32) -> String {
    printed(child.wait_with_output().unwrap(), code)
}

pub fn printed(output: Output, code: i32) -> String {
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(code), "{text}");
    text
}

pub fn signal(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// The bound only keeps a broken harness from hanging the tests.
pub fn await_that(what: &str, condition: impl Fn() -> bool) {
    for _ in 0..12_000 {
        if condition() {
            return;
        }
        thread::sleep(Duration::from_millis(10));
    }
    panic!("it never came true that {what}");
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// Reads the child's standard error up to the first line that has `words`.
pub fn await_line(child: &mut Child, words: &str) -> String {
    let mut lines = BufReader::new(child.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    lines.find(|line| line.contains(words)).unwrap_or_else(|| panic!("no line has `{words}`"))
}
