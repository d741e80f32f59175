//! Reads the equations about a function as the cases of a recursion.
//!
//! Each case follows from one instance of one axiom. The values of the axiom's variables are only
//! guessed: that they make the call's arguments the parameters is one of the case's conditions.

use super::axioms::{calls_of, is_integer};
use super::prover::branches;
use crate::algebra::{Algebra, Facts, Poly};
use crate::config::Config;
use crate::congruence::is_foreign;
use crate::number::Int;
use crate::quantifiers::{Universal, clauses, conjuncts};
use crate::simplify::{Powers, Simplifier};
use crate::term::{Args, Evaluator, Features, Map, Model, Op, Symbol, Term, Terms};
use std::rc::Rc;

pub const MAX_CLAUSE_DEPTH: u32 = 4;
/// An equation is split at this many choices at most.
const MAX_CHOICES: usize = 24;

/// For all parameters, `conditions` imply that `head` is `value`.
#[derive(Clone)]
pub struct Case {
    pub conditions: Vec<Term>,
    /// The function at its parameters, except that a parameter such as fuel may be wrapped.
    pub head: Term,
    pub value: Term,
    /// Those of the function in `value`, innermost first.
    pub calls: Vec<Term>,
    /// The body of the axiom, as it was written.
    pub source: Term,
}

pub struct Equations {
    pub function: Symbol,
    pub parameters: Args,
    /// The function at its parameters.
    pub call: Term,
    pub cases: Vec<Case>,
    /// The cases that only change an argument which is no integer.
    pub synonyms: Vec<Case>,
}

impl Equations {
    pub fn new(terms: &mut Terms, function: Symbol) -> Self {
        let parameters = terms.parameters(&terms.declaration(function).parameters.clone());
        let call = terms.make(Op::Apply(function), &parameters);
        Self { function, parameters, call, cases: Vec::new(), synonyms: Vec::new() }
    }

    /// Takes in `body`, which says what that of `axiom` does.
    pub fn read(&mut self, terms: &mut Terms, axiom: &Universal, body: Term, config: &Config) {
        for mut clause in clauses(terms, body, MAX_CLAUSE_DEPTH) {
            let [literal] = self.with_calls(terms, &clause)[..] else { continue };
            clause.retain(|&other| other != literal);
            let mut premises = Vec::from_iter(clause.iter().map(|&other| terms.not(other)));
            premises.push(axiom.guard);
            for [head, value] in self.solved(terms, literal, config) {
                let (conditions, source) = (premises.clone(), axiom.body);
                let general = Case { conditions, head, value, calls: Vec::new(), source };
                if let Some(case) = self.at_parameters(terms, general, &axiom.variables, config) {
                    self.split(terms, case);
                }
            }
        }
    }

    pub fn has_parameter(&self, terms: &Terms, term: Term) -> bool {
        self.parameters.iter().any(|&parameter| terms.contains(term, parameter))
    }

    /// Whether `condition` is about more than the integers that the function gets, as a guard is.
    pub fn is_guard(&self, terms: &Terms, condition: Term) -> bool {
        let is_inside = |&it: &Term| is_integer(terms, it) && terms.contains(condition, it);
        terms.has(condition, Features::FOREIGN) || !self.parameters.iter().any(is_inside)
    }

    /// `term` for the arguments of `call`.
    pub fn at(&self, terms: &mut Terms, term: Term, call: Term) -> Term {
        terms.substitute(term, &self.parameters, &terms.owned_args(call))
    }

    fn with_calls(&self, terms: &Terms, parts: &[Term]) -> Vec<Term> {
        let has_call = |&part: &Term| !calls_of(terms, &[part], self.function).is_empty();
        parts.iter().copied().filter(has_call).collect()
    }

    /// Each call that `literal` gives a value, with that value.
    fn solved(&self, terms: &mut Terms, literal: Term, config: &Config) -> Vec<[Term; 2]> {
        let (Op::Eq, &[left, right]) = (terms.op(literal), terms.args(literal)) else {
            return Vec::new();
        };
        let mut found = vec![[left, right], [right, left]];
        found.retain(|&[side, _]| terms.op(side) == Op::Apply(self.function));
        if found.is_empty() && is_integer(terms, left) {
            let difference = terms.sub(left, right);
            let algebra = &mut Algebra::new(terms, config);
            let difference = expanded(algebra, difference);
            for (monomial, sign) in difference.terms().iter().filter(|(_, it)| it.is_unit()) {
                if let [call] = monomial[..]
                    && algebra.terms.op(call) == Op::Apply(self.function)
                {
                    let value = Poly::leaf(call).minus(&difference.scaled(sign));
                    found.push([call, algebra.term(&value)]);
                }
            }
        }
        found.retain(|&[call, _]| self.with_calls(terms, terms.args(call)).is_empty());
        found
    }

