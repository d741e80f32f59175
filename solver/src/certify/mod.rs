//! After an answer, its certificate: a proof or a model that `expsmt-check` can confirm.
//!
//! Nothing here is trusted. A fault leads to no certificate or to one that is rejected.

mod forms;
mod problem;
mod proof;
mod reach;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod text;

use crate::limits::{Reason, Stop, meter, worker};
use crate::term::{Evaluator, Features, Model, Op, Term, Terms};
use forms::Forms;
use proof::Proof;
use reach::{Reading, admit, is_plain};

pub use problem::restate;
pub use reach::{admit_name, admit_symbol};

/// Half of what the checker computes, whose estimate of a power's size may be twice too high.
const MAX_MODEL_BITS: usize = 1 << 19;

/// Why an answer has no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Lack {
    #[error("there is no answer")]
    NoAnswer,
    #[error("it needs an `unsat` answer for the current assertions")]
    NotRefuted,
    #[error("the search found none")]
    NotFound,
    #[error("the search found none, and had to leave out assertions of other theories")]
    NotFoundInPart,
    #[error("{0} is outside the logic of certificates")]
    Outside(&'static str),
    #[error("an assertion is too large for the checker")]
    TooLarge,
    #[error("a command has failed, so the checker would read another problem")]
    FailedCommand,
    #[error("the search for one ended: {0}")]
    Stopped(Reason),
}

/// The certificate that `assertions`, those of the check with this number, have no model.
pub fn refutation(
    terms: &Terms,
    assertions: &[Term],
    check: usize,
    stop: &Stop,
) -> Result<String, Lack> {
    let mut formulas = with_definitions(terms, assertions);
    admit(terms, &formulas)?;
    let terms = terms.extract(&mut formulas);
    worker::run(stop, move || prove(&terms, &formulas, check)).map_err(Lack::Stopped)?
}

fn prove(terms: &Terms, formulas: &[Term], check: usize) -> Result<String, Lack> {
    let (mut proof, mut reading) = (Proof::new(), Reading::new(terms));
    let (mut inputs, mut lack) = (Vec::new(), Lack::NotFound);
    for &formula in formulas {
        match reading.import(&mut proof.forms, formula) {
            Ok(id) => {
                inputs.extend(proof.forms.conjuncts(id).into_iter().map(|part| proof.input(part)))
            }
            Err(Lack::Outside(_)) => lack = Lack::NotFoundInPart,
            Err(other) => lack = other,
        }
    }
    let last = search::refute(&mut proof, &inputs).ok_or(lack)?;
    Ok(format!("(certificate 1 (check {check}) unsat\n{})\n", text::lines(terms, &proof, last)))
}

/// The certificate that `assertions` hold in `model`, which prints as `text`.
pub fn model(
    terms: &Terms,
    assertions: &[Term],
    model: &Model,
    text: &str,
    check: usize,
    stop: &Stop,
) -> Result<String, Lack> {
    admit(terms, assertions)?;
    if terms.definitions().next().is_some() {
        return Err(Lack::Outside("the model of a recursive definition"));
    }
    let mut symbols = terms.declarations().filter(|declaration| declaration.is_free());
    if !symbols.all(|symbol| symbol.parameters.iter().chain([&symbol.sort]).all(is_plain)) {
        return Err(Lack::Outside("a model with a sort other than Bool, Int and Real"));
    }
    let evaluate = || {
        let mut evaluator = Evaluator::new(terms, model).up_to_bits(MAX_MODEL_BITS);
        terms.subterms(assertions, |_| true).into_iter().try_for_each(|term| match terms.op(term) {
            Op::Forall | Op::Exists => Err("the model of a quantified formula"),
            _ if terms.has(term, Features::BOUND_VARIABLE) => Ok(()),
            _ => evaluator.value(term).map(drop).or(Err("a value that is too large or irrational")),
        })
    };
    // The checker multiplies each assertion out before it puts the values in.
    let confirm = || {
        let (mut forms, mut reading) = (Forms::new(), Reading::new(terms));
        assertions.iter().try_for_each(|&it| reading.import(&mut forms, it).map(drop))?;
        meter::within(reading.work(), evaluate).ok_or(Lack::TooLarge)?.map_err(Lack::Outside)
    };
    meter::until(stop, confirm).map_err(Lack::Stopped)??;
    Ok(format!("(certificate 1 (check {check}) sat\n{text})\n"))
}

fn with_definitions(terms: &Terms, assertions: &[Term]) -> Vec<Term> {
    let axioms = terms.definitions().map(|(_, definition)| definition.axiom);
    assertions.iter().copied().chain(axioms).collect()
}
