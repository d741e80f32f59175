//! Simplifies a dividend in ways that keep its remainder. Sums, products and powers of congruent
//! numbers are congruent.

use super::Simplifier;
use crate::algebra::{Poly, Sum, degrees};
use crate::limits::deep;
use crate::number::modular::{self, small_modulus};
use crate::number::{self, Int};
use crate::term::{Op, Term};

/// Numbers in a modular exponentiation have at most this many bits.
const MAX_MODULAR_BITS: usize = 2048;

impl Simplifier<'_, '_> {
    /// A simpler polynomial that is congruent to `poly`. The modulus is not 0.
    pub fn congruent(&mut self, poly: &Poly, modulus: &Poly) -> Poly {
        if let Some(joined) = self.with_joined_digits(poly, modulus) {
            return deep(|| self.congruent(&joined, modulus));
        }
        let mut sum = Sum::default();
        for (monomial, coefficient) in poly.all_terms() {
            let mut product = Poly::constant(coefficient.clone());
            for &leaf in monomial {
                let simpler = (self.congruent_leaf(leaf, modulus))
                    .or_else(|| self.gap_to(leaf, modulus).filter(|_| monomial.len() > 1))
                    .unwrap_or_else(|| Poly::leaf(leaf));
                product = self.product(&product, &simpler);
            }
            sum.add(&Int::ONE, &product);
        }
        let is_parity = self.algebra.config.words && modulus.as_constant() == Some(&Int::from(2));
        if is_parity { without_repeated_factors(&sum.finish()) } else { sum.finish() }
    }

    /// As x = d·(x div d) + x mod d, a·(x mod d) + b·(x div d) is congruent to a·x if b is to a·d.
    /// That folds the digits of radix 2^k modulo 2^k - c.
    fn with_joined_digits(&mut self, poly: &Poly, modulus: &Poly) -> Option<Poly> {
        let has = |op| poly.leaves().any(|leaf| self.algebra.terms.op(leaf) == op);
        let is_sum = modulus.len() + usize::from(!modulus.constant.is_zero()) > 1;
        if !is_sum || !self.algebra.config.divisibility || !has(Op::Div) || !has(Op::Mod) {
            return None;
        }
        poly.leaves().find_map(|leaf| {
            let op = Some(self.algebra.terms.op(leaf)).filter(|op| matches!(op, Op::Div | Op::Mod));
            let (whole, radix) = self.algebra.operands(leaf, op?)?;
            if self.algebra.is_exhausted() || !self.is_nonzero(&radix) {
                return None;
            }
            let [low, high] =
                [Op::Mod, Op::Div].map(|op| deep(|| self.division(op, &whole, &radix)).as_leaf());
            let (of_low, rest) = self.long_division(poly, &Poly::leaf(low?));
            let (of_high, rest) = self.long_division(&rest, &Poly::leaf(high?));
            let excess = of_low.times(&radix)?.minus(&of_high);
            let is_joined = !of_low.is_zero()
                && !of_high.is_zero()
                && self.long_division(&excess, modulus).1.is_zero();
            is_joined.then(|| Some(rest.plus(&of_low.times(&whole)?)))?
        })
    }

    /// The variable c, if `modulus` is the power `leaf` minus c.
    fn gap_to(&self, leaf: Term, modulus: &Poly) -> Option<Poly> {
        let terms = &*self.algebra.terms;
        let may_be = modulus.len() == 2 && terms.op(leaf) == Op::Exp;
        let gap = (may_be && self.algebra.config.divisibility)
            .then(|| Poly::leaf(leaf).minus(modulus))?;
        gap.as_leaf().is_some_and(|gap| terms.is_var(gap)).then_some(gap)
    }

    fn congruent_leaf(&mut self, leaf: Term, modulus: &Poly) -> Option<Poly> {
        if self.algebra.is_exhausted() || !matches!(self.algebra.terms.op(leaf), Op::Mod | Op::Exp)
        {
            return None;
        }
        let key = (leaf, modulus.clone());
        if let Some(known) = self.memo.congruences.get(&key) {
            return known.clone();
        }
        let simpler = self.congruent_remainder_or_power(leaf, modulus);
        self.memo.congruences.insert(key, simpler.clone());
        simpler
    }

