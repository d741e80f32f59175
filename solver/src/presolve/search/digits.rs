//! Refutes goals that halve an exponent, or take its digits, by a change of variables.
//!
//! For d > 0 every e is d·q + r with 0 ≤ r < d. With that for e, its quotients and remainders are
//! polynomials, which the laws of powers can work on. The new variables never leave this search.

use super::{Dive, Found, explore};
use crate::algebra::{Algebra, Poly, powers_within};
use crate::presolve::{Goal, Journal};
use crate::simplify::{Powers, Simplifier};
use crate::term::{Features, Op, Sort, Term};

const MAX_CHANGES: usize = 3;
const DIVE: Dive = Dive { thorough: true, tries: 2 };

pub fn decide(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Found> {
    if !algebra.config.normal_form {
        return None;
    }
    let mut goal = in_digits(algebra, journal, goal)?;
    for _ in 1..MAX_CHANGES {
        if journal.settle(algebra, &mut goal).is_err() {
            return Some(Found::Refuted);
        }
        let Some(next) = in_digits(algebra, journal, &goal) else { break };
        goal = next;
    }
    Some(explore(DIVE, algebra, journal, goal)).filter(|found| matches!(found, Found::Refuted))
}

/// A goal that has a model if `goal` has.
fn in_digits(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Goal> {
    let roots = [goal.facts.leaves(), goal.clauses.clone()].concat();
    let mut simplifier = goal.simplifier(algebra);
    let (variable, radix) = divided_exponent(&mut simplifier, &roots)?;
    let is_natural = simplifier.leaf_range(variable).is_natural();
    let (radix, mut formulas) = (algebra.term(&radix), goal.formulas(algebra));
    let terms = &mut *algebra.terms;
    let digits = ["high", "low"].map(|name| terms.variable(name, Sort::Int));
    let [high, low] = digits;
    let shifted = terms.mul(radix, high);
    let whole = terms.add(shifted, low);
    for formula in &mut formulas {
        *formula = terms.substitute(*formula, &[variable], &[whole]);
    }
    formulas.extend([terms.ge(low, 0), terms.lt(low, radix)]);
    formulas.extend(is_natural.then(|| terms.ge(high, 0)));
    journal.log(terms, "digits", |algebra| algebra.terms.eq(variable, whole));
    journal.audit(terms, goal, "digits", |Algebra { terms, .. }| {
        let values = [terms.div(variable, radix), terms.modulo(variable, radix)];
        let all = terms.and(&formulas);
        terms.substitute(all, &digits, &values)
    });
    Some(Goal { powers: Powers::Merged, ..Goal::new(terms, formulas) })
}

/// A variable of an exponent, and a positive radix without it that it is divided by.
fn divided_exponent(simplifier: &mut Simplifier, roots: &[Term]) -> Option<(Term, Poly)> {
    let terms = &*simplifier.algebra.terms;
    let quotients = |roots: &[Term]| {
        let mut within = terms.subterms(roots, |term| terms.has(term, Features::DIVISION));
        within.retain(|&term| terms.op(term) == Op::Div);
        within
    };
    let mut all = quotients(roots);
    if all.is_empty() {
        return None;
    }
    let exponents = powers_within(terms, roots).1;
    // A word that is divided by a power is seldom so for the sake of an exponent.
    let in_exponents = quotients(&exponents);
    all.retain(|it| terms.as_int(terms.args(*it)[1]).is_some() || in_exponents.contains(it));
    terms.variables(&exponents).into_iter().find_map(|variable| {
        let mut divisors = Vec::new();
        for &quotient in &all {
            let (dividend, divisor) = simplifier.algebra.operands(quotient, Op::Div)?;
            let terms = &*simplifier.algebra.terms;
            if dividend.coefficient(&[variable]).is_some()
                && !terms.contains(terms.args(quotient)[1], variable)
                && simplifier.range(&divisor).is_positive()
            {
                divisors.push((*divisor).clone());
            }
        }
        // Numerals share a multiple. Of other divisors the lowest goes first, and leaves a numeral.
        let radix = divisors.into_iter().reduce(|left, right| {
            match (left.as_constant(), right.as_constant()) {
                (Some(left), Some(right)) => Poly::constant(left / left.gcd(right) * right),
                _ if simplifier.long_division(&left, &right).1.is_zero() => right,
                _ => left,
            }
        });
        Some((variable, radix?))
    })
}
