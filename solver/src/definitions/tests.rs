//! What is recognised as a power, and where. The soak tests that no answer is wrong for it.

use super::recognise;
use crate::check::Options;
use crate::quantifiers::Problem;
use crate::smtlib::assertions_of;
use crate::term::{Evaluator, Model, Op, Value};

const BASES: [i32; 5] = [-2, 0, 1, 2, 3];

/// The least exponent from -1 on at which `(f b e)` is known to be the power, for each of `BASES`.
fn reach(script: &str) -> [Option<i32>; 5] {
    let (mut terms, assertions) = assertions_of(&format!(
        "(declare-const b Int) (declare-const e Int) (declare-const c Bool) {script} (assert (= (f b e) 7))"
    ));
    let options = Options::default();
    let problem = Problem::new(&mut terms, &assertions, &options.config);
    let powers = recognise(&mut terms, &problem, &options);
    let call = terms.args(assertions[assertions.len() - 1])[0];
    let mut rewritten = powers.rewritten(&mut terms, &[call]);
    // What is left of a function gives a value that no power has.
    terms.rebuild_all(&mut rewritten, |terms, term| match terms.op(term) {
        Op::Apply(_) if *terms.sort(term) == crate::term::Sort::Int => terms.int(-777),
        _ => term,
    });
    let variables = terms.variables(&[call]);
    BASES.map(|base| {
        (-1..14)
            .rev()
            .take_while(|&exponent: &i32| {
                let model = Model::default();
                let mut evaluator = Evaluator::new(&terms, &model);
                for &variable in &variables {
                    let is_base = &*terms.declaration(terms.as_var(variable).unwrap()).name == "b";
                    evaluator
                        .assume(variable, Value::Int(if is_base { base } else { exponent }.into()));
                }
                evaluator.int(rewritten[0]) == Ok(base.pow(exponent.unsigned_abs()).into())
            })
            .last()
    })
}

const DECLARED: &str = "(declare-fun f (Int Int) Int)";
const AT_ZERO: &str = "(assert (forall ((x Int)) (= (f x 0) 1)))";
const EVERYWHERE: [Option<i32>; 5] = [Some(0); 5];

fn step(guard: &str) -> String {
    format!("(assert (forall ((x Int) (n Int)) (=> {guard} (= (f x (+ n 1)) (* x (f x n))))))")
}

#[test]
fn every_spelling_of_a_power_reaches_the_natural_exponents() {
    for script in [
        format!("{DECLARED} {AT_ZERO} {}", step("(>= n 0)")),
        format!(
            "{DECLARED} (assert (forall ((x Int) (n Int)) (=> (<= 0 n) (= (f x n) (ite (= n 0) 1 (* (f x (- n 1)) x))))))"
        ),
        "(define-fun-rec g ((n Int) (x Int)) Int (ite (> n 0) (* x (g (- n 1) x)) 1))
         (define-fun f ((x Int) (n Int)) Int (g n x))"
            .into(),
        format!("{DECLARED} (assert (forall ((x Int) (n Int)) (or (< n 0) (= (^ x n) (f x n)))))"),
        format!(
            "(declare-fun p (Int Int) Int) {} {DECLARED} (assert (forall ((n Int) (x Int)) (= (f x n) (p x n))))",
            format!("{AT_ZERO} {}", step("(> n (- 1))")).replace("(f ", "(p ")
        ),
        "(declare-sort Fuel 0) (declare-fun more (Fuel) Fuel) (declare-const none Fuel)
         (declare-fun p (Fuel Int Int) Int) (define-fun f ((x Int) (n Int)) Int (p (more none) x n))
         (assert (forall ((l Fuel) (x Int) (n Int)) (= (p (more l) x n) (p l x n))))
         (assert (forall ((l Fuel) (x Int) (n Int))
           (=> (>= n 0) (= (p (more l) x n) (ite (= n 0) 1 (* x (p l x (- n 1))))))))"
            .into(),
    ] {
        assert_eq!(reach(&script), EVERYWHERE, "{script}");
    }
}

#[test]
fn a_power_is_known_only_where_its_axioms_reach() {
    let at_one = "(assert (forall ((x Int)) (= (f x 1) x)))";
    let of_two = "(assert (= (f 2 0) 1)) (assert (forall ((n Int)) (=> (> n 0) (= (f 2 n) (+ (f 2 (- n 1)) (f 2 (- n 1)))))))";
    for (axioms, expected) in [
        (step("(>= n 0)"), [None; 5]),
        (format!("{AT_ZERO} {}", step("(>= n 1)")), [None; 5]),
        (format!("{AT_ZERO} {}", step("(<= 0 n 1000)")), [None; 5]),
        (format!("{AT_ZERO} {}", step("(and c (>= n 0))")), [None; 5]),
        (format!("{at_one} {}", step("(>= n 1)")), [Some(1); 5]),
        (
            format!("{AT_ZERO} {}", step("(and (> x 1) (>= n 0))")),
            [None, None, None, Some(0), Some(0)],
        ),
        (of_two.into(), [None, None, None, Some(0), None]),
    ] {
        assert_eq!(reach(&format!("{DECLARED} {axioms}")), expected, "{axioms}");
    }
}
