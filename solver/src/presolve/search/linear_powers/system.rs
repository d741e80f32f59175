//! The facts of a goal as a polyhedron, beside what rows cannot say: powers and disequalities.

use crate::algebra::Poly;
use crate::linear::polyhedra::{Polyhedron, Row};
use crate::linear::power_cuts::PowerRows;
use crate::linear::{Columns, slacks};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Model, Op, Term, Terms, Value};

pub struct PowerSystem {
    pub polyhedron: Polyhedron,
    pub powers: Vec<PowerRows>,
    /// None of these is 0.
    pub nonzero: Vec<Row>,
    /// Whether it says all that the facts do, and not just a part.
    pub is_exact: bool,
    pub columns: Columns,
}

impl PowerSystem {
    /// Nothing if the work that is left would not even pay for the edges.
    pub fn new(simplifier: &mut Simplifier) -> Option<Self> {
        let (powers, nonzero, columns) = Default::default();
        let polyhedron = Polyhedron::new(0);
        let mut system = Self { polyhedron, powers, nonzero, is_exact: true, columns };
        for (form, domain) in simplifier.facts.domains() {
            slacks(form, &domain.range).for_each(|slack| system.add(&slack));
            for hole in &domain.holes {
                system.nonzero.push(system.columns.row(form).plus_constant(-hole));
            }
        }
        let mut described = 0;
        while let Some(monomial) = system.columns.0.get_index(described) {
            described += 1;
            system.is_exact &= match monomial[..] {
                [leaf] => system.describe(simplifier, leaf).is_some(),
                _ => false,
            };
        }
        let is_affordable = (described as u64).saturating_pow(3) < simplifier.algebra.work_left();
        is_affordable.then(|| {
            system.polyhedron.widen(described);
            system
        })
    }

    pub fn has_one_base(&self) -> bool {
        self.powers.iter().all(|power| power.base == self.powers[0].base)
    }

    fn add(&mut self, natural: &Poly) {
        self.polyhedron.add(self.columns.row(natural));
    }

    /// Nothing if the leaf's meaning is left out.
    fn describe(&mut self, simplifier: &mut Simplifier, leaf: Term) -> Option<()> {
        let (op, this) = (simplifier.algebra.terms.op(leaf), Poly::leaf(leaf));
        if !matches!(op, Op::Exp | Op::Div | Op::Mod) {
            return simplifier.algebra.terms.is_var(leaf).then_some(());
        }
        let (left, right) = simplifier.algebra.operands(leaf, op)?;
        if op == Op::Exp {
            let base = left.as_constant().filter(|&base| *base > Int::ONE)?;
            let (exponent, true) = simplifier.oriented(&right) else { return None };
            let root = simplifier.algebra.factoriser.least_root(base);
            let (base, degree) = root.map_or((base.clone(), 1), |(root, k)| (root.into(), k));
            let exponent = self.columns.row(&exponent.scaled(&degree.into()));
            let power = PowerRows { base, exponent, value: self.columns.row(&this) };
            self.polyhedron.add(power.exponent.clone());
            self.polyhedron.add(power.secant(0));
            self.powers.push(power);
            return Some(());
        }
        let divisor = right.as_constant().filter(|divisor| !divisor.is_zero())?;
        let quotient = Poly::leaf(simplifier.algebra.leaf(Op::Div, &left, &right));
        let remainder = left.plus_times(&-divisor, &quotient);
        let naturals = match op {
            Op::Mod => [remainder.minus(&this), this.minus(&remainder)],
            _ => [remainder.negated().plus_constant(divisor.abs() - 1), remainder],
        };
        naturals.iter().for_each(|natural| self.add(natural));
        Some(())
    }

    pub fn model(&self, terms: &Terms, values: &[Int]) -> Model {
        let variables = self.columns.0.iter().zip(values).filter_map(|(monomial, value)| {
            Some((terms.as_var(monomial[0])?, Value::Int(value.clone())))
        });
        Model { constants: variables.collect(), ..Model::default() }
    }
}
