//! Recognises the functions that equations define by recursion.

use super::axioms::{Axiom, Axioms, calls, calls_of, free_function, is_integer};
use super::axioms::{is_on_integers, rewrite};
use super::equations::{Equations, MAX_CLAUSE_DEPTH};
use super::guesses::{Guess, guess};
use super::induction::Induction;
use super::known::{Definitions, Known};
use super::prover::Prover;
use super::samples::{Roles, Samples};
use crate::quantifiers::{Kind, Universal, clauses};
use crate::term::{Args, Features, Op, Sort, Symbol, Term, Terms};
use std::collections::BTreeSet;

const MAX_INTEGERS: usize = 4;
/// Of the cases that no sample met, this many may fill a gap.
const MAX_SPARE: usize = 4;
/// A ground equation may be a base case if an argument is a numeral up to this.
const MAX_BASE_CASE: u8 = 2;

/// In the order of their declarations, so that one may build on another.
pub fn add_all(terms: &mut Terms, axioms: &Axioms, prover: &Prover, definitions: &mut Definitions) {
    let candidates = axioms.universal.iter().flat_map(|axiom| repeated(terms, axiom));
    for function in BTreeSet::from_iter(candidates) {
        let integers = terms.declaration(function).parameters.iter().filter(|it| **it == Sort::Int);
        if definitions.knows(function) || integers.count() > MAX_INTEGERS {
            continue;
        }
        let Some(equations) = &equations(terms, function, axioms, prover, definitions) else {
            continue;
        };
        let recursion = Recursion { equations, axioms, prover };
        for fixed in fixed_parameters(terms, equations) {
            let is_general = fixed.is_empty();
            let found = counters(terms, equations, &fixed).into_iter().any(|counter| {
                let roles = Roles { counter, fixed: fixed.clone() };
                recursion.recognise(terms, &roles, definitions).is_some()
            });
            if found && is_general {
                break;
            }
        }
    }
}

/// The functions on integers that an equation in `axiom` applies more than once.
fn repeated(terms: &Terms, axiom: &Axiom) -> Vec<Symbol> {
    let twice = |calls: &[Term]| {
        let all = calls.iter().filter(|&&call| is_on_integers(terms, call));
        let (mut seen, all) = (BTreeSet::new(), all.filter_map(|&it| free_function(terms, it)));
        Vec::from_iter(all.filter(|&function| !seen.insert(function)))
    };
    if twice(&axiom.calls).is_empty() {
        return Vec::new();
    }
    let parts = terms.subterms(&[axiom.body], |term| terms.has(term, Features::APPLICATION));
    let equations = parts
        .into_iter()
        .filter(|&part| terms.op(part) == Op::Eq && is_integer(terms, terms.args(part)[0]));
    equations.flat_map(|equation| twice(&calls(terms, &[equation]))).collect()
}

/// Nothing if none of them is recursive.
fn equations(
    terms: &mut Terms,
    function: Symbol,
    axioms: &Axioms,
    prover: &Prover,
    definitions: &Definitions,
) -> Option<Equations> {
    let (mut equations, config) = (Equations::new(terms, function), &prover.options().config);
    // What else is said about a defined function is a claim, and is still to be checked.
    let is_defined = terms.unfolding(function).is_some();
    let mut own = Vec::from_iter(axioms.about(terms, function).into_iter().cloned());
    own.retain(|axiom| !is_defined || axiom.written.kind == Kind::Definition);
    let (mut steps, mut others): (Vec<_>, Vec<_>) =
        own.into_iter().partition(|axiom| repeated(terms, axiom).contains(&function));
    rewrite(terms, &mut steps, definitions);
    steps.iter().for_each(|axiom| equations.read(terms, axiom.written, axiom.body, config));
    if equations.cases.iter().all(|case| case.calls.is_empty()) {
        return None;
    }
    rewrite(terms, &mut others, definitions);
    others.iter().for_each(|axiom| equations.read(terms, axiom.written, axiom.body, config));
    let mut ground = if is_defined { Vec::new() } else { terms.conjuncts(axioms.ground) };
    ground.retain(|&formula| !calls_of(terms, &[formula], function).is_empty());
    for body in definitions.rewritten(terms, &ground) {
        if may_be_base_case(terms, body, function) {
            let (guard, variables, patterns) = (Term::TRUE, Args::new(), Vec::new());
            let fact = Universal { guard, variables, body, patterns, kind: Kind::Assertion };
            equations.read(terms, &fact, body, config);
        }
    }
    // Samples take the first case that applies. A ground one may as well be a question about the
    // function, and a guard would narrow the result.
    let mut cases = std::mem::take(&mut equations.cases);
    cases.sort_by_cached_key(|case| {
        let guards = case.conditions.iter().filter(|&&it| equations.is_guard(terms, it)).count();
        (!terms.has(case.source, Features::BOUND_VARIABLE), guards, case.calls.len())
    });
    Some(Equations { cases, ..equations })
}

