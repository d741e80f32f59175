//! Drives the refinement loop: with what budget it calls Z3, when it starts over, and when the
//! presolver gets another turn.

mod budgets;
mod dives;

use crate::backend::{self, Backend, Procedure, Strategy};
use crate::check::{Options, Stage, Verdict};
use crate::config::Technique;
use crate::limits::{Reason, meter};
use crate::search::{Iteration, Search};
use crate::term::{Features, Term, Terms};
use budgets::Restarts;
use dives::Dives;

/// Z3's effort to find out which lemmas a proof used.
const CORE_BUDGET: u32 = 20_000_000;

/// Decides preprocessed `formulas`, and leaves in `lemmas` what `--get-lemmas` prints.
pub fn run(
    terms: &mut Terms,
    formulas: Vec<Term>,
    options: &Options,
    lemmas: &mut Vec<(Technique, Term)>,
) -> Result<Verdict, Reason> {
    let mut search =
        options.recorder.timed(Stage::Lemmas, || Search::new(terms, formulas, options));
    let decide = || {
        let verdict = take_turns(terms, &mut search, options)?;
        if options.keep_lemmas && matches!(verdict, Verdict::Unsat) {
            // The answer stands even if the time runs out now.
            _ = meter::until(&options.stop, || keep_used_lemmas(terms, &mut search));
        }
        Ok(verdict)
    };
    let verdict = options.recorder.timed(Stage::Z3, || backend::session(&options.stop, decide));
    *lemmas = search.lemmas;
    verdict
}

fn take_turns(
    terms: &mut Terms,
    search: &mut Search,
    options: &Options,
) -> Result<Verdict, Reason> {
    let is_quantified = |&formula: &Term| terms.has(formula, Features::BOUND_VARIABLE);
    let mut restarts =
        Restarts::new(options.config.budgets, search.formulas.iter().any(is_quantified));
    let mut dives = Dives::new(options);
    loop {
        let strategy = restarts.strategy();
        options.log(|| format!("starting Z3: {strategy}"));
        let mut backend = Backend::new(strategy);
        search.resume_with(terms, &mut backend);
        let why = loop {
            let iteration = search.iterate(terms, &mut backend);
            if let Some(model) = dives.repair(terms, search) {
                return Ok(Verdict::Sat(model));
            }
            match iteration? {
                Iteration::Sat(model) => return Ok(Verdict::Sat(model)),
                Iteration::Unsat => return Ok(Verdict::Unsat),
                Iteration::GaveUp(why) => break why,
                Iteration::Continue => {}
            }
            if let Some(verdict) = dives.if_due(terms, search, restarts.round()) {
                return Ok(verdict);
            }
        };
        restarts.advance(why)?;
        if let Some(verdict) = dives.if_due(terms, search, restarts.round()) {
            return Ok(verdict);
        }
    }
}

/// Keeps all lemmas if Z3 cannot repeat the proof within its budget.
fn keep_used_lemmas(terms: &Terms, search: &mut Search) {
    let strategy =
        Strategy { procedure: Procedure::Incremental, seed: 0, budget: Some(CORE_BUDGET) };
    let mut backend = Backend::new(strategy);
    backend.assert(terms, &search.formulas);
    let lemmas: Vec<Term> = search.lemmas.iter().map(|&(_, lemma)| lemma).collect();
    if let Some(used) = backend.core(terms, &lemmas) {
        let mut used = used.into_iter();
        search.lemmas.retain(|_| used.next() == Some(true));
    }
}
