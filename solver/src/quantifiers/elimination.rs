//! Removes a universal variable where an equivalent formula does without it.
//!
//! - A variable that the body does not mention can go, since no sort is empty.
//! - For m ≠ 0, the only q with m·q + r = 0 is -r div m, and that only if m divides r. So
//!   `forall q. m·q + r ≠ 0 or φ(q)` says that m does not divide r, or φ(-r div m).
//! - Over a small range, the quantifier is the conjunction of its instances.

use super::universal::{Universal, literals};
use crate::algebra::{
    Algebra, Atom, Constraint, Facts, Poly, Range, Relation, Sum, monomial_quotient,
};
use crate::config::Config;
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Args, Op, Quantifier, Sort, Term, Terms};

const MAX_INSTANCES: usize = 128;

/// The universal formula without its guard, and with a variable less.
pub fn eliminate(terms: &mut Terms, universal: &Universal, config: &Config) -> Option<Term> {
    let parts = literals(terms, universal.body);
    let (mut algebra, facts) = (Algebra::new(terms, config), Facts::default());
    let mut simplifier = Simplifier::new(&mut algebra, &facts, Powers::Apart);
    // What must hold for each literal to be false.
    let mut premise = |&literal: &Term| {
        let terms = &*simplifier.algebra.terms;
        let is_negated = terms.op(literal) == Op::Not;
        let atom = if is_negated { terms.args(literal)[0] } else { literal };
        let (atom, holds) = match (terms.op(atom), terms.args(atom)) {
            (Op::Distinct, &[left, right]) => {
                (simplifier.algebra.terms.eq(left, right), !is_negated)
            }
            _ => (atom, is_negated),
        };
        match simplifier.comparison(atom, holds)? {
            Atom::Constraint(constraint) => Some(constraint),
            Atom::Formula(_) => None,
        }
    };
    let premises: Vec<Option<Constraint>> = parts.iter().map(&mut premise).collect();
    let (variable, body) = universal.variables.iter().find_map(|&variable| {
        let body = if !algebra.terms.contains(universal.body, variable) {
            universal.body
        } else {
            let solved = universal
                .patterns
                .is_empty()
                .then(|| by_equation(&mut algebra, variable, &parts, &premises));
            solved.flatten().or_else(|| by_cases(algebra.terms, variable, universal, &premises))?
        };
        Some((variable, body))
    })?;
    let variables: Args = universal.variables.iter().copied().filter(|&v| v != variable).collect();
    if variables.is_empty() {
        return Some(body);
    }
    Some(terms.quantify(&Quantifier { is_universal: true, variables, body, patterns: Vec::new() }))
}

fn by_equation(
    algebra: &mut Algebra,
    variable: Term,
    parts: &[Term],
    premises: &[Option<Constraint>],
) -> Option<Term> {
    premises.iter().enumerate().find_map(|(at, premise)| {
        let equation = premise.as_ref().filter(|premise| premise.relation == Relation::Equal)?;
        let (factor, rest) = linear_in(algebra.terms, &equation.difference(), variable)?;
        let others = algebra.terms.or(&[&parts[..at], &parts[at + 1..]].concat());
        let is_numeral = factor.as_constant().is_some();
        if !is_numeral && algebra.terms.contains(others, variable) {
            return None;
        }
        if let Some(unit) = factor.as_constant().filter(|factor| factor.is_unit()) {
            let value = algebra.term(&rest.scaled(&-unit));
            return Some(algebra.terms.substitute(others, &[variable], &[value]));
        }
        let (modulus, target) = (algebra.term(&factor), algebra.term(&rest.negated()));
        let terms = &mut *algebra.terms;
        let (value, mut has_solution) =
            (terms.div(target, modulus), terms.divides(modulus, target));
        if !is_numeral {
            let cases = [terms.eq(modulus, 0), terms.eq(target, 0), has_solution];
            has_solution = terms.make(Op::Ite, &cases);
        }
        let others = terms.substitute(others, &[variable], &[value]);
        Some(terms.implies(&[has_solution], others))
    })
}

/// `(m, r)` with poly = m·variable + r, where m is not the zero polynomial and neither has it.
fn linear_in(terms: &Terms, poly: &Poly, variable: Term) -> Option<(Poly, Poly)> {
    let (mut factor, mut rest) = (Sum::default(), Sum::default());
    for (monomial, coefficient) in poly.all_terms() {
        match monomial_quotient(monomial, &[variable]) {
            Some(quotient) => factor.add_term(quotient, coefficient.clone()),
            None => rest.add_term(monomial.into(), coefficient.clone()),
        }
    }
    let (factor, rest) = (factor.finish(), rest.finish());
    let is_free = !factor.leaves().chain(rest.leaves()).any(|leaf| terms.contains(leaf, variable));
    (is_free && !factor.is_zero()).then_some((factor, rest))
}

fn by_cases(
    terms: &mut Terms,
    variable: Term,
    universal: &Universal,
    premises: &[Option<Constraint>],
) -> Option<Term> {
    if universal.variables.len() > 2 {
        return None;
    }
    let values: Vec<Term> = if *terms.sort(variable) == Sort::Bool {
        vec![Term::FALSE, Term::TRUE]
    } else {
        let own =
            premises.iter().flatten().filter(|premise| premise.form.as_leaf() == Some(variable));
        let range = own.fold(Range::ALL, |range, premise| range.meet(&premise.range()));
        let count = usize::try_from((range.width()? + 1).max(Int::ZERO)).ok();
        let (count, low) = (count.filter(|&count| count <= MAX_INSTANCES)?, range.low?);
        (0..count).map(|step| terms.int(&low + step)).collect()
    };
    let instances: Vec<Term> = values
        .into_iter()
        .map(|value| terms.substitute(universal.body, &[variable], &[value]))
        .collect();
    Some(terms.and(&instances))
}
