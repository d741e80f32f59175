//! Fourier–Motzkin elimination over the integers: it refutes linear rows or suggests a point.
//!
//! Each new row is a positive combination of two old ones, rounded to integers, so a conflict is a
//! proof. Rows may be dropped to save work, and so the point is only a guess.

use super::guess;
use super::relaxation::Rows;
use crate::algebra::{Algebra, Conflict, Monomial, Poly, Range};
use crate::limits::meter;
use crate::number::Int;
use crate::term::{Map, Model, Terms};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Only this many of the shortest lower and upper bounds are combined.
const MAX_SIDE: usize = 12;
const MAX_COEFFICIENT_BITS: usize = 4096;

#[derive(Default)]
struct System(IndexMap<Poly, Range, FxBuildHasher>);

impl System {
    fn add(&mut self, row: Poly, range: &Range) -> Result<(), Conflict> {
        if let Some(value) = row.as_constant() {
            return range.contains(value).then_some(()).ok_or(Conflict);
        }
        let (form, scale, offset) = row.into_form();
        let range = range.plus(&Range::point(-offset)).unscaled(&scale);
        if range == Range::ALL || form.coefficient_bits() > MAX_COEFFICIENT_BITS {
            return Ok(());
        }
        let known = self.0.entry(form).or_default();
        *known = range.meet(known);
        if known.is_empty() { Err(Conflict) } else { Ok(()) }
    }

    /// The column whose elimination adds the fewest rows. Among cheap ones the variables of
    /// `nonlinear` terms go last, so that they get their values first.
    fn next_column(&self, terms: &Terms, nonlinear: u64) -> Option<Monomial> {
        let mut sides: Map<&Monomial, (usize, usize, bool)> = Map::default();
        for (form, range) in &self.0 {
            for (monomial, c) in form.terms() {
                meter::charge(3);
                let (below, above, fixed) = sides.entry(monomial).or_default();
                let (low, high) =
                    (usize::from(range.low.is_some()), usize::from(range.high.is_some()));
                *below += if *c > Int::ZERO { low } else { high };
                *above += if *c > Int::ZERO { high } else { low };
                *fixed |= range.as_point().is_some();
            }
        }
        let rank = |(monomial, (below, above, fixed)): &(&Monomial, (usize, usize, bool))| {
            let growth = if *fixed { 0 } else { (below * above).saturating_sub(below + above) };
            let class = match monomial[..] {
                [leaf] if terms.is_var(leaf) => {
                    2 * u8::from(terms.symbol_mask(leaf) & nonlinear != 0)
                }
                _ => 1,
            };
            (growth / 8, class, growth, std::cmp::Reverse((monomial.len(), (*monomial).clone())))
        };
        sides.into_iter().min_by_key(rank).map(|(monomial, _)| monomial.clone())
    }

    /// Returns the rows that held `column`.
    fn eliminate(&mut self, column: &Monomial) -> Result<Rows, Conflict> {
        let rows: Rows =
            self.0.extract_if(.., |form, _| form.coefficient(column).is_some()).collect();
        // Each bound as a polynomial that is at least 0, with the column's coefficient in it.
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for (form, range) in &rows {
            let above_low = range.low.as_ref().map(|low| form.clone().plus_constant(-low));
            let below_high =
                range.high.as_ref().map(|high| form.negated().plus_constant(high.clone()));
            for bound in above_low.into_iter().chain(below_high) {
                let c = bound.coefficient(column).cloned().unwrap_or_default();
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
        Ok(rows)
    }
}

/// Values for the variables of `rows` that satisfy them, with luck.
pub fn solve(algebra: &mut Algebra, rows: Rows) -> Result<Model, Conflict> {
    let mut system = System::default();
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
    let mut steps = Vec::new();
    while !algebra.is_exhausted() {
        let Some(column) = system.next_column(algebra.terms, nonlinear) else { break };
        let rows = system.eliminate(&column)?;
        steps.push((column, rows));
    }
    Ok(guess::back_substitute(algebra.terms, steps))
}
