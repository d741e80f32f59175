//! The searches on formulas with `piand`. A model counts only if it is one of those formulas.

use super::context::{Context, Turns};
use super::guided::Guided;
use super::shares;
use super::simplified::Simplified;
use super::specialist::Specialist;
use super::turns::Rotation;
use crate::algebra::Algebra;
use crate::bitwise::{Automaton, Encoding, Progress, Shifts, facts};
use crate::check::{Stage, Verdict};
use crate::config::Config;
use crate::limits::{Reason, meter};
use crate::presolve::{self, Attempt, WORK_PER_EFFORT};
use crate::print;
use crate::term::{Evaluator, Features, Model, Op, Sort, Term, Terms};
use std::rc::Rc;

/// What the automaton gets before the presolver has its turn.
const FIRST_WORK: u64 = 1_500_000;
/// After so many models of its circuit that are none of the formulas, the automaton gives up.
const MAX_CANDIDATES: usize = 16;
/// So many models may be ruled out before Z3 is needed for a turn.
const FIRST_REFINEMENTS: usize = 12;

pub fn applies(context: &Context, formulas: &[Term]) -> bool {
    let has = |features| context.terms.any_has(formulas, features);
    context.options.config.bitwise && has(Features::BITWISE) && !has(Features::BOUND_VARIABLE)
}

/// Whether `formula` has another theory than arithmetic and what these searches know.
pub fn is_beyond(terms: &Terms, formula: Term, config: &Config) -> bool {
    if !config.bitwise || !terms.has(formula, Features::BITWISE) {
        return terms.has(formula, Features::FOREIGN);
    }
    terms.subterms(&[formula], |part| terms.has(part, Features::FOREIGN)).into_iter().any(|part| {
        !matches!(terms.sort(part), Sort::Bool | Sort::Int | Sort::Real)
            || (matches!(terms.op(part), Op::Apply(_)) && terms.as_bitwise_and(part).is_none())
    })
}

pub fn searches<'a>(context: &mut Context<'a>, formulas: &[Term]) -> Rotation<'a> {
    let (options, mut searches) = (context.options, Rotation::default());
    let encode = || {
        let algebra = &mut Algebra::new(context.terms, &options.config);
        let encoding = Encoding::new(algebra, formulas).ok()?;
        let ways = [Shifts::Undone, Shifts::AsWritten];
        Some((ways.map(|shifts| Automaton::new(algebra, &encoding, shifts)), encoding))
    };
    let Some((automata, encoding)) = presolve::counted(options, Stage::Presolve, encode) else {
        searches.add(shares::REFINEMENT, Refuted);
        return searches;
    };
    let problem = Rc::new(Encoded { originals: formulas.to_vec(), encoding });
    for automaton in automata.into_iter().flatten() {
        let search = BitByBit { problem: problem.clone(), automaton, candidates: 0 };
        searches.add(shares::BIT_BY_BIT, search);
    }
    searches.add(shares::REFINEMENT, ByRegions::new(context.terms, problem));
    if let Some(simplified) = Simplified::new(context, formulas) {
        searches.add(shares::NARROW_WORDS, Specialist(simplified.into(), Attempt::NarrowWords));
    }
    searches
}

struct Encoded {
    originals: Vec<Term>,
    encoding: Encoding,
}

impl Encoded {
    /// `sat`, unless evaluation refutes the original formulas.
    fn verdict(&self, context: &Context, model: &Model) -> Option<Verdict> {
        let model = self.encoding.residual.extend(context.terms, model.clone())?;
        context.screen(&self.originals, &model).ok().map(|()| Verdict::Sat(model))
    }
}

struct Refuted;

impl<'a> Turns<'a> for Refuted {
    fn turn(&mut self, context: &mut Context<'a>, _: u64) -> Result<Option<Verdict>, Reason> {
        context.credit(Stage::Presolve);
        Ok(Some(Verdict::Unsat))
    }
}

struct BitByBit {
    problem: Rc<Encoded>,
    automaton: Automaton,
    candidates: usize,
}

impl<'a> Turns<'a> for BitByBit {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let work = effort.saturating_mul(WORK_PER_EFFORT).max(FIRST_WORK);
        let end = meter::spent().saturating_add(work);
        presolve::counted(context.options, Stage::Presolve, || {
            while meter::spent() < end {
                let verdict = match self.automaton.step() {
                    Progress::Going => None,
                    Progress::Refuted if self.candidates == 0 => Some(Verdict::Unsat),
                    Progress::Candidate(model) if self.candidates < MAX_CANDIDATES => {
                        self.candidates += 1;
                        self.problem.verdict(context, &model)
                    }
                    _ => return Err(Reason::Incomplete("the automaton knows too little".into())),
                };
                if verdict.is_some() {
                    context.credit(Stage::Presolve);
                    context.lemmas.clear();
                    return Ok(verdict);
                }
            }
            Ok(None)
        })
    }
}

/// Decides the encoding with its regions, and adds the facts that its models fail.
struct ByRegions<'a> {
    problem: Rc<Encoded>,
    /// With the facts so far, and the meets that those have brought.
    grown: Encoding,
    search: Option<Box<Guided<'a>>>,
}

impl ByRegions<'_> {
    fn new(terms: &mut Terms, problem: Rc<Encoded>) -> Self {
        let mut grown = problem.encoding.clone();
        for family in &mut grown.families {
            grown.residual.formulas.extend(facts::regions(terms, family));
        }
        Self { problem, grown, search: None }
    }

    /// Adds facts of the first kind that `model` fails, and tells whether there is one.
    fn rule_out(&mut self, context: &mut Context, model: &Model) -> bool {
        let terms = &mut *context.terms;
        for kind in facts::ON_DEMAND.map(Some).into_iter().chain([None]) {
            let (mut families, mut new) = (self.grown.families.clone(), Vec::new());
            for family in &mut families {
                new.extend(match kind {
                    Some(kind) => kind(terms, family),
                    None => facts::wrong_bits(terms, family, model),
                });
            }
            let mut evaluator = Evaluator::new(terms, model);
            new.retain(|&fact| evaluator.truth(fact) == Ok(false));
            new.dedup();
            new.retain(|fact| !self.grown.residual.formulas.contains(fact));
            for &fact in &new {
                context.options.log(|| format!("bitwise: {}", print::for_log(terms, fact)));
            }
            if !new.is_empty() {
                self.grown.families = families;
                self.grown.residual.formulas.extend(new);
                return true;
            }
        }
        false
    }
}

impl<'a> Turns<'a> for ByRegions<'a> {
    fn turn(&mut self, context: &mut Context<'a>, effort: u64) -> Result<Option<Verdict>, Reason> {
        let end = context.effort().saturating_add(effort);
        for refinements in 1.. {
            let start = || Guided::new(context.share(&self.grown.residual.formulas), None).into();
            let search = self.search.get_or_insert_with(start);
            let model = match search.turn(context, end.saturating_sub(context.effort()))? {
                Some(Verdict::Sat(model)) => model,
                other => return Ok(other),
            };
            self.search = None;
            if let Some(verdict) = self.problem.verdict(context, &model) {
                return Ok(Some(verdict));
            }
            if !self.rule_out(context, &model) {
                return Err(Reason::Incomplete("a model has a bitwise operator wrong".into()));
            }
            context.options.check_effort()?;
            if context.effort() >= end && (effort > 0 || refinements == FIRST_REFINEMENTS) {
                break;
            }
        }
        Ok(None)
    }
}
