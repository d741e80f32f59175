//! The simplifier keeps values under the facts, and the relaxation follows from them.

use crate::algebra::Algebra;
use crate::config::Config;
use crate::linear::{Purpose, Relaxation};
use crate::presolve::goal::Goal;
use crate::term::{Op, Term};
use crate::testing::{Claim, Generator, holds};

/// Runs `work` on the settled goal of `formulas`.
fn settled<T>(
    generator: &mut Generator,
    formulas: Vec<Term>,
    work: impl FnOnce(&mut Algebra, &mut Goal) -> Option<T>,
) -> Option<T> {
    let config = Config::default();
    let settle = |algebra: &mut Algebra| {
        let mut goal = Goal::new(algebra.terms, formulas);
        goal.settle(algebra).ok()?;
        work(algebra, &mut goal)
    };
    Algebra::new(&mut generator.terms, &config).with_allowance(200_000, settle)?
}

#[test]
fn simplification() {
    holds(|generator, planted| {
        let (bounds, formula) = (generator.bounds_true_in(planted), generator.formula());
        settled(generator, bounds, |algebra, goal| {
            let after = goal.simplifier(algebra).formula(formula, true);
            Claim::equivalence(goal.formulas(algebra), formula, after)
        })
    });
}

/// There is a claim only if the facts make a difference.
fn keeps_value(generator: &mut Generator, facts: Vec<Term>, before: Term) -> Option<Claim> {
    settled(generator, facts, |algebra, goal| {
        let context = goal.formulas(algebra);
        let poly = goal.simplifier(algebra).poly(before);
        if poly == Goal::default().simplifier(algebra).poly(before) {
            return None;
        }
        let after = algebra.term(&poly);
        Claim::equivalence(context, Term::TRUE, algebra.terms.eq(before, after))
    })
}

#[test]
fn division_of_powers() {
    holds(|generator, planted| {
        // The rules ask how the exponents compare with 0 and with each other.
        let mut facts = generator.bounds_true_in(planted);
        for _ in 0..4 {
            let (x, y, zero) = (generator.variable(), generator.variable(), generator.terms.int(0));
            let other = generator.pick(&[y, zero]);
            let order = generator.terms.ge(x, other);
            let holds = generator.evaluator(planted).truth(order).ok()?;
            facts.push(if holds { order } else { generator.terms.not(order) });
        }
        (0..4).find_map(|_| {
            let before = generator.division_of_powers();
            keeps_value(generator, facts.clone(), before)
        })
    });
}

#[test]
fn cancelling_a_power_of_either_sign() {
    holds(|generator, planted| {
        let [base, low, high, factor] = [(); 4].map(|()| generator.variable());
        let (op, terms) = (generator.pick(&[Op::Div, Op::Mod]), &mut generator.terms);
        let mut facts = vec![terms.ne(base, 0), terms.ge(low, 0), terms.le(low, high)];
        let (lower, higher) = (terms.exp(base, low), terms.exp(base, high));
        let dividend = terms.mul(factor, lower);
        let before = terms.make(op, &[dividend, higher]);
        facts.extend(generator.bounds_true_in(planted));
        keeps_value(generator, facts, before)
    });
}

#[test]
fn bases_that_a_fact_makes_congruent() {
    holds(|generator, planted| {
        let mut facts = generator.bounds_true_in(planted);
        let [base, other, modulus, exponent] = [(); 4].map(|()| generator.variable());
        let (terms, rng) = (&mut generator.terms, &mut generator.rng);
        let modulus = terms.add(modulus, rng.i32(0..=3));
        let other_modulus = terms.add(modulus, rng.i32(0..=1));
        facts.extend([terms.ne(modulus, 0), terms.ne(other_modulus, 0)]);
        let (own, twin) = (terms.modulo(base, modulus), terms.modulo(other, other_modulus));
        let form = if rng.bool() { own } else { terms.sub(own, twin) };
        let power = terms.exp(base, exponent);
        let before = terms.modulo(power, modulus);
        let value = generator.evaluator(planted).int(form).ok()?;
        facts.push(generator.terms.eq(form, value));
        keeps_value(generator, facts, before)
    });
}

#[test]
fn linear_relaxation() {
    holds(|generator, planted| {
        let formulas = generator.problem_true_in(planted);
        settled(generator, formulas, |algebra, goal| {
            let rows = Relaxation::new(&mut goal.simplifier(algebra), Purpose::Bounding).rows;
            let after = rows.iter().map(|(row, range)| algebra.membership(row, range)).collect();
            Claim::consequence(goal.formulas(algebra), after)
        })
    });
}
