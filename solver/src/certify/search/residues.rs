//! Arithmetic modulo a number or a term. A power gives way to its residue plus a multiple of the
//! modulus, and the cases are the residues of the variables.

use super::case::Once;
use super::{Choice, Progress, Refuted, Search, moduli};
use crate::certify::forms::{Id, Kind, Poly, Relation};
use crate::certify::proof::{Equation, Fact};
use crate::certify::relaxation::derive;
use crate::number::Int;
use crate::number::modular::{self, Cycle};
use crate::number::primes::factorise;

/// A variable is only split into the residues of a modulus up to this.
const MAX_CLASSES: u64 = 4096;

impl Search<'_> {
    /// Modulo d, (r + c·d)^e is r^e.
    pub(super) fn reduce_bases(&mut self) -> Progress {
        for quotient in self.atoms(Kind::Div) {
            let [a, d] = self.proof.forms.operands(quotient);
            for power in
                Vec::from_iter(a.atoms().filter(|&atom| *self.proof.forms.kind(atom) == Kind::Exp))
            {
                let [b, e] = self.proof.forms.operands(power);
                let (c, r) = b.long_division(&d);
                if !c.is_zero() && b.degree() > 0 && b != (-1).into() {
                    let (value, equation) = self.congruent_bases(&r, &c, &d, &e);
                    return self.rewrite(power, &value, &equation);
                }
            }
        }
        Ok(false)
    }

    /// (r + c·d)^e as r^e + d·z, with a new z.
    fn congruent_bases(&mut self, r: &Poly, c: &Poly, d: &Poly, e: &Poly) -> (Poly, Equation) {
        let (power, simpler) = (self.proof.forms.exp(r + c * d, e), self.proof.forms.exp(r, e));
        let quotient = self.proof.forms.div(&power - &simpler, d);
        let law = self.proof.identity(
            power - &simpler - d * &quotient,
            "congruent-bases",
            &[r, c, d, e],
            &[],
        );
        let (name, naming) = self.name(&quotient);
        (simpler + d * name, self.proof.combine(&[(1.into(), &law), (-d, &naming)]))
    }

    /// A new variable, and that it minus `poly` is 0.
    pub(super) fn name(&mut self, poly: &Poly) -> (Poly, Equation) {
        let term = self.proof.forms.term(poly);
        let (name, fact) = self.proof.name(term);
        (Poly::atom(name), Equation { poly: Poly::atom(name) - poly, fact })
    }

    /// Puts modulus·z + r in for `variable`, with new z and r, and 0 ≤ r < modulus.
    pub(super) fn divide_variable(&mut self, variable: Id, modulus: u64) -> Progress {
        let (x, d) = (Poly::atom(variable), Poly::from(Int::from(modulus)));
        let division = self.division(&x, &d, Fact::TRIVIAL);
        let (z, quotient) = self.name(&division.quotient);
        let (r, remainder) = self.name(&(&x - &d * &z));
        let goals = [r.clone(), &d - &r - 1];
        let facts = [division.bounds[0], division.bounds[1], quotient.fact, remainder.fact];
        let Some(bounds) = derive(self.proof, goals, &facts, &[]) else { return Ok(false) };
        self.case.pending.extend(bounds);
        let term = self.proof.forms.term(&r);
        self.case.first(Once::Residue, term);
        self.rewrite(variable, &(d * z + r), &remainder)
    }

    /// Halves the range of a residue from [`Self::divide_variable`].
    pub(super) fn choose_residue(&mut self) -> Option<Choice> {
        let residue =
            *self.case.atoms.iter().find(|&&atom| self.case.has_done(Once::Residue, atom))?;
        let residue = Poly::atom(residue);
        let (Some(low), Some(high)) = self.range(&residue) else { return None };
        if low < high {
            return Some(Choice::Split(self.proof.forms.at_least(residue - (low + high + 1) / 2)));
        }
        let equation = self.proof.forms.zero(residue - low);
        self.entails(equation).filter(|&fact| self.learn(fact)).map(|_| Choice::Again)
    }

    /// One step towards knowing a dividend modulo its divisor, or an equation modulo a number that
    /// it has no solution for.
    pub(super) fn reduce_modulo(&mut self) -> Result<Option<Choice>, Refuted> {
        let mut demands = Vec::new();
        for quotient in self.atoms(Kind::Div) {
            let [a, d] = self.proof.forms.operands(quotient);
            demands.extend(
                d.as_int().and_then(|d| modular::small_modulus(&d)).map(|modulus| (a, modulus)),
            );
        }
        for (formula, _) in self.facts() {
            // The terms without powers may all be multiples of one number.
            let Some((poly, _)) = self.proof.forms.relation(formula) else { continue };
            let is_plain = |atom: &Id| self.proof.forms.is_variable(*atom);
            let plain = poly.varying().iter().filter(|term| term.0.factors().iter().all(is_plain));
            let stride = plain.fold(Int::ZERO, |gcd, term| gcd.gcd(&term.1));
            demands.extend(
                modular::small_modulus(&stride)
                    .filter(|_| self.has_power(&poly))
                    .map(|m| (poly, m)),
            );
        }
        for (poly, modulus) in demands {
            if let Some(choice) = self.reduce(&poly, modulus)? {
                return Ok(Some(choice));
            }
        }
        for (poly, _) in self.equations(Relation::Zero) {
            let most = moduli::FIRST_LIMIT << self.round;
            let candidates = self.case.modulus.into_iter().chain(2..=most);
            let Some(modulus) = moduli::refuting(&self.proof.forms, &poly, candidates) else {
                continue;
            };
            self.case.modulus = Some(modulus);
            if let Some(choice) = self.reduce(&poly, modulus)? {
                return Ok(Some(choice));
            }
        }
        Ok(None)
    }

    fn has_power(&self, poly: &Poly) -> bool {
        poly.atoms().any(|atom| *self.proof.forms.kind(atom) == Kind::Exp)
    }

    fn reduce(&mut self, poly: &Poly, modulus: u64) -> Result<Option<Choice>, Refuted> {
        let mut atoms = Vec::from_iter(poly.atoms());
        atoms.sort_by_key(|&atom| self.proof.forms.is_variable(atom));
        for atom in atoms {
            let terms = poly.terms().iter().filter(|term| term.0.factors().contains(&atom));
            let shared = terms.clone().fold(Int::from(modulus), |gcd, term| gcd.gcd(&term.1));
            let needed = modulus / u64::try_from(shared).unwrap_or(1);
            let is_power = *self.proof.forms.kind(atom) == Kind::Exp;
            let is_factor = terms.into_iter().any(|term| term.0.degree() > 1);
            if (is_power || is_factor)
                && let Some(choice) = self.reduce_atom(atom, needed)?
            {
                return Ok(Some(choice));
            }
        }
        Ok(None)
    }

    fn reduce_atom(&mut self, atom: Id, modulus: u64) -> Result<Option<Choice>, Refuted> {
        let again = |has_changed: bool| has_changed.then_some(Choice::Again);
        if modulus == 1 || !self.proof.forms.is_int(atom) {
            return Ok(None);
        } else if self.proof.forms.is_variable(atom) {
            let prime = factorise(modulus)[0].0;
            return Ok(again(prime <= MAX_CLASSES && self.divide_variable(atom, prime)?));
        } else if *self.proof.forms.kind(atom) != Kind::Exp {
            return Ok(None);
        }
        let ([b, e], m) = (self.proof.forms.operands(atom), Poly::from(Int::from(modulus)));
        if self.at_least(e.clone()).is_none() {
            return Ok(Some(Choice::Split(self.proof.forms.at_least(e))));
        }
        let Some(base) = b.as_int() else {
            let (c, r) = b.long_division(&m);
            let Some(part) = r.atoms().next() else {
                let (value, equation) = self.congruent_bases(&r, &c, &m, &e);
                return self.rewrite(atom, &value, &equation).map(again);
            };
            return self.reduce_atom(part, modulus);
        };
        let Cycle { start, period } = Cycle::new(Some(modular::residue(&base, modulus)), modulus);
        if start > 0 {
            // Each factor that is taken out of the power brings it closer to its cycle.
            let is_open = self.at_least(&e - 1).is_none();
            return Ok(is_open.then(|| Choice::Split(self.proof.forms.at_least(e - 1))));
        } else if period > MAX_CLASSES {
            return Ok(None);
        }
        let p = Poly::from(Int::from(period));
        let (turns, rest) = e.long_division(&p);
        if let Some((monomial, c)) = rest.varying().last() {
            return self.reduce_atom(
                monomial.factors()[0],
                period / u64::try_from(c.gcd(&period.into())).unwrap_or(1),
            );
        }
        // b^(p·t + r) = b^r·(b^p)^t, and b^p is 1 modulo m.
        let whole = &p * &turns;
        let Some((_, split)) = self.split_exponent(&b, &e, &rest) else { return Ok(None) };
        let (turn, first) = (self.proof.forms.exp(&b, &p), self.proof.forms.exp(&b, &rest));
        let difference = self.proof.forms.exp(&b, &whole) - self.proof.forms.exp(&turn, &turns);
        let nested =
            self.proof.identity(difference, "product-of-exponents", &[&b, &p, &turns], &[]);
        let Some(c) = (turn - 1).exact_quotient(&m) else { return Ok(None) };
        let (value, reduced) = self.congruent_bases(&1.into(), &c, &m, &turns);
        let equation = self.proof.combine(&[
            (1.into(), &split),
            (first.clone(), &nested),
            (first.clone(), &reduced),
        ]);
        self.rewrite(atom, &(first * value), &equation).map(again)
    }
}
