//! Linear consequences of the facts, in which each monomial counts as an unknown of its own.

use super::Rows;
use crate::algebra::{Monomial, Poly, Range, degrees, monomial_quotient};
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Op, Set, Term};

pub fn rows(simplifier: &mut Simplifier) -> Rows {
    let facts = simplifier.facts.domains().filter(|(_, domain)| domain.range != Range::ALL);
    let mut rows: Rows =
        facts.map(|(form, domain)| ((**form).clone(), domain.range.clone())).collect();
    let mut described: Set<Monomial> = Set::default();
    let mut next = 0;
    while next < rows.len() && !simplifier.algebra.is_exhausted() {
        let is_new = |monomial: &Monomial| {
            (monomial.len() > 1 || !simplifier.algebra.terms.is_var(monomial[0]))
                && described.insert(monomial.clone())
        };
        let new: Vec<Monomial> =
            rows[next].0.terms().iter().map(|term| term.0.clone()).filter(is_new).collect();
        for monomial in new {
            rows.push((Poly::monomial(&monomial, Int::ONE), simplifier.monomial_range(&monomial)));
            match monomial[..] {
                [leaf] => describe_leaf(simplifier, leaf, &mut rows),
                _ => describe_product(simplifier, &monomial, &mut rows),
            }
            if simplifier.powers == Powers::Merged && monomial.len() > 1 {
                let product = Poly::monomial(&monomial, Int::ONE);
                let difference = simplifier.merged(&product).minus(&product);
                rows.extend((!difference.is_zero()).then(|| (difference, Range::point(Int::ZERO))));
            }
        }
        next += 1;
    }
    rows
}

/// If x ≥ a and y ≥ b then (x - a)(y - b) ≥ 0, and likewise for upper bounds.
fn describe_product(simplifier: &mut Simplifier, monomial: &[Term], rows: &mut Rows) {
    const MAX_BOUNDED_FACTORS: usize = 3;
    let ways = if monomial.len() == 2 { 1 } else { MAX_BOUNDED_FACTORS };
    for (leaf, _) in degrees(monomial).take(ways).filter(|_| monomial.len() <= MAX_BOUNDED_FACTORS)
    {
        let rest = monomial_quotient(monomial, &[leaf]).unwrap_or_default();
        let [left, right] = [&[leaf][..], &rest].map(|factor| {
            let (Range { low, high }, factor) =
                (simplifier.monomial_range(factor), Poly::monomial(factor, Int::ONE));
            [
                low.map(|low| factor.clone().plus_constant(-low)),
                high.map(|high| factor.negated().plus_constant(high)),
            ]
        });
        for left in left.iter().flatten() {
            let products = right.iter().flatten().filter_map(|right| left.times(right));
            rows.extend(products.map(|product| (product, Range::at_least(0))));
        }
    }
    if let [x, y] = *monomial
        && x == y
    {
        // No integer lies between 0 and 1, or between -1 and 0.
        let square = Poly::monomial(monomial, Int::ONE);
        rows.extend(
            [square.plus(&Poly::leaf(x)), square.minus(&Poly::leaf(x))]
                .map(|row| (row, Range::at_least(0))),
        );
    }
}

fn describe_leaf(simplifier: &mut Simplifier, leaf: Term, rows: &mut Rows) {
    let (op, this) = (simplifier.algebra.terms.op(leaf), Poly::leaf(leaf));
    let mut natural = |poly: Poly| rows.push((poly, Range::at_least(0)));
    if op == Op::Abs {
        let inner = simplifier.algebra.poly(simplifier.algebra.terms.args(leaf)[0]);
        natural(this.minus(&inner));
        natural(this.plus(&inner));
    }
    if !matches!(op, Op::Exp | Op::Div | Op::Mod) {
        return;
    }
    let Some((left, right)) = simplifier.algebra.operands(leaf, op) else { return };
    let (left_range, right_range) = (simplifier.range(&left), simplifier.range(&right));
    if op == Op::Exp {
        if left_range.is_positive() {
            // Bernoulli's inequality, and a factor is at most the product.
            natural(this.plus_times(&(Int::ONE - left_range.smallest()), &right).plus_constant(-1));
            if right_range.is_positive() {
                natural(this.minus(&left));
            }
        }
    } else if right_range.is_positive() {
        // dividend = divisor·quotient + remainder, with 0 ≤ remainder < divisor.
        let quotient = Poly::leaf(simplifier.algebra.leaf(Op::Div, &left, &right));
        let Some(remainder) = right.times(&quotient).map(|product| left.minus(&product)) else {
            return;
        };
        if op == Op::Mod {
            natural(right.minus(&this).plus_constant(-1));
            rows.push((remainder.minus(&this), Range::point(Int::ZERO)));
        } else {
            natural(right.minus(&remainder).plus_constant(-1));
            natural(remainder);
        }
    }
}
