//! Printed models, and values in them.

use crate::{assert_replies, run, run_with, z3};
use std::time::Duration;

/// Z3 reads the model after `sorts` alone, and finds no way to make `formula` false with it.
#[track_caller]
fn assert_z3_agrees(sorts: &str, symbols: &str, formula: &str) {
    let reply = run(&format!("{sorts} {symbols} (assert {formula}) (check-sat) (get-model)"));
    let model =
        reply.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n")).expect(&reply);
    let pasted = format!("{sorts} {model} (assert (not {formula})) (check-sat)");
    assert_eq!(z3(&pasted), "unsat\n", "{pasted}");
}

#[test]
fn a_model_names_nothing_but_what_it_defines() {
    assert_z3_agrees(
        "",
        "(declare-fun f (Int) Int) (declare-fun g (Int) Int)",
        "(and (forall ((x Int)) (= (f x) (- x (g x)))) (= (g 0) 1)
              (forall ((x Int)) (=> (> x 3) (> (g x) 5))))",
    );
    let colours = "(declare-datatype C ((r) (g (v Int))))";
    assert_z3_agrees(colours, "(declare-fun f (Int) C)", "(forall ((i Int)) (= (f i) (g i)))");
    assert_z3_agrees(
        colours,
        "(declare-fun f (Int) (Array Int C))",
        "(forall ((i Int)) (= (f i) (store ((as const (Array Int C)) r) i (g 1))))",
    );
    assert_z3_agrees(
        "",
        "(declare-const a (Array Int Int))",
        "(forall ((i Int)) (= (select a i) (* 2 i)))",
    );
    assert_z3_agrees(
        "(declare-datatype E ((x!0) (x!!0) (k!0)))",
        "(declare-fun f (E) E)",
        "(and (= (f x!0) x!!0) (= (f x!!0) k!0) (= (f k!0) x!0))",
    );
    assert_z3_agrees(
        "",
        "(declare-fun f (String) Bool)",
        "(forall ((s String)) (= (f s) (str.in_re s ((_ re.loop 1 3) (re.range \"a\" \"c\")))))",
    );
    // Z3's first idea is a float that has no such number, for which the standard allows any.
    assert_z3_agrees("", "(declare-const f (_ FloatingPoint 3 5))", "(= (fp.to_real f) 2.5)");
    assert_z3_agrees("", "(declare-const f Float16)", "(bvugt ((_ fp.to_ubv 8) RTZ f) #x05)");
    assert_z3_agrees("", "(declare-const |check-sat| Int)", "(> |check-sat| 0)");
}

#[test]
fn a_model_has_no_open_case_that_is_guarded() {
    let definitions = "(declare-datatype L ((nil) (cons (head Int) (tail L))))
        (define-fun-rec size ((l L)) Int (ite (= l nil) 0 (+ 1 (size (tail l)))))
        (define-fun-rec gcd ((a Int) (b Int)) Int (ite (= b 0) a (gcd b (mod a b))))";
    for formula in [
        "(and (= (size k) 2) (= n (gcd 12 8)))",
        "(and (= k nil) (= n (ite (= k nil) 0 (head k))))",
        "(forall ((x Int)) (=> (> x 0) (<= (div n x) 5)))",
    ] {
        assert_z3_agrees(definitions, "(declare-const k L) (declare-const n Int)", formula);
    }
}

#[test]
fn a_recognised_power_is_printed_in_the_standard_form() {
    let script = "(declare-fun exp (Int Int) Int) (declare-const n Int)
        (assert (forall ((b Int)) (= (exp b 0) 1)))
        (assert (forall ((b Int) (e Int)) (=> (>= e 0) (= (exp b (+ e 1)) (* b (exp b e))))))
        (assert (= (exp 3 n) 81)) (check-sat) (get-model)";
    let reply = run(script);
    let model = &reply["sat\n(".len()..reply.len() - ")\n".len()];
    assert_eq!(z3(&format!("{model} (simplify (exp 3 n))")), "81\n", "{reply}");
}

