//! A comparison of a polynomial with a number, in a canonical form.

use super::{Poly, Range};
use crate::number::{Int, ceil_div, floor_div};
use crate::term::Term;
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
}

impl Relation {
    /// Whether it holds between two numbers that compare as `ordering`.
    pub fn admits(self, ordering: Ordering) -> bool {
        match self {
            Self::AtMost => ordering.is_le(),
            Self::AtLeast => ordering.is_ge(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
        }
    }

    pub fn is_order(self) -> bool {
        matches!(self, Self::AtMost | Self::AtLeast)
    }

    /// The relation after both sides are negated.
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            _ => self,
        }
    }
}

/// What a comparison simplifies to.
#[derive(Clone)]
pub enum Atom {
    Constraint(Constraint),
    Formula(Term),
}

/// `form relation bound`, where the form is as [`Poly::into_form`] gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub form: Rc<Poly>,
    pub relation: Relation,
    pub bound: Int,
}

impl Constraint {
    /// `poly relation 0`, or its truth value if that does not depend on the leaves.
    pub fn new(poly: Poly, relation: Relation) -> Result<Self, bool> {
        if let Some(value) = poly.as_constant() {
            return Err(relation.admits(value.cmp(&Int::ZERO)));
        }
        let (form, scale, offset) = poly.into_form();
        let (relation, scale, target) = match scale < Int::ZERO {
            true => (relation.mirrored(), -scale, offset),
            false => (relation, scale, -offset),
        };
        let bound = match relation {
            Relation::AtLeast => ceil_div(&target, &scale),
            _ => floor_div(&target, &scale),
        };
        if !relation.is_order() && &bound * scale != target {
            return Err(relation == Relation::Unequal);
        }
        Ok(Self { form: Rc::new(form), relation, bound })
    }

    /// The polynomial that is compared with 0.
    pub fn difference(&self) -> Poly {
        (*self.form).clone().plus_constant(-&self.bound)
    }

    /// For an inequality, the polynomial that it says is at least 0.
    pub fn slack(&self) -> Option<Poly> {
        let difference = self.relation.is_order().then(|| self.difference())?;
        Some(if self.relation == Relation::AtLeast { difference } else { difference.negated() })
    }

    /// Whether it says that the form is positive, or that it is negative.
    pub fn is_strict_sign(&self) -> bool {
        match self.relation {
            Relation::AtLeast => self.bound.is_one(),
            Relation::AtMost => self.bound == Int::NEG_ONE,
            _ => false,
        }
    }

    pub fn negated(self) -> Self {
        let (relation, bound) = match self.relation {
            Relation::AtMost => (Relation::AtLeast, self.bound + 1),
            Relation::AtLeast => (Relation::AtMost, self.bound - 1),
            Relation::Equal => (Relation::Unequal, self.bound),
            Relation::Unequal => (Relation::Equal, self.bound),
        };
        Self { form: self.form, relation, bound }
    }

    /// The values of the form that it allows, apart from the hole that `Unequal` makes.
    pub fn range(&self) -> Range {
        match self.relation {
            Relation::AtMost => Range::at_most(self.bound.clone()),
            Relation::AtLeast => Range::at_least(self.bound.clone()),
            Relation::Equal => Range::point(self.bound.clone()),
            Relation::Unequal => Range::ALL,
        }
    }

    /// Its truth value, if that is the same for all values of the form in `range`.
    pub fn truth_within(&self, range: &Range) -> Option<bool> {
        let bound = &self.bound;
        if !range.contains(bound) {
            let side = if range.is_at_least(bound) { Ordering::Greater } else { Ordering::Less };
            return Some(self.relation.admits(side));
        }
        match self.relation {
            Relation::AtMost => range.is_at_most(bound).then_some(true),
            Relation::AtLeast => range.is_at_least(bound).then_some(true),
            relation => range.as_point().map(|_| relation == Relation::Equal),
        }
    }
}
