//! Terms: atoms, applications and annotations.

use super::unsupported::function_feature;
use super::{Meaning, Scope, literal};
use crate::language::Error;
use crate::language::limits::{MAX_EXPANSION, admit, exceeded};
use crate::language::{self, Operator};
use crate::limits::{deep, meter};
use crate::number::Int;
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Items, Kind, Sexpr, text};
use crate::term::{Op, Sort, Term};

impl Scope {
    /// A term that is part of no other. Its labels become names.
    pub fn whole_term(&mut self, expr: Sexpr) -> Result<Term> {
        let term = self.body(expr)?;
        for (name, labelled) in self.labels.drain(..) {
            if self.names.get(&name).is_some() {
                return Err(expr.invalid(format_args!("`{}` names two terms", text(&name))));
            }
            self.names.bind(&name, Meaning::Label(labelled));
        }
        Ok(term)
    }

    /// A whole term of sort `Bool`.
    pub fn formula(&mut self, expr: Sexpr) -> Result<Term> {
        let term = self.whole_term(expr)?;
        self.with_sort(term, &Sort::Bool, expr)
    }

    /// The body of a function with parameters, where labels have no meaning.
    pub fn body(&mut self, expr: Sexpr) -> Result<Term> {
        self.args.clear();
        self.labels.clear();
        self.expanded = 0;
        let term = self.term(expr)?;
        language::refuse_quantified_powers(&self.terms, term).map_err(|error| expr.fail(error))?;
        Ok(term)
    }

    pub fn with_sort(&mut self, term: Term, sort: &Sort, expr: Sexpr) -> Result<Term> {
        language::as_sort(&mut self.terms, term, sort).map_err(|error| expr.fail(error))
    }

    #[inline]
    pub(super) fn term(&mut self, expr: Sexpr) -> Result<Term> {
        match expr.kind() {
            Kind::List => deep(|| self.compound(expr)),
            Kind::Word | Kind::Quoted => self.atom(expr),
            Kind::String => Err(expr.unsupported("strings")),
            Kind::Bits => Err(expr.unsupported("bit-vectors")),
            Kind::Keyword => Err(expr.expected("a term")),
        }
    }

    fn atom(&mut self, expr: Sexpr) -> Result<Term> {
        let word = expr.spelling();
        meter::charge(2);
        // `-3` is a symbol by the standard, so a declaration of it comes first.
        if literal::looks_like_number(word) && (word[0] != b'-' || self.names.get(word).is_none()) {
            return literal::number(&mut self.terms, word).map_err(|error| expr.fail(error));
        }
        let name = expr.symbol()?;
        match (self.names.get(name), name) {
            (Some(&(Meaning::Constant(term) | Meaning::Alias(term) | Meaning::Label(term))), _) => {
                Ok(term)
            }
            (None, b"true") => Ok(Term::TRUE),
            (None, b"false") => Ok(Term::FALSE),
            (None, b"and" | b"or") => Err(expr.expected("a term")),
            _ => self.application(expr, expr, expr.items()),
        }
    }

    fn compound(&mut self, expr: Sexpr) -> Result<Term> {
        let mut items = expr.items();
        let head = items.next().ok_or_else(|| expr.expected("a term"))?;
        match head.spelling() {
            b"let" => self.let_binder(expr),
            b"forall" => self.quantifier(Op::Forall, expr),
            b"exists" => self.quantifier(Op::Exists, expr),
            b"!" => self.annotated(expr, items),
            b"as" => {
                let [_, name, sort] = expr.parts("(as name sort)")?;
                let (term, sort) = (self.term(name)?, self.sort(sort)?);
                self.with_sort(term, &sort, expr)
            }
            b"_" => Err(unknown_symbol(items.next().unwrap_or(head))),
            _ if head.kind() == Kind::List => self.qualified_application(expr, head),
            _ => self.application(expr, head, items),
        }
    }

