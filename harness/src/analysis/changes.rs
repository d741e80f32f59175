//! What changed between two result folders, and which changes are regressions.

use super::costs::{Costs, Pair, Trend, least};
use super::effort::Effort;
use super::grid::Set;
use super::problem::{Outcome, Problem};
use crate::problem::without_packing;
use crate::store::{ConfigInfo, Row, Status, SuiteInfo};
use std::collections::{BTreeMap, HashSet};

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
    /// The ratio of time or memory that is still acceptable, if they are judged.
    pub threshold: Option<f64>,
    /// The same for effort.
    pub effort_threshold: Option<f64>,
    pub same_machine: bool,
    /// Whether the new side may lack runs of the base.
    pub allows_missing: bool,
}

/// What became of one problem, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Wrong,
    /// From `sat` to `unsat` or back, with no expected answer to say which is right.
    Flipped,
    Lost,
    /// It ends in an error now, and did not before.
    Crashed,
    /// The new side should have run it, and has not.
    Missing,
    MuchSlower,
    /// Solved on one side only, but near a limit or not in every repetition.
    Unstable,
    /// The file is another, so the two runs say nothing of each other.
    Edited,
    Gained,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Self::Wrong => "wrong",
            Self::Flipped => "flipped",
            Self::Lost => "lost",
            Self::Crashed => "crashed",
            Self::Missing => "missing",
            Self::MuchSlower => "much slower",
            Self::Unstable => "unstable",
            Self::Edited => "edited",
            Self::Gained => "gained",
        }
    }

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
    /// Nothing for a missing run.
    pub new: Option<&'s Outcome<'a>>,
}

/// One configuration on one suite, before and after.
pub struct Comparison<'s, 'a> {
    pub suite: &'a SuiteInfo,
    pub config: &'a ConfigInfo,
    /// The problems that both sides ran, and that were not edited.
    pub shared: usize,
    pub edited: usize,
    /// How many of those each side solved; with seeds, their median.
    pub solved: [f64; 2],
    pub changed: Vec<Changed<'s, 'a>>,
    /// How many of the new answers nothing confirms.
    pub unconfirmed: usize,
    pub costs: Costs,
    pub effort: Option<Effort<'a>>,
    /// Of the runs that both sides solve, how many have an effort in the base, and in the new.
    pub with_effort: [usize; 2],
}

impl Comparison<'_, '_> {
    pub fn is_regression(&self) -> bool {
        self.changed.iter().any(|problem| problem.change.is_regression())
            || self.costs.trend == Some(Trend::Slower)
            || self.costs.more_memory
            || self.effort.as_ref().is_some_and(Effort::grew)
    }

    /// Whether the base has an effort to hold the new side to, and that has none to set beside it.
    pub fn escapes_effort(&self) -> bool {
        self.effort.is_none() && self.with_effort[0] > 0
    }

    /// How many runs have an effort that the other side's has nothing to be compared with.
    pub fn unmatched_efforts(&self) -> usize {
        let judged = self.effort.as_ref().map_or(0, |effort| effort.pairs);
        self.with_effort[0].max(self.with_effort[1]) - judged
    }

