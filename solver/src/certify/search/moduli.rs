//! Finds a modulus for which an equation has no solution with large exponents, by trying all residues.

use crate::certify::forms::{Forms, Id, Kind, Poly};
use crate::limits::meter;
use crate::number::modular::{self, Cycle};

/// The largest modulus of the first round. It doubles in every round.
pub const FIRST_LIMIT: u64 = 128;
/// The most combinations of residues for one modulus.
const MAX_CASES: u64 = 2000;

pub fn refuting(
    forms: &Forms,
    equation: &Poly,
    mut moduli: impl Iterator<Item = u64>,
) -> Option<u64> {
    moduli.find(|&modulus| {
        let mut periods = Vec::new();
        note_periods(forms, equation, modulus, &mut periods).is_some()
            && has_no_root(forms, equation, modulus, &periods)
    })
}

/// For each variable, after how many steps `poly` repeats.
fn note_periods(
    forms: &Forms,
    poly: &Poly,
    modulus: u64,
    periods: &mut Vec<(Id, u64)>,
) -> Option<()> {
    for (monomial, c) in poly.varying() {
        let needed = modulus / u64::try_from(c.gcd(&modulus.into())).ok()?;
        for &atom in monomial.factors().iter().filter(|_| needed > 1) {
            if *forms.kind(atom) == Kind::Exp {
                let [base, exponent] = forms.operands(atom);
                let cycle = Cycle::new(Some(modular::residue(&base.as_int()?, needed)), needed);
                note_periods(forms, &exponent, cycle.period, periods)?;
            } else if !forms.is_variable(atom) || !forms.is_int(atom) {
                return None;
            } else if let Some((_, period)) = periods.iter_mut().find(|(own, _)| *own == atom) {
                *period = modular::lcm(*period, needed)?;
            } else {
                periods.push((atom, needed));
            }
        }
    }
    Some(())
}

fn has_no_root(forms: &Forms, equation: &Poly, modulus: u64, periods: &[(Id, u64)]) -> bool {
    let cases = periods.iter().fold(1u64, |cases, (_, period)| cases.saturating_mul(*period));
    cases <= MAX_CASES
        && (0..cases).all(|mut case| {
            let digit = |&(variable, period): &(Id, u64)| {
                let value = case % period;
                case /= period;
                (variable, value)
            };
            residue(forms, equation, modulus, &Vec::from_iter(periods.iter().map(digit))) != 0
        })
}

fn residue(forms: &Forms, poly: &Poly, modulus: u64, values: &[(Id, u64)]) -> u64 {
    meter::charge(4 * poly.terms().len());
    let of_atom = |atom: Id| match values.iter().find(|(variable, _)| *variable == atom) {
        Some((_, value)) => value % modulus,
        None if *forms.kind(atom) == Kind::Exp => {
            let [base, exponent] = forms.operands(atom);
            let base = modular::residue(&base.constant(), modulus);
            let cycle = Cycle::new(Some(base), modulus);
            modular::pow(
                base,
                cycle.exponent(residue(forms, &exponent, cycle.period, values)),
                modulus,
            )
        }
        None => 0,
    };
    poly.terms().iter().fold(0, |sum, (monomial, c)| {
        let term = monomial
            .factors()
            .iter()
            .fold(modular::residue(c, modulus), |term, &atom| term * of_atom(atom) % modulus);
        (sum + term) % modulus
    })
}
