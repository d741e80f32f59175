//! The `default` preset on the project's own suites, and on problems at the limits.

use crate::{Config, Technique, run_script};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

const GENEROUS: Option<Duration> = Some(Duration::from_secs(120));

fn suite(name: &str) -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benchmarks").join(name);
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let family = |path: PathBuf| if path.is_dir() { entries(&path).collect() } else { vec![path] };
    entries(&root).flat_map(family).collect()
}

/// The problems of `suite` that stay unknown. No answer may be wrong.
fn undecided(name: &str) -> Vec<String> {
    let mut undecided = Vec::new();
    assert!(suite(name).len() > 20);
    for path in suite(name) {
        let (text, stem) =
            (fs::read_to_string(&path).unwrap(), path.file_stem().unwrap().to_str().unwrap());
        match run_script(&text, &Config::default(), GENEROUS).trim() {
            "unknown" => undecided.push(stem.to_owned()),
            answer => assert!(text.contains(&format!(":status {answer})")), "{stem}: {answer}"),
        }
    }
    undecided
}

#[test]
fn all_cases_are_decided() {
    assert_eq!(undecided("cases"), [""; 0]);
}

#[test]
fn all_variations_are_decided() {
    assert_eq!(undecided("variations"), [""; 0]);
}

#[test]
fn all_arguments_are_decided() {
    assert_eq!(undecided("arguments"), [""; 0]);
}

#[test]
fn all_forms_of_clients_are_decided() {
    assert_eq!(undecided("clients"), [""; 0]);
}

#[test]
fn all_definitions_are_decided() {
    assert_eq!(undecided("definitions"), [""; 0]);
}

fn replies(commands: &str, config: &Config) -> String {
    let script =
        format!("(declare-const x Int)(declare-const y Int)(declare-const z Int){commands}");
    run_script(&script, config, GENEROUS)
}

#[test]
fn numbers_too_large_to_compute_can_still_be_compared() {
    let squarings = "(let ((x (* x x))) ".repeat(200) + "(> x 5)" + &")".repeat(200);
    for formula in
        ["(> (exp 3 1000000000000) x)", "(< (exp (- 3) (exp 9 (exp 9 9))) x)", &squarings]
    {
        assert_eq!(replies(&format!("(assert {formula})(check-sat)"), &Config::default()), "sat\n");
    }
}

#[test]
fn a_model_too_large_to_write_down_gives_its_reason() {
    let commands = "(assert (= x (exp 3 1000000000000)))(check-sat)(get-info :reason-unknown)";
    let output = replies(commands, &Config::default());
    assert!(output.starts_with("unknown") && output.contains("too large"), "{output}");
}

#[test]
fn the_search_is_the_same_every_time() {
    let commands = "(assert (< 1 x y))(assert (> z 3))(assert (> (exp x z) (+ (* 900 y y) (exp 2 y))))\
                    (check-sat)(get-model)";
    let config = Config::default().without(Technique::Presolve);
    let first = replies(commands, &config);
    assert!(first.starts_with("sat"), "{first}");
    assert_eq!(replies(commands, &config), first);
}

#[test]
fn lemmas_are_found_where_z3_cannot_confirm_a_quantifier() {
    let commands = "(declare-fun f (Int) Int)(assert (forall ((i Int)) (> (f i) (+ i (exp 2 x)))))\
                    (assert (> x 4))(assert (< (f 0) 30))(check-sat)";
    assert_eq!(replies(commands, &Config::default()), "unsat\n");
}
