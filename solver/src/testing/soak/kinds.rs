//! Problems of the kinds that have a search or a rule of their own.

use crate::check::{Options, Verdict};
use crate::config::{Config, Technique};
use crate::incremental::Series;
use crate::limits::Stop;
use crate::presolve::{self, Attempt};
use crate::term::{Model, Op, Sort, Term};
use crate::testing::{ARGUMENTS, Generator, Widths, check, show};
use std::borrow::Borrow;
use std::time::{Duration, Instant};

/// An `unsat` must not meet a model among the `candidates`.
fn is_sat(
    generator: &mut Generator,
    formulas: &[Term],
    candidates: &[Model],
    seed: u64,
    limit: Duration,
) -> Option<bool> {
    // The dive would find most small models before the code under test sees them.
    let config = if seed.is_multiple_of(2) {
        Config::default()
    } else {
        Config::default().without(Technique::Dive)
    };
    let verdict = check(&mut generator.terms, formulas, config, limit).verdict;
    judge(generator, formulas, &verdict, candidates, seed)
}

fn judge(
    generator: &Generator,
    formulas: &[Term],
    verdict: &Verdict<impl Borrow<Model>>,
    candidates: &[Model],
    seed: u64,
) -> Option<bool> {
    let truth = |model: &Model| generator.evaluator(model).all(formulas);
    let (answer, is_wrong) = match verdict {
        Verdict::Sat(model) => (true, truth(model.borrow()) == Ok(false)),
        Verdict::Unsat => (false, candidates.iter().any(|model| truth(model) == Ok(true))),
        Verdict::Unknown(_) => return None,
    };
    assert!(!is_wrong, "seed {seed}: sat is not {answer}\n{}", show(&generator.terms, formulas));
    Some(answer)
}

/// Claims that hold for the narrowest words, so that they are true or fail only narrowly.
pub fn widths(seed: u64, limit: Duration) -> Option<bool> {
    let widths = &mut Widths::new(seed);
    let (narrow, mut formulas) = (widths.models(4), Vec::new());
    let fails = |widths: &Widths, atoms: &[Term]| {
        narrow.iter().any(|model| widths.generator.evaluator(model).all(atoms) != Ok(false))
    };
    while formulas.is_empty() || fails(widths, &formulas) {
        formulas = (0..widths.generator.rng.u8(1..=2)).map(|_| widths.atom()).collect();
    }
    formulas.extend(widths.ranges());
    let mut candidates = widths.models(32);
    candidates.extend((0..200).map(|_| widths.random_model()));
    is_sat(&mut widths.generator, &formulas, &candidates, seed, limit)
}

/// The search on words by itself, on a problem with a model.
pub fn planted_words(seed: u64, _: Duration) -> Option<bool> {
    let widths = &mut Widths::new(seed);
    let model = widths.random_model();
    let (formulas, terms) = (widths.problem_true_in(&model), &mut widths.generator.terms);
    let rest = presolve::run(terms, &formulas, &Options::default(), &[(Attempt::Words, 2_000_000)]);
    assert!(rest.is_ok(), "seed {seed} is refuted\n{}", show(terms, &formulas));
    rest.ok()?.formulas.is_empty().then_some(true)
}

/// A sum of variables, of powers of `base` and of remainders, compared with about its value in `model`.
fn linear_atom(generator: &mut Generator, base: i32, model: &Model, slack: i32) -> Term {
    let size = generator.pick(&[2, 9, 1000]);
    let summand = |_| {
        let (x, y, shift) = (generator.variable(), generator.variable(), generator.rng.i32(-2..=2));
        let terms = &mut generator.terms;
        let (sum, root) = (terms.add(x, shift), terms.int(base));
        let part = match generator.rng.u8(..9) {
            0..=2 => x,
            3 | 4 => terms.make(Op::Pow, &[root, sum]),
            5 => terms.exp(base * base, x),
            6 => {
                let difference = terms.sub(sum, y);
                terms.exp(base, difference)
            }
            op => {
                let power = terms.exp(base, y);
                let args = [terms.add(power, x), terms.int([-3, 4, 7][generator.rng.usize(..3)])];
                terms.make(if op == 7 { Op::Div } else { Op::Mod }, &args)
            }
        };
        terms.mul(generator.rng.i32(-size..=size), part)
    };
    let summands: Vec<Term> = (0..3).map(summand).collect();
    let sum = generator.terms.sum(&summands);
    let value = generator.evaluator(model).int(sum).unwrap() - generator.rng.i32(0..=slack);
    match generator.rng.u8(..6) {
        0 | 1 => generator.terms.eq(sum, value),
        2 => generator.terms.ne(sum, value + 1),
        _ => generator.terms.le(sum, value),
    }
}

