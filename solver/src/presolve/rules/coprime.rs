//! Euclid's lemma for powers: a factor that has no prime of the base cancels.
//!
//! If b^n divides f·g and f is coprime to b, then b^n divides g.
//!
//! (x·y) mod 2^n = 0 ⟹ x is even, or y mod 2^n = 0

use crate::algebra::{Atom, Constraint, Poly, Relation, degrees};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    if fact.relation != Relation::Equal || !fact.bound.is_zero() {
        return None;
    }
    let (product, power) = simplifier.algebra.operands(fact.form.as_leaf()?, Op::Mod)?;
    let base = simplifier.algebra.operands(power.as_leaf()?, Op::Exp)?.0;
    let (factor, rest) = degrees(&product.terms().first()?.0).find_map(|(leaf, _)| {
        let is_power = simplifier.algebra.terms.op(leaf) == Op::Exp;
        Some((Poly::leaf(leaf), product.divided_by(leaf).filter(|_| !is_power)?))
    })?;
    let mut clause = |[cancelled, kept]: [&Poly; 2]| {
        let mut cases: Vec<Term> = simplifier.shared_primes(cancelled, base.as_constant()?)?;
        cases.push(simplifier.divisibility(&power, kept));
        Some(Atom::Formula(simplifier.connect(false, &cases)))
    };
    rest.as_constant()
        .is_none()
        .then(|| [[&factor, &rest], [&rest, &factor]].map(&mut clause).into_iter().collect())?
}
