//! What changed between two result folders, and which changes are regressions.

use super::grid::{Outcome, Set};
use super::median;
use super::paired::Ratio;
use crate::store::{ConfigInfo, Row, Status, SuiteInfo};
use std::collections::HashMap;

/// The chance that any interval of one measure in a whole comparison misses the true ratio.
const RISK: f64 = 0.05;
/// A run that used this share of a limit may well exceed it the next time.
const NEAR_LIMIT: f64 = 0.5;
/// The same for time, where the two folders come from different machines.
const NEAR_LIMIT_ELSEWHERE: f64 = 0.1;
/// A program that computes for less than this share of its time is judged by wall time alone.
const WAITING: f64 = 0.2;
/// One problem alone is a regression if it takes this many times as much CPU time…
const OUTLIER_FACTOR: f64 = 3.0;
/// …and this many seconds more.
const OUTLIER_S: f64 = 1.0;
/// Growth of the median peak by less than this is never a regression.
const NEGLIGIBLE_MIB: f64 = 2.0;

/// How to judge.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The ratio of costs that is still acceptable. Without one, only answers are judged.
    pub threshold: Option<f64>,
    pub same_machine: bool,
}

/// What became of one problem, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Wrong,
    /// From `sat` to `unsat` or back, with no expected answer to say which is right.
    Flipped,
    Lost,
    MuchSlower,
    /// Solved on one side only, but near a limit or not in every repetition.
    Unstable,
    Gained,
}

impl Change {
    pub fn is_regression(self) -> bool {
        self < Self::Unstable
    }
}

/// A problem that changed.
pub struct Changed<'s, 'a> {
    pub change: Change,
    pub instance: &'a str,
    pub expected: Option<Status>,
    /// Nothing for a wrong answer on a problem that the base lacks.
    pub base: Option<&'s Outcome<'a>>,
    pub new: &'s Outcome<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    Slower,
    /// More wall time, but not more CPU time, and not on nearly every problem.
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
    pub cpu: Option<Ratio>,
    pub memory: Option<Ratio>,
    /// Nothing where costs are not judged.
    pub trend: Option<Trend>,
    pub more_memory: bool,
}

/// One configuration on one suite, before and after.
pub struct Comparison<'s, 'a> {
    pub suite: &'a SuiteInfo,
    pub config: &'a ConfigInfo,
    /// The problems that both sides ran.
    pub shared: usize,
    /// How many of those each side solved.
    pub solved: [usize; 2],
    pub changed: Vec<Changed<'s, 'a>>,
    pub costs: Costs,
}

impl Comparison<'_, '_> {
    pub fn is_regression(&self) -> bool {
        self.changed.iter().any(|problem| problem.change.is_regression())
            || self.costs.trend == Some(Trend::Slower)
            || self.costs.more_memory
    }
}

/// Compares each solver on each suite of `new` with its namesake in `base`.
pub fn compare<'s, 'a>(
    base: &'s [Set<'a>],
    new: &'s [Set<'a>],
    rules: Rules,
) -> Vec<Comparison<'s, 'a>> {
    // Bonferroni: a study with many configurations must not raise more false alarms.
    let risk = RISK / new.iter().map(|set| set.solvers().len()).sum::<usize>() as f64;
    let of_suite = |set: &'s Set<'a>| {
        let before = base.iter().find(|other| other.name == set.name);
        set.solvers().into_iter().map(move |config| compare_one(before, set, config, rules, risk))
    };
    new.iter().flat_map(of_suite).collect()
}

fn compare_one<'s, 'a>(
    base: Option<&'s Set<'a>>,
    new: &'s Set<'a>,
    config: &'a ConfigInfo,
    rules: Rules,
    risk: f64,
) -> Comparison<'s, 'a> {
    let earlier = base.iter().flat_map(|set| &set.problems);
    let earlier: HashMap<_, _> = earlier.map(|problem| (problem.name, problem)).collect();
    let (mut changed, mut pairs) = (Vec::new(), Vec::new());
    for problem in &new.problems {
        let Some(after) = problem.outcome(config) else { continue };
        let before = earlier.get(problem.name).and_then(|it| Some((it.suite, it.outcome(config)?)));
        pairs.extend(before.map(|(_, before)| [before, after]));
        let change = match before {
            _ if after.wrong => Some(Change::Wrong),
            Some(before) => change(before, (problem.suite, after), problem.expected, rules),
            None => None,
        };
        changed.extend(change.map(|change| Changed {
            change,
            instance: problem.name,
            expected: problem.expected,
            base: before.map(|(_, outcome)| outcome),
            new: after,
        }));
    }
    let solved = [0, 1].map(|side| pairs.iter().filter(|pair| pair[side].solved()).count());
    let shared = pairs.len();
    pairs.retain(|pair| pair.iter().all(|outcome| outcome.solved()));
    pairs.sort_by_key(|[_, after]| after.position);
    let costs = costs(&pairs, rules.threshold, risk);
    Comparison { suite: new.suites[0], config, shared, solved, changed, costs }
}

