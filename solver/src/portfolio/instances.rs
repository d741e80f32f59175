//! Decides the ground part of a problem, and adds instances of the universal part until that is
//! refuted, or until one of its models is shown to satisfy every universal formula.

use super::context::{Context, Turns};
use super::ground::{Finding, Ground, Presolved};
use crate::check::{Stage, Verdict};
use crate::language::Interpreter;
use crate::limits::Reason;
use crate::prepare::{Index, Powers, Problem, Universal, Witnesses, real_power_cases};
use crate::term::{Evaluator, Features, Map, Model, Op, Term, Undetermined};
use crate::{preprocess, print};

/// The most instances that matching adds at a time.
const MAX_BATCH: usize = 200;
/// What a change of the instances counts as, even if the presolver then decides.
const EFFORT_PER_CHANGE: u64 = 10_000;
/// The effort to check one universal formula in a model.
const EFFORT_TO_VERIFY: u64 = 200_000;
/// With patterns alone, matching ends after this many rounds, since it may be a loop.
const MAX_ROUNDS: usize = 12;
/// Without a power, more would only repeat what Z3 does with the patterns.
const MAX_ROUNDS_WITHOUT_POWER: usize = 3;

pub struct Instances<'a> {
    /// Without the instances that `witnesses` chose, which may be dropped again.
    problem: Problem<'a>,
    powers: Powers,
    index: Index,
    /// By the index of a universal formula.
    witnesses: Map<usize, Witnesses>,
    ground: Option<Ground<'a>>,
    has_matched: bool,
    rounds: usize,
    /// It has proposed a model that it could not judge itself.
    has_guessed: bool,
    /// The presolver's work on the assertions, if it is still good for the ground part.
    presolved: Option<Presolved>,
}

/// What a model makes of the universal formulas.
enum Judgement {
    Satisfied,
    /// There are new instances that it fails.
    Refuted,
    Unknown,
}

impl<'a> Instances<'a> {
    pub fn new(
        context: &mut Context<'a>,
        assertions: &[Term],
        problem: Problem<'a>,
        powers: Powers,
        presolved: Option<Presolved>,
    ) -> Self {
        let is_unchanged = problem.universals.is_empty()
            && problem.ground == preprocess::lowered(context.terms, assertions);
        let (index, witnesses) = Default::default();
        let presolved = presolved.filter(|_| is_unchanged);
        let (ground, has_matched, rounds, has_guessed) = Default::default();
        Self {
            problem,
            powers,
            index,
            witnesses,
            ground,
            has_matched,
            rounds,
            has_guessed,
            presolved,
        }
    }

    /// The ground part, with the instances so far.
    pub fn formulas(&mut self, context: &mut Context) -> Vec<Term> {
        let terms = &mut *context.terms;
        if !context.options.config.instances {
            let quantified =
                self.problem.universals.iter().filter(|universal| !universal.is_definition);
            let mut formulas = self.powers.rewritten(terms, &self.problem.ground);
            let rewritten = formulas.len();
            formulas.extend(quantified.map(|universal| universal.formula(terms)));
            // The axioms are about the functions, so the ground part must be as well.
            if formulas.len() > rewritten && !self.powers.is_empty() {
                formulas.extend(&self.problem.ground);
            }
            return formulas;
        }
        let mut formulas = self.problem.ground.clone();
        for (at, universal) in self.problem.universals.iter().enumerate() {
            let chosen = self.witnesses.get(&at).into_iter().flat_map(Witnesses::chosen);
            formulas.extend(chosen.map(|values| universal.instance(terms, values)));
        }
        self.powers.rewritten(terms, &formulas)
    }

    /// Adds the matching instances that are `wanted`, and tells whether there were any.
    fn add_matches(
        &mut self,
        context: &mut Context,
        wanted: impl Fn(&mut Context, &Self, &Universal, Term) -> bool,
    ) -> bool {
        self.rounds += 1;
        let has_power = !self.powers.is_empty()
            || self.problem.ground.iter().any(|&formula| context.terms.has(formula, Features::EXP));
        let most = if has_power { MAX_ROUNDS } else { MAX_ROUNDS_WITHOUT_POWER };
        if self.rounds > most && !context.options.takes_instances_from_models() {
            return false;
        }
        let bodies: Vec<Term> =
            self.problem.universals.iter().map(|universal| universal.body).collect();
        self.index.add(context.terms, &[&bodies[..], &self.problem.ground].concat());
        let mut batch = Vec::new();
        // The newest axioms are nearest to the goal.
        for universal in self.problem.universals.iter().rev() {
            for values in self.index.matches(context.terms, universal) {
                let instance = universal.instance(context.terms, &values);
                if batch.len() < MAX_BATCH
                    && !self.problem.has(instance)
                    && wanted(context, self, universal, instance)
                {
                    batch.push(instance);
                }
            }
        }
        batch.iter().for_each(|&instance| _ = self.add(context, instance));
        !batch.is_empty()
    }

