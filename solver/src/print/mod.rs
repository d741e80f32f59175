//! Symbols, sorts, terms and values as SMT-LIB text.

mod model;
mod syntax;
mod term;
mod value;

pub use model::{model, name_of_division};
pub use syntax::{Quoted, Symbol, is_symbol_byte, list};
pub use term::{for_log, recursive_group, term};
pub use value::{Valued, element_prefix};
