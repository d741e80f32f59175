//! The simplifier's rules that turn an integer term into a polynomial.

use super::{Powers, Simplifier};
use crate::algebra::{MAX_COEFFICIENT_BITS, Monomial, Poly, Sum};
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Features, Op, Term};
use smallvec::smallvec;
use std::rc::Rc;

/// A longer operand stays one leaf, so that nested sums do not take quadratic time.
const MAX_OPERAND_TERMS: usize = 512;

impl Simplifier<'_, '_> {
    pub fn poly(&mut self, term: Term) -> Rc<Poly> {
        if let Some(done) = self.memo.polys.get(&term) {
            return done.clone();
        }
        let mut poly = deep(|| self.unpinned(term));
        if self.algebra.terms.has(term, Features::NON_POLYNOMIAL) {
            poly = self.pinned(poly);
        }
        if self.powers == Powers::Merged && poly.degree() > 1 {
            poly = self.merged(&poly);
        }
        let poly = Rc::new(poly);
        self.memo.polys.insert(term, poly.clone());
        poly
    }

    /// `poly` with its leaves simplified, if that changes any.
    pub fn substituted(&mut self, poly: &Poly) -> Option<Poly> {
        if poly.leaves().all(|leaf| self.is_final(leaf)) {
            return None;
        }
        let mut sum = Sum::from(Poly::constant(poly.constant.clone()));
        for (monomial, coefficient) in poly.terms() {
            self.accumulate_product(&mut sum, coefficient.clone(), monomial);
        }
        Some(sum.finish())
    }

    fn is_final(&mut self, leaf: Term) -> bool {
        let terms = &self.algebra.terms;
        if terms.is_var(leaf) {
            terms.symbol_mask(leaf) & self.defined == 0 || !self.definitions.contains_key(&leaf)
        } else {
            self.poly(leaf).as_leaf() == Some(leaf)
        }
    }

    /// Adds factor·term.
    pub(super) fn accumulate(&mut self, sum: &mut Sum, factor: Int, term: Term) {
        let terms = &*self.algebra.terms;
        // Shallow terms are cheaper to expand again than to remember.
        let shallow = terms.depth(term) <= 3 && terms.args(term).len() <= 8;
        match terms.op(term) {
            Op::Neg if shallow => self.accumulate(sum, -factor, terms.args(term)[0]),
            Op::Mul if shallow => self.accumulate_product(sum, factor, &terms.owned_args(term)),
            Op::Add if shallow => {
                for arg in terms.owned_args(term) {
                    self.accumulate(sum, factor.clone(), arg);
                }
            }
            _ => self.accumulate_product(sum, factor, &[term]),
        }
    }

    fn accumulate_product(&mut self, sum: &mut Sum, mut coefficient: Int, factors: &[Term]) {
        let mut monomial = Monomial::new();
        let mut others: Option<Rc<Poly>> = None;
        for &factor in factors {
            let terms = &*self.algebra.terms;
            let fits = |value: &&Int| value.bits() + coefficient.bits() <= MAX_COEFFICIENT_BITS;
            if let Some(value) = terms.as_int(factor).filter(fits) {
                coefficient *= value;
            } else if terms.is_var(factor) && monomial.len() < 8 && self.is_final(factor) {
                monomial.push(factor);
            } else {
                let poly = self.operand(factor);
                others = Some(match others {
                    Some(others) => Rc::new(self.product(&others, &poly)),
                    None => poly,
                });
            }
        }
        monomial.sort_unstable();
        match others {
            None => sum.add_term(monomial, coefficient),
            Some(others) if monomial.is_empty() && coefficient.bits() <= 64 => {
                sum.add(&coefficient, &others);
            }
            Some(others) => {
                let product = self.product(&Poly::monomial(&monomial, coefficient), &others);
                sum.add(&Int::ONE, &product);
            }
        }
    }

    fn operand(&mut self, term: Term) -> Rc<Poly> {
        let poly = self.poly(term);
        if poly.len() <= MAX_OPERAND_TERMS {
            return poly;
        }
        Rc::new(Poly::leaf(self.algebra.term(&poly)))
    }

    /// Multiplied out if that is affordable, and one leaf otherwise.
    pub fn product(&mut self, left: &Poly, right: &Poly) -> Poly {
        if left.is_zero() || right.is_zero() {
            return Poly::default();
        }
        let constant_power = left.as_leaf().and_then(|leaf| self.algebra.operands(leaf, Op::Exp));
        if let Some((base, count)) =
            constant_power.filter(|(_, count)| left == right && count.as_constant().is_some())
        {
            return Poly::leaf(self.algebra.leaf(Op::Exp, &base, &count.plus(&count)));
        }
        let size = left.len() * right.len();
        let affordable = size <= 4 || !self.algebra.is_exhausted();
        match affordable.then(|| left.times(right)).flatten() {
            Some(product) => product,
            // Repeated squaring then only doubles the exponent.
            None if left == right => {
                Poly::leaf(self.algebra.leaf(Op::Exp, left, &Poly::constant(2)))
            }
            None => Poly::leaf(self.algebra.leaf(Op::Mul, left, right)),
        }
    }

