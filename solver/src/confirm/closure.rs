//! Terms with a model written into them, so that they mean the same in every interpretation.

use crate::language::{Interpreter, element};
use crate::term::{
    Args, Definition, Evaluator, Features, Model, Op, Origin, Quantifier, Set, Sort,
};
use crate::term::{Term, Terms, Universes};
use std::collections::{BTreeMap, BTreeSet};

/// A quantifier over a finite sort is written out if that takes at most this many terms.
const MAX_WRITTEN_OUT: usize = 1 << 16;

pub struct Closure {
    /// Its only definitions are those that are unfolded, with the model written into them too.
    pub terms: Terms,
    /// What is true of the constants that stand for elements and arrays.
    pub premises: Vec<Term>,
    /// Those that were filled in.
    pub open_cases: BTreeSet<Op>,
    pub universes: Universes,
}

/// Each of `roots` becomes a term of the closure.
pub fn close(
    source: &Terms,
    model: &Model,
    left_open: &BTreeSet<Op>,
    roots: &mut [Term],
) -> Closure {
    let mut terms = source.extract(&mut *roots);
    let mut interpreter = Interpreter::new(model, &[]);
    interpreter.left_open.clone_from(left_open);
    let mut open_cases = look_up_calls(&mut terms, roots, model, &mut interpreter);
    let mut closed = |terms: &mut Terms, term| {
        let mut roots = [interpreter.term(terms, term)];
        if !model.universes.is_empty() {
            terms.rebuild_all(&mut roots, |terms, term| written_out(terms, term, &model.universes));
        }
        roots[0]
    };
    roots.iter_mut().for_each(|root| *root = closed(&mut terms, *root));
    let mut axioms = Vec::new();
    for (function, _) in terms.definitions().collect::<Vec<_>>() {
        if let Some((parameters, body)) = terms.unfolding(function) {
            let parameters = Args::from(parameters);
            let body = closed(&mut terms, body);
            axioms.push((function, terms.defining_axiom(function, &parameters, body)));
        }
    }
    // The others are among the formulas to prove, so they must not be assumed.
    terms.forget_definitions();
    let mut all = roots.to_vec();
    for (function, axiom) in axioms {
        terms.define(function, Definition { axiom, is_unfolded: true });
        all.push(axiom);
    }
    let used: Set<Term> = terms.variables(&all).into_iter().collect();
    let mut premises = Vec::new();
    for (lambda, &array) in interpreter.mappings.iter().filter(|(_, array)| used.contains(array)) {
        let index = bound_variable(&mut terms, lambda.terms.sort(lambda.parameters[0]));
        let (read, value) =
            (terms.make(Op::Select, &[array, index]), lambda.apply(&mut terms, &[index]));
        let (variables, patterns) = ([index][..].into(), vec![[read][..].into()]);
        let body = terms.eq(read, value);
        premises.push(terms.quantify(&Quantifier {
            is_universal: true,
            variables,
            body,
            patterns,
        }));
    }
    premises.extend(bounds_of_universes(&mut terms, &all, &model.universes));
    premises.extend(distinctions(&mut terms, &[&all[..], &premises].concat()));
    open_cases.append(&mut interpreter.open_cases);
    Closure { terms, premises, open_cases, universes: model.universes.clone() }
}

/// Keeps a table from being written out at each call whose value is known.
fn look_up_calls(
    terms: &mut Terms,
    roots: &[Term],
    model: &Model,
    interpreter: &mut Interpreter,
) -> BTreeSet<Op> {
    let mut evaluator = Evaluator::new(terms, model);
    let mut calls = terms.subterms(roots, |term| terms.has(term, Features::APPLICATION));
    calls.retain(|&call| {
        matches!(terms.op(call), Op::Apply(symbol) if terms.declaration(symbol).is_free())
            && !terms.has(call, Features::BOUND_VARIABLE)
    });
    let known = calls.into_iter().filter_map(|call| Some((call, evaluator.value(call).ok()?)));
    let (known, open_cases) = (known.collect::<Vec<_>>(), evaluator.open_cases);
    if !open_cases.is_disjoint(&interpreter.left_open) {
        return BTreeSet::new();
    }
    known.iter().for_each(|(call, value)| interpreter.assume(terms, *call, value));
    open_cases
}

/// A quantifier over a finite sort as its instances.
fn written_out(terms: &mut Terms, term: Term, universes: &Universes) -> Term {
    let Some(Quantifier { is_universal, mut variables, mut body, .. }) = terms.as_quantifier(term)
    else {
        return term;
    };
    // Its instances would all be the same law, and would still need a proof.
    let is_law = variables.iter().any(|&it| !universes.contains_key(terms.sort(it)))
        && terms.elements(&[body]).is_empty();
    if is_law {
        return term;
    }
    variables.retain(|&mut variable| {
        let sort = terms.sort(variable).clone();
        let parts = terms.subterms(&[body], |part| terms.has(part, Features::BOUND_VARIABLE)).len();
        let size = universes.get(&sort).filter(|&&size| size as usize * parts <= MAX_WRITTEN_OUT);
        let Some(&size) = size else { return true };
        let instance = |number| {
            let element = element(terms, number, &sort);
            terms.substitute(body, &[variable], &[element])
        };
        let instances: Args = (0..size).map(instance).collect();
        body = if is_universal { terms.and(&instances) } else { terms.or(&instances) };
        false
    });
    if variables.is_empty() {
        return body;
    }
    terms.quantify(&Quantifier { is_universal, variables, body, patterns: Vec::new() })
}

/// That a finite sort has no other elements, where `roots` might tell.
fn bounds_of_universes(terms: &mut Terms, roots: &[Term], universes: &Universes) -> Vec<Term> {
    let can_tell = |part| match (terms.op(part), terms.args(part)) {
        (Op::Eq | Op::Distinct, [side, ..]) => matches!(terms.sort(*side), Sort::Array(_)),
        (Op::Var(_), _) => {
            matches!(terms.sort(part), Sort::Uninterpreted(_) | Sort::Array(_) | Sort::Datatype(_))
        }
        _ => false,
    };
    if universes.is_empty() || !terms.subterms(roots, |_| true).into_iter().any(can_tell) {
        return Vec::new();
    }
    let bound = |(sort, &size): (&Sort, &u32)| {
        let variable = bound_variable(terms, sort);
        let is_it = |number| {
            let element = element(terms, number, sort);
            terms.eq(variable, element)
        };
        let cases: Args = (0..size).map(is_it).collect();
        let body = terms.or(&cases);
        terms.make(Op::Forall, &[variable, body])
    };
    universes.iter().map(bound).collect()
}

fn distinctions(terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
    let mut by_sort: BTreeMap<Sort, Vec<Term>> = BTreeMap::new();
    for (element, _) in terms.elements(roots) {
        by_sort.entry(terms.sort(element).clone()).or_default().push(element);
    }
    let several = by_sort.into_values().filter(|elements| elements.len() > 1);
    several.map(|elements| terms.make(Op::Distinct, &elements)).collect()
}

fn bound_variable(terms: &mut Terms, sort: &Sort) -> Term {
    let free = terms.variable("x", sort.clone());
    terms.twin(free, Origin::Bound)
}
