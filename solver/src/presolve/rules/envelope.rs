//! Replaces the variables of an inequality by their bounds, until only powers and their exponents
//! are left for the exponential reasoning.
//!
//! A product of natural numbers rises with each factor, and so does one that has a single factor
//! of unknown sign with that factor. So if p ≥ 0, the result is at least 0 as well.
//!
//! If 0 ≤ x ≤ n: 2^n ≤ x·x ⟹ 2^n ≤ n·n

use crate::algebra::{Atom, Constraint, Poly, Range, Relation, Sum};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Op, Term};
use std::iter::successors;

/// Bounds may hold variables that have bounds in turn.
const MAX_STEPS: usize = 3;

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    if !fact.relation.is_order() || !fact.form.has_powers(simplifier.algebra.terms) {
        return None;
    }
    let natural = fact.slack()?;
    let mut bounds: Vec<Poly> = [false, true]
        .into_iter()
        .filter_map(|loose| {
            let mut envelope = Envelope { simplifier, source: &fact.form, loose };
            let steps = successors(envelope.above(&natural), |bound| envelope.above(bound));
            steps.take(MAX_STEPS).last()
        })
        .collect();
    bounds.dedup();
    let as_atom = |bound: Poly| {
        let cancelled = simplifier.normalised(&bound).unwrap_or(bound);
        simplifier.atom(cancelled, Relation::AtLeast)
    };
    Some(bounds.into_iter().map(as_atom).collect())
}

struct Envelope<'e, 's, 'a> {
    simplifier: &'e mut Simplifier<'s, 'a>,
    /// The form of the inequality, which must not bound its own variables.
    source: &'e Poly,
    /// Bounds a product of strict bounds by their product minus 1, which is weaker but shorter.
    loose: bool,
}

impl Envelope<'_, '_, '_> {
    /// A different polynomial that is at least `poly`.
    fn above(&mut self, poly: &Poly) -> Option<Poly> {
        let terms = &*self.simplifier.algebra.terms;
        let powers: Vec<Term> = poly.leaves().filter(|&leaf| terms.op(leaf) == Op::Exp).collect();
        let is_free = |&leaf: &Term| {
            terms.is_var(leaf) && !powers.iter().any(|&power| terms.contains(power, leaf))
        };
        let free: Vec<Term> = poly.leaves().filter(is_free).collect();
        let mut sum = Sum::default();
        for (monomial, coefficient) in poly.all_terms().filter(|_| !free.is_empty()) {
            let bound = self.product_bound(monomial, &free, *coefficient > Int::ZERO);
            sum.add(coefficient, &bound.unwrap_or_else(|| Poly::monomial(monomial, Int::ONE)));
        }
        Some(sum.finish()).filter(|higher| !free.is_empty() && higher != poly)
    }

    fn product_bound(&mut self, monomial: &[Term], free: &[Term], upper: bool) -> Option<Poly> {
        let is_single = monomial.iter().filter(|leaf| free.contains(leaf)).count() == 1;
        let (mut product, mut is_strict, mut all_positive) = (Poly::constant(1), false, true);
        for &leaf in monomial {
            let mut factor =
                if free.contains(&leaf) { self.bound(leaf, upper)? } else { Poly::leaf(leaf) };
            let lesser = if upper { Poly::leaf(leaf) } else { factor.clone() };
            let any_sign = is_single && free.contains(&leaf);
            if !any_sign && !self.simplifier.range(&lesser).is_natural() {
                return None;
            }
            if self.loose && upper && factor.constant < Int::ZERO {
                (factor.constant, is_strict) = (Int::ZERO, true);
            }
            all_positive &= self.simplifier.range(&factor).is_positive();
            product = product.times(&factor)?;
        }
        Some(product.plus_constant(-i32::from(is_strict && all_positive)))
    }

    /// A bound from a fact in which `variable` stands alone. One with powers is preferred.
    fn bound(&mut self, variable: Term, upper: bool) -> Option<Poly> {
        let (terms, facts) = (&*self.simplifier.algebra.terms, self.simplifier.facts);
        let others = facts.domains().filter(|(form, _)| ***form != *self.source);
        let bounds = others.filter_map(|(form, domain)| {
            let sign = form.coefficient(&[variable]).filter(|c| c.is_unit())?;
            form.lone_variable(terms, &[variable])?;
            let Range { low, high } = &domain.range;
            let end = if upper == (*sign > Int::ZERO) { high } else { low };
            Some(form.solved_for(variable, sign, end.as_ref()?).scaled(sign))
        });
        let rank = |bound: &Poly| {
            (!bound.has_powers(terms), bound.terms().is_empty() != upper, bound.len())
        };

        bounds.min_by_key(rank)
    }
}