    /// Replaces the leaves that the facts fix to one value.
    fn pinned(&mut self, poly: Poly) -> Poly {
        let value = |leaf| self.facts.leaf_domain(leaf).and_then(|domain| domain.range.as_point());
        let is_pinned = |leaf| !self.algebra.terms.is_var(leaf) && value(leaf).is_some();
        if !poly.leaves().any(is_pinned) {
            return poly;
        }
        let mut sum = Sum::default();
        for (monomial, coefficient) in poly.all_terms() {
            let (mut rest, mut coefficient): (Monomial, _) = (smallvec![], coefficient.clone());
            for &leaf in monomial {
                match value(leaf) {
                    Some(value) if is_pinned(leaf) => coefficient *= value,
                    _ => rest.push(leaf),
                }
            }
            sum.add_term(rest, coefficient);
        }
        sum.finish()
    }

    pub(super) fn unpinned(&mut self, term: Term) -> Poly {
        let terms = &*self.algebra.terms;
        let args = terms.owned_args(term);
        let mut sum = Sum::default();
        match terms.op(term) {
            Op::Int(_) => return (*self.algebra.poly(term)).clone(),
            Op::Var(_) => return self.variable(term),
            Op::Add => args.iter().for_each(|&arg| self.accumulate(&mut sum, Int::ONE, arg)),
            Op::Neg => self.accumulate(&mut sum, Int::NEG_ONE, args[0]),
            Op::Mul => self.accumulate_product(&mut sum, Int::ONE, &args),
            op @ (Op::Exp | Op::Div | Op::Mod) => {
                let (left, right) = (self.poly(args[0]), self.poly(args[1]));
                return match op {
                    Op::Exp => self.power(&left, &right),
                    _ => self.division(op, &left, &right),
                };
            }
            Op::Abs => {
                let inner = self.poly(args[0]);
                return self.magnitude(&inner);
            }
            Op::Ite => return self.choice(args[0], args[1], args[2]),
            Op::ToInt => {
                let floor = self.floor(args[0]);
                return floor.unwrap_or_else(|| Poly::leaf(self.with_simple_args(term)));
            }
            _ => return Poly::leaf(self.with_simple_args(term)),
        }
        sum.finish()
    }

    fn variable(&mut self, variable: Term) -> Poly {
        let Some(value) = self.definitions.get(&variable).cloned() else {
            return Poly::leaf(variable);
        };
        let Some(current) = self.substituted(&value) else { return (*value).clone() };
        // Spares the next look-up this chain of definitions.
        self.definitions.insert(variable, Rc::new(current.clone()));
        current
    }

    /// `poly` or its negation, whichever is natural if the facts tell, and whether they do.
    pub fn oriented(&mut self, poly: &Poly) -> (Poly, bool) {
        let range = self.range(poly);
        let known = range.is_natural() || range.is_at_most(&Int::ZERO);
        let flip = if known { !range.is_natural() } else { poly.leads_negative() };
        (if flip { poly.negated() } else { poly.clone() }, known)
    }

    /// |poly|.
    pub fn magnitude(&mut self, poly: &Poly) -> Poly {
        let (oriented, is_natural) = self.oriented(poly);
        if is_natural {
            return oriented;
        }
        // |k·x| = k·|x|, so that multiples share one leaf.
        let (inner, scale) = match oriented.clone().into_form() {
            (form, scale, offset) if (&offset % &scale).is_zero() => {
                (form.plus_constant(offset / &scale), scale)
            }
            _ => (oriented, Int::ONE),
        };
        let inner = self.algebra.term(&inner);
        Poly::monomial(&[self.algebra.terms.make(Op::Abs, &[inner])], scale)
    }

    fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Poly {
        let condition = match self.formula(condition, true) {
            Term::TRUE => return (*self.poly(then)).clone(),
            Term::FALSE => return (*self.poly(otherwise)).clone(),
            open => open,
        };
        let (then, otherwise) = (self.poly(then), self.poly(otherwise));
        self.either(condition, &then, &otherwise)
    }

    /// `then` if the simplified `condition` holds, else `otherwise`.
    pub(super) fn either(&mut self, condition: Term, then: &Poly, otherwise: &Poly) -> Poly {
        if then == otherwise || condition == Term::TRUE {
            return then.clone();
        }
        if condition == Term::FALSE {
            return otherwise.clone();
        }
        let (then, otherwise) = (self.algebra.term(then), self.algebra.term(otherwise));
        Poly::leaf(self.algebra.terms.ite(condition, then, otherwise))
    }
}
