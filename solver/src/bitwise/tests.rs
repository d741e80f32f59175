//! Each step is held against exact evaluation, at widths and operands of any sign.

use super::{Automaton, Encoding, Progress, Shifts, facts};
use crate::algebra::Algebra;
use crate::config::Config;
use crate::number::Int;
use crate::preprocess::lowered;
use crate::smtlib::assertions_of;
use crate::term::{Evaluator, Model, Term, Terms, Value};
use fastrand::Rng;

const SHAPES: [&str; 16] = [
    "(piand k A B)",
    "(piand k A B)",
    "(piand k A B)",
    "(- (+ A B) (piand k A B))",
    "(piand 3 A B)",
    "(piand (- k 1) A B)",
    "(- (- 1) A)",
    "(- A B)",
    "(* A B)",
    "(* 2 A)",
    "(mod A (exp 2 k))",
    "(* A (exp 2 j))",
    "(div A (exp 2 j))",
    "(div A 4)",
    "(mod A (+ 1 (abs B)))",
    "(ite (< A B) A 3)",
];

fn text(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return rng.choice(["x", "y", "z", "x", "y", "j", "0", "1", "(- 1)", "6"]).unwrap().into();
    }
    let shape = rng.choice(SHAPES).unwrap();
    shape.replace('A', &text(rng, depth - 1)).replace('B', &text(rng, depth - 1))
}

/// Formulas with `piand`, their encoding, their automaton and a model.
fn planted(seed: u64, depth: u32) -> (Terms, Encoding, Option<Automaton>, Model) {
    let rng = &mut Rng::with_seed(seed);
    let values = [rng.i32(-1..7), rng.i32(-1..4), rng.i32(-9..40), rng.i32(-9..40), rng.i32(-9..9)];
    let mut script = String::new();
    for (name, value) in ["k", "j", "x", "y", "z"].iter().zip(values) {
        script += &format!("(declare-const {name} Int)");
        if value >= 0 && rng.u8(..4) > 0 {
            script += &format!("(assert (>= {name} 0))");
        }
    }
    script += &format!("(assert (= (piand k {} {}) 0))", text(rng, depth), text(rng, depth));
    let (mut terms, mut formulas) = assertions_of(&script);
    let mut model = Model::default();
    for variable in terms.variables(&formulas) {
        let symbol = terms.as_var(variable).unwrap();
        let at = "kjxyz".find(&*terms.declaration(symbol).name).unwrap();
        model.constants.insert(symbol, Value::Int(values[at].into()));
    }
    let subject = terms.args(formulas.pop().unwrap())[0];
    let value = Evaluator::new(&terms, &model).int(subject).unwrap();
    formulas.push(terms.eq(subject, value));
    let (formulas, config) = (lowered(&mut terms, &formulas), Config::default());
    let algebra = &mut Algebra::new(&mut terms, &config);
    let encoding = Encoding::new(algebra, &formulas).expect("there is a model");
    let automaton = [Shifts::Undone, Shifts::AsWritten]
        .into_iter()
        .find_map(|shifts| Automaton::new(algebra, &encoding, shifts));
    (terms, encoding, automaton, model)
}

/// Gives each meet its true value. Words hold only earlier meets.
fn complete(terms: &Terms, encoding: &Encoding, model: &mut Model) {
    let families = encoding.families.iter();
    let mut meets = Vec::from_iter(families.flat_map(|family| {
        family
            .meets
            .iter()
            .map(|(&members, &meet)| (meet, Vec::from_iter(family.operands(members))))
    }));
    meets.sort();
    for (meet, words) in meets {
        let value = |word: Term| i64::try_from(&Evaluator::new(terms, model).int(word).unwrap());
        let common = words.into_iter().fold(-1, |common, word| common & value(word).unwrap());
        model.constants.insert(terms.as_var(meet).unwrap(), Value::Int(Int::from(common)));
    }
}

#[test]
fn a_model_satisfies_the_encoding_and_every_fact() {
    let kinds = [&[facts::regions as facts::Kind][..], &facts::ON_DEMAND].concat();
    let mut counts = vec![0; kinds.len() + 1];
    for seed in 0..400 {
        let (mut terms, mut encoding, _, mut model) = planted(seed, 1 + seed as u32 % 3);
        let mut all = encoding.residual.formulas.clone();
        for family in &mut encoding.families {
            // So far all meets are 0, which is often wrong.
            let mut new = vec![facts::wrong_bits(&mut terms, family, &model)];
            new.extend(kinds.iter().map(|kind| kind(&mut terms, family)));
            counts.iter_mut().zip(&new).for_each(|(count, own)| *count += own.len());
            all.extend(new.concat());
        }
        complete(&terms, &encoding, &mut model);
        let mut evaluator = Evaluator::new(&terms, &model);
        for formula in all {
            let shown = || crate::print::for_log(&terms, formula);
            assert_eq!(evaluator.truth(formula), Ok(true), "seed {seed}: {}", shown());
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn the_automaton_refutes_nothing_that_has_a_model() {
    let mut accepted = 0;
    for seed in 0..300 {
        let Some(mut automaton) = planted(seed, 1).2 else { continue };
        let end = (0..100).map(|_| automaton.step()).find(|it| !matches!(it, Progress::Going));
        assert!(!matches!(end, Some(Progress::Refuted)), "seed {seed}");
        accepted += usize::from(end.is_some());
    }
    assert!(accepted > 100, "{accepted}");
}
