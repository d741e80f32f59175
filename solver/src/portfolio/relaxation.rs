//! The arithmetic within a problem gets every search that a problem of pure arithmetic gets. A
//! refutation of it is one of the problem, and a model may be completed.

use super::Shared;
use super::completion::{self, Completion};
use super::context::{Context, Turns};
use super::guided::Guided;
use crate::algebra::Conflict;
use crate::check::{Stage, Verdict};
use crate::congruence::{Closure, is_foreign};
use crate::limits::Reason;
use crate::presolve;
use crate::quantifiers::{Instances, Kind, Universal};
use crate::term::{Features, Model, Term, Terms};

/// About what it takes to start Z3. So much goes into rounds of instances before that.
const EFFORT_WITHOUT_Z3: u64 = 30_000;
/// More are likely to be a matching loop, whose instances would burden every search.
const MAX_ROUNDS_WITHOUT_Z3: u32 = 24;

pub struct Relaxation<'a> {
    instances: Shared<'a>,
    /// It stays with its formulas until it has a model of them.
    current: Option<(Guided<'a>, Closure, Vec<Term>)>,
    completion: Completion,
}

impl<'a> Relaxation<'a> {
    pub fn new(instances: Shared<'a>) -> Self {
        Self { instances, current: None, completion: Completion::default() }
    }

    fn start(&mut self, context: &mut Context<'a>) -> Result<(), Conflict> {
        let instances = &mut *self.instances.borrow_mut();
        let closure = instances.saturate(context.terms, &[], 0)?;
        let mut formulas = arithmetic_universals(context.terms, instances);
        if !formulas.is_empty() {
            formulas.extend(closure.arithmetic.equations(context.terms));
        }
        formulas.extend(&closure.arithmetic.formulas);
        let search = Guided::new(context.share(&formulas), None);
        self.current = Some((search, closure, instances.problem.ground.clone()));
        Ok(())
    }

    /// Short attempts with ever more instances. If those come to an end, the search gets them all.
    fn try_instances(&mut self, context: &mut Context<'a>) -> Result<(), Conflict> {
        let end = context.effort() + EFFORT_WITHOUT_Z3;
        let (shared, options) = (self.instances.clone(), context.options);
        let first = &mut self.current.as_mut().expect("it has started").1;
        let mut later = None;
        for round in 1.. {
            let (closure, instances) =
                (later.as_mut().unwrap_or(&mut *first), &mut *shared.borrow_mut());
            if !instances.add_cheapest(context.terms, &mut closure.classes, |_, _| true) {
                break;
            }
            presolve::run(
                context.terms,
                &closure.arithmetic.formulas,
                options,
                presolve::SHORT_CASE,
            )?;
            if context.effort() >= end || round == MAX_ROUNDS_WITHOUT_Z3 {
                return Ok(());
            }
            later = Some(instances.saturate(context.terms, &[], 0)?);
        }
        if later.is_some() { self.start(context) } else { Ok(()) }
    }

    /// What to do after `model` of the arithmetic: nothing if there are new instances.
    fn after_model(
        &mut self,
        context: &mut Context<'a>,
        model: Model,
        effort: u64,
    ) -> Result<Option<Model>, Reason> {
        let (_, mut closure, formulas) = self.current.take().expect("it has found the model");
        let instances = &mut *self.instances.borrow_mut();
        let model = closure.arithmetic.extend(context.terms, model);
        let found = completion::Found { formulas: &formulas, classes: &mut closure.classes, model };
        self.completion.after(context, instances, found, effort)
    }
}

/// The universal formulas about the ground terms whose variables stay within arithmetic.
fn arithmetic_universals(terms: &mut Terms, instances: &mut Instances) -> Vec<Term> {
    let is_arithmetic = |universal: &&Universal| {
        let is_open = |term| terms.has(term, Features::BOUND_VARIABLE);
        let open = terms.subterms(&[universal.body], is_open);
        let is_closed = |&arg: &Term| !is_open(arg) && terms.symbol_mask(arg) != 0;
        universal.kind == Kind::Assertion
            && !open.iter().any(|&term| is_foreign(terms, term))
            && (universal.guard != Term::TRUE
                || open.iter().any(|&term| terms.args(term).iter().any(is_closed)))
    };
    let fitting: Vec<&Universal> =
        instances.problem.universals.iter().filter(is_arithmetic).collect();
    let pure = |universal: &Universal| {
        let formula = Universal { patterns: Vec::new(), ..universal.clone() }.formula(terms);
        instances.unknowns.pure(terms, formula)
    };
    fitting.into_iter().map(pure).collect()
}

impl<'a> Turns<'a> for Relaxation<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let end = context.effort().saturating_add(effort);
        loop {
            if self.current.is_none() {
                let started = self.start(context);
                let tried = started
                    .and_then(|()| if effort == 0 { self.try_instances(context) } else { Ok(()) });
                if tried.is_err() {
                    context.credit(Stage::Presolve);
                    return Ok(Some(Verdict::Unsat));
                }
            }
            let search = &mut self.current.as_mut().expect("it has started").0;
            let left = end.saturating_sub(context.effort());
            let model = match search.turn(context, left)? {
                Some(Verdict::Sat(model)) => model,
                other => return Ok(other),
            };
            if let Some(model) = self.after_model(context, model, effort)? {
                return Ok(Some(Verdict::Sat(model)));
            }
            if context.effort() >= end {
                return Ok(None);
            }
        }
    }

    fn moves_on(&mut self, _: &mut Context<'a>, why: Reason) -> Result<(), Reason> {
        self.completion.moves_on(why)
    }

    fn quarters(&self) -> Option<u64> {
        self.current.as_ref()?.0.quarters()
    }
}
