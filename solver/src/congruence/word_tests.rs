//! Arithmetic gives words the values that exact evaluation does, for all operands of small widths.

use super::masks::{Shape, under_numeral};
use super::words::Width;
use super::{Unknowns, close};
use crate::check::Options;
use crate::config::Config;
use crate::language::{apply_theory, word};
use crate::presolve;
use crate::smtlib::assertions_of;
use crate::term::bits::{NAMES, Signature, named};
use crate::term::{Evaluator, Model, Sort, Term, Terms, Value};
use crate::testing::show;

fn number(terms: &Terms, model: &Model, term: Term) -> Value {
    match Evaluator::new(terms, model).value(term).unwrap() {
        Value::Bits(number) => Value::Int(number),
        other => other,
    }
}

/// For each choice of values, a model of the variables in `formulas` and of the unknowns.
fn models(terms: &mut Terms, unknowns: &mut Unknowns, formulas: &[Term]) -> Vec<Model> {
    let pure = &unknowns.formulas(terms, formulas);
    let mut models = vec![Model::default()];
    for variable in terms.variables(formulas) {
        let (values, own): (_, fn(_) -> _) = match terms.sort(variable) {
            Sort::BitVec(width) => (0..1 << width, Value::Bits),
            _ => (-20..20, Value::Int),
        };
        let symbols = [unknowns.pure(terms, variable), variable].map(|it| terms.as_var(it));
        let with = |model: &Model, value: i32| {
            let mut model = model.clone();
            model.constants.insert(symbols[0].unwrap(), Value::Int(value.into()));
            model.constants.insert(symbols[1].unwrap(), own(value.into()));
            model
        };
        models = values.flat_map(|value| models.iter().map(move |it| with(it, value))).collect();
    }
    let conjunctions = unknowns.conjunctions_in(terms, pure);
    for model in &mut models {
        for it in &conjunctions {
            let operand = |term| Evaluator::new(terms, model).int(term).unwrap();
            let [x, y] = it.operands.map(|term| usize::try_from(&operand(term)).unwrap());
            let place = x.max(y).checked_ilog2().unwrap_or(0) as usize;
            for (unknown, value) in [(it.unknown, x & y), (it.logarithm, place)] {
                model.constants.insert(terms.as_var(unknown).unwrap(), Value::Int(value.into()));
            }
        }
    }
    models
}

fn assert_translated(terms: &mut Terms, call: Term) {
    let unknowns = &mut Unknowns::new(true);
    let (pure, trivial) = (unknowns.pure(terms, call), terms.eq(call, call));
    let bounds = unknowns.formulas(terms, &[trivial]);
    for model in models(terms, unknowns, &[trivial]) {
        let values = [call, pure].map(|term| number(terms, &model, term));
        let context = || format!("{} {:?}", show(terms, &[call, pure]), model.constants);
        assert_eq!(values[0], values[1], "{}", context());
        assert_eq!(Evaluator::new(terms, &model).all(&bounds), Ok(true), "{}", context());
    }
}

#[test]
fn every_function_on_words_keeps_its_value() {
    for (name, width) in NAMES.iter().flat_map(|name| (1..=4).map(move |width| (name, width))) {
        let terms = &mut Terms::default();
        let [x, y, z] = ["x", "y", "z"].map(|it| terms.variable(it, Sort::BitVec(width as u32)));
        let (n, short) = (terms.variable("n", Sort::Int), terms.variable("s", Sort::BitVec(2)));
        let numerals = (0..1 << width).map(|value| word(terms, &value.into(), width).unwrap());
        let mut pairs = Vec::from_iter(numerals.flat_map(|it| [vec![x, it], vec![it, x]]));
        pairs.extend([vec![x, y], vec![x, x]]);
        let counts = |least| Vec::from_iter((least..6).map(|count| vec![count]));
        let (indices, operands) = match named(name).unwrap().signature {
            Signature::Extraction => {
                let ends = (0..width).flat_map(|high| (0..=high).map(move |low| vec![high, low]));
                (ends.collect(), vec![vec![x]])
            }
            Signature::Extension | Signature::Rotation => (counts(0), vec![vec![x]]),
            Signature::Repetition => (counts(1), vec![vec![x]]),
            Signature::FromInteger => (counts(1), vec![vec![n]]),
            Signature::Unary
            | Signature::Property
            | Signature::Reduction
            | Signature::ToInteger => (vec![vec![]], vec![vec![x]]),
            Signature::Concatenation => (vec![vec![]], vec![vec![x, short], vec![short, x, y]]),
            Signature::Folded => (vec![vec![]], [pairs, vec![vec![x, y, z]]].concat()),
            _ => (vec![vec![]], pairs),
        };
        for (indices, args) in indices.iter().flat_map(|it| operands.iter().map(move |a| (it, a))) {
            let call = apply_theory(terms, name, indices, &mut args.clone()).unwrap();
            assert_translated(terms, call);
        }
    }
}

