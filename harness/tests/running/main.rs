//! The commands that run solvers, tested from outside against mock solvers.

mod certifying;
mod describing;
mod experiments;
mod installed;
mod judging;
mod mock_cluster;
mod released;
mod resuming;
mod sandbox;
mod slurm;
mod studies;
mod supervision;
mod tracking;
