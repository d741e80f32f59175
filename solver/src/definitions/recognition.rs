//! Finds the functions that a problem makes powers, by what its axioms say.
//!
//! If the axioms prove f(b, s) = b^s, and f(b, e + 1) = b·f(b, e) for every e ≥ s, both under a
//! condition that does not mention e, then f(b, e) = b^e for e ≥ s under that condition, by
//! induction on e. The roles of the arguments are guessed, and the presolver proves both steps
//! from instances. So a wrong guess or a near miss only fails to be recognised.

use super::known::Known;
use crate::check::Options;
use crate::congruence::{self, Unknowns};
use crate::presolve;
use crate::quantifiers::{Matcher, Problem, Universal, applications, conjuncts};
use crate::term::{Args, Features, Op, Sort, Symbol, Term, Terms};
use std::collections::BTreeMap;

const MAX_ARITY: usize = 4;
const MAX_NUMERAL_BASES: usize = 4;
/// Each combination of this many conditions is tried.
const MAX_CONDITIONS: usize = 4;

pub fn powers(terms: &mut Terms, problem: &Problem, options: &Options) -> Vec<Known> {
    let mut axioms: BTreeMap<Symbol, Vec<&Universal>> = BTreeMap::new();
    for universal in &problem.universals {
        if let Some(function) = sole_function(terms, universal).filter(|_| universal.is_matchable())
        {
            axioms.entry(function).or_default().push(universal);
        }
    }
    let by_induction = |(function, axioms)| {
        Prover { function, axioms, ground: &problem.ground, options: options.quiet() }
            .by_induction(terms)
    };
    axioms.into_iter().flat_map(by_induction).collect()
}

/// The function to the integers that `universal` is about, if it applies no other to its variables.
fn sole_function(terms: &Terms, universal: &Universal) -> Option<Symbol> {
    let mut functions =
        applications(terms, universal.body).into_iter().filter_map(|term| match terms.op(term) {
            Op::Apply(symbol)
                if *terms.sort(term) == Sort::Int && terms.declaration(symbol).is_free() =>
            {
                Some(symbol)
            }
            _ => None,
        });
    let function = functions.next()?;
    let parameters = &terms.declaration(function).parameters;
    let fits = parameters.len() <= MAX_ARITY && parameters.contains(&Sort::Int);
    (fits && functions.all(|other| other == function)).then_some(function)
}

fn calls(terms: &Terms, roots: &[Term], function: Symbol) -> Vec<Term> {
    let mut found = terms.subterms(roots, |term| terms.has(term, Features::APPLICATION));
    found.retain(|&term| terms.op(term) == Op::Apply(function));
    found
}

struct Prover<'a> {
    function: Symbol,
    axioms: Vec<&'a Universal>,
    ground: &'a [Term],
    options: Options,
}

/// Roles for the arguments. An argument that is no parameter is fixed to a ground term.
#[derive(Clone, PartialEq)]
struct Guess {
    args: Args,
    exponent: usize,
    base: Term,
}

