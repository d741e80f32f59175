//! Bounds the arguments of a bounded power.
//!
//! A power rises with the magnitudes of its arguments. So if |s^t| ≤ v, then |t| is at most the
//! logarithm of v to the base min |s| ≥ 2, and |s| at most its root of degree min |t| ≥ 1.
//!
//! 3^n ≤ 100 ⟹ n ≤ 4

use crate::algebra::{Bound, Poly, Range};
use crate::number::{self, Int};
use crate::simplify::Simplifier;
use crate::term::Op;

pub fn bounds(simplifier: &mut Simplifier, form: &Poly, range: &Range) -> Option<Vec<Bound>> {
    let power = form.as_leaf()?;
    let (base, exponent) = simplifier.algebra.operands(power, Op::Exp)?;
    let most = range.clone().meet(&simplifier.leaf_range(power)).abs().high?.max(Int::ONE);
    let least_base = simplifier.range(&base).abs().smallest();
    let least_exponent = simplifier.range(&exponent).abs().smallest();
    let mut found = Vec::new();
    if least_base > Int::ONE && exponent.is_linear_in_one_leaf() {
        found.push(((*exponent).clone(), Range::within(Some(most.ilog(&least_base).into()))));
    }
    if !least_exponent.is_zero() && base.is_linear_in_one_leaf() {
        let degree = usize::try_from(least_exponent).unwrap_or(usize::MAX);
        found.push(((*base).clone(), Range::within(Some(number::root(&most, degree)))));
    }
    Some(found)
}
