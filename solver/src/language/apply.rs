//! Checks an application and expresses it with the core operators.

use super::limits::admit;
use super::power::real_power;
use super::sorts::{expect_arity, pass_as, widen_to, wrong_sort};
use super::{Operator, Operator::*};
use crate::language::Error;
use crate::term::{Args, Op, Sort, Symbol, Term, Terms};
use crate::term::{Declaration, Origin, Quantifier};
use std::ops::Range;

/// The term `operator(args)`. `args` serves as scratch space.
pub fn apply(terms: &mut Terms, operator: Operator, args: &mut [Term]) -> Result<Term, Error> {
    expect_arity(&operator, operator.arity(), args.len())?;
    Application { terms, operator, args }.fit_sorts()?;
    let term = match operator {
        Pow if *terms.sort(args[0]) == Sort::Real => real_power(terms, args[0], args[1]),
        _ => desugar(terms, operator, args),
    };
    admit(terms, term)
}

/// The declared `function` applied to `args`, which serves as scratch space.
pub fn apply_function(
    terms: &mut Terms,
    function: Symbol,
    args: &mut [Term],
) -> Result<Term, Error> {
    let declaration = terms.declaration(function).clone();
    let (name, arity) = (&declaration.name, declaration.parameters.len());
    expect_arity(name, arity..=arity, args.len())?;
    for (index, (arg, sort)) in args.iter_mut().zip(&declaration.parameters).enumerate() {
        *arg = pass_as(terms, name, index, *arg, sort)?;
    }
    let term = terms.make(
        if arity == 0 && declaration.is_free() { Op::Var(function) } else { Op::Apply(function) },
        args,
    );
    admit(terms, term)
}

pub fn quantify(terms: &mut Terms, quantifier: &Quantifier) -> Result<Term, Error> {
    let sort = terms.sort(quantifier.body);
    if *sort != Sort::Bool {
        return Err(Error::Sort(format!("a quantifier's body has sort {sort}, but must be Bool")));
    }
    let term = terms.quantify(quantifier);
    admit(terms, term)
}

struct Application<'a> {
    terms: &'a mut Terms,
    operator: Operator,
    args: &'a mut [Term],
}

impl Application<'_> {
    /// Checks the arguments' sorts, and makes the implicit casts explicit.
    fn fit_sorts(&mut self) -> Result<(), Error> {
        let all = 0..self.args.len();
        match self.operator {
            Not | And | Or | Xor | Implies => self.fit(all, &Sort::Bool),
            Eq | Distinct => self.unify(all),
            Ite => self.fit(0..1, &Sort::Bool).and_then(|()| self.unify(1..3)),
            Le | Lt | Ge | Gt | Add | Sub | Mul | Abs | Pow => self.unify_numbers(),
            Div | Mod | Rem | Pow2 | Log2 | BitwiseAnd => self.fit(all, &Sort::Int),
            RealDiv | ToReal | ToInt | IsInt => self.fit(all, &Sort::Real),
            Exp => {
                for (index, arg) in self.args.iter_mut().enumerate() {
                    *arg = pass_as(self.terms, &Exp, index, *arg, &Sort::Int)?;
                }
                Ok(())
            }
            Select | Store => match self.terms.sort(self.args[0]).clone() {
                Sort::Array(sorts) => {
                    self.fit(1..2, &sorts.0).and_then(|()| self.fit(2..all.end, &sorts.1))
                }
                other => Err(wrong_sort(&self.operator, 0, &"an array", &other)),
            },
        }
    }

    fn fit(&mut self, range: Range<usize>, sort: &Sort) -> Result<(), Error> {
        for index in range {
            let arg = self.args[index];
            self.args[index] = widen_to(self.terms, arg, sort)
                .ok_or_else(|| wrong_sort(&self.operator, index, sort, self.terms.sort(arg)))?;
        }
        Ok(())
    }

    fn unify(&mut self, range: Range<usize>) -> Result<(), Error> {
        let mut sorts = self.args[range.clone()].iter().map(|&arg| self.terms.sort(arg));
        let sort = match self.terms.sort(self.args[range.start]) {
            Sort::Int if sorts.any(|sort| matches!(sort, Sort::Real)) => Sort::Real,
            first => first.clone(),
        };
        self.fit(range, &sort)
    }

    fn unify_numbers(&mut self) -> Result<(), Error> {
        let mut has_real = false;
        for (index, &arg) in self.args.iter().enumerate() {
            match self.terms.sort(arg) {
                Sort::Int => {}
                Sort::Real => has_real = true,
                other => return Err(wrong_sort(&self.operator, index, &"Int or Real", other)),
            }
        }
        if has_real { self.fit(0..self.args.len(), &Sort::Real) } else { Ok(()) }
    }
}

