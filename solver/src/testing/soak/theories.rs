//! Nothing may refute a planted script: no procedure of Z3, and no preset of the solver.

use super::planted;
use super::scripts::answer;
use crate::backend::{Backend, Procedure, Reading, Reply, Session, Strategy};
use crate::check::Options;
use crate::config::Preset;
use crate::limits::{Reason, Stop, worker};
use crate::smtlib::assertions_of;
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