    fn add(&mut self, context: &mut Context, instance: Term) -> bool {
        context.options.log(|| format!("instance: {}", print::for_log(context.terms, instance)));
        self.ground = None;
        self.problem.assert(context.terms, instance)
    }

    /// Whether `universal` only states laws of known powers, which the lemmas cover better.
    fn is_about_powers(&self, context: &Context, universal: &Universal) -> bool {
        let terms = &*context.terms;
        let parts =
            terms.subterms(&[universal.body], |term| terms.has(term, Features::APPLICATION));
        let mut functions = parts.into_iter().filter_map(|part| match terms.op(part) {
            Op::Apply(function) => Some(function),
            _ => None,
        });
        !universal.is_definition
            && terms.has(universal.body, Features::APPLICATION)
            && functions.all(|function| self.powers.knows(function))
    }

    /// Adds the instances that bring no new applications, the first time only.
    fn add_safe_matches(&mut self, context: &mut Context) -> bool {
        !std::mem::replace(&mut self.has_matched, true)
            && self.add_matches(context, |context, this, universal, instance| {
                (universal.is_definition || this.index.covers(context.terms, instance))
                    && !this.is_about_powers(context, universal)
            })
    }

    fn add_any_matches(&mut self, context: &mut Context) -> bool {
        self.takes_instances(context)
            && self.add_matches(context, |context, this, universal, _| {
                !this.is_about_powers(context, universal)
            })
    }

    fn takes_instances(&self, context: &Context) -> bool {
        context.options.config.instances && !self.problem.universals.is_empty()
    }

    fn add_real_powers(&mut self, context: &mut Context, model: &Model) -> bool {
        let cases = real_power_cases(context.terms, &self.problem.ground, model);
        let is_new = |&case: &Term| !self.problem.has(case);
        let cases: Vec<Term> = cases.into_iter().filter(is_new).collect();
        cases.iter().for_each(|&case| _ = self.add(context, case));
        !cases.is_empty()
    }

    fn judge(&mut self, context: &mut Context<'a>, model: &Model) -> Result<Judgement, Reason> {
        let fails = |context: &mut Context, this: &Self, _: &Universal, instance| {
            let instance = this.powers.rewritten(context.terms, &[instance])[0];
            let truth = Evaluator::new(context.terms, model).truth(instance);
            truth == Ok(false)
                || (truth == Err(Undetermined::Opaque)
                    && context.terms.has(instance, Features::BOUND_VARIABLE))
        };
        let mut evaluator = Evaluator::new(context.terms, model);
        let universals = self.problem.universals.iter().enumerate();
        let in_force: Vec<usize> = universals
            .filter(|(_, u)| !u.is_definition && evaluator.truth(u.guard) != Ok(false))
            .map(|(at, _)| at)
            .collect();
        let has_functions = |&at: &usize| {
            context.terms.has(self.problem.universals[at].body, Features::APPLICATION)
                || !self.problem.universals[at].patterns.is_empty()
        };
        if in_force.iter().any(has_functions) && self.add_matches(context, fails) {
            return Ok(Judgement::Refuted);
        }
        if !context.options.takes_instances_from_models() {
            return Ok(Judgement::Unknown);
        }
        let mut judgement = Judgement::Satisfied;
        for at in in_force {
            match self.judge_one(context, at, model)? {
                Judgement::Satisfied => {}
                Judgement::Refuted => return Ok(Judgement::Refuted),
                Judgement::Unknown => judgement = Judgement::Unknown,
            }
        }
        Ok(judgement)
    }

