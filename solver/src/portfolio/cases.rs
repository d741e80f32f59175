//! Z3 finds a case, and the presolver refutes it, finds a model of it, or more instances are added.
//! One solver keeps all that it has learned.

use super::Shared;
use super::budgets::Restarts;
use super::completion::{Completion, Found};
use super::context::{Context, Turns};
use crate::algebra::Conflict;
use crate::backend::{Backend, Reply};
use crate::check::{Stage, Verdict};
use crate::combine::{Abstraction, Case, least_refuted};
use crate::limits::{Reason, meter};
use crate::presolve::{self, Schedule};
use crate::print;
use crate::quantifiers::Instances;
use crate::term::{Model, Term};

/// The presolver's work on a case. It doubles when there is nothing else to try.
const FIRST_WORK: u64 = 500_000;

pub struct Cases<'a> {
    instances: Shared<'a>,
    abstraction: Option<Abstraction>,
    /// What Z3 is to know, and how much of the problem's ground part that covers.
    told: (Vec<Term>, usize),
    backend: Option<Backend<'a>>,
    restarts: Restarts,
    completion: Completion,
    work: u64,
}

enum Candidate {
    Case(Case),
    None,
    OutOfBudget,
}

impl<'a> Cases<'a> {
    pub fn new(instances: Shared<'a>) -> Self {
        let (abstraction, told, backend, completion) = Default::default();
        let restarts = Restarts::of_cases();
        Self { instances, abstraction, told, backend, restarts, completion, work: FIRST_WORK }
    }

    fn tell(&mut self, context: &mut Context, formulas: &[Term]) {
        let (terms, options) = (&mut *context.terms, context.options);
        let abstraction = self.abstraction.get_or_insert_with(|| Abstraction::new(terms));
        let images = || abstraction.formulas(terms, formulas, &options.config);
        let images = presolve::counted(options, Stage::Preprocess, images);
        self.backend.iter_mut().for_each(|backend| backend.assert(terms, &images));
        self.told.0.extend(images);
    }

    fn candidate(
        &mut self,
        context: &mut Context<'a>,
        ground: &[Term],
    ) -> Result<Candidate, Reason> {
        self.tell(context, &ground[self.told.1..]);
        self.told.1 = ground.len();
        let backend = match &mut self.backend {
            Some(backend) => backend,
            idle => {
                let backend = idle.insert(context.backend(self.restarts.strategy())?);
                backend.assert(context.terms, &self.told.0);
                backend
            }
        };
        let abstraction = self.abstraction.as_ref().expect("Z3 was told something");
        match backend.check(context.terms, &[])? {
            Reply::Unsat => Ok(Candidate::None),
            Reply::Sat(mut candidate) | Reply::Guess(mut candidate) => {
                let truth = |terms: &_, atom| candidate.truth(terms, abstraction.image(atom));
                let case = Case::new(context.terms, ground, truth).map(Candidate::Case);
                case.ok_or_else(|| Reason::Incomplete("Z3's model is unreadable".into()))
            }
            Reply::Unknown(why) => {
                self.backend = None;
                self.restarts.advance(why).map(|()| Candidate::OutOfBudget)
            }
        }
    }

    /// A model of the problem, if `case` leads to one.
    fn examine(
        &mut self,
        context: &mut Context<'a>,
        instances: &mut Instances,
        case: &Case,
        effort: u64,
    ) -> Result<Option<Model>, Reason> {
        let (literals, known) = (case.literals(), instances.problem.ground.len());
        let Ok(mut closure) = instances.close(context.terms, &literals) else {
            self.learn(context, instances, case, &[]);
            return Ok(None);
        };
        if !instances.add_free(context.terms, &mut closure.classes) {
            let (start, formulas) = (meter::spent(), &closure.arithmetic.formulas);
            let Ok(rest) = theory(context, formulas, &presolve::on_case(self.work)) else {
                let work = (2 * (meter::spent() - start)).clamp(FIRST_WORK / 10, self.work);
                self.learn(context, instances, case, &presolve::on_case(work));
                return Ok(None);
            };
            let extend = |model| closure.arithmetic.extend(context.terms, model);
            let model = rest.and_then(extend);
            let is_cut_short = model.is_none() && meter::spent() - start >= self.work;
            let found = Found { formulas: &literals, classes: &mut closure.classes, model };
            match self.completion.after(context, instances, found, effort) {
                Ok(None) => {}
                Err(reason) if is_cut_short && !reason.is_limit() => {
                    self.work = self.work.saturating_mul(2).min(1 << 50);
                    return Ok(None);
                }
                ended => return ended,
            }
        }
        // If they refute the case, Z3 will see it.
        _ = instances.saturate(context.terms, &literals, known);
        Ok(None)
    }

    /// Has Z3 keep that `case` is refuted, which `schedule` can show.
    fn learn(
        &mut self,
        context: &mut Context,
        instances: &mut Instances,
        case: &Case,
        schedule: &Schedule,
    ) {
        let is_refuted = |chosen: &[Term]| {
            let closure = instances.close(context.terms, &[&case.given, chosen].concat());
            closure.and_then(|it| theory(context, &it.arithmetic.formulas, schedule)).is_err()
        };
        let core = least_refuted(&case.chosen, is_refuted);
        let clause = context.terms.implies(&core, Term::FALSE);
        context.options.log(|| format!("refuted case: {}", print::for_log(context.terms, clause)));
        self.tell(context, &[clause]);
    }
}

/// A model of the arithmetic `formulas`, if the presolver finds one.
fn theory(
    context: &mut Context,
    formulas: &[Term],
    schedule: &Schedule,
) -> Result<Option<Model>, Conflict> {
    if schedule.is_empty() || !context.options.config.presolve {
        return Ok(None);
    }
    let size = context.terms.len();
    let rest = presolve::run(context.terms, formulas, &context.options.unlogged(), schedule);
    let model = rest.map(|rest| rest.model(context.terms));
    context.terms.truncate(size);
    model
}

impl<'a> Turns<'a> for Cases<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let (options, end) = (context.options, context.effort().saturating_add(effort));
        let shared = self.instances.clone();
        let instances = &mut *shared.borrow_mut();
        while context.effort() < end {
            let candidate = || self.candidate(context, &instances.problem.ground);
            let verdict = match options.recorder.timed(Stage::Z3, candidate)? {
                Candidate::None => Some(Verdict::Unsat),
                Candidate::OutOfBudget => None,
                Candidate::Case(case) => {
                    options.log(|| format!("a case with {} choices", case.chosen.len()));
                    self.examine(context, instances, &case, effort)?.map(Verdict::Sat)
                }
            };
            if verdict.is_some() {
                context.credit(Stage::Z3);
                context.lemmas.clear();
                return Ok(verdict);
            }
        }
        Ok(None)
    }

    fn moves_on(&mut self, _: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        self.completion.moves_on(why)
    }
}
