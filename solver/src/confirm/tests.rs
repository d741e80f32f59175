//! The gate alone, on models that no search has touched.

use super::*;
use crate::limits::{Stop, worker};
use crate::smtlib::assertions_of;
use crate::term::{Array, Carriers, Constructor, Datatype, Family, Member};
use crate::term::{Otherwise, Sort, Symbol, Template};
use std::sync::Arc;

fn symbol(terms: &Terms, assertions: &[Term], name: &str) -> Symbol {
    let mut symbols = terms.subterms(assertions, |_| true).into_iter().filter_map(|part| {
        let (Op::Var(symbol) | Op::Apply(symbol)) = terms.op(part) else { return None };
        (&*terms.declaration(symbol).name == name).then_some(symbol)
    });
    symbols.next().expect(name)
}

/// Whether the gate passes the model that has `values`, each for a constant or a whole function.
fn passes(script: &str, values: &[(&str, Value)]) -> bool {
    passes_with(Model::default(), script, values)
}

fn passes_with(mut proposed: Model, script: &str, values: &[(&str, Value)]) -> bool {
    let (terms, mut assertions) = assertions_of(script);
    let asserted = terms.definitions().filter(|(_, definition)| !definition.is_unfolded);
    assertions.extend(asserted.map(|(_, definition)| definition.axiom));
    for (name, value) in values.iter().cloned() {
        let symbol = symbol(&terms, &assertions, name);
        if terms.declaration(symbol).parameters.is_empty() {
            proposed.constants.insert(symbol, value);
        } else {
            proposed.functions.insert(symbol, Otherwise::Value(value).into());
        }
    }
    let confirm = move || {
        model(&terms, &assertions, &proposed, terms.symbol_count(), &Options::default()).is_ok()
    };
    worker::run(&Stop::default(), confirm).unwrap()
}

fn int(value: i32) -> Value {
    Value::Int(value.into())
}

#[test]
fn a_model_passes_exactly_if_it_satisfies_the_formula() {
    for formula in [
        "(= (** 2 n) 8)",
        "(forall ((x Int)) (=> (> x n) (> (** 2 x) 8)))",
        "(exists ((x Int)) (= (* x x) (** n 2) 9))",
        "(= (> n 0) (forall ((x Int)) (exists ((y Int)) (and (> y x) (= n 3)))))",
        "(= (str.len \"abc\") n)",
        "(forall ((x Int)) (= (div x 0) (- n 3)))",
    ] {
        let script = format!("(declare-const n Int) (assert {formula})");
        assert!(passes(&script, &[("n", int(3))]), "{formula}");
        assert!(!passes(&script, &[("n", int(2))]), "{formula}");
    }
}

#[test]
fn a_quantifier_ranges_over_all_values_of_a_carrier() {
    let passes = |field: Sort, commands: &str| {
        let fields = vec![("field".into(), Template::Known(field).into())];
        let constructors = vec![Constructor { name: "make".into(), fields }];
        let family = Family::new(vec![Member { name: "U".into(), arity: 0, constructors }]);
        let carrier = Arc::new(Datatype { family, index: 0, args: Vec::new() });
        let carriers = Carriers(vec![(Sort::Uninterpreted(Arc::new("U".into())), carrier)]);
        let script = format!("(declare-sort U 0) {commands}");
        passes_with(Model { carriers, ..Model::default() }, &script, &[])
    };
    let three = "(exists ((a U) (b U) (c U)) (distinct a b c))";
    let (many, few) = (format!("(assert {three})"), format!("(assert (not {three}))"));
    assert!(passes(Sort::Int, &many) && !passes(Sort::Int, &few));
    assert!(!passes(Sort::Bool, &many) && passes(Sort::Bool, &few));
    let in_a_field = "(declare-datatype R ((r (u U)))) (assert (forall ((x R)) (= x x)))";
    assert!(!passes(Sort::Int, in_a_field));
}

#[test]
fn an_axiom_is_not_assumed_while_it_is_checked() {
    let script = |rest| format!("(define-fun-rec f ((x Int)) Int (ite (= (* 3 x) 3003) {rest} 0))");
    assert!(passes(&script("(* (f x) 2)"), &[("f", int(0))]));
    assert!(!passes(&script("(+ (f x) 1)"), &[("f", int(0))]));
}

#[test]
fn a_claim_about_a_recursion_needs_an_induction() {
    let claim = |step: &str| {
        let script = format!(
            "(define-fun-rec f ((n Int)) Int (ite (<= n 0) 1 {step}))
             (assert (forall ((n Int)) (=> (>= n 0) (= (f n) (** 2 n)))))"
        );
        passes(&script, &[])
    };
    assert!(claim("(* 2 (f (- n 1)))"));
    assert!(!claim("(+ n (f (- n 1)))"));
    assert!(!claim("(ite (= n 1000) 0 (* 2 (f (- n 1))))"));
}

