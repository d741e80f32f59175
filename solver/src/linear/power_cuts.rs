//! Linear facts about powers y = b^x with x ≥ 0, each of which excludes a given point.
//!
//! - y lies on or above each [`secant`].
//! - Two exponents are at most g apart or at least g + 1, and their powers are in the like ratio.
//! - Modulo m, y is periodic in x from some exponent on.
//!
//! Up to a reach there are finitely many, and they are exact for all exponents within the reach.
//! They also refute every system of one base that has no model, once the reach is large enough.
//! That is Semënov's argument. With the other variables eliminated, the system is made of
//! inequalities and congruences. The powers fall into groups that are far apart. Within the top
//! group they are fixed multiples of one, which outweighs all else in every inequality that it
//! stays in. So only its residues count, and a point with the right residues keeps satisfying the
//! system when that group gets its true values. The same then holds for the next group.

use super::polyhedra::{RationalPoint, Row};
use super::powers::secant;
use crate::number::modular::{self, Cycle};
use crate::number::primes::prime_powers_up_to;
use crate::number::{self, Int, floor_div};

/// Only moduli up to the reach divided by this are used, since each multiplies the cases.
const REACH_PER_MODULUS: usize = 16;

#[derive(Clone, Debug)]
pub struct PowerRows {
    /// At least 2.
    pub base: Int,
    pub exponent: Row,
    pub value: Row,
}

/// Sets of rows of which one holds. They may use two columns beyond those of the point.
pub type Cases = Vec<Vec<Row>>;

pub fn equation(row: Row) -> [Row; 2] {
    [row.negated(), row]
}

impl PowerRows {
    /// The zeroth power of the same base.
    pub fn unit(&self) -> Self {
        Self { base: self.base.clone(), exponent: Row::constant(0), value: Row::constant(1) }
    }

    pub fn violated_secant(&self, point: &RationalPoint, reach: usize) -> Option<Row> {
        let at = usize::try_from(self.exponent.floor(point)).map_or(reach, |at| at.min(reach));
        let (slope, intercept) = secant(&self.base, &at.into(), usize::MAX)?;
        let row = self.value.plus_times(&-slope, &self.exponent).plus_constant(-intercept);
        (!row.holds_at(point)).then_some(row)
    }

    /// A gap up to `reach` at which [`Self::apart`] excludes `point`, where both values are positive.
    pub fn violated_gap(&self, other: &Self, point: &RationalPoint, reach: usize) -> Option<usize> {
        let distance = self.exponent.scaled_value(point) - other.exponent.scaled_value(point);
        let (value, unit) = (self.value.scaled_value(point), other.value.scaled_value(point));
        let logarithm = |ratio: Int| match ratio.is_zero() {
            true => Int::NEG_ONE,
            false => ratio.ilog(&self.base).into(),
        };
        // The last whole numbers that the distance and the ratio's logarithm reach, and exceed.
        let [reached, exceeded] = [0, 1].map(|less| {
            [floor_div(&(&distance - less), &point.scale), logarithm((&value - less) / &unit)]
        });
        let first = reached.into_iter().min()?.max(Int::ZERO);
        let last = exceeded.into_iter().max()?.min(reach.into());
        (first <= last).then(|| usize::try_from((first + last) / 2).ok())?
    }

    /// Its exponent exceeds the other's by at most `gap`, or by more.
    pub fn apart(&self, other: &Self, gap: usize) -> [Vec<Row>; 2] {
        let beyond = |gap: usize| {
            let exponents = self.exponent.minus(&other.exponent).plus_constant(-Int::from(gap));
            [exponents, self.value.plus_times(&-self.base.pow(gap), &other.value)]
        };
        [beyond(gap).map(|row| row.negated()).into(), beyond(gap + 1).into()]
    }

    /// Its exponent is below `exponent`, or that, or above.
    pub fn around(&self, exponent: usize) -> [Vec<Row>; 3] {
        let [below, from] = match exponent.checked_sub(1) {
            Some(gap) => self.apart(&self.unit(), gap),
            None => [vec![Row::constant(-1)], Vec::new()],
        };
        let [up_to, above] = self.apart(&self.unit(), exponent);
        [below, [from, up_to].concat(), above]
    }

