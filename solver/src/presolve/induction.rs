//! The base case and the step of an induction on a variable n in an exponent.
//!
//! Let the formulas F imply n ≥ c. If they have a model, then one has the least n for its values of
//! all other symbols. There n = c, or F fails at n - 1. So F has a model just if F(c) has one, or
//! n ≥ c ∧ ¬F(n) ∧ F(n + 1).

use super::goal::Goal;
use crate::algebra::{Algebra, Facts, Poly, Range, powers_within};
use crate::config::Config;
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Map, Op, Sort, Term, Terms};

const WORK: u64 = 500_000;
const MAX_VARIABLES: usize = 3;

pub struct Induction {
    pub variable: Term,
    pub base: Vec<Term>,
    /// In a model of these, the variable is one less than in a model of the formulas.
    pub step: Vec<Term>,
}

/// `formulas` have no `**` and no quantifier.
pub fn inductions(terms: &mut Terms, formulas: &[Term], config: &Config) -> Vec<Induction> {
    let found = Algebra::new(terms, config).with_allowance(WORK, |algebra| {
        let mut goal = Goal::new(algebra.terms, formulas.to_vec());
        goal.settle(algebra).ok().filter(|()| goal.definitions.is_empty())?;
        let formulas = goal.formulas(algebra);
        let terms = &*algebra.terms;
        let mut variables = terms.variables(&powers_within(terms, &formulas).1);
        variables.retain(|&variable| *terms.sort(variable) == Sort::Int);
        let induction = |variable| on(algebra, &goal.facts, &formulas, variable);
        Some(variables.into_iter().filter_map(induction).take(MAX_VARIABLES).collect())
    });
    found.flatten().unwrap_or_default()
}

fn on(
    algebra: &mut Algebra,
    facts: &Facts,
    formulas: &[Term],
    variable: Term,
) -> Option<Induction> {
    let least = facts.leaf_range(variable).low?;
    // Only these hold at both n and n + 1.
    let mut lasting = Facts::default();
    lasting.add_bound(Poly::leaf(variable), &Range::at_least(&least)).ok()?;
    let terms = &mut *algebra.terms;
    for fact in facts.constraints() {
        if !fact.form.leaves().any(|leaf| terms.contains(leaf, variable)) {
            lasting.add(fact).ok()?;
        }
    }
    let varying: Vec<Term> =
        formulas.iter().copied().filter(|&f| terms.contains(f, variable)).collect();
    let (here, next) = (terms.and(&varying), terms.add(variable, Int::ONE));
    let base = [formulas, &[terms.eq(variable, &least)]].concat();
    let mut step = vec![terms.ge(variable, least), terms.not(here)];
    let mut shifted = Map::from_iter([(variable, next)]);
    let simplifier = &mut Simplifier::new(algebra, &lasting, Powers::Apart);
    for term in simplifier.algebra.terms.subterms(&varying, |_| true) {
        let terms = &mut *simplifier.algebra.terms;
        terms.rebuild(term, &mut shifted, &mut |_, term| term);
        if let Some(product) = unfolded(simplifier, term, shifted[&term]) {
            shifted.insert(term, product);
        }
    }
    step.extend(formulas.iter().map(|formula| shifted.get(formula).unwrap_or(formula)));
    Some(Induction { variable, base, step })
}

/// b^(e + d) = b^e·b^d for natural e and d, so the step has the very power of the hypothesis.
fn unfolded(simplifier: &mut Simplifier, power: Term, next: Term) -> Option<Term> {
    let terms = &*simplifier.algebra.terms;
    if terms.op(power) != Op::Exp || power == next {
        return None;
    }
    let [base, exponent] = *terms.args(power) else { return None };
    let [next_base, next_exponent] = *terms.args(next) else { return None };
    let exponent = simplifier.poly(exponent);
    let growth = simplifier.poly(next_exponent).minus(&exponent);
    let are_natural =
        simplifier.range(&exponent).is_natural() && simplifier.range(&growth).is_natural();
    (base == next_base && are_natural).then(|| {
        let growth = simplifier.algebra.term(&growth);
        let factor = simplifier.algebra.terms.exp(base, growth);
        simplifier.algebra.terms.mul(power, factor)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Value;
    use crate::testing::{Generator, show};

    #[test]
    fn the_least_model_satisfies_the_base_case_or_the_step() {
        let mut counts = [0, 0];
        for seed in 0..4000 {
            let generator = &mut Generator::new(seed);
            let mut model = generator.random_model();
            let formulas = generator.problem_true_in(&model);
            let found = inductions(&mut generator.terms, &formulas, &Config::default());
            let Some(Induction { variable, base, step }) = found.first() else { continue };
            let symbol = generator.terms.as_var(*variable).unwrap();
            let truth = |model: &_, formulas: &[Term]| generator.evaluator(model).all(formulas);
            let mut is_base = Ok(false);
            while truth(&model, &formulas) == Ok(true) {
                assert_ne!(truth(&model, step), Ok(true), "seed {seed}");
                is_base = truth(&model, base);
                let below = generator.evaluator(&model).int(*variable).unwrap() - 1;
                model.constants.insert(symbol, Value::Int(below));
            }
            if let (Ok(false), Ok(is_base), Ok(is_step)) =
                (truth(&model, &formulas), is_base, truth(&model, step))
            {
                assert!(is_base != is_step, "seed {seed}\n{}", show(&generator.terms, &formulas));
                counts[usize::from(is_step)] += 1;
            }
        }
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }
}
