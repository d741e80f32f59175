//! What terms and declarations mean.

use crate::{assert_replies, run, run_with};

#[test]
fn ground_terms_have_their_standard_values() {
    for (term, value) in [
        ("(exp 2 (- 3))", "8"),
        ("(exp 0 0)", "1"),
        ("(exp 2 (/ 7 2))", "8"),
        ("(** (- 2) 3)", "(- 8)"),
        ("(** 2 -1)", "0"),
        ("(^ -1 -3)", "(- 1)"),
        ("(int.pow2 10)", "1024"),
        ("(int.pow2 -1)", "0"),
        ("(^ 1.5 2)", "(/ 9.0 4.0)"),
        ("(^ 2 (+ 1.0 2))", "8.0"),
        ("(** 0.0 0)", "1.0"),
        ("(- 10 1 2)", "7"),
        ("(div -7 2)", "(- 4)"),
        ("(div 100 5 2)", "10"),
        ("(mod -7 -2)", "1"),
        ("(/ 1 2 -2)", "(/ (- 1.0) 4.0)"),
        ("(abs -0.250)", "(/ 1.0 4.0)"),
        ("(to_int -0.5)", "(- 1)"),
        ("(to_real 3)", "3.0"),
        ("(is_int 2.5)", "false"),
        ("(ite false 1.5 2)", "2.0"),
        ("((_ divisible 3) 12)", "true"),
        ("(< 1 2 2)", "false"),
        ("(>= 3 3.0 2)", "true"),
        ("(distinct 1 2 1)", "false"),
        ("(xor true true true)", "true"),
        ("(=> false true false)", "true"),
        ("(and)", "true"),
        ("(+ 9999999999999999999 99999999999999999999)", "109999999999999999998"),
        ("(let ((a 1) (b 2)) (let ((a b) (b a)) (- a b)))", "1"),
        ("(+ (let ((a 1)) (+ (let ((a 5)) a) a)) 10)", "16"),
        ("(let ((exp 3)) (exp 2 exp))", "8"),
        (
            "(store ((as const (Array Int Real)) 0) 1 2)",
            "(store ((as const (Array Int Real)) 0.0) 1 2.0)",
        ),
    ] {
        let script = format!("(check-sat) (get-value ({term}))");
        assert_replies(&script, &["sat", &format!("(({term} {value}))")]);
    }
}

#[test]
fn definitions_see_the_names_of_their_own_place() {
    let script = "(define-fun k () Int 10)
        (define-fun f ((x Int) (y Real)) Real (+ k (- x y)))
        (define-fun g ((y Int) (x Int)) Real (f y (f x y)))
        (check-sat) (eval (let ((k 0)) (g 1 5)))";
    assert_replies(script, &["sat", "(- 3.0)"]);
}

#[test]
fn bars_are_not_part_of_a_symbol() {
    let script = "(declare-const |x| Int) (declare-const |a b| Int) (declare-const |let| Int)
        (assert (= x |a b| |let| 2)) (check-sat) (get-model)";
    let model = ["x", "|a b|", "|let|"].map(|name| format!("  (define-fun {name} () Int 2)\n"));
    assert_eq!(run(script), format!("sat\n(\n{})\n", model.concat()));
}

#[test]
fn sorts_can_be_declared_and_defined() {
    let script = "(declare-sort Pair 2) (declare-sort U 0) (define-sort Twin (T) (Pair T T))
        (define-sort Table (K) (Array K (Twin K)))
        (declare-const t (Table U)) (declare-const p (Pair U U)) (declare-const u U)
        (assert (distinct (select (store t u p) u) p)) (check-sat)";
    assert_replies(script, &["unsat"]);
}

#[test]
fn a_printed_model_satisfies_the_assertions() {
    let assertions = "(assert (= (f n 1.5) (exp 2 n) (select a n))) (assert (> n 3))
        (assert (distinct (f n 1.5) (f 0 r))) (assert (= (* 3 r) -1)) (check-sat)";
    let output = run(&format!(
        "(declare-const n Int) (declare-const r Real) (declare-fun f (Int Real) Int)
         (declare-const a (Array Int Int)) {assertions} (get-model)"
    ));
    let definitions = output.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n"));
    assert_replies(&format!("{} {assertions}", definitions.expect(&output)), &["sat"]);
}

#[test]
fn quantifiers_mix_with_powers() {
    let script = "(declare-fun f (Int) Int) (declare-const n Int)
        (define-fun below ((m Int)) Bool (forall ((x Int)) (! (< (f x) m) :pattern ((f x)))))
        (assert (below 0)) (assert (= (f n) (exp 2 n))) (check-sat)";
    assert_replies(script, &["unsat"]);
}

#[test]
fn a_scripts_own_exp_stays_its_own_unless_interpreted() {
    let script = "(declare-fun exp (Int Int) Int) (assert (= (exp 2 3) 7)) (check-sat)";
    let (output, diagnostics) = run_with(script.as_bytes(), |_| {});
    assert_eq!(output, "sat\n");
    assert!(diagnostics.starts_with("warning: line 1 column 14: the script's own `exp`"));

    let (output, diagnostics) =
        run_with(script.as_bytes(), |script| script.interpreted = vec!["exp".into()]);
    assert_eq!(output, "unsat\n");
    assert!(diagnostics.contains("negative exponents"), "{diagnostics}");
}

#[test]
fn interpreting_a_missing_or_unfit_function_is_reported() {
    let interpret = |text: &str| run_with(text.as_bytes(), |s| s.interpreted = vec!["pow".into()]);
    assert!(interpret("(check-sat)").1.contains("`pow` was not declared"));
    assert!(interpret("(declare-fun pow (Int) Int)").0.contains("not (Int Int) Int"));
}

#[test]
fn a_real_power_in_a_definition_is_decided_on_integer_arguments() {
    let script = "(define-fun pow ((b Real) (e Real)) Real (** b e)) (declare-const n Int)
        (push) (assert (= (pow 2 n) 0.125)) (check-sat) (get-value (n)) (pop)
        (assert (= (pow 0.5 n) 3.0)) (check-sat)";
    assert_replies(script, &["sat", "((n (- 3)))", "unsat"]);
}