    pub fn count(&self, change: Change) -> usize {
        self.changed.iter().filter(|problem| problem.change == change).count()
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
    let (suite, (mut changed, mut pairs)) = (new.suites[0], (Vec::new(), Vec::new()));
    let (mut shared, mut edited, mut solved) = (0, 0, [BTreeMap::new(), BTreeMap::new()]);
    let texts = HashSet::<_>::from_iter(new.problems().map(|it| without_packing(it.name)));
    for (instance, [earlier, later]) in side_by_side(base, new) {
        let [before, after] = [earlier, later].map(|problem| problem?.outcome(config));
        let sides = before.zip(after).filter(|(before, after)| !was_edited(before, after));
        edited += usize::from(before.and(after).is_some() && sides.is_none());
        if let Some(((before, after), (earlier, later))) = sides.zip(earlier.zip(later)) {
            let floor = new
                .configs
                .iter()
                .filter(|config| config.floor)
                .find_map(|floor| Some([earlier.finished(floor)?, later.finished(floor)?]));
            pairs.extend(before.beside(after).into_iter().map(|outcomes| Pair { outcomes, floor }));
            shared += 1;
            for (seeds, outcome) in solved.iter_mut().zip([before, after]) {
                for it in outcome.seeds() {
                    *seeds.entry(it.typical.seed).or_insert(0.0) += f64::from(it.solved());
                }
            }
        }
        let change = match (earlier.zip(before), after) {
            (_, Some(after)) if after.is_wrong() => Some(Change::Wrong),
            (Some(_), Some(_)) if sides.is_none() => Some(Change::Edited),
            (Some((earlier, before)), Some(after)) => {
                change((earlier.suite, before), (suite, after), rules)
            }
            // Earlier releases ran the packed copies of a problem too.
            (Some(_), None) if later.is_none() && texts.contains(without_packing(instance)) => None,
            // A sample leaves problems out on purpose, but for all configurations alike.
            (Some(_), None) if !rules.allows_missing && (!suite.sampled || later.is_some()) => {
                Some(Change::Missing)
            }
            _ => None,
        };
        let expected = later.or(earlier).and_then(|problem| problem.expected);
        changed.extend(change.map(|change| Changed {
            change,
            instance,
            expected,
            base: before,
            new: after,
        }));
    }
    if let Some(base) = base {
        judge_seeds([base.suites[0], suite], &pairs, &mut changed, rules);
    }
    pairs.retain(|pair| pair.outcomes.iter().all(|outcome| outcome.solved()));
    pairs.sort_by_key(|pair| pair.outcomes[1].position);
    let costs = Costs::of(&pairs, rules.threshold, risk);
    let namesake = base.and_then(|set| set.configs.iter().find(|it| it.name == config.name));
    let effort = namesake
        .zip(rules.effort_threshold)
        .and_then(|(&namesake, threshold)| Effort::of(&pairs, [namesake, config], threshold));
    let with_effort = [(namesake.copied(), 0), (Some(config), 1)].map(|(config, side)| {
        pairs.iter().filter_map(|pair| config?.effort_of(pair.outcomes[side].typical)).count()
    });
    let solved = solved.map(|seeds| super::median(seeds.into_values()).unwrap_or_default());
    let unconfirmed = new.count(&[config], Outcome::is_unconfirmed)[0];
    Comparison {
        suite,
        config,
        shared,
        edited,
        solved,
        changed,
        unconfirmed,
        costs,
        effort,
        with_effort,
    }
}

/// One problem may come and go with the seed. But where each new seed solves fewer problems than
/// each of the base, luck does not explain the losses.
fn judge_seeds(suites: [&SuiteInfo; 2], pairs: &[Pair], changed: &mut [Changed], rules: Rules) {
    let only = |side: usize, both: [&Outcome; 2]| {
        let other = (suites[1 - side], both[1 - side]);
        both[side].solved() && !other.1.solved() && is_firm(both[side], other, rules)
    };
    let (mut seeds, mut lost) = (BTreeMap::<_, [usize; 2]>::new(), HashSet::new());
    for &Pair { outcomes, .. } in pairs {
        let [base, new] = outcomes.map(|it| it.typical);
        if base.seed == new.seed {
            let is_common = outcomes.iter().all(|it| it.solved());
            let solved = seeds.entry(new.seed).or_default();
            (0..2).for_each(|side| solved[side] += usize::from(is_common || only(side, outcomes)));
            lost.extend(only(0, outcomes).then_some(&*new.instance));
        }
    }
    let side = |side: usize| seeds.values().map(move |solved| solved[side]);
    if seeds.len() > 1 && side(1).max() < side(0).min() {
        let unstable = changed.iter_mut().filter(|it| it.change == Change::Unstable);
        unstable.filter(|it| lost.contains(it.instance)).for_each(|it| it.change = Change::Lost);
    }
}

/// Each problem of either side, by its name.
fn side_by_side<'s, 'a>(
    base: Option<&'s Set<'a>>,
    new: &'s Set<'a>,
) -> BTreeMap<&'a str, [Option<&'s Problem<'a>>; 2]> {
    let mut problems = BTreeMap::<_, [_; 2]>::new();
    for (side, set) in [base, Some(new)].into_iter().enumerate() {
        for problem in set.into_iter().flat_map(Set::problems) {
            problems.entry(problem.name).or_default()[side] = Some(problem);
        }
    }
    problems
}

fn was_edited(before: &Outcome, after: &Outcome) -> bool {
    before.typical.fingerprint.zip(after.typical.fingerprint).is_some_and(|(old, now)| old != now)
}

type Side<'s, 'a> = (&'a SuiteInfo, &'s Outcome<'a>);

fn change(base: Side, new: Side, rules: Rules) -> Option<Change> {
    let ((_, before), (_, after)) = (base, new);
    if before.is_wrong() {
        return after.solved().then_some(Change::Gained);
    }
    // Solved runs come first, so the first run says whether any repetition solved the problem.
    let [old, now] = [before, after].map(|outcome| outcome.runs()[0]);
    let flipped = old.given().zip(now.given()).find(|(old, now)| old.0 == now.0 && old.1 != now.1);
    let crashes = before.beside(after).iter().any(|[before, after]| {
        !before.has_error && after.runs().iter().all(|run| run.status == Status::Error)
    });
    let seeds_differ = before.beside(after).iter().any(|[old, now]| old.solved() != now.solved());
    match flipped {
        Some(((check, _), _)) => {
            Some(if now.expected_at(check).is_some() { Change::Gained } else { Change::Flipped })
        }
        _ if before.solved() && !after.solved() && is_firm(before, new, rules) => {
            Some(Change::Lost)
        }
        _ if crashes => Some(Change::Crashed),
        _ if before.solved() && after.solved() => {
            let [old, new] = [before, after].map(|outcome| least(outcome, |run| run.cpu_s));
            let outlier = new > old * OUTLIER_FACTOR && new > old + OUTLIER_S;
            (outlier && rules.threshold.is_some())
                .then_some(Change::MuchSlower)
                .or(seeds_differ.then_some(Change::Unstable))
        }
        _ if before.solved() => Some(Change::Unstable),
        _ if after.solved() => {
            Some(if is_firm(after, base, rules) { Change::Gained } else { Change::Unstable })
        }
        _ => {
            let runs_out = (before.status, after.status) == (Status::Unknown, Status::Memout);
            (seeds_differ || runs_out || after.has_error && !before.has_error)
                .then_some(Change::Unstable)
        }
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
    !near_limit && solved.runs().iter().all(answers) && !failed.runs().iter().any(answers)
}
