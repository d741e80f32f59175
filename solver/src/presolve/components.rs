//! Splits a goal into parts that share no symbol, and so can be decided one by one.

use super::goal::Goal;
use crate::algebra::Conflict;
use crate::term::{Features, Map, Op, Term, Terms};

/// Union-find over terms. Each term is joined with those arguments that a model can vary.
struct Groups<'a> {
    terms: &'a Terms,
    parent: Map<Term, Term>,
}

/// Stands for what all parts share: functions, and division by zero.
const SHARED: Term = Term::TRUE;

impl Groups<'_> {
    fn root(&mut self, mut term: Term) -> Term {
        while let Some(&parent) = self.parent.get(&term) {
            let Some(&grandparent) = self.parent.get(&parent) else { return parent };
            self.parent.insert(term, grandparent);
            term = grandparent;
        }
        term
    }

    fn join(&mut self, left: Term, right: Term) {
        let (left, right) = (self.root(left), self.root(right));
        if left != right {
            self.parent.insert(left.max(right), left.min(right));
        }
    }

    fn join_within(&mut self, roots: &[Term]) {
        let terms = self.terms;
        let varies =
            |term| terms.symbol_mask(term) != 0 || terms.has(term, Features::NON_POLYNOMIAL);
        for term in terms.subterms(roots, varies) {
            let args = terms.args(term);
            let is_shared = match terms.op(term) {
                Op::Div | Op::Mod => terms.as_int(args[1]).is_none_or(|divisor| divisor.is_zero()),
                Op::Apply(_) | Op::RealDiv => true,
                _ => false,
            };
            let varying = args.iter().copied().filter(|&arg| varies(arg));
            varying.chain(is_shared.then_some(SHARED)).for_each(|other| self.join(term, other));
        }
    }
}

/// The parts of a settled goal, without its definitions.
pub fn split(terms: &Terms, goal: &Goal) -> Result<Vec<Goal>, Conflict> {
    let mut groups = Groups { terms, parent: Map::default() };
    let mut compound = goal.clauses.clone();
    compound.extend(goal.facts.truths().map(|(atom, _)| atom));
    for (form, _) in goal.facts.domains() {
        form.leaves().zip(form.leaves().skip(1)).for_each(|(left, right)| groups.join(left, right));
        compound.extend(form.leaves().filter(|&leaf| !terms.is_var(leaf)));
    }
    groups.join_within(&compound);

    let mut parts = Vec::new();
    let mut positions = Map::default();
    let mut position = |parts: &mut Vec<Goal>, term| {
        *positions.entry(groups.root(term)).or_insert_with(|| {
            parts.push(Goal { in_exponents: goal.in_exponents, ..Goal::default() });
            parts.len() - 1
        })
    };
    for constraint in goal.facts.constraints() {
        let at = position(&mut parts, constraint.form.terms()[0].0[0]);
        parts[at].facts.add(constraint)?;
    }
    for (atom, holds) in goal.facts.truths() {
        let at = position(&mut parts, atom);
        parts[at].facts.add_truth(atom, holds)?;
    }
    for &clause in &goal.clauses {
        let at = position(&mut parts, clause);
        parts[at].clauses.push(clause);
    }
    Ok(parts)
}
