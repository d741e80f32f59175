//! What every stage of a check shares: its options, its result and its statistics.

mod options;
mod statistics;
mod verdict;

pub use options::{Log, Options};
pub use statistics::{Recorder, Stage, Statistics};
pub use verdict::{Lemmas, Verdict};
