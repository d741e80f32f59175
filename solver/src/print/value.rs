//! Values as the terms that denote them.

use super::Symbol;
use super::syntax::constructor;
use crate::limits::deep;
use crate::number::{self, Int};
use crate::term::{Sort, Value};
use std::fmt::{self, Display};

/// A value with its sort.
pub struct Valued<'a>(pub &'a Value, pub &'a Sort);

impl Display for Valued<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(value, sort) = *self;
        match (value, sort) {
            (Value::Bool(value), _) => write!(f, "{value}"),
            (Value::Int(value), _) => signed(f, value, ""),
            (Value::Real(value), _) if value.denominator().is_one() => {
                signed(f, &number::parts(value).0, ".0")
            }
            (Value::Real(value), _) => {
                f.write_str("(/ ")?;
                signed(f, &number::parts(value).0, ".0")?;
                write!(f, " {}.0)", value.denominator())
            }
            (Value::Element(number), _) => {
                let name = format!("{}{number}", element_prefix(sort));
                write!(f, "(as {} {sort})", Symbol(&name))
            }
            (Value::Array(array), Sort::Array(sorts)) => {
                let stores = "(store ".repeat(array.entries().len());
                write!(f, "{stores}((as const {sort}) {})", Valued(array.otherwise(), &sorts.1))?;
                array.entries().iter().try_for_each(|(index, element)| {
                    write!(f, " {} {})", Valued(index, &sorts.0), Valued(element, &sorts.1))
                })
            }
            (Value::Mapping(lambda), Sort::Array(sorts)) => {
                f.write_str(&super::model::mapping(&sorts.0, lambda))
            }
            (Value::Bits(word), &Sort::BitVec(width)) => match (word.unmetered(), width as usize) {
                (word, width) if width % 4 == 0 => {
                    write!(f, "#x{:0digits$x}", *word, digits = width / 4)
                }
                (word, width) => write!(f, "#b{:0width$b}", *word),
            },
            (Value::Data(data), Sort::Datatype(datatype)) => {
                let head = constructor(&datatype.member().constructors[data.0].name, sort);
                if data.1.is_empty() {
                    return f.write_str(&head);
                }
                write!(f, "({head}")?;
                for (field, sort) in data.1.iter().zip(datatype.field_sorts(data.0)) {
                    deep(|| write!(f, " {}", Valued(field, &sort)))?;
                }
                f.write_str(")")
            }
            (Value::Array(_) | Value::Mapping(_) | Value::Bits(_) | Value::Data(_), _) => {
                unreachable!("a value has its sort")
            }
            (Value::Opaque(text), _) => f.write_str(text),
        }
    }
}

/// What stands before its number in the name of an element of an uninterpreted sort.
pub fn element_prefix(sort: &Sort) -> String {
    format!("@{sort}_").replace('|', "")
}

fn signed(f: &mut fmt::Formatter<'_>, value: &Int, suffix: &str) -> fmt::Result {
    if *value < Int::ZERO {
        write!(f, "(- {}{suffix})", -value)
    } else {
        write!(f, "{value}{suffix}")
    }
}
