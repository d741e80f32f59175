//! An SMT solver for integer arithmetic with exponentiation.

mod config;

pub use config::{Config, Preset, Technique, UnknownName};
