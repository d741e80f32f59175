//! The axioms that a problem can reach, and the functions that each is about.

use super::known::Definitions;
use crate::quantifiers::{Kind, Problem, Universal};
use crate::term::{Features, Op, Set, Sort, Symbol, Term, Terms};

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

impl<'a> Axioms<'a> {
    /// Reaching starts at the ground part, the recursive definitions and the last axiom, which may
    /// be the claim.
    pub fn reached(terms: &mut Terms, problem: &'a Problem, wrappers: &Definitions) -> Self {
        let all = &problem.universals;
        let mut reached = Set::from_iter(functions(terms, &problem.ground));
        let mut waiting = Vec::from_iter(all.iter().enumerate().map(|(at, universal)| {
            let is_start = at + 1 == all.len() || universal.kind == Kind::Definition;
            (at, if is_start { vec![vec![]] } else { entrances(terms, universal) })
        }));
        let mut places = Vec::new();
        loop {
            let known = places.len();
            waiting.retain(|(at, entrances)| {
                let is_open = entrances.iter().any(|own| own.iter().all(|it| reached.contains(it)));
                if is_open {
                    reached.extend(functions(terms, &[all[*at].body]));
                    places.push(*at);
                }
                !is_open
            });
            if places.len() == known {
                break;
            }
        }
        places.sort_unstable();
        let bodies = Vec::from_iter(places.iter().map(|&at| all[at].body));
        let axiom = |(body, at): (Term, usize), terms: &Terms| Axiom {
            written: &all[at],
            body,
            calls: calls(terms, &[body]),
        };
        let rewritten = wrappers.rewritten(terms, &bodies).into_iter().zip(places);
        Self { universal: rewritten.map(|it| axiom(it, terms)).collect(), ground: &problem.ground }
    }

    pub fn about(&self, terms: &Terms, function: Symbol) -> Vec<&Axiom<'a>> {
        let applies = |&call: &Term| terms.op(call) == Op::Apply(function);
        self.universal.iter().filter(|axiom| axiom.calls.iter().any(applies)).collect()
    }
}

/// Sets of functions. The problem reaches `universal` once it reaches all of one set.
fn entrances(terms: &Terms, universal: &Universal) -> Vec<Vec<Symbol>> {
    if universal.patterns.is_empty() {
        return functions(terms, &[universal.body]).map(|function| vec![function]).collect();
    }
    universal.patterns.iter().map(|pattern| functions(terms, pattern).collect()).collect()
}

fn functions<'t>(terms: &'t Terms, roots: &[Term]) -> impl Iterator<Item = Symbol> + use<'t> {
    calls(terms, roots).into_iter().filter_map(|call| free_function(terms, call))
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
