//! The search against the checker, on random problems. Both must bring terms into the same form.

use super::{prove, restate};
use crate::limits::meter;
use crate::term::Term;
use crate::testing::Generator;

const WORK: u64 = 300_000;

/// Whether a proof is found, which the checker must then accept.
fn is_proved(generator: &Generator, formulas: &[Term]) -> bool {
    let (terms, formulas, problem) = restate(&generator.terms, formulas).unwrap();
    let Some(Ok(proof)) = meter::within(WORK, || prove(&terms, &formulas, 1)) else { return false };
    let verdict = expsmt_check::check(problem.as_bytes(), proof.as_bytes());
    assert_eq!(verdict, Ok(vec![(1, expsmt_check::Answer::Unsat)]), "{problem}\n{proof}");
    true
}

fn generators(count: u64) -> impl Iterator<Item = Generator> {
    (0..count).map(|seed| {
        let mut generator = Generator::new(seed);
        generator.standard_powers = seed % 2 == 0;
        generator
    })
}

#[test]
fn every_proof_that_is_found_is_accepted() {
    let is_refuted = |mut generator: Generator| {
        let model = generator.random_model();
        let mut formulas = generator.bounds_true_in(&model);
        formulas.extend((0..3).map(|_| generator.formula()));
        is_proved(&generator, &formulas)
    };
    let proved = generators(300).map(is_refuted).filter(|&is_proved| is_proved).count();
    assert!(proved > 75, "{proved}");
}

#[test]
fn no_problem_with_a_model_gets_a_proof() {
    for mut generator in generators(100) {
        let model = generator.random_model();
        let formulas = generator.problem_true_in(&model);
        assert!(!is_proved(&generator, &formulas));
    }
}
