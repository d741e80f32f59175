//! The commands that a client sends.

use crate::{FERMAT, assert_replies, run, run_with};
use expsmt::Preset;

#[test]
fn pop_forgets_assertions_and_names() {
    let script = "(declare-const n Int) (push 3) (declare-const m Int) (assert (< (exp 2 n) 0))
        (check-sat) (pop 1) (declare-const m Bool) (assert (and m (not m))) (check-sat)
        (get-info :assertion-stack-levels) (pop 2) (check-sat) (get-assertions)";
    assert_replies(script, &["unsat", "unsat", "(:assertion-stack-levels 2)", "sat", "()"]);
}

#[test]
fn global_declarations_outlive_pop_and_reset_assertions() {
    let script = "(set-option :global-declarations true) (push) (define-fun k () Int (+ 3 4)) (pop)
        (assert false) (reset-assertions) (check-sat) (get-value (k))
        (reset) (declare-const k Bool) (get-option :global-declarations)";
    assert_replies(script, &["sat", "((k 7))", "false"]);
}

#[test]
fn print_success_answers_each_silent_command() {
    let script = r#"(set-option :print-success true) (set-logic QF_EIA) (echo "a ""b""")
        (set-option :colour 1) (set-option :smt.random_seed 1) (check-sat)
        (set-option :print-success false) (exit) (check-sat)"#;
    let replies = ["success", "success", r#""a ""b""""#, "unsupported", "success", "sat"];
    assert_replies(script, &replies);
}

#[test]
fn values_are_exact_for_powers_that_no_assertion_holds() {
    let script = "(declare-const n Int) (assert (! (= n 70) :named big)) (check-sat)
        (get-value (n (**  2 n))) (get-assignment)";
    assert_replies(script, &["sat", "((n 70) ((** 2 n) 1180591620717411303424))", "((big true))"]);
}

#[test]
fn a_model_does_not_outlive_its_assertions() {
    for change in ["(assert false)", "(pop)", "(reset-assertions)", "(check-sat-assuming (x))"] {
        let output = run(&format!("(push) (check-sat) {change} (get-model)"));
        assert!(output.contains("there is no model"), "{change}: {output}");
    }
}

#[test]
fn assertions_come_back_as_written_if_asked_for() {
    let script = "(declare-const n Int) (assert (> n 1))
        (set-option :produce-assertions true) (assert (>  n 2)) (get-assertions)";
    assert_replies(script, &["((< 1 n) (> n 2))"]);
}

#[test]
fn cores_hold_only_what_is_needed() {
    let script = "(declare-const n Int) (declare-const p Bool) (declare-const q Bool)
        (assert (! (> n 4) :named large)) (assert (! (< n 100) :named spare))
        (assert (! (or p (< (exp 2 n) 9)) :named small))
        (check-sat-assuming (q (not p))) (get-unsat-core) (get-unsat-assumptions) (check-sat)";
    assert_replies(script, &["unsat", "(large small (not p))", "((not p))", "sat"]);
}

#[test]
fn a_timeout_gives_unknown_with_its_reason() {
    let script = format!(
        "(set-option :timeout 50) (push) {FERMAT} (check-sat) (get-info :reason-unknown)
         (pop) (set-option :timeout 0) (check-sat)"
    );
    assert_replies(&script, &["unknown", "(:reason-unknown \"timeout\")", "sat"]);
}

#[test]
fn lemmas_statistics_and_validation_follow_unsat() {
    let text = "(declare-const n Int) (assert (< (exp 2 n) 0)) (check-sat)";
    let (output, diagnostics) = run_with(text.as_bytes(), |script| {
        script.config = Preset::Paper.into();
        (script.print_lemmas, script.print_statistics) = (true, true);
        script.validate_unsat = Some(5);
    });
    for part in ["unsat\n(:iterations", ":lemmas-bounding", ":decided-by z3", "\n  (bounding\n"] {
        assert!(output.contains(part), "{part} is not in {output}");
    }
    assert!(!output.contains("error") && diagnostics.is_empty(), "{output}{diagnostics}");
}

#[test]
fn a_script_without_a_check_gets_a_hint() {
    let (output, diagnostics) = run_with(&b"(assert true)"[..], |_| {});
    assert_eq!(output, "");
    assert!(diagnostics.contains("no (check-sat)"));
}
