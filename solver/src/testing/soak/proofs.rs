//! Has the checker judge what `get-proof` prints.

use expsmt_check::{Answer, Failure, check};

/// A debug build, as in `make test`, is slow to find proofs. It asks for one in so many.
const ONE_IN: u64 = if cfg!(debug_assertions) { 8 } else { 1 };

/// What to ask last in the problem of `seed`, if that has no model.
pub fn request(seed: u64) -> &'static str {
    if seed.is_multiple_of(ONE_IN) { "(get-proof)\n" } else { "" }
}

/// Whether `output` ends in a proof that the checker accepts for `script`, which has one check.
/// Having none is allowed.
pub fn judge(script: &str, output: &str) -> Result<bool, String> {
    let Some(start) = output.find("(certificate ") else { return Ok(false) };
    match check(script.as_bytes(), &output.as_bytes()[start..]) {
        Ok(shown) if shown == [(1, Answer::Unsat)] => Ok(true),
        Ok(shown) => Err(format!("the proof shows {shown:?}")),
        Err(Failure::Rejected(cause)) => Err(format!("the proof is rejected: {cause}")),
        Err(failure) => Err(format!("the checker cannot judge the proof: {failure}")),
    }
}

#[test]
fn a_rejected_proof_is_a_fault_and_a_missing_one_is_none() {
    use crate::{config::Preset, smtlib::run_script};
    let script = |bound| format!("(declare-const n Int)(assert (< (exp 2 n) {bound}))(check-sat)");
    let asked = format!("{}(get-model){}", script(1), request(0));
    let output = run_script(&asked, &Preset::Default.into(), None);
    assert_eq!(judge(&script(1), &output), Ok(true));
    assert!(judge(&script(2), &output).is_err_and(|fault| fault.contains("rejected")));
    assert!(judge("(assert", &output).is_err_and(|fault| fault.contains("cannot judge")));
    assert_eq!(judge(&script(1), "unsat\n(error \"there is no proof\")\n"), Ok(false));
}
