//! `piand` and `iand`.

use crate::{assert_replies, run, run_with, z3};
use expsmt::{Answer, Operator, Solver, Sort};

const WORDS: &str = "(declare-const k Int) (declare-const s Int) (declare-const t Int)
    (define-fun p () Int (int.pow2 k)) (assert (and (>= k 1) (<= 0 s) (< s p) (<= 0 t) (< t p)))
    (define-fun both ((a Int) (b Int)) Int (piand k a b))
    (define-fun either ((a Int) (b Int)) Int (- (+ a b) (piand k a b)))";

fn converted(script: &str) -> String {
    run_with(script.as_bytes(), |script| script.convert = true).0
}

#[test]
fn values_are_exact_and_survive_conversion() {
    let numeral = |n: i128| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
    let mut claims = String::new();
    for k in [-2, 0, 1, 3, 70] {
        for (x, y) in [(0, -1), (13, 6), (-3, 29), (-3, -6), (-1, 1 << 69)] {
            let [value, k, x, y] = [x & y & ((1 << k.max(0)) - 1), k, x, y].map(numeral);
            claims += &format!("(= (piand {k} {x} {y}) {value})");
        }
    }
    let claims = format!("(and {claims} (= ((_ iand 4) 29 (- 2)) 12))");
    assert_replies(&format!("(assert {claims}) (check-sat)"), &["sat"]);
    let denial = format!("(assert (not {claims})) (check-sat)");
    assert_replies(&denial, &["unsat"]);
    assert_eq!(z3(&converted(&denial)), "unsat\n");
    assert!(run("(check-sat) (eval (piand (** 10 30) 12 (- 7)))").ends_with("\n8\n"));
}

#[test]
fn claims_are_proved_at_every_width() {
    for claim in [
        "(= (both s (either s t)) s)",
        "(<= (both s t) t (either s t))",
        "(= (both s 1) (mod s 2))",
        "(= (both s (- s 1)) (- s (both s (- s))))",
        "(= (both (* 2 s) (* 2 t)) (mod (* 2 (both s t)) p))",
        "(= (both s (* t (int.pow2 s))) 0)",
        "(= (div (both s t) (int.pow2 t)) (both (div s (int.pow2 t)) (div t (int.pow2 t))))",
        "(= (div (both s (* s (int.pow2 t))) (int.pow2 t))
            (both (div s (int.pow2 t)) (div (mod (* s (int.pow2 t)) p) (int.pow2 t))))",
        "(exists ((x Int)) (and (<= 0 x) (< x p) (= (both x s) s)))",
    ] {
        assert_replies(&format!("{WORDS} (assert (not {claim})) (check-sat)"), &["unsat"]);
    }
}

#[test]
fn a_wide_model_is_found() {
    let script = "(declare-const x Int) (assert (<= 0 x 4294967295))
        (assert (= ((_ iand 32) x 4294901760) 305397760)) (assert (= ((_ iand 16) x (- 1)) 22136))
        (check-sat) (eval x)";
    assert_replies(script, &["sat", "305419896"]);
}

#[test]
fn no_model_takes_the_operator_for_a_free_function() {
    let script = "(declare-fun f (Int) Int) (declare-const x Int)
        (assert (= ((_ iand 3) (f x) 5) 2)) (check-sat)";
    assert_replies(script, &["unsat"]);
    let config = expsmt::Config::default().without(expsmt::Technique::Bitwise);
    assert_eq!(expsmt::run_script(script, &config, Some(crate::PATIENCE)), "unknown\n");
}

#[test]
fn an_own_piand_keeps_its_meaning() {
    for prelude in [
        "(declare-fun piand (Int Int Int) Int) (assert (= (piand 1 1 1) 7))",
        "(define-fun piand ((x Int)) Int (+ x 6)) (assert (= (piand 1) 7))",
        "(declare-const piand Int) (declare-const iand Int) (assert (= piand iand 7))",
    ] {
        let script = format!("{prelude} (assert (= ((_ iand 1) 1 1) 1)) (check-sat)");
        assert_eq!(run_with(script.as_bytes(), |_| {}), ("sat\n".into(), String::new()));
        assert_eq!(run(&converted(&script)), "sat\n");
    }
}

#[test]
fn misuse_is_named() {
    for (term, cause) in [
        ("(piand 1 2)", "3 arguments"),
        ("(piand 1 2 true)", "Bool"),
        ("((_ iand 4) 1)", "((_ iand numeral) term term)"),
        ("((_ iand k) 1 2)", "numeral"),
        ("(iand 1 2)", "(_ iand k)"),
    ] {
        let reply = run(&format!("(assert (= 0 {term}))"));
        assert!(reply.starts_with("(error") && reply.contains(cause), "{reply}");
    }
}

#[test]
fn the_library_has_the_operator() -> Result<(), expsmt::Error> {
    let mut solver = Solver::new();
    let (x, width) = (solver.variable("x", Sort::INT), solver.int(8));
    let both = solver.apply(Operator::BitwiseAnd, &[width, x, width])?;
    let exceeds = solver.apply(Operator::Gt, &[both, width])?;
    solver.assert(exceeds)?;
    assert_eq!(solver.check(), Answer::Unsat);
    Ok(())
}
