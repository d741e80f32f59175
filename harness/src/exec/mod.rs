//! Executing jobs: each is one supervised process, run by a local pool or by Slurm.

pub mod interrupt;
mod job;
pub mod local;
mod observation;
mod output;
pub mod slurm;
mod supervisor;

pub use job::{Job, Runner};
pub use observation::{End, Observation};
pub use output::Output;
pub use supervisor::{Request, Supervisor};
