//! The checker by itself. `solver/tests/front/certificates.rs` tests it with the solver and Z3.

mod laws;
mod limits;
mod models;
mod rules;
mod scripts;
mod syntax;

use expsmt_check::{Failure, check};

/// The exit status that the program would have, and its message.
fn judge(problem: &str, certificate: &str) -> (u8, String) {
    match check(problem.as_bytes(), certificate.as_bytes()) {
        Ok(_) => (0, String::new()),
        Err(Failure::Rejected(cause)) => (1, cause),
        Err(other) => (2, other.to_string()),
    }
}

fn proof(steps: &str) -> String {
    format!("(certificate 1 (check 1) unsat {steps})")
}

fn model(definitions: &str) -> String {
    format!("(certificate 1 (check 1) sat ({definitions}))")
}

#[track_caller]
fn assert_status(problem: &str, certificate: &str, status: u8, cause: &str) {
    let (found, message) = judge(problem, certificate);
    assert!(
        found == status && message.contains(cause),
        "{found}: {message}\n{problem:.600}\n{certificate:.600}"
    );
}

/// What is said of a proof in which every step is right, but which stops short of `false`.
const UNFINISHED: &str = "the last step does not claim `false`";
