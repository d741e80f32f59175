//! Checks that a step keeps the meaning of its input, or that what it derives holds where its
//! input does. The evidence is exact evaluation at random points, with negative and zero values.

use super::{Generator, show};
use crate::term::{Model, Term};

const SEEDS: u64 = 4000;
/// A pass that is checked on fewer seeds needs a generator that aims at it.
const MIN_CHECKED: u64 = SEEDS / 2;

/// Under `context`, `before` implies `after`, and with `both_ways` the converse holds too.
pub struct Claim {
    pub context: Vec<Term>,
    pub before: Vec<Term>,
    pub after: Vec<Term>,
    pub both_ways: bool,
}

impl Claim {
    pub fn equivalence(context: Vec<Term>, before: Term, after: Term) -> Option<Self> {
        Some(Self { context, before: vec![before], after: vec![after], both_ways: true })
    }

    /// Deriving nothing is no claim.
    pub fn consequence(before: Vec<Term>, after: Vec<Term>) -> Option<Self> {
        (!after.is_empty()).then_some(Self { context: vec![], before, after, both_ways: false })
    }
}

/// Checks the claim of `pass` for each seed on which it applies, and that it often does.
pub fn holds(pass: impl Fn(&mut Generator, &Model) -> Option<Claim>) {
    let mut checked = 0;
    for seed in 0..SEEDS {
        let mut generator = Generator::new(seed);
        let planted = generator.random_model();
        let Some(Claim { context, before, after, both_ways }) = pass(&mut generator, &planted)
        else {
            continue;
        };
        let others: Vec<Model> = (0..24).map(|_| generator.random_model()).collect();
        let mut was_checked = false;
        for model in others.iter().chain([&planted]) {
            let mut evaluator = generator.evaluator(model);
            let [Ok(true), Ok(old), Ok(new)] =
                [&context, &before, &after].map(|part| evaluator.all(part))
            else {
                continue;
            };
            was_checked |= old || both_ways;
            let [context, before, after] =
                [&context, &before, &after].map(|part| || show(&generator.terms, part));
            assert!(
                old == new || (new && !both_ways),
                "seed {seed}, {:?}\nunder\n{}from\n{}to\n{}",
                model.constants,
                context(),
                before(),
                after()
            );
        }
        checked += u64::from(was_checked);
    }
    assert!(checked >= MIN_CHECKED, "the pass applied to only {checked} of {SEEDS} formulas");
}
