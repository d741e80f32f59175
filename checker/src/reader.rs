//! From S-expressions to sorts and terms, in a problem and in a certificate alike.

use crate::failure::{Result, unreadable};
use crate::limits::MAX_BITS;
use crate::operators::{self, is_operator};
use crate::sexpr::Sexpr::{self, List, Quoted, Word};
use crate::terms::{Op, Sort, Term, Terms};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A term with the sort that it has as written. `(/ 4 2)` is a real, though its form is 2.
#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub term: Term,
    pub sort: Sort,
}

/// A declared function is one whose body is its symbol, applied to the parameters.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Term>,
    pub body: Typed,
    pub is_declared: bool,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Function(Rc<Function>),
    /// It hides an operator of that name, and cannot be used.
    Outside,
}

impl From<Typed> for Meaning {
    fn from(body: Typed) -> Self {
        Self::Function(Rc::new(Function { parameters: Vec::new(), body, is_declared: false }))
    }
}

/// What a script has introduced.
#[derive(Default)]
pub struct Scope<'a> {
    pub names: HashMap<&'a str, Meaning>,
    /// Each sort's name, with what it stands for unless it is opaque.
    pub sorts: HashMap<&'a str, Option<Sort>>,
    /// By name and arguments.
    pub opaque_sorts: HashMap<(&'a str, Vec<Sort>), usize>,
}

pub struct Reader<'r, 'a> {
    pub terms: &'r mut Terms,
    scope: &'r mut Scope<'a>,
    /// What `let`, quantifiers and parameters bind, the innermost last.
    locals: HashMap<&'a str, Vec<Typed>>,
    /// The constants that stand for the parameters and variables around what is being read.
    variables: Vec<Term>,
    is_proof: bool,
    /// What `:named` has introduced.
    pub labels: HashMap<&'a str, Meaning>,
}

impl<'r, 'a> Reader<'r, 'a> {
    pub fn new(terms: &'r mut Terms, scope: &'r mut Scope<'a>) -> Self {
        let (locals, labels) = (HashMap::new(), HashMap::new());
        Self { terms, scope, locals, variables: Vec::new(), is_proof: false, labels }
    }

    /// In a proof, an operator's name means the problem's own symbol only between bars.
    pub fn for_proof(terms: &'r mut Terms, scope: &'r mut Scope<'a>) -> Self {
        Self { is_proof: true, ..Self::new(terms, scope) }
    }

    pub fn sort(&mut self, expr: &Sexpr<'a>) -> Result<Sort> {
        let key = match expr {
            List(items) => match &items[..] {
                [Word("_"), ..] | [] | [_] => return expr.expected("a sort of the logic"),
                [name, args @ ..] => {
                    (name.symbol()?, args.iter().map(|arg| self.sort(arg)).collect::<Result<_>>()?)
                }
            },
            _ => match expr.symbol()? {
                "Bool" => return Ok(Sort::Bool),
                "Int" => return Ok(Sort::Int),
                "Real" => return Ok(Sort::Real),
                name => match self.scope.sorts.get(name) {
                    Some(&Some(sort)) => return Ok(sort),
                    _ => (name, Vec::new()),
                },
            },
        };
        let next = self.scope.opaque_sorts.len();
        Ok(Sort::Opaque(*self.scope.opaque_sorts.entry(key).or_insert(next)))
    }

    pub fn term_of(&mut self, sort: Sort, expr: &Sexpr<'a>) -> Result<Term> {
        match self.term(expr)? {
            typed if typed.sort.fits(sort) => Ok(typed.term),
            _ => unreadable(format_args!("`{expr}` has the wrong sort")),
        }
    }

