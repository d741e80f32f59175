//! Nothing may refute a planted script: no procedure of Z3, and no preset of the solver.

use super::planted;
use crate::backend::{Backend, Procedure, Reading, Reply, Session, Strategy};
use crate::check::Options;
use crate::config::{Config, Preset};
use crate::limits::{Reason, Stop, worker};
use crate::smtlib::{assertions_of, run_script};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub fn each_procedure(seed: u64, limit: Duration) -> Option<bool> {
    let script = planted::script(seed);
    let ways = [
        (Procedure::Plain, Reading::Native),
        (Procedure::Plain, Reading::Ground),
        (Procedure::Incremental, Reading::Ground),
    ];
    let answers = ways.map(|(procedure, reading)| {
        let (terms, formulas) = assertions_of(&script);
        let stop = Stop::new(Some(Instant::now() + limit / ways.len() as u32), None);
        let options = Options { stop: stop.clone(), ..Options::default() };
        let answer = worker::run(&stop, move || {
            let _session = Session::start(&options.stop)?;
            let strategy = Strategy { procedure, reading, seed: seed as u32 % 4, budget: None };
            let mut backend = Backend::new(strategy, &options);
            backend.assert(&terms, &formulas);
            Ok::<_, Reason>(match backend.check(&terms, &[])? {
                Reply::Sat(_) => Some(true),
                Reply::Unsat => Some(false),
                Reply::Guess(_) | Reply::Unknown(_) => None,
            })
        });
        let answer = answer.ok().and_then(Result::ok).flatten();
        assert_ne!(
            answer,
            Some(false),
            "seed {seed}: wrong unsat by {procedure:?}, {reading:?}\n{script}"
        );
        answer
    });
    answers.into_iter().flatten().next()
}

pub fn whole_solver(seed: u64, limit: Duration) -> Option<bool> {
    let preset = if seed.is_multiple_of(4) { Preset::Paper } else { Preset::Default };
    answer(&planted::script(seed), true, preset, seed, limit)
}

/// The solver's answer, which must not contradict `is_sat`. Nor may that of a peer, which would
/// show a fault in the oracle or in that peer. mk/soak.mk describes the settings.
pub fn answer(
    script: &str,
    is_sat: bool,
    config: impl Into<Config>,
    seed: u64,
    limit: Duration,
) -> Option<bool> {
    let (config, wrong) = (config.into(), if is_sat { "unsat" } else { "sat" });
    let reply = match super::setting::<String>("EXPSMT_PROGRAM") {
        Some(words) => {
            let preset = if config.presolve { Preset::Default } else { Preset::Paper };
            ask(&format!("{words} --preset {preset} --timeout {}", limit.as_secs_f64()), script)
        }
        None => run_script(script, &config, Some(limit)),
    };
    let is_right = reply.trim() != wrong && !reply.contains("(error");
    assert!(is_right, "seed {seed}: the reply is {reply}with {config:?}\n{script}");
    let peers = super::setting::<String>("EXPSMT_PEERS").unwrap_or_default();
    for peer in peers.split(';').filter(|peer| !peer.is_empty()) {
        let reply = ask(peer, script);
        println!("peer {peer}: {}", reply.lines().next().unwrap_or("no answer"));
        assert!(reply.trim() != wrong, "seed {seed}: `{peer}` replies {reply}{script}");
    }
    (reply.trim() != "unknown").then_some(is_sat)
}

/// What the shell command `words` prints when it reads `script`.
fn ask(words: &str, script: &str) -> String {
    let mut command = Command::new("sh");
    command.args(["-c", words]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}
