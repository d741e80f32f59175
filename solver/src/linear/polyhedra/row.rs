//! Linear expressions over numbered columns, and the points that they are evaluated at.

use crate::limits::meter;
use crate::number::{Int, collect_like_terms, floor_div};

/// The coordinates are `numerators` over the positive `scale`.
#[derive(Clone, Debug)]
pub struct RationalPoint {
    pub numerators: Vec<Int>,
    pub scale: Int,
}

impl RationalPoint {
    pub fn whole(numerators: Vec<Int>) -> Self {
        Self { numerators, scale: Int::ONE }
    }

    pub fn as_integers(&self) -> Option<Vec<Int>> {
        let exact = |value: &Int| (value % &self.scale).is_zero().then(|| value / &self.scale);
        self.numerators.iter().map(exact).collect()
    }
}

/// A linear expression. As a constraint it says that its value is at least 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    pub constant: Int,
    /// By ascending column, without zeros.
    pub terms: Vec<(usize, Int)>,
}

impl Row {
    pub fn new(constant: Int, mut terms: Vec<(usize, Int)>) -> Self {
        meter::charge(4 + 2 * terms.len());
        terms.sort_unstable_by_key(|term| term.0);
        collect_like_terms(&mut terms);
        Self { constant, terms }
    }

    pub fn constant(value: impl Into<Int>) -> Self {
        Self { constant: value.into(), terms: Vec::new() }
    }

    pub fn column(column: usize) -> Self {
        Self { constant: Int::ZERO, terms: vec![(column, Int::ONE)] }
    }

    pub fn plus_constant(mut self, value: impl Into<Int>) -> Self {
        self.constant += value.into();
        self
    }

    /// self + factor·other.
    pub fn plus_times(&self, factor: &Int, other: &Self) -> Self {
        let scaled = other.terms.iter().map(|(column, c)| (*column, factor * c));
        let terms = self.terms.iter().cloned().chain(scaled).collect();
        Self::new(&self.constant + factor * &other.constant, terms)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_times(&Int::NEG_ONE, other)
    }

    pub fn negated(&self) -> Self {
        Self::default().minus(self)
    }

    /// The constraint with coprime coefficients that has the same integer points.
    pub fn tightened(mut self) -> Self {
        let mut gcd = Int::ZERO;
        for (_, coefficient) in &self.terms {
            gcd = gcd.gcd(coefficient);
            if gcd.is_one() {
                return self;
            }
        }
        if !gcd.is_zero() {
            self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient /= &gcd);
            self.constant = floor_div(&self.constant, &gcd);
        }
        self
    }

    /// How much it changes along `direction`.
    pub fn slope(&self, direction: &[Int]) -> Int {
        meter::charge(1 + self.terms.len() / 2);
        let mut sum = Int::ZERO;
        for (column, coefficient) in &self.terms {
            if !direction[*column].is_zero() {
                sum += coefficient * &direction[*column];
            }
        }
        sum
    }

    /// Its value at `point`, times the point's scale.
    pub fn scaled_value(&self, point: &RationalPoint) -> Int {
        self.slope(&point.numerators) + &self.constant * &point.scale
    }

    /// Its value at `point`, rounded down.
    pub fn floor(&self, point: &RationalPoint) -> Int {
        floor_div(&self.scaled_value(point), &point.scale)
    }

    pub fn holds_at(&self, point: &RationalPoint) -> bool {
        self.scaled_value(point) >= Int::ZERO
    }
}
