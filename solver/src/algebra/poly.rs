//! Polynomials with integer coefficients.
//!
//! A polynomial's unknowns are called leaves. A leaf is any integer term: a variable, a power, a
//! quotient, or a product that was too large to multiply out. Whatever reads or builds all terms
//! of a polynomial charges the meter.

use crate::limits::meter;
use crate::number::{self, Int};
use crate::term::{Features, Term, Terms};
use smallvec::{SmallVec, smallvec};
use std::cmp::Ordering;

/// Products are not multiplied out beyond these sizes.
const MAX_PRODUCT_TERMS: usize = 2048;
pub const MAX_EXPANDED_DEGREE: usize = 64;
pub const MAX_COEFFICIENT_BITS: usize = 1 << 16;

/// A product of leaves, in ascending order and with repetitions.
pub type Monomial = SmallVec<[Term; 4]>;

/// By degree first, which makes it a monomial order.
fn compare(left: &Monomial, right: &Monomial) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}

pub fn monomial_product(left: &[Term], right: &[Term]) -> Monomial {
    meter::charge(2 + left.len() + right.len());
    let mut product: Monomial = left.iter().chain(right).copied().collect();
    product.sort_unstable();
    product
}

pub fn monomial_quotient(dividend: &[Term], divisor: &[Term]) -> Option<Monomial> {
    meter::charge(1 + dividend.len() * divisor.len() / 4);
    let mut quotient = Monomial::from_slice(dividend);
    for leaf in divisor {
        quotient.remove(quotient.iter().position(|other| other == leaf)?);
    }
    Some(quotient)
}

