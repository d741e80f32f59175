//! Which assertions a check has, and what its names mean.

use crate::{assert_status, judge, proof};
use expsmt_check::{Answer, check};

/// Shows that some assertion is `false` as it stands.
fn at_once(check: usize) -> String {
    format!("(certificate 1 (check {check}) unsat (step 1 false input))")
}

#[test]
fn a_certificate_is_about_one_check() {
    let script = "(push 2) (assert false) (check-sat) (pop) (check-sat) (assert false) (pop) (check-sat)
                  (check-sat-assuming (false)) (check-sat) (assert false) (check-sat) (reset-assertions)
                  (check-sat) (assert false) (reset) (check-sat) (assert false) (exit) (check-sat)";
    assert_eq!(
        [1, 2, 3, 4, 5, 6, 7, 8, 9].map(|n| judge(script, &at_once(n)).0),
        [0, 1, 1, 0, 1, 0, 1, 1, 1]
    );
    let several = at_once(1) + "(certificate 1 (check 3) sat ())" + &at_once(4);
    let shown = vec![(1, Answer::Unsat), (3, Answer::Sat), (4, Answer::Unsat)];
    assert_eq!(check(script.as_bytes(), several.as_bytes()), Ok(shown));
    assert_status(script, &(several + &at_once(5)), 1, "check 5: step 1");
    assert_status(script, &(at_once(1) + &at_once(1)), 2, "must rise");
    assert_status(script, &at_once(0), 2, "must rise");
    assert_status(script, "; nothing", 2, "empty");
    assert_status(script, "(certificate 2 (check 1) unsat)", 2, "a later release");
}

#[test]
fn what_is_no_command_asserts_nothing() {
    for script in
        ["; (assert false)\n", "(set-info :a |) (assert false|)", "(echo \"\"\") (assert false\")"]
    {
        assert_status(&format!("{script} (check-sat)"), &at_once(1), 1, "not asserted");
    }
    for script in [
        "(pop)",
        "(include \"other\")",
        "(declare-const x Int) (declare-const x Int)",
        "(define-sort Int () Real)",
    ] {
        assert_status(
            &format!("(assert false) {script} (check-sat)"),
            &at_once(1),
            2,
            "the problem: line 1",
        );
    }
}

#[test]
fn other_theories_are_left_out() {
    let others = "(declare-datatypes ((L 0)) (((nil)))) (declare-const b (_ BitVec 8)) (assert (bvult b #x00))";
    assert_status(&format!("{others} (assert false) (check-sat)"), &at_once(1), 0, "");
    assert_status(&format!("{others} (check-sat)"), &at_once(1), 2, "line 1 of the problem");
}

#[test]
fn a_scripts_own_name_hides_the_operator() {
    let claim = "(assert (< (abs 1) 0)) (check-sat)";
    assert_status(claim, &at_once(1), 0, "");
    for own in [
        "(declare-fun abs (Int) Int)",
        "(declare-fun |abs| (Int) Int)",
        "(define-fun abs ((x Int)) Int (- x))",
        "(define-fun abs ((x Int)) Int (- (bv2nat #x01)))",
        "(define-fun-rec abs ((x Int)) Int (- x))",
        "(declare-datatypes ((T 0)) (((make (abs Int)))))",
        "(assert (! (bvult #x00 #x01) :named abs))",
        "(set-option :global-declarations true) (push) (declare-fun abs (Int) Int) (pop)",
    ] {
        assert_ne!(judge(&format!("{own} {claim}"), &at_once(1)).0, 0, "{own}");
    }
    assert_status(&format!("(push) (declare-fun abs (Int) Int) (pop) {claim}"), &at_once(1), 0, "");
    // A definition keeps the meaning that its names had.
    let earlier =
        "(define-fun g () Int (abs 1)) (declare-fun abs (Int) Int) (assert (< g 0)) (check-sat)";
    assert_status(earlier, &at_once(1), 0, "");
}

#[test]
fn a_sort_that_exists_is_not_redefined() {
    let claim = "(define-sort S () Int) (declare-const a S) (assert (< a a)) (check-sat)";
    assert_status(claim, &at_once(1), 0, "");
    for earlier in ["(declare-sort S 0)", "(declare-datatype S ((only)))"] {
        assert_status(&format!("{earlier} {claim}"), &at_once(1), 2, "exists already");
        assert_status(&format!("(push) {earlier} (pop) {claim}"), &at_once(1), 0, "");
    }
}

