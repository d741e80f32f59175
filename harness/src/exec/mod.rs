//! Executing jobs: each is one supervised process, run by a local pool or by Slurm.

mod certificates;
mod job;
mod kept_output;
pub mod local;
mod models;
pub mod numbers;
pub mod order;
mod runner;
pub mod slurm;
mod verdict;

pub use job::Job;
pub use runner::Runner;
