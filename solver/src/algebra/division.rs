//! The simplifier's rules for `div` and `mod`.
//!
//! All rest on one fact: if d ≠ 0 and p = q·d + r, then p div d = q + r div d and p mod d =
//! r mod d. A divisor that may be 0 leaves the term as it is.

use super::{Monomial, Poly, Simplifier, Sum, monomial_quotient};
use crate::recursion::deep;
use crate::term::number::floor_div;
use crate::term::{IBig, Op, Term, number};
use dashu_base::Gcd;

/// The steps of one polynomial division.
const MAX_STEPS: usize = 64;
/// Numbers in a modular exponentiation have at most this many bits.
const MAX_MODULAR_BITS: usize = 2048;

impl Simplifier<'_, '_> {
    /// `op` is `Div` or `Mod`.
    pub fn division(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        if !self.is_nonzero(divisor) {
            return Poly::leaf(self.algebra.leaf(op, dividend, divisor));
        }
        let range = self.range(divisor);
        if range.is_negative() && !range.is_positive() {
            let result = self.by_nonzero(op, dividend, &divisor.negated());
            return if op == Op::Div { result.negated() } else { result };
        }
        self.by_nonzero(op, dividend, divisor)
    }

    fn by_nonzero(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        let congruent = (op == Op::Mod).then(|| self.congruent(dividend, divisor));
        let dividend = congruent.as_ref().unwrap_or(dividend);
        if let Some(quotient) =
            (op == Op::Div).then(|| self.of_quotient(dividend, divisor)).flatten()
        {
            return quotient;
        }
        if let Some(divisor) = divisor.as_constant() {
            return self.by_positive_constant(op, dividend, divisor);
        }
        let (quotient, rest) = self.long_division(dividend, divisor);
        let gap = divisor.minus(&rest);
        let is_reduced =
            rest.is_zero() || (self.range(&rest).is_natural() && self.range(&gap).is_positive());
        match (op, is_reduced) {
            (Op::Div, true) => quotient,
            (Op::Div, false) => quotient.plus(&Poly::leaf(self.algebra.leaf(op, &rest, divisor))),
            (_, true) => rest,
            (_, false) => Poly::leaf(self.algebra.leaf(op, &rest, divisor)),
        }
    }

    fn by_positive_constant(&mut self, op: Op, dividend: &Poly, divisor: &IBig) -> Poly {
        // Coefficients go to the remainder nearest to 0, which keeps x - y as it is.
        let half = (divisor - 1) / 2;
        let quotient = dividend.map_coefficients(|c| floor_div(&(c + &half), divisor));
        let rest = dividend.plus_times(&-divisor, &quotient);
        for (whole, part) in [(&quotient, &rest), (&Poly::default(), dividend)] {
            if let Some(block) = self.range(part).floor_div(divisor).as_point() {
                return match op {
                    Op::Div => whole.clone().plus_constant(block.clone()),
                    _ => part.clone().plus_constant(-(block * divisor)),
                };
            }
        }
        // (g·x + c) div (g·d) = (x + c div g) div d, and the remainder follows from that.
        let common = IBig::from(rest.content().gcd(divisor));
        let spare = number::modulo(&rest.constant, &common);
        let (rest, divisor) = (rest.map_coefficients(|c| floor_div(c, &common)), divisor / &common);
        // (x + 1) mod 2 = 1 - x mod 2, so that all parities of x share one leaf.
        let flip = op == Op::Mod && divisor == IBig::from(2) && number::is_odd(&rest.constant);
        let rest = rest.plus_constant(-i32::from(flip));
        let leaf = Poly::leaf(self.algebra.leaf(op, &rest, &Poly::constant(divisor)));
        match op {
            Op::Div => quotient.plus(&leaf),
            _ if flip => leaf.negated().plus_constant(1).scaled(&common).plus_constant(spare),
            _ => leaf.scaled(&common).plus_constant(spare),
        }
    }

    /// (x div a) div b = x div (a·b) for positive a and b.
    fn of_quotient(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        let (inner, first) = self.algebra.operands(dividend.as_leaf()?, Op::Div)?;
        let both = first.times(divisor)?;
        let positive = self.range(&first).is_positive() && self.range(divisor).is_positive();
        positive.then(|| deep(|| self.by_nonzero(Op::Div, &inner, &both)))
    }

