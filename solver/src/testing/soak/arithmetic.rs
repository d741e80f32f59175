//! The solver against enumeration, against known models, and against the paper's method.

use crate::check::{Options, Verdict};
use crate::config::{Config, Preset, Technique};
use crate::portfolio::{Context, by_cases_alone};
use crate::term::Term;
use crate::testing::{Generator, check, show};
use std::ops::RangeInclusive;
use std::time::Duration;

fn generator(seed: u64) -> Generator {
    let mut generator = Generator::new(seed);
    generator.standard_powers = true;
    generator
}

/// Mostly `default`. The others reach the code that `default` seldom needs.
fn some_config(generator: &mut Generator) -> Config {
    match generator.rng.u8(..32) {
        0 => Preset::Paper.into(),
        1 | 2 => Config::default().without(Technique::Presolve),
        3..=6 => Config::default().without(generator.pick(Technique::ALL)),
        _ => Config::default(),
    }
}

fn is_sat(
    generator: &mut Generator,
    formulas: &[Term],
    config: &Config,
    limit: Duration,
) -> Option<bool> {
    match check(&mut generator.terms, formulas, config.clone(), limit).verdict {
        Verdict::Sat(model) => {
            assert_ne!(generator.evaluator(&model).all(formulas), Ok(false));
            Some(true)
        }
        Verdict::Unsat => Some(false),
        Verdict::Unknown(_) => None,
    }
}

fn some_formulas(generator: &mut Generator) -> Vec<Term> {
    (0..generator.rng.u8(1..=3)).map(|_| generator.formula()).collect()
}

/// Confines each variable to a few values, and gives those.
fn add_box(generator: &mut Generator, formulas: &mut Vec<Term>) -> Vec<RangeInclusive<i32>> {
    let mut ranges = Vec::new();
    for variable in generator.variables.clone() {
        let low = generator.rng.i32(-5..=4);
        let high = low + generator.rng.i32(0..=6);
        formulas.extend([generator.terms.ge(variable, low), generator.terms.le(variable, high)]);
        ranges.push(low..=high);
    }
    ranges
}

/// Clauses for the search on cases alone.
pub fn cases(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut generator(seed);
    let clause = |_| {
        let literals = some_formulas(generator);
        generator.terms.or(&literals)
    };
    let mut formulas: Vec<Term> = (0..5).map(clause).collect();
    let ranges = add_box(generator, &mut formulas);
    let (effort, options) = (2000 * limit.as_millis() as u64, Options::default());
    let verdict =
        by_cases_alone(&mut Context::new(&mut generator.terms, &options), &formulas, effort);
    if !matches!(verdict?, Verdict::Unsat) {
        return Some(true);
    }
    let satisfies = |model| generator.evaluator(model).all(&formulas) == Ok(true);
    let is_right = !generator.models(&ranges).iter().any(satisfies);
    assert!(is_right, "seed {seed}: wrong unsat\n{}", show(&generator.terms, &formulas));
    Some(false)
}

pub fn boxed(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut generator(seed);
    let mut formulas = some_formulas(generator);
    let ranges = add_box(generator, &mut formulas);
    let config = some_config(generator);
    let answer = is_sat(generator, &formulas, &config, limit)?;
    // A model is confirmed above, and may give division by zero other values than these do.
    let satisfies = |model| generator.evaluator(model).all(&formulas) == Ok(true);
    let is_right = answer || !generator.models(&ranges).iter().any(satisfies);
    assert!(
        is_right,
        "seed {seed}: wrong unsat by {config:?}\n{}",
        show(&generator.terms, &formulas)
    );
    Some(answer)
}

pub fn planted(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut generator(seed);
    let model = generator.random_model();
    let formulas = generator.problem_true_in(&model);
    let config = some_config(generator);
    let answer = is_sat(generator, &formulas, &config, limit)?;
    assert!(
        answer,
        "seed {seed}: wrong unsat by {config:?}\n{}",
        show(&generator.terms, &formulas)
    );
    Some(answer)
}

pub fn unbounded(seed: u64, limit: Duration) -> Option<bool> {
    let generator = &mut generator(seed);
    let model = generator.random_model();
    let formulas = [generator.bounds_true_in(&model), some_formulas(generator)].concat();
    let answer = is_sat(generator, &formulas, &Config::default(), limit)?;
    if !answer {
        let ranges = vec![
            [-30..=60, -7..=12, -3..=5][generator.variables.len() - 1].clone();
            generator.variables.len()
        ];
        let satisfies = |model| generator.evaluator(model).all(&formulas) == Ok(true);
        let is_right = !generator.models(&ranges).iter().any(satisfies);
        assert!(is_right, "seed {seed}: wrong unsat\n{}", show(&generator.terms, &formulas));
    }
    // Models are confirmed, so a second opinion is worth most on refutations.
    if !answer || seed.is_multiple_of(8) {
        let second = is_sat(generator, &formulas, &Preset::Paper.into(), limit);
        assert_ne!(second, Some(!answer), "seed {seed}\n{}", show(&generator.terms, &formulas));
    }
    Some(answer)
}
