//! From S-expressions to sorts and terms: names are resolved, and definitions expanded.

mod binders;
mod datatypes;
mod definition;
mod literal;
mod names;
mod scope;
mod sorts;
mod terms;
mod unsupported;

pub use definition::Definition;
pub use scope::{Mark, Meaning, Scope};
pub use sorts::SortMeaning;
pub use unsupported::command_feature;
