//! Scripts with binders and definitions that once got the opposite answer.

use crate::program::expsmt;

/// The default gives `answer`, and nothing gives the opposite.
#[track_caller]
fn assert_answer(answer: &str, script: &str) {
    let script = format!("{script} (check-sat)");
    let (status, output, diagnostics) = expsmt(&["--timeout", "60"], &script);
    assert_eq!((status, output.trim(), diagnostics.as_str()), (0, answer, ""), "{script}");
    for flag in
        ["--preset=paper", "--no-instances", "--no-definitions", "--no-plain-z3", "--no-combine"]
    {
        let (_, output, diagnostics) = expsmt(&[flag, "--timeout", "1"], &script);
        assert!([answer, "unknown"].contains(&output.trim()), "{flag}: {output}{script}");
        assert_eq!(diagnostics, "");
    }
}

#[test]
fn a_definition_that_is_applied_to_itself_captures_nothing() {
    assert_answer(
        "sat",
        "(declare-const z Int) (declare-const n Int) (assert (= (** 2 n) 8))
         (define-fun P ((b Bool)) Bool
           (forall ((x Int) (y Int)) (=> (and (= y z) (= x 0)) (and b (< y 5)))))
         (assert (P (P true)))",
    );
    assert_answer(
        "unsat",
        "(declare-fun r (Int Int) Bool) (declare-const n Int) (assert (= (** 2 n) 8))
         (define-fun P ((b Bool)) Bool (forall ((x Int) (y Int)) (=> (<= 0 y 1) (or b (r x y)))))
         (assert (P (P false))) (assert (not (r 1 1)))",
    );
}

#[test]
fn a_claim_about_a_recursive_function_is_no_definition() {
    for (answer, step) in [("unsat", "(+ (f (- n 1)) n)"), ("sat", "(* 2 (f (- n 1)))")] {
        let script = format!(
            "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 1 {step}))
             (assert (forall ((n Int)) (=> (>= n 0) (= (f n) (** 2 n)))))"
        );
        assert_answer(answer, &script);
    }
    assert_answer(
        "sat",
        "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ (f (- n 1)) (** 2 (- n 1)))))
         (assert (forall ((n Int)) (=> (>= n 0) (= (f n) (- (** 2 n) 1)))))",
    );
}

#[test]
fn an_axiom_does_not_confirm_itself() {
    assert_answer(
        "unsat",
        "(declare-const n Int) (assert (= (** 2 n) 8))
         (define-fun-rec f ((x Int)) Int (ite (= (* 3 x) 3003) (+ (f x) 1) 0))",
    );
}

#[test]
fn a_recursion_without_a_solution_has_no_model() {
    let script = "(define-fun-rec bits ((n Int)) Int (ite (= n 0) 0 (+ 1 (bits (div n 2)))))
        (assert (= (bits 5) 3)) (check-sat) (get-info :all-statistics)";
    let (_, output, _) = expsmt(&["--timeout", "60"], script);
    assert!(output.starts_with("unknown") && output.contains("`bits` may have no"), "{output}");
}

#[test]
fn z3_does_not_confirm_that_arrays_over_one_index_differ() {
    let script = "(declare-sort U 0) (declare-const u U) (declare-datatype D ((wrap (content U))))
        (assert (forall ((p U)) (= p u))) (check-sat-assuming
          ((distinct (store ((as const (Array D Int)) 0) (wrap u) 1) ((as const (Array D Int)) 1))))";
    assert_eq!(expsmt(&["--timeout", "5"], script).1, "unknown\n");
}

#[test]
fn a_recursive_body_means_what_it_says_of_powers() {
    assert_answer(
        "unsat",
        "(declare-const n Int) (assert (> n 0))
         (define-fun-rec f ((k Int)) Bool (ite (<= k 0) (= (str.len \"abc\") (exp 2 n)) (f (- k 1))))
         (assert (f 0))",
    );
    assert_answer(
        "unsat",
        "(declare-fun p (Int) Int) (assert (= (p 0) 1))
         (assert (forall ((e Int)) (=> (>= e 0) (= (p (+ e 1)) (* 2 (p e))))))
         (define-fun-rec g ((y Int)) Int (ite (<= y 0) (p 3) (g (- y 1))))
         (assert (exists ((y Int)) (and (> y 5) (< y 9) (= (g y) 0))))",
    );
}

#[test]
fn a_negative_power_of_zero_has_one_value() {
    assert_answer(
        "unsat",
        "(declare-const a Int) (declare-const n Int) (assert (= a 0)) (assert (= n (- 1)))
         (assert (distinct (^ (/ a 2.0) n) (^ (/ a 3.0) n)))",
    );
}

#[test]
fn a_recursive_definition_may_have_no_parameters() {
    assert_answer("unsat", "(define-fun-rec c () Int (+ c 1))");
    assert_answer("sat", "(define-fun-rec c () Int (- 6 (* 2 c))) (assert (= c 2))");
    assert_answer(
        "unsat",
        "(define-funs-rec ((c () Int) (f ((n Int)) Int)) ((f 3) (ite (<= n 0) 1 (* 2 (f (- n 1))))))
         (assert (distinct c 8))",
    );
}