    fn judge_one(
        &mut self,
        context: &mut Context<'a>,
        at: usize,
        model: &Model,
    ) -> Result<Judgement, Reason> {
        let (universal, terms) = (self.problem.universals[at].clone(), &mut *context.terms);
        let body = self.powers.rewritten(terms, &[universal.body])[0];
        let witnesses = self
            .witnesses
            .entry(at)
            .or_insert_with(|| Witnesses::new(terms, &universal, body, &self.problem.ground));
        if witnesses.refute(terms, model) {
            let values = witnesses.chosen().last().expect("one was just chosen");
            let instance = universal.instance(terms, values);
            context.options.log(|| format!("instance: {}", print::for_log(terms, instance)));
            self.ground = None;
            // One with a quantifier of its own has to be taken apart, and so has to stay.
            if terms.has(instance, Features::BOUND_VARIABLE) {
                self.witnesses.remove(&at);
                return Ok(if self.add(context, instance) {
                    Judgement::Refuted
                } else {
                    Judgement::Unknown
                });
            }
            return Ok(Judgement::Refuted);
        }
        let (constants, general) = terms.opened(&universal.variables, body);
        let mut interpreter = Interpreter::new(model, &constants);
        let general = interpreter.term(terms, general);
        if !interpreter.stands_alone(terms, general) {
            return Ok(Judgement::Unknown);
        }
        let exception = [terms.not(general)];
        let problem = Problem::new(terms, &exception, &context.options.config);
        let mut search = Self::new(context, &exception, problem, Powers::default(), None);
        Ok(match search.turn(context, EFFORT_TO_VERIFY) {
            Ok(Some(Verdict::Unsat)) => Judgement::Satisfied,
            Ok(Some(Verdict::Sat(exception))) => {
                let values = Witnesses::literal(context.terms, &constants, &exception);
                let instance = values.map(|values| universal.instance(context.terms, &values));
                if instance.is_some_and(|instance| self.add(context, instance)) {
                    Judgement::Refuted
                } else {
                    Judgement::Unknown
                }
            }
            Err(reason) if reason.is_limit() => return Err(reason),
            _ => Judgement::Unknown,
        })
    }

    /// `model` of the rewritten formulas as one of the problem.
    fn propose(&self, context: &mut Context, mut model: Model) -> Result<Option<Verdict>, Reason> {
        let unprintable = || Reason::Incomplete("a function of the model has no term".into());
        self.powers.complete(context.terms, &mut model).ok_or_else(unprintable)?;
        Ok(Some(Verdict::Sat(model)))
    }
}

impl<'a> Turns<'a> for Instances<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let (options, end) = (context.options, context.effort().saturating_add(effort));
        let takes_instances = self.takes_instances(context);
        loop {
            if self.ground.is_none() {
                let formulas = self.formulas(context);
                self.ground = Some(Ground::new(context, formulas, self.presolved.take()));
            }
            // Without a model to go by, matching adds more whenever a slice of the effort is spent.
            let left = end.saturating_sub(context.effort());
            let slice = if takes_instances {
                left.min(context.effort().max(EFFORT_TO_VERIFY))
            } else {
                left
            };
            let is_first = takes_instances && !self.has_matched;
            let finding = self
                .ground
                .as_mut()
                .expect("it was just set")
                .turn(context, if is_first { 0 } else { slice });
            match finding? {
                Finding::Decided(Verdict::Sat(model)) if !takes_instances => {
                    return self.propose(context, model);
                }
                Finding::Decided(Verdict::Sat(_)) | Finding::Paused
                    if is_first && self.add_safe_matches(context) =>
                {
                    continue;
                }
                Finding::Decided(Verdict::Sat(_))
                    if effort == 0 && self.problem.universals.iter().any(|u| !u.is_definition) =>
                {
                    return Ok(None);
                }
                Finding::Decided(Verdict::Sat(model)) => match options
                    .recorder
                    .timed(Stage::Instances, || self.judge(context, &model))?
                {
                    Judgement::Satisfied => return self.propose(context, model),
                    Judgement::Refuted => {}
                    // Matching may have no end, so the first such model is tried at once.
                    Judgement::Unknown if self.has_guessed && self.add_any_matches(context) => {}
                    Judgement::Unknown => {
                        self.has_guessed = true;
                        return self.propose(context, model);
                    }
                },
                Finding::Decided(verdict) => return Ok(Some(verdict)),
                Finding::Unconfirmed(model, _) if self.add_real_powers(context, &model) => {}
                Finding::Unconfirmed(..) if self.add_any_matches(context) => {}
                Finding::Unconfirmed(_, reason) => return Err(reason),
                Finding::Paused if effort == 0 => return Ok(None),
                Finding::Paused if is_first => continue,
                Finding::Paused => _ = self.add_any_matches(context),
            }
            options.recorder.update(|statistics| statistics.own_effort += EFFORT_PER_CHANGE);
            options.check_effort()?;
            if context.effort() >= end {
                return Ok(None);
            }
        }
    }

    fn moves_on(&mut self, context: &mut Context<'a>) -> bool {
        self.add_any_matches(context)
    }
}
