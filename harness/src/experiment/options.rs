//! The flags that narrow or override an experiment file.

use super::{
    limits::{Mebibytes, Seconds},
    seeds::Seeds,
};
use std::{num::NonZero, path::PathBuf};

#[derive(Clone, clap::Args)]
pub struct Options {
    /// Seconds of wall clock per run, for every suite
    #[arg(long, value_name = "S")]
    pub timeout: Option<Seconds>,
    /// Resident memory per run, for every suite, such as 512MiB or 8GiB
    #[arg(long, value_name = "SIZE")]
    pub memory: Option<Mebibytes>,
    /// Run only this suite; may be repeated, and may end in *
    #[arg(long = "suite", value_name = "NAME")]
    pub suites: Vec<String>,
    /// Run only this configuration; may be repeated, and may end in *
    #[arg(long = "config", value_name = "NAME")]
    pub configs: Vec<String>,
    /// Take N instances of each suite, the same ones every time
    #[arg(long, value_name = "N")]
    pub sample: Option<NonZero<usize>>,
    /// Do every run N times
    #[arg(long, value_name = "N")]
    pub repetitions: Option<NonZero<u32>>,
    /// Do every run once with each of the seeds 1 to N, for every suite
    #[arg(long, value_name = "N")]
    pub seeds: Option<Seeds>,
    /// What the order of the runs is drawn with
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u32,
    /// Use the limits that the suites give under this profile
    #[arg(long, value_name = "NAME")]
    pub profile: Option<String>,
    /// The folder that {benchmarks} stands for in the suites' paths
    #[arg(long, value_name = "DIR")]
    pub benchmarks: Option<PathBuf>,
}
