//! TOML in, a list of jobs out. Whatever can be refused is refused here, before anything runs.

mod file;
mod instances;
mod limits;
mod options;
mod plan;
mod selection;
pub mod smtlib;
mod solver;
mod stamp;
mod validate;

pub use file::{ExperimentFile, SlurmSettings};
pub use instances::Instance;
pub use limits::Limits;
pub use options::Options;
pub use plan::Plan;
pub use selection::Suite;
pub use solver::{Solver, find_expsmt};
pub use stamp::digest;
