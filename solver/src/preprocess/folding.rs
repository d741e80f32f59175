//! Constant folding: a node whose arguments are literals is replaced by its exact value.
//!
//! Division by zero has no fixed value, so it stays. So does a number past the limit.

use crate::limits::MAX_NUMBER_BITS;
use crate::number::{self, RBig};
use crate::term::{Evaluator, Model, Op, Term, Terms, Value};

pub struct Folder {
    /// Keeps many large constants from filling the memory.
    bits_left: usize,
}

impl Folder {
    pub fn new() -> Self {
        Self { bits_left: 64 * MAX_NUMBER_BITS }
    }

    pub fn fold(&mut self, terms: &mut Terms, term: Term) -> Term {
        let args = terms.args(term);
        let is_literal = |&arg| matches!(terms.op(arg), Op::Bool(_) | Op::Int(_) | Op::Real(_));
        if args.is_empty() || !args.iter().all(is_literal) || self.bits_left == 0 {
            return term;
        }
        let has_fixed_value = match terms.op(term) {
            Op::Apply(_) | Op::Pow => false,
            Op::Div | Op::Mod => terms.as_int(args[1]).is_some_and(|divisor| !divisor.is_zero()),
            Op::RealDiv => terms.as_real(args[1]) != Some(&RBig::ZERO),
            _ => true,
        };
        if !has_fixed_value {
            return term;
        }
        let value = Evaluator::new(terms, &Model::default()).value(term);
        match value {
            Ok(Value::Bool(value)) => value.into(),
            Ok(Value::Int(value)) => {
                self.bits_left = self.bits_left.saturating_sub(value.bits());
                terms.int(value)
            }
            Ok(Value::Real(value)) => {
                self.bits_left = self.bits_left.saturating_sub(number::parts(&value).0.bits());
                terms.real(value)
            }
            _ => term,
        }
    }
}
