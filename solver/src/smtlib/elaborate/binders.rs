//! What binds variables: `let`, quantifiers and the parameters of `define-fun`.

use super::{Meaning, Scope};
use crate::language;
use crate::limits::deep;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexpr, text};
use crate::term::{Args, Declaration, Op, Origin, Quantifier, Term};

impl Scope {
    /// Binds new variables for a list such as `((x Int) (y Real))`. The last of one name counts.
    pub fn bind_variables(&mut self, list: Sexpr, origin: Origin) -> Result<Vec<Term>> {
        let bind = |pair: Sexpr| {
            let [name, sort] = pair.parts("(name sort)")?;
            let symbol = self.terms.declare(Declaration {
                name: text(name.symbol()?).into(),
                parameters: Vec::new(),
                sort: self.sort(sort)?,
                origin: origin.clone(),
            });
            let variable = self.terms.make(Op::Var(symbol), &[]);
            self.names.bind(name.symbol()?, Meaning::Alias(variable));
            Ok(variable)
        };
        list.list()?.map(bind).collect()
    }

    pub(super) fn bind_once(&mut self, symbol: Sexpr, term: Term, outer: usize) -> Result<()> {
        let name = symbol.symbol()?;
        if self.names.is_bound_since(name, outer) {
            return Err(symbol.invalid(format_args!("`{symbol}` is bound twice in one list")));
        }
        self.names.bind(name, Meaning::Alias(term));
        Ok(())
    }

    pub(super) fn let_binder(&mut self, expr: Sexpr) -> Result<Term> {
        let [_, bindings, body] = expr.parts("(let ((name term) ...) term)")?;
        let (first, outer) = (self.args.len(), self.names.len());
        // The bindings are parallel: none sees another.
        for binding in bindings.list()? {
            let [_, value] = binding.parts("(name term)")?;
            let value = self.term(value)?;
            self.args.push(value);
        }
        for (index, binding) in bindings.items().enumerate() {
            let [name, _] = binding.parts("(name term)")?;
            self.bind_once(name, self.args[first + index], outer)?;
        }
        self.args.truncate(first);
        let body = self.term(body)?;
        self.names.truncate(outer);
        Ok(body)
    }

    pub(super) fn quantifier(&mut self, op: Op, expr: Sexpr) -> Result<Term> {
        let [_, list, body] = expr.parts("(quantifier ((name sort) ...) term)")?;
        let outer = self.names.len();
        let variables = self.bind_variables(list, Origin::Bound)?;
        if variables.is_empty() {
            return Err(list.expected("at least one variable"));
        }
        let depth = self.bound.len();
        self.bound.extend(&variables);
        let (patterns, body) = (self.patterns(body), self.term(body)?);
        self.bound.truncate(depth);
        self.names.truncate(outer);
        let quantifier = Quantifier {
            is_universal: op == Op::Forall,
            variables: variables.into(),
            body,
            patterns,
        };
        language::quantify(&mut self.terms, &quantifier).map_err(|error| expr.fail(error))
    }

    /// The patterns that annotate `body`. They are only hints, so a faulty one is dropped.
    fn patterns(&mut self, body: Sexpr) -> Vec<Args> {
        if body.head() != b"!" {
            return Vec::new();
        }
        let mut patterns =
            body.items().nth(1).map_or_else(Vec::new, |inner| deep(|| self.patterns(inner)));
        for (keyword, list) in body.items().zip(body.arguments()) {
            if keyword.spelling() == b":pattern" && list.kind() == Kind::List {
                let before =
                    (self.names.len(), self.args.len(), self.bound.len(), self.labels.len());
                let pattern: Result<Args> = list.items().map(|part| self.term(part)).collect();
                patterns.extend(pattern.ok().filter(|pattern| !pattern.is_empty()));
                self.names.truncate(before.0);
                self.args.truncate(before.1);
                self.bound.truncate(before.2);
                self.labels.truncate(before.3);
            }
        }
        patterns
    }
}
