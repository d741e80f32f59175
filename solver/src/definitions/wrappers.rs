//! Finds the functions that an axiom equates with a term: everywhere, or under a condition if the
//! term has a power.

use super::known::{Definitions, Known};
use crate::quantifiers::{Kind, Problem, Universal, clauses};
use crate::term::{Args, Features, Op, Sort, Symbol, Term, Terms};

const MAX_CLAUSE_DEPTH: u32 = 4;
/// Wrappers of wrappers could double in size at each level.
const MAX_SIZE: usize = 500;

pub fn add_all(terms: &mut Terms, problem: &Problem, definitions: &mut Definitions) {
    let mut candidates: Vec<Vec<Known>> = Vec::new();
    for universal in &problem.universals {
        let clauses = clauses(terms, universal.body, MAX_CLAUSE_DEPTH);
        candidates.push(clauses.iter().flat_map(|it| wrappers(terms, universal, it)).collect());
    }
    // What a wrapper wraps may turn out to be a power later.
    loop {
        let open = candidates.len();
        candidates.retain(|own| {
            let fitting = own.iter().filter(|known| fits(terms, known, definitions));
            let fitting: Vec<&Known> = fitting.collect();
            let Some(function) = fitting.first().map(|known| known.function) else { return true };
            let same = fitting.into_iter().filter(|known| known.function == function);
            same.for_each(|known| definitions.add(known.clone()));
            false
        });
        if candidates.len() == open {
            return;
        }
    }
}

fn fits(terms: &mut Terms, known: &Known, definitions: &Definitions) -> bool {
    if definitions.knows(known.function) {
        return false;
    }
    let rewritten = definitions.rewritten(terms, &[known.value, known.condition]);
    let parts = terms.subterms(&rewritten, |_| true);
    let is_unfit = |&part: &Term| {
        matches!(terms.op(part), Op::Forall | Op::Exists)
            || terms.op(part) == Op::Apply(known.function)
    };
    (known.condition == Term::TRUE || terms.has(rewritten[0], Features::EXP))
        && parts.len() <= MAX_SIZE
        && !parts.iter().any(is_unfit)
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
