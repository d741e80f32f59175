//! The `expsmt-z3` program, before real Z3s and before mock ones.

mod faithful;
mod helped;
mod processes;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

const PROXY: &str = env!("CARGO_BIN_EXE_expsmt-z3");

/// With these options Z3 gives up at once, as it does under most verifiers.
const GIVING_UP: &str = "(set-option :auto_config false)(set-option :smt.mbqi false)";
/// Z3 does not decide `GOAL` from these axioms.
const AXIOMS: &str = "(declare-fun p (Int) Int)(declare-const n Int)(assert (= (p 0) 1))
    (assert (forall ((e Int)) (! (=> (> e 0) (= (p e) (* 2 (p (- e 1))))) :pattern ((p e)))))";
const GOAL: &str = "(assert (and (>= n 0) (= (mod (p n) 3) 0)))";

fn bundled_z3(options: &[&str]) -> PathBuf {
    crate::program::expsmt(&[options, &["--z3-path"]].concat(), "").1.trim_end().into()
}

/// Debian's, which is 4.8.12, or else the older of ours. Neither has `**`.
fn old_z3() -> PathBuf {
    let debian = PathBuf::from("/usr/bin/z3");
    assert!(debian.exists() || std::env::var_os("CI").is_none(), "z3 is not installed");
    if debian.exists() { debian } else { bundled_z3(&["--z3", "4.14.1"]) }
}

fn real_z3s() -> [PathBuf; 3] {
    [bundled_z3(&[]), bundled_z3(&["--z3", "4.14.1"]), old_z3()]
}

/// A new, empty one.
fn folder() -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("proxy/{}", COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// A shell script in place of Z3. `$Z3` is a real one.
fn mock_z3(body: &str) -> PathBuf {
    let (folder, z3) = (folder(), bundled_z3(&[]));
    fs::write(folder.join("text"), format!("#!/bin/sh\nZ3='{}'\n{body}\n", z3.display())).unwrap();
    fs::set_permissions(folder.join("text"), fs::Permissions::from_mode(0o755)).unwrap();
    // A file cannot be run while a child that another test has forked holds it open for writing.
    assert!(
        Command::new("cp").current_dir(&folder).args(["text", "z3"]).status().unwrap().success()
    );
    folder.join("z3")
}

/// No outcome depends on how fast we are.
fn proxy(z3: &Path) -> Command {
    let mut command = Command::new(PROXY);
    command.env("EXPSMT_Z3_PROGRAM", z3).env("EXPSMT_Z3_PATIENCE", "600");
    command
}

#[derive(Debug, PartialEq)]
struct Outcome {
    status: std::process::ExitStatus,
    replies: String,
    diagnostics: String,
}

fn run(command: &mut Command, input: &str) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || _ = pipe.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    let [replies, diagnostics] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Outcome { status: output.status, replies, diagnostics }
}

/// The replies to `script` on standard input, and the log.
fn run_logged(z3: &Path, script: &str) -> (String, String) {
    let log = folder().join("log");
    let outcome = run(proxy(z3).env("EXPSMT_Z3_LOG", &log).arg("-in"), script);
    (outcome.replies, fs::read_to_string(log).unwrap())
}

/// A client that waits for each reply.
struct Dialogue {
    child: Child,
    replies: Option<BufReader<ChildStdout>>,
}

impl Dialogue {
    fn new(command: &mut Command) -> Self {
        let mut child =
            command.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { replies: child.stdout.take().map(BufReader::new), child }
    }

    fn tell(&mut self, commands: &str) {
        let input = self.child.stdin.as_mut().unwrap();
        input.write_all(format!("{commands}\n").as_bytes()).unwrap();
    }

    fn hear(&mut self) -> String {
        let mut line = String::new();
        self.replies.as_mut().unwrap().read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    fn ask(&mut self, commands: &str) -> String {
        self.tell(commands);
        self.hear()
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
