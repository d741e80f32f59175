//! Finds the functions that an axiom equates with a term: everywhere, or under a condition if the
//! term has a power.

use super::equations::MAX_CLAUSE_DEPTH;
use super::known::{Definitions, Known};
use crate::limits::deep;
use crate::quantifiers::{Kind, Problem, Universal, clauses};
use crate::term::{Args, Features, Op, Sort, Symbol, Term, Terms};

/// For each axiom, the ways to read it as a definition that are not yet taken.
pub struct Wrappers(Vec<Vec<Known>>);

impl Wrappers {
    pub fn new(terms: &mut Terms, problem: &Problem) -> Self {
        let mut candidates = Vec::new();
        for universal in &problem.universals {
            let body = as_one_equation(terms, universal.body).unwrap_or(universal.body);
            let clauses = clauses(terms, body, MAX_CLAUSE_DEPTH);
            candidates.push(clauses.iter().flat_map(|it| wrappers(terms, universal, it)).collect());
        }
        Self(candidates)
    }

    pub fn add_unconditional(&mut self, terms: &mut Terms, definitions: &mut Definitions) {
        self.add(terms, definitions, |known| known.condition == Term::TRUE);
    }

    pub fn add_conditional(&mut self, terms: &mut Terms, definitions: &mut Definitions) {
        self.add(terms, definitions, |known| known.condition != Term::TRUE);
    }

    fn add(
        &mut self,
        terms: &mut Terms,
        definitions: &mut Definitions,
        wanted: fn(&Known) -> bool,
    ) {
        // What a wrapper wraps may turn out to be a power later.
        loop {
            let open = self.0.len();
            self.0.retain(|own| {
                let fitting = own.iter().filter(|it| wanted(it) && fits(terms, it, definitions));
                let fitting: Vec<&Known> = fitting.collect();
                let Some(function) = fitting.first().map(|it| it.function) else { return true };
                let same = fitting.into_iter().filter(|known| known.function == function);
                same.for_each(|known| definitions.add(known.clone()));
                false
            });
            if self.0.len() == open {
                return definitions.forget_large(terms);
            }
        }
    }
}

/// `(ite c (= t a) (= t b))` becomes `(= t (ite c a b))`, where t is an integer.
fn as_one_equation(terms: &mut Terms, formula: Term) -> Option<Term> {
    match (terms.op(formula), &terms.owned_args(formula)[..]) {
        (Op::Eq, &[left, _]) if *terms.sort(left) == Sort::Int => Some(formula),
        (Op::Ite, &[test, then, otherwise]) => {
            let [then, otherwise] = [then, otherwise].map(|it| deep(|| as_one_equation(terms, it)));
            let (then, otherwise) = (terms.owned_args(then?), terms.owned_args(otherwise?));
            let value = terms.ite(test, then[1], otherwise[1]);
            (then[0] == otherwise[0]).then(|| terms.eq(then[0], value))
        }
        _ => None,
    }
}

fn fits(terms: &Terms, known: &Known, definitions: &Definitions) -> bool {
    let reached = (!definitions.knows(known.function)).then(|| definitions.reached(terms, known));
    let Some(parts) = reached.flatten() else { return false };
    let has = |op| parts.iter().any(|&part| terms.op(part) == op);
    (known.condition == Term::TRUE || has(Op::Exp))
        && ![Op::Forall, Op::Exists, Op::Apply(known.function)].into_iter().any(has)
}

/// Each way to read `clause` of `universal` as a definition.
fn wrappers(terms: &mut Terms, universal: &Universal, clause: &[Term]) -> Vec<Known> {
    let mut found = Vec::new();
    for (at, &literal) in clause.iter().enumerate() {
        for (function, parameters, value) in equated(terms, literal, universal) {
            let others = [&clause[..at], &clause[at + 1..]].concat();
            let exceptions = terms.or(&others);
            let mut conditions = vec![universal.guard, terms.not(exceptions)];
            conditions.retain(|&condition| condition != Term::TRUE);
            // What else is said about a defined function is a claim, and is still to be checked.
            if terms.unfolding(function).is_none() || universal.kind == Kind::Definition {
                found.push(Known {
                    function,
                    parameters,
                    condition: terms.and(&conditions),
                    value,
                });
            }
        }
    }
    found
}

/// The function, its arguments and the other side, if `literal` equates a free function of just the
/// variables with something.
fn equated(terms: &mut Terms, literal: Term, universal: &Universal) -> Vec<(Symbol, Args, Term)> {
    let (Op::Eq, &[left, right]) = (terms.op(literal), terms.args(literal)) else { return vec![] };
    let as_definition = |(side, value)| {
        let is_widened = terms.op(side) == Op::ToReal;
        let call = if is_widened { terms.args(side)[0] } else { side };
        let (Op::Apply(function), args) = (terms.op(call), terms.owned_args(call)) else {
            return None;
        };
        let (variables, patterns) = (&universal.variables, &universal.patterns);
        let is_head = args.len() == variables.len()
            && variables.iter().all(|variable| args.contains(variable))
            && terms.declaration(function).is_free();
        // A client's pattern says which side is to be unfolded.
        let is_meant = patterns.is_empty()
            || patterns.iter().any(|pattern| pattern[..] == [call])
            || matches!(terms.sort(call), Sort::Int | Sort::Real)
                && terms.has(value, Features::EXP);
        (is_head && is_meant).then(|| {
            (function, args, if is_widened { terms.make(Op::ToInt, &[value]) } else { value })
        })
    };
    [(left, right), (right, left)].into_iter().filter_map(as_definition).collect()
}
