//! Looks among the sieve's classes for values that also pass the conditions it could not afford.
//! They are only suggestions for the dive.

use super::circuit::{Circuit, Tuple};
use super::classes::{NODES_PER_WORK, Sieve};
use crate::algebra::{Algebra, Facts, Range};
use crate::limits::meter;
use crate::number::Int;
use crate::term::Term;

const MAX_SUGGESTIONS: usize = 8;
/// Several unknowns move by up to this many periods each.
const SPREAD: u64 = 1 << 12;

/// Conjunctions of equations for the variables among `unknowns`.
pub fn suggestions(
    algebra: &mut Algebra,
    facts: &Facts,
    unknowns: &[Term],
    sieve: &Sieve,
    rest: &[Circuit],
) -> Vec<Term> {
    let ranges: Vec<Range> = unknowns.iter().map(|&unknown| facts.leaf_range(unknown)).collect();
    let is_free = |index: usize| {
        sieve.periods[index] > 1 || rest.iter().any(|circuit| circuit.periods[index] > 1)
    };
    let moving: Vec<usize> = (0..unknowns.len()).filter(|&index| is_free(index)).collect();
    let lows: Tuple = std::array::from_fn(|index| {
        ranges.get(index).and_then(|range| u64::try_from(range.smallest()).ok()).unwrap_or(0)
    });
    if moving.is_empty() || !moving.iter().all(|&index| algebra.terms.is_var(unknowns[index])) {
        return Vec::new();
    }
    let size = rest.first().map_or(1, |circuit| circuit.size as u64);
    let classes = sieve.classes.len() as u64;
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut found, mut tried) = (Vec::new(), 0);
    while found.len() < MAX_SUGGESTIONS
        && tried < algebra.work_left() / 4 * NODES_PER_WORK / (size + 8)
    {
        let (mut tuple, round) = (sieve.classes[(tried % classes) as usize], tried / classes);
        tried += 1;
        for &index in &moving {
            let period = sieve.periods[index];
            let steps = if moving.len() == 1 { round } else { rng.u64(..=round.min(SPREAD)) };
            let steps =
                steps.saturating_add(lows[index].saturating_sub(tuple[index]).div_ceil(period));
            tuple[index] = tuple[index].saturating_add(steps.saturating_mul(period));
        }
        let in_range =
            || moving.iter().all(|&index| ranges[index].contains(&Int::from(tuple[index])));
        if rest.iter().all(|circuit| circuit.body.at(&tuple)) && in_range() {
            let equations: Vec<Term> = moving
                .iter()
                .map(|&index| algebra.terms.eq(unknowns[index], tuple[index]))
                .collect();
            found.push(algebra.terms.and(&equations));
        }
    }
    meter::charge((tried * (size + 8) / NODES_PER_WORK) as usize);
    found
}
