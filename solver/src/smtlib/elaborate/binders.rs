//! What binds variables: `let`, quantifiers and the parameters of `define-fun`.

use super::{Meaning, Scope};
use crate::language;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexpr, text};
use crate::term::{Declaration, Features, Op, Term};

impl Scope {
    /// Binds new variables for a list such as `((x Int) (y Real))`.
    pub fn bind_variables(&mut self, list: Sexpr, quantified: bool) -> Result<Vec<Term>> {
        let outer = self.names.len();
        let bind = |pair: Sexpr| {
            let [name, sort] = pair.parts("(name sort)")?;
            let symbol = self.terms.declare(Declaration {
                name: text(name.symbol()?).into(),
                parameters: Vec::new(),
                sort: self.sort(sort)?,
                bound: quantified,
            });
            let variable = self.terms.make(Op::Var(symbol), &[]);
            self.bind_once(name, variable, outer).map(|()| variable)
        };
        list.list()?.map(bind).collect()
    }

    fn bind_once(&mut self, symbol: Sexpr, term: Term, outer: usize) -> Result<()> {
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
        let variables = self.bind_variables(list, true)?;
        if variables.is_empty() {
            return Err(list.expected("at least one variable"));
        }
        let labels = self.labels.len();
        let body = self.term(body)?;
        self.names.truncate(outer);
        // Such a label would carry a variable out of its quantifier.
        let is_open = |(_, term): &(_, Term)| self.terms.has(*term, Features::BOUND_VARIABLE);
        if self.labels[labels..].iter().any(is_open) {
            return Err(expr.unsupported("a named term with a quantified variable"));
        }
        language::quantify(&mut self.terms, op, &variables, body).map_err(|error| expr.fail(error))
    }
}
