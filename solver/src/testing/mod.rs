//! Tests that span the engine, and the random problems that all property tests share.

mod arguments;
mod bit_vectors;
mod claims;
mod generator;
mod layers;
mod paper_examples;
mod soak;
mod suites;
mod widths;

pub use arguments::ARGUMENTS;
pub use claims::{Claim, holds};
pub use generator::Generator;
pub use widths::Widths;

use crate::check::Options;
use crate::config::Config;
use crate::engine::{self, Outcome};
use crate::limits::Stop;
use crate::print;
use crate::term::{Term, Terms};
use std::time::{Duration, Instant};

/// The time limit only ends searches that never would. No test asserts how long one takes.
pub fn check(terms: &mut Terms, formulas: &[Term], config: Config, limit: Duration) -> Outcome {
    let stop = Stop { deadline: Some(Instant::now() + limit), ..Stop::default() };
    engine::check(terms, formulas, &Options { config, stop, ..Options::default() })
}

/// `formulas` as SMT-LIB assertions, for the message of a failed test.
pub fn show(terms: &Terms, formulas: &[Term]) -> String {
    let assertion = |&formula| format!("(assert {})\n", print::for_log(terms, formula));
    formulas.iter().map(assertion).collect()
}
