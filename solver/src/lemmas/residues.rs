//! Residue lemmas: a table of s^t modulo m over one period of t, which holds from the start of the
//! [`Cycle`] on. The moduli are the prime powers in those that the formula names.

use super::{LemmaKind, Point, Power};
use crate::number::modular::{self, Cycle, residue};
use crate::number::primes::prime_powers;
use crate::term::{Features, Term, Terms};
use std::collections::BTreeSet;

/// Of a longer period, only the entry that the counterexample needs is stated.
const MAX_TABLE: u64 = 1200;

pub struct Residues {
    moduli: BTreeSet<u64>,
}

impl Residues {
    pub fn new(moduli: &BTreeSet<u64>) -> Self {
        Self { moduli: moduli.iter().flat_map(|&modulus| prime_powers(modulus)).collect() }
    }
}

impl LemmaKind for Residues {
    fn lemmas(&mut self, terms: &mut Terms, points: &[Point]) -> Vec<Term> {
        let mut lemmas = Vec::new();
        for point in points.iter().filter(|point| point.is_natural()) {
            let wrong = self.moduli.iter().find_map(|&modulus| {
                let base = residue(&point.base, modulus);
                let cycle = Cycle::new(Some(base), modulus);
                let at = residue(&point.exponent, cycle.period);
                let is_wrong = modular::pow(base, cycle.exponent(at), modulus)
                    != residue(&point.value, modulus);
                (is_wrong && point.exponent >= cycle.start.into())
                    .then_some((modulus, base, cycle, at))
            });
            let Some((modulus, base, cycle, at)) = wrong else { continue };
            lemmas.push(table(terms, point.power, modulus, base, cycle, at));
            if terms.has(point.power.exponent, Features::EXP) {
                self.moduli.extend(prime_powers(cycle.period));
            }
        }
        lemmas
    }
}

fn table(terms: &mut Terms, power: Power, modulus: u64, base: u64, cycle: Cycle, at: u64) -> Term {
    let [base_residue, position, value] =
        [(power.base, modulus), (power.exponent, cycle.period), (power.term, modulus)]
            .map(|(term, modulus)| terms.modulo(term, modulus));
    let mut premises = vec![terms.eq(base_residue, base), terms.ge(power.exponent, cycle.start)];
    let mut positions = 0..cycle.period;
    if cycle.period > MAX_TABLE {
        premises.push(terms.eq(position, at));
        positions = at..at + 1;
    }
    let entry = |at| {
        let entry = [
            terms.eq(position, at),
            terms.eq(value, modular::pow(base, cycle.exponent(at), modulus)),
        ];
        terms.and(&entry)
    };
    let entries: Vec<Term> = positions.map(entry).collect();
    let table = terms.or(&entries);
    terms.implies(&premises, table)
}
