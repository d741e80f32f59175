//! Polynomials over the nodes of [`super::Forms`].

use super::Id;
use crate::limits::meter;
use crate::number::{Int, collect_like_terms, floor_div};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// Its factors in descending order. Monomials are ordered by degree first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[Id; 4]>);

impl Monomial {
    pub fn of(factors: impl IntoIterator<Item = Id>) -> Self {
        let mut factors: SmallVec<[Id; 4]> = factors.into_iter().collect();
        meter::charge(2 + factors.len() / 2);
        factors.sort_unstable_by(|left, right| right.cmp(left));
        Self(factors)
    }

    pub fn factors(&self) -> &[Id] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len()
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::of(self.0.iter().chain(&other.0).copied())
    }

    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let mut rest = self.0.clone();
        for factor in &divisor.0 {
            rest.remove(rest.iter().position(|own| own == factor)?);
        }
        Some(Self(rest))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let mut rest = other.0.clone();
        let mut take =
            |factor: &Id| rest.iter().position(|own| own == factor).map(|at| rest.remove(at));
        Self(self.0.iter().filter_map(&mut take).collect())
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0[..]).cmp(&(other.0.len(), &other.0[..]))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The sum of `terms`, which ascend, over a positive denominator in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly {
    terms: Vec<(Monomial, Int)>,
    denominator: Int,
}

