//! Branch and cut: each step excludes the current point of the relaxation.

use super::{Choice, Plan, Refuted, Search};
use crate::certify::forms::{Id, Kind, Poly, Relation};
use crate::certify::proof::Fact;
use crate::certify::relaxation::derive;
use crate::number::{Int, floor_div};

/// The largest exponent that a cut mentions in the first round. It doubles in every round.
const FIRST_REACH: usize = 32;
/// The splits on one path.
const MAX_CUTS: usize = 400;

/// A power of a numeral above 1, with a natural exponent.
#[derive(Clone)]
struct Power {
    base: Int,
    exponent: Poly,
    value: Poly,
}

impl Search<'_> {
    pub(super) fn cut(&mut self) -> Result<Choice, Refuted> {
        let mut powers = Vec::new();
        for atom in self.atoms(Kind::Exp) {
            let [base, exponent] = self.proof.forms.operands(atom);
            if self.at_least(exponent.clone()).is_none() {
                return Ok(Choice::Split(self.proof.forms.at_least(exponent)));
            }
            let base = base.as_int().filter(|base| *base > Int::ONE && exponent.degree() > 0);
            powers.extend(base.map(|base| Power { base, exponent, value: Poly::atom(atom) }));
        }
        if self.cut_by_secants(&powers) {
            return Ok(Choice::Again);
        }
        self.case.guesses += usize::from(self.plan == Plan::Cuts);
        let choice = (self.case.guesses <= MAX_CUTS)
            .then(|| self.cut_by_gaps(&powers).or_else(|| self.branch(&powers).map(Choice::Split)));
        Ok(choice.flatten().unwrap_or(Choice::Stuck))
    }

    fn reach(&self) -> Int {
        (FIRST_REACH << self.round).into()
    }

    /// At the current point, over a denominator that all share.
    fn scaled(&mut self, poly: &Poly) -> Int {
        self.case.rows.value(poly).map_or(Int::ZERO, |(value, _)| value)
    }

    fn floor(&mut self, poly: &Poly) -> Int {
        floor_div(&self.scaled(poly), &self.scaled(&1.into()))
    }

    fn cut_by_secants(&mut self, powers: &[Power]) -> bool {
        let mut has_learned = false;
        for Power { exponent, value, .. } in powers {
            let at = self.floor(exponent).clamp(Int::ZERO, self.reach());
            let Some(atom) = value.as_atom() else { continue };
            let secant = self.secant(atom, &at.into(), &[]);
            let (row, _) = self.proof.relation(secant);
            has_learned |= self.scaled(&row) < Int::ZERO && self.learn(secant);
        }
        has_learned
    }

    /// Two exponents are at most g apart or more, and their powers are in the like ratio.
    fn cut_by_gaps(&mut self, powers: &[Power]) -> Option<Choice> {
        let mut powers = powers.to_vec();
        powers.sort_by_cached_key(|power| -self.scaled(&power.value));
        let unit =
            |power: &Power| Power { base: power.base.clone(), exponent: 0.into(), value: 1.into() };
        let between =
            powers.iter().flat_map(|power| powers.iter().map(move |other| (power, other.clone())));
        // A gap between two powers holds at every magnitude, so it goes first.
        for (power, other) in between.chain(powers.iter().map(|power| (power, unit(power)))) {
            let Some(gap) = self.violated_gap(power, &other).filter(|_| power.base == other.base)
            else {
                continue;
            };
            let excess = &power.exponent - &other.exponent - &gap;
            let fact = match (self.at_least(&excess - 1), self.at_least(-&excess)) {
                (Some(beyond), _) => self.ratio_bound(power, &other, &(gap + 1), beyond, true),
                (_, Some(within)) => self.ratio_bound(power, &other, &gap, within, false),
                _ => return Some(Choice::Split(self.proof.forms.at_least(excess - 1))),
            };
            if fact.is_some_and(|fact| self.learn(fact)) {
                return Some(Choice::Again);
            }
        }
        None
    }

    /// A gap that lies between the distance of the exponents and the logarithm of the ratio.
    fn violated_gap(&mut self, power: &Power, other: &Power) -> Option<Int> {
        let distance = self.scaled(&(&power.exponent - &other.exponent));
        let [value, unit, scale] =
            [&power.value, &other.value, &1.into()].map(|poly| self.scaled(poly));
        if unit <= Int::ZERO || value <= Int::ZERO {
            return None;
        }
        let marks = |less: i32| {
            let ratio = (&value - less) / &unit;
            let logarithm =
                if ratio.is_zero() { Int::NEG_ONE } else { ratio.ilog(&power.base).into() };
            (floor_div(&(&distance - less), &scale), logarithm)
        };
        let (reached, exceeded) = (marks(0), marks(1));
        let (first, last) =
            (reached.0.min(reached.1).max(Int::ZERO), exceeded.0.max(exceeded.1).min(self.reach()));
        (first <= last).then(|| (first + last) / 2)
    }

    /// `power` is at least b^gap times `other`, or at most that, as `order` says of the exponents.
    fn ratio_bound(
        &mut self,
        power: &Power,
        other: &Power,
        gap: &Int,
        order: Fact,
        is_above: bool,
    ) -> Option<Fact> {
        let (b, gap) = (Poly::from(&power.base), Poly::from(gap));
        let shifted = &other.exponent + &gap;
        let (middle, multiple) =
            (self.proof.forms.exp(&b, &shifted), self.proof.forms.exp(&b, &gap) * &other.value);
        let natural = self.at_least(other.exponent.clone())?;
        let sum = self.proof.identity(
            &middle - &multiple,
            "sum-of-exponents",
            &[&b, &other.exponent, &gap],
            &[natural],
        );
        let (sign, [m, n]) = if is_above {
            (1, [&shifted, &power.exponent])
        } else {
            (-1, [&power.exponent, &shifted])
        };
        let conditions = [self.at_least(m.clone())?, order];
        let ordered = self.proof.inequality(
            (&power.value - middle) * sign,
            "order-of-exponents",
            &[&b, m, n],
            &conditions,
        );
        derive(self.proof, [(&power.value - multiple) * sign], &[sum.fact, ordered], &[])
            .map(|[fact]| fact)
    }

    /// A split on the sign of what is not 0, on an exponent, on a fraction, or on a factor.
    fn branch(&mut self, powers: &[Power]) -> Option<Id> {
        for (poly, _) in self.equations(Relation::NonZero) {
            self.case.rows.register(&poly);
            if self.at_least(poly.clone()).or(self.at_least(-&poly)).is_none() {
                return Some(self.proof.forms.at_least(poly));
            }
        }
        let mut forms = Vec::from_iter(powers.iter().map(|power| power.exponent.clone()));
        if forms.iter().all(|form| self.is_whole(form)) {
            let monomials = Vec::from_iter(self.case.rows.monomials().cloned().map(Poly::from));
            let is_linear =
                monomials.iter().all(|m| m.degree() == 1 && self.proof.forms.has_integer_atoms(m));
            forms = if is_linear { self.case.rows.narrow_forms() } else { monomials };
            forms.retain(|form| self.proof.forms.has_integer_atoms(form));
            forms.sort_by_key(Poly::degree);
        }
        if let Some(form) = forms.into_iter().find(|form| !self.is_whole(form)) {
            let floor = self.floor(&form);
            return Some(self.proof.forms.at_least(form - floor - 1));
        }
        self.split_factor()
    }

    fn is_whole(&mut self, poly: &Poly) -> bool {
        (self.scaled(poly) % self.scaled(&1.into())).is_zero()
    }

    /// Narrows an atom of a product that the point gets wrong, or a base that is no numeral.
    fn split_factor(&mut self) -> Option<Id> {
        let mut atoms = Vec::new();
        for monomial in Vec::from_iter(self.case.rows.monomials().cloned()) {
            let product = monomial
                .factors()
                .iter()
                .fold(Int::ONE, |product, &atom| product * self.floor(&Poly::atom(atom)));
            if product != self.floor(&monomial.clone().into()) {
                atoms.extend(monomial.factors().iter().map(|&atom| Poly::atom(atom)));
            }
        }
        atoms.extend(
            self.atoms(Kind::Exp).into_iter().flat_map(|atom| self.proof.forms.operands(atom)),
        );
        atoms.retain(|atom| self.proof.forms.has_integer_atoms(atom));
        atoms.sort_by_cached_key(|atom| self.floor(atom).abs());
        let values = Vec::from_iter(atoms.iter().map(|atom| self.floor(atom)));
        atoms.into_iter().zip(values).find_map(|(atom, value)| {
            let mut sides = [&atom - &value - 1, -&atom + &value - 1].into_iter();
            let side = sides.find(|side| self.at_least(-side - 1).is_none())?;
            Some(self.proof.forms.at_least(side))
        })
    }
}
