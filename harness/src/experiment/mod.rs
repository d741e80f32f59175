//! TOML in, a plan out. Whatever can be refused is refused here, before anything runs.

mod ablation;
mod command;
mod entries;
mod expected;
mod file;
mod instances;
mod limits;
mod listing;
mod options;
mod placeholders;
mod plan;
mod seeds;
mod selection;
mod solver;
mod source;
mod stamp;
mod sweep;
mod validate;
mod workload;

pub use command::find_expsmt;
pub use entries::SlurmSettings;
pub use file::ExperimentFile;
pub use instances::Instance;
pub use limits::Seconds;
pub use options::Options;
pub use plan::Plan;
pub use selection::Suite;
pub use solver::Solver;
pub use stamp::digest;
pub use workload::{former_workload, workload};