    /// Cases that exclude an integer `point` whose exponent is beyond `reach`.
    pub fn violated_residue(&self, point: &RationalPoint, reach: usize) -> Option<Cases> {
        let (exponent, value) = (self.exponent.floor(point), self.value.floor(point));
        let is_wrong = |modulus: &Int| {
            number::exp_modulo(&self.base, &exponent, modulus) != number::modulo(&value, modulus)
        };
        let free = point.numerators.len();
        let divisor = self.base.pow(reach);
        if is_wrong(&divisor) {
            return Some(self.classes(&divisor, Cycle { start: reach as u64, period: 1 }, free));
        }
        let modulus = prime_powers_up_to((reach / REACH_PER_MODULUS) as u64)
            .filter(|&modulus| is_wrong(&modulus.into()))
            .min()?;
        let cycle = Cycle::new(Some(modular::residue(&self.base, modulus)), modulus);
        Some(self.classes(&modulus.into(), cycle, free))
    }

    /// The exponent is below the cycle, or in one of its classes. The quotients of the exponent and
    /// of the value are the column `free` and the next.
    fn classes(&self, modulus: &Int, cycle: Cycle, free: usize) -> Cases {
        let class = |least: u64| {
            let residue = number::exp_modulo(&self.base, &least.into(), modulus);
            let exponent = self.exponent.plus_times(&-Int::from(cycle.period), &Row::column(free));
            let value = self.value.plus_times(&-modulus, &Row::column(free + 1));
            let rests = [exponent.plus_constant(-Int::from(least)), value.plus_constant(-residue)];
            rests.into_iter().flat_map(equation).chain([Row::column(free)]).collect()
        };
        let below = vec![self.exponent.negated().plus_constant(Int::from(cycle.start) - 1)];
        [below].into_iter().chain((cycle.start..cycle.start + cycle.period).map(class)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linear::polyhedra::{Polyhedron, integer_point};
    use fastrand::Rng;

    fn admits(cases: &Cases, point: &[Int]) -> bool {
        let fixed = point.iter().enumerate().map(|(at, x)| Row::column(at).plus_constant(-x));
        let fixed = Polyhedron::new(point.len() + 2).with(fixed.flat_map(equation));
        cases.iter().any(|case| integer_point(&fixed.with(case.clone())).is_some())
    }

    #[test]
    fn each_kind_excludes_its_point_and_no_true_one() {
        let mut counts = [0; 3];
        for seed in 0..600 {
            let rng = &mut Rng::with_seed(seed);
            let (base, reach) = (Int::from([2, 3, 6, 10][rng.usize(..4)]), 1 << rng.u8(..8));
            let [first, second] = [0, 2].map(|at| PowerRows {
                base: base.clone(),
                exponent: Row::column(at),
                value: Row::column(at + 1),
            });
            let mut pair = |is_true: bool| {
                let exponent = rng.usize(..if is_true { 12 } else { 4 }) * rng.usize(..=reach);
                let (other, factor) = (rng.usize(..=2 * reach), rng.u8(1..4));
                [
                    exponent.into(),
                    if is_true { base.pow(exponent) } else { base.pow(other) * factor },
                ]
            };
            let wrong = RationalPoint::whole([pair(false), pair(false)].concat());
            let is_beyond = first.exponent.floor(&wrong) > reach.into();
            let gap = |other: &PowerRows| {
                Some(first.apart(other, first.violated_gap(other, &wrong, reach)?).into())
            };
            let kinds = [
                first.violated_secant(&wrong, reach).map(|row| vec![vec![row]]),
                gap(&if seed % 2 == 0 { second } else { first.unit() }),
                is_beyond.then(|| first.violated_residue(&wrong, reach)).flatten(),
            ];
            for (kind, cases) in kinds.iter().enumerate() {
                let Some(cases) = cases else { continue };
                counts[kind] += 1;
                assert!(!admits(cases, &wrong.numerators), "seed {seed}, kind {kind}");
                for _ in 0..8 {
                    assert!(admits(cases, &[pair(true), pair(true)].concat()), "{seed}, {kind}");
                }
            }
        }
        assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
    }
}
