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

    /// The form in which the same value is always `==`, if one is known.
    pub fn canonical(&self, universes: &Universes) -> Option<Self> {
        let canonical = |part: &Self| deep(|| part.canonical(universes));
        match self {
            _ if self.is_plain() => Some(self.clone()),
            Self::Array(array) => {
                let mut sparse = Array::constant(&array.index, canonical(&array.otherwise)?);
                for (index, element) in &array.entries {
                    let index = canonical(index).filter(|canonical| canonical == index)?;
                    sparse.store(index, canonical(element)?);
                }
                Some(Self::Array(Arc::new(sparse.with_commonest_default(universes)?)))
            }
            Self::Data(data) => {
                Some(Self::data(data.0, data.1.iter().map(canonical).collect::<Option<_>>()?))
            }
            _ => None,
        }
    }

    /// Whether it has only one form, and all of it is known.
    pub fn is_plain(&self) -> bool {
        match self {
            Self::Data(data) => data.1.iter().all(|field| deep(|| field.is_plain())),
            _ => !matches!(self, Self::Array(_) | Self::Mapping(_) | Self::Opaque(_)),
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

    /// The same array with the default that most indices have, and the least of those.
    fn with_commonest_default(self, universes: &Universes) -> Option<Self> {
        let size = self.index.least_size(universes);
        let index: fn(usize) -> Value = match self.index {
            _ if self.index == Sort::Bool || self.entries.len() < size.div_ceil(2) => {
                return Some(self);
            }
            Sort::BitVec(_) => |number| Value::Bits(number.into()),
            Sort::Uninterpreted(_) => |number| Value::Element(number as u32),
            _ => return None,
        };
        let mut counts: BTreeMap<&Value, usize> = BTreeMap::new();
        (0..size).for_each(|number| *counts.entry(self.select(&index(number))).or_default() += 1);
        let (commonest, _) = counts.into_iter().min_by_key(|&(_, count)| size - count)?;
        let mut array = Self::constant(&self.index, commonest.clone());
        (0..size).map(index).for_each(|at| array.store(at.clone(), self.select(&at).clone()));
        Some(array)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_over_few_indices_are_the_same_exactly_if_their_canonical_forms_are() {
        let index = |number: u32| Value::Bits(number.into());
        let array = |code: u32| {
            let element = |place: u32| Value::Int((code / 3u32.pow(place) % 3).into());
            let mut array = Array::constant(&Sort::BitVec(2), element(4));
            (0..4).for_each(|at| array.store(index(at), element(at)));
            Value::Array(Arc::new(array)).canonical(&Universes::new()).unwrap()
        };
        let arrays: Vec<Value> = (0..243).map(array).collect();
        for (left, right) in (0..243).flat_map(|left| (0..left).map(move |right| (left, right))) {
            assert_eq!(arrays[left] == arrays[right], left % 81 == right % 81);
        }
    }
}
