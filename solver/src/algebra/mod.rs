//! Integer terms as polynomials, and their simplification under known facts.

mod arithmetic;
mod comparison;
mod congruence;
mod constraint;
mod division;
mod estimate;
mod facts;
mod fraction;
mod long_division;
mod poly;
mod power;
mod range;
mod simplify;

pub use comparison::Atom;
pub use constraint::{Constraint, Relation};
pub use facts::{Conflict, Facts};
pub use poly::{MAX_COEFFICIENT_BITS, Monomial, Poly, Sum, degrees, monomial_quotient};
pub use range::Range;
pub use simplify::Simplifier;

use crate::config::Config;
use crate::stop::Stop;
use crate::term::{Args, Evaluator, IBig, Map, Op, Term, Terms, Undetermined};
use std::rc::Rc;

/// Converts between polynomials and terms, and meters the work done on them.
pub struct Algebra<'a> {
    pub terms: &'a mut Terms,
    pub config: &'a Config,
    stop: &'a Stop,
    /// The polynomial of each term that [`Self::term`] made.
    polys: Map<Term, Rc<Poly>>,
    /// Work done so far, in units of about one operation on a monomial. It does not depend on the
    /// clock, so limits on it keep the search deterministic.
    work: u64,
    next_clock_check: u64,
    stopped: bool,
    /// The value of `work` at which optional work ends.
    limit: u64,
}

impl<'a> Algebra<'a> {
    pub fn new(terms: &'a mut Terms, config: &'a Config, stop: &'a Stop) -> Self {
        let polys = Map::default();
        let (work, next_clock_check, stopped, limit) = (0, 0, false, u64::MAX);
        Self { terms, config, stop, polys, work, next_clock_check, stopped, limit }
    }

    pub fn spend(&mut self, work: usize) {
        self.work += work as u64;
        if self.work >= self.next_clock_check {
            self.next_clock_check = self.work + 10_000;
            self.stopped |= self.stop.check().is_err();
        }
    }

    /// Allows `work` more units from now on.
    pub fn allow(&mut self, work: u64) {
        self.limit = self.work.saturating_add(work);
    }

    pub fn work_left(&self) -> u64 {
        if self.stopped { 0 } else { self.limit.saturating_sub(self.work) }
    }

    pub fn is_exhausted(&self) -> bool {
        self.work_left() == 0
    }

    /// Equal polynomials give the same term.
    pub fn term(&mut self, poly: &Poly) -> Term {
        if let Some(leaf) = poly.as_leaf() {
            return leaf;
        }
        let terms = &mut *self.terms;
        let summands: Args = poly
            .all_terms()
            .map(|(monomial, coefficient)| {
                let mut factors = Args::from_slice(monomial);
                if !coefficient.is_one() {
                    factors.insert(0, terms.int(coefficient.clone()));
                }
                terms.product(&factors)
            })
            .collect();
        let term = terms.sum(&summands);
        if poly.as_constant().is_none() {
            self.polys.entry(term).or_insert_with(|| Rc::new(poly.clone()));
        }
        term
    }

    /// The inverse of [`Self::term`]. Any other term is taken as a leaf.
    pub fn poly(&self, term: Term) -> Rc<Poly> {
        match (self.polys.get(&term), self.terms.as_int(term)) {
            (Some(poly), _) => poly.clone(),
            (None, Some(value)) => Rc::new(Poly::constant(value.clone())),
            (None, None) => Rc::new(Poly::leaf(term)),
        }
    }

    /// The polynomials of the two arguments of `leaf`, if it applies `op`.
    pub fn operands(&self, leaf: Term, op: Op) -> Option<(Rc<Poly>, Rc<Poly>)> {
        let args = self.terms.args(leaf);
        (self.terms.op(leaf) == op).then(|| (self.poly(args[0]), self.poly(args[1])))
    }

    /// The leaf `op(left, right)`.
    pub fn leaf(&mut self, op: Op, left: &Poly, right: &Poly) -> Term {
        let args = [self.term(left), self.term(right)];
        self.terms.make(op, &args)
    }

    pub fn literal(&mut self, constraint: &Constraint) -> Term {
        let form = self.term(&constraint.form);
        let (terms, bound) = (&mut *self.terms, &constraint.bound);
        match constraint.relation {
            Relation::AtMost => terms.le(form, bound),
            Relation::Equal => terms.eq(form, bound),
            Relation::Unequal => terms.ne(form, bound),
            Relation::AtLeast => {
                let below = terms.le(form, bound - 1);
                terms.not(below)
            }
        }
    }

    /// The formula `poly relation 0`.
    pub fn compare(&mut self, poly: Poly, relation: Relation) -> Term {
        Constraint::new(poly, relation).map_or_else(Term::from, |c| self.literal(&c))
    }

    /// The inverse of [`Self::literal`].
    pub fn constraint(&self, literal: Term) -> Option<Constraint> {
        let args = self.terms.args(literal);
        let relation = match self.terms.op(literal) {
            Op::Not => return self.constraint(args[0]).map(Constraint::negated),
            Op::Le => Relation::AtMost,
            Op::Eq => Relation::Equal,
            _ => return None,
        };
        let bound = self.terms.as_int(args[1])?.clone();
        Some(Constraint { form: self.poly(args[0]), relation, bound })
    }
}

/// The value of `poly` in the evaluator's model.
pub fn evaluate(poly: &Poly, evaluator: &mut Evaluator) -> Result<IBig, Undetermined> {
    let mut sum = poly.constant.clone();
    for (monomial, coefficient) in poly.terms() {
        sum += evaluator.product(coefficient.clone(), monomial)?;
    }
    Ok(sum)
}
