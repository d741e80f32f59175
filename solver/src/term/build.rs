//! Constructors for terms whose sorts are known to fit.

use super::Origin;
use super::{Declaration, Op, Sort, Term, Terms};
use crate::number::Int;

impl Terms {
    /// The term `op(args)`. Nothing is checked or simplified.
    ///
    /// Numerals and constant arrays do not get their sort from their arguments, so they have
    /// other constructors: [`Self::int`], [`Self::real`] and [`Self::make_sorted`].
    pub fn make(&mut self, op: Op, args: &[Term]) -> Term {
        let sort = match op {
            Op::Var(symbol) | Op::Apply(symbol) => self.declaration(symbol).sort.clone(),
            Op::Add | Op::Mul | Op::Neg | Op::Store => self.sort(args[0]).clone(),
            Op::Ite => self.sort(args[1]).clone(),
            Op::Abs | Op::Div | Op::Mod | Op::ToInt | Op::Exp | Op::Pow => Sort::Int,
            Op::RealDiv | Op::ToReal => Sort::Real,
            Op::Select => match self.sort(args[0]) {
                Sort::Array(sorts) => sorts.1.clone(),
                _ => unreachable!("select needs an array"),
            },
            Op::Int(_) | Op::Real(_) | Op::ConstArray => unreachable!("{op:?} needs its sort"),
            _ => Sort::Bool,
        };
        self.make_sorted(op, args, sort)
    }

    /// `term` with other arguments of the same sorts.
    pub fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        if self.args(term) == args {
            return term;
        }
        self.make_sorted(self.op(term), args, self.sort(term).clone())
    }

    /// Declares a free variable.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        let symbol = self.declare(Declaration::new(name, vec![], sort, Origin::Free));
        self.make(Op::Var(symbol), &[])
    }

    pub fn theory_term(&mut self, declaration: Declaration, args: &[Term]) -> Term {
        let symbol = self.intern(declaration);
        self.make(Op::Apply(symbol), args)
    }

    /// The width and the operands of a `piand`.
    pub fn as_bitwise_and(&self, term: Term) -> Option<[Term; 3]> {
        let Op::Apply(symbol) = self.op(term) else { return None };
        let args = self.args(term).try_into().ok();
        args.filter(|_| matches!(self.declaration(symbol).origin, Origin::BitwiseAnd))
    }

    pub fn not(&mut self, formula: Term) -> Term {
        match self.op(formula) {
            Op::Bool(value) => Term::from(!value),
            Op::Not => self.args(formula)[0],
            _ => self.make(Op::Not, &[formula]),
        }
    }

    pub fn and(&mut self, formulas: &[Term]) -> Term {
        self.variadic(Op::And, formulas).unwrap_or(Term::TRUE)
    }

    pub fn or(&mut self, formulas: &[Term]) -> Term {
        self.variadic(Op::Or, formulas).unwrap_or(Term::FALSE)
    }

    /// The conjunction of `premises` implies `conclusion`.
    pub fn implies(&mut self, premises: &[Term], conclusion: Term) -> Term {
        let mut clause: Vec<Term> = premises.iter().map(|&premise| self.not(premise)).collect();
        clause.push(conclusion);
        self.or(&clause)
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        self.make(Op::Ite, &[condition, then, otherwise])
    }

    /// A sum of integers.
    pub fn sum(&mut self, summands: &[Term]) -> Term {
        self.variadic(Op::Add, summands).unwrap_or_else(|| self.int(0))
    }

    /// A product of integers.
    pub fn product(&mut self, factors: &[Term]) -> Term {
        self.variadic(Op::Mul, factors).unwrap_or_else(|| self.int(1))
    }

    fn variadic(&mut self, op: Op, args: &[Term]) -> Option<Term> {
        match args {
            [] => None,
            [only] => Some(*only),
            _ => Some(self.make(op, args)),
        }
    }

    /// The integer `-term`. Negating twice gives `term` back.
    pub fn neg(&mut self, term: Term) -> Term {
        match self.as_int(term) {
            Some(value) => self.int(-value),
            None if self.op(term) == Op::Neg => self.args(term)[0],
            None => self.make(Op::Neg, &[term]),
        }
    }

    /// The integer `base` multiplied by itself `exponent` times.
    pub fn repeated_product(&mut self, base: Term, exponent: usize) -> Term {
        self.product(&vec![base; exponent])
    }

    pub fn sub(&mut self, left: impl Operand, right: impl Operand) -> Term {
        let right = right.into_term(self);
        let negated = self.neg(right);
        self.add(left, negated)
    }

    pub fn ge(&mut self, left: impl Operand, right: impl Operand) -> Term {
        self.le(right, left)
    }

    pub fn gt(&mut self, left: impl Operand, right: impl Operand) -> Term {
        self.lt(right, left)
    }

    pub fn ne(&mut self, left: impl Operand, right: impl Operand) -> Term {
        let equal = self.eq(left, right);
        self.not(equal)
    }

    pub fn divides(&mut self, divisor: impl Operand, dividend: impl Operand) -> Term {
        let remainder = self.modulo(dividend, divisor);
        self.eq(remainder, 0)
    }
}

macro_rules! binary_constructors {
    ($($name:ident: $op:ident),+) => {
        impl Terms {
            $(pub fn $name(&mut self, left: impl Operand, right: impl Operand) -> Term {
                let args = [left.into_term(self), right.into_term(self)];
                self.make(Op::$op, &args)
            })+
        }
    };
}

binary_constructors!(add: Add, mul: Mul, div: Div, modulo: Mod, exp: Exp, eq: Eq, le: Le, lt: Lt);

/// A term, or an integer that stands for its numeral.
pub trait Operand {
    fn into_term(self, terms: &mut Terms) -> Term;
}

impl Operand for Term {
    fn into_term(self, _: &mut Terms) -> Term {
        self
    }
}

macro_rules! numeral_operands {
    ($($type:ty),+) => {$(
        impl Operand for $type {
            fn into_term(self, terms: &mut Terms) -> Term {
                terms.int(self.to_owned())
            }
        }
    )+};
}

numeral_operands!(i32, u64, usize, Int, &Int);
