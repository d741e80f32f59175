//! The user's language: its operators, their sorts, and their meaning in core terms.
//!
//! Scripts and the library both build their terms here, so they accept the same.

mod apply;
mod error;
pub mod limits;
mod operator;
mod power;
mod sorts;
mod value;

pub use apply::{apply, apply_function, quantify};
pub use error::Error;
pub use operator::Operator;
pub use power::refuse_quantified_powers;
pub use sorts::{array_sort, as_sort, expect_arity, pass_as};
pub use value::value_of;
