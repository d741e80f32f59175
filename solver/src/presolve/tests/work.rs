//! Deep, shared, nested powers and products cost work by the size of their DAG, not of their tree.

use crate::algebra::Algebra;
use crate::check::Options;
use crate::config::Config;
use crate::limits::meter;
use crate::presolve::goal::Goal;
use crate::presolve::{self, Attempt, FIRST_ATTEMPT, SIMPLIFY_WORK, SIMPLIFY_WORK_PER_TERM};
use crate::term::{Op, Sort, Term, Terms};
use crate::{preprocess, testing};
use fastrand::Rng;

/// Each level uses the one below at least twice, so the tree doubles with it.
const LEVELS: &[fn(&mut Terms, Term, Term) -> Term] = &[
    |terms, below, _| terms.make(Op::Pow, &[below, below]),
    |terms, below, _| terms.exp(below, below),
    |terms, below, other| {
        let next = terms.add(other, 1);
        let factors = [terms.exp(below, other), terms.exp(below, next)];
        terms.product(&factors)
    },
    |terms, below, other| {
        let powers = [terms.exp(below, other), terms.exp(other, below)];
        terms.product(&powers)
    },
    |terms, below, other| {
        let powers = [terms.exp(below, other), terms.exp(other, below)];
        terms.sum(&powers)
    },
    |terms, below, other| {
        let (power, modulus) = (terms.exp(below, other), terms.exp(2, below));
        terms.modulo(power, modulus)
    },
    |terms, below, other| {
        let (power, divisor) = (terms.exp(below, other), terms.exp(3, below));
        terms.div(power, divisor)
    },
];

/// The same seed repeats the same few kinds of level, whatever the depth.
fn tower(seed: u64, depth: usize) -> (Terms, Vec<Term>) {
    let (mut rng, mut terms) = (Rng::with_seed(seed), Terms::default());
    let [x, y] = ["x", "y"].map(|name| terms.variable(name, Sort::Int));
    let kinds: Vec<_> = (0..rng.u8(1..=2)).map(|_| LEVELS[rng.usize(..LEVELS.len())]).collect();
    let top = kinds.iter().cycle().take(depth).fold(x, |below, level| level(&mut terms, below, y));
    let about_top = [top, terms.modulo(7, top), terms.modulo(top, 7), terms.modulo(top, x)];
    let relation = [Op::Eq, Op::Le][rng.usize(..2)];
    let sides = [about_top[rng.usize(..4)], terms.int([0, 5][rng.usize(..2)])];
    let facts = [Term::TRUE, terms.ne(x, 0), terms.gt(x, 1), terms.lt(x, 0)];
    let formulas = [facts[rng.usize(..4)], terms.make(relation, &sides)];
    let formulas = preprocess::lowered(&mut terms, &formulas);
    (terms, formulas)
}

fn work_of(job: impl FnOnce()) -> u64 {
    let start = meter::spent();
    job();
    meter::spent() - start
}

#[test]
fn simplifying_is_linear_in_the_dag_even_without_an_allowance() {
    // Far more than any level costs, and far less than a walk of the tree.
    const ENOUGH: u64 = 1 << 30;
    for seed in 0..100 {
        let [shallow, deep] = [100, 400].map(|depth| {
            let ((mut terms, formulas), config) = (tower(seed, depth), Config::default());
            let mut goal = Goal::new(&terms, formulas);
            let settle = || goal.settle(&mut Algebra::new(&mut terms, &config));
            work_of(|| _ = meter::within(ENOUGH, settle))
        });
        let (terms, formulas) = tower(seed, 2);
        let text = testing::show(&terms, &formulas);
        assert!(deep < ENOUGH && deep <= 6 * shallow, "seed {seed}: {shallow}, {deep}\n{text}");
    }
}

#[test]
fn presolving_keeps_to_its_allowances() {
    for seed in 0..40 {
        let (mut terms, formulas) = tower(seed, 60);
        let applies = |(attempt, _): &&(Attempt, u64)| !matches!(attempt, Attempt::LargeModuli);
        let for_dives: u64 = FIRST_ATTEMPT.iter().filter(applies).map(|(_, work)| work).sum();
        let allowed = SIMPLIFY_WORK + SIMPLIFY_WORK_PER_TERM * terms.len() as u64 + for_dives;
        let work = work_of(|| {
            _ = presolve::run(&mut terms, &formulas, &Options::default(), FIRST_ATTEMPT)
        });
        assert!(work <= 4 * allowed, "seed {seed}: {work} of {allowed}");
    }
}
