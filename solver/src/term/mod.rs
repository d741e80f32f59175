//! Terms as a hash-consed DAG, and their exact values.

mod binder;
pub mod bits;
mod build;
mod carriers;
mod datatype;
mod declaration;
mod eval;
mod lambda;
mod model;
mod op;
mod pool;
mod sort;
mod substitution;
mod value;
mod walk;

pub use binder::Quantifier;
pub use carriers::Carriers;
pub use datatype::{Constructor, Datatype, Family, Member, Template};
pub use declaration::{Declaration, Definition, Origin};
pub use eval::{Evaluator, Undetermined};
pub use lambda::Lambda;
pub use model::{Function, Model, Otherwise, Universes};
pub use op::{Features, Op};
pub use pool::{Args, Symbol, Term, Terms};
pub use sort::Sort;
pub use value::{Array, Value};

/// Hash maps with a fixed hasher, so that every run searches alike.
pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<K> = rustc_hash::FxHashSet<K>;
