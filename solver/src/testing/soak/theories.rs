//! Nothing may refute a planted script: no procedure of Z3, and no preset of the solver.

use super::planted;
use crate::backend::{self, Backend, Procedure, Reply, Strategy};
use crate::config::Preset;
use crate::limits::{Stop, worker};
use crate::smtlib::{assertions_of, run_script};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub fn each_procedure(seed: u64, limit: Duration) -> Option<bool> {
    let script = planted::script(seed);
    let answers = Procedure::ALL.map(|procedure| {
        let (terms, formulas) = assertions_of(&script);
        let share = limit / Procedure::ALL.len() as u32;
        let stop = Stop::new(Some(Instant::now() + share), None);
        let own_stop = stop.clone();
        let decide = move || {
            let mut backend =
                Backend::new(Strategy { procedure, seed: seed as u32 % 4, budget: None });
            backend.assert(&terms, &formulas);
            Ok(match backend.check(&terms, &[])? {
                Reply::Sat(_) => Some(true),
                Reply::Unsat => Some(false),
                Reply::Guess(_) | Reply::Unknown(_) => None,
            })
        };
        let answer = worker::run(&stop, move || backend::session(&own_stop, decide));
        // An interrupted Z3 may report anything.
        let answer = answer.ok().and_then(Result::ok).flatten().filter(|_| stop.check().is_ok());
        assert_ne!(answer, Some(false), "seed {seed}: wrong unsat by {procedure:?}\n{script}");
        answer
    });
    answers.into_iter().flatten().next()
}

pub fn whole_solver(seed: u64, limit: Duration) -> Option<bool> {
    let preset = if seed.is_multiple_of(4) { Preset::Paper } else { Preset::Default };
    is_never_refuted(&planted::script(seed), preset, seed, limit)
}

/// `EXPSMT_PROGRAM` names another build to ask, with any options of its own.
pub fn is_never_refuted(script: &str, preset: Preset, seed: u64, limit: Duration) -> Option<bool> {
    let reply = match std::env::var("EXPSMT_PROGRAM").ok().filter(|words| !words.is_empty()) {
        Some(words) => {
            let seconds = limit.as_secs_f64();
            ask(&format!("{words} --preset {preset} --timeout {seconds}"), script)
        }
        None => run_script(script, &preset.into(), Some(limit)),
    };
    match reply.trim() {
        "sat" => Some(true),
        "unknown" => None,
        wrong => {
            panic!("seed {seed}: `{preset}` answers {wrong} to a satisfiable script\n{script}")
        }
    }
}

/// What the shell command `words` prints when it reads `script`.
pub fn ask(words: &str, script: &str) -> String {
    let mut command = Command::new("sh");
    command.args(["-c", words]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}
