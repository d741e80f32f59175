//! Terms: atoms, applications and annotations.

use super::unsupported::function_feature;
use super::{Meaning, Scope, literal};
use crate::language::Error;
use crate::language::limits::{MAX_EXPANSION, admit, exceeded};
use crate::language::{self, Operator};
use crate::limits::{deep, meter};
use crate::number::{self, Int};
use crate::print;
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Items, Kind, Sexpr, text};
use crate::term::{Op, Origin, Sort, Term};

impl Scope {
    /// A term that is part of no other. Its labels become names.
    pub fn whole_term(&mut self, expr: Sexpr) -> Result<Term> {
        let term = self.body(expr)?;
        self.bind_labels(expr).map(|()| term)
    }

    /// A whole term about a model, which may name that model's elements.
    pub fn query(&mut self, expr: Sexpr) -> Result<Term> {
        self.has_model = true;
        let term = self.whole_term(expr);
        self.has_model = false;
        term
    }

    /// The parameters in `list`, and the `body` of a function to `sort`.
    pub fn function(
        &mut self,
        list: Sexpr,
        origin: Origin,
        body: Sexpr,
        sort: &Sort,
    ) -> Result<(Vec<Term>, Term)> {
        let outer = self.names.len();
        let parameters = self.bind_variables(list, origin)?;
        let term = self.body(body)?;
        self.names.truncate(outer);
        // Only a closed term can have a name.
        let is_open = |term| parameters.iter().any(|&own| self.terms.contains(term, own));
        self.labels.retain(|&(_, labelled)| !is_open(labelled));
        self.bind_labels(body)?;
        Ok((parameters, self.with_sort(term, sort, body)?))
    }

    fn bind_labels(&mut self, place: Sexpr) -> Result<()> {
        for (name, labelled) in self.labels.drain(..) {
            if self.names.get(&name).is_some() {
                return Err(place.invalid(format_args!("`{}` names two terms", text(&name))));
            }
            self.names.bind(&name, Meaning::Label(labelled));
        }
        Ok(())
    }

    /// A whole term of sort `Bool`.
    pub fn formula(&mut self, expr: Sexpr) -> Result<Term> {
        let term = self.whole_term(expr)?;
        self.with_sort(term, &Sort::Bool, expr)
    }

    fn body(&mut self, expr: Sexpr) -> Result<Term> {
        self.args.clear();
        self.labels.clear();
        self.expanded = 0;
        self.bound.clear();
        self.term(expr)
    }

    pub fn with_sort(&mut self, term: Term, sort: &Sort, expr: Sexpr) -> Result<Term> {
        language::as_sort(&mut self.terms, term, sort).map_err(|error| expr.fail(error))
    }

