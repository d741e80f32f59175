//! Eliminates the variables of large linear systems exactly, in time linear in their size.
//!
//! Let all lower bounds on x have coefficient 1, or all upper bounds. Then an integer x exists just
//! if each lower bound is at most each upper bound. A variable goes only if that adds hardly any
//! rows. Neighbours take turns, so that each variable depends on few others through few steps.

use super::fourier_motzkin::Elimination;
use super::{Rows, slacks};
use crate::algebra::{Algebra, Conflict, Poly};
use crate::number::Int;
use crate::term::{Op, Set, Term, Terms};

pub struct Projection {
    /// Each eliminated variable with its rows, which hold only later ones and those of the rest.
    pub steps: Vec<(Term, Rows)>,
    pub rest: Rows,
}

/// Whether `form` is a sum of multiples of variables, which elimination will not drop as too large.
pub fn is_plain(terms: &Terms, form: &Poly) -> bool {
    form.degree() == 1
        && form.coefficient_bits() <= 64
        && form.leaves().all(|leaf| terms.is_var(leaf))
}

/// The rows are plain. The variables of `kept` stay.
pub fn project(rows: Rows, kept: &Set<Term>) -> Result<Projection, Conflict> {
    let mut system = Elimination::default();
    rows.into_iter().try_for_each(|(form, range)| system.add(form, &range))?;
    let mut steps = Vec::new();
    while let Some(column) = system.next_column() {
        if !kept.contains(&system.monomial(column)[0]) && system.is_cheap_and_exact(column) {
            let (monomial, rows) = system.eliminate(column)?;
            system.postpone_neighbours(column, &rows);
            steps.push((monomial[0], rows));
        }
    }
    Ok(Projection { steps, rest: system.into_rows() })
}

/// The greatest lower bound of `variable`, or without any the least upper bound.
pub fn witness(algebra: &mut Algebra, variable: Term, rows: &Rows) -> Term {
    let mut sides = [Vec::new(), Vec::new()];
    for slack in rows.iter().flat_map(|(form, range)| slacks(form, range)) {
        let scale = slack.coefficient(&[variable]).cloned().unwrap_or_default();
        // c·x + r ≥ 0 makes -(r div c) a lower bound for c > 0, and r div -c an upper one otherwise.
        let rest = algebra.term(&slack.solved_for(variable, &scale, &Int::ZERO).negated());
        let bound = if scale.is_unit() { rest } else { algebra.terms.div(rest, scale.abs()) };
        sides[usize::from(scale < Int::ZERO)].push(bound);
    }
    let terms = &mut *algebra.terms;
    let least = |left, right| {
        let is_less = terms.make(Op::Le, &[left, right]);
        terms.ite(is_less, left, right)
    };
    let has_lower = !sides[0].is_empty();
    let bound = sides[usize::from(!has_lower)].iter().copied().reduce(least);
    let bound = bound.expect("a column has a row");
    if has_lower { terms.neg(bound) } else { bound }
}
