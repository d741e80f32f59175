//! The simplifier's rules for powers. They hold for exponents of either sign, because
//! `exp` takes the exponent's magnitude and |x|·|y| = |x·y|.

use super::Simplifier;
use crate::algebra::{MAX_COEFFICIENT_BITS, MAX_EXPANDED_DEGREE, Poly, Relation};
use crate::limits::deep;
use crate::number::{self, Int};
use crate::term::Op;

impl Simplifier<'_, '_> {
    /// base^|exponent|.
    pub fn power(&mut self, base: &Poly, exponent: &Poly) -> Poly {
        let inner = base.as_leaf().and_then(|leaf| self.algebra.operands(leaf, Op::Exp));
        let is_numeral_power =
            inner.as_ref().is_some_and(|(_, count)| count.as_constant().is_some());
        let count = exponent.as_constant().filter(|_| !is_numeral_power);
        if let Some(power) = count.and_then(|count| self.expanded(base, count)) {
            return power;
        }
        if let Some((base, inner_exponent)) = inner {
            let exponent = self.product(&inner_exponent, exponent);
            return deep(|| self.power(&base, &exponent));
        }
        match base.as_constant() {
            Some(value) if value.is_one() => return Poly::constant(1),
            Some(value) if value.is_zero() => {
                let is_zero = self.atom(exponent.clone(), Relation::Equal);
                let is_zero = self.nested(is_zero);
                return self.either(is_zero, &Poly::constant(1), &Poly::default());
            }
            _ => {}
        }
        // Under contradictory facts the range is empty, and so is both.
        let range = self.range(base);
        if self.algebra.config.normal_form && range.is_negative() && !range.is_natural() {
            let (sign, magnitude) =
                (self.alternating(exponent), self.power(&base.negated(), exponent));
            return self.product(&sign, &magnitude);
        }
        let exponent = match exponent.as_leaf() {
            Some(leaf) if self.algebra.terms.op(leaf) == Op::Abs => {
                (*self.algebra.poly(self.algebra.terms.args(leaf)[0])).clone()
            }
            _ => self.oriented(exponent).0,
        };
        Poly::leaf(self.algebra.leaf(Op::Exp, base, &exponent))
    }

    /// (-1)^exponent, as 1 - 2·(exponent mod 2).
    pub fn alternating(&mut self, exponent: &Poly) -> Poly {
        let parity = self.division(Op::Mod, exponent, &Poly::constant(2));
        parity.scaled(&Int::from(-2)).plus_constant(1)
    }

    fn expanded(&mut self, base: &Poly, count: &Int) -> Option<Poly> {
        let power = match base.as_constant() {
            Some(base) => Poly::constant(number::exp(base, count, MAX_COEFFICIENT_BITS)?),
            None => {
                let count = usize::try_from(count.abs()).ok()?;
                let affordable = count <= 2 || !self.algebra.is_exhausted();
                (count <= MAX_EXPANDED_DEGREE && affordable).then(|| base.pow(count))??
            }
        };
        Some(power)
    }
}
