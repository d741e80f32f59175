//! Bounds a divisor of c·b^n that has no prime of b.
//!
//! By Euclid's lemma it divides c, so it is no larger than c, which is not 0.

use crate::algebra::{Atom, Constraint, Poly, Range, Relation, Simplifier, degrees};
use crate::number::Int;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Vec<Atom> {
    if fact.relation != Relation::Equal || !fact.form.has_powers(simplifier.algebra.terms) {
        return Vec::new();
    }
    let mut pairs = Vec::new();
    let difference = fact.difference();
    for (monomial, coefficient) in difference.terms() {
        let multiple = Poly::monomial(monomial, coefficient.clone());
        let product = difference.minus(&multiple);
        let candidates = product.terms().last().filter(|term| term.0.len() > 1);
        for (leaf, _) in candidates.into_iter().flat_map(|term| degrees(&term.0)) {
            let factors = product.divided_by(leaf).map(|rest| [Poly::leaf(leaf), rest]);
            pairs.extend(factors.into_iter().flatten().map(|factor| (factor, multiple.clone())));
        }
    }
    if let Some(leaf) = difference.as_leaf()
        && let Some((multiple, divisor)) = simplifier.algebra.operands(leaf, Op::Mod)
        && simplifier.is_nonzero(&divisor)
    {
        pairs.push(((*divisor).clone(), (*multiple).clone()));
    }
    let clauses =
        pairs.iter().filter_map(|(divisor, multiple)| clause(simplifier, divisor, multiple));
    clauses.map(Atom::Formula).collect()
}

fn clause(simplifier: &mut Simplifier, divisor: &Poly, multiple: &Poly) -> Option<Term> {
    let ([(powers, coefficient)], true) = (multiple.terms(), multiple.constant.is_zero()) else {
        return None;
    };
    let mut bases = Int::ONE;
    for &power in powers {
        bases *= simplifier.algebra.operands(power, Op::Exp)?.0.as_constant()?;
    }
    (!divisor.has_powers(simplifier.algebra.terms)).then_some(())?;
    let mut cases = simplifier.shared_primes(divisor, &bases)?;
    cases.push(simplifier.algebra.membership(divisor, &Range::within(Some(coefficient.abs()))));
    let clause = simplifier.algebra.terms.or(&cases);
    Some(simplifier.formula(clause, true))
}
