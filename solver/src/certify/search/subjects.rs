//! The terms whose sign or size would let rewriting go on, and how urgent each is.

use super::Search;
use crate::certify::forms::{Id, Kind, Monomial, Poly, Relation};
use crate::number::Int;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

// The ranks of the questions. The least comes first.
pub const SIGN: usize = 0;
pub const FEW_VALUES: usize = 10;
const SHIFT: usize = 20;
pub const DISEQUATION: usize = 30;
pub const QUOTIENT: usize = 40;
const ZERO_EXPONENT: usize = 44;
pub const COFACTOR: usize = 48;
const FACTOR: usize = 52;
const ORDER: usize = 56;
const REMAINDER: usize = 70;

/// For each term, the values that it may be asked to reach, with the ranks of those questions.
#[derive(Default)]
pub struct Subjects(pub IndexMap<Poly, Vec<(i32, usize)>, FxBuildHasher>);

impl Subjects {
    fn add(&mut self, poly: Poly, thresholds: &[i32], rank: usize) {
        if poly.degree() > 0 {
            self.0.entry(poly).or_default().extend(thresholds.iter().map(|&at| (at, rank)));
        }
    }
}

impl Search<'_> {
    pub(super) fn subjects(&mut self) -> Subjects {
        let mut subjects = Subjects::default();
        let (powers, quotients) = (self.atoms(Kind::Exp), self.atoms(Kind::Div));
        for &atom in &powers {
            let [b, e] = self.proof.forms.operands(atom);
            subjects.add(e.clone(), &[0], SIGN);
            subjects.add(e, &[1], ZERO_EXPONENT);
            subjects.add(b.clone(), &[1, 0], FEW_VALUES + 1);
            subjects.add(b, &[2], FACTOR);
        }
        for atom in self.atoms(Kind::Log2) {
            subjects.add(self.proof.forms.poly(self.proof.forms.args(atom)[0]), &[1], SIGN);
        }
        for atom in self.atoms(Kind::Mod).into_iter().chain(quotients.iter().copied()) {
            let [_, d] = self.proof.forms.operands(atom);
            subjects.add(d, &[1, 0], SIGN);
        }
        self.add_orders(&mut subjects, &powers, &quotients);
        for (poly, _) in self.equations(Relation::NonZero) {
            subjects.add(poly, &[0], DISEQUATION);
        }
        for (index, &atom) in quotients.iter().enumerate() {
            let ([a, d], q) = (self.proof.forms.operands(atom), Poly::atom(atom));
            if d.degree() > 0 {
                subjects.add(q.clone(), &[1, 0], QUOTIENT);
                subjects.add(q.clone(), &[2, -1], REMAINDER);
                subjects.add(d.clone(), &[2], FACTOR);
            }
            subjects.add(a - &d * &q, &[1], REMAINDER);
            for &other in &quotients[..index] {
                let forms = &self.proof.forms;
                if (0..2).any(|at| forms.args(atom)[at] == forms.args(other)[at]) {
                    subjects.add(&q - Poly::atom(other), &[1, 0], ORDER);
                }
            }
        }
        self.add_cofactors(&mut subjects);
        self.add_arguments(&mut subjects);
        let monomials = Vec::from_iter(self.case.rows.monomials().cloned());
        for monomial in &monomials {
            for &atom in monomial.factors() {
                let is_power = *self.proof.forms.kind(atom) == Kind::Exp;
                let thresholds: &[i32] =
                    if monomial.degree() > 1 && !is_power { &[1, 0] } else { &[] };
                subjects.add(Poly::atom(atom), thresholds, FACTOR);
                subjects.add(Poly::atom(atom), &[2][..thresholds.len() / 2], REMAINDER);
            }
        }
        subjects.0.retain(|poly, _| self.proof.forms.has_integer_atoms(poly));
        subjects
    }

    /// Which of two exponents is larger. That matters most between the two sides of a quotient.
    fn add_orders(&mut self, subjects: &mut Subjects, powers: &[Id], quotients: &[Id]) {
        let forms = &self.proof.forms;
        let sides = Vec::from_iter(quotients.iter().map(|&atom| forms.operands(atom)));
        let has = |poly: &Poly, power: Id| poly.atoms().any(|atom| atom == power);
        for (index, &one) in powers.iter().enumerate() {
            for &other in
                powers[..index].iter().filter(|&&other| forms.args(other)[0] == forms.args(one)[0])
            {
                let faces = |p, q| {
                    sides.iter().any(|[a, d]| {
                        has(d, p)
                            && !has(d, q)
                            && (has(a, q) || a.atoms().any(|x| forms.contains(x, q)))
                    })
                };
                let divides = |p, q| sides.iter().any(|[_, d]| has(d, p) && !has(d, q));
                let rank = match faces(one, other) || faces(other, one) {
                    true => SHIFT,
                    false if divides(one, other) && divides(other, one) => QUOTIENT - 2,
                    false => ORDER,
                };
                let ([_, m], [_, n]) = (forms.operands(one), forms.operands(other));
                // Either order will do, so only a difference that may have both signs is asked about.
                let (low, high) =
                    (self.case.rows.minimum(&(&m - &n)), self.case.rows.minimum(&(&n - &m)));
                if low.is_none_or(|low| low < Int::ZERO) && high.is_none_or(|high| high < Int::ZERO)
                {
                    subjects.add(m - n, &[0], rank + 2 * self.case.guesses);
                }
            }
        }
    }

    /// Whether two applications of a function have the same arguments.
    fn add_arguments(&self, subjects: &mut Subjects) {
        let forms = &self.proof.forms;
        let calls = Vec::from_iter(
            self.case.atoms.iter().copied().filter(|&atom| forms.is_application(atom)),
        );
        for (index, &call) in calls.iter().enumerate() {
            for &other in
                calls[..index].iter().filter(|&&other| forms.kind(other) == forms.kind(call))
            {
                let pairs = forms.args(call).iter().zip(forms.args(other));
                for (&left, &right) in pairs.filter(|pair| forms.is_int(*pair.0)) {
                    subjects.add(forms.poly(left) - forms.poly(right), &[1, 0], ORDER);
                }
            }
        }
    }

    /// In g·x + r, the sign of x tells much if r is small beside g.
    fn add_cofactors(&mut self, subjects: &mut Subjects) {
        let forms = &self.proof.forms;
        let mut units: Vec<Poly> = self.atoms(Kind::Exp).into_iter().map(Poly::atom).collect();
        let divisors =
            self.atoms(Kind::Div).into_iter().map(|atom| forms.operands(atom)[1].clone());
        units.extend(divisors.filter(|divisor| divisor.degree() > 0));
        for (formula, _) in self.facts() {
            let Some((poly, relation)) =
                forms.relation(formula).filter(|(poly, _)| poly.degree() > 1)
            else {
                continue;
            };
            let own = poly.content().0;
            let own = own.factors().iter().map(|&atom| Poly::atom(atom));
            for unit in units.iter().cloned().chain(own) {
                let cofactor = poly.long_division(&unit).0;
                let (shared, _) = cofactor.content();
                if cofactor.varying().len() > 1 && shared == Monomial::default() {
                    let cofactor = if cofactor.leads_negative() { -cofactor } else { cofactor };
                    let rank = if relation == Relation::AtLeast { COFACTOR + 8 } else { COFACTOR };
                    subjects.add(cofactor, &[1, 0], rank);
                }
            }
        }
    }
}
