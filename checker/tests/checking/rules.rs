//! For each rule, steps that must pass, and one that must fail for each side condition.

use crate::{UNFINISHED, assert_status, proof};

const PROBLEM: &str = "
    (declare-const x Int) (declare-const y Int) (declare-const r Real) (declare-const p Bool)
    (declare-sort U 0) (declare-const u U) (declare-const v U) (declare-fun f (Int) Int)
    (assert (and (> x 0) (or p (> y 0))))
    (check-sat)";

/// Supposes `facts` as the steps from 1 on, and then takes `steps`.
fn certificate(facts: &[&str], steps: &str) -> String {
    let suppositions = facts.iter().zip(1..).map(|(fact, n)| format!("(step {n} {fact} suppose)"));
    proof(&(String::from_iter(suppositions) + steps))
}

#[track_caller]
fn passes(facts: &[&str], steps: &str) {
    let certificate = certificate(facts, &format!("{steps} (step 99 true input)"));
    assert_status(PROBLEM, &certificate, 1, UNFINISHED);
}

#[track_caller]
fn fails(facts: &[&str], steps: &str, cause: &str) {
    assert_status(PROBLEM, &certificate(facts, steps), 1, cause);
}

#[track_caller]
fn is_malformed(facts: &[&str], steps: &str, cause: &str) {
    assert_status(PROBLEM, &certificate(facts, steps), 2, cause);
}

const OTHER: &str = "the claim is not what the rule gives";

#[test]
fn input() {
    passes(&[], "(step 1 (>= (* 2 x) 1) input) (step 2 (=> (not p) (< 0 y)) input)");
    for claim in ["(>= x 2)", "p", "false", "(and (> x 0) p)"] {
        fails(&[], &format!("(step 7 {claim} input)"), "step 7 (input): the claim is not asserted");
    }
}

#[test]
fn suppose_and_discharge() {
    let clash = "(step 3 false simplify 1 2)";
    let facts = ["p", "(not p)"];
    passes(&facts, &format!("{clash} (step 4 p discharge 2 3)"));
    fails(&["false"], "", "step 1 is never discharged");
    fails(&facts, &format!("{clash} (step 4 (not p) discharge 2 3)"), OTHER);
    fails(&facts, "(step 4 p discharge 2 1)", "step 1 does not claim `false`");
    fails(
        &["false"],
        "(step 2 (> x 0) input) (step 3 (<= x 0) discharge 2 1)",
        "step 2 is no supposition",
    );
    fails(
        &facts,
        &format!("{clash} (step 4 p discharge 2 3) (step 5 false simplify 2 4)"),
        "never discharged",
    );
    let both =
        "(step 4 (not p) discharge 1 3) (step 5 p discharge 2 3) (step 6 false simplify 4 5)";
    fails(&facts, &format!("{clash} {both}"), "step 1 is never discharged");
}

#[test]
fn every_premise_passes_on_its_suppositions() {
    let given = "(step 10 (>= x 1) input)";
    for (fact, steps) in [
        ("(< x 1)", "(step 11 false simplify 1 10)"),
        ("(< x 1)", "(step 11 false simplify 10 1)"),
        ("(= x 0)", "(step 11 false substitute 10 1)"),
        ("false", "(step 11 false substitute 1)"),
        ("(>= 0 x)", "(step 11 false sum (1 10) (1 1))"),
        ("false", "(step 11 (= x 0) law (antisymmetry x 0) 1) (step 12 false substitute 10 11)"),
        ("(forall ((z Int)) (> z x))", "(step 11 false instance 1 x)"),
        (
            "(exists ((z Int)) false)",
            "(witness @w (exists ((z Int)) false)) (step 11 false choice @w 1)",
        ),
    ] {
        fails(&[fact], &format!("{given} {steps}"), "step 1 is never discharged");
    }
}

#[test]
fn simplify() {
    passes(&["(or p (> y 0))", "(not p)"], "(step 3 (> y 0) simplify 1 2)");
    passes(&["(= y (ite (> x 0) 1 2))", "(<= x 0)"], "(step 3 (= y 2) simplify 1 2)");
    passes(&["(and p (> y 0))"], "(step 2 p simplify 1)");
    fails(&["(or p (> y 0))"], "(step 2 p simplify 1)", OTHER);
    fails(&["(or p (> y 0))", "p"], "(step 3 (> y 0) simplify 1 2)", OTHER);
    fails(
        &["(forall ((x Int)) (or (> x 0) p))", "(<= x 0)"],
        "(step 3 (forall ((x Int)) p) simplify 1 2)",
        OTHER,
    );
}

