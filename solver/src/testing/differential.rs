//! The solver against enumeration, against known models, and against the paper's method.
//!
//! `EXPSMT_FORMULAS` sets how many formulas each test makes, and `EXPSMT_SEED` the first seed.

use super::{Generator, check, show};
use crate::backend::{Backend, Procedure, Reply, Strategy, worker};
use crate::config::{Config, Preset, Technique};
use crate::engine::Verdict;
use crate::stop::Stop;
use crate::term::Term;
use std::time::{Duration, Instant};

const LIMIT: Duration = Duration::from_millis(150);

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

/// Runs `case` on each seed. It returns the verdict that it has checked, if there was one.
fn for_each_seed(name: &str, case: impl Fn(&mut Generator, u64) -> Option<bool>) {
    let (first, count) = (setting("EXPSMT_SEED", 0), setting("EXPSMT_FORMULAS", 300));
    let (mut sat, mut unsat) = (0, 0);
    for seed in first..first + count {
        let mut generator = Generator::new(seed);
        generator.standard_powers = true;
        match case(&mut generator, seed) {
            Some(true) => sat += 1,
            Some(false) => unsat += 1,
            None => {}
        }
    }
    println!("{name}: {count} formulas, {sat} sat, {unsat} unsat, none wrong");
    assert!(2 * (sat + unsat) >= count, "too few answers to tell anything");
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

fn is_sat(generator: &mut Generator, formulas: &[Term], config: &Config) -> Option<bool> {
    match check(&mut generator.terms, formulas, config.clone(), LIMIT).verdict {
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

#[test]
fn boxed_formulas_agree_with_enumeration() {
    for_each_seed("boxed", |generator, seed| {
        let mut formulas = some_formulas(generator);
        let mut ranges = Vec::new();
        for variable in generator.variables.clone() {
            let low = generator.rng.i32(-5..=4);
            let high = low + generator.rng.i32(0..=6);
            formulas
                .extend([generator.terms.ge(variable, low), generator.terms.le(variable, high)]);
            ranges.push(low..=high);
        }
        let config = some_config(generator);
        let answer = is_sat(generator, &formulas, &config)?;
        // A model is confirmed above, and may give division by zero other values than these do.
        let satisfies = |model| generator.evaluator(model).all(&formulas) == Ok(true);
        let is_right = answer || !generator.models(&ranges).iter().any(satisfies);
        assert!(
            is_right,
            "seed {seed}: wrong unsat by {config:?}\n{}",
            show(&generator.terms, &formulas)
        );
        Some(answer)
    });
}

#[test]
fn formulas_with_a_known_model_are_never_refuted() {
    for_each_seed("planted", |generator, seed| {
        let model = generator.random_model();
        let mut formulas = generator.bounds_true_in(&model);
        formulas.extend((0..generator.rng.u8(1..=3)).map(|_| generator.formula_true_in(&model)));
        let config = some_config(generator);
        let answer = is_sat(generator, &formulas, &config)?;
        assert!(
            answer,
            "seed {seed}: wrong unsat by {config:?}\n{}",
            show(&generator.terms, &formulas)
        );
        Some(answer)
    });
}

#[test]
fn no_procedure_of_z3_refutes_a_known_model() {
    use Procedure::{Incremental, Nlsat, OldArithmetic, Standard};
    let (first, count) = (setting("EXPSMT_SEED", 0), setting("EXPSMT_FORMULAS", 300).div_ceil(20));
    let mut finished = 0;
    for seed in first..first + count {
        let mut generator = Generator::new(seed);
        let model = generator.random_model();
        let formulas: Vec<Term> = (0..6).map(|_| generator.formula_true_in(&model)).collect();
        let (text, terms) = (show(&generator.terms, &formulas), generator.terms);
        let refutes = move |procedure: &Procedure| {
            let mut backend =
                Backend::new(Strategy { procedure: *procedure, seed: 0, budget: Some(20_000) });
            backend.assert(&terms, &formulas);
            matches!(backend.check(&terms, &[]), Reply::Unsat)
        };
        let stop = Stop { deadline: Some(Instant::now() + 20 * LIMIT), ..Stop::default() };
        let culprit = worker::run(&stop, || {
            [Nlsat, OldArithmetic, Incremental, Standard].into_iter().find(refutes)
        });
        finished += u64::from(culprit.is_ok());
        assert_eq!(culprit.ok().flatten(), None, "seed {seed}\n{text}");
    }
    println!("procedures: {count} formulas, {finished} tried by all four, none refuted");
    assert!(4 * finished >= count, "too few answers to tell anything");
}

#[test]
fn default_agrees_with_paper_and_with_a_bounded_search() {
    for_each_seed("unbounded", |generator, seed| {
        let model = generator.random_model();
        let formulas = [generator.bounds_true_in(&model), some_formulas(generator)].concat();
        let answer = is_sat(generator, &formulas, &Config::default())?;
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
        if !answer || seed % 8 == 0 {
            let second = is_sat(generator, &formulas, &Preset::Paper.into());
            assert_ne!(second, Some(!answer), "seed {seed}\n{}", show(&generator.terms, &formulas));
        }
        Some(answer)
    });
}
