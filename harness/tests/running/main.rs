//! The commands that run solvers, tested from outside against mock solvers.

mod experiments;
mod installed;
mod resuming;
mod sandbox;
mod slurm;
mod supervision;
mod tracking;
