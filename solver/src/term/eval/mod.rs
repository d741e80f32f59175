//! Exact evaluation: the definition of what terms mean, and the judge of every `sat`.

mod application;
mod oversized;

use super::{Array, Map, Model, Op, Sort, Symbol, Term, Terms, Value};
use crate::limits::{MAX_NUMBER_BITS, deep, meter};
use crate::number::{self, Int, RBig};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// All numbers and array entries that one evaluator keeps take at most this many bits.
const MAX_TOTAL_BITS: usize = 1 << 32;
const BITS_PER_ARRAY_ENTRY: usize = 1 << 10;

/// Why a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undetermined {
    /// It depends on a quantifier, or on a value that only Z3 can compute with.
    Opaque,
    /// It needs a number past the limit.
    TooLarge,
    /// It depends on a power of reals that may be irrational.
    Irrational,
}

type Outcome<T = Value> = Result<T, Undetermined>;

pub struct Evaluator<'a> {
    terms: &'a Terms,
    model: &'a Model,
    memo: Map<Term, Outcome>,
    residues: Map<(Term, Int), Outcome<Int>>,
    sizes: Map<Term, Option<oversized::Size>>,
    calls: BTreeMap<(Symbol, Vec<Value>), Outcome>,
    total_bits: usize,
    max_bits: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, model: &'a Model) -> Self {
        let (memo, residues, sizes) = Default::default();
        Self {
            terms,
            model,
            memo,
            residues,
            sizes,
            calls: BTreeMap::new(),
            total_bits: 0,
            max_bits: MAX_NUMBER_BITS,
        }
    }

    /// Lowers the limit on the size of numbers.
    pub fn up_to_bits(self, max_bits: usize) -> Self {
        Self { max_bits, ..self }
    }

    /// Takes `value` as the value of `term`, whatever the term means.
    pub fn assume(&mut self, term: Term, value: Value) {
        self.memo.insert(term, Ok(value));
    }

    pub fn value(&mut self, term: Term) -> Outcome {
        meter::charge(1);
        if let Some(value) = self.terms.as_int(term) {
            return Ok(Value::Int(value.clone()));
        }
        if let Some(known) = self.memo.get(&term) {
            return known.clone();
        }
        let outcome = match deep(|| self.compute(term)) {
            Ok(Value::Opaque(_)) => Err(Undetermined::Opaque),
            // What is built from other values is exact, since they are.
            Ok(value) if self.is_given(term) && !value.is_exact() => Err(Undetermined::Opaque),
            outcome => outcome,
        };
        self.memo.insert(term, outcome.clone());
        outcome
    }

    fn is_given(&self, term: Term) -> bool {
        match self.terms.op(term) {
            Op::Var(_) => true,
            Op::Apply(symbol) => {
                !matches!(self.terms.declaration(symbol).origin, super::Origin::Constructor(_))
            }
            _ => false,
        }
    }

    pub fn truth(&mut self, formula: Term) -> Outcome<bool> {
        Ok(self.value(formula)? == Value::Bool(true))
    }

    /// Whether all `formulas` hold.
    pub fn all(&mut self, formulas: &[Term]) -> Outcome<bool> {
        self.connective(formulas, false)
    }

    pub fn int(&mut self, term: Term) -> Outcome<Int> {
        match self.value(term)? {
            Value::Int(value) => Ok(value),
            _ => Err(Undetermined::Opaque),
        }
    }

    /// `coefficient` times the integers `factors`.
    pub fn product(&mut self, mut coefficient: Int, factors: &[Term]) -> Outcome<Int> {
        for &factor in factors {
            coefficient *= self.int(factor)?;
            self.keep(coefficient.bits())?;
        }
        Ok(coefficient)
    }

    fn real(&mut self, term: Term) -> Outcome<RBig> {
        match self.value(term)? {
            Value::Real(value) => {
                number::charge_for(&value);
                Ok(value)
            }
            _ => Err(Undetermined::Opaque),
        }
    }

    fn array(&mut self, term: Term) -> Outcome<Arc<Array>> {
        match self.value(term)? {
            Value::Array(array) => Ok(array),
            _ => Err(Undetermined::Opaque),
        }
    }

    fn values(&mut self, terms: &[Term]) -> Outcome<Vec<Value>> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn compute(&mut self, term: Term) -> Outcome {
        let (terms, model) = (self.terms, self.model);
        let (op, args, sort) = (terms.op(term), terms.args(term), terms.sort(term));
        Ok(match op {
            Op::Bool(value) => Value::Bool(value),
            Op::Int(_) => Value::Int(terms.as_int(term).cloned().unwrap_or_default()),
            Op::Real(_) => Value::Real(terms.as_real(term).cloned().unwrap_or_default()),
            Op::Var(symbol) => {
                model.constants.get(&symbol).cloned().unwrap_or_else(|| Value::any_of(sort))
            }
            Op::Apply(symbol) => self.application(symbol, args)?,
            Op::Not => Value::Bool(!self.truth(args[0])?),
            Op::And => Value::Bool(self.connective(args, false)?),
            Op::Or => Value::Bool(self.connective(args, true)?),
            Op::Eq => Value::Bool(self.compare(args[0], args[1])?.is_eq()),
            Op::Le => Value::Bool(self.compare(args[0], args[1])?.is_le()),
            Op::Lt => Value::Bool(self.compare(args[0], args[1])?.is_lt()),
            Op::Distinct if args.len() == 2 => Value::Bool(self.compare(args[0], args[1])?.is_ne()),
            Op::Distinct => {
                Value::Bool(BTreeSet::from_iter(self.values(args)?).len() == args.len())
            }
            Op::Ite => {
                let branch = if self.truth(args[0])? { args[1] } else { args[2] };
                self.value(branch)?
            }
            Op::Add | Op::Mul | Op::Neg if *sort == Sort::Real => {
                Value::Real(self.real_arithmetic(op, args)?)
            }
            Op::Add | Op::Mul | Op::Neg | Op::Abs | Op::Exp => {
                Value::Int(self.int_arithmetic(op, args)?)
            }
            Op::Pow => self.standard_power(args[0], args[1])?,
            Op::Div | Op::Mod => self.int_division(op, args[0], args[1])?,
            Op::RealDiv => match (self.real(args[0])?, self.real(args[1])?) {
                (dividend, divisor) if divisor.is_zero() => {
                    self.by_zero(op, Value::Real(dividend), sort)
                }
                (dividend, divisor) => Value::Real(self.keep_real(dividend / divisor)?),
            },
            Op::ToReal => Value::Real((&self.int(args[0])?).into()),
            Op::ToInt => Value::Int(self.real(args[0])?.floor().into()),
            Op::Select => self.array(args[0])?.select(&self.value(args[1])?).clone(),
            Op::Store => {
                let mut array = self.array(args[0])?;
                meter::charge(8 * array.entries().len());
                self.spend(array.entries().len() * BITS_PER_ARRAY_ENTRY)?;
                Arc::make_mut(&mut array).store(self.value(args[1])?, self.value(args[2])?);
                let is_comparable =
                    matches!(sort, Sort::Array(sorts) if array.is_comparable(&sorts.0));
                is_comparable.then_some(Value::Array(array)).ok_or(Undetermined::Opaque)?
            }
            Op::ConstArray => Value::Array(Arc::new(Array::constant(self.value(args[0])?))),
            Op::Forall | Op::Exists | Op::Patterned | Op::Pattern => {
                return Err(Undetermined::Opaque);
            }
        })
    }

    /// One argument with the `decisive` value settles the result, even beside undetermined ones.
    fn connective(&mut self, args: &[Term], decisive: bool) -> Outcome<bool> {
        let mut doubt = None;
        for &arg in args {
            match self.truth(arg) {
                Ok(value) if value == decisive => return Ok(decisive),
                Ok(_) => {}
                Err(why) => doubt = doubt.max(Some(why)),
            }
        }
        doubt.map_or(Ok(!decisive), Err)
    }

    fn int_arithmetic(&mut self, op: Op, args: &[Term]) -> Outcome<Int> {
        let mut result = self.int(args[0])?;
        for &arg in &args[1..] {
            let next = self.int(arg)?;
            result = match op {
                Op::Add => result + next,
                Op::Mul => result * next,
                _ => number::exp(&result, &next, self.max_bits).ok_or(Undetermined::TooLarge)?,
            };
            self.keep(result.bits())?;
        }
        Ok(match op {
            Op::Neg => -result,
            Op::Abs => result.abs(),
            _ => result,
        })
    }

    fn real_arithmetic(&mut self, op: Op, args: &[Term]) -> Outcome<RBig> {
        let mut result = self.real(args[0])?;
        for &arg in &args[1..] {
            let next = self.real(arg)?;
            result = self.keep_real(if op == Op::Add { result + next } else { result * next })?;
        }
        Ok(if op == Op::Neg { -result } else { result })
    }

    fn standard_power(&mut self, base: Term, exponent: Term) -> Outcome {
        let magnitude = self.int(base)?.abs();
        if self.int(exponent)? >= Int::ZERO || magnitude.is_one() {
            self.int_arithmetic(Op::Exp, &[base, exponent]).map(Value::Int)
        } else if magnitude.is_zero() {
            Ok(self.by_zero(Op::Div, Value::Int(Int::ONE), &Sort::Int))
        } else {
            Ok(Value::Int(Int::ZERO))
        }
    }

    fn int_division(&mut self, op: Op, dividend: Term, divisor: Term) -> Outcome {
        let divisor = self.int(divisor)?;
        Ok(if divisor.is_zero() {
            let dividend = self.value(dividend)?;
            self.by_zero(op, dividend, &Sort::Int)
        } else if op == Op::Div {
            Value::Int(number::floor_div(&self.int(dividend)?, &divisor))
        } else {
            Value::Int(self.residue(dividend, &divisor)?)
        })
    }

    fn by_zero(&self, op: Op, dividend: Value, sort: &Sort) -> Value {
        let chosen = self.model.by_zero.get(&op).and_then(|results| results.get(&dividend));
        chosen.cloned().unwrap_or_else(|| Value::any_of(sort))
    }

    fn keep_real(&mut self, value: RBig) -> Outcome<RBig> {
        // Each operation on rationals takes a gcd, which is quadratic.
        let (numerator, denominator) = number::parts(&value);
        self.keep(8 * (numerator.bits() + denominator.bits()))?;
        number::charge_for(&value);
        Ok(value)
    }

    fn keep(&mut self, bits: usize) -> Outcome<()> {
        if bits > self.max_bits { Err(Undetermined::TooLarge) } else { self.spend(bits) }
    }

    fn spend(&mut self, bits: usize) -> Outcome<()> {
        self.total_bits += bits;
        if self.total_bits > MAX_TOTAL_BITS { Err(Undetermined::TooLarge) } else { Ok(()) }
    }
}
