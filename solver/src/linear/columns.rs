//! Polynomials as rows of a polyhedron, with a column for each monomial.

use super::polyhedra::Row;
use crate::algebra::{Algebra, Monomial, Poly, Range, Relation, Sum};
use crate::term::Term;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

#[derive(Default)]
pub struct Columns(pub IndexSet<Monomial, FxBuildHasher>);

impl Columns {
    /// A new monomial gets the next column.
    pub fn row(&mut self, poly: &Poly) -> Row {
        let mut column = |monomial: &Monomial| {
            self.0.get_index_of(monomial).unwrap_or_else(|| self.0.insert_full(monomial.clone()).0)
        };
        let terms = poly.terms().iter().map(|(monomial, c)| (column(monomial), c.clone()));
        Row::new(poly.constant.clone(), terms.collect())
    }

    /// That all `rows` hold, apart from those with a column that stands for no monomial.
    pub fn formula<'r>(
        &self,
        algebra: &mut Algebra,
        rows: impl IntoIterator<Item = &'r Row>,
    ) -> Term {
        let literal = |row: &Row| {
            let mut sum = Sum::from(Poly::constant(&row.constant));
            for (column, c) in &row.terms {
                sum.add_term(self.0.get_index(*column)?.clone(), c.clone());
            }
            Some(algebra.compare(sum.finish(), Relation::AtLeast))
        };
        let literals: Vec<Term> = rows.into_iter().filter_map(literal).collect();
        algebra.terms.and(&literals)
    }
}

/// The polynomials that are at least 0 just if `poly` lies in `range`.
pub fn slacks(poly: &Poly, range: &Range) -> impl Iterator<Item = Poly> + use<> {
    let above_low = range.low.as_ref().map(|low| poly.clone().plus_constant(-low));
    let below_high = range.high.as_ref().map(|high| poly.negated().plus_constant(high));
    above_low.into_iter().chain(below_high)
}