#[test]
fn only_a_closed_term_can_be_named() {
    let script = |term| {
        format!(
            "(define-fun f ((x Int)) Bool (! {term} :named a)) (assert (and a false)) (check-sat)"
        )
    };
    assert_status(&script("(> 1 0)"), &at_once(1), 0, "");
    assert_status(&script("(> x 0)"), &at_once(1), 2, "`a` is outside the logic");
}

#[test]
fn a_law_is_never_about_a_scripts_own_function() {
    let script = "(declare-const n Int) (declare-fun exp (Int Int) Int) (assert (< (exp 2 n) 0)) (check-sat)";
    let steps = |exp| {
        proof(&format!(
            "(step 1 (> 0 ({exp} 2 n)) input) (step 2 (>= ({exp} 2 n) 0) law (order-of-bases 2 2 n))"
        ))
    };
    assert_status(script, &steps("exp"), 1, "step 1");
    assert_status(script, &steps("|exp|"), 1, "step 2");
}

#[test]
fn every_encoding_gives_the_same_result() {
    let script = "; é\n(declare-const |é\n| Int)\n(assert (< |é\n| |é\n|))\n(check-sat)\n";
    let wide = |bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{script}").encode_utf16().flat_map(bytes))
    };
    for bytes in [
        script.into(),
        format!("\u{feff}{script}").into(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
        script.chars().map(|c| c as u8).collect(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ] {
        let certificate =
            "\u{feff}".to_owned() + &proof("(define @1 |é\r\n|)\r\n(step 1 false input)");
        assert_eq!(check(&bytes, certificate.as_bytes()), Ok(vec![(1, Answer::Unsat)]));
    }
}

#[test]
fn one_name_in_two_encodings_is_not_taken_for_one() {
    let script =
        b"(declare-const |\xe9| Int) (assert (let ((|\xc3\xa9| 0)) (> |\xe9| 0))) (check-sat)";
    let failure = check(script, at_once(1).as_bytes()).unwrap_err();
    assert_eq!(failure.to_string(), "the problem: `|é|` is written in two encodings");
}

/// Certificates that were stored must stay valid, so these files never change.
#[test]
fn released_certificates_are_accepted() {
    let shown =
        check(include_bytes!("format-1/problem.smt2"), include_bytes!("format-1/certificates"))
            .unwrap();
    let answers = Vec::from_iter(shown.into_iter().map(|(_, answer)| answer == Answer::Sat));
    assert_eq!((answers.len(), answers.iter().filter(|&&is_sat| is_sat).count()), (12, 1));
}

#[test]
fn a_script_that_others_read_otherwise_shows_nothing() {
    let (refutation, no_model) = (proof("(step 1 false input)"), crate::model(""));
    let one_element =
        "(step 1 (forall ((x Int) (y Int)) (= x y)) input) (step 2 false instance 1 0 1)";
    for (script, certificate) in [
        ("(declare-const |a\rb| Int) (assert (let ((|a\nb| 0)) (distinct |a\rb| 0)))", &refutation),
        (
            "(set-option :Global_Declarations true) (push) (declare-fun exp (Int Int) Int) (pop)
             (assert (= (exp 2 2) 5))",
            &refutation,
        ),
        ("(assert (> (! 1:named |-3|) 0)) (assert (> -3 0))", &refutation),
        (
            "(declare-datatype Int ((u))) (assert (forall ((x Int) (y Int)) (= x y)))",
            &proof(one_element),
        ),
        (
            "(declare-fun f (Int) Int) (declare-datatype D ((f (x Real))))
             (assert (distinct (f 1.5) (f 1.25)))",
            &refutation,
        ),
        (
            "(declare-datatypes () ((D (f (x Real))))) (declare-fun f (Int) Int)
             (assert (distinct (f 1.5) (f 1.25)))",
            &refutation,
        ),
        ("(define-fun true () Bool false) (assert true)", &refutation),
        ("(declare-const abs (-> Int Int)) (assert (< (abs 1) 0))", &refutation),
        ("(assert (and false ((_ divisible 0) 1)))", &refutation),
        ("(assert (> (as 0.5 Int) 1))", &refutation),
        (
            "(declare-datatype B ((box (v Int)))) (declare-const b B) (define-const n Int 0)
             (assert (match b (((box n) (> n 0)))))",
            &refutation,
        ),
        (
            "(declare-datatype E ((u) (w))) (declare-const e E) (assert (match e ((u false) (w true))))",
            &refutation,
        ),
        ("(assert (= (! 1 :named -3) -3))", &no_model),
        ("(assert (exists ((x Int)) (> x 0)))", &no_model),
    ] {
        assert_ne!(crate::judge(&format!("{script} (check-sat)"), certificate).0, 0, "{script}");
    }
}
