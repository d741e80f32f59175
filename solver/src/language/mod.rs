//! The user's language: its operators, their sorts, and their meaning in core terms.
//!
//! Scripts and the library both build their terms here, so they accept the same.

mod apply;
mod datatypes;
mod error;
mod interpretation;
pub mod limits;
mod operator;
mod power;
mod recursion;
mod sorts;
mod standard;
mod theories;

pub use apply::{apply, apply_function, quantify};
pub use datatypes::{Part, datatype_function, expect_values};
pub use error::Error;
pub use interpretation::{Interpreter, element, lambda, literal};
pub use operator::Operator;
pub use power::{real_power, with_integer_exponent};
pub use recursion::{Equation, define_recursive};
pub use sorts::{array_sort, as_sort, expect_arity, expect_fitting_sort, pass_as};
pub use standard::standardise;
pub use theories::{apply_theory, is_theory_function, string, theory_sort, word, word_sort};
