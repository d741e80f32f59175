//! Putting terms in for terms, and with that, quantifiers.

use crate::failure::{Result, rejected};
use crate::polynomial::Polynomial;
use crate::terms::{Op, Sort, Term, Terms};
use std::collections::HashMap;

/// The replacement of a term that stands under so many quantifiers, if it has one.
type Rule<'a> = dyn Fn(&mut Terms, Term, usize) -> Result<Option<Term>> + 'a;

impl Terms {
    /// The normal form of `term` with the `image` of each of its arguments or unknowns.
    pub fn map_parts(
        &mut self,
        term: Term,
        image: &mut dyn FnMut(&mut Self, Term) -> Result<Term>,
    ) -> Result<Term> {
        let node = self.node(term);
        self.budget.spend(8 + node.args.len())?;
        let args = node.args.iter().map(|&arg| image(self, arg)).collect::<Result<Vec<_>>>()?;
        match &node.op {
            Op::Polynomial(polynomial) => {
                let mut sum = Polynomial::default();
                for (monomial, coefficient) in polynomial.terms() {
                    let factors = monomial.iter().map(|&factor| image(self, factor));
                    let factors = factors.collect::<Result<Vec<_>>>()?;
                    let coefficient = Polynomial::constant(coefficient.clone());
                    sum.add_product(&coefficient, &self.expand(&factors)?, &self.budget)?;
                }
                self.polynomial(sum)
            }
            _ if args == node.args => Ok(term),
            Op::And => self.and(&args),
            Op::Not => self.not(args[0]),
            Op::NonNegative => self.is_non_negative(args[0]),
            Op::Zero => self.is_zero(args[0]),
            Op::Same => self.equal(args[0], args[1]),
            Op::Ite => self.ite(args[0], args[1], args[2]),
            Op::Div | Op::Mod => self.divide(node.op.clone(), args[0], args[1]),
            Op::Exp => self.exp(args[0], args[1]),
            Op::Log2 => self.log2(args[0]),
            Op::Floor => self.floor(args[0]),
            Op::Ratio => self.ratio(args[0], args[1]),
            Op::Forall(_) | Op::Bound(_) | Op::Symbol(_) => {
                self.intern(node.op.clone(), &args, node.sort)
            }
        }
    }

    /// One pass from the outside in. What was put in is not looked at again.
    fn rewrite(
        &mut self,
        term: Term,
        depth: usize,
        rule: &Rule,
        done: &mut HashMap<(Term, usize), Term>,
    ) -> Result<Term> {
        if let Some(&image) = done.get(&(term, depth)) {
            return Ok(image);
        }
        let inner = depth + usize::from(matches!(self.node(term).op, Op::Forall(_)));
        let image = match rule(self, term, depth)? {
            Some(image) => image,
            None => {
                self.map_parts(term, &mut |terms, part| terms.rewrite(part, inner, rule, done))?
            }
        };
        done.insert((term, depth), image);
        Ok(image)
    }

    pub fn replace(&mut self, term: Term, images: &HashMap<Term, Term>) -> Result<Term> {
        self.rewrite(term, 0, &|_, part, _| Ok(images.get(&part).copied()), &mut HashMap::new())
    }

    /// `body` holds for all values of the constant `variable`.
    pub fn forall(&mut self, variable: Term, body: Term) -> Result<Term> {
        let sort = self.sort(variable);
        let bind = |terms: &mut Self, part, depth| match part {
            // A term is younger than its parts.
            _ if part < variable => Ok(Some(part)),
            _ if part == variable => terms.intern(Op::Bound(depth), &[], sort).map(Some),
            _ => Ok(None),
        };
        let body = self.rewrite(body, 0, &bind, &mut HashMap::new())?;
        self.intern(Op::Forall(sort), &[body], Sort::Bool)
    }

    /// The sort of the variable of a universal formula.
    pub fn bound_sort(&self, formula: Term) -> Option<Sort> {
        match self.node(formula).op {
            Op::Forall(sort) => Some(sort),
            _ => None,
        }
    }

    /// The body of a universal formula, at `value`.
    pub fn instance(&mut self, formula: Term, value: Term) -> Result<Term> {
        let Some(sort) = self.bound_sort(formula) else {
            return rejected("the formula is not universal");
        };
        if !self.sort(value).fits(sort) {
            return rejected("the term does not have the sort of the variable");
        }
        let put = |terms: &mut Self, part, depth| {
            Ok((terms.node(part).op == Op::Bound(depth)).then_some(value))
        };
        self.rewrite(self.node(formula).args[0], 0, &put, &mut HashMap::new())
    }
}

impl Sort {
    /// Whether each of its values is one of `other`.
    pub fn fits(self, other: Self) -> bool {
        self == other || (self, other) == (Self::Int, Self::Real)
    }
}