/// The procedure for linear systems by itself. Odd seeds move the rows off the planted model.
pub fn linear_powers(seed: u64, _: Duration) -> Option<bool> {
    let generator = &mut Generator::new(seed);
    let (base, model) = (generator.pick(&[2, 2, 3, 10]), generator.random_model());
    let mut formulas = generator.bounds_true_in(&model);
    let slack = (seed % 2) as i32 * 3;
    formulas
        .extend((0..generator.rng.u8(1..=3)).map(|_| linear_atom(generator, base, &model, slack)));
    let terms = &mut generator.terms;
    let lowered = crate::preprocess::lowered(terms, &formulas);
    let verdict = match presolve::run(
        terms,
        &lowered,
        &Options::default(),
        &[(Attempt::LinearPowers, 5_000_000)],
    ) {
        Err(_) => Verdict::Unsat,
        Ok(rest) => {
            Verdict::Sat(rest.formulas.is_empty().then(|| rest.extend(terms, Model::default()))??)
        }
    };
    let candidates = [vec![model], small_models(generator)].concat();
    judge(generator, &formulas, &verdict, &candidates, seed)
}

fn small_models(generator: &Generator) -> Vec<Model> {
    let count = generator.variables.len();
    generator.models(&vec![[-30..=60, -7..=12, -3..=5][count - 1].clone(); count])
}

/// The terms of an argument, each at or next to its value in a model.
pub fn arguments(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut Generator::new(seed);
    let model = generator.random_model();
    let mut formulas = generator.bounds_true_in(&model);
    for term in generator.pick(ARGUMENTS)(generator) {
        let value = generator.evaluator(&model).int(term).ok()? + generator.pick(&[0, 0, 1, -1]);
        let sides = [term, generator.terms.int(value)];
        formulas.push(generator.compare(sides));
    }
    let candidates = [vec![model], small_models(generator)].concat();
    is_sat(generator, &formulas, &candidates, seed, limit)
}

/// A chain of rows that all but fit `model`, sometimes long enough to be projected.
fn chain(generator: &mut Generator, variables: &[Term], model: &Model, slack: i32) -> Vec<Term> {
    let link = |near: &[Term]| {
        let scales = [(); 3].map(|()| generator.pick(&[1, -1, 1, -1, 0, 2, -3]));
        let summands: Vec<Term> =
            near.iter().zip(scales).map(|(&x, c)| generator.terms.mul(c, x)).collect();
        let sum = generator.terms.sum(&summands[..generator.rng.usize(1..=near.len())]);
        let value = generator.evaluator(model).int(sum).unwrap();
        match generator.rng.u8(..24) {
            0 | 1 => generator.terms.eq(sum, value),
            2 => generator.terms.ne(sum, value + 1),
            _ => generator.terms.le(sum, value + generator.rng.i32(slack..=2)),
        }
    };
    variables.windows(3).map(link).collect()
}

/// Rounds of push, assert, check and pop. Each answer must be that of a solver without projection.
pub fn series(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut Generator::new(seed);
    let count = generator.pick(&[30, 60, 200]);
    let variables: Vec<Term> =
        (0..count).map(|_| generator.terms.variable("x", Sort::Int)).collect();
    generator.variables.clone_from(&variables);
    let values: Vec<i32> = (0..count).map(|_| generator.rng.i32(-3..=6)).collect();
    let model = generator.model(values);
    let mut assertions = chain(generator, &variables, &model, 0);
    let (mut series, mut levels, mut answer) = (Series::default(), Vec::new(), None);
    for _ in 0..8 {
        levels.push((assertions.len(), generator.terms.len()));
        let near = &variables[generator.rng.usize(..count - 6)..][..6];
        assertions.extend(chain(generator, near, &model, -3));
        let power = generator.terms.exp(2, near[0]);
        assertions.push(generator.terms.lt(near[generator.rng.usize(1..6)], power));
        let options =
            Options { stop: Stop::new(Some(Instant::now() + limit), None), ..Options::default() };
        let verdict = series.check(&mut generator.terms, &assertions, &options).verdict;
        let plain = Config::default().without(Technique::Projection);
        let second = check(&mut generator.terms, &assertions, plain, limit).verdict;
        let candidates = Vec::from_iter(if let Verdict::Sat(model) = &second {
            Some(Model::clone(model))
        } else {
            None
        });
        answer = judge(generator, &assertions, &verdict, &candidates, seed).or(answer);
        let kept = levels.len().saturating_sub(generator.pick(&[0, 1, 1, 1, 2]));
        for (asserted, made) in levels.drain(kept..).rev() {
            assertions.truncate(asserted);
            generator.terms.truncate(made);
        }
    }
    answer
}
