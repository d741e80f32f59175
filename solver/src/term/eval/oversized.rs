//! What is known exactly about an integer that is too large to compute: its residues, its sign,
//! that it is further from 0 than the numbers that are not, and its leading bits.

mod enclosure;

use super::{Evaluator, Outcome, Undetermined};
use crate::limits::deep;
use crate::number::{self, Int};
use crate::term::{Function, Op, Otherwise, Term};
use std::cmp::Ordering;

/// Modular exponentiation is cubic in the size of its arguments.
const MAX_MODULAR_BITS: usize = 1 << 14;

/// A number other than 0 whose magnitude is at least 2^`log`.
#[derive(Clone, Copy)]
pub struct Size {
    is_negative: bool,
    log: u64,
}

impl Size {
    fn of(value: &Int) -> Option<Self> {
        let log = (value.bits() as u64).checked_sub(1)?;
        Some(Self { is_negative: *value < Int::ZERO, log })
    }

    /// The size of this number plus `small`, if that cannot even halve it.
    fn plus(self, small: &Int) -> Option<Self> {
        let log = self.log.checked_sub(1).filter(|&log| log >= small.bits() as u64)?;
        Some(Self { log, ..self })
    }
}

impl Evaluator<'_> {
    pub(super) fn compare(&mut self, left: Term, right: Term) -> Outcome<Ordering> {
        match (self.canonical(left), self.canonical(right)) {
            (Ok(left), Ok(right)) => Ok(left.cmp(&right)),
            (Err(Undetermined::Irrational), _) | (_, Err(Undetermined::Irrational)) => {
                Err(Undetermined::Irrational)
            }
            (Err(Undetermined::Opaque), _) | (_, Err(Undetermined::Opaque)) => {
                Err(Undetermined::Opaque)
            }
            _ if left == right => Ok(Ordering::Equal),
            _ => match self.size_of_sum(&[(left, false), (right, true)]) {
                Some(size) => Ok(if size.is_negative { Ordering::Less } else { Ordering::Greater }),
                None => self.compare_leading_bits(left, right).ok_or(Undetermined::TooLarge),
            },
        }
    }

    fn size(&mut self, term: Term) -> Option<Size> {
        match self.int(term) {
            Ok(value) => return Size::of(&value),
            Err(Undetermined::Opaque | Undetermined::Irrational) => return None,
            Err(Undetermined::TooLarge) => {}
        }
        if let Some(&known) = self.sizes.get(&term) {
            return known;
        }
        let size = deep(|| self.size_by_parts(term));
        self.sizes.insert(term, size);
        size
    }

    fn size_by_parts(&mut self, term: Term) -> Option<Size> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        match op {
            Op::Neg => {
                self.size(args[0]).map(|size| Size { is_negative: !size.is_negative, ..size })
            }
            Op::Abs => self.size(args[0]).map(|size| Size { is_negative: false, ..size }),
            Op::Add => self.size_of_sum(&args.iter().map(|&arg| (arg, false)).collect::<Vec<_>>()),
            Op::Mul => {
                args.iter().try_fold(Size { is_negative: false, log: 0 }, |product, &arg| {
                    let Size { is_negative, log } = self.size(arg)?;
                    Some(Size {
                        is_negative: product.is_negative != is_negative,
                        log: product.log.saturating_add(log),
                    })
                })
            }
            Op::Ite => {
                let branch = if self.truth(args[0]).ok()? { args[1] } else { args[2] };
                self.size(branch)
            }
            Op::Exp | Op::Pow => {
                let (base, exponent) = (self.size(args[0])?, self.size(args[1])?);
                if op == Op::Pow && exponent.is_negative {
                    return None;
                }
                let count = match self.int(args[1]) {
                    Ok(count) => u64::try_from(count.abs()).unwrap_or(u64::MAX),
                    Err(_) => 1 << exponent.log.min(63),
                };
                let is_negative =
                    base.is_negative && self.residue(args[1], &2.into()).ok()?.is_one();
                Some(Size { is_negative, log: base.log.saturating_mul(count) })
            }
            _ => None,
        }
    }

    /// Each summand comes with whether it is subtracted. The oversized ones must agree in sign.
    fn size_of_sum(&mut self, summands: &[(Term, bool)]) -> Option<Size> {
        let (mut small, mut large) = (Int::ZERO, None::<Size>);
        for &(summand, subtracted) in summands {
            if let Ok(value) = self.int(summand) {
                small += if subtracted { -value } else { value };
                continue;
            }
            let Size { is_negative, log } = self.size(summand)?;
            let known = large.get_or_insert(Size { is_negative: is_negative != subtracted, log });
            if known.is_negative != (is_negative != subtracted) {
                return None;
            }
            known.log = known.log.max(log);
        }
        large.map_or_else(|| Size::of(&small), |large| large.plus(&small))
    }

    /// `term` modulo `modulus`. Sums, products and powers have a residue even when they are too
    /// large to compute.
    pub(super) fn residue(&mut self, term: Term, modulus: &Int) -> Outcome<Int> {
        let by_parts = modulus.bits() <= MAX_MODULAR_BITS
            && (self.is_long_power(term) || self.int(term) == Err(Undetermined::TooLarge));
        if !by_parts {
            return self.int(term).map(|value| number::modulo(&value, modulus));
        }
        let key = (term, modulus.clone());
        if let Some(known) = self.residues.get(&key) {
            return known.clone();
        }
        let outcome = deep(|| self.residue_by_parts(term, modulus));
        self.residues.insert(key, outcome.clone());
        outcome
    }

    /// Whether its residue is quicker to compute than it is.
    fn is_long_power(&mut self, term: Term) -> bool {
        let (Op::Exp | Op::Pow, &[base, exponent]) = (self.terms.op(term), self.terms.args(term))
        else {
            return false;
        };
        let (Ok(base), Ok(exponent)) = (self.int(base), self.int(exponent)) else { return false };
        let is_known = self.memo.contains_key(&term);
        !is_known && exponent > Int::ZERO && !number::exp_fits(&base, &exponent, MAX_MODULAR_BITS)
    }

    fn residue_by_parts(&mut self, term: Term, modulus: &Int) -> Outcome<Int> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        let congruent = match op {
            Op::Neg => -self.residue(args[0], modulus)?,
            Op::Add | Op::Mul => {
                let mut result = self.residue(args[0], modulus)?;
                for &arg in &args[1..] {
                    let next = self.residue(arg, modulus)?;
                    result = if op == Op::Add { result + next } else { result * next % modulus };
                }
                result
            }
            Op::Ite => {
                let branch = if self.truth(args[0])? { args[1] } else { args[2] };
                self.residue(branch, modulus)?
            }
            Op::Exp | Op::Pow => {
                let exponent = self.int(args[1])?;
                let is_quotient = op == Op::Pow && exponent < Int::ZERO;
                let work = exponent.bits().saturating_mul(modulus.bits());
                if is_quotient || work > MAX_MODULAR_BITS * MAX_MODULAR_BITS {
                    return Err(Undetermined::TooLarge);
                }
                self.spend(work)?;
                number::exp_modulo(&self.residue(args[0], modulus)?, &exponent, modulus)
            }
            Op::Apply(symbol) => match self.model.functions.get(&symbol) {
                Some(Function { entries, otherwise: Otherwise::Lambda(lambda) })
                    if entries.is_empty() && self.terms.unfolding(symbol).is_none() =>
                {
                    let args = self.values(args)?;
                    self.within(lambda, args, |inner| inner.residue(lambda.body, modulus))?
                }
                _ => return Err(Undetermined::TooLarge),
            },
            _ => return Err(Undetermined::TooLarge),
        };
        Ok(number::modulo(&congruent, modulus))
    }
}

#[cfg(test)]
mod tests {
    use crate::term::{Evaluator, Undetermined};
    use crate::testing::{Generator, show};

    #[test]
    fn a_low_limit_never_changes_a_truth_value() {
        let mut beyond_the_limit = 0;
        for seed in 0..20_000 {
            let mut generator = Generator::new(seed);
            generator.standard_powers = true;
            let (formula, model) = (generator.formula(), generator.random_model());
            let terms = &generator.terms;
            let mut limited = Evaluator::new(terms, &model).up_to_bits(6);
            if let (Ok(truth), Ok(exact)) =
                (limited.truth(formula), generator.evaluator(&model).truth(formula))
            {
                assert_eq!(truth, exact, "seed {seed}: {}", show(terms, &[formula]));
                let is_oversized = |&arg| limited.value(arg) == Err(Undetermined::TooLarge);
                beyond_the_limit += usize::from(terms.args(formula).iter().any(is_oversized));
            }
        }
        assert!(beyond_the_limit > 500);
    }
}