fn may_be_base_case(terms: &Terms, formula: Term, function: Symbol) -> bool {
    let is_small = |&arg: &Term| {
        terms.as_int(arg).is_some_and(|it| u8::try_from(it).is_ok_and(|it| it <= MAX_BASE_CASE))
    };
    let calls = calls_of(terms, &[formula], function);
    !calls.is_empty() && calls.iter().all(|&call| terms.args(call).iter().any(is_small))
}

/// For each recursive case, the parameters that it fixes. The shortest lists come first.
fn fixed_parameters(terms: &mut Terms, equations: &Equations) -> Vec<Vec<[Term; 2]>> {
    let mut found = Vec::new();
    for case in &equations.cases {
        let Some(&call) = case.calls.first() else { continue };
        let pairs = equations.parameters.iter().zip(terms.owned_args(call));
        let mut fixed = Vec::from_iter(pairs.map(|(&parameter, arg)| [parameter, arg]));
        fixed.retain(|&[parameter, arg]| {
            is_integer(terms, arg)
                && !equations.has_parameter(terms, arg)
                && case.conditions.contains(&terms.eq(parameter, arg))
        });
        found.push(fixed);
    }
    found.sort_by_key(|fixed| (fixed.len(), fixed.clone()));
    found.dedup();
    found
}

/// Each parameter that a call changes, and then each that stays while such a one climbs to it.
fn counters(
    terms: &Terms,
    equations: &Equations,
    fixed: &[[Term; 2]],
) -> Vec<(Term, Option<Term>)> {
    let (mut changed, mut kept) = (Vec::new(), Vec::new());
    for (at, &parameter) in equations.parameters.iter().enumerate() {
        if is_integer(terms, parameter) && fixed.iter().all(|it| it[0] != parameter) {
            let mut calls = equations.cases.iter().flat_map(|case| &case.calls);
            let is_kept = calls.all(|&call| terms.args(call)[at] == parameter);
            if is_kept { &mut kept } else { &mut changed }.push(parameter);
        }
    }
    let gaps = kept.iter().flat_map(|&end| changed.iter().map(move |&index| (end, Some(index))));
    changed.iter().rev().map(|&counter| (counter, None)).chain(gaps).collect()
}

struct Recursion<'a> {
    equations: &'a Equations,
    axioms: &'a Axioms<'a>,
    prover: &'a Prover,
}

