//! Sorts, with the constructors made by `declare-sort` and `define-sort`.

use super::Scope;
use super::unsupported::sort_feature;
use crate::language::Error;
use crate::language::limits::{MAX_SORT_SIZE, exceeded};
use crate::language::{array_sort, expect_arity};
use crate::print;
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Kind, Sexpr, text};
use crate::term::Sort;
use std::rc::Rc;
use std::sync::Arc;

pub enum SortMeaning {
    Declared { arity: usize },
    Defined { arity: usize, body: Rc<Pattern> },
}

/// A sort that may mention the parameters of a `define-sort`.
pub enum Pattern {
    Known(Sort),
    Parameter(usize),
    Array(Rc<Pattern>, Rc<Pattern>),
    Declared(Rc<str>, Vec<Rc<Pattern>>),
}

impl Scope {
    pub fn sort(&self, sort: Sexpr) -> Result<Sort> {
        if sort.spelling() == b"Int" {
            return Ok(Sort::Int);
        }
        self.pattern(sort, &[], 0)?.sort().map_err(|error| sort.fail(error))
    }

    pub fn declare_sort(&mut self, name: Sexpr, meaning: SortMeaning) -> Result<()> {
        let symbol = name.symbol()?;
        if self.sorts.get(symbol).is_some()
            || matches!(symbol, b"Bool" | b"Int" | b"Real" | b"Array")
        {
            return Err(name.invalid(format_args!("the sort `{name}` is already declared")));
        }
        self.sorts.bind(symbol, meaning);
        Ok(())
    }

    pub fn define_sort(&mut self, name: Sexpr, parameters: Sexpr, body: Sexpr) -> Result<()> {
        let parameters = parameters.list()?.map(Sexpr::symbol).collect::<Result<Vec<_>>>()?;
        let body = self.pattern(body, &parameters, 0)?;
        self.declare_sort(name, SortMeaning::Defined { arity: parameters.len(), body })
    }

    fn pattern(&self, sort: Sexpr, parameters: &[&[u8]], depth: usize) -> Result<Rc<Pattern>> {
        let too_large = || sort.fail(exceeded(MAX_SORT_SIZE, "parts in a sort"));
        if depth > MAX_SORT_SIZE {
            return Err(too_large());
        }
        let mut items = sort.items();
        let head = items.next().unwrap_or(sort);
        if head.kind() == Kind::Word && head.spelling() == b"_" {
            return Err(unknown_sort(items.next().unwrap_or(head)));
        }
        let name = head.symbol().map_err(|_| sort.expected("a sort"))?;
        let args = items.map(|arg| self.pattern(arg, parameters, depth + 1));
        let args = args.collect::<Result<Vec<_>>>()?;
        let takes = |arity: usize| {
            expect_arity(&head, arity..=arity, args.len()).map_err(|error| sort.fail(error))
        };
        let parameter = parameters.iter().position(|&parameter| parameter == name);
        let pattern = match (parameter, self.sorts.get(name), name) {
            (Some(index), ..) => takes(0).map(|()| Pattern::Parameter(index))?.into(),
            (_, Some(SortMeaning::Declared { arity }), _) => {
                takes(*arity).map(|()| Pattern::Declared(text(name).into(), args.clone()))?.into()
            }
            (_, Some(SortMeaning::Defined { arity, body }), _) => {
                takes(*arity).map(|()| body.substitute(&args))?
            }
            (.., b"Bool") => takes(0).map(|()| Pattern::Known(Sort::Bool))?.into(),
            (.., b"Int") => takes(0).map(|()| Pattern::Known(Sort::Int))?.into(),
            (.., b"Real") => takes(0).map(|()| Pattern::Known(Sort::Real))?.into(),
            (.., b"Array") if args.len() > 2 => {
                return Err(sort.unsupported("arrays with several indices"));
            }
            (.., b"Array") => {
                takes(2).map(|()| Pattern::Array(args[0].clone(), args[1].clone()))?.into()
            }
            _ => return Err(unknown_sort(head)),
        };
        if Pattern::size(&pattern) > MAX_SORT_SIZE { Err(too_large()) } else { Ok(pattern) }
    }
}

fn unknown_sort(name: Sexpr) -> Box<Failure> {
    match sort_feature(&text(name.spelling())) {
        Some(feature) => name.unsupported(format_args!("{feature} (`{name}`)")),
        None => name.invalid(format_args!("unknown sort `{}`", name.excerpt())),
    }
}

impl Pattern {
    fn size(&self) -> usize {
        match self {
            Self::Known(_) | Self::Parameter(_) => 1,
            Self::Array(index, element) => 1 + index.size() + element.size(),
            Self::Declared(_, args) => 1 + args.iter().map(|arg| arg.size()).sum::<usize>(),
        }
    }

    fn substitute(self: &Rc<Self>, values: &[Rc<Self>]) -> Rc<Self> {
        match &**self {
            Self::Known(_) => self.clone(),
            Self::Parameter(index) => values[*index].clone(),
            Self::Array(index, element) => {
                Self::Array(index.substitute(values), element.substitute(values)).into()
            }
            Self::Declared(name, args) => {
                let args = args.iter().map(|arg| arg.substitute(values)).collect();
                Self::Declared(name.clone(), args).into()
            }
        }
    }

    fn sort(&self) -> std::result::Result<Sort, Error> {
        match self {
            Self::Known(sort) => Ok(sort.clone()),
            Self::Parameter(_) => unreachable!("parameters occur only within define-sort"),
            Self::Array(index, element) => array_sort(index.sort()?, element.sort()?),
            Self::Declared(name, args) => {
                let mut words = vec![print::Symbol(name).to_string()];
                for arg in args {
                    words.push(arg.sort()?.to_string());
                }
                let spelling = if args.is_empty() { words.concat() } else { print::list(words) };
                Ok(Sort::Uninterpreted(Arc::new(spelling)))
            }
        }
    }
}
