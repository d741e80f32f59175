//! The facts of a goal as a polyhedron, beside what rows cannot say: powers and disequalities.

use crate::algebra::Poly;
use crate::linear::polyhedra::{Polyhedron, Row};
use crate::linear::power_cuts::PowerRows;
use crate::linear::{Columns, Purpose, Relaxation, slacks};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Model, Op, Term, Terms, Value};

pub struct PowerSystem {
    pub polyhedron: Polyhedron,
    pub powers: Vec<PowerRows>,
    /// None of these is 0.
    pub nonzero: Vec<Row>,
    /// Whether it says all that the facts do, and not just a part.
    pub is_exact: bool,
    pub columns: Columns,
}

impl PowerSystem {
    /// Nothing if the work that is left would not even pay for the edges.
    pub fn new(simplifier: &mut Simplifier) -> Option<Self> {
        let Relaxation { rows, inexact } = Relaxation::new(simplifier, Purpose::Deciding);
        let (mut columns, mut polyhedron, mut nonzero) =
            (Columns::default(), Polyhedron::new(0), Vec::new());
        for (poly, range) in &rows {
            columns.row(poly);
            slacks(poly, range).for_each(|slack| polyhedron.add(columns.row(&slack)));
        }
        for (form, domain) in simplifier.facts.domains() {
            nonzero.extend(domain.holes.iter().map(|hole| columns.row(form).plus_constant(-hole)));
        }
        let powers =
            inexact.iter().filter_map(|monomial| as_power(simplifier, &mut columns, monomial));
        let powers: Vec<PowerRows> = powers.collect();
        powers.iter().for_each(|power| polyhedron.add(power.exponent.clone()));
        if (columns.0.len() as u64).saturating_pow(3) >= simplifier.algebra.work_left() {
            return None;
        }
        polyhedron.widen(columns.0.len());
        Some(Self { is_exact: powers.len() == inexact.len(), polyhedron, powers, nonzero, columns })
    }

    pub fn has_one_base(&self) -> bool {
        self.powers.iter().all(|power| power.base == self.powers[0].base)
    }

    pub fn model(&self, terms: &Terms, values: &[Int]) -> Model {
        let variables = self.columns.0.iter().zip(values).filter_map(|(monomial, value)| {
            Some((terms.as_var(monomial[0])?, Value::Int(value.clone())))
        });
        Model { constants: variables.collect(), ..Model::default() }
    }
}

/// A power of a numeral above 1 whose exponent has a known sign, as one of the numeral's least root.
fn as_power(
    simplifier: &mut Simplifier,
    columns: &mut Columns,
    monomial: &[Term],
) -> Option<PowerRows> {
    let &[leaf] = monomial else { return None };
    let (base, exponent) = simplifier.algebra.operands(leaf, Op::Exp)?;
    let base = base.as_constant().filter(|&base| *base > Int::ONE)?;
    let (exponent, true) = simplifier.oriented(&exponent) else { return None };
    let root = simplifier.algebra.factoriser.least_root(base);
    let (base, degree) = root.map_or((base.clone(), 1), |(root, k)| (root.into(), k));
    let exponent = columns.row(&exponent.scaled(&degree.into()));
    Some(PowerRows { base, exponent, value: columns.row(&Poly::leaf(leaf)) })
}
