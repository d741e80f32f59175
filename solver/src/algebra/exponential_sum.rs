//! The signs of Σ c·m^k·B^m over the natural numbers m, for B ≥ 1.
//!
//! The term with the largest (B, k) dominates. Another term's share m^(k' - k)·(B'/B)^m of it stops
//! growing at the first N with (1 + 1/N)^(k' - k)·B' ≤ B. So if it outweighs all terms of the other
//! sign at such an N, it does so for ever. Below N the positive and the negative terms each sum to
//! a rising function, which bounds the whole on an interval by its values at the ends.

mod near_bases;

use super::{Algebra, Range};
use crate::number::{self, Int};
use std::cmp::Ordering;
use std::collections::BTreeMap;

const MAX_VALUE_BITS: usize = 1 << 18;
/// Bases are nearly equal if they differ by less than one part in so many.
const NEAR: u8 = 16;

type Signs = Vec<(Range, Ordering)>;

/// The coefficient for each (B, k).
#[derive(Default)]
pub struct ExponentialSum(BTreeMap<(Int, usize), Int>);

/// The sums of the positive terms and of the negative terms' magnitudes at one m.
#[derive(Clone)]
struct Sample {
    at: Int,
    positive: Int,
    negative: Int,
}

impl Sample {
    fn sign(&self) -> Ordering {
        self.positive.cmp(&self.negative)
    }
}

impl ExponentialSum {
    pub fn add(&mut self, coefficient: Int, degree: usize, ratio: Int) {
        let key = (ratio, degree);
        let total = self.0.remove(&key).unwrap_or_default() + coefficient;
        if !total.is_zero() {
            self.0.insert(key, total);
        }
    }

    pub fn at_zero(&self) -> Ordering {
        let constant = self.0.iter().filter(|((_, degree), _)| *degree == 0);
        constant.map(|(_, coefficient)| coefficient).sum::<Int>().cmp(&Int::ZERO)
    }

    /// Adjacent intervals from 0 on, the last one unbounded, each with its sign.
    pub fn signs(&self, algebra: &mut Algebra) -> Option<Signs> {
        let Some(((top, _), dominant)) = self.0.last_key_value() else {
            return Some(vec![(Range::at_least(0), Ordering::Equal)]);
        };
        if self.0.keys().any(|(ratio, _)| ratio != top && (top - ratio) * NEAR < *top) {
            return near_bases::signs(self, algebra);
        }
        let threshold = self.threshold(algebra)?;
        let mut signs = Vec::new();
        let mut low = self.sample(Int::ZERO, algebra)?;
        let mut ends = vec![threshold.clone()];
        // Each turn gives the sign from `low` up to, but without, the nearest end, or halves that.
        while let Some(high) = ends.pop() {
            let sign = if &low.at + 1u8 == high.at {
                low.sign()
            } else if low.positive > high.negative {
                Ordering::Greater
            } else if high.positive < low.negative {
                Ordering::Less
            } else {
                let middle = self.sample((&low.at + &high.at) >> 1, algebra)?;
                ends.extend([high, middle]);
                continue;
            };
            signs.push((Range { low: Some(low.at), high: Some(&high.at - 1) }, sign));
            low = high;
        }
        signs.push((Range::at_least(threshold.at), dominant.cmp(&Int::ZERO)));
        Some(signs)
    }

    /// A point from which the dominant term decides the sign.
    fn threshold(&self, algebra: &mut Algebra) -> Option<Sample> {
        let (key, top) = self.0.last_key_value()?;
        let mut at = Int::ONE;
        loop {
            let sample = self.sample(at.clone(), algebra)?;
            let against = if *top > Int::ZERO { &sample.negative } else { &sample.positive };
            if magnitude(key, top, &at)? > *against && self.is_past_turns(&at) {
                return Some(sample);
            }
            at *= 2;
        }
    }

    /// Whether no term of the other sign gains on the dominant one from `at` on.
    fn is_past_turns(&self, at: &Int) -> bool {
        let Some(((top_ratio, top_degree), top)) = self.0.last_key_value() else { return true };
        self.0.iter().all(|((ratio, degree), c)| {
            let excess = degree.saturating_sub(*top_degree);
            c.signum() == top.signum()
                || (at + 1u8).pow(excess) * ratio <= at.pow(excess) * top_ratio
        })
    }

    fn sample(&self, at: Int, algebra: &mut Algebra) -> Option<Sample> {
        let (mut positive, mut negative) = (Int::ZERO, Int::ZERO);
        for (key, coefficient) in &self.0 {
            let value = magnitude(key, coefficient, &at)?;
            *(if *coefficient > Int::ZERO { &mut positive } else { &mut negative }) += value;
        }
        (!algebra.is_exhausted()).then_some(Sample { at, positive, negative })
    }
}

fn magnitude((ratio, degree): &(Int, usize), coefficient: &Int, at: &Int) -> Option<Int> {
    let polynomial = number::exp(at, &(*degree).into(), MAX_VALUE_BITS)?;
    Some(coefficient.abs() * polynomial * number::exp(ratio, at, MAX_VALUE_BITS)?)
}
