//! Inputs past the limits get an error or `unknown`, and those within them an answer.

use crate::{assert_replies, run, run_with};
use std::io::{self, Read};
use std::time::Duration;

fn nested(depth: usize) -> String {
    let sum = "(+ 1 ".repeat(depth) + "x" + &")".repeat(depth);
    format!("(declare-const x Int) (assert (= {sum} 0)) (check-sat)")
}

#[test]
fn deep_terms_are_solved() {
    assert_replies(&(nested(50_000) + "(eval x)"), &["sat", "(- 50000)"]);
}

#[test]
fn a_million_nested_terms_are_refused() {
    let output = run(&nested(1_000_000));
    assert!(output.ends_with("more than 100000 levels of nesting\")\nunknown\n"), "{output}");
}

#[test]
fn doubling_lets_are_solved_and_printed_as_a_dag() {
    let lets = "(let ((a (+ a a))) ".repeat(200);
    let formula = format!("(let ((a (exp 2 x))) {lets}(> a 0){}", ")".repeat(201));
    let output =
        run(&format!("(declare-const x Int) (assert {formula}) (check-sat) (get-assertions)"));
    assert!(output.starts_with("sat\n((let") && output.len() < 20_000, "{output:.200}");
}

#[test]
fn huge_powers_get_no_wrong_answer() {
    for formula in [
        "(= x (exp 3 1000000000000))",
        "(> (exp x 1000000000000) 5)",
        "(= x (exp 9 (exp 9 (exp 9 9))))",
        "(< 9 x (** x (** x (** x x))))",
    ] {
        let text = format!("(declare-const x Int) (assert {formula}) (check-sat)");
        let (output, _) = run_with(text.as_bytes(), |s| s.timeout = Some(Duration::from_secs(2)));
        assert!(output == "sat\n" || output == "unknown\n", "{formula}: {output}");
    }
}

#[test]
fn oversized_parts_are_refused() {
    let doubling_sorts: String =
        (0..40).map(|i| format!("(define-sort S{} () (Array S{i} S{i}))", i + 1)).collect();
    let doubling_depth: String =
        (0..40).map(|i| format!("(define-fun f{} ((x Int)) Int (f{i} (f{i} x)))", i + 1)).collect();
    let doubling_values: String = (1..40)
        .map(|i| format!("(declare-datatype D{i} ((c{i} (l{i} D{0}) (r{i} D{0}))))", i - 1))
        .collect();
    let nested_pairs =
        "(let ((p 0)) ".to_owned() + &"(let ((p (two p p))) ".repeat(300) + "p" + &")".repeat(301);
    for (script, limit) in [
        ("(check-sat) (get-value ((exp 3 1000000000000)))".to_owned(), "too large to compute"),
        (format!("(assert (= #b{} #b1))", "1".repeat(70_000)), "bits in a bit-vector"),
        ("(assert (= ((_ repeat 99999999999) #b1) #b1))".to_owned(), "bits in a bit-vector"),
        (format!("(declare-datatype D0 ((c0))) {doubling_values}"), "or only huge ones"),
        (
            format!(
                "(declare-datatype P (par (T) ((two (l T) (r T))))) (assert (= {nested_pairs} 0))"
            ),
            "parts in a sort",
        ),
        (format!("(assert (> {} 0))", "9".repeat(1_000_001)), "digits in a numeral"),
        (format!("(define-sort S0 () Int) {doubling_sorts}"), "parts in a sort"),
        (format!("(define-fun f0 ((x Int)) Int (abs x)) {doubling_depth}"), "levels of nesting"),
    ] {
        assert!(run(&script).contains(limit), "{limit}");
    }
}

#[test]
fn an_endless_command_is_refused() {
    let (output, _) = run_with(b"(echo \"".chain(io::repeat(b'a')), |_| {});
    assert!(output.ends_with("bytes in one command\")\n"), "{output}");
}

#[test]
fn the_timeout_covers_reading() {
    let text = nested(50_000) + "(get-info :reason-unknown)";
    let (output, _) = run_with(text.as_bytes(), |s| s.timeout = Some(Duration::from_nanos(1)));
    assert_eq!(output, "unknown\n(:reason-unknown \"timeout\")\n");
}
