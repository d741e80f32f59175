//! A conjunction of literals, indexed so that clashes and repetitions show at once.

use super::{Constraint, Poly, Range, Relation};
use crate::limits::meter;
use crate::number::Int;
use crate::term::{Map, Term};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The facts contradict each other.
#[derive(Debug, PartialEq, Eq)]
pub struct Conflict;

impl Conflict {
    pub fn unless(holds: bool) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self) }
    }
}

/// The values that a form may take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    pub range: Range,
    /// Excluded values strictly inside the range.
    pub holes: BTreeSet<Int>,
}

/// Whatever reads or copies all of them charges the meter.
#[derive(Debug, Default)]
pub struct Facts {
    domains: IndexMap<Rc<Poly>, Domain, FxBuildHasher>,
    /// Where the forms that are a single leaf stand in `domains`.
    leaves: Map<Term, usize>,
    /// Atoms outside integer arithmetic.
    truths: IndexMap<Term, bool, FxBuildHasher>,
}

impl Clone for Facts {
    fn clone(&self) -> Self {
        meter::charge(16 + 4 * self.len());
        Self {
            domains: self.domains.clone(),
            leaves: self.leaves.clone(),
            truths: self.truths.clone(),
        }
    }
}

impl PartialEq for Facts {
    fn eq(&self, other: &Self) -> bool {
        meter::charge(2 * self.len());
        self.domains == other.domains && self.truths == other.truths
    }
}

impl Facts {
    pub fn len(&self) -> usize {
        self.domains.len() + self.truths.len()
    }

    /// The same truths, beside other constraints.
    pub fn with_only(&self, constraints: Vec<Constraint>) -> Result<Self, Conflict> {
        let mut facts = Self { truths: self.truths().collect(), ..Self::default() };
        constraints.into_iter().try_for_each(|constraint| facts.add(constraint))?;
        Ok(facts)
    }

    pub fn add(&mut self, constraint: Constraint) -> Result<(), Conflict> {
        let range = constraint.range();
        let hole = (constraint.relation == Relation::Unequal).then_some(constraint.bound);
        self.restrict(constraint.form, &range, hole)
    }

    pub fn add_bound(&mut self, poly: Poly, range: &Range) -> Result<(), Conflict> {
        if let Some(value) = poly.as_constant() {
            return Conflict::unless(range.contains(value));
        }
        let (form, scale, offset) = poly.into_form();
        self.restrict(Rc::new(form), &range.plus(&Range::point(-offset)).unscaled(&scale), None)
    }

    fn restrict(
        &mut self,
        form: Rc<Poly>,
        range: &Range,
        hole: Option<Int>,
    ) -> Result<(), Conflict> {
        meter::charge(8 + form.len());
        let leaf = form.as_leaf();
        let entry = self.domains.entry(form);
        self.leaves.extend(leaf.map(|leaf| (leaf, entry.index())));
        let Domain { range: known, holes } = entry.or_default();
        *known = std::mem::take(known).meet(range);
        holes.extend(hole);
        if let Some(low) = &mut known.low {
            while holes.first().is_some_and(|first| first <= low) {
                *low += u8::from(holes.pop_first().as_ref() == Some(low));
            }
        }
        if let Some(high) = &mut known.high {
            while holes.last().is_some_and(|last| last >= high) {
                *high -= u8::from(holes.pop_last().as_ref() == Some(high));
            }
        }
        Conflict::unless(!known.is_empty())
    }

    pub fn add_truth(&mut self, atom: Term, value: bool) -> Result<(), Conflict> {
        Conflict::unless(*self.truths.entry(atom).or_insert(value) == value)
    }

    pub fn domain(&self, form: &Poly) -> Option<&Domain> {
        meter::charge(2 + form.len());
        self.domains.get(form)
    }

    pub fn leaf_domain(&self, leaf: Term) -> Option<&Domain> {
        self.leaves.get(&leaf).map(|&index| &self.domains[index])
    }

    pub fn leaf_range(&self, leaf: Term) -> Range {
        self.leaf_domain(leaf).map_or(Range::ALL, |domain| domain.range.clone())
    }

    pub fn truth(&self, atom: Term) -> Option<bool> {
        self.truths.get(&atom).copied()
    }

    pub fn domains(&self) -> impl ExactSizeIterator<Item = (&Rc<Poly>, &Domain)> {
        self.domains.iter().inspect(|_| meter::charge(1))
    }

    /// Each form that has a single value.
    pub fn equations(&self) -> impl Iterator<Item = (&Rc<Poly>, &Int)> {
        self.domains().filter_map(|(form, domain)| Some((form, domain.range.as_point()?)))
    }

    /// With repetitions.
    pub fn leaves(&self) -> Vec<Term> {
        self.domains().flat_map(|(form, _)| form.leaves()).collect()
    }

    pub fn truths(&self) -> impl ExactSizeIterator<Item = (Term, bool)> {
        self.truths.iter().map(|(&atom, &value)| (atom, value)).inspect(|_| meter::charge(1))
    }

    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        self.domains().flat_map(|(form, Domain { range, holes })| {
            let ends = match range.as_point() {
                Some(value) => [Some((Relation::Equal, value)), None],
                None => [
                    range.low.as_ref().map(|low| (Relation::AtLeast, low)),
                    range.high.as_ref().map(|high| (Relation::AtMost, high)),
                ],
            };
            let holes = holes.iter().map(|hole| (Relation::Unequal, hole));
            let constraint = |(relation, bound): (Relation, &Int)| Constraint {
                form: form.clone(),
                relation,
                bound: bound.clone(),
            };
            ends.into_iter().flatten().chain(holes).map(constraint).inspect(|_| meter::charge(2))
        })
    }
}