fn desugar(terms: &mut Terms, operator: Operator, args: &mut [Term]) -> Term {
    match operator {
        Not => terms.not(args[0]),
        And => terms.and(args),
        Or => terms.or(args),
        Xor => fold(args, |left, right| terms.ne(left, right)),
        Implies => terms.implies(&args[..args.len() - 1], args[args.len() - 1]),
        Distinct if args.len() == 1 => Term::TRUE,
        Distinct => terms.make(Op::Distinct, args),
        Ite => terms.make(Op::Ite, args),
        Eq => chain(terms, args, Terms::eq),
        Le => chain(terms, args, Terms::le),
        Lt => chain(terms, args, Terms::lt),
        Ge => chain(terms, args, Terms::ge),
        Gt => chain(terms, args, Terms::gt),
        Add => terms.sum(args),
        Sub if args.len() == 1 => negate(terms, args[0]),
        Sub => {
            args[1..].iter_mut().for_each(|arg| *arg = negate(terms, *arg));
            terms.sum(args)
        }
        Mul => terms.product(args),
        Abs if *terms.sort(args[0]) == Sort::Real => {
            let (zero, negated) = (terms.real(0.into()), negate(terms, args[0]));
            let is_negative = terms.lt(args[0], zero);
            terms.ite(is_negative, negated, args[0])
        }
        Abs => terms.make(Op::Abs, args),
        Div => fold(args, |left, right| terms.div(left, right)),
        Mod => terms.make(Op::Mod, args),
        RealDiv => fold(args, |left, right| terms.make(Op::RealDiv, &[left, right])),
        // Fitting the sorts has done the widening.
        ToReal => args[0],
        ToInt => terms.make(Op::ToInt, args),
        IsInt => {
            let floor = terms.make(Op::ToInt, args);
            let widened = terms.make(Op::ToReal, &[floor]);
            terms.eq(widened, args[0])
        }
        Exp => terms.make(Op::Exp, args),
        Pow => terms.make(Op::Pow, args),
        Pow2 => {
            let two = terms.int(2);
            terms.make(Op::Pow, &[two, args[0]])
        }
        Log2 => terms.theory_term(
            Declaration::new("int.log2", vec![Sort::Int], Sort::Int, Origin::Logarithm),
            args,
        ),
        BitwiseAnd => terms.theory_term(
            Declaration::new("piand", vec![Sort::Int; 3], Sort::Int, Origin::BitwiseAnd),
            args,
        ),
        Rem => {
            let (remainder, is_upright) = (terms.make(Op::Mod, args), terms.ge(args[1], 0));
            let negated = terms.neg(remainder);
            terms.ite(is_upright, remainder, negated)
        }
        Select => terms.make(Op::Select, args),
        Store => terms.make(Op::Store, args),
    }
}

fn negate(terms: &mut Terms, term: Term) -> Term {
    match terms.as_real(term) {
        Some(value) => terms.real(-value),
        None => terms.neg(term),
    }
}

fn fold(args: &[Term], combine: impl FnMut(Term, Term) -> Term) -> Term {
    args[1..].iter().copied().fold(args[0], combine)
}

fn chain(terms: &mut Terms, args: &[Term], relate: fn(&mut Terms, Term, Term) -> Term) -> Term {
    let links: Args = args.windows(2).map(|pair| relate(terms, pair[0], pair[1])).collect();
    terms.and(&links)
}
