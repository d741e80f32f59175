//! What a model of the ground part makes of the universal formulas.

use super::context::{Context, Turns};
use super::guided::Guided;
use crate::check::{Stage, Verdict};
use crate::language::Interpreter;
use crate::limits::Reason;
use crate::quantifiers::{Instances, Kind, Problem, Witnesses};
use crate::term::{Evaluator, Features, Model, Term, Terms, Undetermined};
use crate::{presolve, print};
use std::collections::BTreeMap;

/// The effort to check one universal formula in a model.
const EFFORT_TO_VERIFY: u64 = 200_000;

pub enum Judgement {
    Satisfied,
    /// There are new instances that it fails.
    Refuted,
    Unknown,
}

#[derive(Default)]
pub struct Judge {
    /// By the place of a universal formula.
    witnesses: BTreeMap<usize, Witnesses>,
    /// Terms of the problem have refuted the last model.
    is_promising: bool,
}

impl Judge {
    /// The instances at witnesses. A later witness may take the place of an earlier one.
    pub fn chosen(&self, context: &mut Context, problem: &Problem) -> Vec<Term> {
        if !context.options.config.instances {
            let asserted = problem.universals.iter().filter(|it| it.kind != Kind::Definition);
            return asserted.map(|universal| universal.formula(context.terms)).collect();
        }
        let all = self.witnesses.iter().flat_map(|(&at, own)| own.chosen().map(move |it| (at, it)));
        all.map(|(at, values)| problem.universals[at].instance(context.terms, values)).collect()
    }

    pub fn is_promising(&self) -> bool {
        self.is_promising
    }

    pub fn judge<'a>(
        &mut self,
        context: &mut Context<'a>,
        instances: &mut Instances<'a>,
        model: &Model,
    ) -> Result<Judgement, Reason> {
        self.is_promising = false;
        let (terms, universals) = (&mut *context.terms, &instances.problem.universals);
        let mut evaluator = Evaluator::new(terms, model);
        let mut in_force = Vec::from_iter(0..universals.len());
        in_force.retain(|&at| {
            universals[at].kind != Kind::Definition
                && evaluator.truth(universals[at].guard) != Ok(false)
        });
        if in_force.is_empty() || !context.options.config.instances {
            return Ok(Judgement::Satisfied);
        }
        let has_functions = |&at: &usize| {
            terms.has(universals[at].body, Features::FOREIGN) || !universals[at].patterns.is_empty()
        };
        if in_force.iter().any(has_functions) && add_failing_matches(terms, instances, model) {
            return Ok(Judgement::Refuted);
        }
        if !context.options.takes_instances_from_models() {
            return Ok(Judgement::Unknown);
        }
        let (options, mut judgement) = (context.options, Judgement::Satisfied);
        for at in in_force {
            let by_terms = || self.by_witnesses(context, instances, at, model);
            let own = match presolve::counted(options, Stage::Instances, by_terms) {
                Some(own) => own,
                None => by_search(context, instances, at, model)?,
            };
            match own {
                Judgement::Satisfied => {}
                Judgement::Refuted => return Ok(Judgement::Refuted),
                Judgement::Unknown => judgement = Judgement::Unknown,
            }
        }
        Ok(judgement)
    }

    /// Nothing if no term of the problem is an exception.
    fn by_witnesses(
        &mut self,
        context: &mut Context,
        instances: &mut Instances,
        at: usize,
        model: &Model,
    ) -> Option<Judgement> {
        let (universal, terms) = (&instances.problem.universals[at], &mut *context.terms);
        let new = || Witnesses::new(terms, universal, &instances.problem.ground, model);
        let witnesses = self.witnesses.entry(at).or_insert_with(new);
        let values = witnesses.refute(terms, model)?;
        let instance = universal.instance(terms, &values);
        // One with a quantifier of its own has to be taken apart, and so has to stay.
        if terms.has(instance, Features::BOUND_VARIABLE) {
            self.witnesses.remove(&at);
            return Some(refuted_by(terms, instances, instance));
        }
        for value in witnesses.chosen().flatten() {
            context.options.log(|| format!("instance at {}", print::for_log(terms, *value)));
        }
        self.is_promising = true;
        Some(Judgement::Refuted)
    }
}

fn add_failing_matches(terms: &mut Terms, instances: &mut Instances, model: &Model) -> bool {
    let fails = |terms: &Terms, instance| match Evaluator::new(terms, model).truth(instance) {
        Err(Undetermined::Opaque) => terms.has(instance, Features::BOUND_VARIABLE),
        truth => truth == Ok(false),
    };
    let closure = instances.close(terms, &instances.problem.ground.clone());
    closure.is_ok_and(|mut it| instances.add_cheapest(terms, &mut it.classes, fails))
}

/// Looks for an exception to the universal formula `at` by a search of its own.
fn by_search<'a>(
    context: &mut Context<'a>,
    instances: &mut Instances,
    at: usize,
    model: &Model,
) -> Result<Judgement, Reason> {
    let (universal, terms) = (instances.problem.universals[at].clone(), &mut *context.terms);
    let (constants, general) = terms.opened(&universal.variables, universal.body);
    let mut interpreter = Interpreter::new(model, &constants);
    let general = interpreter.term(terms, general);
    if !interpreter.stands_alone(terms, general) {
        return Ok(Judgement::Unknown);
    }
    let exception = terms.not(general);
    let mut search = Guided::new(context.share(&[exception]), None);
    Ok(match search.turn(context, EFFORT_TO_VERIFY) {
        Ok(Some(Verdict::Unsat)) => Judgement::Satisfied,
        Ok(Some(Verdict::Sat(exception))) => {
            let terms = &mut *context.terms;
            let values = Witnesses::literal(terms, &constants, &exception);
            let instance = values.map(|values| universal.instance(terms, &values));
            instance.map_or(Judgement::Unknown, |it| refuted_by(terms, instances, it))
        }
        Err(reason) if reason.is_limit() => return Err(reason),
        _ => Judgement::Unknown,
    })
}

fn refuted_by(terms: &mut Terms, instances: &mut Instances, instance: Term) -> Judgement {
    if instances.add(terms, instance, 1) { Judgement::Refuted } else { Judgement::Unknown }
}
