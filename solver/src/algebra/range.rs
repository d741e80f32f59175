//! Interval arithmetic over the integers.

use crate::number::{self, Int, ceil_div, floor_div};

/// Products and powers of bounds are weakened once they pass this many bits.
const MAX_BOUND_BITS: usize = 1 << 14;

/// The integers from `low` to `high`. `None` is no bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub low: Option<Int>,
    pub high: Option<Int>,
}

fn both(left: &Option<Int>, right: &Option<Int>, f: fn(&Int, &Int) -> Int) -> Option<Int> {
    Some(f(left.as_ref()?, right.as_ref()?))
}

impl Range {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn point(value: Int) -> Self {
        Self { low: Some(value.clone()), high: Some(value) }
    }

    pub fn at_least(low: impl Into<Int>) -> Self {
        Self { low: Some(low.into()), high: None }
    }

    pub fn at_most(high: impl Into<Int>) -> Self {
        Self { low: None, high: Some(high.into()) }
    }

    /// From -limit to limit.
    pub fn within(limit: Option<Int>) -> Self {
        Self { low: limit.as_ref().map(|limit| -limit), high: limit }
    }

    pub fn is_empty(&self) -> bool {
        matches!((&self.low, &self.high), (Some(low), Some(high)) if low > high)
    }

    pub fn as_point(&self) -> Option<&Int> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    /// high - low.
    pub fn width(&self) -> Option<Int> {
        both(&self.high, &self.low, |high, low| high - low)
    }

    pub fn is_at_least(&self, bound: &Int) -> bool {
        self.low.as_ref().is_some_and(|low| low >= bound)
    }

    pub fn is_at_most(&self, bound: &Int) -> bool {
        self.high.as_ref().is_some_and(|high| high <= bound)
    }

    pub fn is_natural(&self) -> bool {
        self.is_at_least(&Int::ZERO)
    }

    pub fn is_positive(&self) -> bool {
        self.is_at_least(&Int::ONE)
    }

    pub fn is_negative(&self) -> bool {
        self.is_at_most(&Int::NEG_ONE)
    }

    pub fn contains(&self, value: &Int) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    /// The member nearest to 0, or a bound if there is no member.
    pub fn smallest(&self) -> Int {
        match (&self.low, &self.high) {
            (Some(low), _) if *low > Int::ZERO => low.clone(),
            (_, Some(high)) if *high < Int::ZERO => high.clone(),
            _ => Int::ZERO,
        }
    }

    pub fn meet(self, other: &Self) -> Self {
        let high = both(&self.high, &other.high, |a, b| a.min(b).clone());
        Self {
            low: self.low.max(other.low.clone()),
            high: high.or(self.high).or_else(|| other.high.clone()),
        }
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            low: both(&self.low, &other.low, |a, b| a.min(b).clone()),
            high: both(&self.high, &other.high, |a, b| a.max(b).clone()),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            low: both(&self.low, &other.low, |a, b| a + b),
            high: both(&self.high, &other.high, |a, b| a + b),
        }
    }

    pub fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() {
            return Self::point(Int::ZERO);
        }
        let [low, high] = [&self.low, &self.high].map(|end| end.as_ref().map(|end| end * factor));
        if *factor > Int::ZERO { Self { low, high } } else { Self { low: high, high: low } }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Int::NEG_ONE)
    }

    /// The x with factor·x in this range. The factor is not 0.
    pub fn unscaled(&self, factor: &Int) -> Self {
        if *factor < Int::ZERO {
            return self.negated().unscaled(&-factor);
        }
        Self {
            low: self.low.as_ref().map(|low| ceil_div(low, factor)),
            high: self.high.as_ref().map(|high| floor_div(high, factor)),
        }
    }

    /// The quotients by a positive divisor, rounded down.
    pub fn floor_div(&self, divisor: &Int) -> Self {
        let [low, high] =
            [&self.low, &self.high].map(|end| Some(floor_div(end.as_ref()?, divisor)));
        Self { low, high }
    }

    pub fn abs(&self) -> Self {
        let high = both(&self.low, &self.high, |low, high| low.abs().max(high.abs()));
        Self { low: Some(self.smallest().abs()), high }
    }

    pub fn times(&self, other: &Self) -> Self {
        // A product is extreme at an end of `other`, or grows without bound where that has none.
        let at_end = |end: &Option<Int>, direction: Int| match end {
            Some(end) => self.scaled(end),
            None => {
                let moving = self.scaled(&direction);
                let start = self.scaled(&other.smallest());
                Self {
                    low: start.low.filter(|_| moving.is_natural()),
                    high: start.high.filter(|_| moving.is_at_most(&Int::ZERO)),
                }
            }
        };
        at_end(&other.low, Int::NEG_ONE).hull(&at_end(&other.high, Int::ONE)).weakened()
    }

    pub fn pow(&self, degree: usize) -> Self {
        let base = if degree.is_multiple_of(2) { self.abs() } else { self.clone() };
        let power = |end: Int| {
            number::exp(&end, &degree.into(), 2 * MAX_BOUND_BITS)
                .unwrap_or_else(|| end.signum() << (2 * MAX_BOUND_BITS))
        };
        Self { low: base.low.map(power), high: base.high.map(power) }.weakened()
    }

    /// The range of base^|exponent|.
    pub fn exp(base: &Self, exponent: &Self) -> Self {
        let (magnitude, exponent) = (base.abs(), exponent.abs());
        let power = |base: &Option<Int>, exponent: &Option<Int>| match base {
            Some(base) if *base <= Int::ONE => Some(Int::ONE),
            _ => number::exp(base.as_ref()?, exponent.as_ref()?, MAX_BOUND_BITS),
        };
        let high = power(&magnitude.high, &exponent.high);
        if base.is_positive() {
            let huge = || Int::ONE << (MAX_BOUND_BITS / 2);
            Self { low: Some(power(&base.low, &exponent.low).unwrap_or_else(huge)), high }
        } else if base.is_natural() {
            Self { low: Some(Int::ZERO), high }
        } else {
            Self::within(high)
        }
    }

    fn weakened(self) -> Self {
        let weaken = |end: Int, outwards: Int| match end.bits() > MAX_BOUND_BITS {
            false => Some(end),
            true => (end.signum() != outwards).then(|| end.signum() << (MAX_BOUND_BITS - 1)),
        };
        Self {
            low: self.low.and_then(|low| weaken(low, Int::NEG_ONE)),
            high: self.high.and_then(|high| weaken(high, Int::ONE)),
        }
    }
}
