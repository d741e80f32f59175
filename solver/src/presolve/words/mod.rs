//! Refutes claims about words of any width: quotients and remainders by powers, of any base.
//!
//! The simplifier can take such a term apart once it knows how the operands compare. So each term
//! raises [`questions`]. A linear [`model`] of the facts answers those that it can, and the search
//! splits on one of the others. The cases of a split cover all models.

mod model;
mod questions;

use super::dive::{Dive, Found};
use super::goal::Goal;
use super::journal::{Inference, Journal};
use super::rules::WORD_RULES;
use super::{split, strengthen};
use crate::algebra::{Algebra, Conflict};
use crate::limits::deep;
use crate::print;
use crate::simplify::Simplifier;
use crate::term::{Features, Op, Term};
use model::LinearModel;
use questions::{Question, Urgency};

/// What a case gets when no question is left.
const LAST_RESORT: Dive = Dive { thorough: true, tries: 4 };

enum Step {
    /// These follow from the goal.
    Learn(Vec<Term>),
    Split(Vec<Term>),
    /// No question is left.
    Stuck,
    TooLarge,
}

pub fn decide(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Found> {
    (algebra.config.words && applies(algebra, goal)).then_some(())?;
    algebra.merges_powers = true;
    explore(algebra, journal, goal.clone())
}

/// Whether there is a power, and a division by a term or beside a product with a power.
fn applies(algebra: &mut Algebra, goal: &Goal) -> bool {
    let formulas = goal.formulas(algebra);
    let terms = &*algebra.terms;
    let is_telling = |term| match (terms.op(term), terms.args(term)) {
        (Op::Div | Op::Mod, args) => terms.as_int(args[1]).is_none(),
        (Op::Mul, args) => {
            args.iter().any(|&arg| terms.op(arg) == Op::Exp)
                && args.iter().any(|&arg| terms.is_var(arg))
        }
        _ => false,
    };
    let has = |features| formulas.iter().any(|&formula| terms.has(formula, features));
    has(Features::EXP)
        && has(Features::DIVISION)
        && terms.subterms(&formulas, |_| true).into_iter().any(is_telling)
}

/// Nothing if a case stays open.
fn explore(algebra: &mut Algebra, journal: Journal, mut goal: Goal) -> Option<Found> {
    let cases = loop {
        if algebra.is_exhausted() {
            return None;
        }
        match examine(algebra, journal, &mut goal) {
            Err(Conflict) => return Some(Found::Refuted),
            Ok(Step::Learn(formulas)) => goal.pending = formulas,
            Ok(Step::Split(cases)) => break cases,
            Ok(Step::TooLarge) => return None,
            Ok(Step::Stuck) => {
                let found = LAST_RESORT.explore(algebra, journal, goal);
                return Some(found).filter(|found| !matches!(found, Found::Open(_)));
            }
        }
    };
    for case in cases {
        journal.options().log(|| format!("case: {}", print::for_log(algebra.terms, case)));
        let case = Goal { pending: vec![case], ..goal.clone() };
        if let model @ Found::Model(_) = deep(|| explore(algebra, journal, case))? {
            return Some(model);
        }
    }
    Some(Found::Refuted)
}

fn examine(algebra: &mut Algebra, journal: Journal, goal: &mut Goal) -> Result<Step, Conflict> {
    if !goal.pending.is_empty() {
        journal.settle(algebra, goal)?;
    }
    strengthen::run(algebra, journal, goal, WORD_RULES)?;
    let simplifier = &mut Simplifier::new(algebra, &goal.facts);
    let Some(mut model) = LinearModel::new(simplifier, journal, goal) else {
        return Ok(Step::TooLarge);
    };
    let mut open = questions::all(simplifier);
    open.retain(|question| !question.answers.iter().any(|answer| goal.derived.contains(answer)));
    let answers = answer(&mut model, &mut open);
    let terms = &mut *simplifier.algebra.terms;
    for &formula in answers.as_deref().unwrap_or(&[Term::FALSE]) {
        journal.note(terms, goal, "word-answers", Inference::Formula(formula));
    }
    let (asked, step) = match answers? {
        answers if !answers.is_empty() => (answers.clone(), Step::Learn(answers)),
        _ => match split::by_structure(simplifier, goal) {
            Some(cases) => (Vec::new(), Step::Split(cases)),
            None => {
                let Some(question) = most_urgent(&mut model, &open) else { return Ok(Step::Stuck) };
                (question.answers.into(), Step::Split(question.answers.into()))
            }
        },
    };
    // An answer that the facts cannot keep in its form must not be asked for again.
    goal.derived.extend(asked);
    Ok(step)
}

/// The answers that the model implies. Only the other questions stay `open`.
fn answer(model: &mut LinearModel, open: &mut Vec<Question>) -> Result<Vec<Term>, Conflict> {
    let mut answers = Vec::new();
    model.check()?;
    for question in std::mem::take(open) {
        // Orders are many, and other answers may well remove their powers.
        let can_wait = question.urgency == Urgency::Order && !answers.is_empty();
        match (!can_wait).then(|| model.answer(&question.cases)).flatten().map(usize::from) {
            Some(case) => {
                model.assume(&question.cases[case])?;
                answers.push(question.answers[case]);
            }
            None => open.push(question),
        }
    }
    Ok(answers)
}

fn most_urgent<'q>(model: &mut LinearModel, open: &'q [Question]) -> Option<&'q Question> {
    let urgency = |question: &&Question| match &question.settles_unless {
        Some(exception) if !model.admits(std::slice::from_ref(exception)) => Urgency::Simplifies,
        _ => question.urgency,
    };
    open.iter().filter(|question| question.urgency != Urgency::Never).min_by_key(urgency)
}
