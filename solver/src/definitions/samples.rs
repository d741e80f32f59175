//! Computes values of a function from its cases. They only guide a guess, so guards count as true.

use super::axioms::is_integer;
use super::equations::{Case, Equations};
use crate::congruence::is_foreign;
use crate::number::Int;
use crate::term::{Evaluator, Model, Op, Term, Terms, Value};
use std::collections::{BTreeMap, BTreeSet};

/// One value may take this many calls.
const MAX_CALLS: usize = 48;
/// Further unknowns of the problem are 0 in every sample.
const MAX_CONSTANTS: usize = 3;

/// A value for each of the unknowns.
pub type Point = Vec<Int>;

/// The roles of a function's integer parameters.
pub struct Roles {
    /// The parameter that counts, and another that it counts from.
    pub counter: (Term, Option<Term>),
    /// The parameters that the recursion fixes, with their values.
    pub fixed: Vec<[Term; 2]>,
}

pub struct Samples<'a> {
    pub equations: &'a Equations,
    roles: &'a Roles,
    /// It falls with each call.
    pub measure: Term,
    /// The integer parameters, and then the unknowns of the problem that the cases mention.
    unknowns: Vec<Term>,
    /// The conditions of each case that are no guards.
    tests: Vec<Vec<Term>>,
    values: BTreeMap<Point, Option<Int>>,
    /// The places of the cases that gave a value.
    pub used: BTreeSet<usize>,
    calls_left: usize,
}

impl<'a> Samples<'a> {
    pub fn new(terms: &mut Terms, equations: &'a Equations, roles: &'a Roles) -> Self {
        let (counter, origin) = roles.counter;
        let measure = origin.map_or(counter, |origin| terms.sub(counter, origin));
        let tests = Vec::from_iter(equations.cases.iter().map(|case| {
            let conditions = case.conditions.iter().copied();
            Vec::from_iter(conditions.filter(|&it| !equations.is_guard(terms, it)))
        }));
        let mut roots = Vec::from_iter(equations.cases.iter().map(|case| case.value));
        roots.extend(tests.iter().flatten());
        let constants = terms.subterms(&roots, |_| true).into_iter().filter(|&term| {
            is_integer(terms, term)
                && (terms.is_var(term) || is_foreign(terms, term))
                && terms.op(term) != Op::Apply(equations.function)
                && !equations.has_parameter(terms, term)
        });
        let integers = equations.parameters.iter().copied().filter(|&it| is_integer(terms, it));
        let unknowns = integers.chain(constants.take(MAX_CONSTANTS)).collect();
        let (values, used, calls_left) = Default::default();
        Self { equations, roles, measure, unknowns, tests, values, used, calls_left }
    }

    /// The unknowns that a closed form may have beside the measure, with their places in a point.
    pub fn inputs(&self) -> Vec<(usize, Term)> {
        let is_taken = |unknown| {
            unknown == self.roles.counter.0 || self.roles.fixed.iter().any(|it| it[0] == unknown)
        };
        self.unknowns.iter().copied().enumerate().filter(|&(_, it)| !is_taken(it)).collect()
    }

    /// Different values for the unknowns, of which `least` is the first.
    pub fn point(&self, least: usize) -> Point {
        (0..self.unknowns.len()).map(|at| Int::from(least + at * (at + 1))).collect()
    }

    /// The value of `term` at `point`.
    pub fn int(&self, terms: &Terms, point: &Point, term: Term) -> Option<Int> {
        self.evaluator(terms, &Model::default(), point).int(term).ok()
    }

    /// The function's value for the inputs of `point`, where the measure is `count`.
    pub fn value(&mut self, terms: &Terms, point: &Point, count: &Int) -> Option<Int> {
        self.calls_left = MAX_CALLS;
        self.call(terms, self.placed(terms, point, count)?, count)
    }

    /// Whether `formula`, which is about the function at its parameters, holds there.
    pub fn satisfies(&mut self, terms: &Terms, formula: Term, point: &Point, count: &Int) -> bool {
        let value = self.value(terms, point, count);
        value.zip(self.placed(terms, point, count)).is_some_and(|(value, point)| {
            let model = Model::default();
            let mut evaluator = self.evaluator(terms, &model, &point);
            evaluator.assume(self.equations.call, Value::Int(value));
            evaluator.truth(formula) == Ok(true)
        })
    }

    fn placed(&self, terms: &Terms, point: &Point, count: &Int) -> Option<Point> {
        let place = |unknown| self.unknowns.iter().position(|&own| own == unknown);
        let mut placed = point.clone();
        for &[parameter, value] in &self.roles.fixed {
            placed[place(parameter)?] = self.int(terms, point, value)?;
        }
        let (counter, origin) = self.roles.counter;
        let origin = origin.and_then(place).map_or(Int::ZERO, |at| placed[at].clone());
        placed[place(counter)?] = origin + count;
        Some(placed)
    }

    fn evaluator<'e>(&self, terms: &'e Terms, model: &'e Model, point: &Point) -> Evaluator<'e> {
        let mut evaluator = Evaluator::new(terms, model).for_hints();
        for (&unknown, value) in self.unknowns.iter().zip(point) {
            evaluator.assume(unknown, Value::Int(value.clone()));
        }
        evaluator
    }

    /// `count` is the measure at `point`.
    fn call(&mut self, terms: &Terms, point: Point, count: &Int) -> Option<Int> {
        if let Some(known) = self.values.get(&point) {
            return known.clone();
        }
        self.calls_left = self.calls_left.checked_sub(1)?;
        let (model, equations) = (Model::default(), self.equations);
        let evaluator = &mut self.evaluator(terms, &model, &point);
        let value = equations.cases.iter().enumerate().find_map(|(at, case)| {
            if evaluator.all(&self.tests[at]) != Ok(true) {
                return None;
            }
            let value = self.by_case(terms, case, evaluator, &point, count)?;
            self.used.insert(at);
            Some(value)
        });
        self.values.insert(point, value.clone());
        value
    }

    fn by_case(
        &mut self,
        terms: &Terms,
        case: &Case,
        evaluator: &mut Evaluator,
        point: &Point,
        count: &Int,
    ) -> Option<Int> {
        for &call in &case.calls {
            let mut inner = point.clone();
            let args = terms.args(call).iter().filter(|&&arg| is_integer(terms, arg));
            for (place, &arg) in inner.iter_mut().zip(args) {
                *place = evaluator.int(arg).ok()?;
            }
            let less = self.int(terms, &inner, self.measure)?;
            if less < Int::ZERO || less >= *count {
                return None;
            }
            evaluator.assume(call, Value::Int(self.call(terms, inner, &less)?));
        }
        evaluator.int(case.value).ok()
    }
}
