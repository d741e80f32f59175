//! A polyhedron that holds every model of the facts, with a column for each monomial.

use crate::algebra::{Algebra, Conflict, Poly, Relation};
use crate::linear::polyhedra::{Polyhedron, RationalPoint, Row};
use crate::linear::{Columns, Purpose, Relaxation};
use crate::presolve::{Goal, Journal};
use crate::simplify::Simplifier;

/// The edges take space and time by the square of this.
const MAX_COLUMNS: usize = 96;

pub struct LinearModel {
    columns: Columns,
    polyhedron: Polyhedron,
    /// Points of the polyhedron. They spare most calls of the simplex method.
    witnesses: Vec<RationalPoint>,
}

impl LinearModel {
    /// Nothing if it would be too large.
    pub fn new(simplifier: &mut Simplifier, journal: Journal, goal: &Goal) -> Option<Self> {
        let (mut columns, naturals) =
            Relaxation::new(simplifier, Purpose::Bounding).strengthened(simplifier, MAX_COLUMNS)?;
        let mut polyhedron = Polyhedron::new(0);
        for natural in naturals {
            polyhedron.add(columns.row(&natural));
            let holds = |algebra: &mut Algebra| algebra.compare(natural, Relation::AtLeast);
            journal.audit(simplifier.algebra.terms, goal, "word-rows", holds);
        }
        polyhedron.widen(columns.0.len());
        Some(Self { columns, polyhedron, witnesses: Vec::new() })
    }

    pub fn check(&mut self) -> Result<(), Conflict> {
        Conflict::unless(self.polyhedron.is_feasible())?;
        if self.witnesses.is_empty() {
            self.witnesses.push(self.polyhedron.vertex().clone());
        }
        Ok(())
    }

    /// Nothing if it has a monomial that the model does not know.
    fn row(&mut self, natural: &Poly) -> Option<Row> {
        let is_known = natural.terms().iter().all(|term| self.columns.0.contains(&term.0));
        is_known.then(|| self.columns.row(natural).tightened())
    }

    pub fn assume(&mut self, naturals: &[Poly]) -> Result<(), Conflict> {
        for natural in naturals {
            let Some(row) = self.row(natural) else { continue };
            self.witnesses.retain(|witness| row.holds_at(witness));
            self.polyhedron.add(row);
        }
        self.check()
    }

    /// Whether all `naturals` may be at least 0.
    pub fn admits(&mut self, naturals: &[Poly]) -> bool {
        let rows: Vec<Row> = naturals.iter().filter_map(|natural| self.row(natural)).collect();
        if self.witnesses.iter().any(|witness| rows.iter().all(|row| row.holds_at(witness))) {
            return true;
        }
        let mut part = self.polyhedron.with(rows);
        part.is_feasible().then(|| self.witnesses.push(part.vertex().clone())).is_some()
    }

    /// Which of two cases holds, if the other cannot.
    pub fn answer(&mut self, [no, yes]: &[Vec<Poly>; 2]) -> Option<bool> {
        if !self.admits(no) { Some(true) } else { (!self.admits(yes)).then_some(false) }
    }
}