    #[inline]
    pub(super) fn term(&mut self, expr: Sexpr) -> Result<Term> {
        match expr.kind() {
            Kind::List => deep(|| self.compound(expr)),
            Kind::Word | Kind::Quoted => self.atom(expr),
            Kind::String => Ok(language::string(&mut self.terms, &text(expr.spelling()))),
            Kind::Bits => {
                literal::bits(&mut self.terms, expr.spelling()).map_err(|error| expr.fail(error))
            }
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
            (None, _) if !self.labels.is_empty() => {
                match self.labels.iter().find(|(own, _)| own == name) {
                    Some(&(_, term)) => Ok(term),
                    None => self.application(expr, expr, expr.items(), None),
                }
            }
            _ => self.application(expr, expr, expr.items(), None),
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
                let sort = self.sort(sort)?;
                let term = match name.symbol().map(|name| self.names.get(name)) {
                    Ok(Some(Meaning::Member(_))) => {
                        self.application(expr, name, name.items(), Some(&sort))?
                    }
                    Ok(None) if name.symbol()?.starts_with(b"@") => {
                        self.abstract_value(name, &sort)?
                    }
                    _ => self.term(name)?,
                };
                self.with_sort(term, &sort, expr)
            }
            b"match" if self.names.get(b"match").is_none() || has_cases(expr) => {
                self.match_cases(expr)
            }
            b"_" => self.indexed(expr, expr, head.items()),
            _ if head.kind() == Kind::List => self.qualified_application(expr, head),
            _ => self.application(expr, head, items, None),
        }
    }

    fn abstract_value(&mut self, name: Sexpr, sort: &Sort) -> Result<Term> {
        let digits = name.symbol()?.strip_prefix(print::element_prefix(sort).as_bytes());
        match (digits.and_then(|digits| text(digits).parse().ok()), sort) {
            (Some(number), Sort::Uninterpreted(_)) if self.has_model => {
                Ok(language::element(&mut self.terms, number, sort))
            }
            (Some(_), Sort::Uninterpreted(_)) => {
                Err(name.unsupported("an abstract value in a formula"))
            }
            _ => Err(unknown_symbol(name)),
        }
    }

    /// `result` is the sort that `as` asks for.
    fn application(
        &mut self,
        expr: Sexpr,
        head: Sexpr,
        items: Items,
        result: Option<&Sort>,
    ) -> Result<Term> {
        let name = head.symbol()?;
        let meaning = match (self.names.get(name), Operator::named(name)) {
            // A variable called `exp` leaves the operator usable.
            (None | Some(Meaning::Constant(_) | Meaning::Alias(_)), Some(operator)) => {
                Meaning::Operator(operator)
            }
            (Some(Meaning::Refused), _) => {
                return Err(head.unsupported(format_args!("`{head}`, whose declaration failed")));
            }
            (Some(Meaning::Deferred(feature)), _) => {
                return Err(head.unsupported(format_args!("{feature}, in `{head}`")));
            }
            (Some(meaning), _) => meaning.clone(),
            (None, None) => match name.strip_prefix(b"is-").and_then(|name| self.tester(name)) {
                Some(tester) => tester,
                None => return self.of_theory(expr, head, &[], items),
            },
        };
        self.apply(expr, head, meaning, items, result)
    }

    /// Elaborates `items` onto the stack of arguments, and tells where they begin.
    fn push_args(&mut self, items: Items) -> Result<usize> {
        let first = self.args.len();
        for item in items {
            let arg = self.term(item)?;
            self.args.push(arg);
        }
        Ok(first)
    }

    fn of_theory(
        &mut self,
        expr: Sexpr,
        head: Sexpr,
        indices: &[usize],
        items: Items,
    ) -> Result<Term> {
        let name = text(head.symbol()?);
        if !language::is_theory_function(&name) {
            return Err(unknown_symbol(head));
        }
        let first = self.push_args(items)?;
        let result =
            language::apply_theory(&mut self.terms, &name, indices, &mut self.args[first..]);
        self.args.truncate(first);
        result.map_err(|error| expr.fail(error))
    }

    /// `identifier` is `(_ name index ...)`.
    fn indexed(&mut self, expr: Sexpr, identifier: Sexpr, items: Items) -> Result<Term> {
        let name = identifier.items().nth(1).unwrap_or(identifier);
        let word = name.symbol().map_err(|_| name.unsupported("higher-order functions"))?;
        if word == b"char" {
            let code = identifier.parts::<3>("(_ char code)")?[2];
            return literal::character(&mut self.terms, code.spelling())
                .map_err(|error| code.fail(error));
        }
        if word == b"divisible" {
            return self.divisible(expr, identifier);
        }
        if word == b"iand" {
            return self.fixed_width_and(expr, identifier);
        }
        if word == b"is" {
            let [_, _, constructor] = identifier.parts("(_ is constructor)")?;
            // Z3 prints it with its signature.
            let constructor = constructor.items().next().unwrap_or(constructor);
            let tester = self
                .tester(constructor.symbol()?)
                .ok_or_else(|| constructor.expected("a constructor"))?;
            return self.apply(expr, constructor, tester, items, None);
        }
        let indices = || identifier.items().skip(2).map(Sexpr::index).collect::<Result<Vec<_>>>();
        match word.strip_prefix(b"bv").and_then(number::from_digits) {
            Some(value) if items.clone().next().is_none() => {
                let width = identifier.parts::<3>("(_ bvN width)")?[2].index()?;
                language::word(&mut self.terms, &value, width).map_err(|error| expr.fail(error))
            }
            _ if language::is_theory_function(&text(word)) => {
                self.of_theory(expr, name, &indices()?, items)
            }
            // `_` also applies a function that is a value.
            _ if self.names.get(word).is_some() => Err(name.unsupported("higher-order functions")),
            _ => Err(unknown_symbol(name)),
        }
    }

    fn divisible(&mut self, expr: Sexpr, identifier: Sexpr) -> Result<Term> {
        let [_, _, index] = identifier.parts("(_ divisible numeral)")?;
        let [_, arg] = expr.parts("((_ divisible numeral) term)")?;
        let (divisor, dividend) = (self.term(index)?, self.term(arg)?);
        if self.terms.as_int(divisor).is_none_or(|value| *value <= Int::ZERO) {
            return Err(index.expected("a positive numeral"));
        }
        let dividend = self.with_sort(dividend, &Sort::Int, arg)?;
        Ok(self.terms.divides(divisor, dividend))
    }

    fn fixed_width_and(&mut self, expr: Sexpr, identifier: Sexpr) -> Result<Term> {
        let [_, _, index] = identifier.parts("(_ iand numeral)")?;
        let [_, left, right] = expr.parts("((_ iand numeral) term term)")?;
        let mut args = [self.terms.int(index.index()?); 3];
        for (arg, operand) in args[1..].iter_mut().zip([left, right]) {
            let term = self.term(operand)?;
            *arg = self.with_sort(term, &Sort::Int, operand)?;
        }
        language::apply(&mut self.terms, Operator::BitwiseAnd, &mut args)
            .map_err(|error| expr.fail(error))
    }

    fn apply(
        &mut self,
        expr: Sexpr,
        head: Sexpr,
        meaning: Meaning,
        items: Items,
        result: Option<&Sort>,
    ) -> Result<Term> {
        let first = self.push_args(items)?;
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
            Meaning::Member(function) => function.apply(terms, args, result),
            Meaning::Definition(definition) => definition.expand(terms, args),
            _ => Err(Error::Arity(format!("`{head}` is a constant, so it cannot be applied"))),
        };
        self.args.truncate(first);
        result.map_err(|error| expr.fail(error))
    }

    /// An application whose `head` is `(_ …)` or `(as …)`.
    fn qualified_application(&mut self, expr: Sexpr, head: Sexpr) -> Result<Term> {
        let name = head.items().nth(1).unwrap_or(head);
        let term = match (head.head(), name.symbol().unwrap_or_default()) {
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
                let sort = self.sort(sort)?;
                let term = match name.head() {
                    b"_" => self.indexed(expr, name, expr.arguments())?,
                    _ => self.application(expr, name, expr.arguments(), Some(&sort))?,
                };
                self.with_sort(term, &sort, expr)?
            }
            (b"_", _) => self.indexed(expr, head, expr.arguments())?,
            (b"lambda", _) => return Err(head.unsupported("higher-order functions")),
            _ => return Err(head.expected("a function's name")),
        };
        admit(&self.terms, term).map_err(|error| expr.fail(error))
    }

    /// Patterns are read by their quantifier, and other attributes than labels mean nothing.
    fn annotated(&mut self, expr: Sexpr, mut items: Items) -> Result<Term> {
        let term =
            self.term(items.next().ok_or_else(|| expr.expected("(! term attribute ...)"))?)?;
        let mut items = items.peekable();
        while let Some(keyword) = items.next() {
            let value = items.next_if(|item| item.kind() != Kind::Keyword);
            if let (sign @ (b":lblpos" | b":lblneg"), Some(name)) = (keyword.spelling(), value) {
                let is_negation = self.terms.op(term) == Op::Not;
                let formula = if is_negation { self.terms.args(term)[0] } else { term };
                let truth = (sign == b":lblpos") != is_negation;
                self.signed_labels.push(((formula, truth), name.to_string()));
            } else if keyword.keyword()? == ":named" {
                let name = value.ok_or_else(|| keyword.invalid("`:named` needs a symbol"))?;
                if self.bound.iter().any(|&variable| self.terms.contains(term, variable)) {
                    return Err(expr.unsupported("a named term with a quantified variable"));
                }
                self.labels.push((self.unused_name(name)?.to_vec(), term));
            }
        }
        Ok(term)
    }
}

/// Whether `expr` has the form of a `match`, which no application has.
fn has_cases(expr: Sexpr) -> bool {
    let first_case = expr.parts::<3>("").ok().and_then(|[_, _, cases]| cases.items().next());
    first_case.is_some_and(|case| case.parts::<2>("").is_ok())
}

fn unknown_symbol(name: Sexpr) -> Box<Failure> {
    let shown = name.excerpt();
    match function_feature(&text(name.symbol().unwrap_or_default())) {
        Some(feature) => name.unsupported(format_args!("{feature} (`{shown}`)")),
        None => name.invalid(format_args!("unknown symbol `{shown}`")),
    }
}
