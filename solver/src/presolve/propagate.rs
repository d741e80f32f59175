//! Derives bounds on single leaves from the facts.

use crate::algebra::{Monomial, Poly, Range, Simplifier, degrees, monomial_quotient};
use crate::term::{IBig, Op, Term, number};
use dashu_base::UnsignedAbs;

/// Bounds that follow from the facts and are tighter than the known ones.
pub fn bounds(simplifier: &mut Simplifier) -> Vec<(Term, Range)> {
    let mut found = Vec::new();
    for (form, domain) in simplifier.facts.domains() {
        simplifier.algebra.spend(2 * form.terms().len());
        if let Some(leaf) = form.as_leaf() {
            found.extend(residue_class(simplifier, leaf, &domain.range));
            found.extend(magnitude(simplifier, leaf, &domain.range));
            if simplifier.algebra.config.roots {
                found.extend(arguments(simplifier, leaf, &domain.range).into_iter().flatten());
            }
        } else {
            summands(simplifier, form, &domain.range, &mut found);
        }
    }
    found.retain(|(leaf, range)| {
        let known = simplifier.leaf_range(*leaf);
        known.clone().meet(range) != known
    });
    found
}

/// Each summand is the whole minus the others.
fn summands(
    simplifier: &mut Simplifier,
    form: &Poly,
    whole: &Range,
    found: &mut Vec<(Term, Range)>,
) {
    let negated =
        |(monomial, c): &(Monomial, IBig)| simplifier.monomial_range(monomial).scaled(&-c);
    let negated: Vec<Range> = form.terms().iter().map(negated).collect();
    let mut from_the_end = vec![Range::point(IBig::ZERO)];
    for range in negated.iter().rev() {
        from_the_end.push(range.plus(&from_the_end[from_the_end.len() - 1]));
    }
    let mut before = whole.clone();
    for (index, (monomial, coefficient)) in form.terms().iter().enumerate() {
        let range = before.plus(&from_the_end[negated.len() - 1 - index]).unscaled(coefficient);
        before = before.plus(&negated[index]);
        match monomial[..] {
            _ if range == Range::ALL => {}
            [leaf] => found.push((leaf, range)),
            _ => factors(simplifier, monomial, range, found),
        }
    }
}

/// A factor is at most the product divided by the least that the other factors can be.
fn factors(
    simplifier: &mut Simplifier,
    monomial: &[Term],
    range: Range,
    found: &mut Vec<(Term, Range)>,
) {
    let range = range.meet(&simplifier.monomial_range(monomial));
    for (leaf, degree) in degrees(monomial) {
        let others = monomial_quotient(monomial, &vec![leaf; degree]).unwrap_or_default();
        let others = simplifier.monomial_range(&others);
        let least = others.abs().smallest();
        if least.is_zero() && range.contains(&IBig::ZERO) {
            continue;
        }
        let limit =
            range.abs().high.map(|most| number::root(&(most / least.max(IBig::ONE)), degree));
        let mut bound = Range::within(limit);
        if degree % 2 == 1 && others.is_natural() && range.is_positive() {
            bound = bound.meet(&Range::at_least(1));
        }
        found.push((leaf, bound));
    }
}

/// The leaf of `poly` and its range, if `poly` is linear in one leaf and at most `limit` in
/// magnitude.
fn bounded_by(poly: &Poly, limit: IBig) -> Option<(Term, Range)> {
    let [(monomial, coefficient)] = poly.terms() else { return None };
    let range = Range::within(Some(limit)).plus(&Range::point(-&poly.constant));
    (monomial.len() == 1).then(|| (monomial[0], range.unscaled(coefficient)))
}

fn magnitude(simplifier: &Simplifier, leaf: Term, range: &Range) -> Option<(Term, Range)> {
    let algebra = &*simplifier.algebra;
    let limit = range.high.clone().filter(|_| algebra.terms.op(leaf) == Op::Abs)?;
    bounded_by(&algebra.poly(algebra.terms.args(leaf)[0]), limit)
}

/// If |s^t| ≤ v, then |t| ≤ log v to the base min |s| ≥ 2, and |s| ≤ the root of v of degree
/// min |t| ≥ 1.
fn arguments(simplifier: &mut Simplifier, leaf: Term, range: &Range) -> Option<Vec<(Term, Range)>> {
    let (base, exponent) = simplifier.algebra.operands(leaf, Op::Exp)?;
    let most = range.clone().meet(&simplifier.leaf_range(leaf)).abs().high?.max(IBig::ONE);
    let least_base = simplifier.range(&base).abs().smallest();
    let least_exponent = simplifier.range(&exponent).abs().smallest();
    let mut found = Vec::new();
    if least_base > IBig::ONE {
        found.extend(bounded_by(&exponent, most.ilog(&least_base.unsigned_abs()).into()));
    }
    if !least_exponent.is_zero() {
        let degree = usize::try_from(least_exponent).unwrap_or(usize::MAX);
        found.extend(bounded_by(&base, number::root(&most, degree)));
    }
    Some(found)
}

/// If (x + c) mod m = r, the bounds of x move inwards to the next numbers of that class.
fn residue_class(simplifier: &mut Simplifier, leaf: Term, range: &Range) -> Option<(Term, Range)> {
    let (dividend, modulus) = simplifier.algebra.operands(leaf, Op::Mod)?;
    let modulus = modulus.as_constant().filter(|modulus| !modulus.is_zero())?;
    let member = range.clone().meet(&simplifier.leaf_range(leaf)).as_point()? - &dividend.constant;
    let inner = dividend.shifted_leaf()?;
    let Range { low, high } = simplifier.leaf_range(inner);
    let low = low.map(|low| number::modulo(&(&member - &low), modulus) + low);
    let high = high.map(|high| &high - number::modulo(&(&high - &member), modulus));
    Some((inner, Range { low, high }))
}
