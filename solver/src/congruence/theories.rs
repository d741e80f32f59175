//! Instances of the axioms of arrays, datatypes and equality. Each holds in every model.

use super::{Class, Classes, Node, Unknowns};
use crate::term::{Args, Evaluator, Map, Model, Op, Origin, Set, Sort, Symbol, Term, Terms};
use std::collections::BTreeMap;

/// What is read from a stored array or a constructed value.
pub fn theory_instances(terms: &mut Terms, classes: &Classes) -> Vec<Term> {
    let mut found = Vec::new();
    for read in classes.applications(Op::Select) {
        through_stores(terms, classes, read, &mut found);
    }
    let mut uses: Map<Class, Vec<Symbol>> = Map::default();
    let mut values = Vec::new();
    for op in classes.operators() {
        let Op::Apply(symbol) = op else { continue };
        for node in classes.applications(op) {
            match terms.declaration(symbol).origin {
                Origin::Constructor(number) => values.push((node, number)),
                Origin::Selector(..) | Origin::Tester(_) => {
                    uses.entry(node.args[0]).or_default().push(symbol)
                }
                _ => {}
            }
        }
    }
    for (value, number) in values {
        let uses = uses.get(&value.class).into_iter().flatten();
        found.extend(uses.filter_map(|&function| part_of(terms, value.term, number, function)));
    }
    found
}

/// select(store(a, i, v), j) is v if i = j, and else select(a, j). A constant array has one value,
/// and a choice between arrays is one between their cells.
fn through_stores(terms: &mut Terms, classes: &Classes, read: &Node, found: &mut Vec<Term>) {
    let (index, mut arrays, mut seen) =
        (terms.args(read.term)[1], vec![read.args[0]], Set::default());
    while let Some(array) = arrays.pop().filter(|&array| seen.insert(array)) {
        for constant in classes.applications_in(Op::ConstArray, array) {
            let read = terms.make(Op::Select, &[constant.term, index]);
            found.push(terms.eq(read, terms.args(constant.term)[0]));
        }
        for choice in classes.applications_in(Op::Ite, array) {
            let mut args = terms.owned_args(choice.term);
            args[1..].iter_mut().for_each(|it| *it = terms.make(Op::Select, &[*it, index]));
            let (read, value) =
                (terms.make(Op::Select, &[choice.term, index]), terms.make(Op::Ite, &args));
            found.push(terms.eq(read, value));
            arrays.extend(&choice.args[1..]);
        }
        for store in classes.applications_in(Op::Store, array) {
            let args = terms.owned_args(store.term);
            let [after, before] =
                [store.term, args[0]].map(|it| terms.make(Op::Select, &[it, index]));
            let is_here = terms.eq(args[1], index);
            let value = terms.ite(is_here, args[2], before);
            found.push(terms.eq(after, value));
            // A read that exists has its own turn.
            let below = [store.args[0], read.args[1]];
            if store.args[1] != below[1] && classes.application_to(Op::Select, &below).is_none() {
                arrays.push(below[0]);
            }
        }
    }
}

/// What a selector or a tester makes of `value`, which has the constructor `number`.
fn part_of(terms: &mut Terms, value: Term, number: usize, function: Symbol) -> Option<Term> {
    let declaration = terms.declaration(function);
    let result = match declaration.origin {
        _ if declaration.parameters[0] != *terms.sort(value) => return None,
        Origin::Selector(own, field) if own == number => terms.args(value)[field],
        Origin::Tester(own) => (own == number).into(),
        _ => return None,
    };
    let call = terms.make(Op::Apply(function), &[value]);
    Some(terms.eq(call, result))
}

/// That equal arguments give equal results, where `model` of the unknowns says otherwise.
pub fn clashes(
    terms: &mut Terms,
    unknowns: &mut Unknowns,
    classes: &Classes,
    model: &Model,
) -> Vec<Term> {
    let mut found = Vec::new();
    for op in classes.operators().filter(|op| matches!(op, Op::Apply(_) | Op::Select)) {
        let mut first_at = BTreeMap::new();
        for node in classes.applications(op) {
            if !matches!(terms.sort(node.term), Sort::Int | Sort::Bool) {
                continue;
            }
            let mut value = |terms: &mut Terms, term: Term, class: Class| {
                // Nothing is known of the other sorts, so they can be apart.
                if !matches!(terms.sort(term), Sort::Int | Sort::Bool)
                    && !unknowns.is_read(terms, term)
                {
                    return Some(Err(class));
                }
                let pure = unknowns.pure(terms, term);
                Evaluator::new(terms, model).for_hints().value(pure).ok().map(Ok)
            };
            let args = terms.owned_args(node.term).into_iter().zip(&node.args);
            let point: Option<Vec<_>> =
                args.map(|(arg, &class)| value(terms, arg, class)).collect();
            let Some((point, result)) = point.zip(value(terms, node.term, node.class)) else {
                continue;
            };
            let (first, expected) = first_at.entry(point).or_insert((node.term, result.clone()));
            if *expected != result {
                let pairs = terms.owned_args(*first).into_iter().zip(terms.owned_args(node.term));
                let premises: Args = pairs
                    .filter(|(own, other)| own != other)
                    .map(|(a, b)| terms.eq(a, b))
                    .collect();
                let conclusion = terms.eq(*first, node.term);
                found.push(terms.implies(&premises, conclusion));
            }
        }
    }
    found
}
