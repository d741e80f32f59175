//! Compares oversized integers by their leading bits. Every rounding widens an interval that holds
//! the exact value, so an order that is read off the intervals is exact.

use super::super::{Evaluator, Undetermined};
use crate::limits::deep;
use crate::number::{Int, floor_div};
use crate::term::{Map, Op, Term};
use std::cmp::Ordering;

/// Each factor of a power may cost a unit in the last place, so exponents are far shorter than this.
const LEADING_BITS: usize = 320;
const MAX_EXPONENT_BITS: usize = 128;

/// An integer between the `ends` times 2^`scale`, where the scale is natural.
#[derive(Clone)]
struct Enclosure {
    ends: [Int; 2],
    scale: Int,
}

impl Enclosure {
    fn exactly(value: Int) -> Self {
        Self::around([value], Int::ZERO)
    }

    /// It holds all `values` times 2^`scale`.
    fn around<const N: usize>(mut values: [Int; N], scale: Int) -> Self {
        values.sort_unstable();
        let ends = [values[0].clone(), values[N - 1].clone()];
        let excess = ends[0].bits().max(ends[1].bits()).saturating_sub(LEADING_BITS);
        let coarser = &scale + excess;
        Self { ends: Self { ends, scale }.ends_at(&coarser), scale: coarser }
    }

    /// `scale` is at least its own.
    fn ends_at(&self, scale: &Int) -> [Int; 2] {
        let gap = usize::try_from(scale - &self.scale).unwrap_or(usize::MAX);
        let down = |end: Int| {
            let unit = Int::ONE << gap.min(end.bits());
            floor_div(&end, &unit)
        };
        [down(self.ends[0].clone()), -down(-&self.ends[1])]
    }

    fn negated(self) -> Self {
        Self::around(self.ends.map(|end| -end), self.scale)
    }

    fn plus(&self, other: &Self) -> Self {
        let scale = self.scale.clone().max(other.scale.clone());
        let ([a, b], [c, d]) = (self.ends_at(&scale), other.ends_at(&scale));
        Self::around([a + c, b + d], scale)
    }

    fn times(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (&self.ends, &other.ends);
        Self::around([a * c, a * d, b * c, b * d], &self.scale + &other.scale)
    }

    fn power(&self, count: &Int) -> Self {
        if count.is_zero() {
            return Self::exactly(Int::ONE);
        }
        let half = self.power(&(count / 2));
        let square = half.times(&half);
        if count.is_odd() { square.times(self) } else { square }
    }

    /// The quotient, rounded down, by a positive number.
    fn over(&self, divisor: &Self) -> Option<Self> {
        let [c, d] = Some(&divisor.ends).filter(|ends| ends[0] > Int::ZERO)?;
        let scale = self.scale.clone().max(divisor.scale.clone());
        let (dividend, gap) = (self.ends_at(&scale), scale - &divisor.scale);
        let shift = usize::try_from(&gap).map_or(LEADING_BITS, |gap| gap.min(LEADING_BITS));
        let ([a, b], scale) = (dividend.map(|end| end << shift), gap - shift);
        let [least, most] =
            [floor_div(&a, c).min(floor_div(&a, d)), floor_div(&b, c).max(floor_div(&b, d))];
        // Only at scale 0 is rounding down what `div` does.
        Some(Self::around([least, most + u8::from(!scale.is_zero())], scale))
    }

    fn sign(&self) -> Option<Ordering> {
        let [least, most] = [0, 1].map(|end| self.ends[end].cmp(&Int::ZERO));
        (least == most).then_some(least)
    }
}

type Known = Map<Term, Enclosure>;

impl Evaluator<'_> {
    pub(super) fn compare_leading_bits(&mut self, left: Term, right: Term) -> Option<Ordering> {
        let known = &mut Known::default();
        self.enclosure(left, known)?.plus(&self.enclosure(right, known)?.negated()).sign()
    }

    fn enclosure(&mut self, term: Term, known: &mut Known) -> Option<Enclosure> {
        if !known.contains_key(&term) {
            let enclosure = match self.int(term) {
                Ok(value) => Enclosure::exactly(value),
                Err(Undetermined::TooLarge) => deep(|| self.enclosure_by_parts(term, known))?,
                Err(_) => return None,
            };
            known.insert(term, enclosure);
        }
        known.get(&term).cloned()
    }

    fn enclosure_by_parts(&mut self, term: Term, known: &mut Known) -> Option<Enclosure> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        match op {
            Op::Neg => self.enclosure(args[0], known).map(Enclosure::negated),
            Op::Abs => {
                let inner = self.enclosure(args[0], known)?;
                Some(if inner.sign()?.is_lt() { inner.negated() } else { inner })
            }
            Op::Add | Op::Mul => {
                let combine = if op == Op::Add { Enclosure::plus } else { Enclosure::times };
                let first = self.enclosure(args[0], known)?;
                (args[1..].iter())
                    .try_fold(first, |all, &arg| Some(combine(&all, &self.enclosure(arg, known)?)))
            }
            Op::Div => self.enclosure(args[0], known)?.over(&self.enclosure(args[1], known)?),
            Op::Ite => {
                let index = 2 - usize::from(self.truth(args[0]).ok()?);
                self.enclosure(args[index], known)
            }
            Op::Exp | Op::Pow => {
                let count = self.int(args[1]).ok().filter(|it| it.bits() <= MAX_EXPONENT_BITS)?;
                let base = self.enclosure(args[0], known)?;
                (op == Op::Exp || count >= Int::ZERO).then(|| base.power(&count.abs()))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enclosure_holds_the_exact_value() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..1000 {
            let mut made: Vec<(Int, Enclosure)> = Vec::new();
            for _ in 0..3 {
                let (base, count) = (Int::from(rng.i32(-12..=12)), rng.usize(..300));
                made.push((base.pow(count), Enclosure::exactly(base).power(&count.into())));
            }
            for _ in 0..5 {
                let [(a, left), (b, right)] =
                    [(); 2].map(|()| made[rng.usize(..made.len())].clone());
                made.extend(match rng.u8(..4) {
                    0 => Some((a + b, left.plus(&right))),
                    1 => Some((a - b, left.plus(&right.negated()))),
                    2 => Some((a * b, left.times(&right))),
                    _ => left.over(&right).map(|quotient| (floor_div(&a, &b), quotient)),
                });
            }
            for (value, Enclosure { ends, scale }) in made {
                let [least, most] = ends.map(|end| end << usize::try_from(&scale).unwrap());
                assert!(least <= value && value <= most);
            }
        }
    }
}
