//! The spellings themselves, where a careless one would change the answer.

use super::problem::Problem;
use super::{Form, forms, respell};
use crate::config::Config;
use crate::smtlib::run_script;
use std::time::Duration;

const POINT: &str = "(declare-const m Int) (declare-const z Int) (declare-const p Int)
    (assert (and (<= (- 3) m (- 3)) (<= 0 z 0) (< 1 p 3)))";

const TRUTHS: &str = "(and (= (exp 2 m) 8) (= (** 2 m) 0) (= (** (+ m 2) m) (- 1)) (= (** z z) 1)
    (= (** z m) (div 1 z)) (= (** 3 (- p 3)) 0) (= (** m (+ p 1)) (- 27)) (= (** 5 p) 25)
    (= (div m p) (- 2)) (= (mod m p) 1) (= (div 7 m) (- 2)) (= (mod m (- p)) 1)
    (= (div m z) (div (- 3) 0)) (= (- 9 p m) 10) (>= p 2) (not (> p 2)) (distinct m z))";

#[test]
fn no_form_changes_a_value_at_negative_exponents_or_division_by_zero() {
    let open = "(assert (and (= (div m z) 4) (= (div 3 z) 5) (= (mod p z) (- 6))))";
    let cases = [
        (format!("{open} (assert {TRUTHS})"), "unsat"),
        (format!("(assert (not {TRUTHS}))"), "sat"),
    ];
    for (claim, wrong) in cases {
        let problem = Problem::read(&format!("{POINT} {claim} (check-sat)")).unwrap();
        let decided_within = |milliseconds| {
            let is_decided = |(form, steps): &Form| {
                let script = format!("{}(check-sat)", respell(&problem, steps).expect(form));
                let limit = Some(Duration::from_millis(milliseconds));
                let reply = run_script(&script, &Config::default(), limit);
                assert!(reply.trim() != wrong && !reply.contains("error"), "{script}{reply}");
                reply.trim() != "unknown"
            };
            forms().into_iter().filter(is_decided).count()
        };
        let is_enough = |limit| 2 * decided_within(limit) > forms().len();
        assert!([100, 2000, 20_000].into_iter().any(is_enough), "too few answers");
    }
}

#[test]
fn macros_and_lets_are_expanded_without_capture() {
    let script = "(declare-const x Int) (declare-fun |y 1| () Int)
        (define-fun f ((a Int)) Int (+ a x))
        (assert (let ((x |y 1|) (a x)) (and (< (f x) a) true))) (check-sat)";
    let facts = Problem::read(script).unwrap().facts;
    assert_eq!(facts, [sexpr!("(< (+ y_1 x_0) x_0)"), sexpr!("true")]);
}

#[test]
fn other_scripts_are_declined() {
    for script in [
        "(assert (forall ((x Int)) (< x 0))) (check-sat)",
        "(declare-const r Real) (assert (< r 0)) (check-sat)",
        "(declare-fun f (Int) Int) (assert (< (f 0) 0)) (check-sat)",
        "(assert true) (check-sat) (assert false) (check-sat)",
        "(assert true)",
    ] {
        assert!(Problem::read(script).is_none(), "{script}");
    }
}
