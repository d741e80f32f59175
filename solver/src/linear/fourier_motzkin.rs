//! Fourier–Motzkin elimination over the integers: it refutes linear rows or suggests a point.
//!
//! Each new row is a positive combination of two old ones, rounded to integers, so a conflict is a
//! proof. Rows may be dropped to save work, and so the point is only a guess.

use super::back_substitution::back_substitute;
use super::{Rows, slacks};
use crate::algebra::{Algebra, Conflict, Monomial, Poly, Range};
use crate::limits::meter;
use crate::number::Int;
use crate::term::Model;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Only this many of the shortest lower and upper bounds are combined.
const MAX_SIDE: usize = 12;
const MAX_COEFFICIENT_BITS: usize = 4096;

/// Among cheap columns the variables of nonlinear terms go last, so that they get their values first.
type Rank = (usize, u8, usize, Reverse<(usize, Monomial)>);

#[derive(Default)]
struct Column {
    /// Positions in the system, also of rows that are gone.
    rows: SmallVec<[usize; 6]>,
    /// How many rows bound it from below, from above, and by an equation.
    counts: [usize; 3],
    class: u8,
    is_stale: bool,
}

impl Column {
    /// The lowest is that whose elimination adds the fewest rows.
    fn rank(&self, monomial: &Monomial) -> Rank {
        let [below, above, fixed] = self.counts;
        let growth = if fixed > 0 { 0 } else { (below * above).saturating_sub(below + above) };
        (growth / 8, self.class, growth, Reverse((monomial.len(), monomial.clone())))
    }
}

#[derive(Default)]
pub struct Elimination {
    /// A row that is gone has no bound.
    rows: IndexMap<Poly, Range, FxBuildHasher>,
    columns: IndexMap<Monomial, Column, FxBuildHasher>,
    /// The positions of the columns whose rank is not yet in the queue. It also holds old ranks.
    stale: Vec<usize>,
    queue: BinaryHeap<Reverse<(Rank, usize)>>,
}

impl Elimination {
    pub fn add(&mut self, row: Poly, range: &Range) -> Result<(), Conflict> {
        if let Some(value) = row.as_constant() {
            return Conflict::unless(range.contains(value));
        }
        let (form, scale, offset) = row.into_form();
        let range = range.plus(&Range::point(-offset)).unscaled(&scale);
        if range == Range::ALL || form.coefficient_bits() > MAX_COEFFICIENT_BITS {
            return Ok(());
        }
        let entry = self.rows.entry(form);
        let position = entry.index();
        let range = range.meet(entry.or_default());
        Conflict::unless(!range.is_empty())?;
        self.replace(position, range);
        Ok(())
    }

    /// Gives a row another range, and returns the old one.
    fn replace(&mut self, position: usize, new: Range) -> Range {
        let (form, range) = self.rows.get_index_mut(position).expect("it is a row's position");
        let old = std::mem::replace(range, new);
        let ends =
            |range: &Range| [range.low.is_some(), range.high.is_some(), range.as_point().is_some()];
        let (before, after) = (ends(&old), ends(range));
        for (monomial, c) in form.terms().iter().filter(|_| before != after) {
            meter::charge(4);
            let entry = self.columns.entry(monomial.clone());
            let index = entry.index();
            let column = entry.or_default();
            let sides = if *c > Int::ZERO { [0, 1, 2] } else { [1, 0, 2] };
            for (count, end) in column.counts.iter_mut().zip(sides) {
                *count = *count + usize::from(after[end]) - usize::from(before[end]);
            }
            column.rows.extend((old == Range::ALL).then_some(position));
            self.stale.extend((!std::mem::replace(&mut column.is_stale, true)).then_some(index));
        }
        old
    }

    /// The position of the column to eliminate next.
    pub fn next_column(&mut self) -> Option<usize> {
        for index in self.stale.drain(..) {
            meter::charge(6);
            let (monomial, column) = self.columns.get_index_mut(index)?;
            column.is_stale = false;
            self.queue.push(Reverse((column.rank(monomial), index)));
        }
        loop {
            let Reverse((rank, index)) = self.queue.pop()?;
            let (monomial, column) = self.columns.get_index(index)?;
            if column.counts != [0; 3] && rank == column.rank(monomial) {
                return Some(index);
            }
        }
    }

