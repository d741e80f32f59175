//! Values: polynomials, ranges, constraints and sets of facts. Nothing here rewrites or searches.

mod constraint;
mod exponential_sum;
mod facts;
mod poly;
mod range;
#[cfg(test)]
mod tests;

pub use constraint::{Atom, Constraint, Relation};
pub use exponential_sum::ExponentialSum;
pub use facts::{Conflict, Facts};
pub use poly::{MAX_COEFFICIENT_BITS, MAX_EXPANDED_DEGREE, Monomial, Poly, Sum};
pub use poly::{degrees, monomial_quotient};
pub use range::Range;

use crate::config::Config;
use crate::limits::meter;
use crate::number::Int;
use crate::number::primes::Factoriser;
use crate::term::{Args, Evaluator, Features, Map, Op, Term, Terms, Undetermined};
use std::rc::Rc;

/// The polynomial lies in the range.
pub type Bound = (Poly, Range);

/// Converts between polynomials and terms, and knows how much optional work is left.
pub struct Algebra<'a> {
    pub terms: &'a mut Terms,
    pub config: &'a Config,
    pub factoriser: Factoriser,
    /// The polynomial of each term that [`Self::term`] made.
    polys: Map<Term, Rc<Poly>>,
    /// The reading of the meter at which optional work ends.
    limit: u64,
}

impl<'a> Algebra<'a> {
    pub fn new(terms: &'a mut Terms, config: &'a Config) -> Self {
        let (factoriser, polys) = Default::default();
        Self { terms, config, factoriser, polys, limit: u64::MAX }
    }

    /// Runs `job`, which should wind down after `work`. It is cut off if it takes much more.
    pub fn with_allowance<T>(&mut self, work: u64, job: impl FnOnce(&mut Self) -> T) -> Option<T> {
        const OVERRUN: u64 = 4;
        self.limit = meter::spent() + work;
        meter::within(OVERRUN * work, || job(self))
    }

    pub fn work_left(&self) -> u64 {
        self.limit.saturating_sub(meter::spent())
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
        meter::charge(3);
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

    /// `term` with `new` for its subterm `old`.
    pub fn replaced(&mut self, term: Term, old: Term, new: Term) -> Term {
        self.terms.rebuild(term, &mut Map::from_iter([(old, new)]), &mut |_, term| term)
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

    /// The formula that `poly` lies in `range`.
    pub fn membership(&mut self, poly: &Poly, range: &Range) -> Term {
        let ends = [(&range.low, Relation::AtLeast), (&range.high, Relation::AtMost)];
        let ends = ends.into_iter().filter_map(|(end, relation)| {
            Some(self.compare(poly.clone().plus_constant(-end.as_ref()?), relation))
        });
        let ends: Args = ends.collect();
        self.terms.and(&ends)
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

/// The bases and exponents of the powers within `roots`.
pub fn powers_within(terms: &Terms, roots: &[Term]) -> (Vec<Term>, Vec<Term>) {
    let within = terms.subterms(roots, |term| terms.has(term, Features::EXP));
    let powers = within.into_iter().filter(|&term| terms.op(term) == Op::Exp);
    powers.map(|power| (terms.args(power)[0], terms.args(power)[1])).unzip()
}

/// The value of `poly` in the evaluator's model.
pub fn evaluate(poly: &Poly, evaluator: &mut Evaluator) -> Result<Int, Undetermined> {
    let mut sum = poly.constant.clone();
    for (monomial, coefficient) in poly.terms() {
        sum += evaluator.product(coefficient.clone(), monomial)?;
    }
    Ok(sum)
}