    fn application(&mut self, expr: Sexpr, head: Sexpr, items: Items) -> Result<Term> {
        let name = head.symbol()?;
        let meaning = match (self.names.get(name), Operator::named(name)) {
            // A variable called `exp` leaves the operator usable.
            (None | Some(Meaning::Constant(_) | Meaning::Alias(_)), Some(operator)) => {
                Meaning::Operator(operator)
            }
            (Some(Meaning::Refused), _) => {
                return Err(head.unsupported(format_args!("`{head}`, whose declaration failed")));
            }
            (Some(meaning), _) => meaning.clone(),
            (None, None) => return Err(unknown_symbol(head)),
        };
        let first = self.args.len();
        for item in items {
            let arg = self.term(item)?;
            self.args.push(arg);
        }
        if let Meaning::Definition(definition) = &meaning {
            self.expanded += definition.size;
            if self.expanded > MAX_EXPANSION {
                return Err(expr.fail(exceeded(MAX_EXPANSION, "steps to expand definitions")));
            }
        }
        let (terms, args) = (&mut self.terms, &mut self.args[first..]);
        let result = match meaning {
            Meaning::Operator(Operator::Exp) if matches!(*args, [only] if *terms.sort(only) == Sort::Real) => {
                Err(Error::Unsupported("the real exponential function".into()))
            }
            Meaning::Operator(operator) => language::apply(terms, operator, args),
            Meaning::Function(symbol) => language::apply_function(terms, symbol, args),
            Meaning::Definition(definition) => definition.expand(terms, args),
            _ => Err(Error::Arity(format!("`{head}` is a constant, so it cannot be applied"))),
        };
        self.args.truncate(first);
        result.map_err(|error| expr.fail(error))
    }

    /// An application whose `head` is `(_ …)` or `(as …)`.
    fn qualified_application(&mut self, expr: Sexpr, head: Sexpr) -> Result<Term> {
        let name = head.items().nth(1).unwrap_or(head);
        let term = match (head.head(), name.spelling()) {
            (b"_", b"divisible") => {
                let [_, _, index] = head.parts("(_ divisible numeral)")?;
                let [_, arg] = expr.parts("((_ divisible numeral) term)")?;
                let (divisor, dividend) = (self.term(index)?, self.term(arg)?);
                if self.terms.as_int(divisor).is_none_or(|value| *value <= Int::ZERO) {
                    return Err(index.expected("a positive numeral"));
                }
                let dividend = self.with_sort(dividend, &Sort::Int, arg)?;
                self.terms.divides(divisor, dividend)
            }
            (b"as", b"const") => {
                let [_, _, sort] = head.parts("(as const sort)")?;
                let [_, arg] = expr.parts("((as const sort) term)")?;
                let Sort::Array(sorts) = self.sort(sort)? else {
                    return Err(sort.expected("an array sort"));
                };
                let element = self.term(arg)?;
                let element = self.with_sort(element, &sorts.1, arg)?;
                self.terms.make_sorted(Op::ConstArray, &[element], Sort::Array(sorts))
            }
            (b"as", _) => {
                let [_, _, sort] = head.parts("(as name sort)")?;
                let (term, sort) =
                    (self.application(expr, name, expr.arguments())?, self.sort(sort)?);
                self.with_sort(term, &sort, expr)?
            }
            (b"_", _) => return Err(unknown_symbol(name)),
            _ => return Err(head.expected("a function's name")),
        };
        admit(&self.terms, term).map_err(|error| expr.fail(error))
    }

    /// Attributes other than `:named`, such as patterns, are only hints.
    fn annotated(&mut self, expr: Sexpr, mut items: Items) -> Result<Term> {
        let term =
            self.term(items.next().ok_or_else(|| expr.expected("(! term attribute ...)"))?)?;
        let mut items = items.peekable();
        while let Some(keyword) = items.next() {
            let value = items.next_if(|item| item.kind() != Kind::Keyword);
            if keyword.keyword()? == ":named" {
                let name = value.ok_or_else(|| keyword.invalid("`:named` needs a symbol"))?;
                self.labels.push((self.unused_name(name)?.to_vec(), term));
            }
        }
        Ok(term)
    }
}

fn unknown_symbol(name: Sexpr) -> Box<Failure> {
    let shown = name.excerpt();
    match function_feature(&shown) {
        Some(feature) => name.unsupported(format_args!("{feature} (`{shown}`)")),
        None => name.invalid(format_args!("unknown symbol `{shown}`")),
    }
}