#[test]
fn a_model_has_the_open_cases_that_the_assertions_need() {
    let reply =
        run("(assert (forall ((x Int)) (= (div x 0) 5))) (check-sat) (get-model) (eval (div 3 0))");
    assert!(reply.contains("(define-fun div0") && reply.ends_with(")\n5\n"), "{reply}");
    let reply = run("(declare-const x Int) (assert (= (mod 1 x) x 0)) (check-sat) (get-model)");
    assert!(reply.contains("(define-fun mod0"), "{reply}");
    let reply = run(
        "(declare-datatype C ((r) (g (v Int)))) (assert (forall ((c C)) (=> (= c r) (= (v c) 5))))
        (check-sat) (get-model) (eval (v r))",
    );
    assert!(reply.contains("(define-fun v ((x!0 C)) Int") && reply.ends_with(")\n5\n"), "{reply}");

    let script =
        "(assert (forall ((x Int)) (=> (< x 0) (= (** 0 x) 5)))) (check-sat) (eval (** 0 (- 2)))";
    let (reply, warning) = run_with(script.as_bytes(), |_| {});
    assert!(reply == "sat\n5\n" && warning.contains("(** 0 n)"), "{reply}{warning}");
}

#[test]
fn constants_lie_in_the_universe_of_their_sort() {
    let reply = run("(declare-sort A 0) (declare-sort B 0) (declare-const a A) (declare-const b B)
        (declare-const c B) (declare-fun P (A) Bool) (assert (P a)) (assert (forall ((x B)) (= x b)))
        (check-sat) (get-model) (eval (= b c)) (eval (forall ((x B)) (= x c))) (eval (as @B_1 B))");
    assert!(reply.contains("; universe of B: (as @B_0 B)\n"), "{reply}");
    assert!(
        reply.contains(")\ntrue\ntrue\n(error") && reply.contains("no such element"),
        "{reply}"
    );
    let reply = run("(declare-sort S 1) (declare-const s (S Int)) (declare-const t (S Int))
        (declare-const m (Array (S Int) String)) (assert (distinct (select m s) (select m t)))
        (check-sat) (get-model)");
    assert!(reply.starts_with("sat") && !reply.contains("!val!"), "{reply}");
}

#[test]
fn any_term_has_a_value() {
    assert_replies(
        "(declare-sort U 0) (declare-const u U) (declare-fun f (U) Int) (assert (= (f u) 3))
         (declare-const s String) (declare-const t String) (assert (= s \"ab\")) (check-sat)
         (get-value (u (f (as @U_0 U)))) (get-value (s t (str.len s) (str.++ s s)))
         (eval (exists ((x Int)) (= (* 2 x) (f u))))",
        &[
            "sat",
            "((u (as @U_0 U)) ((f (as @U_0 U)) 3))",
            "((s \"ab\") (t \"\") ((str.len s) 2) ((str.++ s s) \"abab\"))",
            "false",
        ],
    );
    assert_replies(
        "(declare-sort U 0) (declare-const u U) (check-sat)
         (eval (store ((as const (Array U String)) \"\") u (str.++ \"a\" \"b\")))",
        &["sat", "(store ((as const (Array U String)) \"\") (as @U_0 U) \"ab\")"],
    );
    assert_replies(
        "(declare-sort S 0) (declare-fun mem (S) (Array (_ BitVec 1) (_ BitVec 8)))
         (declare-const s S) (declare-const t S)
         (assert (= (mem t) (store (store (mem s) #b0 #x10) #b1 #x20))) (assert (distinct (mem s) (mem t)))
         (check-sat) (eval (select (mem t) #b1)) (eval (= (mem s) (mem t)))",
        &["sat", "#x20", "false"],
    );
}

#[test]
fn a_value_keeps_to_the_time_limit() {
    // Without the limit, each call takes seconds.
    let calls = "(f 60000 3) ".repeat(1000);
    let script = format!(
        "(define-fun-rec f ((n Int) (x Int)) Int (ite (<= n 0) x (f (- n 1) (mod (** x 9001) 1000003))))
         (check-sat) (get-value ({calls}))"
    );
    let (reply, _) =
        run_with(script.as_bytes(), |script| script.timeout = Some(Duration::from_secs(1)));
    assert!(reply.contains("(error") && reply.ends_with("timeout\")\n"), "{reply}");
}
