//! Each pass keeps the meaning of its input.

use crate::config::{Config, Preset, Technique};
use crate::term::{Op, Otherwise, Term, Terms, Value};
use crate::testing::{Claim, Generator, holds};

/// A pass leaves most formulas as they are, so this many are drawn to find one that it changes.
const DRAWS: usize = 8;

fn preprocessing(
    generator: &mut Generator,
    pass: impl Fn(&mut Terms, &mut [Term]),
) -> Option<Claim> {
    (0..DRAWS).find_map(|_| {
        let before = vec![generator.formula()];
        let mut after = before.clone();
        pass(&mut generator.terms, &mut after);
        (after != before).then_some(Claim { context: vec![], before, after, both_ways: true })
    })
}

fn paper_preprocessing_without(technique: Technique) {
    let config = Config::from(Preset::Paper).without(technique);
    holds(|generator, _| {
        preprocessing(generator, |terms, formulas| {
            super::to_fixpoint(terms, formulas, &config);
        })
    });
}

#[test]
fn constant_folding() {
    paper_preprocessing_without(Technique::Rewriting);
}

#[test]
fn rewriting() {
    paper_preprocessing_without(Technique::ConstantFolding);
}

#[test]
fn lowering_of_standard_powers() {
    holds(|generator, planted| {
        generator.standard_powers = true;
        let claim = preprocessing(generator, |terms, formulas| {
            formulas[0] = super::lowered(terms, formulas)[0]
        })?;
        // Both sides must take the same value for (div 1 0), whatever it is.
        let mut model = planted.clone();
        model.open_cases.insert(Op::Div, Otherwise::Value(Value::Int(7.into())).into());
        let mut evaluator = generator.evaluator(&model);
        if let (Ok(old), Ok(new)) = (evaluator.all(&claim.before), evaluator.all(&claim.after)) {
            assert_eq!(old, new);
        }
        Some(claim)
    });
}
