//! The abstraction keeps every model, a case implies its formulas, and a conflict is least.

use super::*;
use crate::config::Config;
use crate::term::{Evaluator, Op, Term};
use crate::testing::{Claim, holds};

#[test]
fn with_the_true_operators_the_abstraction_is_the_formula() {
    holds(|generator, _| {
        let (formula, terms) = (generator.formula(), &mut generator.terms);
        let mut images = Abstraction::new(terms).formulas(terms, &[formula], &Config::default());
        terms.rebuild_all(&mut images, |terms, term| {
            let Op::Apply(symbol) = terms.op(term) else { return term };
            let op = match &*terms.declaration(symbol).name {
                "times" => Op::Mul,
                "quotient" => Op::Div,
                _ => Op::Mod,
            };
            terms.make(op, &terms.owned_args(term))
        });
        let (properties, same) = (terms.and(&images[1..]), terms.eq(formula, images[0]));
        Claim::equivalence(vec![], Term::TRUE, terms.and(&[properties, same]))
    });
}

#[test]
fn the_abstraction_is_linear() {
    for seed in 0..1000 {
        let generator = &mut crate::testing::Generator::new(seed);
        let (formula, terms) = (generator.formula(), &mut generator.terms);
        let images = Abstraction::new(terms).formulas(terms, &[formula], &Config::default());
        assert!(terms.highest_degree(&images) <= 1, "seed {seed}");
    }
}

fn case_claim(claim: impl Fn(Vec<Term>, Case) -> Option<Claim>) {
    holds(|generator, planted| {
        let [a, b, c] = [(); 3].map(|()| generator.formula());
        let nested = generator.terms.ite(a, b, c);
        let nested = [generator.terms.eq(nested, a), generator.terms.or(&[nested, c])];
        let mut formulas = vec![generator.formula(), generator.pick(&nested)];
        for formula in &mut formulas {
            let is_true = generator.evaluator(planted).truth(*formula).ok()?;
            *formula = if is_true { *formula } else { generator.terms.not(*formula) };
        }
        let truth = |terms: &_, atom| Evaluator::new(terms, planted).for_hints().truth(atom).ok();
        let case = Case::new(&mut generator.terms, &formulas, truth)?;
        assert_ne!(generator.evaluator(planted).all(&case.literals()), Ok(false));
        claim(formulas, case)
    });
}

#[test]
fn a_case_implies_the_formulas() {
    case_claim(|formulas, case| Claim::consequence(case.literals(), formulas));
}

/// A learned clause leaves the given literals out.
#[test]
fn the_formulas_imply_what_is_given() {
    case_claim(|formulas, case| Claim::consequence(formulas, case.given));
}

#[test]
fn a_conflict_has_just_the_literals_that_it_needs() {
    let terms = &mut crate::term::Terms::default();
    let literals = Vec::from_iter((0..7).map(|number| terms.int(number)));
    for set in 0..1 << literals.len() {
        let needed = Vec::from_iter((0..7).filter(|at| set >> at & 1 == 1).map(|at| literals[at]));
        let mut found = least_refuted(&literals, |some| needed.iter().all(|it| some.contains(it)));
        found.sort_unstable();
        assert_eq!(found, needed);
    }
}

#[test]
fn a_conflict_was_refuted_even_if_refuting_is_erratic() {
    let terms = &mut crate::term::Terms::default();
    let literals = Vec::from_iter((0..9).map(|number| terms.int(number)));
    for seed in 0..500 {
        let (rng, mut accepted) = (&mut fastrand::Rng::with_seed(seed), vec![literals.clone()]);
        let found = least_refuted(&literals, |some| {
            let is_refuted = rng.bool();
            accepted.extend(is_refuted.then(|| some.to_vec()));
            is_refuted
        });
        assert!(
            accepted.iter().any(|some| some.iter().all(|it| found.contains(it))),
            "seed {seed}"
        );
    }
}
