//! Drives the paper's loop: with what budget it calls Z3, when it starts over, and when the
//! presolver gets another turn.

use super::budgets::Restarts;
use super::context::{Context, Turns};
use super::dives::Dives;
use crate::backend::{Backend, Procedure, Strategy};
use crate::check::{Stage, Verdict};
use crate::limits::{MAX_Z3_DEGREE, Reason, meter};
use crate::preprocess;
use crate::search::{Iteration, Search};
use crate::term::{Features, Set, Term};

/// Z3's effort to find out which lemmas a proof used.
const CORE_BUDGET: u32 = 20_000_000;

pub struct Refinement<'a> {
    search: Search<'a>,
    restarts: Restarts,
    dives: Dives<'a>,
    backend: Option<Backend<'a>>,
}

impl<'a> Refinement<'a> {
    pub fn new(context: &mut Context<'a>, formulas: Vec<Term>) -> Result<Self, Reason> {
        let formulas = preprocessed(context, formulas)?;
        let (terms, options) = (&mut *context.terms, context.options);
        let is_quantified = terms.any_has(&formulas, Features::BOUND_VARIABLE);
        Ok(Self {
            search: options.recorder.timed(Stage::Lemmas, || Search::new(terms, formulas, options)),
            restarts: Restarts::new(&options.config, is_quantified),
            dives: Dives::new(options),
            backend: None,
        })
    }

    /// Adds `formulas`, which have no quantifier. Z3 keeps what it has learned.
    pub fn extend(&mut self, context: &mut Context<'a>, formulas: &[Term]) -> Result<(), Reason> {
        if formulas.is_empty() {
            return Ok(());
        }
        let mut new = preprocessed(context, formulas.to_vec())?;
        let (terms, options) = (&mut *context.terms, context.options);
        let all = [&self.search.formulas[..], &new].concat();
        let wider = options.recorder.timed(Stage::Lemmas, || Search::new(terms, all, options));
        let known = std::mem::replace(&mut self.search, wider).lemmas;
        let given: Set<Term> = known.iter().map(|&(_, lemma)| lemma).collect();
        self.search.lemmas.retain(|(_, lemma)| !given.contains(lemma));
        new.extend(self.search.lemmas.iter().map(|&(_, lemma)| lemma));
        self.search.lemmas.splice(..0, known);
        self.backend.iter_mut().for_each(|backend| backend.assert(terms, &new));
        Ok(())
    }

    fn iterate(&mut self, context: &mut Context<'a>) -> Result<Option<Verdict>, Reason> {
        let backend = match &mut self.backend {
            Some(backend) => backend,
            idle => {
                let backend = idle.insert(context.backend(self.restarts.strategy())?);
                self.search.resume_with(context.terms, backend);
                backend
            }
        };
        let iteration = self.search.iterate(context.terms, backend);
        if let Some(model) = self.dives.repair(context.terms, &self.search) {
            return Ok(Some(Verdict::Sat(model)));
        }
        match iteration? {
            Iteration::Sat(model) => return Ok(Some(Verdict::Sat(model))),
            Iteration::Unsat => return Ok(Some(Verdict::Unsat)),
            Iteration::GaveUp(why) => {
                self.backend = None;
                self.restarts.advance(why)?;
            }
            Iteration::Continue => {}
        }
        Ok(self.dives.if_due(context.terms, &self.search, self.restarts.round()))
    }

    /// Keeps all lemmas if Z3 cannot repeat the proof within its budget.
    fn keep_used_lemmas(&self, context: &mut Context<'a>) -> Option<()> {
        let strategy = Strategy {
            procedure: Procedure::Incremental,
            seed: 0,
            budget: Some(CORE_BUDGET),
            ..self.restarts.strategy()
        };
        let mut backend = context.backend(strategy).ok()?;
        backend.assert(context.terms, &self.search.formulas);
        let lemmas: Vec<Term> = context.lemmas.iter().map(|&(_, lemma)| lemma).collect();
        let mut used = backend.core(context.terms, &lemmas)?.into_iter();
        context.lemmas.retain(|_| used.next() == Some(true));
        Some(())
    }
}

fn preprocessed(context: &mut Context, mut formulas: Vec<Term>) -> Result<Vec<Term>, Reason> {
    let (terms, options) = (&mut *context.terms, context.options);
    let preprocess = || preprocess::to_fixpoint(terms, &mut formulas, &options.config);
    options.recorder.timed(Stage::Preprocess, preprocess);
    if terms.highest_degree(&formulas) > MAX_Z3_DEGREE {
        return Err(Reason::Incomplete(format!("a product has over {MAX_Z3_DEGREE} factors")));
    }
    Ok(formulas)
}

impl<'a> Turns<'a> for Refinement<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let (options, end) = (context.options, context.effort().saturating_add(effort));
        let mut iterate = || {
            while context.effort() < end {
                if let Some(verdict) = self.iterate(context)? {
                    return Ok(Some(verdict));
                }
            }
            Ok(None)
        };
        let result =
            options.recorder.timed(Stage::Z3, || meter::until(&options.stop, &mut iterate)?);
        context.credit(Stage::Z3);
        if options.keep_lemmas {
            context.lemmas.clone_from(&self.search.lemmas);
            if matches!(result, Ok(Some(Verdict::Unsat))) {
                // The answer stands even if the time runs out now.
                _ = meter::until(&options.stop, || self.keep_used_lemmas(context));
            }
        }
        result
    }
}
