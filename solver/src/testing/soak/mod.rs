//! Looks for wrong answers on random problems. `make test` runs each trial briefly, and `make soak`
//! runs them all for as long as it is told.

mod arithmetic;
mod bitwise;
mod calls;
mod interpreter;
mod kinds;
mod machine_words;
mod macros;
mod models;
mod near_misses;
mod panics;
mod pasted;
mod planted;
mod probes;
mod process;
mod proofs;
mod quantified;
mod recursions;
mod scripts;
mod sexpr;
mod spellings;
mod theories;
mod unsolvable;
mod unspecified;
mod z3_judge;

use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Makes the problem of a seed and solves it within a time limit. It panics on a wrong answer, and
/// otherwise tells whether the answer was `sat`, if there was one.
type Trial = fn(u64, Duration) -> Option<bool>;

#[derive(Clone, Copy, Default)]
struct Tally {
    problems: u64,
    sat: u64,
    unsat: u64,
    time: Duration,
}

impl Tally {
    fn count(&mut self, answer: Option<bool>) {
        self.sat += u64::from(answer == Some(true));
        self.unsat += u64::from(answer == Some(false));
    }

    fn has_enough_answers(self) -> bool {
        5 * (self.sat + self.unsat) >= self.problems
    }

    fn report(self, name: &str) {
        let Self { problems, sat, unsat, .. } = self;
        println!("{name}: {problems} problems, {sat} sat, {unsat} unsat, none wrong");
        assert!(self.has_enough_answers(), "too few answers to tell anything");
    }
}

/// A busy machine gives few answers in a short time, so the limit grows until there are enough.
fn briefly(trial: Trial, problems: u64) -> Tally {
    let mut tally = Tally::default();
    for limit in [200, 2000, 20_000].map(Duration::from_millis) {
        tally = Tally { problems, ..Tally::default() };
        (0..problems).for_each(|seed| tally.count(panics::watch(trial, seed, limit)));
        if tally.has_enough_answers() {
            break;
        }
    }
    tally
}

macro_rules! trials {
    ($($name:ident: $trial:path, $count:literal in a test, $milliseconds:literal ms in a soak;)+) => {
        const TRIALS: &[(&str, Trial, u64)] = &[$((stringify!($name), $trial, $milliseconds)),+];
        $(#[test]
        fn $name() {
            briefly($trial, $count).report(stringify!($name));
        })+
    };
}

trials! {
    boxed: arithmetic::boxed, 300 in a test, 200 ms in a soak;
    planted_arithmetic: arithmetic::planted, 300 in a test, 1000 ms in a soak;
    unbounded: arithmetic::unbounded, 300 in a test, 200 ms in a soak;
    cases: arithmetic::cases, 100 in a test, 200 ms in a soak;
    each_procedure: theories::each_procedure, 40 in a test, 2000 ms in a soak;
    planted_theories: theories::whole_solver, 60 in a test, 3000 ms in a soak;
    near_misses: near_misses::trial, 240 in a test, 1000 ms in a soak;
    quantified: quantified::trial, 200 in a test, 1000 ms in a soak;
    widths: kinds::widths, 100 in a test, 1000 ms in a soak;
    planted_words: kinds::planted_words, 300 in a test, 1000 ms in a soak;
    machine_words: machine_words::trial, 100 in a test, 1000 ms in a soak;
    bitwise: bitwise::trial, 100 in a test, 500 ms in a soak;
    linear_powers: kinds::linear_powers, 400 in a test, 1000 ms in a soak;
    arguments: kinds::arguments, 200 in a test, 1000 ms in a soak;
    series: kinds::series, 20 in a test, 1000 ms in a soak;
    macros: macros::trial, 60 in a test, 1000 ms in a soak;
    recursions: recursions::trial, 60 in a test, 500 ms in a soak;
    unsolvable: unsolvable::trial, 60 in a test, 500 ms in a soak;
    calls: calls::trial, 60 in a test, 500 ms in a soak;
    unspecified: unspecified::trial, 60 in a test, 500 ms in a soak;
    models: models::trial, 60 in a test, 500 ms in a soak;
    respelled: spellings::trial, 40 in a test, 500 ms in a soak;
}

fn setting<T: std::str::FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok().filter(|text| !text.is_empty())?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} cannot be `{text}`")))
}

/// The trials get equal shares of the time. mk/soak.mk describes the settings.
#[test]
#[ignore = "run by `make soak`"]
fn soak() {
    let minutes: f64 = setting("EXPSMT_MINUTES").unwrap_or(10.0);
    let end = Instant::now() + Duration::from_secs_f64(60.0 * minutes);
    let first_seed = setting("EXPSMT_SEED").unwrap_or(1000);
    let most = setting("EXPSMT_FORMULAS").unwrap_or(u64::MAX);
    let only: String = setting("EXPSMT_TRIAL").unwrap_or_default();
    let trials: Vec<_> = TRIALS.iter().filter(|trial| trial.0.contains(&only)).collect();
    assert!(!trials.is_empty(), "no trial is called {only}");
    let tallies = Mutex::new(vec![Tally::default(); trials.len()]);
    let has_failed = std::sync::atomic::AtomicBool::new(false);
    let next = || {
        let mut tallies = tallies.lock().unwrap();
        let open = tallies.iter_mut().enumerate().filter(|(_, tally)| tally.problems < most);
        let (index, tally) = open.min_by_key(|(_, tally)| tally.time)?;
        tally.problems += 1;
        Some((index, first_seed + tally.problems - 1))
    };
    let work = || {
        use std::sync::atomic::Ordering::Relaxed;
        while Instant::now() < end
            && !has_failed.load(Relaxed)
            && let Some((index, seed)) = next()
        {
            let (started, &(_, trial, limit)) = (Instant::now(), trials[index]);
            let answer = std::panic::catch_unwind(|| {
                panics::watch(trial, seed, Duration::from_millis(limit))
            });
            has_failed.fetch_or(answer.is_err(), Relaxed);
            let tally = &mut tallies.lock().unwrap()[index];
            tally.time += started.elapsed();
            tally.count(answer.unwrap_or(None));
        }
    };
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        (0..setting("EXPSMT_JOBS").unwrap_or_else(cores)).for_each(|_| _ = scope.spawn(work))
    });
    assert!(!has_failed.into_inner(), "a trial failed; its problem is printed above");
    trials
        .iter()
        .zip(tallies.into_inner().unwrap())
        .for_each(|(trial, tally)| tally.report(trial.0));
    spellings::report_losses();
}
