//! Tests of all that lies between the user and the engine. One binary, since linking is slow.

mod bitwise;
mod certificates;
mod checkable;
mod client;
mod commands;
mod convert;
mod dafny;
mod encodings;
mod errors;
mod faults;
mod fuzz;
mod infinite;
mod language;
mod library;
mod limits;
mod models;
mod preludes;
mod program;
mod proxy;
mod random;
mod released;
mod soundness;
mod standard;
mod verifier_options;
mod why3;

use expsmt::{Config, Script};
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

/// Only reached if something is broken.
const PATIENCE: Duration = Duration::from_secs(60);

fn run(script: &str) -> String {
    expsmt::run_script(script, &Config::default(), Some(PATIENCE))
}

/// The replies and the diagnostics.
fn run_with(input: impl Read, configure: impl FnOnce(&mut Script)) -> (String, String) {
    let mut script = Script::default();
    script.timeout = Some(PATIENCE);
    configure(&mut script);
    let (mut output, mut diagnostics) = (Vec::new(), Vec::new());
    script.run(input, &mut output, &mut diagnostics).unwrap();
    (String::from_utf8(output).unwrap(), String::from_utf8(diagnostics).unwrap())
}

/// Asserts that `script` gets the `replies`, one a line.
#[track_caller]
fn assert_replies(script: &str, replies: &[&str]) {
    assert_eq!(run(script).lines().collect::<Vec<_>>(), replies, "{script:.500}");
}

/// What the Z3 that came with the solver replies to `script`.
fn z3(script: &str) -> String {
    let path = program::expsmt(&["--z3-path"], "").1;
    let mut command = Command::new(path.trim_end());
    let mut child = command
        .args(["-in", "-T:60"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

/// No solver decides it.
const FERMAT: &str = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (declare-const n Int) (assert (and (> x 2) (> y 2) (> z 2) (> n 2)))
    (assert (= (+ (** x n) (** y n)) (** z n)))";
