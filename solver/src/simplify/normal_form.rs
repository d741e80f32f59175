//! The exponential normal form, in which equal products of powers become the same monomial.
//!
//! It treats exp(b, e) as b^|e|, where |e| is e or -e if the facts give the sign and a leaf of its
//! own otherwise. All exponents are then natural, so these laws hold, also for a base of 0:
//! (a·b)^m = a^m·b^m, b^m·b^n = b^(m + n), and b^(m + k) = b^k·b^m for a numeral k ≥ 0.

use super::{Powers, Simplifier};
use crate::algebra::{Monomial, Poly, Sum, degrees};
use crate::limits::deep;
use crate::number::Int;
use crate::number::primes::MAX_FACTORISED;
use crate::term::{Map, Op, Term};
use std::collections::BTreeMap;

/// `factor` times each base to its natural exponent.
struct Product {
    factor: Poly,
    exponents: BTreeMap<Term, Poly>,
}

impl Simplifier<'_, '_> {
    /// `poly` with the powers of one base in each monomial made one.
    pub fn merged(&mut self, poly: &Poly) -> Poly {
        if !self.algebra.config.normal_form {
            return poly.clone();
        }
        let mut sum = Sum::default();
        for (monomial, coefficient) in poly.all_terms() {
            let Product { factor, exponents } = self.by_base(monomial);
            let merged = if factor.degree() + exponents.len() == monomial.len() {
                Poly::monomial(monomial, Int::ONE)
            } else {
                exponents.iter().fold(factor, |product, (&base, exponent)| {
                    let power = self.power(&self.algebra.poly(base), exponent);
                    self.product(&product, &power)
                })
            };
            sum.add(coefficient, &merged);
        }
        sum.finish()
    }

    /// b^k·b^e = b^(k + e), for numerals b and k > 0.
    pub(super) fn as_one_power(&mut self, poly: &Poly) -> Option<Poly> {
        let ([(monomial, scale)], true) = (poly.terms(), poly.constant.is_zero()) else {
            return None;
        };
        let (&[leaf], true) = (&monomial[..], *scale > Int::ONE) else { return None };
        let (base, exponent) = self.algebra.operands(leaf, Op::Exp)?;
        let numeral = base.as_constant().filter(|&base| *base > Int::ONE)?;
        let shift = Some(scale.ilog(numeral)).filter(|&shift| numeral.pow(shift) == *scale)?;
        let exponent = self.magnitude(&exponent).plus_constant(shift);
        Some(self.power(&base, &exponent))
    }

    /// 2·2^(k - 1) becomes 2^k where powers are merged, so that equal dividends look alike.
    pub(super) fn with_whole_powers(&mut self, poly: &Poly) -> Poly {
        let mut result = poly.clone();
        if self.powers == Powers::Apart {
            return result;
        }
        for (monomial, coefficient) in poly.terms() {
            let &[leaf] = &monomial[..] else { continue };
            let Some((base, exponent)) = self.algebra.operands(leaf, Op::Exp) else { continue };
            let Some(numeral) = base.as_constant().filter(|&base| *base > Int::ONE) else {
                continue;
            };
            if exponent.constant == Int::NEG_ONE
                && (coefficient % numeral).is_zero()
                && self.range(&exponent).is_natural()
            {
                let whole = self.power(&base, &(*exponent).clone().plus_constant(1));
                result = result.plus_times(&-coefficient, &Poly::leaf(leaf));
                result = result.plus_times(&(coefficient / numeral), &whole);
            }
        }
        result
    }

    fn by_base(&mut self, monomial: &[Term]) -> Product {
        let (mut others, mut exponents) = (Monomial::new(), BTreeMap::<Term, Poly>::new());
        for &leaf in monomial {
            let Some((_, exponent)) = self.algebra.operands(leaf, Op::Exp) else {
                others.push(leaf);
                continue;
            };
            let total = exponents.entry(self.algebra.terms.args(leaf)[0]).or_default();
            *total = total.plus(&self.magnitude(&exponent));
        }
        Product { factor: Poly::monomial(&others, Int::ONE), exponents }
    }

    /// A radix such as 2^64 stays whole unless its primes cancel more, since other facts have it so.
    pub fn normalised(&mut self, poly: &Poly) -> Option<Poly> {
        let whole = self.normalised_together(&[poly], false)?.pop()?;
        let terms = &*self.algebra.terms;
        let is_radix = |base: &Int| *base > Int::from(MAX_FACTORISED);
        let has_radix = |leaf| {
            terms.op(leaf) == Op::Exp && terms.as_int(terms.args(leaf)[0]).is_some_and(is_radix)
        };
        let split =
            whole.leaves().any(has_radix).then(|| self.normalised_together(&[poly], true)?.pop());
        Some(split.flatten().filter(|split| split.len() < whole.len()).unwrap_or(whole))
    }