    pub fn term(&mut self, expr: &Sexpr<'a>) -> Result<Typed> {
        let List(items) = expr else { return self.apply(expr, &[]) };
        match &items[..] {
            [Word("let"), List(bindings), body] => {
                let values =
                    pairs(bindings)?.into_iter().map(|(name, t)| Ok((name, self.term(t)?)));
                let values = values.collect::<Result<Vec<_>>>()?;
                self.with(&values, |reader| reader.term(body))
            }
            [Word(kind @ ("forall" | "exists")), List(variables), body]
                if !variables.is_empty() =>
            {
                let function = self.function(variables, Sort::Bool, body)?;
                let negate_if_existential = |terms: &mut Terms, formula| match *kind {
                    "exists" => terms.not(formula),
                    _ => Ok(formula),
                };
                let mut term = negate_if_existential(self.terms, function.body.term)?;
                for &variable in function.parameters.iter().rev() {
                    term = self.terms.forall(variable, term)?;
                }
                Ok(Typed { term: negate_if_existential(self.terms, term)?, sort: Sort::Bool })
            }
            [Word("!"), term, attributes @ ..] => {
                let typed = self.term(term)?;
                for label in labels(attributes) {
                    let is_closed = self.is_closed(typed.term)?;
                    let meaning = if is_closed { typed.into() } else { Meaning::Outside };
                    if self.labels.insert(label, meaning).is_some() {
                        return unreadable(format_args!("`{label:.60}` names two terms"));
                    }
                }
                Ok(typed)
            }
            [Word("as"), ..] => self.qualified(items, &[]),
            [Word("match"), subject, List(cases)] if cases.len() == 1 => {
                let [pattern, body] = cases[0].list()? else { return expr.expected("a case") };
                let (bound, used) = (HashSet::<_>::from_iter(pattern.symbols()), body.symbols());
                self.terms.budget.spend(used.len())?;
                match self.term(subject)?.sort {
                    Sort::Opaque(_) if !used.iter().any(|it| bound.contains(it)) => self.term(body),
                    _ => expr.expected("a `match` that ignores its subject"),
                }
            }
            [Word("let" | "forall" | "exists" | "!" | "_" | "match" | "lambda"), ..] | [] => {
                expr.expected("a term of the logic")
            }
            [head, args @ ..] => {
                let args = args.iter().map(|arg| self.term(arg)).collect::<Result<Vec<_>>>()?;
                self.apply(head, &args)
            }
        }
    }

