//! The residue classes of the unknowns that pass a series of conditions.

use super::circuit::{Circuit, MAX_UNKNOWNS, Tuple};
use crate::algebra::Algebra;
use crate::limits::meter;
use crate::number::modular::lcm;
use crate::term::Term;

/// Evaluating this many nodes counts as one unit of work.
pub const NODES_PER_WORK: u64 = 2;
const MAX_CLASSES: u64 = 1 << 21;

/// Where all `guards` hold, the unknowns are congruent to one of `classes` modulo `periods`.
pub struct Sieve {
    pub periods: Tuple,
    pub classes: Vec<Tuple>,
    pub guards: Vec<(Term, u64)>,
}

impl Default for Sieve {
    fn default() -> Self {
        Self { periods: [1; MAX_UNKNOWNS], classes: vec![[0; MAX_UNKNOWNS]], guards: Vec::new() }
    }
}

impl Sieve {
    /// The common periods with `circuit`, and into how many classes they split each of ours.
    pub fn refinement<T>(&self, circuit: &Circuit<T>) -> Option<(Tuple, u64)> {
        let (mut periods, mut parts) = (self.periods, 1u64);
        for (period, &other) in periods.iter_mut().zip(&circuit.periods) {
            if other > 1 && !period.is_multiple_of(other) {
                let common = lcm(*period, other)?;
                parts = parts.checked_mul(common / *period)?;
                *period = common;
            }
        }
        Some((periods, parts))
    }

    /// Visits every class modulo the common periods with `circuit`, if half of the remaining work
    /// pays for that, and returns those periods.
    pub fn visit<T>(
        &self,
        algebra: &mut Algebra,
        circuit: &Circuit<T>,
        mut visit: impl FnMut(&Tuple),
    ) -> Option<Tuple> {
        let (periods, parts) = self.refinement(circuit)?;
        let count =
            parts.checked_mul(self.classes.len() as u64).filter(|&count| count <= MAX_CLASSES)?;
        let work = count * circuit.size as u64 / NODES_PER_WORK + 1;
        if work > algebra.work_left() / 2 {
            return None;
        }
        meter::charge(work as usize);
        for class in &self.classes {
            let mut tuple = *class;
            for _ in 0..parts {
                visit(&tuple);
                for i in 0..MAX_UNKNOWNS {
                    if periods[i] - tuple[i] > self.periods[i] {
                        tuple[i] += self.periods[i];
                        break;
                    }
                    tuple[i] = class[i];
                }
            }
        }
        Some(periods)
    }

    /// Keeps the classes that pass `circuit`, and then forgets the unknowns that are not `kept`.
    /// Fails if that is too much work.
    pub fn apply(
        &mut self,
        algebra: &mut Algebra,
        circuit: &Circuit,
        kept: [bool; MAX_UNKNOWNS],
    ) -> Option<()> {
        let project =
            |tuple: &Tuple, blank| std::array::from_fn(|i| if kept[i] { tuple[i] } else { blank });
        let mut passed: Vec<Tuple> = Vec::new();
        let periods = self.visit(algebra, circuit, |tuple| {
            passed.extend(circuit.body.at(tuple).then(|| project(tuple, 0)));
        })?;
        let periods = project(&periods, 1);
        passed.sort_unstable();
        passed.dedup();
        let parts: u64 = periods.iter().zip(&self.periods).map(|(new, old)| new / old).product();
        if (passed.len() as u64) < parts * self.classes.len() as u64 {
            (self.periods, self.classes) = (periods, passed);
            self.guards.extend(&circuit.guards);
        }
        Some(())
    }
}
