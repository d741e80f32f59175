//! Changes of variables that map the integer points onto each other.
//!
//! Floating point only chooses the steps. Each is exact and can be undone in integers, so rounding
//! errors cost time and nothing else.

use super::Row;
use crate::limits::meter;
use crate::number::Int;

/// How much shorter a vector must be to move forward, as in Lenstra, Lenstra and Lovász.
const SWAP_BELOW: f64 = 0.75;
/// Rounding errors could keep the reduction going for ever.
const STEPS_PER_PAIR: usize = 200;

/// For each new variable, its coefficient in every row and then in every old variable.
pub struct Basis {
    vectors: Vec<Vec<Int>>,
    constants: Vec<Int>,
}

impl Basis {
    pub fn new(rows: &[Row], columns: usize) -> Self {
        meter::charge(columns * (rows.len() + columns) / 4);
        let mut vectors = vec![vec![Int::ZERO; rows.len() + columns]; columns];
        for (index, row) in rows.iter().enumerate() {
            row.terms.iter().for_each(|(column, c)| vectors[*column][index] = c.clone());
        }
        (0..columns).for_each(|column| vectors[column][rows.len() + column] = Int::ONE);
        Self { vectors, constants: rows.iter().map(|row| row.constant.clone()).collect() }
    }

    /// The rows over the new variables.
    pub fn rows(&self) -> Vec<Row> {
        let row = |(index, constant): (usize, &Int)| {
            let terms = self.vectors.iter().map(|vector| vector[index].clone()).enumerate();
            Row::new(constant.clone(), terms.collect())
        };
        self.constants.iter().enumerate().map(row).collect()
    }

    /// The old variables, where the new ones have `values`.
    pub fn original(&self, values: &[Int]) -> Vec<Int> {
        let first = self.constants.len();
        let value = |index| self.vectors.iter().zip(values).map(|(v, x)| x * &v[index]).sum();
        (first..first + values.len()).map(|index: usize| value(index)).collect()
    }

    /// The new variables over the old ones, by Gauss and Jordan with Euclid's steps.
    pub fn variables(&self) -> Vec<Row> {
        let (first, count) = (self.constants.len(), self.vectors.len());
        let old = |index: usize| {
            let terms = self.vectors.iter().map(|vector| vector[first + index].clone());
            (Row::new(Int::ZERO, terms.enumerate().collect()), Row::column(index))
        };
        let mut equations: Vec<(Row, Row)> = (0..count).map(old).collect();
        for new in 0..count {
            let entry = |(row, _): &(Row, Row)| {
                row.terms.iter().find(|term| term.0 == new).map(|term| term.1.clone())
            };
            loop {
                let used = (new..count).filter_map(|at| Some((entry(&equations[at])?.abs(), at)));
                let (least, at) = used.min().expect("the basis is unimodular");
                equations.swap(new, at);
                let pivot = equations[new].clone();
                let divisor = entry(&pivot).expect("it was chosen for its entry");
                for other in
                    (0..count).filter(|&other| other > new || other < new && least.is_one())
                {
                    let factor = -(entry(&equations[other]).unwrap_or_default() / &divisor);
                    let (left, right) = &equations[other];
                    equations[other] =
                        (left.plus_times(&factor, &pivot.0), right.plus_times(&factor, &pivot.1));
                }
                if least.is_one() {
                    break;
                }
            }
        }
        let signed = |(new, old): (Row, Row)| Row::default().plus_times(&new.terms[0].1, &old);
        equations.into_iter().map(signed).collect()
    }

    fn subtract(&mut self, target: usize, factor: &Int, source: usize) {
        meter::charge(self.vectors[source].len());
        for index in 0..self.vectors[source].len() {
            if !self.vectors[source][index].is_zero() {
                let multiple = factor * &self.vectors[source][index];
                self.vectors[target][index] -= multiple;
            }
        }
    }

    /// Euclid's algorithm, until the last variable is the only one in the row `index`.
    pub fn isolate(&mut self, index: usize) {
        let last = self.vectors.len() - 1;
        loop {
            let used = (0..=last).filter(|&column| !self.vectors[column][index].is_zero());
            let least = used.min_by_key(|&column| self.vectors[column][index].abs());
            self.vectors.swap(least.unwrap_or(last), last);
            if self.vectors[..last].iter().all(|vector| vector[index].is_zero()) {
                return;
            }
            for column in 0..last {
                let factor = &self.vectors[column][index] / &self.vectors[last][index];
                self.subtract(column, &factor, last);
            }
        }
    }

    /// Makes the vectors short and nearly orthogonal, with each entry scaled by its weight.
    pub fn reduce(&mut self, weights: &[f64]) {
        let count = self.vectors.len();
        // The parts of the vectors before `at` that are orthogonal to those before them.
        let mut upright: Vec<(Vec<f64>, f64)> = Vec::new();
        for _ in 0..STEPS_PER_PAIR * count * count {
            let at = upright.len();
            let Some(vector) = self.vectors.get(at) else { return };
            meter::charge(4 + (2 + at) * weights.len() / 4);
            let mut rest: Vec<f64> =
                vector.iter().zip(weights).map(|(entry, w)| entry.approximation() * w).collect();
            let mut shares = Vec::with_capacity(at);
            for (other, square) in &upright {
                let share = dot(&rest, other) / square;
                rest.iter_mut().zip(other).for_each(|(own, other)| *own -= share * other);
                shares.push(share);
            }
            let square = dot(&rest, &rest);
            if !square.is_normal() {
                return;
            }
            if let Some(long) = shares.iter().rposition(|share| share.abs() > 0.51) {
                self.subtract(at, &Int::nearest(shares[long]), long);
            } else if let (Some((_, before)), Some(share)) = (upright.last(), shares.last())
                && square < (SWAP_BELOW - share * share) * before
            {
                self.vectors.swap(at - 1, at);
                upright.pop();
            } else {
                upright.push((rest, square));
            }
        }
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}
