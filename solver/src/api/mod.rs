//! The library's interface without text. Its types wrap the inner ones, which may change.

mod binders;
mod datatype;
mod handles;
mod proof;
mod solver;
mod sort;
mod value;

pub use datatype::{Constructor, Datatype};
pub use handles::{Function, Term};
pub use proof::Proof;
pub use solver::{Answer, Solver};
pub use sort::Sort;
pub use value::{Integer, Value};
