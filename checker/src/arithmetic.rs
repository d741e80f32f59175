//! The normal form of numbers and of their comparisons.

use crate::failure::Result;
use crate::limits::MAX_BITS;
use crate::polynomial::{Polynomial, cost};
use crate::terms::{FALSE, Op, Sort, TRUE, Term, Terms};
use dashu_base::{BitTest, DivRemEuclid, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// A power of anything but a numeral is multiplied out up to this exponent.
const MAX_EXPANDED: usize = 64;

impl Terms {
    pub fn polynomial(&mut self, polynomial: Polynomial) -> Result<Term> {
        if let Some(unknown) = polynomial.as_unknown() {
            return Ok(unknown);
        }
        let is_whole = polynomial.terms().all(|(_, coefficient)| coefficient.is_int())
            && self.has_integer_unknowns(&polynomial);
        self.intern(Op::Polynomial(polynomial), &[], if is_whole { Sort::Int } else { Sort::Real })
    }

    fn has_integer_unknowns(&self, polynomial: &Polynomial) -> bool {
        polynomial.unknowns().all(|unknown| self.sort(unknown) == Sort::Int)
    }

    pub fn number(&mut self, value: impl Into<RBig>) -> Result<Term> {
        self.polynomial(Polynomial::constant(value))
    }

    pub fn as_number(&self, term: Term) -> Option<RBig> {
        match &self.node(term).op {
            Op::Polynomial(polynomial) => polynomial.as_constant(),
            _ => None,
        }
    }

    pub fn as_integer(&self, term: Term) -> Option<IBig> {
        self.as_number(term).filter(RBig::is_int).map(|value| value.floor())
    }

    /// Adds `factor` times `term` to `sum`.
    pub fn add_to(&self, sum: &mut Polynomial, factor: &Polynomial, term: Term) -> Result<()> {
        match &self.node(term).op {
            Op::Polynomial(polynomial) => sum.add_product(factor, polynomial, &self.budget),
            _ => sum.add_product(factor, &Polynomial::unknown(term), &self.budget),
        }
    }

    /// The sum of these multiples.
    pub fn combine(&mut self, parts: impl IntoIterator<Item = (RBig, Term)>) -> Result<Term> {
        let mut sum = Polynomial::default();
        for (factor, term) in parts {
            self.add_to(&mut sum, &Polynomial::constant(factor), term)?;
        }
        self.polynomial(sum)
    }

    pub fn minus(&mut self, left: Term, right: Term) -> Result<Term> {
        self.combine([(RBig::ONE, left), (RBig::NEG_ONE, right)])
    }

    pub fn negate(&mut self, term: Term) -> Result<Term> {
        self.combine([(RBig::NEG_ONE, term)])
    }

    pub fn expand(&self, factors: &[Term]) -> Result<Polynomial> {
        factors.iter().try_fold(Polynomial::constant(1), |so_far, &factor| {
            let mut product = Polynomial::default();
            self.add_to(&mut product, &so_far, factor).map(|()| product)
        })
    }

    pub fn product(&mut self, factors: &[Term]) -> Result<Term> {
        self.polynomial(self.expand(factors)?)
    }

    /// The positive multiple in which the coefficients, the constant aside, are coprime integers.
    fn primitive(&self, term: Term) -> Result<Polynomial> {
        let (polynomial, mut divisor) = (self.expand(&[term])?, RBig::ZERO);
        for (_, next) in polynomial.terms().filter(|(monomial, _)| !monomial.is_empty()) {
            self.budget.spend(4 * cost(&divisor, next))?;
            let shared = divisor.denominator().gcd(next.denominator());
            let denominator = divisor.denominator() / shared * next.denominator();
            divisor =
                RBig::from_parts(divisor.numerator().gcd(next.numerator()).into(), denominator);
        }
        polynomial.times(&Polynomial::constant(RBig::ONE / divisor), &self.budget)
    }

    pub fn is_non_negative(&mut self, term: Term) -> Result<Term> {
        if let Some(value) = self.as_number(term) {
            return Ok(if value >= RBig::ZERO { TRUE } else { FALSE });
        }
        let primitive = self.primitive(term)?;
        let (constant, falls) = (primitive.constant_term(), leads_negative(&primitive));
        let is_whole = self.has_integer_unknowns(&primitive);
        let (mut term, one) = (self.polynomial(primitive)?, self.number(1)?);
        if is_whole {
            // For an integer p, p + c ≥ 0 is p + ⌊c⌋ ≥ 0, and p ≥ 0 is the negation of -p - 1 ≥ 0.
            term =
                self.combine([(RBig::ONE, term), (RBig::from(constant.floor()) - constant, one)])?;
            if falls {
                let opposite = self.combine([(RBig::NEG_ONE, term), (RBig::NEG_ONE, one)])?;
                let opposite = self.intern(Op::NonNegative, &[opposite], Sort::Bool)?;
                return self.not(opposite);
            }
        }
        self.intern(Op::NonNegative, &[term], Sort::Bool)
    }

    pub fn is_positive(&mut self, term: Term) -> Result<Term> {
        let negated = self.negate(term)?;
        let opposite = self.is_non_negative(negated)?;
        self.not(opposite)
    }

    pub fn is_zero(&mut self, term: Term) -> Result<Term> {
        if let Some(value) = self.as_number(term) {
            return Ok(if value.is_zero() { TRUE } else { FALSE });
        }
        let primitive = self.primitive(term)?;
        if self.has_integer_unknowns(&primitive) && !primitive.constant_term().is_int() {
            return Ok(FALSE);
        }
        let sign = Polynomial::constant(if leads_negative(&primitive) { -1 } else { 1 });
        let term = self.polynomial(primitive.times(&sign, &self.budget)?)?;
        self.intern(Op::Zero, &[term], Sort::Bool)
    }

    pub fn at_least(&mut self, left: Term, right: Term) -> Result<Term> {
        let difference = self.minus(left, right)?;
        self.is_non_negative(difference)
    }

    /// `then` if `term` is at least 0, and else `otherwise`.
    pub fn by_sign(&mut self, term: Term, then: Term, otherwise: Term) -> Result<Term> {
        let condition = self.is_non_negative(term)?;
        self.ite(condition, then, otherwise)
    }

    pub fn abs(&mut self, term: Term) -> Result<Term> {
        let negated = self.negate(term)?;
        self.by_sign(term, term, negated)
    }

    /// `Div` or `Mod`. By 0, each is an unknown function of the dividend.
    pub fn divide(&mut self, op: Op, dividend: Term, divisor: Term) -> Result<Term> {
        match (self.as_number(dividend), self.as_number(divisor)) {
            (Some(a), Some(d)) if a.is_int() && d.is_int() && !d.is_zero() => {
                self.budget.spend(cost(&a, &d))?;
                let (quotient, remainder) = a.floor().div_rem_euclid(d.floor());
                self.number(if op == Op::Div { quotient } else { remainder.into() })
            }
            _ => self.intern(op, &[dividend, divisor], Sort::Int),
        }
    }

    pub fn ratio(&mut self, dividend: Term, divisor: Term) -> Result<Term> {
        match self.as_number(divisor).filter(|divisor| !divisor.is_zero()) {
            Some(divisor) => self.combine([(RBig::ONE / divisor, dividend)]),
            None => self.intern(Op::Ratio, &[dividend, divisor], Sort::Real),
        }
    }

    pub fn floor(&mut self, term: Term) -> Result<Term> {
        match self.as_number(term) {
            _ if self.sort(term) == Sort::Int => Ok(term),
            Some(value) => {
                self.budget.spend(cost(&value, &value))?;
                self.number(value.floor())
            }
            None => self.intern(Op::Floor, &[term], Sort::Int),
        }
    }

    pub fn log2(&mut self, term: Term) -> Result<Term> {
        match self.as_integer(term) {
            Some(value) => {
                let value = RBig::from(value.max(IBig::ONE));
                self.budget.spend(cost(&value, &RBig::ONE))?;
                self.number(value.numerator().bit_len() - 1)
            }
            None => self.intern(Op::Log2, &[term], Sort::Int),
        }
    }

    /// base^|exponent|. One that is too large to compute stays as it is.
    pub fn exp(&mut self, base: Term, exponent: Term) -> Result<Term> {
        let count = self.as_integer(exponent).map(IBig::unsigned_abs);
        match (self.as_integer(base), count) {
            (Some(value), _) if value.is_one() => return Ok(base),
            (Some(value), Some(count)) => {
                let magnitude = (&value).unsigned_abs();
                self.budget.spend((magnitude.bit_len() + count.bit_len()) / 64)?;
                if magnitude <= UBig::ONE && !count.is_zero() {
                    return self.number(value.pow(if count.bit(0) { 1 } else { 2 }));
                }
                if let Ok(count) = usize::try_from(count)
                    && let bits @ ..=MAX_BITS = magnitude.bit_len().saturating_mul(count)
                {
                    self.budget.spend((bits / 64).pow(2) / 32)?;
                    return self.number(value.pow(count));
                }
            }
            (None, Some(count)) => {
                if let Ok(count @ ..=MAX_EXPANDED) = usize::try_from(count) {
                    return self.product(&vec![base; count]);
                }
            }
            _ => {}
        }
        self.intern(Op::Exp, &[base, exponent], Sort::Int)
    }
}

fn leads_negative(polynomial: &Polynomial) -> bool {
    polynomial.terms().next_back().is_some_and(|(_, coefficient)| *coefficient < RBig::ZERO)
}
