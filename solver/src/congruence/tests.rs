//! All that is derived holds in a planted model. Its values are few, so that terms are often equal.

use super::*;
use crate::smtlib::assertions_of;
use crate::term::{Evaluator, Model, Value};
use crate::testing::show;
use fastrand::Rng;

/// `f` and `p` have a meaning for the evaluator, and none for the closure.
const PRELUDE: &str = "(declare-datatype Pair ((none) (pair (first Int) (rest Pair))))
    (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w (_ BitVec 2))
    (declare-const a (Array Int Int)) (declare-const l Pair)
    (define-fun-rec f ((n Int)) Int (ite (<= n 0) (mod n 2) (f (- n 3))))
    (define-fun-rec p ((n Int)) Bool (ite (<= n 0) (= n 0) (p (- n 2))))";

/// A random expansion of `sort`, which is `I`, `B`, `A` or `P`.
fn expand(rng: &mut Rng, sort: char, depth: u32) -> String {
    let (leaves, nodes): (&[&str], &[&str]) = match sort {
        'I' => (
            &["x", "y", "z", "0", "1", "(- 1)", "(bv2nat w)"],
            &[
                "(f I)",
                "(+ I I)",
                "(* I I)",
                "(exp 2 I)",
                "(mod I I)",
                "(select A I)",
                "(first P)",
                "(ite B I I)",
            ],
        ),
        'A' => (&["a", "((as const (Array Int Int)) 0)"], &["(store A I I)", "(ite B A A)"]),
        'P' => (&["l", "none"], &["(pair I P)", "(rest P)"]),
        _ => (
            &["(= x y)", "(= w #b01)"],
            &[
                "(= I I)",
                "(= I I)",
                "(<= I I)",
                "(p I)",
                "(= P P)",
                "(= A A)",
                "((_ is none) P)",
                "(or B B)",
                "(distinct I I I)",
            ],
        ),
    };
    let choices = if depth == 0 || (sort != 'B' && rng.u8(..3) == 0) { leaves } else { nodes };
    let form = choices[rng.usize(..choices.len())];
    let part = |word: &str| match word.trim_end_matches(')') {
        inner @ ("I" | "B" | "A" | "P") => {
            expand(rng, inner.chars().next().unwrap(), depth - 1) + &word[1..]
        }
        _ => word.to_owned(),
    };
    form.split(' ').map(part).collect::<Vec<_>>().join(" ")
}

fn planted(seed: u64) -> (Terms, Vec<Term>, Model) {
    let rng = &mut Rng::with_seed(seed);
    let assertions = (0..8).map(|_| format!("(assert {})", expand(rng, 'B', 3)));
    let (mut terms, mut formulas) =
        assertions_of(&(PRELUDE.to_owned() + &String::from_iter(assertions)));
    let mut model = Model::default();
    for variable in terms.variables(&formulas) {
        let value = match terms.sort(variable) {
            Sort::Int => Value::Int(rng.i32(-1..=1).into()),
            Sort::BitVec(_) => Value::Bits(rng.i32(0..4).into()),
            _ => continue,
        };
        model.constants.insert(terms.as_var(variable).unwrap(), value);
    }
    for formula in &mut formulas {
        let holds = Evaluator::new(&terms, &model).truth(*formula).unwrap();
        *formula = if holds { *formula } else { terms.not(*formula) };
    }
    (terms, formulas, model)
}

/// The values of the unknowns in `model`, with those of other sorts numbered.
fn of_unknowns(
    terms: &mut Terms,
    unknowns: &mut Unknowns,
    formulas: &[Term],
    model: &Model,
) -> Model {
    let (mut image, mut numbered) = (model.clone(), Vec::new());
    for term in terms.subterms(formulas, |_| true) {
        let unknown = unknowns.pure(terms, term);
        let Some(symbol) = terms.as_var(unknown).filter(|_| unknown != term) else { continue };
        let value = match Evaluator::new(terms, model).canonical(term).unwrap() {
            Value::Bits(word) => Value::Int(word),
            plain @ (Value::Int(_) | Value::Bool(_)) => plain,
            Value::Data(data) if data.1.is_empty() => Value::Int(data.0.into()),
            other => {
                numbered.push(other.clone());
                Value::Int(
                    numbered.iter().position(|own| *own == other).map(|at| at + 2).unwrap().into(),
                )
            }
        };
        image.constants.insert(symbol, value);
    }
    image
}

#[test]
fn a_model_satisfies_the_closure_its_classes_and_the_instances() {
    let (mut equalities, mut instances) = (0, 0);
    for seed in 0..1500 {
        let (mut terms, mut formulas, model) = planted(seed);
        let (terms, unknowns) = (&mut terms, &mut Unknowns::default());
        for _ in 0..2 {
            let context = format!("seed {seed}\n{}", show(terms, &formulas));
            let closure = close(terms, unknowns, &formulas, &Config::default()).expect(&context);
            let image = of_unknowns(terms, unknowns, &formulas, &model);
            let arithmetic =
                [closure.arithmetic.equations(terms), closure.arithmetic.formulas].concat();
            assert_eq!(Evaluator::new(terms, &image).all(&arithmetic), Ok(true), "{context}");

            let mut first_of = crate::term::Map::default();
            for term in terms.subterms(&formulas, |_| true) {
                let Some(class) = closure.classes.of(term) else { continue };
                let first = *first_of.entry((class, terms.sort(term).clone())).or_insert(term);
                let equation = terms.eq(first, term);
                assert_eq!(Evaluator::new(terms, &model).truth(equation), Ok(true), "{context}");
                equalities += usize::from(first != term);
            }
            let mut new = theory_instances(terms, &closure.classes);
            instances += new.len();
            // Any values of the unknowns will do, since the clashes hold in every model.
            let other = of_unknowns(terms, unknowns, &formulas, &Model::default());
            let mut mixed = Model { constants: other.constants, ..Model::default() };
            mixed.constants.retain(|symbol, _| symbol.index() % 2 == 0);
            new.extend(clashes(terms, unknowns, &closure.classes, &mixed));
            assert_eq!(Evaluator::new(terms, &model).all(&new), Ok(true), "{context}");
            formulas.extend(new);
        }
    }
    assert!(equalities > 5000 && instances > 5000, "{equalities} {instances}");
}

#[test]
fn equal_arguments_give_equal_results_through_arithmetic() {
    let is_refuted = |assertions: &str| {
        let (mut terms, formulas) = assertions_of(&format!("{PRELUDE} {assertions}"));
        close(&mut terms, &mut Unknowns::default(), &formulas, &Config::default()).is_err()
    };
    let goal = "(assert (distinct (f (* (f (+ x 1)) z)) (f (* z (f y)))))";
    assert!(is_refuted(&format!("(assert (= (- y 1) x)) {goal}")));
    assert!(is_refuted(&format!("(assert (<= (+ x 1) y (+ 1 x))) {goal}")));
    assert!(!is_refuted(&format!("(assert (<= (+ x 1) y)) {goal}")));
}
