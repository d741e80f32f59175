//! What the facts say about the range of a polynomial, by interval arithmetic.

use super::Simplifier;
use crate::algebra::{Poly, Range, degrees};
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Op, Term};

impl Simplifier<'_, '_> {
    pub fn range(&mut self, poly: &Poly) -> Range {
        let range = self.range_by_leaves(poly);
        if poly.degree() <= 1 && poly.len() <= 1 {
            return range;
        }
        let (form, scale, offset) = poly.clone().into_form();
        match self.facts.domain(&form) {
            Some(domain) => range.meet(&domain.range.scaled(&scale).plus(&Range::point(offset))),
            None => range,
        }
    }

    pub(super) fn range_by_leaves(&mut self, poly: &Poly) -> Range {
        let mut range = Range::point(poly.constant.clone());
        for (monomial, coefficient) in poly.terms() {
            range = range.plus(&self.monomial_range(monomial).scaled(coefficient));
            if range == Range::ALL {
                break;
            }
        }
        range
    }

    pub fn monomial_range(&mut self, monomial: &[Term]) -> Range {
        let factors = degrees(monomial).map(|(leaf, degree)| match degree {
            1 => self.leaf_range(leaf),
            _ => self.leaf_range(leaf).pow(degree),
        });
        factors.reduce(|left, right| left.times(&right)).unwrap_or(Range::point(Int::ONE))
    }

    pub fn leaf_range(&mut self, leaf: Term) -> Range {
        let inherent = self.inherent_range(leaf);
        match self.facts.leaf_domain(leaf) {
            Some(domain) => inherent.meet(&domain.range),
            None => inherent,
        }
    }

    /// The range that follows from the leaf's operator and arguments.
    pub(super) fn inherent_range(&mut self, leaf: Term) -> Range {
        if self.algebra.terms.is_var(leaf) {
            return Range::ALL;
        }
        if let Some(known) = self.memo.ranges.get(&leaf) {
            return known.clone();
        }
        let range = deep(|| self.range_of_operator(leaf));
        self.memo.ranges.insert(leaf, range.clone());
        range
    }

    fn range_of_operator(&mut self, leaf: Term) -> Range {
        let (op, args) = (self.algebra.terms.op(leaf), self.algebra.terms.owned_args(leaf));
        let mut arg = |index: usize| self.range(&self.algebra.poly(args[index]));
        match op {
            Op::Exp => {
                let (base, exponent) = (arg(0), arg(1));
                let is_even = self.algebra.poly(args[1]).all_terms().all(|(_, c)| !c.is_odd());
                Range::exp(&if is_even { base.abs() } else { base }, &exponent)
            }
            Op::Abs => arg(0).abs(),
            Op::Ite => arg(1).hull(&arg(2)),
            Op::Div | Op::Mod => {
                let (dividend, divisor) = (arg(0), arg(1));
                if self.is_nonzero(&self.algebra.poly(args[1])) {
                    range_of_division(op, &dividend, &divisor)
                } else {
                    Range::ALL
                }
            }
            _ => match self.algebra.terms.range_of_word(leaf) {
                Some((low, high)) => Range { low: Some(low), high: Some(high) },
                None => Range::ALL,
            },
        }
    }

    pub fn is_nonzero(&mut self, poly: &Poly) -> bool {
        if !self.range(poly).contains(&Int::ZERO) {
            return true;
        }
        let (form, scale, offset) = poly.clone().into_form();
        if poly.is_zero() || !(&offset % &scale).is_zero() {
            return !poly.is_zero();
        }
        let root = -offset / scale;
        if self.facts.domain(&form).is_some_and(|domain| domain.holes.contains(&root)) {
            return true;
        }
        match (form.terms(), form.as_leaf()) {
            _ if !root.is_zero() => false,
            (_, Some(leaf)) => self.is_power_of_nonzero(leaf),
            ([(monomial, _)], None) => {
                degrees(monomial).all(|(leaf, _)| self.is_nonzero(&Poly::leaf(leaf)))
            }
            _ => false,
        }
    }

    fn is_power_of_nonzero(&mut self, leaf: Term) -> bool {
        let Some((base, _)) = self.algebra.operands(leaf, Op::Exp) else { return false };
        if let Some(&known) = self.memo.nonzero.get(&leaf) {
            return known;
        }
        let is_nonzero = deep(|| self.is_nonzero(&base));
        self.memo.nonzero.insert(leaf, is_nonzero);
        is_nonzero
    }
}

/// For a divisor that is not 0.
fn range_of_division(op: Op, dividend: &Range, divisor: &Range) -> Range {
    if op == Op::Mod {
        let below_divisor = Range { low: Some(Int::ZERO), high: divisor.abs().high.map(|d| d - 1) };
        let high = dividend.high.clone().filter(|_| dividend.is_natural());
        return below_divisor.meet(&Range { low: None, high });
    }
    match (&divisor.low, divisor.as_point()) {
        (Some(low), Some(_)) if divisor.is_positive() => dividend.floor_div(low),
        // A larger divisor moves the quotient towards 0.
        (Some(low), None) if divisor.is_positive() => {
            dividend.floor_div(low).hull(&Range::point(Int::ZERO))
        }
        _ => Range::within(dividend.abs().high),
    }
}
