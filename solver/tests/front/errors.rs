//! Errors name their place and cause, and never lead to a wrong answer.

use crate::{assert_replies, run, run_with};

#[test]
fn errors_give_line_column_and_cause() {
    for (command, column, cause) in [
        ("(assert (> y 0))", 12, "unknown symbol `y`"),
        ("(assert (> x 0)", 1, "unclosed parenthesis: the input ends with 1 still open"),
        ("(echo \"a)", 7, "unclosed string"),
        ("(assert |a)", 9, "unclosed quoted symbol"),
        ("(assert true))", 14, "unexpected `)` outside a command"),
        ("(assert (> x −1))", 14, "unexpected `−1`"),
        ("(assert (> x 1e3))", 14, "`1e3` is not a number"),
        ("(assert (> x true))", 9, "argument 2 of `>` has sort Bool, but must be Int or Real"),
        ("(assert (= (mod x 1.5) 0))", 12, "argument 2 of `mod` has sort Real, but must be Int"),
        ("(assert x)", 9, "the term has sort Int, but must be Bool"),
        ("(assert (= (exp x) 1))", 12, "`exp` takes 2 arguments, but got 1"),
        ("(assert (x 1))", 9, "`x` is a constant, so it cannot be applied"),
        ("(assert (let ((a 1) (a 2)) true))", 22, "`a` is bound twice in one list"),
        ("(declare-const x Int)", 16, "`x` is already declared"),
        ("(declare-const |é| int)", 20, "unknown sort `int`"),
        ("(declare-fun y Int)", 1, "expected the form (declare-fun name (sort ...) sort)"),
        ("(pop 1)", 1, "there is no pushed level left to pop"),
        ("(checksat)", 1, "unknown command `checksat`"),
    ] {
        for newline in ["\n", "\r\n", "\r"] {
            let script = format!("(declare-const x Int) ; é{newline}{command}");
            assert_replies(&script, &[&format!("(error \"line 2 column {column}: {cause}\")")]);
        }
    }
}

#[test]
fn lines_are_counted_through_a_long_input() {
    let script = "(assert true)\r\n".repeat(20_000) + "  (oops)";
    assert_replies(&script, &["(error \"line 20001 column 3: unknown command `oops`\")"]);
}

#[test]
fn missing_features_are_named() {
    for (command, feature) in [
        ("(assert (= (seq.len r) 0))", "sequences"),
        ("(assert (> (sin r) 0))", "transcendental functions"),
        ("(declare-const s (Set Int)) (assert (= s s))", "sets and bags"),
        ("(assert (> (exp r) 0))", "the real exponential function"),
    ] {
        let output = run(&format!("(declare-const r Real) {command}"));
        assert!(output.contains(&format!("unsupported: {feature}")), "{command}: {output}");
    }
}

fn answers(script: &str, interactive: bool) -> Vec<String> {
    let (output, _) = run_with(script.as_bytes(), |script| script.interactive = interactive);
    output.lines().filter(|line| !line.starts_with("(error")).map(str::to_owned).collect()
}

#[test]
fn a_lost_assertion_rules_out_sat_until_it_is_popped() {
    let script = "(push) (assert (> (sin 0.0) 1.0)) (check-sat) (assert false) (check-sat)
        (pop) (check-sat)";
    for interactive in [false, true] {
        assert_eq!(answers(script, interactive), ["unknown", "unsat", "sat"]);
    }
}

#[test]
fn a_malformed_assertion_has_no_effect_only_for_a_client() {
    for mistake in ["(assert (! (> y 0) :named a))", "(asert false)", "assert false"] {
        let script = format!("{mistake} (declare-const a Bool) (assert a) (check-sat)");
        assert_eq!(answers(&script, true), ["sat"]);
        assert_eq!(answers(&script, false), ["unknown"]);
    }
}

#[test]
fn what_follows_from_a_refused_declaration_is_lost_too() {
    let datatype = "(declare-codatatypes ((T 0)) (((c)))) (assert (distinct c c)) (check-sat)";
    let own_exp =
        "(define-fun exp ((b Int) (n Int)) Int (seq.len b)) (assert (= (exp 2 3) 7)) (check-sat)";
    for script in [datatype, own_exp] {
        assert_eq!(answers(script, true), ["unknown"]);
    }
}
