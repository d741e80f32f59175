//! The signs of a sum whose largest bases are nearly equal, and whose values are too large to compute
//! by the time that one overtakes the other.
//!
//! Divided by the largest B^m, each term is c·m^k·ρ^m with ρ ≤ 1. Here m^k rises and ρ^m falls, so
//! the ends of an interval bound the term on it. ρ^m is enclosed by two binary fractions, of which
//! one is always rounded down and the other up. Only where they leave a sign open is the sum computed.

use super::{ExponentialSum, Signs};
use crate::algebra::{Algebra, Range};
use crate::number::{Int, ceil_div};
use std::cmp::Ordering;

/// The bits of a fraction, beyond those that coefficients and polynomials use up.
const SPARE_BITS: usize = 96;
const MAX_THRESHOLD_BITS: usize = 128;

/// For each term, a lower and an upper bound on ρ^at in units of 2^-precision.
struct Shares {
    at: Int,
    bounds: Vec<[Int; 2]>,
}

struct Scaled<'s> {
    sum: &'s ExponentialSum,
    precision: usize,
}

pub(super) fn signs(sum: &ExponentialSum, algebra: &mut Algebra) -> Option<Signs> {
    let ((top_ratio, _), top) = sum.0.last_key_value()?;
    let sign = top.cmp(&Int::ZERO);
    let scaled = |last: &Int| {
        let bits = sum.0.iter().map(|((_, degree), c)| c.bits() + (degree + 1) * last.bits());
        Scaled { sum, precision: SPARE_BITS + top_ratio.bits() + bits.max().unwrap_or(0) }
    };
    let threshold = (0..MAX_THRESHOLD_BITS)
        .map(|bits| Int::ONE << bits)
        .find(|at| sum.is_past_turns(at) && scaled(at).is_dominated(at))?;
    let (scaled, mut signs) = (scaled(&threshold), Signs::new());
    let ends = [Int::ZERO, threshold.clone()].map(|at| scaled.shares(at));
    scaled.bisect(&ends[0], &ends[1], algebra, &mut signs)?;
    signs.push((Range::at_least(threshold), sign));
    Some(signs)
}

impl Scaled<'_> {
    fn shares(&self, at: Int) -> Shares {
        let top = self.sum.0.last_key_value().map_or(&Int::ONE, |((ratio, _), _)| ratio).clone();
        let one = Int::ONE << self.precision;
        let times = |left: &[Int; 2], right: &[Int; 2]| {
            [(&left[0] * &right[0]) >> self.precision, -(-(&left[1] * &right[1]) >> self.precision)]
        };
        let bounds = self.sum.0.keys().map(|(ratio, _)| {
            let mut square = [ratio * &one / &top, ceil_div(&(ratio * &one), &top)];
            let mut power = [one.clone(), one.clone()];
            let mut count = if *ratio == top { Int::ZERO } else { at.clone() };
            while !count.is_zero() {
                if count.is_odd() {
                    power = times(&power, &square);
                }
                (square, count) = (times(&square, &square), count >> 1);
            }
            power
        });
        Shares { bounds: bounds.collect(), at }
    }

    /// The least and the greatest value of each term from `low` to `high`.
    fn terms(&self, low: &Shares, high: &Shares) -> impl Iterator<Item = [Int; 2]> {
        self.sum.0.iter().enumerate().map(|(index, ((_, degree), c))| {
            let small = c * low.at.pow(*degree) * &high.bounds[index][0];
            let large = c * high.at.pow(*degree) * &low.bounds[index][1];
            if *c > Int::ZERO { [small, large] } else { [large, small] }
        })
    }

    /// Whether the last term outweighs all of the other sign.
    fn is_dominated(&self, at: &Int) -> bool {
        let shares = self.shares(at.clone());
        let mut terms: Vec<[Int; 2]> = self.terms(&shares, &shares).collect();
        let Some([top, _]) = terms.pop() else { return false };
        let worst = terms.iter().map(|[least, most]| match top > Int::ZERO {
            true => (-least).max(Int::ZERO),
            false => most.clone().max(Int::ZERO),
        });
        top.abs() > worst.sum::<Int>()
    }

    fn sign(&self, low: &Shares, high: &Shares) -> Option<Ordering> {
        let add = |[a, b]: [Int; 2], [c, d]: [Int; 2]| [a + c, b + d];
        let [least, most] = self.terms(low, high).reduce(add)?.map(|end| end.cmp(&Int::ZERO));
        (least == most).then_some(least)
    }

    /// Adds the signs from `low` up to, but without, `high`.
    fn bisect(
        &self,
        low: &Shares,
        high: &Shares,
        algebra: &mut Algebra,
        signs: &mut Signs,
    ) -> Option<()> {
        let last = &high.at - 1u8;
        let sign = if algebra.is_exhausted() {
            return None;
        } else if low.at == last {
            let exact = || self.sum.sample(last.clone(), algebra).map(|it| it.sign());
            self.sign(low, low).or_else(exact)?
        } else if let Some(sign) = self.sign(low, high) {
            sign
        } else {
            let middle = self.shares((&low.at + &high.at) >> 1);
            self.bisect(low, &middle, algebra, signs)?;
            return self.bisect(&middle, high, algebra, signs);
        };
        signs.push((Range { low: Some(low.at.clone()), high: Some(last) }, sign));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;
    use crate::term::Terms;

    #[test]
    fn each_sign_is_that_of_the_exact_sum() {
        let (mut terms, config) = (Terms::default(), Config::default());
        let (algebra, mut ties) = (&mut Algebra::new(&mut terms, &config), 0);
        for seed in 0..200 {
            let (mut rng, mut sum) = (fastrand::Rng::with_seed(seed), ExponentialSum::default());
            let (base, tie) = (Int::from(rng.u8(17..40)), rng.usize(..9));
            sum.add(base.pow(tie), 0, &base + 1);
            sum.add(-(&base + 1u8).pow(tie), 0, base.clone());
            for _ in 0..rng.u8(..3) {
                let ratio = [Int::ONE, &base - 1, base.clone(), &base + 2][rng.usize(..4)].clone();
                sum.add(rng.i32(-50..=50).into(), rng.usize(..3), ratio);
            }
            let signs = signs(&sum, algebra).unwrap();
            let ends = signs.iter().flat_map(|(range, _)| [&range.low, &range.high]).flatten();
            for at in ends.cloned().chain((0..20).map(|_| rng.u32(..1500).into())) {
                let exact = sum.sample(at.clone(), algebra).unwrap().sign();
                let found = signs.iter().filter(|(range, _)| range.contains(&at)).map(|it| it.1);
                assert_eq!(Vec::from_iter(found), [exact], "seed {seed} at {at}");
                ties += usize::from(exact.is_eq());
            }
        }
        assert!(ties > 50);
    }
}
