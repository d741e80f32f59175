//! Polynomials with rational coefficients, whose unknowns are terms.

use crate::failure::{Result, unreadable};
use crate::limits::{Budget, MAX_BITS, MAX_DEGREE, MAX_PRODUCT};
use crate::terms::Term;
use dashu_base::BitTest;
use dashu_ratio::RBig;
use std::collections::BTreeMap;

/// The factors in ascending order, each as often as it occurs.
pub type Monomial = Vec<Term>;

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, RBig>);

impl Polynomial {
    pub fn constant(value: impl Into<RBig>) -> Self {
        let term = Some((Vec::new(), value.into())).filter(|(_, value)| !value.is_zero());
        Self(term.into_iter().collect())
    }

    pub fn unknown(term: Term) -> Self {
        Self([(vec![term], RBig::ONE)].into())
    }

    /// The constant comes first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &RBig)> {
        self.0.iter()
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Term> {
        self.0.keys().flatten().copied()
    }

    pub fn constant_term(&self) -> RBig {
        self.0.get(&Vec::new()).cloned().unwrap_or_default()
    }

    pub fn as_constant(&self) -> Option<RBig> {
        self.unknowns().next().is_none().then(|| self.constant_term())
    }

    pub fn as_unknown(&self) -> Option<Term> {
        self.unknowns().next().filter(|&term| *self == Self::unknown(term))
    }

    /// Adds the product of `left` and `right`. All arithmetic comes by here, and is paid for.
    pub fn add_product(&mut self, left: &Self, right: &Self, budget: &Budget) -> Result<()> {
        if left.0.len() * right.0.len() > MAX_PRODUCT {
            return unreadable("a product has too many terms");
        }
        for (left_factors, a) in &left.0 {
            for (right_factors, b) in &right.0 {
                let mut monomial = [&left_factors[..], right_factors].concat();
                if monomial.len() > MAX_DEGREE {
                    return unreadable("a product has too many factors");
                }
                monomial.sort_unstable();
                budget.spend(16 + monomial.len() + cost(a, b))?;
                let (old, product) = (self.0.remove(&monomial).unwrap_or_default(), a * b);
                budget.spend(cost(&old, &product))?;
                let sum = old + product;
                if bits(&sum) > 2 * MAX_BITS {
                    return unreadable("a number is too large");
                } else if !sum.is_zero() {
                    self.0.insert(monomial, sum);
                }
            }
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut product = Self::default();
        product.add_product(self, other, budget)?;
        Ok(product)
    }
}

pub fn bits(number: &RBig) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len()
}

/// Of a product, a quotient or a greatest common divisor.
pub fn cost(left: &RBig, right: &RBig) -> usize {
    let (left, right) = (bits(left) / 64, bits(right) / 64);
    left + right + left * right / 32
}
