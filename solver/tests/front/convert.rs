//! Conversion to standard SMT-LIB.

use crate::{run, run_with, z3};

fn convert(text: &str) -> String {
    let configure = |script: &mut expsmt::Script| {
        (script.convert, script.interpreted) = (true, vec!["pow".into()]);
    };
    run_with(text.as_bytes(), configure).0
}

#[test]
fn extensions_become_standard() {
    let script = "(set-option :produce-models true) (declare-fun pow (Int Int) Int)
        (declare-const n Int) (define-fun half ((x Real)) Real (/ x 2)) (push)
        (assert (! (< (pow -3 n) (half (int.pow2 n))) :named a))
        (check-sat) (get-value ((exp n 2))) (echo \"done\")";
    let expected = "(set-option :produce-models true)
(set-logic ALL)
(declare-const n Int)
(push 1)
(assert (! (< (to_real (** (- 3) (abs n))) (/ (to_real (** 2 n)) 2.0)) :named a))
(check-sat)
(get-value ((** n 2)))
(echo \"done\")
";
    assert_eq!(convert(script), expected);
}

#[test]
fn generated_names_capture_nothing() {
    let shadowing = "(declare-const x Int) (assert (let ((y x)) (forall ((x Int)) (= x y))))";
    // The printer calls this script's quantified variable `t!3` unless that name is taken.
    let clashing = "(declare-const t!3 Int) (assert (forall ((z Int)) (= z t!3)))";
    for script in [shadowing, clashing] {
        assert_eq!(run(&convert(&format!("{script} (check-sat)"))), "unsat\n");
    }
}

#[test]
fn z3_reads_a_logarithm_at_every_level() {
    let claims = "(assert (distinct (int.log2 1000) 9)) (check-sat)";
    let converted = convert(&format!("(push) {claims} (pop) (push) {claims} {claims}"));
    assert_eq!(z3(&converted), "unsat\n".repeat(3), "{converted}");
}
