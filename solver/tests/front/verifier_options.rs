//! Z3's options, as verifiers spell them.

use crate::program::expsmt;
use crate::{FERMAT, assert_replies};

/// No instance by the pattern shows that the axiom is false at 7.
const FALSE_AXIOM: &str =
    "(declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-const n Int)
    (assert (forall ((x Int)) (! (and (>= (g x) 0) (distinct (* x x) 49)) :pattern ((g x)))))
    (assert (= (** 2 n) (f n) 8)) (check-sat)";

#[test]
fn without_mbqi_no_instance_comes_from_a_model() {
    assert_replies(FALSE_AXIOM, &["unsat"]);
    for name in ["smt.mbqi", "MBQI", "SMT.MBQI", "mbqi"] {
        assert_replies(&format!("(set-option :{name} false) {FALSE_AXIOM}"), &["unknown"]);
        for flags in [&[][..], &["--preset=paper"], &["--z3", "4.14.1"]] {
            let setting = format!("{name}=false");
            assert_eq!(expsmt(&[flags, &[&setting]].concat(), FALSE_AXIOM).1, "unknown\n");
        }
    }
    let again = format!("(set-option :smt.mbqi false) (set-option :MBQI true) {FALSE_AXIOM}");
    assert_replies(&again, &["unsat"]);
}

#[test]
fn without_mbqi_a_check_ends_when_the_patterns_do_or_loop() {
    for body in ["(> (f x) x)", "(> (f x) (f (+ x 1)))"] {
        assert_replies(
            &format!(
                "(set-option :auto_config false) (set-option :smt.mbqi false)
                 (declare-fun f (Int) Int) (declare-const y Int)
                 (assert (forall ((x Int)) (! {body} :pattern ((f x))))) (assert (> (f y) 5))
                 (check-sat) (get-info :reason-unknown)"
            ),
            &["unknown", "(:reason-unknown incomplete)"],
        );
    }
}

#[test]
fn without_mbqi_a_candidate_shows_what_may_fail() {
    assert_replies(
        "(set-option :smt.mbqi false) (declare-fun f (Int) Int) (declare-const y Int)
         (assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x))))) (assert (= y 3))
         (assert (not (=> (! (not (<= (f y) 0)) :lblpos +0)
                          (and (! (> (f y) 2) :lblneg @1) (! (> y 5) :lblneg @2)))))
         (check-sat) (labels) (get-value (y))",
        &["unknown", "(labels +0 @2)", "((y 3))"],
    );
}

#[test]
fn a_name_may_have_any_letter_case_or_be_an_older_one() {
    for name in ["TIMEOUT", "SOFT_TIMEOUT", "soft-timeout"] {
        let script = format!("(set-option :{name} 100) (get-option :timeout) {FERMAT} (check-sat)");
        assert_replies(&script, &["100", "unknown"]);
        assert_eq!(
            expsmt(&[&format!("{name}=100")], &format!("{FERMAT} (check-sat)")).1,
            "unknown\n"
        );
    }
    assert_replies("(set-option :AUTO-CONFIG false) (get-option :auto_config)", &["false"]);
    assert_replies("(set-option :NO-SUCH-OPTION 1)", &["unsupported"]);
}

#[test]
fn a_value_that_z3_rejects_is_left_out() {
    let script =
        "(set-option :smt.phase_selection 99) (declare-const s String) (declare-fun f (Int) Int)
        (assert (forall ((n Int)) (>= (f n) (str.len s)))) (assert (> (str.len s) 2)) (check-sat)";
    assert_eq!(expsmt(&[], script), (0, "sat\n".into(), String::new()));
}