/// Each different leaf of `monomial` with its degree.
pub fn degrees(monomial: &[Term]) -> impl Iterator<Item = (Term, usize)> {
    monomial.chunk_by(|left, right| left == right).map(|run| (run[0], run.len()))
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly {
    pub constant: Int,
    /// In ascending order, without empty monomials or zero coefficients.
    terms: Vec<(Monomial, Int)>,
}

impl Poly {
    pub fn constant(value: impl Into<Int>) -> Self {
        Self { constant: value.into(), terms: Vec::new() }
    }

    pub fn leaf(leaf: Term) -> Self {
        Self { constant: Int::ZERO, terms: vec![(smallvec![leaf], Int::ONE)] }
    }

    pub fn monomial(monomial: &[Term], coefficient: Int) -> Self {
        let mut sum = Sum::default();
        let mut monomial = Monomial::from_slice(monomial);
        monomial.sort_unstable();
        sum.add_term(monomial, coefficient);
        sum.finish()
    }

    /// The terms other than the constant.
    pub fn terms(&self) -> &[(Monomial, Int)] {
        meter::charge(self.terms.len());
        &self.terms
    }

    /// The number of [`Self::terms`].
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// All terms, the constant as that of the empty monomial.
    pub fn all_terms(&self) -> impl Iterator<Item = (&[Term], &Int)> {
        let constant = (!self.constant.is_zero()).then_some((&[][..], &self.constant));
        constant.into_iter().chain(self.terms().iter().map(|(monomial, c)| (&monomial[..], c)))
    }

    pub fn coefficient(&self, monomial: &[Term]) -> Option<&Int> {
        self.terms()
            .iter()
            .find(|(own, _)| own[..] == *monomial)
            .map(|(_, coefficient)| coefficient)
    }

    /// With repetitions.
    pub fn leaves(&self) -> impl Iterator<Item = Term> {
        self.terms().iter().flat_map(|(monomial, _)| monomial).copied()
    }

    /// The factors of the terms that have several, with repetitions.
    pub fn leaves_in_products(&self) -> impl Iterator<Item = Term> {
        self.terms().iter().filter(|term| term.0.len() > 1).flat_map(|term| &term.0).copied()
    }

    pub fn as_constant(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The leaf, if the polynomial is that leaf plus a constant.
    pub fn shifted_leaf(&self) -> Option<Term> {
        match &self.terms[..] {
            [(monomial, c)] if monomial.len() == 1 && c.is_one() => Some(monomial[0]),
            _ => None,
        }
    }

    pub fn is_linear_in_one_leaf(&self) -> bool {
        self.len() == 1 && self.degree() == 1
    }

    pub fn as_leaf(&self) -> Option<Term> {
        self.shifted_leaf().filter(|_| self.constant.is_zero())
    }

    /// The variable that `monomial` consists of, if it occurs nowhere else in this polynomial.
    pub fn lone_variable(&self, terms: &Terms, monomial: &[Term]) -> Option<Term> {
        let &[variable] = monomial else { return None };
        let occurrences = || self.leaves().filter(|&leaf| terms.contains(leaf, variable)).count();
        (terms.is_var(variable) && occurrences() == 1).then_some(variable)
    }

    pub fn has_powers(&self, terms: &Terms) -> bool {
        self.leaves().any(|leaf| terms.has(leaf, Features::EXP))
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.is_zero()
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |(monomial, _)| monomial.len())
    }

    pub fn leads_negative(&self) -> bool {
        *self.terms.last().map_or(&self.constant, |(_, c)| c) < Int::ZERO
    }

    /// The gcd of the coefficients other than the constant, with the sign of the leading one.
    pub fn content(&self) -> Int {
        let Some((_, leading)) = self.terms.last() else { return Int::ONE };
        let mut gcd = leading.abs();
        for (_, coefficient) in self.terms() {
            if !gcd.is_one() {
                gcd = gcd.gcd(coefficient);
            }
        }
        leading.signum() * gcd
    }

    /// `(form, scale, offset)` with self = scale·form + offset. The form has no constant, coprime
    /// coefficients and a positive leading one, so all multiples and shifts share it.
    pub fn into_form(mut self) -> (Poly, Int, Int) {
        meter::charge(4 + self.len());
        let (scale, offset) = (self.content(), std::mem::take(&mut self.constant));
        if !scale.is_one() {
            self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient /= &scale);
        }
        (self, scale, offset)
    }

    pub fn plus_constant(mut self, value: impl Into<Int>) -> Self {
        self.constant += value.into();
        self
    }

    /// self + factor·other.
    pub fn plus_times(&self, factor: &Int, other: &Self) -> Self {
        let mut sum = Sum::from(self.clone());
        sum.add(factor, other);
        sum.finish()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.plus_times(&Int::ONE, other)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_times(&Int::NEG_ONE, other)
    }

    /// What coefficient·variable, one of the terms, equals where this polynomial is `value`.
    pub fn solved_for(&self, variable: Term, coefficient: &Int, value: &Int) -> Self {
        Self::monomial(&[variable], coefficient.clone()).minus(self).plus_constant(value.clone())
    }

    /// The quotient by a leaf that all terms have.
    pub fn divided_by(&self, leaf: Term) -> Option<Self> {
        let mut quotient = Sum::default();
        for (monomial, coefficient) in self.all_terms() {
            quotient.add_term(monomial_quotient(monomial, &[leaf])?, coefficient.clone());
        }
        Some(quotient.finish())
    }

    pub fn scaled(&self, factor: &Int) -> Self {
        self.map_coefficients(|coefficient| coefficient * factor)
    }

    pub fn negated(&self) -> Self {
        self.map_coefficients(|coefficient| -coefficient)
    }

    pub fn map_coefficients(&self, map: impl Fn(&Int) -> Int) -> Self {
        let terms = self.terms().iter().map(|(monomial, c)| (monomial.clone(), map(c)));
        let terms = terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect();
        Self { constant: map(&self.constant), terms }
    }

    pub fn coefficient_bits(&self) -> usize {
        self.all_terms().map(|(_, coefficient)| coefficient.bits()).max().unwrap_or(0)
    }

    /// The product, unless it is too large.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let size = (self.terms.len() + 1) * (other.terms.len() + 1);
        if size > MAX_PRODUCT_TERMS
            || self.degree() + other.degree() > MAX_EXPANDED_DEGREE
            || self.coefficient_bits() + other.coefficient_bits() > MAX_COEFFICIENT_BITS
        {
            return None;
        }
        let mut sum = Sum::default();
        for (left, c) in self.all_terms() {
            for (right, d) in other.all_terms() {
                sum.add_term(monomial_product(left, right), c * d);
            }
        }
        Some(sum.finish())
    }

    /// With numerator / denominator for `leaf`, times the power of the denominator that makes it a
    /// polynomial again.
    pub fn with_fraction(&self, leaf: Term, numerator: &Self, denominator: &Self) -> Option<Self> {
        let degree = |monomial: &[Term]| monomial.iter().filter(|&&other| other == leaf).count();
        let highest = self.terms().iter().map(|(monomial, _)| degree(monomial)).max()?;
        let mut sum = Sum::default();
        for (monomial, coefficient) in self.all_terms() {
            let rest: Monomial = monomial.iter().copied().filter(|&other| other != leaf).collect();
            let value = numerator
                .pow(degree(monomial))?
                .times(&denominator.pow(highest - degree(monomial))?)?;
            sum.add(coefficient, &value.times(&Self::monomial(&rest, Int::ONE))?);
        }
        Some(sum.finish())
    }

    /// The power, unless it is too large.
    pub fn pow(&self, exponent: usize) -> Option<Self> {
        if let Some(value) = self.as_constant() {
            return number::exp(value, &exponent.into(), MAX_COEFFICIENT_BITS).map(Self::constant);
        }
        (0..exponent).try_fold(Self::constant(1), |power, _| power.times(self))
    }
}

/// Collects terms in any order.
#[derive(Default)]
pub struct Sum(Poly);

impl From<Poly> for Sum {
    fn from(poly: Poly) -> Self {
        Self(poly)
    }
}

impl Sum {
    pub fn add_term(&mut self, monomial: Monomial, coefficient: Int) {
        if monomial.is_empty() {
            self.0.constant += coefficient;
        } else {
            self.0.terms.push((monomial, coefficient));
        }
    }

    pub fn add(&mut self, factor: &Int, poly: &Poly) {
        self.0.constant += factor * &poly.constant;
        self.0
            .terms
            .extend(poly.terms().iter().map(|(monomial, c)| (monomial.clone(), factor * c)));
    }

    pub fn finish(mut self) -> Poly {
        let terms = &mut self.0.terms;
        meter::charge(4 + 4 * terms.len());
        terms.sort_unstable_by(|left, right| compare(&left.0, &right.0));
        number::collect_like_terms(terms);
        self.0
    }
}