type Side<'s, 'a> = (&'a SuiteInfo, &'s Outcome<'a>);

fn change(base: Side, new: Side, expected: Option<Status>, rules: Rules) -> Option<Change> {
    let ((_, before), (_, after)) = (base, new);
    if before.wrong {
        return after.solved().then_some(Change::Gained);
    }
    // Solved runs come first, so the first run says whether any repetition solved the problem.
    match [before, after].map(|outcome| outcome.runs[0].status) {
        [Status::Sat, Status::Unsat] | [Status::Unsat, Status::Sat] => {
            Some(if expected.is_some() { Change::Gained } else { Change::Flipped })
        }
        _ if before.solved() && after.solved() => {
            let [old, new] = [before, after].map(|outcome| least(outcome, |run| run.cpu_s));
            let outlier = new > old * OUTLIER_FACTOR && new > old + OUTLIER_S;
            (outlier && rules.threshold.is_some()).then_some(Change::MuchSlower)
        }
        _ if before.solved() => {
            Some(if is_firm(before, new, rules) { Change::Lost } else { Change::Unstable })
        }
        _ if after.solved() => {
            Some(if is_firm(after, base, rules) { Change::Gained } else { Change::Unstable })
        }
        _ => None,
    }
}

/// Whether it is more than luck that one side solved a problem and the other did not.
fn is_firm(solved: &Outcome, (limits, failed): Side, rules: Rules) -> bool {
    let near_time = if rules.same_machine { NEAR_LIMIT } else { NEAR_LIMIT_ELSEWHERE };
    // A solver with a time limit of its own says `unknown` just before ours.
    let ran_out = failed.status == Status::Timeout || failed.wall_s > limits.timeout_s * NEAR_LIMIT;
    let near_limit = match failed.status {
        Status::Memout => solved.peak_mib > limits.memory_mib as f64 * NEAR_LIMIT,
        _ => ran_out && solved.wall_s > limits.timeout_s * near_time,
    };
    let answers = |run: &&Row| run.status.is_answer();
    !near_limit && solved.runs.iter().all(answers) && !failed.runs.iter().any(answers)
}

/// Noise only ever adds to a cost, so the least of the repetitions is the best estimate.
fn least(outcome: &Outcome, measure: fn(&Row) -> f64) -> f64 {
    let solved = outcome.runs.iter().filter(|run| run.status.is_answer());
    solved.map(|run| measure(run)).fold(f64::INFINITY, f64::min)
}

fn costs(pairs: &[[&Outcome; 2]], threshold: Option<f64>, risk: f64) -> Costs {
    let values = |measure| pairs.iter().map(move |pair| pair.map(|side| least(side, measure)));
    let measures: [fn(&Row) -> f64; 3] = [|run| run.wall_s, |run| run.cpu_s, |run| run.peak_mib];
    let [walls, cpus, peaks] = measures.map(values);
    let [wall, cpu, memory] = measures.map(|measure| Ratio::of(values(measure), risk));
    let share = median(cpus.zip(walls.clone()).map(|([cpu, _], [wall, _])| cpu / wall));
    let computes = share.is_some_and(|share| share >= WAITING);
    let growth_mib = median(peaks.map(|[base, new]| new - base)).unwrap_or(0.0);
    Costs {
        pairs: pairs.len(),
        total_s: [0, 1].map(|side| walls.clone().map(|pair| pair[side]).sum()),
        wall,
        cpu,
        memory,
        trend: threshold
            .zip(wall)
            .map(|(limit, wall)| trend(wall, cpu.filter(|_| computes), limit)),
        more_memory: growth_mib > NEGLIGIBLE_MIB
            && threshold.zip(memory).is_some_and(|(limit, memory)| memory.above(limit)),
    }
}

/// Other load on the machine adds much wall time but little CPU time, and spares some runs.
fn trend(wall: Ratio, cpu: Option<Ratio>, threshold: f64) -> Trend {
    let main = cpu.unwrap_or(wall);
    if main.above(threshold) || (wall.above(threshold) && wall.lowest_decile > threshold) {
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
