//! The simplex method on a vertex and its edges, in integers alone.
//!
//! Along each edge one row grows, and the other rows of the vertex stay 0. All vectors are columns
//! of the adjugate of those rows, so the divisions are exact (Bareiss). A vector that a step does
//! not turn keeps its old scale, which keeps sparse systems cheap. Ties go to the first row, which
//! rules out cycles (Bland).

use super::{RationalPoint, Row};
use crate::limits::meter;
use crate::number::Int;
use std::rc::Rc;

#[derive(Clone)]
struct Edge {
    direction: Rc<RationalPoint>,
    /// The row that grows along it. Without one, it may be taken either way.
    row: Option<usize>,
}

#[derive(Clone)]
pub struct Polyhedron {
    rows: Vec<Rc<Row>>,
    vertex: RationalPoint,
    edges: Vec<Edge>,
    determinant: Int,
}

impl Polyhedron {
    /// All of a space with this many columns.
    pub fn new(columns: usize) -> Self {
        let vertex = RationalPoint::whole(Vec::new());
        let mut all = Self { rows: Vec::new(), vertex, edges: Vec::new(), determinant: Int::ONE };
        all.widen(columns);
        all
    }

    pub fn columns(&self) -> usize {
        self.edges.len()
    }

    /// Adds free columns until there are this many.
    pub fn widen(&mut self, columns: usize) {
        if columns <= self.columns() {
            return;
        }
        meter::charge(columns * columns / 4);
        self.vertex.numerators.resize(columns, Int::ZERO);
        for edge in &mut self.edges {
            Rc::make_mut(&mut edge.direction).numerators.resize(columns, Int::ZERO);
        }
        for column in self.columns()..columns {
            let mut unit = vec![Int::ZERO; columns];
            unit[column] = Int::ONE;
            self.edges.push(Edge { direction: Rc::new(RationalPoint::whole(unit)), row: None });
        }
    }

    /// The row is tightened, so only its integer points are sure to stay.
    pub fn add(&mut self, row: Row) {
        self.rows.push(Rc::new(row.tightened()));
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().map(|row| &**row)
    }

    /// It satisfies the rows once [`Self::is_feasible`] has said so.
    pub fn vertex(&self) -> &RationalPoint {
        &self.vertex
    }

    /// A copy with more rows.
    pub fn with(&self, rows: impl IntoIterator<Item = Row>) -> Self {
        meter::charge(10 + self.rows.len() / 2 + self.columns());
        let mut part = self.clone();
        rows.into_iter().for_each(|row| part.add(row));
        part
    }

    /// Whether there is a rational point.
    pub fn is_feasible(&mut self) -> bool {
        while let Some(violated) = self.rows.iter().position(|row| !row.holds_at(&self.vertex)) {
            let Some((edge, _)) = self.rising_edge(&self.rows[violated]) else { return false };
            self.step(edge, violated);
        }
        true
    }

    /// Once [`Self::is_feasible`] has failed: rows by their number, with positive multipliers under
    /// which they add up to a negative constant (Farkas).
    pub fn conflict(&self) -> Vec<(usize, Int)> {
        let violated = self.rows.iter().position(|row| !row.holds_at(&self.vertex));
        let violated = violated.expect("there is no point");
        let mut multipliers = vec![(violated, Int::ONE)];
        for Edge { direction, row } in &self.edges {
            let fall = -self.rows[violated].slope(&direction.numerators);
            let Some(row) = row.filter(|_| !fall.is_zero()) else { continue };
            let rise = self.rows[row].slope(&direction.numerators);
            let scaled = fall * &multipliers[0].1;
            let shared = scaled.gcd(&rise);
            let missing = rise / &shared;
            multipliers.iter_mut().for_each(|(_, multiplier)| *multiplier *= &missing);
            multipliers.push((row, scaled / shared));
        }
        multipliers
    }

    /// The floor of the largest value of `objective`, if it has one. The vertex is feasible.
    pub fn maximum(&mut self, objective: &Row) -> Option<Int> {
        while let Some((edge, sign)) = self.rising_edge(objective) {
            let direction = &self.edges[edge].direction.numerators;
            let mut nearest: Option<(usize, Int, Int)> = None;
            for (index, row) in self.rows.iter().enumerate() {
                let slope = row.slope(direction);
                if slope.signum() != -&sign {
                    continue;
                }
                let (slack, speed) = (row.scaled_value(&self.vertex), slope.abs());
                if nearest.as_ref().is_none_or(|(_, far, fast)| &slack * fast < far * &speed) {
                    nearest = Some((index, slack, speed));
                }
            }
            self.step(edge, nearest?.0);
        }
        Some(objective.floor(&self.vertex))
    }

    /// An edge along which `row` can grow, and the sign of the way to take it.
    fn rising_edge(&self, row: &Row) -> Option<(usize, Int)> {
        let mut best: Option<usize> = None;
        for (index, edge) in self.edges.iter().enumerate().rev() {
            if edge.row.is_some() && best.is_some_and(|best| self.edges[best].row < edge.row) {
                continue;
            }
            let sign = row.slope(&edge.direction.numerators).signum();
            if edge.row.is_none() && !sign.is_zero() {
                return Some((index, sign));
            } else if sign.is_one() {
                best = Some(index);
            }
        }
        best.map(|index| (index, Int::ONE))
    }

    /// Moves along the edge `taken` until the row `reached` is 0.
    fn step(&mut self, taken: usize, reached: usize) {
        let (row, old) = (self.rows[reached].clone(), &self.edges[taken].direction);
        let factor = &self.determinant * row.slope(&old.numerators).signum();
        let current = |value: &Int| Int::cross([value, &factor], [&Int::ZERO; 2], &old.scale);
        let direction: Vec<Int> = old.numerators.iter().map(current).collect();
        let pivot = row.slope(&direction);
        let turned = |vector: &RationalPoint, value: &Int| {
            meter::charge(4 + direction.len() / 2);
            let entry = |(own, along)| Int::cross([own, &pivot], [along, value], &vector.scale);
            let numerators = vector.numerators.iter().zip(&direction).map(entry).collect();
            RationalPoint { numerators, scale: pivot.clone() }
        };
        self.vertex = turned(&self.vertex, &row.scaled_value(&self.vertex));
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let slope = row.slope(&edge.direction.numerators);
            if index != taken && !slope.is_zero() {
                edge.direction = Rc::new(turned(&edge.direction, &slope));
            }
        }
        let direction = Rc::new(RationalPoint { numerators: direction, scale: pivot.clone() });
        (self.edges[taken], self.determinant) = (Edge { direction, row: Some(reached) }, pivot);
    }
}
