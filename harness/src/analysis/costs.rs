//! Whether time or memory grew between two result folders by more than noise explains.

use super::median;
use super::paired::Ratio;
use super::problem::Outcome;
use crate::store::Row;

/// A program that computes for less than this share of its time is judged by wall time alone.
const WAITING: f64 = 0.2;
/// Waiting for a core spreads the deciles of the wall-time ratios further apart than this.
const EVEN: f64 = 1.5;
/// Growth of the median peak by less than this is never a regression.
const NEGLIGIBLE_MIB: f64 = 2.0;

/// A problem that both sides solve.
pub struct Pair<'s, 'a> {
    /// The base's and the new one.
    pub outcomes: [&'s Outcome<'a>; 2],
    /// The same for a floor configuration, if both sides have one.
    pub floor: Option<[&'s Outcome<'a>; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    Slower,
    /// More wall time, but not more CPU time, and not evenly on nearly every problem.
    BusyMachine,
    Faster,
    /// The interval neither proves a slowdown nor rules out one of twice the tolerance.
    Unclear,
    Same,
}

/// Time and memory on the problems that both sides solve.
pub struct Costs {
    pub pairs: usize,
    pub total_s: [f64; 2],
    pub wall: Option<Ratio>,
    /// Relative to the floor's, where there is one.
    pub cpu: Option<Ratio>,
    pub has_floor: bool,
    pub memory: Option<Ratio>,
    /// Nothing where costs are not judged.
    pub trend: Option<Trend>,
    pub more_memory: bool,
}

/// Noise only ever adds to a cost, so the least of the repetitions is the best estimate.
pub fn least(outcome: &Outcome, measure: fn(&Row) -> f64) -> f64 {
    let alike = outcome.runs().iter().filter(|run| run.status == outcome.status);
    alike.map(|run| measure(run)).fold(f64::INFINITY, f64::min)
}

impl Costs {
    /// `pairs` is in the order of running. Costs are judged only if there is a `threshold`.
    pub fn of(pairs: &[Pair], threshold: Option<f64>, risk: f64) -> Self {
        let values =
            |measure| pairs.iter().map(move |it| it.outcomes.map(|side| least(side, measure)));
        let measures: [fn(&Row) -> f64; 3] =
            [|run| run.wall_s, |run| run.cpu_s, |run| run.peak_mib];
        let [walls, cpus, peaks] = measures.map(values);
        let [wall, cpu, memory] = measures.map(|measure| Ratio::of(values(measure), risk));
        // The floor is the same program on both sides, so it shows how fast the machine was.
        let relative = pairs.iter().zip(cpus.clone()).map(|(pair, [base, new])| {
            let floor = pair.floor?.map(|side| least(side, |run| run.cpu_s));
            (floor[0] > 0.0 && floor[1] > 0.0).then(|| [base / floor[0], new / floor[1]])
        });
        let relative =
            relative.collect::<Option<Vec<_>>>().and_then(|pairs| Ratio::of(pairs, risk));
        let drift = cpu.zip(relative).map_or(1.0, |(raw, relative)| raw.mean / relative.mean);
        let cpu = relative.or(cpu);
        let share = median(cpus.zip(walls.clone()).map(|([cpu, _], [wall, _])| cpu / wall));
        let telling_cpu = cpu.filter(|_| share.is_some_and(|share| share >= WAITING));
        let growth_mib = median(peaks.map(|[base, new]| new - base)).unwrap_or(0.0);
        Self {
            pairs: pairs.len(),
            total_s: [0, 1].map(|side| walls.clone().map(|pair| pair[side]).sum()),
            wall,
            cpu,
            has_floor: relative.is_some(),
            memory,
            trend: threshold.zip(wall).map(|(limit, wall)| trend(wall, telling_cpu, drift, limit)),
            more_memory: growth_mib > NEGLIGIBLE_MIB
                && threshold.zip(memory).is_some_and(|(limit, memory)| memory.above(limit)),
        }
    }
}

/// Other load on the machine adds much wall time but little CPU time, and hits runs unevenly.
/// `drift` is how much slower the machine itself has become.
fn trend(wall: Ratio, cpu: Option<Ratio>, drift: f64, threshold: f64) -> Trend {
    let (main, [low, high]) = (cpu.unwrap_or(wall), wall.deciles);
    let waits_longer =
        wall.above(threshold) && low > threshold * drift.max(1.0) && high < low * EVEN;
    if main.above(threshold) || waits_longer {
        Trend::Slower
    } else if wall.above(threshold) {
        Trend::BusyMachine
    } else if main.below(1.0 / threshold) {
        Trend::Faster
    } else if main.below(threshold * threshold) {
        Trend::Same
    } else {
        Trend::Unclear
    }
}
