//! Splits that take a term or a clause apart. The cases of each cover every model.

use crate::algebra::{Poly, Relation};
use crate::number::Int;
use crate::presolve::Goal;
use crate::simplify::Simplifier;
use crate::term::{Features, Op, Sort, Term, Terms};

/// Cases that leave a disjunction, an `ite`, a sign or a division by zero less, if there is any.
pub fn by_structure(simplifier: &mut Simplifier, goal: &Goal) -> Option<Vec<Term>> {
    let terms = &mut *simplifier.algebra.terms;
    if let Some(&clause) = goal.clauses.iter().min_by_key(|&&clause| terms.args(clause).len()) {
        return Some(disjuncts(terms, clause));
    }
    by_condition(simplifier, &goal.facts.leaves(), true)
}

pub fn by_condition(
    simplifier: &mut Simplifier,
    leaves: &[Term],
    thorough: bool,
) -> Option<Vec<Term>> {
    let terms = &*simplifier.algebra.terms;
    let inner = terms.subterms(leaves, |term| terms.has(term, Features::NON_POLYNOMIAL));
    let condition = inner.iter().find_map(|&term| condition(simplifier, term, thorough))?;
    Some(vec![condition, simplifier.algebra.terms.not(condition)])
}

pub fn disjuncts(terms: &mut Terms, clause: Term) -> Vec<Term> {
    let mut cases = Vec::new();
    let mut excluded = Vec::new();
    for disjunct in terms.owned_args(clause) {
        cases.push(terms.and(&[&excluded[..], &[disjunct]].concat()));
        if terms.op(disjunct) != Op::And && excluded.len() < 4 {
            excluded.push(terms.not(disjunct));
        }
    }
    cases
}

/// A formula whose truth value, either way, lets the simplifier do more with `term`.
fn condition(simplifier: &mut Simplifier, term: Term, thorough: bool) -> Option<Term> {
    let (op, args) = (simplifier.algebra.terms.op(term), simplifier.algebra.terms.owned_args(term));
    let arg = |index: usize| simplifier.algebra.poly(args[index]);
    let (poly, relation) = match op {
        Op::Ite if matches!(simplifier.algebra.terms.sort(term), Sort::Int | Sort::Real) => {
            return simplifier.formula(args[0], true).eq(&args[0]).then_some(args[0]);
        }
        Op::Abs => (arg(0), Relation::AtLeast),
        _ if !thorough => return None,
        Op::Exp => (arg(1), Relation::AtLeast),
        Op::Mod if arg(1).as_constant() == Some(&Int::from(2)) => {
            (Poly::leaf(term).into(), Relation::Equal)
        }
        Op::Div | Op::Mod => (arg(1), Relation::Equal),
        Op::RealDiv if simplifier.algebra.terms.op(args[1]) == Op::ToReal => {
            (simplifier.algebra.poly(simplifier.algebra.terms.args(args[1])[0]), Relation::Equal)
        }
        _ => return None,
    };
    let is_known = match relation {
        Relation::Equal => {
            simplifier.is_nonzero(&poly) || simplifier.range(&poly).as_point().is_some()
        }
        _ => simplifier.oriented(&poly).1,
    };
    (!is_known).then(|| simplifier.algebra.compare((*poly).clone(), relation))
}
