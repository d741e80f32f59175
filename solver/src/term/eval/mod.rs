//! Exact evaluation: the definition of what terms mean.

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
/// Recursion is given up after this many different calls.
const MAX_CALLS: usize = 1 << 16;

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
    max_calls: usize,
    /// The operators whose open case was met.
    pub open_cases: BTreeSet<Op>,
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
            max_calls: MAX_CALLS,
            open_cases: BTreeSet::new(),
        }
    }

    /// Lowers the limit on the size of numbers.
    pub fn up_to_bits(self, max_bits: usize) -> Self {
        Self { max_bits, ..self }
    }

    /// Gives up early, for values that only guide a search.
    pub fn for_hints(self) -> Self {
        Self { max_bits: 1 << 12, max_calls: 1 << 8, ..self }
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
        let outcome = deep(|| self.compute(term));
        self.memo.insert(term, outcome.clone());
        outcome
    }

    /// The value, if it can be compared and looked up.
    pub fn canonical(&mut self, term: Term) -> Outcome {
        match self.value(term)? {
            value if value.is_plain() => Ok(value),
            value => value.canonical(&self.model.universes).ok_or(Undetermined::Opaque),
        }
    }

    pub fn truth(&mut self, formula: Term) -> Outcome<bool> {
        match self.value(formula)? {
            Value::Bool(truth) => Ok(truth),
            _ => Err(Undetermined::Opaque),
        }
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

    fn keys(&mut self, terms: &[Term]) -> Outcome<Vec<Value>> {
        terms.iter().map(|&term| self.canonical(term)).collect()
    }

    /// Makes sure that looking for `wanted` among `keys` misses none that is the same value.
    fn can_find<'k>(
        &self,
        wanted: &[Value],
        mut keys: impl Iterator<Item = &'k Value>,
    ) -> Outcome<()> {
        let is_safe = wanted.iter().all(Value::is_plain)
            || keys.all(|key| key.canonical(&self.model.universes).as_ref() == Some(key));
        if is_safe { Ok(()) } else { Err(Undetermined::Opaque) }
    }

    fn index_into(&mut self, array: &Array, index: Term) -> Outcome {
        let index = self.canonical(index)?;
        self.can_find(std::slice::from_ref(&index), array.entries().keys()).map(|()| index)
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
            Op::Distinct => Value::Bool(BTreeSet::from_iter(self.keys(args)?).len() == args.len()),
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
                    self.open_case(op, Value::Real(dividend))?
                }
                (dividend, divisor) => Value::Real(self.keep_real(dividend / divisor)?),
            },
            Op::ToReal => Value::Real((&self.int(args[0])?).into()),
            Op::ToInt => Value::Int(self.real(args[0])?.floor().into()),
            Op::Select => match self.value(args[0])? {
                Value::Array(array) => array.select(&self.index_into(&array, args[1])?).clone(),
                Value::Mapping(lambda) => {
                    let index = self.value(args[1])?;
                    self.by_lambda(&lambda, vec![index])?
                }
                _ => return Err(Undetermined::Opaque),
            },
            Op::Store => {
                let mut array = self.array(args[0])?;
                meter::charge(8 * array.entries().len());
                self.spend(array.entries().len() * BITS_PER_ARRAY_ENTRY)?;
                let index = self.index_into(&array, args[1])?;
                Arc::make_mut(&mut array).store(index, self.value(args[2])?);
                Value::Array(array)
            }
            Op::ConstArray => {
                let Sort::Array(sorts) = sort else { return Err(Undetermined::Opaque) };
                Value::Array(Arc::new(Array::constant(&sorts.0, self.value(args[0])?)))
            }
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
            self.open_case(Op::Div, Value::Int(Int::ONE))
        } else {
            Ok(Value::Int(Int::ZERO))
        }
    }

    fn int_division(&mut self, op: Op, dividend: Term, divisor: Term) -> Outcome {
        let divisor = self.int(divisor)?;
        Ok(if divisor.is_zero() {
            let dividend = self.canonical(dividend)?;
            self.open_case(op, dividend)?
        } else if op == Op::Div {
            Value::Int(number::floor_div(&self.int(dividend)?, &divisor))
        } else {
            Value::Int(self.residue(dividend, &divisor)?)
        })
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
