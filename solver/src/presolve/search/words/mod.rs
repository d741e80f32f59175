//! Refutes claims about words of any width: quotients and remainders by powers, of any base.
//!
//! The simplifier can take such a term apart once it knows how the operands compare. So each term
//! raises [`questions`]. A linear [`model`] of the facts answers those that it can, and the search
//! splits on one of the others. The cases of a split cover all models.

mod model;
mod questions;

use super::{Choice, Dive, Found, Splitter, Step, explore, structure};
use crate::algebra::{Algebra, Conflict};
use crate::presolve::journal::{Inference, Journal};
use crate::presolve::{Goal, rules::WORD_RULES, strengthen};
use crate::simplify::{Powers, Simplifier};
use crate::term::{Features, Op, Term};
use model::LinearModel;
use questions::{Question, Urgency};

/// What a case gets when no question is left.
const LAST_RESORT: Dive = Dive { thorough: true, tries: 4 };

#[derive(Clone, Copy)]
struct Words;

pub fn decide(algebra: &mut Algebra, journal: Journal, goal: &Goal) -> Option<Found> {
    if !algebra.config.words || !applies(algebra, goal) {
        return None;
    }
    explore(Words, algebra, journal, Goal { powers: Powers::Merged, ..goal.clone() }).decided()
}

/// Whether there is a power, and a division by a term or beside a product with a power.
pub fn applies(algebra: &mut Algebra, goal: &Goal) -> bool {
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
    let has = |features| terms.any_has(&formulas, features);
    has(Features::EXP)
        && has(Features::DIVISION)
        && terms.subterms(&formulas, |_| true).into_iter().any(is_telling)
}

impl Splitter for Words {
    const GIVES_UP: bool = true;

    fn examine(self, algebra: &mut Algebra, journal: Journal, goal: &mut Goal) -> Choice<Self> {
        strengthen::run(algebra, journal, goal, WORD_RULES)?;
        let simplifier = &mut Simplifier::new(algebra, &goal.facts, goal.powers);
        let Some(mut model) = LinearModel::new(simplifier, journal, goal) else {
            return Ok(Step::Stuck);
        };
        let mut open = questions::all(simplifier);
        open.retain(|question| {
            !question.answers.iter().any(|answer| goal.derived.contains(answer))
        });
        let answers = answer(&mut model, &mut open);
        for &formula in answers.as_deref().unwrap_or(&[Term::FALSE]) {
            journal.note(
                simplifier.algebra.terms,
                goal,
                "word-answers",
                Inference::Formula(formula),
            );
        }
        let answers = answers?;
        // An answer that the facts cannot keep in its form must not be asked for again.
        goal.derived.extend(&answers);
        Ok(if !answers.is_empty() {
            Step::Learn(answers)
        } else if let Some(cases) = structure::by_structure(simplifier, goal) {
            Step::split(self, cases)
        } else if let Some(question) = most_urgent(&mut model, &open) {
            goal.derived.extend(question.answers);
            Step::split(self, question.answers)
        } else {
            Step::Done(explore(LAST_RESORT, algebra, journal, std::mem::take(goal)))
        })
    }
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
