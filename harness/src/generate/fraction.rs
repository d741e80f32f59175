//! Rational arithmetic on integer terms, so that a problem needs neither `Real` nor `div`.

use super::term::Term;
use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// `numerator / (scale · divisors)`, where `scale` is positive and no divisor is a number.
#[derive(Clone, Debug)]
pub struct Fraction {
    numerator: Term,
    scale: IBig,
    divisors: Vec<Term>,
}

impl From<Term> for Fraction {
    fn from(numerator: Term) -> Self {
        Self { numerator, scale: IBig::ONE, divisors: Vec::new() }
    }
}

impl Fraction {
    /// A zero denominator is left out: the caller demands that there is none.
    fn new(numerator: Term, denominator: Term) -> Self {
        let mut divisors = match denominator {
            Term::Product(factors) => factors,
            other => vec![other],
        };
        let scale = divisors[0].number().filter(|n| !n.is_zero()).map_or(IBig::ONE, IBig::clone);
        divisors.retain(|divisor| divisor.number().is_none());
        let common = numerator.number().map_or(IBig::ONE, |n| n.gcd(&scale).into());
        let common = common * scale.signum();
        let numerator = match numerator {
            Term::Number(value) => Term::Number(value / &common),
            other => Term::product([Term::Number(common.clone()), other]),
        };
        Self { numerator, scale: scale / common, divisors }
    }

    fn denominator(&self) -> Term {
        Term::product(self.divisors.iter().cloned().chain([Term::Number(self.scale.clone())]))
    }

    /// The term itself, if it has no denominator.
    pub fn into_integer(self) -> Option<Term> {
        (self.denominator() == Term::int(1)).then_some(self.numerator)
    }

    /// Both numerators over the least common denominator, and that denominator.
    pub fn align(self, other: Self) -> ([Term; 2], Term) {
        let common = IBig::from((&self.scale).gcd(&other.scale));
        let (left_denominator, mut only_left) = (self.denominator(), self.divisors);
        let mut only_right = vec![Term::Number(other.scale / &common)];
        for divisor in other.divisors {
            match only_left.iter().position(|known| *known == divisor) {
                Some(shared) => drop(only_left.remove(shared)),
                None => only_right.push(divisor),
            }
        }
        only_left.extend([Term::Number(self.scale / common), other.numerator]);
        let widening = Term::product(only_right);
        let left = Term::product([widening.clone(), self.numerator]);
        ([left, Term::product(only_left)], Term::product([left_denominator, widening]))
    }

    pub fn plus(self, other: Self) -> Self {
        let (numerators, denominator) = self.align(other);
        Self::new(Term::sum(numerators), denominator)
    }

    pub fn times(self, other: Self) -> Self {
        let denominator = Term::product([self.denominator(), other.denominator()]);
        Self::new(Term::product([self.numerator, other.numerator]), denominator)
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    /// `1 / self`, and the term that must not be zero for that.
    pub fn reciprocal(self) -> (Self, Term) {
        (Self::new(self.denominator(), self.numerator.clone()), self.numerator)
    }

    /// The true power, also for a negative exponent, and the term that must not be zero for that.
    pub fn power(self, exponent: Term) -> (Self, Term) {
        let raise = |exponent: &Term| {
            [self.numerator.clone(), self.denominator()].map(|b| Term::exp(b, exponent.clone()))
        };
        let natural = |term: &Term| term.least().is_some_and(|least| least >= IBig::ZERO);
        let [up, down] = raise(&exponent);
        if natural(&exponent) {
            return (Self::new(up, down), Term::int(1));
        }
        let opposite = exponent.clone().negated();
        if natural(&opposite) {
            let [down, up] = raise(&opposite);
            return (Self::new(up, down.clone()), down);
        }
        let invertible = self.numerator.number().is_some_and(|value| !value.is_zero());
        if let Some(least) = exponent.least().filter(|_| invertible) {
            // `exp` ignores the exponent's sign, so write 2^(n-2) as 2^(n-1) / 2.
            let [up, down] = raise(&Term::sum([exponent, Term::int(-&least)]));
            let [excess_up, excess_down] = raise(&Term::int(least));
            let (up, down) = (Term::product([up, excess_down]), Term::product([down, excess_up]));
            return (Self::new(up, down), Term::int(1));
        }
        let by_sign = |a: &Term, b: &Term| {
            Term::IfNegative(Box::new([exponent.clone(), a.clone(), b.clone()]))
        };
        let denominator = by_sign(&up, &down);
        (Self::new(by_sign(&down, &up), denominator.clone()), denominator)
    }
}
