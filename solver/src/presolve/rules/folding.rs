//! States a remainder by p - c in the digits of radix p, where the goal has those.
//!
//! x is (p - c)·(x div p) more than y = c·(x div p) + x mod p, so both have the same remainder. It is
//! written with the quotient of y, which is small where x has two digits.
//!
//! With m = 2^k - 1 and y = x div 2^k + x mod 2^k: x mod m = y - m·(y div m)

use crate::algebra::{Atom, Constraint, Poly, Relation};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

pub fn consequences(simplifier: &mut Simplifier, fact: &Constraint) -> Option<Vec<Atom>> {
    Some(fact.form.leaves().filter_map(|leaf| folded(simplifier, leaf)).collect())
}

fn folded(simplifier: &mut Simplifier, remainder: Term) -> Option<Atom> {
    let (whole, modulus) = simplifier.algebra.operands(remainder, Op::Mod)?;
    let power = modulus.shifted_leaf().filter(|_| !modulus.constant.is_zero())?;
    let radix = (simplifier.algebra.terms.op(power) == Op::Exp).then(|| Poly::leaf(power))?;
    let high = simplifier.algebra.leaf(Op::Div, &whole, &radix);
    let has_digits = simplifier.facts.leaves().contains(&high);
    if !has_digits || !simplifier.is_nonzero(&radix) || !simplifier.is_nonzero(&modulus) {
        return None;
    }
    let low = simplifier.division(Op::Mod, &whole, &radix);
    let sum = low.plus_times(&-&modulus.constant, &Poly::leaf(high));
    let periods = simplifier.division(Op::Div, &sum, &modulus);
    let difference = sum.minus(&modulus.times(&periods)?).minus(&Poly::leaf(remainder));
    Some(Atom::Formula(simplifier.algebra.compare(difference, Relation::Equal)))
}
