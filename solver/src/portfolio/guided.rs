//! Decides the ground part of a problem, and adds instances of the universal part until that is
//! refuted, or until one of its models satisfies every universal formula.

use super::context::{Context, Turns};
use super::ground::{self, Ground, Presolved};
use super::judge::{Judge, Judgement};
use super::real_powers::real_power_cases;
use super::refinement::Refinement;
use super::turns::Rotation;
use super::{Shared, bitwise, has_prelude};
use crate::check::Verdict;
use crate::limits::Reason;
use crate::term::{Model, Term};
use crate::{congruence, simplify};

/// What a change of the instances counts as, even if the presolver then decides.
const EFFORT_PER_CHANGE: u64 = 10_000;

/// The search on the ground part.
enum Search<'a> {
    /// It works on what the presolver leaves, so it ends with its first model.
    Presolved(Rotation<'a>),
    /// It takes more formulas as they come, and has had this many.
    Growing(Box<Refinement<'a>>, usize),
}

pub struct Guided<'a> {
    instances: Shared<'a>,
    judge: Judge,
    search: Option<Search<'a>>,
    /// Those of the search.
    formulas: Vec<Term>,
    /// How many ground formulas a problem without a prelude had at first.
    original: Option<usize>,
    /// It has proposed a model that it could not judge itself.
    has_guessed: bool,
    /// The presolver's work on the assertions, if it is still good for the ground part.
    presolved: Option<Presolved>,
}

impl<'a> Guided<'a> {
    pub fn new(instances: Shared<'a>, presolved: Option<Presolved>) -> Self {
        let (judge, search, formulas, has_guessed) = Default::default();
        let original = Some(&instances.borrow().problem)
            .filter(|it| !has_prelude(it))
            .map(|it| it.ground.len());
        Self { instances, judge, search, formulas, original, has_guessed, presolved }
    }

    /// Whether instances come by matching, and so without end.
    fn grows(&self, context: &Context) -> bool {
        let universals = &self.instances.borrow().problem.universals;
        let config = &context.options.config;
        config.instances
            && universals.iter().any(|it| bitwise::is_beyond(context.terms, it.body, config))
    }

    fn ground_turn(
        &mut self,
        context: &mut Context<'a>,
        effort: u64,
    ) -> Result<Option<Verdict>, Reason> {
        let (grows, instances) = (self.grows(context), &mut *self.instances.borrow_mut());
        match &mut self.search {
            None if grows && effort == 0 => return Ok(None),
            None if grows => {
                let refinement = Refinement::new(context, Vec::new())?;
                self.search = Some(Search::Growing(refinement.into(), 0));
            }
            None => {
                let is_first = self.formulas.is_empty();
                if is_first
                    && context.options.config.instances
                    && !instances.problem.universals.is_empty()
                {
                    let (ground, config) = (&instances.problem.ground, &context.options.config);
                    let mut classes = congruence::classes_of(context.terms, ground, config);
                    instances.add_free(context.terms, &mut classes);
                }
                let problem = &instances.problem;
                self.formulas =
                    [problem.ground.clone(), self.judge.chosen(context, problem)].concat();
                let ground = Ground::new(context, self.formulas.clone(), self.presolved.take());
                self.search = Some(Search::Presolved(ground::searches(context, ground, is_first)));
            }
            Some(_) => {}
        }
        match self.search.as_mut().expect("it was just set") {
            Search::Presolved(searches) => searches.turn(context, effort),
            Search::Growing(refinement, known) => {
                let problem = &mut instances.problem;
                for instance in self.judge.chosen(context, problem) {
                    problem.assert(context.terms, instance);
                }
                // Where this search goes first, the instances so far may well be needless.
                let count = self.original.take().unwrap_or(problem.ground.len());
                self.formulas = problem.ground[..count].to_vec();
                let (mut new, config) = (self.formulas[*known..].to_vec(), &context.options.config);
                // Instances spell one exponent in many ways, and each would get its own lemmas.
                if config.presolve {
                    new = simplify::each(context.terms, &new, config);
                }
                refinement.extend(context, &new)?;
                *known = count;
                refinement.turn(context, effort)
            }
        }
    }

    /// Adds the cheapest matches for the ground part, and tells whether there were any.
    fn add_matches(&mut self, context: &mut Context) -> bool {
        let instances = &mut *self.instances.borrow_mut();
        if !context.options.config.instances || instances.problem.universals.is_empty() {
            return false;
        }
        let closure = instances.close(context.terms, &self.formulas).ok();
        closure.is_some_and(|mut it| {
            instances.add_cheapest(context.terms, &mut it.classes, |_, _| true)
        })
    }

    fn add_real_powers(&mut self, context: &mut Context, model: &Model) -> bool {
        let instances = &mut *self.instances.borrow_mut();
        let cases = real_power_cases(context.terms, &instances.problem.ground, model);
        cases.into_iter().fold(false, |is_new, case| instances.add(context.terms, case, 0) | is_new)
    }

    /// Whether there are instances now that may rule out `model`.
    fn rules_out(&mut self, context: &mut Context<'a>, model: &Model) -> Result<bool, Reason> {
        if let Err(reason) = context.screen(&self.formulas, model) {
            let is_refined = self.add_real_powers(context, model) || self.add_matches(context);
            return if is_refined { Ok(true) } else { Err(reason) };
        }
        let judgement = self.judge.judge(context, &mut self.instances.borrow_mut(), model)?;
        Ok(match judgement {
            Judgement::Satisfied => false,
            Judgement::Refuted => true,
            // Matching may have no end, so the first such model is tried at once.
            Judgement::Unknown => {
                std::mem::replace(&mut self.has_guessed, true) && self.add_matches(context)
            }
        })
    }

    /// Goes on without the search whose model was rejected, if there are others.
    fn drop_proposer(&mut self, context: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        match &mut self.search {
            Some(Search::Presolved(searches)) => searches.moves_on(context, why),
            _ => Err(why),
        }
    }

    /// Has the next turn take up the new instances.
    fn renew(&mut self, context: &Context) {
        self.search.take_if(|search| matches!(search, Search::Presolved(_)));
        context.options.recorder.update(|statistics| statistics.own_effort += EFFORT_PER_CHANGE);
    }
}

impl<'a> Turns<'a> for Guided<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let end = context.effort().saturating_add(effort);
        loop {
            let left = end.saturating_sub(context.effort());
            let model = match self.ground_turn(context, left)? {
                Some(Verdict::Sat(model)) => model,
                // Otherwise the search on cases finds the instances.
                None if effort > 0 && !context.options.config.combine => {
                    self.add_matches(context);
                    return Ok(None);
                }
                other => return Ok(other),
            };
            match self.rules_out(context, &model) {
                Ok(false) => return Ok(Some(Verdict::Sat(model))),
                Ok(true) => self.renew(context),
                Err(reason) if reason.is_limit() => return Err(reason),
                Err(reason) => self.drop_proposer(context, reason)?,
            }
            context.options.check_effort()?;
            if context.effort() >= end && (effort > 0 || !self.judge.is_promising()) {
                return Ok(None);
            }
        }
    }

    fn moves_on(&mut self, context: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        if !self.add_matches(context) {
            return self.drop_proposer(context, why);
        }
        self.renew(context);
        Ok(())
    }

    fn quarters(&self) -> Option<u64> {
        match &self.search {
            Some(Search::Presolved(searches)) => searches.quarters(),
            _ => None,
        }
    }
}