#[test]
fn a_quantifier_and_an_array_see_the_same_universe() {
    let script = |claim| {
        format!(
            "(declare-sort U 0) (declare-const u U) (declare-const a (Array U Int))
             (assert (forall ((x U)) (= x u))) (assert ({claim} a ((as const (Array U Int)) 1)))"
        )
    };
    let mut array = Array::constant(&Sort::Uninterpreted(Arc::new("U".into())), int(0));
    array.store(Value::Element(0), int(1));
    let array = ("a", Value::Array(Arc::new(array)));
    assert!(passes(&script("="), std::slice::from_ref(&array)));
    assert!(!passes(&script("distinct"), std::slice::from_ref(&array)));
    assert!(!passes(&script("="), &[array, ("u", Value::Element(1))]));
}

const LISTS: &str = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";

#[test]
fn everyday_recursions_have_a_solution() {
    for (parameters, body) in [
        ("(n Int)", "(ite (<= n 1) n (+ (f (- n 1)) (f (- n 2))))"),
        ("(n Int)", "(ite (= n 0) 0 (ite (= n 1) 1 (+ (f (- n 1)) (f (- n 2)))))"),
        ("(n Int)", "(ite (= n 0) 1 (* n (f (- n 1))))"),
        ("(n Int)", "(ite (= n 0) 0 (+ n (f (- n 1))))"),
        ("(n Int)", "(ite (= n 0) 0 (+ 1 (* 2 (f (- n 1)))))"),
        ("(n Int)", "(ite (<= n 1) 0 (+ 1 (f (div n 2))))"),
        ("(n Int)", "(ite (= n 0) 0 (+ 10 (* 3 (f (- n 1)))))"),
        ("(n Int)", "(ite (= n 7) 0 (f (* 3 n)))"),
        ("(b Int) (n Int)", "(ite (= n 0) 1 (* (ite (= (mod n 2) 0) 1 b) (f (* b b) (div n 2))))"),
        ("(i Int) (n Int)", "(ite (> i n) 1 (+ 3 (* i (f (+ i 1) n))))"),
        ("(a Int) (b Int)", "(ite (= b 0) 0 (+ 1 (f b (mod a b))))"),
        (
            "(m Int) (n Int)",
            "(ite (<= m 0) n (ite (<= n 0) (f (- m 1) 1) (f (- m 1) (f m (- n 1)))))",
        ),
        ("(l L)", "(ite (= l nil) 0 (+ 1 (abs (f (tail l)))))"),
    ] {
        assert!(
            passes(&format!("{LISTS} (define-fun-rec f ({parameters}) Int {body})"), &[]),
            "{body}"
        );
    }
    let parity = "(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
        ((or (= n 0) (not (even (- n 1)))) (and (> n 0) (not (odd (- n 1))) (even (- n 1)))))";
    assert!(passes(parity, &[]));
}

#[test]
fn recursions_that_look_like_those_may_have_none() {
    for (parameters, body) in [
        ("(n Int)", "(ite (= n 0) 0 (+ 1 (f (div n 2))))"),
        ("(n Int)", "(ite (= n 0) 1 (+ 1 (* (f (- n 1)) (f (- n 1)))))"),
        ("(n Int)", "(ite (= n 0) 0 (+ 1 (* 3 (f (- n 1)))))"),
        ("(n Int)", "(ite (> n 0) (+ 1 (abs (f (+ n 1)))) 0)"),
        ("(n Int) (m Int)", "(ite (> m 0) (+ 1 (f (mod n m) m)) 0)"),
        ("(n Int) (m Int)", "(ite (> n 0) (+ 1 (abs (f (+ m 1) (- n 1)))) 0)"),
        ("(l L) (n Int)", "(ite (= n 0) 0 (+ 1 (f (ite (= n 0) nil l) (div n 2))))"),
        ("(l L) (n Int)", "(ite (> n 0) (+ 1 (f (tail l) n)) 0)"),
    ] {
        assert!(
            !passes(&format!("{LISTS} (define-fun-rec f ({parameters}) Int {body})"), &[]),
            "{body}"
        );
    }
}

#[test]
fn only_assertions_whose_variables_changed_are_due_again() {
    let (terms, assertions) = assertions_of(
        "(declare-const x Int) (declare-const y Int) (assert (>= x 0)) (assert (>= y 0))
         (assert (= (div 1 x) 0))",
    );
    let mut model = Model::default();
    let known = Confirmed(model.clone());
    model.constants.insert(symbol(&terms, &assertions, "y"), int(-1));
    let due = Dependencies::new(&terms, &assertions).affected(&known, &model);
    assert_eq!(due, assertions[1..]);
}
