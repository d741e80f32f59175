//! The values that terms take in a model.

use super::Sort;
use crate::number::{Int, RBig};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Int(Int),
    Real(RBig),
    /// The element with this number in an uninterpreted sort.
    Element(u32),
    Array(Arc<Array>),
    /// A value that only Z3 can compute with, such as an irrational number, as SMT-LIB text.
    Opaque(Arc<str>),
}

impl Value {
    /// The value of a symbol that nothing constrains.
    pub fn any_of(sort: &Sort) -> Self {
        match sort {
            Sort::Bool => Self::Bool(false),
            Sort::Int => Self::Int(Int::ZERO),
            Sort::Real => Self::Real(RBig::ZERO),
            Sort::Uninterpreted(_) => Self::Element(0),
            Sort::Array(sorts) => Self::Array(Arc::new(Array::constant(Self::any_of(&sorts.1)))),
        }
    }
}

/// An array in a canonical form, so that `==` is extensional equality over Booleans and over
/// infinite index sorts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Array {
    otherwise: Value,
    entries: BTreeMap<Value, Value>,
}

impl Array {
    pub fn constant(otherwise: Value) -> Self {
        Self { otherwise, entries: BTreeMap::new() }
    }

    /// The element at every index without an entry.
    pub fn otherwise(&self) -> &Value {
        &self.otherwise
    }

    pub fn entries(&self) -> &BTreeMap<Value, Value> {
        &self.entries
    }

    pub fn select(&self, index: &Value) -> &Value {
        self.entries.get(index).unwrap_or(&self.otherwise)
    }

    pub fn store(&mut self, index: Value, element: Value) {
        if index == Value::Bool(false) {
            // With only two indices, one of them has to define the default.
            let at_true = self.select(&Value::Bool(true)).clone();
            *self = Self::constant(element);
            self.store(Value::Bool(true), at_true);
        } else if element == self.otherwise {
            self.entries.remove(&index);
        } else {
            self.entries.insert(index, element);
        }
    }
}
