//! An SMT solver for integer arithmetic with exponentiation.

mod answer;
mod config;
mod engine;
mod limits;
mod statistics;
mod term;

pub use answer::Reason;
pub use config::{Config, Preset, Technique, UnknownName};
pub use statistics::{Stage, Statistics};