impl Recursion<'_> {
    fn recognise(&self, terms: &mut Terms, roles: &Roles, all: &mut Definitions) -> Option<()> {
        let Self { equations, prover, .. } = *self;
        let mut samples = Samples::new(terms, equations, roles);
        let Guess { claim, value, mut range, restriction } = guess(terms, &mut samples)?;
        range.extend(roles.fixed.iter().map(|&[parameter, value]| terms.eq(parameter, value)));
        let cases = |is_used: bool| {
            let own = equations.cases.iter().enumerate();
            let own = own.filter(|(at, _)| samples.used.contains(at) == is_used);
            let mut own = Vec::from_iter(own.map(|(_, case)| case));
            own.sort_by_key(|case| case.calls.len());
            own
        };
        let (needed, mut spare, measure) = (cases(true), cases(false), samples.measure);
        spare.truncate(MAX_SPARE);

        let conditions = BTreeSet::from_iter(needed.iter().flat_map(|case| &case.conditions));
        let (mut guards, mut premises): (Vec<Term>, Vec<Term>) =
            conditions.into_iter().partition(|&&it| equations.is_guard(terms, it));
        // A token for other arguments, as for a call of another function, has to follow.
        guards.retain(|&guard| calls(terms, &[guard]).iter().all(|&it| !self.is_moved(terms, it)));
        // The cases' conditions on the other parameters may be what the function requires.
        let counters = terms.variables(&[measure]);
        premises.retain(|&it| {
            !range.contains(&it) && !counters.iter().any(|&counter| terms.contains(it, counter))
        });
        premises.extend(restriction.filter(|it| !premises.contains(it)));
        let (facts, mut sources) = self.passed_on(terms, &guards);
        let narrower = (!premises.is_empty()).then(|| [&range[..], &premises].concat());
        let (range, good) = [Some(range), narrower].into_iter().flatten().find_map(|range| {
            let (domain, facts) = (&[&range[..], &guards].concat(), &facts);
            let induction = Induction { equations, prover, domain, measure, claim, facts };
            Some((range, induction.run(terms, &needed, &spare)?))
        })?;

        let (function, parameters) = (equations.function, equations.parameters.clone());
        let condition = terms.and(&[&range[..], &guards].concat());
        let Some(value) = value else {
            all.add_bounds(Known { function, parameters, condition, value: claim });
            return Some(());
        };
        let known = Known { function, parameters, condition, value };
        if all.leads_back(terms, &known) {
            return None;
        }
        all.add(known);
        if !facts.is_empty() {
            let range = terms.and(&range);
            self.tokens(terms, &guards).into_iter().for_each(|token| all.choose(token, range));
        }
        // No search for a model gets to the end of axioms about all fuel, snapshots or tokens.
        if !facts.is_empty() || equations.parameters.iter().any(|&it| !is_integer(terms, it)) {
            sources.extend(good.into_iter().chain(&equations.synonyms).map(|case| case.source));
            all.settle(sources);
        }
        Some(())
    }

    /// Whether `call` has an integer argument that is computed from the parameters.
    fn is_moved(&self, terms: &Terms, call: Term) -> bool {
        terms.args(call).iter().any(|&arg| {
            is_integer(terms, arg) && !terms.is_var(arg) && self.equations.has_parameter(terms, arg)
        })
    }

    /// The free predicates that `guards` apply to the parameters, such as a permission to call.
    fn tokens(&self, terms: &Terms, guards: &[Term]) -> Vec<Term> {
        let mut found = calls(terms, guards);
        found.retain(|&call| {
            let args = terms.args(call);
            *terms.sort(call) == Sort::Bool
                && args.iter().all(|arg| self.equations.parameters.contains(arg))
                && args.iter().any(|&arg| is_integer(terms, arg))
        });
        found
    }

    /// What the axioms make of the tokens in `guards`, and the axioms that say so.
    fn passed_on(&self, terms: &mut Terms, guards: &[Term]) -> (Vec<Term>, Vec<Term>) {
        let (mut facts, mut sources) = (Vec::new(), Vec::new());
        for token in self.tokens(terms, guards) {
            let predicate = free_function(terms, token).expect("a token is a call");
            for axiom in self.axioms.about(terms, predicate) {
                let own = calls_of(terms, &[axiom.body], predicate);
                let values = own.iter().find_map(|&call| self.matched(terms, axiom, call, token));
                let Some(values) = values else { continue };
                let instance = terms.substitute(axiom.body, &axiom.written.variables, &values);
                for clause in clauses(terms, instance, MAX_CLAUSE_DEPTH) {
                    let clause = terms.or(&clause);
                    let is_token = |&call: &Term| call != token && *terms.sort(call) == Sort::Bool;
                    if calls(terms, &[clause]).iter().any(is_token)
                        && calls_of(terms, &[clause], self.equations.function).is_empty()
                        && !terms.has(clause, Features::BOUND_VARIABLE)
                    {
                        facts.push(terms.implies(&[axiom.written.guard], clause));
                        sources.push(axiom.written.body);
                    }
                }
            }
        }
        facts.sort_unstable();
        facts.dedup();
        (facts, sources)
    }

    /// Values for the variables of `axiom` that make `call` the `token`. A variable that the token
    /// lacks, such as fuel, gets a parameter of its sort.
    fn matched(&self, terms: &Terms, axiom: &Axiom, call: Term, token: Term) -> Option<Args> {
        let (variables, args) = (&axiom.written.variables, terms.args(call));
        if !args.iter().all(|arg| variables.contains(arg)) {
            return None;
        }
        let value = |&variable: &Term| match args.iter().position(|&arg| arg == variable) {
            Some(at) => Some(terms.args(token)[at]),
            None => {
                let mut parameters = self.equations.parameters.iter().copied();
                parameters.find(|&parameter| terms.sort(parameter) == terms.sort(variable))
            }
        };
        variables.iter().map(value).collect()
    }
}
