//! What is recognised as a power, and where. The soak tests that no answer is wrong for it.

use super::{defines_power, recognise};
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

/// What `--log` says is recognised beside wrappers, with the parameters called a, b and c.
fn recognised(script: &str) -> Vec<String> {
    let (mut terms, mut assertions) = assertions_of(script);
    assertions.extend(terms.definitions().filter(|it| !it.1.is_unfolded).map(|it| it.1.axiom));
    let options = Options::default();
    let problem = Problem::new(&mut terms, &assertions, &options.config);
    let lines = recognise(&mut terms, &problem, &options).described(&terms);
    let renamed = |line: String| line.replace("x!0", "a").replace("x!1", "b").replace("x!2", "c");
    lines.into_iter().filter(|line| !line.starts_with("a wrapper")).map(renamed).collect()
}

fn recursive(body: &str) -> Vec<String> {
    recognised(&format!(
        "(define-fun-rec f ((x Int) (n Int)) Int {body}) (declare-const k Int) (assert (> (f k k) 0))"
    ))
}

#[test]
fn each_family_is_recognised_and_a_late_flaw_prevents_it() {
    for (stop, step, expected) in [
        ("(<= n 0) x", "(f (* 2 x) (- n 1))", "is (* a (exp 2 b)) if (<= 0 b)"),
        ("(<= n 0) 0", "(+ 1 (* 2 (f x (- n 1))))", "is (+ (exp 2 b) (- 1)) if (<= 0 b)"),
        ("(<= n 1) 1", "(* 2 (f x (- n 1)))", "is (exp 2 (+ b (- 1))) if (<= 1 b)"),
        ("(>= x n) 1", "(* 2 (f (+ x 1) n))", "is (exp 2 (+ b (- a)))"),
        ("(<= n 0) 1", "(* (ite (= (mod n 2) 0) 1 x) (f (* x x) (div n 2)))", "is (exp a b)"),
        ("(<= n 0) 0", "(+ 1 (* x (f x (- n 1))))", "if (and (<= 0 b) (not (= a 1)))"),
        ("(<= n 0) x", "(f (div x 2) (- n 1))", "is (div a (exp 2 b)) if (<= 0 b)"),
        ("(< n 10) 1", "(+ 1 (f x (div n 10)))", "(< b (exp 10 (f a b)))"),
        ("(<= n 1) 0", "(+ 1 (f x (div (+ n 1) 2)))", "(< (+ b (- 1)) (exp 2 (f a b)))"),
        ("(or (< x 2) (< n x)) 0", "(+ 1 (f x (div n x)))", "if (and (<= 1 b) (<= 2 a))"),
    ] {
        let found = recursive(&format!("(ite {stop} {step})"));
        assert!(matches!(&found[..], [line] if line.contains(expected)), "{step}: {found:?}");
        for flaw in ["7", "(+ (f x n) (- n 999))", "(f x (- n))"] {
            let body = format!("(ite {stop} (ite (= n 999) {flaw} {step}))");
            assert_eq!(recursive(&body), [""; 0], "{body}");
        }
    }
}

#[test]
fn a_base_may_be_an_unknown_and_a_step_any_equation() {
    let found = recognised(
        "(declare-fun f (Int) Int) (declare-const r Int) (assert (= (f 0) 1))
         (assert (forall ((n Int)) (=> (>= n 0) (= (- (f (+ n 1)) (* r (f n))) 0))))",
    );
    assert_eq!(found, ["a power: (f a) is (exp r a) if (<= 0 a)"]);
}

#[test]
fn fuel_must_not_matter_and_a_token_must_be_passed_on() {
    let axioms = [
        "(assert (forall ((l Fuel) (n Int)) (= (f (more l) n) (f l n))))",
        "(assert (forall ((n Int)) (=> (and (may n) (> n 0)) (may (- n 1)))))",
    ];
    let with = |axioms: &[&str]| {
        recognised(&format!(
            "(declare-sort Fuel 0) (declare-fun more (Fuel) Fuel) (declare-fun may (Int) Bool)
             (declare-fun f (Fuel Int) Int) {} (assert (forall ((l Fuel) (n Int))
               (=> (may n) (= (f (more l) n) (ite (= n 0) 1 (* 2 (f l (- n 1))))))))",
            axioms.concat()
        ))
    };
    assert_eq!(with(&axioms), ["a power: (f a b) is (exp 2 b) if (and (<= 0 b) (may b))"]);
    assert_eq!([with(&axioms[..1]), with(&axioms[1..])], [[""; 0]; 2]);
}

#[test]
fn a_division_is_known_for_the_signs_that_its_axioms_settle() {
    let quotient = |bounds: &str| {
        let found = recognised(&format!(
            "(declare-fun q (Int Int) Int) (assert (forall ((x Int) (y Int))
               (let ((r (- x (* y (q x y))))) (=> (distinct y 0) {bounds}))))"
        ));
        found.concat().replace("a division: (q a b) is ", "")
    };
    assert_eq!(quotient("(and (<= 0 r) (< r (abs y)))"), "(div a b) if (not (= b 0))");
    assert_eq!(
        quotient("(and (< (abs r) (abs y)) (ite (>= x 0) (>= r 0) (<= r 0)))"),
        "(ite (<= 0 a) (div a b) (- (div (- a) b))) if (not (= b 0))"
    );
    assert_eq!(
        quotient("(=> (and (>= x 0) (> y 0)) (and (<= 0 r) (< r y)))"),
        "(div a b) if (and (<= 0 a) (< 0 b))"
    );
    assert_eq!(quotient("(<= 0 r (abs y))"), "");
}

#[test]
fn a_function_that_the_problem_cannot_reach_is_left_alone() {
    let axioms = format!("{DECLARED} {AT_ZERO} {}", step("(>= n 0)"));
    let other = "(declare-fun g (Int) Int) (assert (forall ((n Int)) (> (g n) n)))";
    assert_eq!(recognised(&format!("{axioms} {other} (assert (= (g 1) 5))")), [""; 0]);
    assert_eq!(recognised(&format!("{axioms} {other} (assert (= (f 2 3) 5))")).len(), 1);

    let (mut terms, assertions) = assertions_of(&format!("{axioms} {other}"));
    let options = Options::default();
    let problem = Problem::new(&mut terms, &assertions, &options.config);
    assert!(defines_power(&mut terms, &problem, &options));
}