impl Prover<'_> {
    fn by_induction(&self, terms: &mut Terms) -> Vec<Known> {
        let parameters = terms.parameters(&terms.declaration(self.function).parameters.clone());
        let mut found: Vec<(Args, Known)> = Vec::new();
        for guess in self.guesses(terms, &parameters) {
            if found.iter().any(|(args, _)| *args == guess.args || *args == parameters) {
                continue;
            }
            let proved = [0, 1]
                .into_iter()
                .find_map(|start| Some((start, self.condition(terms, &guess, start)?)));
            let Some((start, condition)) = proved else { continue };
            let exponent = parameters[guess.exponent];
            let mut conditions = vec![terms.ge(exponent, start)];
            conditions.extend(Some(condition).filter(|&condition| condition != Term::TRUE));
            let fixed =
                parameters.iter().zip(&guess.args).filter(|(parameter, arg)| parameter != arg);
            conditions
                .extend(fixed.map(|(&parameter, &arg)| terms.eq(parameter, arg)).collect::<Args>());
            let (condition, value) = (terms.and(&conditions), terms.exp(guess.base, exponent));
            found.push((
                guess.args,
                Known { function: self.function, parameters: parameters.clone(), condition, value },
            ));
        }
        found.into_iter().map(|(_, known)| known).collect()
    }

    /// From each axiom with two applications that differ in one integer argument.
    fn guesses(&self, terms: &mut Terms, parameters: &[Term]) -> Vec<Guess> {
        let mut guesses = Vec::new();
        for axiom in &self.axioms {
            let [first, .., last] = calls(terms, &[axiom.body], self.function)[..] else {
                continue;
            };
            let (own, other) = (terms.owned_args(first), terms.owned_args(last));
            let integers =
                Vec::from_iter((0..own.len()).filter(|&at| *terms.sort(own[at]) == Sort::Int));
            let [exponent] =
                Vec::from_iter(integers.iter().copied().filter(|&at| own[at] != other[at]))[..]
            else {
                continue;
            };
            let is_fixed = |at: usize| {
                at != exponent
                    && own[at] == other[at]
                    && !terms.has(own[at], Features::BOUND_VARIABLE)
            };
            let args: Args = (0..own.len())
                .map(|at| if is_fixed(at) { own[at] } else { parameters[at] })
                .collect();
            let mut bases: Vec<Term> =
                integers.iter().filter(|&&at| at != exponent).map(|&at| args[at]).collect();
            // A ground factor may be the base, and a sum of two equal terms makes it 2.
            let products = terms
                .subterms(&[axiom.body], |_| true)
                .into_iter()
                .filter(|&term| terms.op(term) == Op::Mul);
            let factors =
                products.flat_map(|product| terms.owned_args(product)).filter(|&factor| {
                    *terms.sort(factor) == Sort::Int
                        && !terms.has(factor, Features::BOUND_VARIABLE | Features::APPLICATION)
                });
            bases.extend(factors.take(MAX_NUMERAL_BASES).collect::<Args>());
            bases.push(terms.int(2));
            for guess in bases.into_iter().map(|base| Guess { args: args.clone(), exponent, base })
            {
                if !guesses.contains(&guess) {
                    guesses.push(guess);
                }
            }
        }
        guesses
    }

    /// A condition without the exponent under which the induction from `start` goes through.
    fn condition(&self, terms: &mut Terms, guess: &Guess, start: i32) -> Option<Term> {
        let exponent = guess.args[guess.exponent];
        let points = [terms.int(start), exponent, terms.add(exponent, 1)];
        let [first, current, next] = points.map(|point| {
            let mut args = guess.args.clone();
            args[guess.exponent] = point;
            terms.make(Op::Apply(self.function), &args)
        });
        let expected =
            [if start == 0 { terms.int(1) } else { guess.base }, terms.mul(guess.base, current)];
        let mut base_case = self.instances(terms, &[first]);
        for &formula in self
            .ground
            .iter()
            .filter(|&&formula| terms.contains(formula, first))
            .collect::<Vec<_>>()
        {
            base_case.extend(
                conjuncts(terms, formula).into_iter().filter(|&part| terms.contains(part, first)),
            );
        }
        base_case.push(terms.ne(first, expected[0]));
        let mut step = self.instances(terms, &[current, next]);
        step.extend([terms.ge(exponent, start), terms.ne(next, expected[1])]);

        let atoms = self.side_conditions(terms, &[&base_case[..], &step].concat(), exponent);
        let is_refuted = |terms: &mut Terms, formulas: &[Term], condition: Term| {
            let (all, config) = ([formulas, &[condition]].concat(), &self.options.config);
            let closure = congruence::close(terms, &mut Unknowns::default(), &all, config);
            let run = |it: congruence::Closure| {
                presolve::run(terms, &it.arithmetic.formulas, &self.options, presolve::SHORT_PROOF)
            };
            closure.and_then(run).is_err()
        };
        let suffices = |terms: &mut Terms, condition| {
            is_refuted(terms, &base_case, condition) && is_refuted(terms, &step, condition)
        };
        if suffices(terms, Term::TRUE) {
            return Some(Term::TRUE);
        }
        let mut sufficient = Vec::new();
        for signs in (0..1 << atoms.len()).filter(|_| !atoms.is_empty()) {
            let literal = |(at, &atom): (usize, &Term)| {
                if signs >> at & 1 == 1 { atom } else { terms.not(atom) }
            };
            let literals: Args = atoms.iter().enumerate().map(literal).collect();
            let condition = terms.and(&literals);
            if !is_refuted(terms, &[], condition) && suffices(terms, condition) {
                sufficient.push(condition);
            }
        }
        (!sufficient.is_empty()).then(|| terms.or(&sufficient))
    }

    /// The instances in which some application is one of `targets`, and, for a function with a
    /// further argument such as fuel, those that the applications in these lead to.
    fn instances(&self, terms: &mut Terms, targets: &[Term]) -> Vec<Term> {
        let has_passenger =
            terms.declaration(self.function).parameters.iter().any(|sort| *sort != Sort::Int);
        let (mut found, mut targets) = (Vec::new(), targets.to_vec());
        for _ in 0..=usize::from(has_passenger) {
            let mut classes = congruence::classes_of(terms, &targets, &self.options.config);
            for axiom in &self.axioms {
                for call in calls(terms, &[axiom.body], self.function) {
                    for binding in Matcher::new(terms, &mut classes, axiom).matches(&[call]) {
                        found.push(axiom.instance(terms, &binding.terms()));
                    }
                }
            }
            found.retain(|&instance| !terms.has(instance, Features::BOUND_VARIABLE));
            targets.extend(&found);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The atoms that are about neither the function nor the exponent.
    fn side_conditions(&self, terms: &Terms, formulas: &[Term], exponent: Term) -> Vec<Term> {
        let is_atom = |term| match terms.op(term) {
            Op::Eq => *terms.sort(terms.args(term)[0]) != Sort::Bool,
            op => {
                *terms.sort(term) == Sort::Bool
                    && !matches!(op, Op::Not | Op::And | Op::Or | Op::Ite)
            }
        };
        let atoms = terms.subterms(formulas, |_| true).into_iter().filter(|&term| {
            is_atom(term)
                && terms.symbol_mask(term) != 0
                && !terms.contains(term, exponent)
                && calls(terms, &[term], self.function).is_empty()
        });
        atoms.take(MAX_CONDITIONS).collect()
    }
}
