//! An interpretation of the declared symbols and of division by zero.

use super::{Map, Op, Symbol, Term, Terms, Value};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Whatever a model does not mention has the value [`Value::any_of`] its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub constants: Map<Symbol, Value>,
    pub functions: Map<Symbol, Function>,
    /// For `Div`, `Mod` and `RealDiv`, the result of dividing each dividend by zero.
    pub by_zero: Map<Op, BTreeMap<Value, Value>>,
    /// Z3 found it knowing the true meaning of everything but the powers that are confirmed. So its
    /// word counts where exact evaluation cannot tell.
    pub is_vouched: bool,
}

impl Model {
    /// Drops what it says about the symbols that a check made up, which have later numbers.
    pub fn forget_symbols_from(&mut self, count: usize) {
        self.constants.retain(|symbol, _| symbol.index() < count);
        self.functions.retain(|symbol, _| symbol.index() < count);
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub entries: BTreeMap<Vec<Value>, Value>,
    pub otherwise: Otherwise,
}

/// A function's value for arguments without an entry.
#[derive(Clone, Debug)]
pub enum Otherwise {
    Value(Value),
    /// SMT-LIB text over the parameters `x!0`, `x!1`, …, as quantified problems need it.
    Body(String),
    Lambda(Arc<Lambda>),
}

/// A function of `parameters`, in a pool of its own.
#[derive(Debug)]
pub struct Lambda {
    pub terms: Terms,
    pub parameters: Vec<Term>,
    pub body: Term,
}
