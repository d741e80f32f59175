//! After an answer, its certificate: a proof or a model that `expsmt-check` can confirm.
//!
//! Nothing here is trusted. A fault leads to no certificate or to one that is rejected.

mod forms;
mod problem;
mod proof;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod text;

use crate::limits::{Reason, Stop, meter, worker};
use crate::term::{Evaluator, Features, Model, Op, Origin, Sort, Term, Terms};
use forms::Importer;
use proof::Proof;

pub use problem::restate;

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
    refuse_real_powers(terms)?;
    let mut formulas = with_definitions(terms, assertions);
    let terms = terms.extract(&mut formulas);
    worker::run(stop, move || prove(&terms, &formulas, check)).map_err(Lack::Stopped)?
}

fn prove(terms: &Terms, formulas: &[Term], check: usize) -> Result<String, Lack> {
    let (mut proof, mut importer) = (Proof::new(), Importer::new(terms));
    let (mut inputs, mut lack) = (Vec::new(), Lack::NotFound);
    for &formula in formulas {
        match importer.import(&mut proof.forms, formula) {
            Some(id) => {
                inputs.extend(proof.forms.conjuncts(id).into_iter().map(|part| proof.input(part)))
            }
            None => lack = Lack::NotFoundInPart,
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
    refuse_real_powers(terms)?;
    if terms.definitions().next().is_some() {
        return Err(Lack::Outside("the model of a recursive definition"));
    }
    let is_plain = |sort: &Sort| matches!(sort, Sort::Bool | Sort::Int | Sort::Real);
    let mut symbols = terms.declarations().filter(|declaration| declaration.is_free());
    if !symbols.all(|symbol| symbol.parameters.iter().chain([&symbol.sort]).all(is_plain)) {
        return Err(Lack::Outside("a model with a sort other than Bool, Int and Real"));
    }
    let confirm = || {
        let mut evaluator = Evaluator::new(terms, model).up_to_bits(MAX_MODEL_BITS);
        terms.subterms(assertions, |_| true).into_iter().try_for_each(|term| match terms.op(term) {
            Op::Forall | Op::Exists => Err("the model of a quantified formula"),
            Op::Apply(symbol)
                if !matches!(
                    terms.declaration(symbol).origin,
                    Origin::Free | Origin::Logarithm
                ) =>
            {
                Err("a model with another theory")
            }
            _ if !is_plain(terms.sort(term)) => Err("a model with another theory"),
            _ if terms.has(term, Features::BOUND_VARIABLE) => Ok(()),
            _ => evaluator.value(term).map(drop).or(Err("a value that is too large or irrational")),
        })
    };
    meter::until(stop, confirm).map_err(Lack::Stopped)?.map_err(Lack::Outside)?;
    Ok(format!("(certificate 1 (check {check}) sat\n{text})\n"))
}

fn with_definitions(terms: &Terms, assertions: &[Term]) -> Vec<Term> {
    let axioms = terms.definitions().map(|(_, definition)| definition.axiom);
    assertions.iter().copied().chain(axioms).collect()
}

/// The reader has replaced them by terms that the checker would not recognise.
fn refuse_real_powers(terms: &Terms) -> Result<(), Lack> {
    match terms.declarations().any(|declaration| matches!(declaration.origin, Origin::RealPower)) {
        true => Err(Lack::Outside("a power of reals")),
        false => Ok(()),
    }
}