#[test]
fn substitute() {
    passes(&["(> (f x) 0)", "(= x (+ y 1))"], "(step 3 (> (f (+ 1 y)) 0) substitute 1 2)");
    passes(&["(distinct u v)", "(= u v)"], "(step 3 false substitute 1 2)");
    passes(&["(> x y)", "(= x y)", "(= y x)"], "(step 4 (> y x) substitute 1 2 3)");
    fails(
        &["(> (f x) 0)", "(>= x y)"],
        "(step 3 (> (f y) 0) substitute 1 2)",
        "not written as an equation",
    );
    fails(&["(> (f x) 0)", "(= x y)"], "(step 3 (> (f y) 1) substitute 1 2)", OTHER);
    fails(&["(> x 0)", "(= x r)"], "(step 3 (>= r 1) substitute 1 2)", "a real in for an integer");
    // The y that is put in is not the bound one.
    let steps = "(step 3 (exists ((y Int)) (> y y)) substitute 1 2)";
    fails(&["(exists ((y Int)) (> y x))", "(= x y)"], steps, OTHER);
}

#[test]
fn sum() {
    passes(&["(>= (* 2 x) y)", "(>= y 1)"], "(step 3 (>= x 1) sum (1 1) (1 2))");
    passes(&["(>= x 1)", "(>= y 0)"], "(step 3 (>= (* x y) y) sum (1 1 2))");
    passes(&["(= x 1)"], "(step 2 (= (* x y) y) sum ((- y) 1))");
    passes(&["(> r 0)", "(>= 0 r)"], "(step 3 false sum (0.5 1) ((/ 1 2) 2))");
    passes(&["(>= r 0)"], "(step 2 (> (+ r 1) 0) sum (1 1) (1))");
    for multiplier in ["(- 1)", "0", "y", "(* y y)"] {
        fails(&["(> x 0)"], &format!("(step 2 false sum ({multiplier} 1))"), "no positive number");
        fails(&[], &format!("(step 2 false sum ({multiplier}))"), "no positive number");
    }
    for fact in ["(<= x 0)", "(distinct x 0)", "(= p p)", "(= u v)", "(not (>= x 0))"] {
        fails(&[fact], "(step 2 false sum (1 1))", "step 1 is not written as");
    }
    fails(&["(>= (* 2 r) 1)"], "(step 2 (>= r 1) sum (1 1))", OTHER);
    fails(&["(= (* 2 r) 1)"], "(step 2 false sum (1 1))", OTHER);
    fails(&["(> r 0)"], "(step 2 (>= r 1) sum (1 1))", OTHER);
    fails(&["(>= x 0)"], "(step 2 (= x 0) sum (1 1))", OTHER);
    fails(&["(>= x 0)", "(= y 0)"], "(step 3 (= (+ x y) 0) sum (1 1) (1 2))", OTHER);
    fails(&["(> r 0)", "(>= y 0)"], "(step 3 (> (* r y) 0) sum (1 1 2))", OTHER);
    fails(&["(> r 0)", "(= y 0)"], "(step 3 (> (* r y) 0) sum (1 1 2))", OTHER);
    fails(&[], "(step 1 false sum)", OTHER);
}

#[test]
fn law() {
    passes(&[], "(step 1 (<= (* 3 (div x 3)) x) law (division x 3))");
    fails(&[], "(step 1 (<= 0 x) law (division x 0))", "a condition of `division`");
    // A real for an integer is rounded down, as for any function.
    fails(&[], "(step 1 (<= r (to_int r)) law (division r 1))", OTHER);
    is_malformed(&[], "(step 1 true law (division x))", "it takes 2 arguments");
    is_malformed(&[], "(step 1 true law (division p 1))", "wrong sort");
    is_malformed(&[], "(step 1 true law (fermat x))", "there is no law `fermat`");
}