#[test]
fn masks_keep_the_bits_that_they_have() {
    let width = &mut Width { terms: &mut Terms::default(), bits: 5 };
    let value = |terms: &Terms, term| Evaluator::new(terms, &Model::default()).int(term).unwrap();
    let mut shaped = 0;
    for (x, mask) in (0..32).flat_map(|x| (0..32).map(move |mask| (x, mask))) {
        let (expected, [x, mask]) = (x & mask, [x, mask].map(|it: i32| width.terms.int(it)));
        let mut results = vec![under_numeral(width, x, mask).unwrap()];
        for shape in Shape::ALL {
            let power = shape.power(width, mask);
            if usize::try_from(&value(width.terms, power)).unwrap().is_power_of_two() {
                results.push(shape.kept(width.terms, x, power));
                shaped += 1;
            }
        }
        results.into_iter().for_each(|it| assert_eq!(value(width.terms, it), expected.into()));
    }
    assert_eq!(shaped, 32 * (6 + 6 + 5 + 5));
}

#[test]
fn the_closure_of_masks_has_just_the_models_of_the_words() {
    let facts = [
        "true",
        "(bvult s #b011)",
        "(and (bvult s #b011) (= (bv2nat y) (exp 2 (bv2nat s))))",
        "(and (bvult s #b011) (= (bv2nat y) (* 3 (exp 2 (bv2nat s)))))",
        "(= y #b101)",
        "(bvult y #b010)",
        "(and (bvugt y #b000) (= (bvand y (bvsub y #b001)) #b000))",
        "(and (bvugt y #b000) (= (bvand y (bvsub y #b001)) #b010))",
        "(= (bvand y (bvsub y #b001)) #b000)",
    ];
    let masks = ["P", "(bvnot P)", "(bvneg P)", "(bvsub P #b001)", "(bvadd P #b001)"];
    let masks = masks.map(|mask| {
        ["y", "(bvshl #b001 s)", "(bvshl y s)", "(bvlshr #b111 s)"].map(|it| mask.replace('P', it))
    });
    let mut refuted = 0;
    for (fact, mask) in
        facts.iter().flat_map(|it| masks.as_flattened().iter().map(move |m| (it, m)))
    {
        let (mut terms, formulas) = assertions_of(&format!(
            "(declare-const x (_ BitVec 3)) (declare-const y (_ BitVec 3))
             (declare-const s (_ BitVec 3)) (assert {fact}) (assert (bvult (bvand x {mask}) x))"
        ));
        let (terms, unknowns) = (&mut terms, &mut Unknowns::new(true));
        let arithmetic = match close(terms, unknowns, &formulas, &Config::default()) {
            Ok(it) => [it.arithmetic.equations(terms), it.arithmetic.formulas].concat(),
            Err(_) => vec![Term::FALSE],
        };
        for model in models(terms, unknowns, &formulas) {
            let [before, after] =
                [&formulas, &arithmetic].map(|it| Evaluator::new(terms, &model).all(it));
            assert_eq!(before, after, "{fact} {mask}\n{}", show(terms, &arithmetic));
            refuted += usize::from(after == Ok(false));
        }
    }
    assert!(refuted > 10_000, "{refuted}");
}

#[test]
fn laws_of_wide_words_are_refuted_without_z3() {
    let laws = [
        "(= (bv2nat (bvshl (_ bv1 64) s)) p)",
        "(= (bv2nat (bvlshr x s)) (div (bv2nat x) p))",
        "(= (bv2nat (bvand x (bvsub y (_ bv1 64)))) (mod (bv2nat x) p))",
        "(= (bv2nat (bvand x (bvneg y))) (- (bv2nat x) (bv2nat (bvurem x y))))",
    ];
    for (law, reads_words) in laws.iter().flat_map(|law| [(law, true), (law, false)]) {
        let (mut terms, formulas) = assertions_of(&format!(
            "(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
             (declare-const s (_ BitVec 64)) (define-fun p () Int (exp 2 (bv2nat s)))
             (assert (and (bvult s (_ bv64 64)) (= (bv2nat y) p) (not {law})))"
        ));
        let options = Options::default();
        let closure =
            close(&mut terms, &mut Unknowns::new(reads_words), &formulas, &options.config);
        let rest = closure.and_then(|it| {
            presolve::run(&mut terms, &it.arithmetic.formulas, &options, presolve::FIRST_ATTEMPT)
        });
        assert_eq!(rest.is_err(), reads_words, "{law}");
    }
}

#[test]
fn a_division_by_zero_is_no_mask() {
    let (mut terms, formulas) = assertions_of(
        "(assert (= (bvlshr (bvnot ((_ int2bv 4) (div 1 0))) #x1) #x0))
         (assert (= (bvlshr (bvnot ((_ int2bv 4) (to_int (/ 1.0 0.0)))) #x1) #x0))",
    );
    assert!(close(&mut terms, &mut Unknowns::new(true), &formulas, &Config::default()).is_ok());
}
