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

    /// New free variables, and `body` with them in place of `variables`.
    pub fn opened(&mut self, variables: &[Term], body: Term) -> (Args, Term) {
        let constants: Args = variables.iter().map(|&name| self.twin(name, Origin::Free)).collect();
        let body = self.substitute(body, variables, &constants);
        (constants, body)
    }

    /// The variables of a definition's axiom, the function applied to them, and its body.
    pub fn defining_equation(&self, axiom: Term) -> (&[Term], Term, Term) {
        let (parameters, equation) = match (self.op(axiom), self.args(axiom)) {
            (Op::Forall, [parameters @ .., patterned]) => (parameters, self.args(*patterned)[0]),
            _ => (&[][..], axiom),
        };
        (parameters, self.args(equation)[0], self.args(equation)[1])
    }

    /// The formula that `function` is `body` for all `parameters`.
    pub fn defining_axiom(&mut self, function: Symbol, parameters: &[Term], body: Term) -> Term {
        if parameters.is_empty() {
            let constant = self.make(Op::Var(function), &[]);
            return self.eq(constant, body);
        }
        let call = self.make(Op::Apply(function), parameters);
        let (body, patterns) = (self.eq(call, body), vec![[call][..].into()]);
        let variables = parameters.into();
        self.quantify(&Quantifier { is_universal: true, variables, body, patterns })
    }

    /// The parameters and the body of a definition that is unfolded.
    pub fn unfolding(&self, symbol: Symbol) -> Option<(&[Term], Term)> {
        let axiom = self.definition(symbol).filter(|definition| definition.is_unfolded)?.axiom;
        let (parameters, _, body) = self.defining_equation(axiom);
        Some((parameters, body))
    }

    /// The functions that evaluating `roots` may unfold, with their axioms.
    pub fn needed_definitions(&self, roots: &[Term]) -> Vec<(Symbol, Term)> {
        let (mut needed, mut seen) = (Vec::new(), Set::default());
        let mut pending = if self.definitions().next().is_some() { roots.to_vec() } else { vec![] };
        while !pending.is_empty() {
            let has_calls = |term| self.has(term, Features::APPLICATION);
            for term in self.subterms(&std::mem::take(&mut pending), has_calls) {
                if let Op::Apply(symbol) = self.op(term)
                    && let Some(Definition { axiom, is_unfolded: true }) = self.definition(symbol)
                    && seen.insert(symbol)
                {
                    pending.push(axiom);
                    needed.push((symbol, axiom));
                }
            }
        }
        needed
    }
}
