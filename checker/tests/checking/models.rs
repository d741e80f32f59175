//! Certificates for `sat`.

use crate::{assert_status, model};

const N: &str = "(declare-const n Int) (declare-fun f (Int) Int)";

#[track_caller]
fn judges(assertion: &str, definitions: &str, status: u8, cause: &str) {
    assert_status(
        &format!("{N}\n(assert {assertion}) (check-sat)"),
        &model(definitions),
        status,
        cause,
    );
}

#[test]
fn every_assertion_must_be_true() {
    let f = "(define-fun f ((x Int)) Int (ite (= x 4) 81 0))";
    judges("(= (** 3 n) (f n))", &format!("(define-fun n () Int 4) {f}"), 0, "");
    judges("(= (** 3 n) (f n))", &format!("(define-fun n () Int 5) {f}"), 1, "line 2: it is false");
    judges("(= (** 3 n) (f n))", f, 1, "leaves out");
}

#[test]
fn a_definition_must_fit_its_declaration() {
    judges("(< 0 n 2)", "(define-fun n () Real 1.5)", 1, "not the declared one");
    judges("(< 0 n 2)", "(define-fun n () Int 1.5)", 2, "wrong sort");
    judges("(< 0 n 2)", "(define-fun n () Int n)", 2, "`n` is unknown");
    judges("(< 0 n 2)", "(define-fun n () Int 1) (define-fun n () Int 2)", 1, "defined it before");
    judges("(= (exp 2 2) 5)", "(define-fun exp ((b Int) (e Int)) Int 5)", 1, "does not declare it");
    let defined =
        "(declare-const n Int) (define-fun m () Int n) (assert (distinct m n)) (check-sat)";
    assert_status(defined, &model("(define-fun m () Int 1)"), 1, "does not declare it");
}

#[test]
fn division_by_zero_is_what_the_model_says() {
    let div0 = "(define-fun div0 ((a Int) (d Int)) Int (+ a 6))";
    judges("(= (div 1 0) (** 0 (- 2)) 7)", div0, 0, "");
    judges("(= (div 1 0) 7)", "", 1, "false");
    judges("(= (mod 1 0) 7)", div0, 1, "false");
    judges("(= (div 1 n) 7)", &format!("(define-fun n () Int 1) {div0}"), 1, "false");
}

#[test]
fn what_cannot_be_evaluated_is_not_accepted() {
    let n = "(define-fun n () Int 100000000000)";
    judges("(forall ((x Int)) (> (* x x) (- n)))", n, 2, "a quantifier");
    judges("(> (exp 2 n) 0)", n, 2, "too large");
    // The second divisor is 0 too, so this has no model.
    let zero = "(- (exp 2 2000000) (* 2 (exp 2 1999999)))";
    let div0 = format!("(define-fun div0 ((a Int) (d Int)) Int (+ (div a {zero}) 1))");
    judges(&format!("(> (div 1 0) (div 1 {zero}))"), &div0, 2, "no value");
    let global = "(set-option :global-declarations true)";
    let recursive = "(define-fun-rec c () Int (+ c 1))";
    for script in [
        format!("{global} (push) {recursive} (pop)"),
        format!("{recursive} {global} (reset-assertions)"),
    ] {
        assert_status(&format!("{script} (check-sat)"), &model(""), 2, "line 1");
    }
    judges("(= #b0 #b1)", n, 2, "line 2");
    assert_status(
        "(define-fun-rec c () Int (+ c 1)) (check-sat)",
        &model("(define-fun c () Int 0)"),
        1,
        "false",
    );
    let sorts = "(declare-sort U 0) (declare-const u U) (assert (= u u)) (check-sat)";
    assert_status(sorts, &model("(define-fun u () U (as @U!0 U))"), 2, "the definition of `u`");
}
