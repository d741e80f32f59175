//! Unsat cores, by dropping ever smaller blocks of formulas and checking the rest.

use crate::check::{Options, Recorder, Verdict};
use crate::engine;
use crate::term::{Term, Terms};
use std::time::{Duration, Instant};

/// Each attempt may take this long, and a multiple of what the full problem took.
const ATTEMPT_TIME: Duration = Duration::from_secs(1);
const ATTEMPT_FACTOR: u32 = 2;
/// All attempts together may take as long as this many slow ones.
const SLOW_ATTEMPTS: u32 = 8;

/// The indices of `candidates` that are still unsat together with `fixed`, given that all of
/// them are and that showing it took `effort`. The core is minimal if every attempt is decided.
pub fn unsat_core(
    terms: &mut Terms,
    fixed: &[Term],
    candidates: &[Term],
    effort: Duration,
    mut options: Options,
) -> Vec<usize> {
    let attempt_time = ATTEMPT_TIME + effort * ATTEMPT_FACTOR;
    let end = Instant::now() + attempt_time * SLOW_ATTEMPTS;
    let mut overall = options.stop.clone();
    overall.deadline = Some(overall.deadline.map_or(end, |deadline| deadline.min(end)));

    let mut core: Vec<usize> = (0..candidates.len()).collect();
    let mut block = core.len();
    while block > 0 {
        let mut start = 0;
        while start < core.len() && overall.check().is_ok() {
            let dropped = start..core.len().min(start + block);
            let kept = core[..start].iter().chain(&core[dropped.end..]);
            let formulas: Vec<Term> =
                fixed.iter().copied().chain(kept.map(|&index| candidates[index])).collect();
            options.stop.deadline = overall.deadline.min(Some(Instant::now() + attempt_time));
            // An attempt that was left behind may still write to its own statistics.
            options.recorder = Recorder::default();
            match engine::check(terms, &formulas, &options).verdict {
                Verdict::Unsat => _ = core.drain(dropped),
                _ => start = dropped.end,
            }
        }
        block /= 2;
    }
    core
}
