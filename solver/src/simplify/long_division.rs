//! Divides polynomials by one another, and powers by lower ones.

use super::Simplifier;
use crate::algebra::{Monomial, Poly, Sum, monomial_quotient};
use crate::number::{self, Int};
use crate::term::{Op, Term};
use std::collections::BTreeSet;

/// The steps of one polynomial division.
const MAX_STEPS: usize = 64;

/// A leaf that is some base to a natural `exponent`, times a `cofactor` given as base and exponent.
struct Factor {
    leaf: Term,
    exponent: Poly,
    cofactor: (Poly, Poly),
}

impl Simplifier<'_, '_> {
    /// Some `(quotient, rest)` with dividend = quotient·divisor + rest. A divisor with several
    /// terms is divided out only if that leaves fewer terms.
    pub fn long_division(&mut self, dividend: &Poly, divisor: &Poly) -> (Poly, Poly) {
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
            (quotient, rest) = (quotient.plus(&step), rest.minus(&multiple));
        }
        if rest.len() < dividend.len() {
            (quotient, rest)
        } else {
            (Poly::default(), dividend.clone())
        }
    }

    /// The quotient and the rest after taking out the terms with a power of `base` other than the
    /// zeroth: b^e = b·b^(e - 1).
    pub(super) fn without_powers_of(&mut self, dividend: &Poly, base: &Int) -> (Poly, Poly) {
        let (mut quotient, mut rest) = (Poly::default(), dividend.clone());
        for (monomial, coefficient) in dividend.terms() {
            let lowered = monomial.iter().find_map(|&leaf| {
                let (own, exponent) = self.algebra.operands(leaf, Op::Exp)?;
                if own.as_constant() != Some(base) || !self.range(&exponent).is_positive() {
                    return None;
                }
                let others =
                    Poly::monomial(&monomial_quotient(monomial, &[leaf])?, coefficient.clone());
                self.power(&own, &(*exponent).clone().plus_constant(-1)).times(&others)
            });
            if let Some(lowered) = lowered {
                quotient = quotient.plus(&lowered);
                rest = rest.minus(&Poly::monomial(monomial, coefficient.clone()));
            }
        }
        (quotient, rest)
    }

    /// A positive power that divides all `polys`, and their quotients by it.
    pub fn common_power<const N: usize>(&mut self, polys: [&Poly; N]) -> Option<(Term, [Poly; N])> {
        if !self.algebra.config.divisibility || polys.iter().any(|poly| !poly.constant.is_zero()) {
            return None;
        }
        let terms = &*self.algebra.terms;
        let leaves = polys.iter().flat_map(|poly| poly.leaves());
        let powers: BTreeSet<Term> = leaves.filter(|&leaf| terms.op(leaf) == Op::Exp).collect();
        powers.into_iter().find_map(|power| {
            if self.algebra.is_exhausted() || !self.leaf_range(power).is_positive() {
                return None;
            }
            let divided = polys.map(|poly| self.by_monomial(poly, &[power], &Int::ONE));
            let is_exact = divided.iter().all(|(_, rest)| rest.is_zero());
            is_exact.then(|| (power, divided.map(|(quotient, _)| quotient)))
        })
    }

    fn by_monomial(&mut self, dividend: &Poly, divisor: &[Term], scale: &Int) -> (Poly, Poly) {
        let (mut quotient, mut rest) = (Sum::default(), Sum::default());
        for (monomial, coefficient) in dividend.all_terms() {
            let divided = match (monomial_quotient(monomial, divisor), divisor) {
                _ if !(coefficient % scale).is_zero() => None,
                (Some(exact), _) => Some(Poly::monomial(&exact, coefficient / scale)),
                (None, &[power]) => self.by_lower_power(coefficient / scale, monomial, power),
                _ => None,
            };
            match divided {
                Some(divided) => quotient.add(&Int::ONE, &divided),
                None => rest.add_term(Monomial::from_slice(monomial), coefficient.clone()),
            }
        }
        (quotient.finish(), rest.finish())
    }

    /// (c·b)^k / b^j = c^k·b^(k - j), where the facts show 0 ≤ j ≤ k. The exponent k is collected
    /// from as many factors as it takes, and from the coefficient last.
    fn by_lower_power(
        &mut self,
        mut coefficient: Int,
        monomial: &[Term],
        power: Term,
    ) -> Option<Poly> {
        let (base, low) = self.algebra.operands(power, Op::Exp)?;
        if !self.algebra.config.divisibility || !self.range(&low).is_natural() {
            return None;
        }
        let (base, low) =
            match base.as_constant().and_then(|base| self.algebra.factoriser.least_root(base)) {
                Some((root, degree)) => (Poly::constant(root), low.scaled(&degree.into())),
                None => ((*base).clone(), (*low).clone()),
            };
        let mut factors: Vec<Factor> =
            monomial.iter().filter_map(|&leaf| self.factor(leaf, &base)).collect();
        if let Some(enough) =
            factors.iter().position(|factor| self.range(&factor.exponent.minus(&low)).is_natural())
        {
            factors = vec![factors.swap_remove(enough)];
        }
        let mut gap = factors.iter().fold(low.negated(), |gap, factor| gap.plus(&factor.exponent));
        let lacking = -self.range(&gap).low.filter(|_| !factors.is_empty())?;
        if lacking > Int::ZERO {
            let part = number::exp(base.as_constant()?, &lacking, coefficient.bits())?;
            coefficient = (!part.is_zero() && (&coefficient % &part).is_zero())
                .then(|| coefficient / part)?;
            gap = gap.plus_constant(lacking);
        }
        let used: Monomial = factors.iter().map(|factor| factor.leaf).collect();
        let others = Poly::monomial(&monomial_quotient(monomial, &used)?, coefficient);
        let quotient = self.power(&base, &gap).times(&others)?;
        factors.iter().try_fold(quotient, |product, Factor { cofactor: (number, exponent), .. }| {
            product.times(&self.power(number, exponent))
        })
    }

    /// Splits `leaf` if it is a power of `base`, or of a numeral that `base` divides.
    fn factor(&mut self, leaf: Term, base: &Poly) -> Option<Factor> {
        let (own, exponent) = self.algebra.operands(leaf, Op::Exp)?;
        let (mut rest, mut multiplicity) = (Int::ONE, usize::from(*own == *base));
        if let (0, Some(own), Some(base)) = (multiplicity, own.as_constant(), base.as_constant()) {
            rest = own.clone();
            while multiplicity < MAX_STEPS && base.abs().bits() > 1 && (&rest % base).is_zero() {
                (rest, multiplicity) = (rest / base, multiplicity + 1);
            }
        }
        let exponent = (multiplicity > 0).then(|| self.magnitude(&exponent))?;
        Some(Factor {
            leaf,
            exponent: exponent.scaled(&multiplicity.into()),
            cofactor: (Poly::constant(rest), exponent),
        })
    }
}
