//! The paper's examples, each with and without the technique that it needs.

use crate::{Config, Preset, Technique, run_script};
use std::time::Duration;

fn answer(assertions: &str, config: &Config, seconds: u64) -> String {
    let declarations = ["x", "y", "z"].map(|name| format!("(declare-const {name} Int)")).concat();
    let script = format!("{declarations}(assert (and {assertions}))(check-sat)");
    run_script(&script, config, Some(Duration::from_secs(seconds))).trim().to_owned()
}

/// Without the technique the search fails or never ends, so any time limit gives `unknown`.
fn needs(technique: Technique, expected: &str, assertions: &str) {
    let paper = Config::from(Preset::Paper);
    assert_eq!(answer(assertions, &paper, 120), expected);
    assert_eq!(answer(assertions, &paper.without(technique), 1), "unknown");
}

const LEADING: &str = "(> (* x x) 4) (> (* y y) 4) (= (exp (exp x y) y) (exp x (exp y y)))";

#[test]
fn the_leading_example_needs_monotonicity() {
    needs(Technique::Monotonicity, "unsat", LEADING);
}

#[test]
fn the_leading_example_needs_rewriting() {
    needs(Technique::Rewriting, "unsat", LEADING);
}

#[test]
fn the_leading_example_needs_symmetry() {
    needs(Technique::Symmetry, "unsat", LEADING);
}

#[test]
fn the_exponents_0_and_1_need_bounding() {
    let example = "(<= 0 y 1) (distinct (exp x y) 1) (distinct (exp x y) x)";
    needs(Technique::Bounding, "unsat", example);
}

#[test]
fn coprime_bases_need_prime_lemmas() {
    needs(Technique::Prime, "unsat", "(distinct y 0) (= (exp 2 x) (exp 3 y))");
}

#[test]
fn a_recurrence_needs_induction() {
    let claim = "(* (+ y x) (exp 2 x)) (+ (* 2 (+ y x (- 1)) (exp 2 (- x 1))) (exp 2 x))";
    needs(Technique::Induction, "unsat", &format!("(>= x 1) (distinct {claim})"));
}

#[test]
fn a_model_beyond_the_bounding_lemmas_needs_interpolation() {
    let example = "(< 1 x y) (< 0 z) (< (exp x z) (exp y z))";
    assert_eq!(answer(example, &Preset::Paper.into(), 120), "sat");
    // With z = 1 the bounding lemmas alone give a model.
    needs(Technique::Interpolation, "sat", &format!("{example} (< 6 z) (< 10 x)"));
}

#[test]
fn the_sum_law_is_beyond_the_paper() {
    let example = "(>= x y 0) (distinct (exp 2 x) (* (exp 2 (- x y)) (exp 2 y)))";
    assert_eq!(answer(example, &Preset::Paper.into(), 1), "unknown");
    assert_eq!(answer(example, &Config::default(), 120), "unsat");
}

#[test]
fn a_counterexample_without_a_lemma_ends_the_search() {
    let config = Config::from(Preset::Legacy).without(Technique::Interpolation);
    let script = "(declare-const n Int)(assert (= n 9))(assert (= (exp 2 n) 500))\
                  (check-sat)(get-info :reason-unknown)";
    let output = run_script(script, &config, None);
    assert!(output.starts_with("unknown") && !output.contains("timeout"), "{output}");
}
