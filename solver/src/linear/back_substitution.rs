//! Guesses a model by undoing the steps of Fourier–Motzkin elimination. The caller checks it.

use super::Rows;
use crate::algebra::{Monomial, Poly, Range};
use crate::number::{self, Int};
use crate::term::{Evaluator, Map, Model, Terms, Value};

/// Guesses whose evaluation needs larger numbers count as wrong.
pub const MAX_GUESS_BITS: usize = 1 << 16;

/// An eliminated column, with the rows that held it.
type Eliminated = (Monomial, Rows);
type Values = Map<Monomial, Int>;

/// An equation c·x + rest = value gives an integer x only if rest is congruent to it modulo c.
struct Congruence<'a> {
    form: &'a Poly,
    value: &'a Int,
    modulus: &'a Int,
}

pub fn back_substitute(terms: &Terms, steps: Vec<Eliminated>) -> Model {
    let (mut model, mut values) = (Model::default(), Values::default());
    let (free, congruences) = congruences(&steps);
    for (column, rows) in steps.iter().chain(&free).rev() {
        let mut allowed = Range::ALL;
        for (form, range) in rows {
            let rest = range.plus(&Range::point(-known_part(form, &values)));
            allowed = allowed.meet(&rest.unscaled(form.coefficient(column).unwrap_or(&Int::ONE)));
        }
        let variable = terms.as_var(column[0]).filter(|_| column.len() == 1);
        let exact = || {
            Evaluator::new(terms, &model).up_to_bits(MAX_GUESS_BITS).product(Int::ONE, column).ok()
        };
        let exact =
            variable.is_none().then(exact).flatten().filter(|value| allowed.contains(value));
        let value = exact
            .or_else(|| in_class(column, &allowed, congruences.get(column)?, &values))
            .unwrap_or_else(|| allowed.smallest());
        model.constants.extend(variable.map(|symbol| (symbol, Value::Int(value.clone()))));
        values.insert(column.clone(), value);
    }
    model
}

/// The sum of the terms of `form` that have a value.
fn known_part(form: &Poly, values: &Values) -> Int {
    form.terms().iter().filter_map(|(monomial, c)| Some(values.get(monomial)? * c)).sum()
}

/// Gives each congruence to the last of its columns to get a value. A column that was never
/// eliminated needs a step of its own for that.
fn congruences(steps: &[Eliminated]) -> (Vec<Eliminated>, Map<&Monomial, Vec<Congruence<'_>>>) {
    let (mut free, mut found) = (Vec::<Eliminated>::new(), Map::<_, Vec<_>>::default());
    let mut positions = None;
    for (column, rows) in steps {
        for (form, range) in rows {
            let (Some(value), Some(modulus)) = (range.as_point(), form.coefficient(column)) else {
                continue;
            };
            if modulus.is_unit() {
                continue;
            }
            let positions: &Map<&Monomial, usize> = positions
                .get_or_insert_with(|| steps.iter().map(|step| &step.0).zip(0..).collect());
            let others = form.terms().iter().map(|term| &term.0).filter(|&other| other != column);
            let Some(last) = others.min_by_key(|other| positions.get(other).unwrap_or(&usize::MAX))
            else {
                continue;
            };
            if !positions.contains_key(last) && !found.contains_key(last) {
                free.push((last.clone(), Rows::new()));
            }
            found.entry(last).or_default().push(Congruence { form, value, modulus });
        }
    }
    (free, found)
}

/// A small value for `column` that is `allowed` and meets all `congruences`.
fn in_class(
    column: &Monomial,
    allowed: &Range,
    congruences: &[Congruence],
    values: &Values,
) -> Option<Int> {
    // The values that are left are offset + period·t.
    let (mut offset, mut period) = (Int::ZERO, Int::ONE);
    for &Congruence { form, value, modulus } in congruences {
        let coefficient = form.coefficient(column)?;
        let missing = value - known_part(form, values) - coefficient * &offset;
        let (gcd, inverse) = (coefficient * &period).gcd_with_cofactor(modulus);
        if !(&missing % &gcd).is_zero() {
            return None;
        }
        let step = modulus / &gcd;
        offset += number::modulo(&(missing / gcd * inverse), &step) * &period;
        period *= step;
    }
    let steps = allowed.plus(&Range::point(-&offset)).unscaled(&period);
    (!steps.is_empty()).then(|| offset + period * steps.smallest())
}
