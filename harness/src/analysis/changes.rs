//! What changed between two result folders, and which changes are regressions.

use super::costs::{Costs, Pair, Trend, least};
use super::grid::Set;
use super::problem::Outcome;
use crate::store::{ConfigInfo, Row, Status, SuiteInfo};
use std::collections::HashMap;

/// The chance that any interval of one measure in a whole comparison misses the true ratio.
const RISK: f64 = 0.05;
/// A run that used this share of a limit may well exceed it the next time.
const NEAR_LIMIT: f64 = 0.5;
/// The same for time, where the two folders come from different machines.
const NEAR_LIMIT_ELSEWHERE: f64 = 0.1;

/// One problem alone is a regression if it takes this many times as much CPU time…
const OUTLIER_FACTOR: f64 = 3.0;
/// …and this many seconds more.
const OUTLIER_S: f64 = 1.0;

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
    let earlier = base.iter().flat_map(|set| set.problems());
    let earlier: HashMap<_, _> = earlier.map(|problem| (problem.name, problem)).collect();
    let (mut changed, mut pairs) = (Vec::new(), Vec::new());
    for problem in new.problems() {
        let Some(after) = problem.outcome(config) else { continue };
        let before = earlier.get(problem.name).and_then(|it| Some((it.suite, it.outcome(config)?)));
        let floor = new.configs.iter().filter(|config| config.floor).find_map(|floor| {
            Some([earlier.get(problem.name)?.finished(floor)?, problem.finished(floor)?])
        });
        pairs.extend(before.map(|(_, before)| Pair { outcomes: [before, after], floor }));
        let change = match before {
            _ if after.is_wrong() => Some(Change::Wrong),
            Some(before) => change(before, (problem.suite, after), rules),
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
    let solved =
        [0, 1].map(|side| pairs.iter().filter(|pair| pair.outcomes[side].solved()).count());
    let shared = pairs.len();
    pairs.retain(|pair| pair.outcomes.iter().all(|outcome| outcome.solved()));
    pairs.sort_by_key(|pair| pair.outcomes[1].position);
    let costs = Costs::of(&pairs, rules.threshold, risk);
    Comparison { suite: new.suites[0], config, shared, solved, changed, costs }
}

type Side<'s, 'a> = (&'a SuiteInfo, &'s Outcome<'a>);

fn change(base: Side, new: Side, rules: Rules) -> Option<Change> {
    let ((_, before), (_, after)) = (base, new);
    if before.is_wrong() {
        return after.solved().then_some(Change::Gained);
    }
    // Solved runs come first, so the first run says whether any repetition solved the problem.
    let [old, now] = [before, after].map(|outcome| outcome.runs[0]);
    let flipped = old.given().zip(now.given()).find(|(old, now)| old.0 == now.0 && old.1 != now.1);
    match flipped {
        Some(((check, _), _)) => {
            Some(if now.expected_at(check).is_some() { Change::Gained } else { Change::Flipped })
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
