//! Quantifiers and recursive definitions.

use super::{Args, Declaration, Definition, Features, Op, Origin, Set, Symbol, Term, Terms};

/// The parts of a quantified formula.
pub struct Quantifier {
    pub is_universal: bool,
    pub variables: Args,
    pub body: Term,
    /// Each has one or more terms.
    pub patterns: Vec<Args>,
}

impl Terms {
    pub fn as_quantifier(&self, term: Term) -> Option<Quantifier> {
        let op @ (Op::Forall | Op::Exists) = self.op(term) else { return None };
        let (mut body, variables) = self.args(term).split_last()?;
        let mut patterns = Vec::new();
        if self.op(*body) == Op::Patterned {
            let hints;
            (body, hints) = self.args(*body).split_first()?;
            patterns = hints.iter().map(|&pattern| self.owned_args(pattern)).collect();
        }
        Some(Quantifier {
            is_universal: op == Op::Forall,
            variables: variables.into(),
            body: *body,
            patterns,
        })
    }

    pub fn quantify(&mut self, quantifier: &Quantifier) -> Term {
        let Quantifier { is_universal, variables, body, patterns } = quantifier;
        let mut hinted = vec![*body];
        hinted.extend(patterns.iter().map(|pattern| self.make(Op::Pattern, pattern)));
        let body = if patterns.is_empty() { *body } else { self.make(Op::Patterned, &hinted) };
        self.make(
            if *is_universal { Op::Forall } else { Op::Exists },
            &[variables, &[body][..]].concat(),
        )
    }

    /// A new variable with the name and the sort of `variable`.
    pub fn twin(&mut self, variable: Term, origin: Origin) -> Term {
        let symbol = self.as_var(variable).expect("a variable");
        let symbol = self.declare(Declaration { origin, ..self.declaration(symbol).clone() });
        self.make(Op::Var(symbol), &[])
    }

    /// The parameters and the body of an admissible definition.
    pub fn unfolding(&self, symbol: Symbol) -> Option<(&[Term], Term)> {
        let axiom = self.definition(symbol).filter(|definition| definition.is_admissible)?.axiom;
        let (&equation, parameters) = self.args(axiom).split_last()?;
        Some((parameters, self.args(equation)[1]))
    }

    /// The definitions that `roots` rely on, and all those that are not admissible.
    pub fn needed_definitions(&self, roots: &[Term]) -> Vec<(Symbol, Definition)> {
        let mut needed: Vec<_> = self.definitions().filter(|(_, d)| !d.is_admissible).collect();
        let mut seen: Set<Symbol> = needed.iter().map(|&(symbol, _)| symbol).collect();
        let mut pending: Vec<Term> =
            needed.iter().map(|(_, definition)| definition.axiom).collect();
        pending.extend(roots.iter().filter(|_| self.definitions().next().is_some()));
        while !pending.is_empty() {
            let has_calls = |term| self.has(term, Features::APPLICATION);
            for term in self.subterms(&std::mem::take(&mut pending), has_calls) {
                if let Op::Apply(symbol) = self.op(term)
                    && let Some(definition) = self.definition(symbol)
                    && seen.insert(symbol)
                {
                    pending.push(definition.axiom);
                    needed.push((symbol, definition));
                }
            }
        }
        needed
    }
}
