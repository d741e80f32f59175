//! A universally quantified formula, and the clauses that its body consists of.

use crate::limits::deep;
use crate::term::{Args, Op, Quantifier, Set, Term, Terms};

/// If `guard` holds, then `body` does for all values of `variables`.
#[derive(Clone)]
pub struct Universal {
    pub guard: Term,
    pub variables: Args,
    pub body: Term,
    pub patterns: Vec<Args>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Assertion,
    /// It defines a recursive function, so exact evaluation makes it true.
    Definition,
    /// It speaks of nothing but arithmetic, so it is matched only where it brings no new power.
    Law,
}

impl Universal {
    /// `quantifier` or its negation, whichever is universal.
    pub fn new(terms: &mut Terms, guard: Term, quantifier: Quantifier) -> Self {
        let Quantifier { is_universal, variables, body, patterns } = quantifier;
        let body = if is_universal { body } else { terms.not(body) };
        Self { guard, variables, body, patterns, kind: Kind::Assertion }
    }

    /// Matching keeps the variables as the bits of a word.
    pub fn is_matchable(&self) -> bool {
        self.variables.len() < u64::BITS as usize
    }

    /// Takes in universal quantifiers among the literals of the body, so that one match binds all.
    pub fn flatten(&mut self, terms: &mut Terms) {
        while self.patterns.is_empty() {
            let mut parts = literals(terms, self.body);
            let Some(at) = parts.iter().position(|&part| terms.op(part) == Op::Forall) else {
                return;
            };
            let inner = terms.renamed_apart(parts[at], &self.variables.iter().copied().collect());
            let inner = terms.as_quantifier(inner).expect("renaming keeps the quantifier");
            parts[at] = inner.body;
            self.variables.extend(inner.variables);
            (self.body, self.patterns) = (terms.or(&parts), inner.patterns);
        }
    }

    pub fn instance(&self, terms: &mut Terms, values: &[Term]) -> Term {
        let instance = terms.substitute(self.body, &self.variables, values);
        self.guarded(terms, instance)
    }

    pub fn formula(&self, terms: &mut Terms) -> Term {
        let Self { variables, body, patterns, .. } = self.clone();
        let formula = terms.quantify(&Quantifier { is_universal: true, variables, body, patterns });
        self.guarded(terms, formula)
    }

    fn guarded(&self, terms: &mut Terms, formula: Term) -> Term {
        if self.guard == Term::TRUE { formula } else { terms.implies(&[self.guard], formula) }
    }
}

/// Formulas whose disjunction is `formula`.
pub fn literals(terms: &mut Terms, formula: Term) -> Vec<Term> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![formula], Set::default());
    while let Some(formula) = pending.pop() {
        let args = terms.owned_args(formula);
        match terms.op(formula) {
            _ if !seen.insert(formula) => {}
            Op::Or => pending.extend(args.iter().rev()),
            Op::Not if terms.op(args[0]) == Op::And => {
                let conjuncts = terms.owned_args(args[0]);
                pending.extend(conjuncts.iter().rev().map(|&conjunct| terms.not(conjunct)));
            }
            _ => found.push(formula),
        }
    }
    found
}

/// Formulas whose conjunction is `formula`.
pub fn conjuncts(terms: &mut Terms, formula: Term) -> Vec<Term> {
    let negation = terms.not(formula);
    literals(terms, negation).into_iter().map(|literal| terms.not(literal)).collect()
}

/// Clauses that follow from `formula`, each as its literals. Only a few levels are opened.
pub fn clauses(terms: &mut Terms, formula: Term, depth: u32) -> Vec<Vec<Term>> {
    let mut parts = literals(terms, formula);
    let compound = parts.iter().position(|&part| matches!(terms.op(part), Op::And | Op::Ite));
    let Some(at) = compound.filter(|_| depth > 0) else { return vec![parts] };
    let compound = parts.swap_remove(at);
    let mut cases = terms.owned_args(compound);
    if let (Op::Ite, &[condition, then, otherwise]) = (terms.op(compound), &cases[..]) {
        cases = [terms.implies(&[condition], then), terms.or(&[condition, otherwise])][..].into();
    }
    let with_case = |case: Term| {
        let clause = terms.or(&[&parts[..], &[case]].concat());
        deep(|| clauses(terms, clause, depth - 1))
    };
    cases.into_iter().flat_map(with_case).collect()
}
