//! An interpretation of the declared symbols and of division by zero.

use super::{Map, Op, Symbol, Value};
use std::collections::BTreeMap;

/// Whatever a model does not mention has the value [`Value::any_of`] its sort.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub constants: Map<Symbol, Value>,
    pub functions: Map<Symbol, Function>,
    /// For `Div`, `Mod` and `RealDiv`, the result of dividing each dividend by zero.
    pub by_zero: Map<Op, BTreeMap<Value, Value>>,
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
}