impl Poly {
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Int)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        meter::charge(6 + 4 * terms.len());
        terms.sort_by(|left, right| left.0.cmp(&right.0));
        collect_like_terms(&mut terms);
        Self { terms, denominator: Int::ONE }
    }

    pub fn atom(atom: Id) -> Self {
        Monomial::of([atom]).into()
    }

    pub fn terms(&self) -> &[(Monomial, Int)] {
        &self.terms
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The terms other than the constant.
    pub fn varying(&self) -> &[(Monomial, Int)] {
        &self.terms[usize::from(self.terms.first().is_some_and(|term| term.0.degree() == 0))..]
    }

    /// Each as often as it occurs.
    pub fn atoms(&self) -> impl Iterator<Item = Id> {
        self.terms.iter().flat_map(|term| term.0.factors()).copied()
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| term.0.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn leads_negative(&self) -> bool {
        self.terms.last().is_some_and(|term| term.1 < Int::ZERO)
    }

    /// Of the numerator.
    pub fn constant(&self) -> Int {
        let constant = self.terms.first().filter(|term| term.0.degree() == 0);
        constant.map_or(Int::ZERO, |term| term.1.clone())
    }

    pub fn as_int(&self) -> Option<Int> {
        (self.degree() == 0 && self.denominator.is_one()).then(|| self.constant())
    }

    pub fn as_atom(&self) -> Option<Id> {
        match &self.terms[..] {
            [(monomial, c)]
                if monomial.degree() == 1 && c.is_one() && self.denominator.is_one() =>
            {
                Some(monomial.0[0])
            }
            _ => None,
        }
    }

    /// Divided by a number other than 0.
    pub fn over(mut self, divisor: &Int) -> Self {
        if divisor.is_one() {
            return self;
        }
        self.denominator *= divisor;
        let shared = self.terms.iter().fold(self.denominator.abs(), |gcd, term| gcd.gcd(&term.1));
        let shared = shared * divisor.signum();
        self.terms.iter_mut().for_each(|term| term.1 /= &shared);
        self.denominator /= shared;
        self
    }

    pub fn numerator(&self) -> Self {
        Self { terms: self.terms.clone(), denominator: Int::ONE }
    }

    /// The greatest common divisor of the coefficients, the constant aside.
    pub fn stride(&self) -> Int {
        self.varying()
            .iter()
            .fold(Int::ZERO, |gcd, term| if gcd.is_one() { gcd } else { gcd.gcd(&term.1) })
    }

    /// The largest positive term that divides all of its own.
    pub fn content(&self) -> (Monomial, Int) {
        let first = self.terms.first().map(|term| term.0.clone()).unwrap_or_default();
        self.terms.iter().fold((first, Int::ZERO), |(m, c), term| (m.gcd(&term.0), c.gcd(&term.1)))
    }

    /// The quotient and the remainder of integer polynomials. Coefficients are divided rounding down.
    pub fn long_division(&self, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut rest) = (Self::from(0), self.clone());
        let Some((lead, size)) = divisor.terms.last() else { return (quotient, rest) };
        let step = |(monomial, c): &(Monomial, Int)| {
            let factor = monomial.over(lead)?;
            let times = floor_div(c, &size.abs()) * size.signum();
            (!times.is_zero()).then(|| Self::new([(factor, times)]))
        };
        while let Some(part) = rest.terms.iter().rev().find_map(step) {
            (rest, quotient) = (rest - &part * divisor, quotient + part);
        }
        (quotient, rest)
    }

    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, rest) = self.long_division(divisor);
        rest.is_zero().then_some(quotient)
    }

    /// With the `image` of each atom in its place.
    pub fn compose(&self, image: impl Fn(Id) -> Option<Self>) -> Self {
        let (mut kept, mut sum) = (Vec::new(), Self::from(0));
        for (monomial, c) in &self.terms {
            let (mut same, mut changed) = (Monomial::default(), None::<Self>);
            for &atom in monomial.factors() {
                match (image(atom), &changed) {
                    (Some(value), Some(before)) => changed = Some(before * value),
                    (Some(value), None) => changed = Some(value),
                    (None, _) => same.0.push(atom),
                }
            }
            match changed {
                Some(changed) if !changed.denominator.is_one() => {
                    sum = sum + changed * Self::new([(same, c.clone())]);
                }
                Some(changed) => {
                    kept.extend(changed.terms.iter().map(|(m, d)| (m.times(&same), c * d)))
                }
                None => kept.push((same, c.clone())),
            }
        }
        (sum + Self::new(kept)).over(&self.denominator)
    }

    fn plus(&self, other: &Self) -> Self {
        if self.denominator != other.denominator {
            let sum = self.numerator() * &other.denominator + other.numerator() * &self.denominator;
            return sum.over(&(&self.denominator * &other.denominator));
        }
        Self::new(self.terms.iter().chain(&other.terms).cloned()).over(&self.denominator)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        meter::charge(self.terms.len() * other.terms.len());
        let row = |(m, c): &(Monomial, Int)| -> Vec<_> {
            other.terms.iter().map(|(n, d)| (m.times(n), c * d)).collect()
        };
        Self::new(self.terms.iter().flat_map(row)).over(&(&self.denominator * &other.denominator))
    }
}

impl From<Int> for Poly {
    fn from(value: Int) -> Self {
        Self::new([(Monomial::default(), value)])
    }
}

impl From<&Int> for Poly {
    fn from(value: &Int) -> Self {
        value.clone().into()
    }
}

impl From<i32> for Poly {
    fn from(value: i32) -> Self {
        Int::from(value).into()
    }
}

impl From<Monomial> for Poly {
    fn from(monomial: Monomial) -> Self {
        Self::new([(monomial, Int::ONE)])
    }
}

impl From<&Poly> for Poly {
    fn from(poly: &Poly) -> Self {
        poly.clone()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident: $own:ident),+) => {$(
        impl<T: Into<Poly>> $trait<T> for &Poly {
            type Output = Poly;

            fn $method(self, other: T) -> Poly {
                self.$own(&other.into())
            }
        }

        impl<T: Into<Poly>> $trait<T> for Poly {
            type Output = Poly;

            fn $method(self, other: T) -> Poly {
                self.$own(&other.into())
            }
        }
    )+};
}

operators!(Add add: plus, Sub sub: minus, Mul mul: times);

impl Neg for Poly {
    type Output = Poly;

    fn neg(mut self) -> Poly {
        self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        self
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -self.clone()
    }
}