    pub fn monomial(&self, index: usize) -> &Monomial {
        self.columns.get_index(index).expect("it is a column's position").0
    }

    /// Whether eliminating the column keeps just the integer solutions, and adds at most two rows.
    pub fn is_cheap_and_exact(&self, index: usize) -> bool {
        let [below, above, _] = self.columns[index].counts;
        let is_cheap = below * above <= below + above + 2 && below.max(above) <= MAX_SIDE;
        below * above == 0
            || is_cheap && {
                let rows =
                    self.columns[index].rows.iter().filter_map(|&row| self.rows.get_index(row));
                let bounds: Vec<Poly> =
                    rows.flat_map(|(form, range)| slacks(form, range)).collect();
                let scales =
                    || bounds.iter().filter_map(|bound| bound.coefficient(self.monomial(index)));
                bounds.iter().all(|bound| bound.coefficient_bits() <= MAX_COEFFICIENT_BITS / 4)
                    && (scales().all(|c| *c <= Int::ONE) || scales().all(|c| *c >= Int::NEG_ONE))
            }
    }

    /// Ranks the columns of `rows` behind the one at `index`.
    pub fn postpone_neighbours(&mut self, index: usize, rows: &Rows) {
        let class = self.columns[index].class.saturating_add(1);
        for (monomial, _) in rows.iter().flat_map(|(form, _)| form.terms()) {
            self.columns[monomial].class = class.max(self.columns[monomial].class);
        }
    }

    pub fn into_rows(self) -> Rows {
        self.rows.into_iter().filter(|(_, range)| *range != Range::ALL).collect()
    }

    /// Returns the column at `index`, and the rows that held it.
    pub fn eliminate(&mut self, index: usize) -> Result<(Monomial, Rows), Conflict> {
        let positions = std::mem::take(&mut self.columns[index].rows);
        let column = self.monomial(index).clone();
        let mut rows = Rows::new();
        for position in positions {
            let range = self.replace(position, Range::ALL);
            let form = self.rows.get_index(position).filter(|_| range != Range::ALL);
            rows.extend(form.map(|(form, _)| (form.clone(), range)));
        }
        // Each bound as a polynomial that is at least 0, with the column's coefficient in it.
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for (form, range) in &rows {
            for bound in slacks(form, range) {
                let c = bound.coefficient(&column).cloned().unwrap_or_default();
                let side = if c > Int::ZERO { &mut lower } else { &mut upper };
                side.push((bound, c, range.as_point().is_some()));
            }
        }
        for side in [&mut lower, &mut upper] {
            side.sort_by_key(|(bound, _, is_equation)| (!is_equation, bound.len()));
        }
        // An equation substitutes for the column, so it alone needs to meet the other rows.
        let has_equation = lower.first().is_some_and(|bound| bound.2);
        let limit = if has_equation { usize::MAX } else { MAX_SIDE };
        for (i, (low, low_c, _)) in lower.iter().enumerate().take(limit) {
            let partners = if has_equation && i > 0 { 1 } else { limit };
            for (high, high_c, _) in upper.iter().take(partners) {
                self.add(low.scaled(&-high_c).plus_times(low_c, high), &Range::at_least(0))?;
            }
        }
        Ok((column, rows))
    }
}

/// Values for the variables of `rows` that satisfy them, with luck.
pub fn solve(algebra: &mut Algebra, rows: Rows) -> Result<Model, Conflict> {
    let mut system = Elimination::default();
    let mut nonlinear = 0;
    for (row, range) in rows {
        for (monomial, _) in row.terms() {
            let compound =
                monomial.iter().filter(|&&leaf| monomial.len() > 1 || !algebra.terms.is_var(leaf));
            nonlinear =
                compound.fold(nonlinear, |mask, &leaf| mask | algebra.terms.symbol_mask(leaf));
        }
        system.add(row, &range)?;
    }
    for (monomial, column) in &mut system.columns {
        column.class = match monomial[..] {
            [leaf] if algebra.terms.is_var(leaf) => {
                2 * u8::from(algebra.terms.symbol_mask(leaf) & nonlinear != 0)
            }
            _ => 1,
        };
    }
    let mut steps = Vec::new();
    while !algebra.is_exhausted() {
        let Some(column) = system.next_column() else { break };
        steps.push(system.eliminate(column)?);
    }
    Ok(back_substitute(algebra.terms, steps))
}
