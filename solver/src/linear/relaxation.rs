//! The lineariser: linear consequences of the facts, over their monomials.

use super::{Columns, Rows, powers, products, slacks};
use crate::algebra::{Monomial, Poly, Range};
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Op, Set, Term};
use std::rc::Rc;

pub struct Relaxation {
    pub rows: Rows,
    /// The monomials that the rows only bound. Over the integers they define all others.
    pub inexact: Vec<Monomial>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To refute or to guess at once. Each monomial also gets its range by interval arithmetic.
    Bounding,
    /// To decide by cuts. The forms in disequalities get their rows too.
    Deciding,
}

impl Relaxation {
    /// The facts, and what the monomials in them are. It is cut short if the work runs out.
    pub fn new(simplifier: &mut Simplifier, purpose: Purpose) -> Self {
        let facts = simplifier.facts.domains().map(|(form, domain)| (form, &domain.range));
        let facts =
            facts.filter(|(_, range)| purpose == Purpose::Deciding || **range != Range::ALL);
        let mut rows: Rows = facts.map(|(form, range)| ((**form).clone(), range.clone())).collect();
        let (mut described, mut inexact) = (Set::<Monomial>::default(), Vec::new());
        let mut next = 0;
        while next < rows.len() && !simplifier.algebra.is_exhausted() {
            let is_new = |monomial: &Monomial| {
                (monomial.len() > 1 || !simplifier.algebra.terms.is_var(monomial[0]))
                    && described.insert(monomial.clone())
            };
            let new: Vec<Monomial> =
                rows[next].0.terms().iter().map(|term| term.0.clone()).filter(is_new).collect();
            for monomial in new {
                if purpose == Purpose::Bounding {
                    rows.push((
                        Poly::monomial(&monomial, Int::ONE),
                        simplifier.monomial_range(&monomial),
                    ));
                }
                if !describe(simplifier, &monomial, &mut rows) {
                    inexact.push(monomial);
                }
            }
            next += 1;
        }
        Self { rows, inexact }
    }

    /// Polynomials that are at least 0: the rows, how their powers are ordered, and products of
    /// those. Nothing if the rows alone need more than `max_columns`.
    pub fn strengthened(
        self,
        simplifier: &mut Simplifier,
        max_columns: usize,
    ) -> Option<(Columns, Vec<Poly>)> {
        let mut naturals: Vec<Poly> =
            self.rows.iter().flat_map(|(poly, range)| slacks(poly, range)).collect();
        for index in 0..naturals.len() {
            let terms = &*simplifier.algebra.terms;
            let powers = naturals[index].leaves().filter(|&leaf| terms.op(leaf) == Op::Exp).count();
            let normal = (powers > 1).then(|| simplifier.normalised(&naturals[index])).flatten();
            naturals.extend(normal.filter(|normal| normal.len() < naturals[index].len()));
        }
        let mut columns = Columns::default();
        naturals.iter().for_each(|natural| _ = columns.row(natural));
        let room = max_columns.checked_sub(columns.0.len())?;
        naturals.extend(powers::among(simplifier, &columns));
        naturals.extend(products::of_rows(simplifier, &columns, &naturals, room));
        Some((columns, naturals))
    }
}

/// Adds rows about `monomial`, and tells whether they define it.
fn describe(simplifier: &mut Simplifier, monomial: &[Term], rows: &mut Rows) -> bool {
    let natural = |poly| (poly, Range::at_least(0));
    let &[leaf] = monomial else {
        rows.extend(products::of_bounds(simplifier, monomial).into_iter().map(natural));
        if simplifier.powers == Powers::Merged {
            let this = Poly::monomial(monomial, Int::ONE);
            let difference = simplifier.merged(&this).minus(&this);
            rows.extend((!difference.is_zero()).then(|| (difference, Range::point(Int::ZERO))));
        }
        return false;
    };
    let this = Poly::leaf(leaf);
    match simplifier.algebra.terms.op(leaf) {
        Op::Abs => {
            let inner = simplifier.algebra.poly(simplifier.algebra.terms.args(leaf)[0]);
            rows.extend([this.minus(&inner), this.plus(&inner)].map(natural));
        }
        Op::Exp => {
            rows.extend(powers::lower_bounds(simplifier, leaf).into_iter().flatten().map(natural))
        }
        op @ (Op::Div | Op::Mod) => {
            let Some((divisor, remainder)) = division(simplifier, leaf, op) else { return false };
            let below_divisor = |remainder| natural(divisor.minus(remainder).plus_constant(-1));
            rows.extend(match op {
                Op::Mod => {
                    [below_divisor(&this), (remainder.minus(&this), Range::point(Int::ZERO))]
                }
                _ => [below_divisor(&remainder), natural(remainder.clone())],
            });
            return true;
        }
        _ => {}
    }
    false
}

/// A positive divisor, and dividend - divisor·quotient.
fn division(simplifier: &mut Simplifier, leaf: Term, op: Op) -> Option<(Rc<Poly>, Poly)> {
    let (dividend, divisor) = simplifier.algebra.operands(leaf, op)?;
    if !simplifier.range(&divisor).is_positive() {
        return None;
    }
    let quotient = Poly::leaf(simplifier.algebra.leaf(Op::Div, &dividend, &divisor));
    let remainder = dividend.minus(&divisor.times(&quotient)?);
    Some((divisor, remainder))
}