    /// A simpler polynomial that is congruent to `poly`.
    fn congruent(&mut self, poly: &Poly, modulus: &Poly) -> Poly {
        let mut sum = Sum::default();
        for (monomial, coefficient) in poly.all_terms() {
            let mut product = Poly::constant(coefficient.clone());
            for &leaf in monomial {
                let simpler =
                    self.congruent_leaf(leaf, modulus).unwrap_or_else(|| Poly::leaf(leaf));
                product = self.product(&product, &simpler);
            }
            sum.add(&IBig::ONE, &product);
        }
        sum.finish()
    }

    fn congruent_leaf(&mut self, leaf: Term, modulus: &Poly) -> Option<Poly> {
        if let Some((inner, multiple)) = self.algebra.operands(leaf, Op::Mod) {
            let divides = match modulus.as_constant() {
                Some(modulus) => multiple.all_terms().all(|(_, c)| (c % modulus).is_zero()),
                None => self.long_division(&multiple, modulus).1.is_zero(),
            };
            return (divides && self.is_nonzero(&multiple)).then(|| (*inner).clone());
        }
        let modulus = modulus.as_constant()?;
        let (base, exponent) = self.algebra.operands(leaf, Op::Exp)?;
        let (base, exponent) = (base.as_constant()?, exponent.as_constant()?);
        let bits = number::bits(exponent).max(number::bits(modulus));
        self.algebra.spend(bits);
        (bits <= MAX_MODULAR_BITS)
            .then(|| Poly::constant(number::exp_modulo(base, exponent, modulus)))
    }

    /// Some `(quotient, rest)` with dividend = quotient·divisor + rest. A divisor with several
    /// terms is divided out only if that leaves fewer terms.
    fn long_division(&mut self, dividend: &Poly, divisor: &Poly) -> (Poly, Poly) {
        let (mut quotient, mut rest) = (Poly::default(), dividend.clone());
        let Some((lead, lead_coefficient)) = divisor.terms().last() else {
            return (quotient, rest);
        };
        if divisor.all_terms().count() == 1 {
            return self.by_monomial(dividend, lead, lead_coefficient);
        }
        for _ in 0..MAX_STEPS {
            let step = rest.terms().iter().rev().find_map(|(monomial, c)| {
                let factor = monomial_quotient(monomial, lead)?;
                (c % lead_coefficient)
                    .is_zero()
                    .then(|| Poly::monomial(&factor, c / lead_coefficient))
            });
            let Some((multiple, step)) = step.and_then(|step| Some((step.times(divisor)?, step)))
            else {
                break;
            };
            self.algebra.spend(rest.terms().len());
            (quotient, rest) = (quotient.plus(&step), rest.minus(&multiple));
        }
        if rest.terms().len() < dividend.terms().len() {
            (quotient, rest)
        } else {
            (Poly::default(), dividend.clone())
        }
    }

    fn by_monomial(&mut self, dividend: &Poly, divisor: &[Term], scale: &IBig) -> (Poly, Poly) {
        let (mut quotient, mut rest) = (Sum::default(), Sum::default());
        for (monomial, coefficient) in dividend.all_terms() {
            let divided = (coefficient % scale).is_zero().then(|| {
                let exact = monomial_quotient(monomial, divisor);
                exact.map(|exact| Poly::monomial(&exact, IBig::ONE)).or_else(|| match divisor {
                    &[power] => self.by_lower_power(monomial, power),
                    _ => None,
                })
            });
            match divided.flatten() {
                Some(divided) => quotient.add(&(coefficient / scale), &divided),
                None => rest.add_term(Monomial::from_slice(monomial), coefficient.clone()),
            }
        }
        (quotient.finish(), rest.finish())
    }

    /// (c·b)^k / b^j = c^k·b^(k - j), where the facts show 0 ≤ j ≤ k.
    fn by_lower_power(&mut self, monomial: &[Term], power: Term) -> Option<Poly> {
        let (base, low) = self.algebra.operands(power, Op::Exp)?;
        if !self.algebra.config.divisibility || !self.range(&low).is_natural() {
            return None;
        }
        monomial.iter().find_map(|&leaf| {
            let (other_base, high) = self.algebra.operands(leaf, Op::Exp)?;
            let gap = high.minus(&low);
            let cofactor = match (other_base.as_constant(), base.as_constant()) {
                _ if other_base == base => IBig::ONE,
                (Some(multiple), Some(base)) if !base.is_zero() && (multiple % base).is_zero() => {
                    multiple / base
                }
                _ => return None,
            };
            if !self.range(&gap).is_natural() {
                return None;
            }
            let others = monomial_quotient(monomial, &[leaf])?;
            self.power(&base, &gap)
                .times(&self.power(&Poly::constant(cofactor), &high))?
                .times(&Poly::monomial(&others, IBig::ONE))
        })
    }
}
