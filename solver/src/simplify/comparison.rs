//! The simplifier's rules for comparisons of numbers.

use super::{Powers, Simplifier};
use crate::algebra::{Atom, Constraint, Monomial, Poly, Relation, Sum};
use crate::limits::deep;
use crate::number::Int;
use crate::term::{Op, Sort, Term};

impl Simplifier<'_, '_> {
    /// `formula` or its negation, if it compares two numbers that have polynomials.
    pub fn comparison(&mut self, formula: Term, positive: bool) -> Option<Atom> {
        let terms = &*self.algebra.terms;
        let (relation, offset) = match (terms.op(formula), positive) {
            (Op::Le, true) => (Relation::AtMost, 0),
            (Op::Le, false) => (Relation::AtLeast, -1),
            (Op::Lt, true) => (Relation::AtMost, 1),
            (Op::Lt, false) => (Relation::AtLeast, 0),
            (Op::Eq, true) => (Relation::Equal, 0),
            (Op::Eq, false) => (Relation::Unequal, 0),
            _ => return None,
        };
        let [left, right] = *terms.args(formula) else { return None };
        let difference = match terms.sort(left) {
            Sort::Int => {
                let mut sum = Sum::default();
                self.accumulate(&mut sum, Int::ONE, left);
                self.accumulate(&mut sum, Int::NEG_ONE, right);
                sum.finish()
            }
            Sort::Real => self.with_sign_of_difference(left, right, relation.is_order())?,
            _ => return None,
        };
        Some(self.atom(difference.plus_constant(offset), relation))
    }

    /// A fact under the definitions and the other facts.
    pub fn restate(&mut self, fact: Constraint) -> Atom {
        let restated = match fact.form.as_leaf() {
            // What the fact says about its own leaf must not simplify it away.
            Some(leaf) if !self.algebra.terms.is_var(leaf) => {
                Some(self.unpinned(leaf)).filter(|poly| poly.as_leaf() != Some(leaf))
            }
            _ => self.substituted(&fact.form),
        };
        match restated {
            Some(poly) => self.atom(poly.plus_constant(-fact.bound), fact.relation),
            None => self.judge(fact),
        }
    }

    /// `poly relation 0`. Of the facts it uses only those on single leaves, and none on its own
    /// form, so the result can stand in for a fact.
    pub fn atom(&mut self, poly: Poly, relation: Relation) -> Atom {
        let merges = self.powers == Powers::Merged && poly.degree() > 1;
        match Constraint::new(if merges { self.merged(&poly) } else { poly }, relation) {
            Ok(constraint) => self.judge(constraint),
            Err(truth) => Atom::Formula(truth.into()),
        }
    }

    /// Whether the facts show that `poly` is at least 0, if need be by the signs of its factors.
    pub fn is_natural(&mut self, poly: &Poly) -> bool {
        self.range(poly).is_natural()
            || poly.degree() > 1 && {
                let atom = self.atom(poly.clone(), Relation::AtLeast);
                self.nested(atom) == Term::TRUE
            }
    }

    fn judge(&mut self, constraint: Constraint) -> Atom {
        let leaf = constraint.form.as_leaf();
        let range = match leaf {
            Some(leaf) => self.inherent_range(leaf),
            None => self.range_by_leaves(&constraint.form),
        };
        if let Some(truth) = constraint.truth_within(&range) {
            return Atom::Formula(truth.into());
        }
        let simpler = self.by_flag(&constraint).or_else(|| self.by_signs(&constraint));
        simpler.unwrap_or(Atom::Constraint(constraint))
    }

    /// A test of a choice between two numerals is one of its condition: `ite(c, 1, 0) ≠ 0` is c.
    fn by_flag(&mut self, Constraint { form, relation, bound }: &Constraint) -> Option<Atom> {
        let (terms, leaf) = (&*self.algebra.terms, form.as_leaf()?);
        if terms.op(leaf) != Op::Ite {
            return None;
        }
        let args = terms.args(leaf);
        let passes = |at: usize| Some(relation.admits(terms.as_int(args[at])?.cmp(bound)));
        Some(Atom::Formula(match (passes(1)?, passes(2)?) {
            (then, otherwise) if then == otherwise => then.into(),
            (then, _) => self.formula(args[0], then),
        }))
    }

    /// Breaks a comparison with 0 down to the signs of its parts, which may be shared.
    fn by_signs(&mut self, constraint: &Constraint) -> Option<Atom> {
        let leaf = constraint.form.as_leaf();
        let has_parts = match leaf {
            Some(leaf) => self.algebra.terms.op(leaf) == Op::Exp,
            None => constraint.form.degree() > 1,
        };
        if !has_parts || !(constraint.bound.is_zero() || constraint.is_strict_sign()) {
            return None;
        }
        if let Some(known) = self.memo.sign_tests.get(constraint) {
            return known.clone();
        }
        let simpler = deep(|| match leaf {
            Some(leaf) => self.vanishing_power(leaf, constraint),
            None => self.without_common_factor(constraint),
        });
        self.memo.sign_tests.insert(constraint.clone(), simpler.clone());
        simpler
    }

    /// A power is 0 just if its base is and its exponent is not.
    fn vanishing_power(&mut self, leaf: Term, constraint: &Constraint) -> Option<Atom> {
        if constraint.relation.is_order() {
            return None;
        }
        let (base, exponent) = self.algebra.operands(leaf, Op::Exp)?;
        let is_zero = constraint.relation == Relation::Equal;
        let opposite = constraint.clone().negated().relation;
        let parts = [((*base).clone(), constraint.relation), ((*exponent).clone(), opposite)];
        Some(self.connect_atoms(is_zero, parts))
    }

    /// A product's sign is that of its factors, so a comparison with 0 can drop or split off a
    /// leaf that all monomials share.
    fn without_common_factor(&mut self, constraint: &Constraint) -> Option<Atom> {
        let Constraint { form, relation, bound } = constraint;
        let candidates: Monomial = form.terms()[0].0.clone();
        for leaf in candidates {
            let Some(rest) = form.divided_by(leaf) else { continue };
            let range = self.leaf_range(leaf);
            if range.is_positive() || range.is_negative() {
                let rest = if range.is_negative() { rest.negated() } else { rest };
                return Some(self.atom(rest.plus_constant(-bound), *relation));
            }
            if !relation.is_order() {
                let factors = [(Poly::leaf(leaf), *relation), (rest, *relation)];
                return Some(self.connect_atoms(*relation == Relation::Unequal, factors));
            }
        }
        None
    }

    fn connect_atoms(&mut self, all: bool, parts: [(Poly, Relation); 2]) -> Atom {
        let parts = parts.map(|(poly, relation)| match deep(|| self.atom(poly, relation)) {
            Atom::Constraint(constraint) => self.algebra.literal(&constraint),
            Atom::Formula(formula) => formula,
        });
        Atom::Formula(self.connect(all, &parts))
    }
}
