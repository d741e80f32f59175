//! The axioms that a problem can reach, and the functions that each is about.

use super::known::Definitions;
use crate::quantifiers::{Kind, Problem, Universal};
use crate::term::{Features, Op, Set, Sort, Symbol, Term, Terms};

#[derive(Clone)]
pub struct Axiom<'a> {
    pub written: &'a Universal,
    /// With the wrappers written out.
    pub body: Term,
    /// The applications of free functions in `body`, innermost first.
    pub calls: Vec<Term>,
}

pub struct Axioms<'a> {
    pub universal: Vec<Axiom<'a>>,
    pub ground: &'a [Term],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    All,
    /// From the ground part, the recursive definitions and the last axiom, which may be the claim.
    Reached,
}

impl<'a> Axioms<'a> {
    pub fn new(
        terms: &mut Terms,
        problem: &'a Problem,
        wrappers: &Definitions,
        scope: Scope,
    ) -> Self {
        let mut reached = Set::from_iter(functions(terms, &calls(terms, &problem.ground)));
        let all = Vec::from_iter(problem.universals.iter().map(|written| Axiom {
            written,
            body: written.body,
            calls: calls(terms, &[written.body]),
        }));
        let mut waiting = Vec::from_iter(all.iter().enumerate().map(|(at, axiom)| {
            let is_start = scope == Scope::All
                || at + 1 == all.len()
                || axiom.written.kind == Kind::Definition;
            (at, if is_start { vec![vec![]] } else { axiom.entrances(terms) })
        }));
        let mut is_reached = vec![false; all.len()];
        loop {
            let open = waiting.len();
            waiting.retain(|(at, entrances)| {
                if entrances.iter().any(|own| own.iter().all(|it| reached.contains(it))) {
                    reached.extend(functions(terms, &all[*at].calls));
                    is_reached[*at] = true;
                }
                !is_reached[*at]
            });
            if waiting.len() == open {
                break;
            }
        }
        let kept = all.into_iter().zip(is_reached).filter_map(|(it, keep)| keep.then_some(it));
        let mut universal = Vec::from_iter(kept);
        universal.retain(|axiom| axiom.may_define(terms));
        rewrite(terms, &mut universal, wrappers);
        Self { universal, ground: &problem.ground }
    }

    pub fn about(&self, terms: &Terms, function: Symbol) -> Vec<&Axiom<'a>> {
        let applies = |&call: &Term| terms.op(call) == Op::Apply(function);
        self.universal.iter().filter(|axiom| axiom.calls.iter().any(applies)).collect()
    }
}

impl Axiom<'_> {
    /// Sets of functions. The problem reaches the axiom once it reaches all of one set.
    fn entrances(&self, terms: &Terms) -> Vec<Vec<Symbol>> {
        if self.written.patterns.is_empty() {
            return functions(terms, &self.calls).into_iter().map(|it| vec![it]).collect();
        }
        self.written.patterns.iter().map(|it| functions(terms, &calls(terms, it))).collect()
    }

    /// Whether it may be an equation of a function on integers, or pass on a token.
    fn may_define(&self, terms: &Terms) -> bool {
        self.written.variables.iter().any(|&variable| is_integer(terms, variable))
            || self.calls.iter().any(|&call| is_on_integers(terms, call))
    }
}

/// Writes out the functions that are known.
pub fn rewrite(terms: &mut Terms, axioms: &mut [Axiom], definitions: &Definitions) {
    let has_known = |it: &&mut Axiom| {
        functions(terms, &it.calls).into_iter().any(|function| definitions.knows(function))
    };
    let changed = Vec::from_iter(axioms.iter_mut().filter(has_known));
    let bodies = Vec::from_iter(changed.iter().map(|axiom| axiom.body));
    for (axiom, body) in changed.into_iter().zip(definitions.rewritten(terms, &bodies)) {
        (axiom.body, axiom.calls) = (body, calls(terms, &[body]));
    }
}

fn functions(terms: &Terms, calls: &[Term]) -> Vec<Symbol> {
    calls.iter().filter_map(|&call| free_function(terms, call)).collect()
}

/// Whether `call` is an integer, and so is one of its arguments.
pub fn is_on_integers(terms: &Terms, call: Term) -> bool {
    is_integer(terms, call) && terms.args(call).iter().any(|&arg| is_integer(terms, arg))
}

pub fn free_function(terms: &Terms, term: Term) -> Option<Symbol> {
    match terms.op(term) {
        Op::Apply(symbol) if terms.declaration(symbol).is_free() => Some(symbol),
        _ => None,
    }
}

/// The applications of free functions, innermost first.
pub fn calls(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let mut found = terms.subterms(roots, |term| terms.has(term, Features::APPLICATION));
    found.retain(|&term| free_function(terms, term).is_some());
    found
}

pub fn calls_of(terms: &Terms, roots: &[Term], function: Symbol) -> Vec<Term> {
    let mut found = calls(terms, roots);
    found.retain(|&term| terms.op(term) == Op::Apply(function));
    found
}

pub fn is_integer(terms: &Terms, term: Term) -> bool {
    *terms.sort(term) == Sort::Int
}
