//! The values that terms take in a model.

use super::{Lambda, Sort, Universes};
use crate::limits::deep;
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
    /// An array whose elements are a function of the index.
    Mapping(Arc<Lambda>),
    /// A bit-vector, as an unsigned number.
    Bits(Int),
    /// The number of a constructor, and its fields.
    Data(Arc<(usize, Vec<Value>)>),
    /// A value that only Z3 can compute with, such as an irrational number, as SMT-LIB text.
    Opaque(Arc<str>),
}

impl Value {
    /// The value of a symbol that nothing constrains.
    pub fn any_of(sort: &Sort) -> Self {
        Self::least_of(sort).unwrap_or_else(|| Self::Opaque(format!("(as @any {sort})").into()))
    }

    /// Nothing for a datatype without a value of moderate size.
    pub fn least_of(sort: &Sort) -> Option<Self> {
        least(sort, &mut Vec::new(), &mut { MAX_STEPS })
    }

    /// Whether it is the same value as another such exactly if the two are `==`.
    pub fn is_canonical(&self, universes: &Universes) -> bool {
        let is_canonical = |part: &Self| deep(|| part.is_canonical(universes));
        match self {
            Self::Opaque(_) | Self::Mapping(_) => false,
            // Two arrays must leave an index without an entry between them.
            Self::Array(array) => {
                let Array { index, otherwise, entries } = &**array;
                (*index == Sort::Bool || entries.len() < index.least_size(universes).div_ceil(2))
                    && is_canonical(otherwise)
                    && entries.keys().chain(entries.values()).all(is_canonical)
            }
            Self::Data(data) => data.1.iter().all(is_canonical),
            _ => true,
        }
    }

    /// Only such a value can be canonical, and yet the same as one that is not.
    pub fn has_array(&self) -> bool {
        match self {
            Self::Data(data) => data.1.iter().any(|field| deep(|| field.has_array())),
            _ => matches!(self, Self::Array(_)),
        }
    }

    pub fn data(constructor: usize, fields: Vec<Self>) -> Self {
        Self::Data(Arc::new((constructor, fields)))
    }
}

const MAX_STEPS: usize = 1 << 16;
const MAX_DEPTH: usize = 256;

/// `around` has the datatypes whose values are being built.
fn least(sort: &Sort, around: &mut Vec<Sort>, steps: &mut usize) -> Option<Value> {
    *steps = steps.checked_sub(1)?;
    Some(match sort {
        Sort::Bool => Value::Bool(false),
        Sort::Int => Value::Int(Int::ZERO),
        Sort::Real => Value::Real(RBig::ZERO),
        Sort::BitVec(_) => Value::Bits(Int::ZERO),
        Sort::Uninterpreted(_) => Value::Element(0),
        Sort::Array(sorts) => {
            Value::Array(Arc::new(Array::constant(&sorts.0, least(&sorts.1, around, steps)?)))
        }
        Sort::Foreign(spelling) => Value::Opaque(match spelling.as_str() {
            "String" => "\"\"".into(),
            "RegLan" => "re.none".into(),
            "RoundingMode" => "RNE".into(),
            float => float.replace("FloatingPoint", "+zero").into(),
        }),
        Sort::Datatype(_) if around.contains(sort) || around.len() > MAX_DEPTH => return None,
        Sort::Datatype(datatype) => {
            let constructors = &datatype.member().constructors;
            let mut numbers: Vec<usize> = (0..constructors.len()).collect();
            numbers.sort_by_key(|&number| constructors[number].fields.len());
            around.push(sort.clone());
            let value = numbers.into_iter().find_map(|number| {
                let sorts = datatype.field_sorts(number);
                let fields = sorts.iter().map(|sort| deep(|| least(sort, around, steps)));
                Some(Value::data(number, fields.collect::<Option<_>>()?))
            });
            around.pop();
            value?
        }
    })
}

/// An array with one element at all but a few indices.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Array {
    index: Sort,
    otherwise: Value,
    entries: BTreeMap<Value, Value>,
}

impl Array {
    pub fn constant(index: &Sort, otherwise: Value) -> Self {
        Self { index: index.clone(), otherwise, entries: BTreeMap::new() }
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
            *self = Self::constant(&Sort::Bool, element);
            self.store(Value::Bool(true), at_true);
        } else if element == self.otherwise {
            self.entries.remove(&index);
        } else {
            self.entries.insert(index, element);
        }
    }
}
