//! The simplifier's rules for real terms over integers, which are quotients of polynomials.
//!
//! A real term has a fraction only if the facts show that none of its divisors is 0.

use super::Simplifier;
use crate::algebra::Poly;
use crate::limits::deep;
use crate::number::{self, Int};
use crate::term::{Op, Term};
use std::rc::Rc;

const MAX_FACTORS: usize = 32;

/// numerator / (scale · factors). The scale is positive, and no factor is 0. Keeping the factors
/// apart lets sums share them.
#[derive(Clone)]
pub struct Fraction {
    numerator: Poly,
    scale: Int,
    factors: Vec<Poly>,
}

impl Fraction {
    fn whole(numerator: Poly) -> Self {
        Self { numerator, scale: Int::ONE, factors: Vec::new() }
    }

    fn negated(&self) -> Self {
        Self { numerator: self.numerator.negated(), ..self.clone() }
    }

    fn denominator(&self) -> Option<Poly> {
        times_all(Poly::constant(self.scale.clone()), &self.factors)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let (mut only_ours, mut only_theirs) = (self.factors.clone(), Vec::new());
        for factor in &other.factors {
            match only_ours.iter().position(|ours| ours == factor) {
                Some(at) => _ = only_ours.swap_remove(at),
                None => only_theirs.push(factor.clone()),
            }
        }
        let scale = &self.scale / self.scale.gcd(&other.scale) * &other.scale;
        let widened = |fraction: &Self, missing: &[Poly]| {
            times_all(fraction.numerator.times(&Poly::constant(&scale / &fraction.scale))?, missing)
        };
        let numerator = widened(self, &only_theirs)?.plus(&widened(other, &only_ours)?);
        Some(Self { numerator, scale, factors: [&self.factors[..], &only_theirs].concat() })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let scale =
            Poly::constant(self.scale.clone()).times(&Poly::constant(other.scale.clone()))?;
        Some(Self {
            numerator: self.numerator.times(&other.numerator)?,
            scale: scale.constant,
            factors: [&self.factors[..], &other.factors].concat(),
        })
    }

    /// The numerator is not 0.
    fn inverse(&self) -> Option<Self> {
        let numerator = self.denominator()?;
        Some(match self.numerator.as_constant() {
            Some(value) => {
                Self { scale: value.abs(), ..Self::whole(numerator.scaled(&value.signum())) }
            }
            None => Self { factors: vec![self.numerator.clone()], ..Self::whole(numerator) },
        })
    }
}

fn times_all(start: Poly, factors: &[Poly]) -> Option<Poly> {
    factors.iter().try_fold(start, |product, factor| product.times(factor))
}

impl Simplifier<'_, '_> {
    /// A polynomial that is 0 just if the two reals are equal. With `exact_sign` it also has the
    /// sign of left - right.
    pub(super) fn with_sign_of_difference(
        &mut self,
        left: Term,
        right: Term,
        exact_sign: bool,
    ) -> Option<Poly> {
        let difference = self.fraction(left)?.plus(&self.fraction(right)?.negated())?;
        let mut result = difference.numerator;
        for factor in difference.factors.iter().filter(|_| exact_sign) {
            if !self.range(factor).is_positive() {
                result = result.times(factor)?;
            }
        }
        Some(result)
    }

    /// `to_int` rounds down, as `div` does for a positive divisor.
    pub(super) fn floor(&mut self, real: Term) -> Option<Poly> {
        let fraction = self.fraction(real)?;
        let denominator = fraction.denominator()?;
        let is_positive = self.range(&denominator).is_positive();
        is_positive.then(|| self.division(Op::Div, &fraction.numerator, &denominator))
    }

    fn fraction(&mut self, real: Term) -> Option<Rc<Fraction>> {
        if let Some(done) = self.memo.fractions.get(&real) {
            return done.clone();
        }
        let fraction = deep(|| self.new_fraction(real));
        let fraction =
            fraction.filter(|fraction| fraction.factors.len() <= MAX_FACTORS).map(Rc::new);
        self.memo.fractions.insert(real, fraction.clone());
        fraction
    }

    fn new_fraction(&mut self, real: Term) -> Option<Fraction> {
        let terms = &*self.algebra.terms;
        if let Some(value) = terms.as_real(real) {
            let (numerator, scale) = number::parts(value);
            return Some(Fraction { scale, ..Fraction::whole(Poly::constant(numerator)) });
        }
        let args = terms.owned_args(real);
        match terms.op(real) {
            _ if self.algebra.is_exhausted() => None,
            Op::ToReal => Some(Fraction::whole((*self.poly(args[0])).clone())),
            Op::Neg => Some(self.fraction(args[0])?.negated()),
            op @ (Op::Add | Op::Mul) => {
                let combine = if op == Op::Add { Fraction::plus } else { Fraction::times };
                let first = (*self.fraction(args[0])?).clone();
                args[1..]
                    .iter()
                    .try_fold(first, |so_far, &arg| combine(&so_far, &*self.fraction(arg)?))
            }
            Op::RealDiv => {
                let (dividend, divisor) = (self.fraction(args[0])?, self.fraction(args[1])?);
                self.is_nonzero(&divisor.numerator).then(|| dividend.times(&divisor.inverse()?))?
            }
            Op::Ite => match self.formula(args[0], true) {
                Term::TRUE => Some((*self.fraction(args[1])?).clone()),
                Term::FALSE => Some((*self.fraction(args[2])?).clone()),
                _ => None,
            },
            _ => None,
        }
    }
}