    /// The instance of `general` that is about the parameters.
    fn at_parameters(
        &self,
        terms: &mut Terms,
        general: Case,
        variables: &[Term],
        config: &Config,
    ) -> Option<Case> {
        let (mut bound, args) = (Map::default(), terms.owned_args(general.head));
        let mut pairs = Vec::from_iter(args.iter().copied().zip(self.parameters.iter().copied()));
        pairs.sort_by_key(|(arg, _)| !variables.contains(arg));
        for (arg, parameter) in pairs {
            let is_open = |it: &Term| !bound.contains_key(it) && terms.contains(arg, *it);
            match Vec::from_iter(variables.iter().copied().filter(is_open))[..] {
                [] => {}
                [sole] if sole == arg || !is_integer(terms, arg) => {
                    if terms.sort(sole) != terms.sort(parameter) {
                        return None;
                    }
                    bound.insert(sole, parameter);
                }
                // A law for a sum of two variables is a step if one of them is 1.
                [first, ref others @ ..] => {
                    if ![arg, first].iter().chain(others).all(|&it| is_integer(terms, it)) {
                        return None;
                    }
                    bound.extend(others.iter().map(|&other| (other, terms.int(1))));
                    let (known, values): (Args, Args) = bound.clone().into_iter().unzip();
                    let arg = terms.substitute(arg, &known, &values);
                    bound.insert(first, inverse(terms, arg, first, parameter, config)?);
                }
            }
        }
        let values: Args =
            variables.iter().map(|it| bound.get(it).copied()).collect::<Option<_>>()?;
        let mut instance = |term| terms.substitute(term, variables, &values);
        let mut conditions = Vec::from_iter(general.conditions.iter().map(|&it| instance(it)));
        let (value, head) = (instance(general.value), instance(general.head));
        let mut args = terms.owned_args(head);
        for (arg, &parameter) in args.iter_mut().zip(&self.parameters) {
            if *arg != parameter && (is_integer(terms, *arg) || !terms.contains(*arg, parameter)) {
                conditions.push(terms.eq(parameter, std::mem::replace(arg, parameter)));
            }
        }
        if conditions
            .iter()
            .chain([&value, &head])
            .any(|&part| terms.has(part, Features::BOUND_VARIABLE))
        {
            return None;
        }
        Some(Case { conditions, head: terms.with_args(head, &args), value, ..general })
    }

    /// Adds a case for each branch of the choices between integers.
    fn split(&mut self, terms: &mut Terms, whole: Case) {
        let (mut pending, mut choices_left) = (vec![whole], MAX_CHOICES);
        while let Some(case) = pending.pop() {
            let roots = [&case.conditions[..], &[case.value]].concat();
            let is_choice = |&it: &Term| terms.op(it) == Op::Ite && is_integer(terms, it);
            let Some(choice) = terms.subterms(&roots, |_| true).into_iter().rfind(is_choice) else {
                self.add(terms, case);
                continue;
            };
            if choices_left == 0 || !self.with_calls(terms, &terms.args(choice)[..1]).is_empty() {
                continue;
            }
            choices_left -= 1;
            for [condition, branch] in branches(terms, choice).into_iter().rev() {
                let taken = &mut Map::from_iter([(choice, branch)]);
                let mut parts = Vec::from_iter(
                    roots.iter().map(|&root| terms.rebuild(root, taken, &mut |_, term| term)),
                );
                let value = std::mem::replace(parts.last_mut().expect("it has a value"), condition);
                pending.push(Case { conditions: parts, value, calls: Vec::new(), ..case });
            }
        }
    }

    fn add(&mut self, terms: &mut Terms, mut case: Case) {
        let parts = terms.subterms(&[case.value], |term| terms.has(term, Features::FOREIGN));
        let is_call = |terms: &Terms, term: Term| terms.op(term) == Op::Apply(self.function);
        let is_unknown = |&part: &Term| {
            is_integer(terms, part)
                && is_foreign(terms, part)
                && !is_call(terms, part)
                && self.has_parameter(terms, part)
        };
        if parts.iter().any(is_unknown)
            || case.conditions.iter().any(|&condition| truth(terms, condition) == Some(false))
        {
            return;
        }
        let all = terms.and(&case.conditions);
        case.conditions = conjuncts(terms, all);
        case.conditions.retain(|&condition| truth(terms, condition) != Some(true));
        case.calls = parts.iter().copied().filter(|&part| is_call(terms, part)).collect();
        let mut args = terms.args(case.value).iter().zip(&self.parameters);
        let is_synonym = is_call(terms, case.value)
            && args.all(|(arg, own)| arg == own || !is_integer(terms, *own));
        if is_synonym { &mut self.synonyms } else { &mut self.cases }.push(case);
    }
}

/// The truth of a formula without symbols, if it does not depend on a division by zero.
pub fn truth(terms: &Terms, formula: Term) -> Option<bool> {
    if terms.symbol_mask(formula) != 0 {
        return None;
    }
    let model = Model::default();
    let mut evaluator = Evaluator::new(terms, &model).for_hints();
    evaluator.truth(formula).ok().filter(|_| evaluator.open_cases.is_empty())
}

fn expanded(algebra: &mut Algebra, term: Term) -> Rc<Poly> {
    Simplifier::new(algebra, &Facts::default(), Powers::Apart).poly(term)
}

/// The value of `variable` that makes `term` equal `target`, if `term` is linear in it and one does.
fn inverse(
    terms: &mut Terms,
    term: Term,
    variable: Term,
    target: Term,
    config: &Config,
) -> Option<Term> {
    let algebra = &mut Algebra::new(terms, config);
    let poly = expanded(algebra, term);
    let factor: Int = poly.coefficient(&[variable])?.clone();
    let rest = poly.plus_times(&-&factor, &Poly::leaf(variable));
    let multiple = algebra.term(&Poly::leaf(target).minus(&rest).scaled(&factor.signum()));
    Some(if factor.is_unit() { multiple } else { terms.div(multiple, factor.abs()) })
}
