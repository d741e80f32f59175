//! The commands that introduce sorts and functions.

use super::Session;
use crate::language::Error;
use crate::language::{self, Equation, Operator};
use crate::smtlib::elaborate::{Definition, Meaning, SortMeaning};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexpr, text};
use crate::term::{Declaration, Op, Origin, Sort};
use std::rc::Rc;

impl Session<'_> {
    pub(super) fn declare_function(&mut self, command: Sexpr) -> Result<()> {
        let (symbol, parameters, sort) = if command.head() == b"declare-const" {
            let [_, symbol, sort] = command.parts("(declare-const name sort)")?;
            (symbol, Vec::new(), sort)
        } else {
            let [_, symbol, sorts, sort] = command.parts("(declare-fun name (sort ...) sort)")?;
            (symbol, sorts.list()?.map(|sort| self.scope.sort(sort)).collect::<Result<_>>()?, sort)
        };
        let (name, sort) = (self.scope.unused_name(symbol)?, self.scope.sort(sort)?);
        let declaration = Declaration::new(&text(name), parameters, sort, Origin::Free);
        let meaning = if self.is_interpreted(&declaration.name) {
            let meaning = self.interpret(&declaration).map_err(|error| symbol.fail(error))?;
            let caveat = "negative exponents included, whatever the script says of it. Without \
                          --interpret, a function that axioms make a power is recognised where they reach";
            self.warn(symbol, format_args!("`{symbol}` is read as exp, {caveat}"));
            meaning
        } else if declaration.parameters.is_empty() {
            let constant = self.scope.terms.declare(declaration);
            Meaning::Constant(self.scope.terms.make(Op::Var(constant), &[]))
        } else {
            self.warn_if_built_in(symbol, "; `--interpret NAME` reads a declared function as exp");
            Meaning::Function(self.scope.terms.declare(declaration))
        };
        self.scope.names.bind(name, meaning);
        Ok(())
    }

    fn interpret(&mut self, declaration: &Declaration) -> std::result::Result<Meaning, Error> {
        let name = &*declaration.name;
        if declaration.parameters != [Sort::Int, Sort::Int] || declaration.sort != Sort::Int {
            let feature = format!("reading `{name}` as exp, since it is not (Int Int) Int");
            return Err(Error::Unsupported(feature));
        }
        self.undeclared_interpreted.retain(|other| *other != name);
        Ok(Meaning::Operator(Operator::Exp))
    }

    pub(super) fn define_function(&mut self, command: Sexpr) -> Result<()> {
        let (symbol, list, sort, body) = if command.head() == b"define-const" {
            let [_, symbol, sort, body] = command.parts("(define-const name sort term)")?;
            (symbol, None, sort, body)
        } else {
            let [_, symbol, list, sort, body] =
                command.parts("(define-fun name ((name sort) ...) sort term)")?;
            (symbol, list.list()?.next().map(|_| list), sort, body)
        };
        let sort = self.scope.sort(sort)?;
        let meaning = if let Some(list) = list {
            let (parameters, term) = self.scope.function(list, Origin::Free, body, &sort)?;
            self.warn_if_built_in(symbol, "");
            let definition =
                Definition::new(&self.scope.terms, symbol.to_string(), parameters, term);
            Meaning::Definition(Rc::new(definition))
        } else {
            let term = self.scope.whole_term(body)?;
            Meaning::Alias(self.scope.with_sort(term, &sort, body)?)
        };
        let name = self.scope.unused_name(symbol)?;
        self.scope.names.bind(name, meaning);
        Ok(())
    }

    pub(super) fn define_recursive(&mut self, command: Sexpr) -> Result<()> {
        let sources = if command.head() == b"define-fun-rec" {
            let [_, symbol, list, sort, body] =
                command.parts("(define-fun-rec name ((name sort) ...) sort term)")?;
            if list.list()?.next().is_none()
                && !body.any_symbol(|name| symbol.symbol().is_ok_and(|own| own == name))
            {
                return self.define_function(command);
            }
            vec![([symbol, list, sort], body)]
        } else {
            let [_, heads, bodies] = command.parts("(define-funs-rec (head ...) (term ...))")?;
            if heads.list()?.count() != bodies.list()?.count() {
                return Err(bodies.expected("one body for each function"));
            }
            let source = |(head, body): (_, _)| {
                Sexpr::parts(head, "(name ((name sort) ...) sort)").map(|head| (head, body))
            };
            heads.items().zip(bodies.items()).map(source).collect::<Result<_>>()?
        };
        let mut functions = Vec::new();
        for ([symbol, list, sort], _) in &sources {
            let sorts =
                list.list()?.map(|pair| self.scope.sort(pair.parts::<2>("(name sort)")?[1]));
            let (parameters, sort) = (sorts.collect::<Result<Vec<_>>>()?, self.scope.sort(*sort)?);
            let is_constant = parameters.is_empty();
            let name = self.scope.unused_name(*symbol)?;
            self.warn_if_built_in(*symbol, "");
            let function = self.scope.terms.declare(Declaration::new(
                &text(name),
                parameters,
                sort,
                Origin::Free,
            ));
            let meaning = match is_constant {
                true => Meaning::Constant(self.scope.terms.make(Op::Var(function), &[])),
                false => Meaning::Function(function),
            };
            self.scope.names.bind(name, meaning);
            functions.push(function);
        }
        let mut group = Vec::new();
        for (([_, list, _], source), function) in sources.into_iter().zip(functions) {
            let sort = self.scope.terms.declaration(function).sort.clone();
            let (parameters, body) = self.scope.function(list, Origin::Bound, source, &sort)?;
            group.push(Equation { function, parameters, body });
        }
        language::define_recursive(&mut self.scope.terms, &group);
        Ok(())
    }

    /// Runs `declare`. What it lacks becomes an error only where the name is used.
    pub(super) fn deferring(
        &mut self,
        command: Sexpr,
        declare: fn(&mut Self, Sexpr) -> Result<()>,
    ) -> Result<()> {
        let mark = self.scope.mark();
        let failure = match declare(self, command) {
            Ok(()) => return Ok(()),
            Err(failure) => failure,
        };
        self.scope.restore(mark);
        let name = command.items().nth(1).and_then(|symbol| self.scope.unused_name(symbol).ok());
        match (&failure.error, name) {
            (Error::Unsupported(feature), Some(name))
                if !self.script.convert && !self.is_interpreted(&text(name)) =>
            {
                self.scope.names.bind(name, Meaning::Deferred(feature.as_str().into()));
                Ok(())
            }
            _ => Err(failure),
        }
    }

    fn is_interpreted(&self, name: &str) -> bool {
        self.script.interpreted.iter().any(|other| other == name)
    }

    fn warn_if_built_in(&mut self, symbol: Sexpr, advice: &str) {
        // Scripts for solvers that lack `piand` bring their own.
        let hidden = symbol.symbol().ok().and_then(Operator::named);
        if hidden.is_some_and(|operator| operator != Operator::BitwiseAnd) {
            let warning = format!("the script's own `{symbol}` hides the built-in one{advice}");
            self.warn(symbol, warning);
        }
    }

    pub(super) fn declare_sort(&mut self, command: Sexpr) -> Result<()> {
        // Z3 lets the arity 0 be left out.
        let (name, arity) = if let Ok([_, name]) = command.parts("") {
            (name, 0)
        } else {
            let [_, name, arity] = command.parts("(declare-sort name numeral)")?;
            (name, usize::try_from(arity.count()?).unwrap_or(usize::MAX))
        };
        self.scope.declare_sort(name, SortMeaning::Declared { arity })
    }

    pub(super) fn define_sort(&mut self, command: Sexpr) -> Result<()> {
        let [_, name, parameters, body] = command.parts("(define-sort name (name ...) sort)")?;
        self.scope.define_sort(name, parameters, body)
    }
}
