//! Shows that the recursive definitions have a solution. One that has none makes a script unsat,
//! as f(n) = 1 + f(n div 2) for n ≠ 0 does at -1.
//!
//! The functions that call each other have a solution
//! - if all their calls are tail calls: take any one value where the calls never end;
//! - if a measure falls at each call and has a lower bound, or several do in lexicographic order;
//! - if that is so outside a region that no call leaves, and where a constant obeys the equations,
//!   as 0 does for the negative exponents of a power;
//! - if a measure falls without a bound, and each value only shifts that of one call, as in a sum.
//!   Then the calls form trees, and one value in a tree determines the others.

mod calls;

use super::prover::Prover;
use crate::language::{Part, datatype_function, literal};
use crate::limits::Reason;
use crate::term::{Op, Origin, Sort, Symbol, Term, Terms, Value};
use calls::{Call, Group};

/// Any bound would do.
const LOWER_BOUND: i32 = -(1 << 16);

/// A function of the first group for which no solution is shown.
pub fn without_known_solution(prover: &mut Prover) -> Result<Option<Symbol>, Reason> {
    for functions in calls::groups(&prover.terms) {
        let has_solution = match Group::new(&mut prover.terms, &functions) {
            Some(group) => Proof { prover, group: &group }.has_solution()?,
            None => false,
        };
        if !has_solution {
            return Ok(Some(functions[0]));
        }
    }
    Ok(None)
}

/// For each function of a group, a term over its parameters.
type Measure = Vec<Term>;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    /// It falls, and cannot do so for ever.
    Ends,
    /// It does not rise.
    Stays,
    Unknown,
}

struct Proof<'p, 'a> {
    prover: &'p mut Prover<'a>,
    group: &'p Group,
}

impl Proof<'_, '_> {
    fn has_solution(&mut self) -> Result<bool, Reason> {
        let group = self.group;
        if group.calls.iter().all(|call| call.is_tail) {
            return Ok(true);
        }
        let measures = group.measures(&mut self.prover.terms);
        if self.ends(group.calls.clone(), &measures)? {
            return Ok(true);
        }
        for measure in &measures {
            if *self.prover.terms.sort(measure[0]) == Sort::Int
                && (self.shifts_along(measure)? || self.is_constant_below(measure, &measures)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether no endless chain of `calls` exists.
    fn ends(&mut self, mut calls: Vec<Call>, measures: &[Measure]) -> Result<bool, Reason> {
        'shrink: loop {
            calls = calls::on_cycles(&calls);
            if calls.is_empty() {
                return Ok(true);
            }
            for measure in measures {
                let mut staying = Vec::new();
                for call in &calls {
                    match self.change(call, measure)? {
                        Change::Ends => {}
                        Change::Stays => staying.push(call.clone()),
                        Change::Unknown => {
                            staying.clone_from(&calls);
                            break;
                        }
                    }
                }
                if staying.len() < calls.len() {
                    calls = staying;
                    continue 'shrink;
                }
            }
            return Ok(false);
        }
    }

    /// The measure before and after `call`.
    fn across(&mut self, call: &Call, measure: &Measure) -> [Term; 2] {
        let parameters = &self.group.members[call.callee].parameters;
        let after = self.prover.terms.substitute(measure[call.callee], parameters, &call.args);
        [measure[call.caller], after]
    }

    fn change(&mut self, call: &Call, measure: &Measure) -> Result<Change, Reason> {
        let [before, after] = self.across(call, measure);
        let terms = &mut self.prover.terms;
        if before == after {
            return Ok(Change::Stays);
        }
        let (ends, stays) = if *terms.sort(before) == Sort::Int {
            let falls = [terms.lt(after, before), terms.ge(before, LOWER_BOUND)];
            (Some(terms.and(&falls)), Some(terms.le(after, before)))
        } else {
            (is_within(terms, after, before), None)
        };
        for (claim, change) in [(ends, Change::Ends), (stays, Change::Stays)] {
            if let Some(claim) = claim
                && self.follows(&call.conditions, claim)?
            {
                return Ok(change);
            }
        }
        Ok(Change::Unknown)
    }

    fn shifts_along(&mut self, measure: &Measure) -> Result<bool, Reason> {
        let group = self.group;
        for call in &group.calls {
            let [before, after] = self.across(call, measure);
            let falls = self.prover.terms.lt(after, before);
            if !call.is_shift || !self.follows(&call.conditions, falls)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// With the region where `measure` is negative.
    fn is_constant_below(
        &mut self,
        measure: &Measure,
        measures: &[Measure],
    ) -> Result<bool, Reason> {
        let (group, mut outside) = (self.group, Vec::new());
        for call in &group.calls {
            let across = self.across(call, measure);
            let [before, after] = across.map(|value| self.prover.terms.lt(value, 0));
            if !self.follows(&[&call.conditions[..], &[before]].concat(), after)? {
                return Ok(false);
            }
            outside.push(call.clone());
            outside.last_mut().unwrap().conditions.push(self.prover.terms.not(before));
        }
        Ok(self.has_constant_solution(measure)? && self.ends(outside, measures)?)
    }

    /// Whether constants obey the equations where `measure` is negative.
    fn has_constant_solution(&mut self, measure: &Measure) -> Result<bool, Reason> {
        let (group, terms) = (self.group, &mut self.prover.terms);
        let sorts = Vec::from_iter(group.members.iter().map(|own| terms.sort(own.body).clone()));
        let unknowns = terms.parameters(&sorts);
        let (mut regions, mut equations) = (Vec::new(), Vec::new());
        for (at, member) in group.members.iter().enumerate() {
            let mut body = [member.body];
            terms.rebuild_all(&mut body, |terms, term| {
                group.callee(terms, term).map_or(term, |callee| unknowns[callee])
            });
            regions.push(terms.lt(measure[at], 0));
            equations.push(terms.eq(body[0], unknowns[at]));
        }
        let least = sorts.iter().map(|sort| literal(terms, &Value::any_of(sort), sort)).collect();
        let somewhere = self.prover.guess(&[&regions[..], &equations].concat(), &unknowns)?;
        'guesses: for constants in [least, somewhere].into_iter().flatten() {
            for (&region, &equation) in regions.iter().zip(&equations) {
                let equation = self.prover.terms.substitute(equation, &unknowns, &constants);
                if !self.follows(&[region], equation)? {
                    continue 'guesses;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn follows(&mut self, conditions: &[Term], claim: Term) -> Result<bool, Reason> {
        let opposite = self.prover.terms.not(claim);
        self.prover.refutes(&[conditions, &[opposite]].concat())
    }
}

/// The condition under which `part`, a chain of selectors on `whole`, is a field within it.
fn is_within(terms: &mut Terms, mut part: Term, whole: Term) -> Option<Term> {
    let (mut tests, mut has_selector) = (Vec::new(), false);
    while part != whole {
        // This is how a selector looks with its open case filled in.
        if let (Op::Ite, &[is_open, _, field]) = (terms.op(part), terms.args(part)) {
            tests.push(terms.not(is_open));
            part = field;
            continue;
        }
        let (Op::Apply(selector), &[subject]) = (terms.op(part), terms.args(part)) else {
            return None;
        };
        let (Origin::Selector(constructor, _), Sort::Datatype(datatype)) =
            (terms.declaration(selector).origin.clone(), terms.sort(subject).clone())
        else {
            return None;
        };
        let tester = datatype_function(terms, &datatype, Part::Tester(constructor));
        tests.push(terms.make(Op::Apply(tester), &[subject]));
        (part, has_selector) = (subject, true);
    }
    has_selector.then(|| terms.and(&tests))
}