#[test]
fn instance() {
    passes(&["(forall ((a Int) (b Real)) (> a b))"], "(step 2 (> x y) instance 1 x y)");
    let nested = "(forall ((a Int)) (exists ((y Int)) (> y a)))";
    passes(&[nested], "(step 2 (exists ((z Int)) (> z y)) instance 1 y)");
    fails(&[nested], "(step 2 (exists ((y Int)) (> y y)) instance 1 y)", OTHER);
    fails(&[nested], "(step 2 false instance 1 y y)", "not universal");
    for term in ["r", "0.5", "p", "u"] {
        fails(&[nested], &format!("(step 2 true instance 1 {term})"), "sort of the variable");
    }
}

#[test]
fn choice() {
    let some = "(exists ((z Int)) (> z x))";
    let witness = format!("(witness @w {some})");
    passes(&[some], &format!("{witness} (step 2 (> @w x) choice @w 1)"));
    fails(&[some], &format!("{witness} (step 2 (> y x) choice @w 1)"), OTHER);
    fails(&[some], "(step 2 (> y x) choice y 1)", "`y` is no witness");
    fails(&[some], "(define @w y) (step 2 (> y x) choice @w 1)", "`@w` is no witness");
    fails(
        &["(exists ((z Int)) (< z x))"],
        &format!("{witness} (step 2 (> @w x) choice @w 1)"),
        "not the formula",
    );
    fails(&[], "(witness @w (forall ((z Int)) (> z x)))", "not existential");
    fails(&[], "(witness @w x)", "not existential");
    is_malformed(&[], &format!("{witness} {witness}"), "must be new");
    is_malformed(&[], &format!("(witness y {some})"), "start with `@`");
    is_malformed(&[], "(witness @w (exists ((z Int)) (> z @w)))", "`@w` is unknown");
}

#[test]
fn least() {
    let witness = "(witness @w (exists ((z Int)) (> (f z) 0)))";
    passes(&[], &format!("{witness} (step 1 (=> (> (f y) 0) (<= (abs @w) (abs y))) least @w y)"));
    for claim in
        ["(=> (> (f y) 0) (<= @w y))", "(=> (> (f y) 0) (< (abs @w) (abs y)))", "(> (f @w) 0)"]
    {
        fails(&[], &format!("{witness} (step 1 {claim} least @w y)"), OTHER);
    }
    fails(&[], &format!("{witness} (step 1 true least @w r)"), "sort of the variable");
    fails(&[], "(witness @w (exists ((z Real)) (> z 0))) (step 1 true least @w 1)", "no integer");
    fails(&[], "(step 1 true least x 0)", "no witness");
}

#[test]
fn steps_refer_only_to_earlier_ones() {
    fails(&[], "(step 1 false simplify 1)", "no earlier step 1");
    fails(&[], "(step 1 false simplify 2) (step 2 false simplify 1)", "no earlier step 2");
    is_malformed(&["p"], "(step 1 false simplify 1)", "must rise");
    is_malformed(&[], "(step 1 false trust)", "step 1 (trust): there is no such rule");
    is_malformed(&[], "(step 1 x input)", "wrong sort");
    fails(&[], "", UNFINISHED);
}

#[test]
fn the_normal_form_keeps_apart_what_may_differ() {
    for (left, right) in [
        ("(div x 0)", "(div y 0)"),
        ("(div x 0)", "0"),
        ("(mod x 0)", "x"),
        ("(div 0 x)", "0"),
        ("(/ r r)", "1"),
        ("(/ 1 0)", "(div 1 0)"),
        ("(exp 0 x)", "0"),
        ("(** 0 (- 1))", "0"),
        ("(** 2 x)", "(exp 2 x)"),
        ("(to_int r)", "r"),
        ("(to_int (/ x 2))", "(/ x 2)"),
        ("(to_int (ite p x r))", "(ite p x r)"),
        ("(> r 0)", "(>= r 1)"),
        ("(forall ((a Int)) (> a 0))", "(forall ((a Real)) (>= a 1))"),
        (
            "(forall ((a Int)) (exists ((b Int)) (> a b)))",
            "(forall ((b Int)) (exists ((a Int)) (> a b)))",
        ),
    ] {
        fails(&[], &format!("(step 1 (= {left} {right}) sum)"), OTHER);
    }
}
