//! An SMT solver for integer arithmetic with exponentiation.

mod answer;
mod backend;
mod config;
mod engine;
mod lemmas;
mod limits;
mod preprocess;
mod primes;
mod search;
mod statistics;
mod term;

mod cancel;
mod error;
mod language;
mod print;
mod recheck;
mod smtlib;

pub use answer::Reason;
pub use cancel::Canceller;
pub use config::{Config, Preset, Technique, UnknownName};
pub use error::Error;
pub use language::Operator;
pub use smtlib::{Script, Summary, run_script};
pub use statistics::{Stage, Statistics};
