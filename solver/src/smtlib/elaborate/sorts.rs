//! Sorts, with the constructors made by `declare-sort`, `define-sort` and datatypes.

use super::Scope;
use super::unsupported::sort_feature;
use crate::language::limits::{MAX_SORT_SIZE, exceeded};
use crate::language::{expect_arity, theory_sort};
use crate::print;
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Kind, Sexpr, text};
use crate::term::{Family, Sort, Template};
use std::sync::Arc;

pub enum SortMeaning {
    Declared {
        arity: usize,
    },
    Defined {
        arity: usize,
        body: Arc<Template>,
    },
    /// A datatype. It has no family while that is being declared.
    Member {
        family: Option<Arc<Family>>,
        index: usize,
        arity: usize,
    },
}

impl Scope {
    pub fn sort(&self, sort: Sexpr) -> Result<Sort> {
        if sort.spelling() == b"Int" {
            return Ok(Sort::Int);
        }
        Ok(self.template(sort, &[], 0)?.sort(None, &[]))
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
        let body = self.template(body, &parameters, 0)?;
        self.declare_sort(name, SortMeaning::Defined { arity: parameters.len(), body })
    }

    pub(super) fn template(
        &self,
        sort: Sexpr,
        parameters: &[&[u8]],
        depth: usize,
    ) -> Result<Arc<Template>> {
        let too_large = || sort.fail(exceeded(MAX_SORT_SIZE, "parts in a sort"));
        if depth > MAX_SORT_SIZE {
            return Err(too_large());
        }
        let mut items = sort.items();
        let head = items.next().unwrap_or(sort);
        if head.kind() == Kind::Word && head.spelling() == b"_" {
            let name = items.next().unwrap_or(head);
            return of_theory(name, &items.map(Sexpr::index).collect::<Result<Vec<_>>>()?);
        }
        if head.spelling() == b"RegEx" && sort.to_string() == "(RegEx String)" {
            return Ok(Template::Known(Sort::Foreign(Arc::new("RegLan".into()))).into());
        }
        let name = head.symbol().map_err(|_| sort.expected("a sort"))?;
        let args = items.map(|arg| self.template(arg, parameters, depth + 1));
        let args = args.collect::<Result<Vec<_>>>()?;
        let takes = |arity: usize| {
            expect_arity(&head, arity..=arity, args.len()).map_err(|error| sort.fail(error))
        };
        let parameter = parameters.iter().position(|&parameter| parameter == name);
        let template = match (parameter, self.sorts.get(name), name) {
            (Some(index), ..) => takes(0).map(|()| Template::Parameter(index))?.into(),
            (_, Some(SortMeaning::Declared { arity }), _) => takes(*arity)
                .map(|()| {
                    Template::Uninterpreted(
                        print::Symbol(&text(name)).to_string().into(),
                        args.clone(),
                    )
                })?
                .into(),
            (_, Some(SortMeaning::Defined { arity, body }), _) => {
                takes(*arity).map(|()| body.substitute(&args))?
            }
            // The older syntax leaves out the parameters of a datatype within its declaration.
            (_, Some(SortMeaning::Member { family: None, index, arity }), _)
                if args.is_empty() && *arity == parameters.len() =>
            {
                Template::Member(
                    None,
                    *index,
                    (0..*arity).map(|at| Template::Parameter(at).into()).collect(),
                )
                .into()
            }
            (_, Some(SortMeaning::Member { family, index, arity }), _) => takes(*arity)
                .map(|()| Template::Member(family.clone(), *index, args.clone()))?
                .into(),
            (.., b"Bool") => takes(0).map(|()| Template::Known(Sort::Bool))?.into(),
            (.., b"Int") => takes(0).map(|()| Template::Known(Sort::Int))?.into(),
            (.., b"Real") => takes(0).map(|()| Template::Known(Sort::Real))?.into(),
            (.., b"Array") if args.len() > 2 => {
                return Err(sort.unsupported("arrays with several indices"));
            }
            (.., b"Array") => {
                takes(2).map(|()| Template::Array(args[0].clone(), args[1].clone()))?.into()
            }
            _ => of_theory(head, &[]).and_then(|known| takes(0).map(|()| known))?,
        };
        if Template::size(&template) > MAX_SORT_SIZE { Err(too_large()) } else { Ok(template) }
    }
}

fn of_theory(name: Sexpr, indices: &[usize]) -> Result<Arc<Template>> {
    let sort = theory_sort(&text(name.symbol()?), indices).ok_or_else(|| unknown_sort(name))?;
    Ok(Template::Known(sort.map_err(|error| name.fail(error))?).into())
}

fn unknown_sort(name: Sexpr) -> Box<Failure> {
    match sort_feature(&text(name.symbol().unwrap_or_default())) {
        Some(feature) => name.unsupported(format_args!("{feature} (`{name}`)")),
        None => name.invalid(format_args!("unknown sort `{}`", name.excerpt())),
    }
}