    /// Equal products of powers become the same monomial in all of `polys`.
    pub fn normalised_together(&mut self, polys: &[&Poly], splits_all: bool) -> Option<Vec<Poly>> {
        let mut products = Vec::new();
        for (index, poly) in polys.iter().enumerate() {
            for (monomial, coefficient) in poly.all_terms() {
                products.push((index, self.by_prime_base(monomial, coefficient, splits_all)?));
            }
        }
        let exponents: Vec<&Poly> =
            products.iter().flat_map(|(_, product)| product.exponents.values()).collect();
        if self.algebra.is_exhausted() {
            return None;
        }
        if exponents
            .iter()
            .flat_map(|exponent| exponent.leaves())
            .any(|leaf| self.algebra.terms.op(leaf) == Op::Exp)
        {
            let normal = deep(|| self.normalised_together(&exponents, splits_all))?;
            let exponents =
                products.iter_mut().flat_map(|(_, product)| product.exponents.values_mut());
            exponents.zip(normal).for_each(|(exponent, normal)| *exponent = normal);
        }
        // Exponents of one base that differ by a constant are all shifted to the least of them.
        let core = |base: Term, exponent: &Poly| {
            (base, exponent.clone().plus_constant(-&exponent.constant))
        };
        let mut least: Map<(Term, Poly), Int> = Map::default();
        for (&base, exponent) in products.iter().flat_map(|(_, product)| &product.exponents) {
            let known =
                least.entry(core(base, exponent)).or_insert_with(|| exponent.constant.clone());
            *known = known.clone().min(exponent.constant.clone());
        }
        let mut sums: Vec<Sum> = polys.iter().map(|_| Sum::default()).collect();
        for (index, Product { mut factor, exponents }) in products {
            for (base, exponent) in exponents {
                let shift = &exponent.constant - &least[&core(base, &exponent)];
                let base = self.algebra.poly(base);
                factor = factor.times(&base.pow(usize::try_from(&shift).ok()?)?)?;
                factor = factor.times(&self.power(&base, &exponent.plus_constant(-shift)))?;
            }
            sums[index].add(&Int::ONE, &factor);
        }
        Some(sums.into_iter().map(Sum::finish).collect())
    }

    /// Like [`Self::by_base`], with each base split into its sign, its primes and its factors.
    fn by_prime_base(
        &mut self,
        monomial: &[Term],
        coefficient: &Int,
        splits_all: bool,
    ) -> Option<Product> {
        let whole = self.by_base(monomial);
        let mut factor = whole.factor.scaled(coefficient);
        let mut exponents = BTreeMap::<Term, Poly>::new();
        for (base, exponent) in whole.exponents {
            let (scale, parts) = factors(&self.algebra.poly(base));
            if scale < Int::ZERO {
                factor = factor.times(&self.alternating(&exponent))?;
            }
            for (part, multiplicity) in
                self.primes(scale.abs(), splits_all).into_iter().chain(parts)
            {
                let total = exponents.entry(self.algebra.term(&part)).or_default();
                *total = total.plus_times(&multiplicity.into(), &exponent);
            }
        }
        // A numeral exponent is what is left of n + (k - n), and belongs to the factor.
        let (numerals, exponents): (BTreeMap<_, _>, _) =
            exponents.into_iter().partition(|(_, exponent)| exponent.as_constant().is_some());
        for (base, exponent) in numerals {
            factor = factor.times(&self.power(&self.algebra.poly(base), &exponent))?;
        }
        Some(Product { factor, exponents })
    }

    /// With `splits_all`, even a large number is split as far as that is cheap.
    fn primes(&mut self, mut number: Int, splits_all: bool) -> Vec<(Poly, usize)> {
        let mut found = Vec::new();
        if splits_all && number > Int::ONE && self.algebra.factoriser.factors(&number).is_none() {
            for prime in [2, 3, 5].map(Int::from) {
                let mut count = 0;
                while (&number % &prime).is_zero() {
                    (number, count) = (number / &prime, count + 1);
                }
                found.extend((count > 0).then(|| (Poly::constant(prime), count)));
            }
        }
        match self.algebra.factoriser.factors(&number) {
            Some(primes) => {
                found.extend(primes.iter().map(|&(prime, k)| (Poly::constant(prime), k as usize)));
            }
            None => found.push((Poly::constant(number), 1)),
        }
        found
    }
}

/// `base` as a number times polynomials with multiplicities.
fn factors(base: &Poly) -> (Int, Vec<(Poly, usize)>) {
    if let Some(value) = base.as_constant() {
        return (value.clone(), Vec::new());
    }
    let (form, scale, offset) = base.clone().into_form();
    match form.terms() {
        [(monomial, _)] if offset.is_zero() => {
            (scale, degrees(monomial).map(|(leaf, degree)| (Poly::leaf(leaf), degree)).collect())
        }
        _ if (&offset % &scale).is_zero() => {
            let shifted = form.plus_constant(offset / &scale);
            (scale, vec![(shifted, 1)])
        }
        _ if base.leads_negative() => (Int::NEG_ONE, vec![(base.negated(), 1)]),
        _ => (Int::ONE, vec![(base.clone(), 1)]),
    }
}