    fn congruent_remainder_or_power(&mut self, leaf: Term, modulus: &Poly) -> Option<Poly> {
        if let Some((inner, multiple)) = self.algebra.operands(leaf, Op::Mod) {
            let divides =
                self.is_nonzero(&multiple) && deep(|| self.reduced(&multiple, modulus)).is_zero();
            return divides.then(|| deep(|| self.congruent(&inner, modulus)));
        }
        let (base, exponent) = self.algebra.operands(leaf, Op::Exp)?;
        if let (Some(base), Some(modulus)) = (base.as_constant(), modulus.as_constant()) {
            return self.numeral_residue(base, &exponent, modulus).map(Poly::constant);
        }
        if !self.algebra.config.divisibility {
            return None;
        }
        let simpler = deep(|| self.reduced(&base, modulus));
        if simpler != *base {
            return Some(self.power(&simpler, &exponent));
        }
        match self.stated_remainder(&base, modulus) {
            Some(remainder) => Some(self.power(&remainder, &exponent)),
            None => self.by_shifted_power(&base, &exponent, modulus),
        }
    }

    /// A congruent polynomial without the evident multiples of `modulus`.
    fn reduced(&mut self, poly: &Poly, modulus: &Poly) -> Poly {
        if poly == modulus {
            return Poly::default();
        }
        let congruent = self.congruent(poly, modulus);
        match modulus.as_constant() {
            Some(modulus) => congruent.map_coefficients(|coefficient| coefficient % modulus),
            None => self.long_division(&congruent, modulus).1,
        }
    }

    /// What a fact makes `poly` congruent to, if that is a numeral or an older term. So no two terms
    /// take turns.
    fn stated_remainder(&mut self, poly: &Poly, modulus: &Poly) -> Option<Poly> {
        let own = poly.as_leaf()?;
        let remainder = self.algebra.leaf(Op::Mod, poly, modulus);
        self.facts.equations().find_map(|(form, value)| {
            let sign = form.coefficient(&[remainder]).filter(|c| c.is_unit())?;
            let mut equal = form.solved_for(remainder, sign, value).scaled(sign);
            if let Some((inner, divisor)) =
                equal.as_leaf().and_then(|leaf| self.algebra.operands(leaf, Op::Mod))
                && *divisor == *modulus
            {
                equal = (*inner).clone();
            }
            // The facts may still name variables that have been eliminated.
            let is_current = |leaf| self.algebra.terms.symbol_mask(leaf) & self.defined == 0;
            let is_older = equal.leaves().all(|leaf| leaf < own && is_current(leaf));
            is_older.then_some(equal)
        })
    }

    /// The residue of base^|exponent|, if the exponent is a numeral or makes no difference to it.
    fn numeral_residue(&mut self, base: &Int, exponent: &Poly, modulus: &Int) -> Option<Int> {
        if let Some(exponent) = exponent.as_constant() {
            let bits = exponent.bits().max(modulus.bits());
            return (bits <= MAX_MODULAR_BITS).then(|| number::exp_modulo(base, exponent, modulus));
        }
        let modulus = small_modulus(modulus).filter(|_| self.algebra.config.residues)?;
        let base = modular::residue(base, modulus);
        let start = modular::constant_from(base, modulus)?;
        let is_fixed = self.range(exponent).abs().is_at_least(&start.into());
        is_fixed.then(|| modular::pow(base, start, modulus).into())
    }

    /// Modulo b^e - c, b^(e·q + r) is c^q·b^r for natural e, q and r.
    fn by_shifted_power(&mut self, base: &Poly, exponent: &Poly, modulus: &Poly) -> Option<Poly> {
        let power = modulus.shifted_leaf().filter(|_| !modulus.constant.is_zero())?;
        let (_, step) = self.algebra.operands(power, Op::Exp).filter(|(own, _)| **own == *base)?;
        let (count, rest) = self.long_division(exponent, &step);
        if count.is_zero()
            || ![&*step, &count, &rest].iter().all(|part| self.range(part).is_natural())
        {
            return None;
        }
        self.power(&Poly::constant(-&modulus.constant), &count).times(&self.power(base, &rest))
    }
}

/// A square has the parity of its root.
fn without_repeated_factors(poly: &Poly) -> Poly {
    let mut sum = Sum::default();
    for (monomial, coefficient) in poly.all_terms() {
        sum.add_term(degrees(monomial).map(|(leaf, _)| leaf).collect(), coefficient.clone());
    }
    sum.finish()
}
