//! Finds an integer point of a polyhedron, or that there is none, in the manner of Lenstra.
//!
//! If no row is bounded above, the polyhedron holds a unit cube, whose centre rounds to an integer
//! point. Otherwise it meets finitely many parallel lattice planes, and each has a dimension less.
//! So the search ends. Lattice reduction picks planes of which there are few.

use super::lattice::Basis;
use super::{Polyhedron, Row};
use crate::limits::deep;
use crate::number::{Int, ceil_div, floor_div};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// For the reduction, a direction without a bound counts as this many steps long.
const UNBOUNDED_STEPS: f64 = 1e9;

pub fn integer_point(polyhedron: &Polyhedron) -> Option<Vec<Int>> {
    solve(polyhedron.rows().cloned().collect(), polyhedron.columns())
}

/// Linear forms that are all integers just at the integer points. The polyhedron, which is feasible,
/// tends to be narrowest along the first.
pub fn narrow_forms(polyhedron: &Polyhedron) -> Vec<Row> {
    let (mut polyhedron, columns) = (polyhedron.clone(), polyhedron.columns());
    let rows = strongest(polyhedron.rows().cloned().collect()).unwrap_or_default();
    let widths: Vec<Option<Int>> = rows.iter().map(|row| polyhedron.maximum(row)).collect();
    let mut basis = Basis::new(&rows, columns);
    basis.reduce(&weights(&rows, &widths, columns));
    basis.variables().into_iter().rev().collect()
}

fn solve(rows: Vec<Row>, columns: usize) -> Option<Vec<Int>> {
    let rows = strongest(rows)?;
    if let Some((column, value)) = fixed_column(&rows) {
        return within_plane(&rows, columns, column, value);
    }
    let mut polyhedron = Polyhedron::new(columns).with(rows.iter().cloned());
    if !polyhedron.is_feasible() {
        return None;
    }
    if let Some(point) = polyhedron.vertex().as_integers().or_else(|| in_cube(&rows, columns)) {
        return Some(point);
    }
    let widths: Vec<Option<Int>> = rows.iter().map(|row| polyhedron.maximum(row)).collect();
    let mut basis = Basis::new(&rows, columns);
    basis.reduce(&weights(&rows, &widths, columns));
    let (rows, low, high) = loop {
        let (rows, last) = (basis.rows(), Row::column(columns - 1));
        let mut turned = Polyhedron::new(columns).with(rows.iter().cloned());
        if !turned.is_feasible() {
            return None;
        }
        if let (Some(high), Some(low)) = (turned.maximum(&last), turned.maximum(&last.negated())) {
            break (rows, -low, high);
        }
        let bounded = widths.iter().enumerate().filter(|(_, width)| width.is_some());
        let narrowest = bounded.min_by_key(|(_, width)| *width);
        basis.isolate(narrowest.expect("without a bounded row there is a cube").0);
    };
    let values = from_the_middle(low, high)
        .find_map(|value| within_plane(&rows, columns, columns - 1, value))?;
    Some(basis.original(&values))
}

/// Of parallel rows only the strongest, or nothing if a constant row fails.
fn strongest(rows: Vec<Row>) -> Option<Vec<Row>> {
    let mut constants: IndexMap<_, Int, FxBuildHasher> = IndexMap::default();
    for Row { constant, terms } in rows.into_iter().map(Row::tightened) {
        if !terms.is_empty() {
            let known = constants.entry(terms).or_insert_with(|| constant.clone());
            *known = constant.min(known.clone());
        } else if constant < Int::ZERO {
            return None;
        }
    }
    Some(constants.into_iter().map(|(terms, constant)| Row { constant, terms }).collect())
}

fn fixed_column(rows: &[Row]) -> Option<(usize, Int)> {
    rows.iter().find_map(|row| match &row.terms[..] {
        [(column, c)] if c.is_one() && rows.contains(&row.negated()) => {
            Some((*column, -&row.constant))
        }
        _ => None,
    })
}

fn within_plane(rows: &[Row], columns: usize, fixed: usize, value: Int) -> Option<Vec<Int>> {
    let without = |row: &Row| {
        let mut rest = Row::constant(&row.constant);
        for (column, c) in &row.terms {
            match *column == fixed {
                true => rest.constant += c * &value,
                false => rest.terms.push((column - usize::from(*column > fixed), c.clone())),
            }
        }
        rest
    };
    let rows = rows.iter().map(without).collect();
    let mut point = deep(|| solve(rows, columns - 1))?;
    point.insert(fixed, value);
    Some(point)
}

fn magnitude(row: &Row) -> Int {
    row.terms.iter().map(|(_, coefficient)| coefficient.abs()).sum()
}

/// Rounding moves a row by at most half its magnitude, so that much slack is enough.
fn in_cube(rows: &[Row], columns: usize) -> Option<Vec<Int>> {
    let shrunk = |row: &Row| row.clone().plus_constant(-(magnitude(row) / 2));
    let mut centres = Polyhedron::new(columns).with(rows.iter().map(shrunk));
    centres.is_feasible().then(|| {
        let (centre, twice) = (centres.vertex(), &centres.vertex().scale * 2);
        centre.numerators.iter().map(|x| floor_div(&(x * 2 + &centre.scale), &twice)).collect()
    })
}

/// With these, a vector has about length 1 if it just fits into the polyhedron.
fn weights(rows: &[Row], widths: &[Option<Int>], columns: usize) -> Vec<f64> {
    let of_row = |(row, width): (&Row, &Option<Int>)| match width {
        Some(width) => 1.0 / (width.approximation() + 0.01),
        None => 1.0 / (magnitude(row).approximation() * UNBOUNDED_STEPS),
    };
    let of_columns = std::iter::repeat_n(1.0 / (UNBOUNDED_STEPS * UNBOUNDED_STEPS), columns);
    rows.iter().zip(widths).map(of_row).chain(of_columns).collect()
}

/// A convex body is widest in the middle.
fn from_the_middle(low: Int, high: Int) -> impl Iterator<Item = Int> {
    let middle = ceil_div(&(&low + &high), &Int::from(2));
    let offsets = (0i64..).map(|step| if step % 2 == 0 { step / 2 } else { -1 - step / 2 });
    offsets.map(move |offset| &middle + offset).take_while(move |x| low <= *x && *x <= high)
}
