//! Branch and cut. A rational vertex guides it until the exponents are fixed or out of reach, since
//! an integer point costs far more.

use super::system::PowerSystem;
use crate::algebra::Algebra;
use crate::limits::{deep, meter};
use crate::linear::polyhedra::{Polyhedron, RationalPoint, Row, integer_point};
use crate::linear::power_cuts::{Cases, PowerRows};
use crate::number::Int;
use crate::presolve::{Goal, Journal};

/// Below this reach, an integer point for exponents that are not fixed gets only a short try.
const PATIENT_FROM: usize = 256;
const SHORT_TRY: u64 = 50_000;

pub enum Outcome {
    /// It satisfies the system.
    Point(Vec<Int>),
    Empty,
    /// Only a larger reach can tell.
    BeyondReach,
}

pub struct BranchAndCut<'s, 'a> {
    pub algebra: &'s mut Algebra<'a>,
    pub journal: Journal<'s>,
    pub goal: &'s Goal,
    pub system: &'s PowerSystem,
    pub reach: usize,
}

impl BranchAndCut<'_, '_> {
    /// The exponents of the powers that are not `loose` are fixed. Nothing if the work runs out.
    pub fn explore(&mut self, mut polyhedron: Polyhedron, loose: &[&PowerRows]) -> Option<Outcome> {
        if self.algebra.is_exhausted() {
            return None;
        }
        if !polyhedron.is_feasible() {
            return Some(Outcome::Empty);
        }
        let vertex = polyhedron.vertex();
        if let Some(cases) = self.by_size(vertex, loose) {
            return self.branch(&polyhedron, cases.into_iter().map(|case| (case, loose)));
        }
        let within_reach = |(index, power): (usize, &&PowerRows)| {
            let exponent = usize::try_from(power.exponent.floor(vertex)).ok()?;
            (exponent <= self.reach).then_some((exponent, index))
        };
        let candidates = loose.iter().enumerate().filter_map(within_reach);
        if let Some((exponent, index)) = candidates.max() {
            let rest = [&loose[..index], &loose[index + 1..]].concat();
            let [below, at, above] = loose[index].around(exponent);
            return self.branch(&polyhedron, [(at, &rest[..]), (below, loose), (above, loose)]);
        }
        let work =
            if loose.is_empty() || self.reach >= PATIENT_FROM { u64::MAX } else { SHORT_TRY };
        match meter::within(work, || integer_point(&polyhedron)) {
            None => Some(Outcome::BeyondReach),
            Some(None) => Some(Outcome::Empty),
            Some(Some(point)) => self.examine(polyhedron, loose, RationalPoint::whole(point)),
        }
    }

    fn examine(
        &mut self,
        mut polyhedron: Polyhedron,
        loose: &[&PowerRows],
        point: RationalPoint,
    ) -> Option<Outcome> {
        let is_wrong =
            |power: &&&PowerRows| power.violated_gap(&power.unit(), &point, usize::MAX).is_some();
        let mut wrong = loose.iter().filter(is_wrong).peekable();
        let cases = match self.by_size(&point, loose).or_else(|| self.by_sign(&point)) {
            Some(cases) => cases,
            None if wrong.peek().is_none() => {
                return Some(Outcome::Point(point.numerators.clone()));
            }
            None => {
                let cases = wrong.find_map(|power| power.violated_residue(&point, self.reach));
                let Some(cases) = cases else { return Some(Outcome::BeyondReach) };
                polyhedron.widen(polyhedron.columns() + 2);
                cases
            }
        };
        self.branch(&polyhedron, cases.into_iter().map(|case| (case, loose)))
    }

    fn branch<'p>(
        &mut self,
        polyhedron: &Polyhedron,
        cases: impl IntoIterator<Item = (Vec<Row>, &'p [&'p PowerRows])>,
    ) -> Option<Outcome> {
        let cases = Vec::from_iter(cases);
        self.journal.audit(self.algebra.terms, self.goal, "power-cuts", |algebra| {
            let cases = cases.iter().map(|case| self.system.columns.formula(algebra, &case.0));
            let cases = Vec::from_iter(cases);
            algebra.terms.or(&cases)
        });
        let mut outcome = Outcome::Empty;
        for (case, loose) in cases {
            match deep(|| self.explore(polyhedron.with(case), loose))? {
                Outcome::Empty => {}
                Outcome::BeyondReach => outcome = Outcome::BeyondReach,
                point => return Some(point),
            }
        }
        Some(outcome)
    }

    fn by_size(&self, point: &RationalPoint, loose: &[&PowerRows]) -> Option<Cases> {
        let secants = loose.iter().filter_map(|power| power.violated_secant(point, self.reach));
        let secants: Vec<_> = secants.collect();
        if !secants.is_empty() {
            return Some(vec![secants]);
        }
        let mut powers = loose.to_vec();
        powers.sort_by_cached_key(|power| -power.value.scaled_value(point));
        let apart = |power: &PowerRows, other: &PowerRows| {
            Some(power.apart(other, power.violated_gap(other, point, self.reach)?).into())
        };
        // A gap between two powers holds at every magnitude, so it goes first.
        let between = powers.iter().find_map(|power| {
            let mut others = powers.iter().filter(|other| other.base == power.base);
            others.find_map(|other| apart(power, other))
        });
        between.or_else(|| powers.iter().find_map(|power| apart(power, &power.unit())))
    }

    fn by_sign(&self, point: &RationalPoint) -> Option<Cases> {
        let zero = self.system.nonzero.iter().find(|row| row.scaled_value(point).is_zero())?;
        Some([zero.clone(), zero.negated()].map(|side| vec![side.plus_constant(-1)]).into())
    }
}