    /// `body` as a function of `variables`, which are pairs of a name and a sort.
    pub fn function(
        &mut self,
        variables: &[Sexpr<'a>],
        sort: Sort,
        body: &Sexpr<'a>,
    ) -> Result<Function> {
        let mut bound = Vec::new();
        for (name, sort) in pairs(variables)? {
            let sort = self.sort(sort)?;
            bound.push((name, Typed { term: self.terms.new_constant(sort)?, sort }));
        }
        let outer = self.variables.len();
        self.variables.extend(bound.iter().map(|(_, variable)| variable.term));
        let term = self.with(&bound, |reader| reader.term_of(sort, body));
        let parameters = self.variables.split_off(outer);
        Ok(Function { parameters, body: Typed { term: term?, sort }, is_declared: false })
    }

    fn is_closed(&mut self, term: Term) -> Result<bool> {
        let mut others = HashMap::new();
        for &variable in &self.variables {
            others.insert(variable, self.terms.new_constant(self.terms.sort(variable))?);
        }
        Ok(others.is_empty() || self.terms.replace(term, &others)? == term)
    }

    /// A function of which nothing is known.
    pub fn uninterpreted(&mut self, sorts: &[&Sexpr<'a>], result: &Sexpr<'a>) -> Result<Function> {
        let mut parameters = Vec::new();
        for sort in sorts {
            let sort = self.sort(sort)?;
            parameters.push(self.terms.new_constant(sort)?);
        }
        let (symbol, sort) = (self.terms.new_symbol(), self.sort(result)?);
        let term = self.terms.intern(Op::Symbol(symbol), &parameters, sort)?;
        Ok(Function { parameters, body: Typed { term, sort }, is_declared: true })
    }

    /// Gives `name` a value for all that is read from now on.
    pub fn bind(&mut self, name: &'a str, value: Typed) {
        self.locals.entry(name).or_default().push(value);
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.locals.get(name).is_some_and(|values| !values.is_empty())
    }

    fn with<T>(&mut self, bound: &[(&'a str, Typed)], read: impl FnOnce(&mut Self) -> T) -> T {
        bound.iter().for_each(|&(name, value)| self.bind(name, value));
        let result = read(self);
        bound.iter().for_each(|(name, _)| _ = self.locals.get_mut(name).and_then(Vec::pop));
        result
    }

    /// Applies `(as …)` or `(_ …)`.
    fn qualified(&mut self, head: &[Sexpr<'a>], args: &[Typed]) -> Result<Typed> {
        match (head, args) {
            ([Word("as"), name, sort], _) => match (self.apply(name, args)?, self.sort(sort)?) {
                (typed, sort) if typed.sort.fits(sort) => Ok(Typed { sort, ..typed }),
                _ => unreadable(format_args!("`{name}` has the wrong sort")),
            },
            ([Word("_"), Word("divisible"), Word(index)], &[dividend]) => {
                let (divisor, zero) = (self.numeral(index, 1)?, self.numeral("0", 1)?);
                if divisor.term == zero.term {
                    return unreadable("the index of `divisible` must be positive");
                }
                let remainder = operators::apply(self.terms, "mod", &[dividend, divisor])?;
                operators::apply(self.terms, "=", &[remainder, zero])
            }
            _ => unreadable("an indexed or qualified name is outside the logic"),
        }
    }

    fn apply(&mut self, head: &Sexpr<'a>, args: &[Typed]) -> Result<Typed> {
        let name = match *head {
            List(ref items) => return self.qualified(items, args),
            Word(word) if args.is_empty() && word.starts_with(|c: char| c.is_ascii_digit()) => {
                return self.numeral(word, 1);
            }
            Word(name) if self.is_proof && is_operator(name) => {
                return operators::apply(self.terms, name, args);
            }
            _ => head.symbol()?,
        };
        let is_problems = self.is_proof && matches!(head, Quoted(_));
        let local = self.locals.get(name).and_then(|values| values.last()).filter(|_| !is_problems);
        // Solvers differ on whether a label hides anything within its own command.
        if self.labels.contains_key(name) && (is_operator(name) || name.starts_with('-')) {
            return unreadable(format_args!("`{head}` is a label too"));
        }
        let meaning = local.map(|&value| Meaning::from(value));
        match meaning.or_else(|| self.labels.get(name).or(self.scope.names.get(name)).cloned()) {
            // A number or a truth value cannot be applied, so it leaves the operator usable.
            Some(Meaning::Function(own))
                if own.is_scalar() && !args.is_empty() && is_operator(name) =>
            {
                operators::apply(self.terms, name, args)
            }
            Some(Meaning::Function(function)) => {
                function.call(self.terms, args).map_err(|failure| failure.within(head))
            }
            Some(Meaning::Outside) => unreadable(format_args!("`{head}` is outside the logic")),
            _ => match (head, name.as_bytes()) {
                (Word(_), [b'-', b'0'..=b'9', ..]) if args.is_empty() => {
                    self.numeral(&name[1..], -1)
                }
                _ => operators::apply(self.terms, name, args),
            },
        }
    }

    fn numeral(&mut self, text: &str, sign: i8) -> Result<Typed> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = [whole, fraction].concat();
        if digits.len() > MAX_BITS / 3 {
            return unreadable("a numeral is too long");
        }
        self.terms.budget.spend((digits.len() / 100).pow(2))?;
        let value =
            digits.parse::<IBig>().ok().filter(|_| digits.bytes().all(|c| c.is_ascii_digit()));
        let Some(value) = value else { return Word(text).expected("a numeral") };
        let value = RBig::from_parts(value * sign, UBig::from(10u8).pow(fraction.len()));
        let sort = if text.contains('.') { Sort::Real } else { Sort::Int };
        Ok(Typed { term: self.terms.number(value)?, sort })
    }
}

impl Function {
    fn is_scalar(&self) -> bool {
        self.parameters.is_empty() && !matches!(self.body.sort, Sort::Opaque(_))
    }

    /// As in Z3, a real that is passed for an integer is rounded down.
    pub fn call(&self, terms: &mut Terms, args: &[Typed]) -> Result<Typed> {
        if args.len() != self.parameters.len() {
            return unreadable(format_args!("it takes {} arguments", self.parameters.len()));
        } else if args.is_empty() {
            return Ok(self.body);
        }
        let mut images = HashMap::new();
        for (&parameter, arg) in self.parameters.iter().zip(args) {
            let value = match (arg.sort, terms.sort(parameter)) {
                (Sort::Real, Sort::Int) => terms.floor(arg.term)?,
                (given, wanted) if given.fits(wanted) => arg.term,
                _ => return unreadable("an argument has the wrong sort"),
            };
            images.insert(parameter, value);
        }
        Ok(Typed { term: terms.replace(self.body.term, &images)?, ..self.body })
    }
}

/// The pairs of a binder. Their names must differ.
pub fn pairs<'e, 'a>(items: &'e [Sexpr<'a>]) -> Result<Vec<(&'a str, &'e Sexpr<'a>)>> {
    let mut seen = HashSet::new();
    let pair = |item: &'e Sexpr<'a>| match item.list()? {
        [name, value] if seen.insert(name.symbol()?) => Ok((name.symbol()?, value)),
        _ => item.expected("a pair with a name of its own"),
    };
    items.iter().map(pair).collect()
}

/// The names that `:named` gives among `attributes`.
pub fn labels<'a>(attributes: &[Sexpr<'a>]) -> impl Iterator<Item = &'a str> {
    let named = attributes.windows(2).filter(|pair| matches!(pair[0], Word(":named")));
    named.filter_map(|pair| pair[1].symbol().ok())
}
