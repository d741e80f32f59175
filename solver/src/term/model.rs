//! An interpretation of the declared symbols, and of what the theories leave open.

use super::{Carriers, Lambda, Map, Op, Sort, Symbol, Term, Terms, Value};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Whatever a model does not mention has the value [`Value::any_of`] its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub constants: Map<Symbol, Value>,
    pub functions: Map<Symbol, Function>,
    /// What an operator makes of its first argument where that [is open](Terms::open_case).
    pub open_cases: BTreeMap<Op, Function>,
    pub universes: Universes,
    /// If there are any, it must be read in the pool that [`Terms::under`] gives.
    pub carriers: Carriers,
}

/// The number of elements of each uninterpreted sort that is finite.
pub type Universes = BTreeMap<Sort, u32>;

impl Model {
    /// Drops what it says about the symbols that a check made up, which have later numbers.
    pub fn forget_symbols_from(&mut self, count: usize) {
        self.constants.retain(|symbol, _| symbol.index() < count);
        self.functions.retain(|symbol, _| symbol.index() < count);
        self.open_cases.retain(|op, _| !matches!(op, Op::Apply(symbol) if symbol.index() >= count));
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub entries: BTreeMap<Vec<Value>, Value>,
    pub otherwise: Otherwise,
}

impl Function {
    /// The function to `sort` that nothing constrains.
    pub fn any_to(sort: &Sort) -> Self {
        Otherwise::Value(Value::any_of(sort)).into()
    }
}

/// A function's value for arguments without an entry.
#[derive(Clone, Debug)]
pub enum Otherwise {
    Value(Value),
    Lambda(Arc<Lambda>),
}

impl From<Otherwise> for Function {
    fn from(otherwise: Otherwise) -> Self {
        Self { entries: BTreeMap::new(), otherwise }
    }
}

impl Terms {
    /// The operator whose open case `term` may meet: a division by zero, which a negative power of
    /// zero also is, or a selector on a value of another constructor.
    pub fn open_case(&self, term: Term) -> Option<Op> {
        let may_be_zero = |index: usize| {
            let arg = self.args(term)[index];
            self.as_int(arg).is_none_or(|value| value.is_zero())
                && self.as_real(arg).is_none_or(|value| value.is_zero())
        };
        match self.op(term) {
            op @ (Op::Div | Op::Mod | Op::RealDiv) => may_be_zero(1).then_some(op),
            Op::Pow => may_be_zero(0).then_some(Op::Div),
            op @ Op::Apply(symbol) => match (&self.declaration(symbol).origin, self.args(term)) {
                (super::Origin::Selector(..), &[subject]) => {
                    let is_sole = matches!(self.sort(subject), Sort::Datatype(datatype)
                        if datatype.member().constructors.len() == 1);
                    (!is_sole).then_some(op)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The sort of the results of an operator that has an open case.
    pub fn open_sort(&self, op: Op) -> Sort {
        match op {
            Op::Apply(selector) => self.declaration(selector).sort.clone(),
            Op::RealDiv => Sort::Real,
            _ => Sort::Int,
        }
    }
}
