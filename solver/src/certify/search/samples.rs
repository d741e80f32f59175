//! Small models of the facts without quantifiers, found by trying.

use crate::certify::forms::{Forms, Id, Kind};
use crate::limits::{deep, meter};
use crate::term::{Map, Set};

const TRIES: usize = 3000;
const MAX_SAMPLES: usize = 96;

/// The values of the variables, and of all else that was evaluated. A truth value is 0 or 1.
#[derive(Clone)]
pub struct Sample(Map<Id, Option<i128>>);

pub fn draw(forms: &Forms, variables: &[Id], facts: &[Id], rng: &mut fastrand::Rng) -> Vec<Sample> {
    let (mut samples, mut seen) = (Vec::new(), Set::default());
    for _ in 0..TRIES {
        if samples.len() == 4 * MAX_SAMPLES {
            break;
        }
        let bits = rng.u32(1..=5);
        let mut value = |_| match rng.u8(..16) {
            0 => -rng.i128(1..=3),
            1..=4 => bits.into(),
            5 => (1 << bits) - 1,
            6 => 1 << (bits - 1),
            7 => rng.i128(0..=1),
            _ => rng.i128(0..1 << bits),
        };
        let values = Vec::from_iter(variables.iter().map(&mut value));
        meter::charge(10 + 4 * values.len());
        let mut sample =
            Sample(variables.iter().copied().zip(values.iter().copied().map(Some)).collect());
        if seen.insert(values) && facts.iter().all(|&fact| sample.value(forms, fact) != Some(0)) {
            samples.push(sample);
        }
    }
    rng.shuffle(&mut samples);
    samples.truncate(MAX_SAMPLES);
    samples
}

impl Sample {
    /// The value of `formula` if `variable` had `value`.
    pub fn value_with(
        &self,
        forms: &Forms,
        formula: Id,
        variable: Id,
        value: i128,
    ) -> Option<i128> {
        meter::charge(self.0.len());
        let mut sample = self.clone();
        sample.0.insert(variable, Some(value));
        sample.value(forms, formula)
    }

    /// Nothing if it is too large, or not determined.
    pub fn value(&mut self, forms: &Forms, id: Id) -> Option<i128> {
        let node = id.positive();
        let value = self.0.get(&node).copied().unwrap_or_else(|| {
            let value = deep(|| self.compute(forms, node));
            self.0.insert(node, value);
            value
        })?;
        Some(if id.is_negated() { 1 - value } else { value })
    }

    fn compute(&mut self, forms: &Forms, node: Id) -> Option<i128> {
        let args = forms.args(node);
        let mut arg = |index: usize| self.value(forms, args[index]);
        meter::charge(4);
        match forms.kind(node) {
            Kind::And if (0..args.len()).any(|index| arg(index) == Some(0)) => Some(0),
            Kind::And => (0..args.len()).try_fold(1, |_, index| arg(index)),
            Kind::AtLeast => Some((arg(0)? >= 0).into()),
            Kind::Zero => Some((arg(0)? == 0).into()),
            Kind::Ite => arg(0).and_then(|condition| arg(if condition == 1 { 1 } else { 2 })),
            Kind::Div => arg(0)?.checked_div_euclid(arg(1)?),
            Kind::Mod => arg(0)?.checked_rem_euclid(arg(1)?),
            Kind::Exp => arg(0)?.checked_pow(arg(1)?.unsigned_abs().try_into().ok()?),
            Kind::Sum(poly) if poly.denominator().is_one() => {
                poly.terms().iter().try_fold(0i128, |sum, (monomial, c)| {
                    let mut factors = monomial.factors().iter();
                    let term = factors.try_fold(i128::try_from(c).ok()?, |term, &x| {
                        term.checked_mul(self.value(forms, x)?)
                    });
                    sum.checked_add(term?)
                })
            }
            _ => None,
        }
    }
}
