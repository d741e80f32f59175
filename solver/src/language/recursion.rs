//! Recursive definitions. Each means the axiom that the function equals its body.
//!
//! A group is unfolded if it looks harmless: every recursive call is a tail call, or each is under
//! a condition and takes a step, into a field or along an integer. Any other is asserted like a
//! quantified formula. That only guides the search: `sat` needs a proof that there is a solution.

use crate::limits::deep;
use crate::number::Int;
use crate::term::{Definition, Features, Map, Op, Origin, Symbol, Term, Terms};

pub struct Equation {
    pub function: Symbol,
    /// Bound variables.
    pub parameters: Vec<Term>,
    pub body: Term,
}

pub fn define_recursive(terms: &mut Terms, group: &[Equation]) {
    // A constant has a value in the model like any other, and its equation is an assertion.
    let functions = Vec::from_iter(group.iter().filter(|member| !member.parameters.is_empty()));
    let mut calls = Calls { terms, group, verdicts: Map::default(), direction: None };
    let is_harmless = [Need::TailCalls, Need::Condition]
        .into_iter()
        .any(|need| functions.iter().all(|member| calls.are_fine(member, member.body, need)));
    for Equation { function, parameters, body } in group {
        let axiom = terms.defining_axiom(*function, parameters, *body);
        let is_unfolded = is_harmless && !parameters.is_empty();
        terms.define(*function, Definition { axiom, is_unfolded });
    }
}

/// What the recursive calls within a term must be like.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    TailCalls,
    NoCalls,
    Condition,
    Step,
}

struct Calls<'a> {
    terms: &'a Terms,
    group: &'a [Equation],
    verdicts: Map<(Term, Need), bool>,
    /// Whether the steps by a numeral go down. They must agree, or they could go in a circle.
    direction: Option<bool>,
}

impl Calls<'_> {
    fn are_fine(&mut self, equation: &Equation, term: Term, need: Need) -> bool {
        if !self.terms.has(term, Features::APPLICATION) {
            return true;
        }
        if let Some(&known) = self.verdicts.get(&(term, need)) {
            return known;
        }
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        let is_call = self.group.iter().any(|member| op == Op::Apply(member.function));
        let is_fine = match need {
            Need::NoCalls | Need::Condition => !is_call,
            Need::TailCalls => true,
            Need::Step => !is_call || args.iter().any(|&arg| self.is_step(equation, arg)),
        };
        let need_of = |index: usize| match (need, op) {
            (Need::TailCalls, Op::Ite) if index > 0 => need,
            (Need::TailCalls, _) => Need::NoCalls,
            (Need::Condition, Op::Ite) if index > 0 => Need::Step,
            (Need::Condition, Op::And | Op::Or) => Need::Step,
            _ => need,
        };
        let mut args = args.iter().enumerate();
        let is_fine =
            is_fine && args.all(|(at, &arg)| deep(|| self.are_fine(equation, arg, need_of(at))));
        self.verdicts.insert((term, need), is_fine);
        is_fine
    }

    fn is_step(&mut self, equation: &Equation, arg: Term) -> bool {
        let terms = self.terms;
        let is_parameter = |term: Term| equation.parameters.contains(&term);
        match (terms.op(arg), terms.args(arg)) {
            (Op::Apply(symbol), &[inner])
                if matches!(terms.declaration(symbol).origin, Origin::Selector(..)) =>
            {
                is_parameter(inner) || deep(|| self.is_step(equation, inner))
            }
            (Op::Add, &[left, right]) => {
                [(left, right), (right, left)].into_iter().any(|(from, step)| {
                    let step =
                        terms.as_int(step).filter(|step| is_parameter(from) && !step.is_zero());
                    step.is_some_and(|step| {
                        *self.direction.get_or_insert(*step < Int::ZERO) == (*step < Int::ZERO)
                    })
                })
            }
            (Op::Div, &[from, by]) => {
                is_parameter(from) && terms.as_int(by).is_some_and(|by| *by > Int::ONE)
            }
            (Op::Mod, &[_, modulus]) => is_parameter(modulus),
            _ => false,
        }
    }
}
