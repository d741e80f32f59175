//! A polyhedron that holds every model of the facts, with a column for each monomial.
//!
//! Beyond the plain relaxation it knows how powers are ordered, and products of its rows.

use crate::algebra::{Algebra, Conflict, Poly, Range, Relation};
use crate::linear::polyhedra::{Polyhedron, RationalPoint, Row};
use crate::linear::powers::{self as orders, Pair};
use crate::linear::products::products;
use crate::linear::{Columns, relaxation, slacks};
use crate::presolve::{Goal, Journal};
use crate::simplify::Simplifier;
use crate::term::{Op, Term};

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
        let mut columns = Columns::default();
        let naturals = naturals(simplifier, &mut columns)?;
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
        self.polyhedron.is_feasible().then_some(()).ok_or(Conflict)?;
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

/// Polynomials that are at least 0 wherever the facts hold.
fn naturals(simplifier: &mut Simplifier, columns: &mut Columns) -> Option<Vec<Poly>> {
    let rows = relaxation::rows(simplifier);
    let mut naturals: Vec<Poly> =
        rows.iter().flat_map(|(poly, range)| slacks(poly, range)).collect();
    for index in 0..naturals.len() {
        let terms = &*simplifier.algebra.terms;
        let powers = naturals[index].leaves().filter(|&leaf| terms.op(leaf) == Op::Exp).count();
        let normal = (powers > 1).then(|| simplifier.normalised(&naturals[index])).flatten();
        naturals.extend(normal.filter(|normal| normal.len() < naturals[index].len()));
    }
    naturals.iter().for_each(|natural| _ = columns.row(natural));
    if columns.0.len() > MAX_COLUMNS {
        return None;
    }
    let leaves =
        columns.0.iter().filter(|monomial| monomial.len() == 1).map(|monomial| monomial[0]);
    let powers: Vec<Term> =
        leaves.filter(|&leaf| simplifier.algebra.terms.op(leaf) == Op::Exp).collect();
    for (index, &power) in powers.iter().enumerate() {
        naturals.extend(orders::secants(simplifier, power));
        naturals.extend(
            columns.0.iter().filter_map(|column| orders::above_product(simplifier, power, column)),
        );
        for &other in &powers[..index] {
            let Some(pair) = Pair::new(simplifier, power, other) else { continue };
            let Range { low, high } = simplifier.range(&pair.gap);
            naturals.extend(low.and_then(|low| pair.at_least(&low)));
            naturals.extend(high.and_then(|high| pair.at_most(&high)));
        }
    }
    let products = products(simplifier, columns, &naturals, MAX_COLUMNS - columns.0.len());
    Some([naturals, products].concat())
}
