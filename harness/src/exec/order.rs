//! The order of the runs.
//!
//! The solvers take turns on each instance, so that a slow minute of the machine hits all of them
//! alike. A run also inherits the caches that the run before it left, so within those rounds every
//! solver follows every other equally often, and has every place equally often.

use fastrand::Rng;
use std::{collections::HashMap, hash::Hash};

/// The items of `rounds`, round after round, each round in a balanced order. `who` tells the
/// participants apart.
pub fn balanced<T, K: Hash + Eq>(
    rounds: impl IntoIterator<Item = Vec<T>>,
    who: impl Fn(&T) -> K,
    seed: u32,
) -> Vec<T> {
    let mut random = Rng::with_seed(seed.into());
    // Another suite or a resumed experiment has other participants, balanced among themselves.
    let mut groups: HashMap<Vec<K>, Turns> = HashMap::new();
    let mut ordered = Vec::new();
    for round in rounds.into_iter().filter(|round| !round.is_empty()) {
        let turns = groups.entry(round.iter().map(&who).collect()).or_default();
        let order = turns.next(round.len(), &mut random);
        let mut round: Vec<_> = round.into_iter().map(Some).collect();
        ordered.extend(order.into_iter().filter_map(|index| round[index].take()));
    }
    ordered
}

/// Deals out the rows of one Williams design after another.
#[derive(Default)]
struct Turns {
    rows: Vec<Vec<usize>>,
    /// Who ended the last round.
    last: Option<usize>,
    /// How often one ended a round and the other began the next. The design leaves that open.
    seams: HashMap<(usize, usize), u32>,
}

impl Turns {
    fn next(&mut self, count: usize, random: &mut Rng) -> Vec<usize> {
        if self.rows.is_empty() {
            self.rows = williams_design(count, random);
        }
        let seam = |row: &[usize]| self.last.map(|last| (last, row[0]));
        let uses = |row: &[usize]| seam(row).and_then(|seam| self.seams.get(&seam)).copied();
        let rarest = (0..self.rows.len()).min_by_key(|&index| uses(&self.rows[index]));
        let row = self.rows.swap_remove(rarest.expect("a design has rows"));
        if let Some(seam) = seam(&row) {
            *self.seams.entry(seam).or_default() += 1;
        }
        self.last = row.last().copied();
        row
    }
}

/// Orders of `0..count` among which each number has each place, and each follows each other, equally
/// often (E. J. Williams, 1949). Drawing the numbers anew each time also mixes the second neighbours.
fn williams_design(count: usize, random: &mut Rng) -> Vec<Vec<usize>> {
    let mut names: Vec<_> = (0..count).collect();
    random.shuffle(&mut names);
    // 0, 1, −1, 2, −2, …: for an even count, the steps between these are all different.
    let zigzag = |place: usize| if place % 2 == 1 { place.div_ceil(2) } else { count - place / 2 };
    let row = |shift| (0..count).map(|place| names[(shift + zigzag(place)) % count]).collect();
    let mut rows: Vec<Vec<usize>> = (0..count).map(row).collect();
    if count % 2 == 1 {
        rows.extend(rows.clone().into_iter().map(|row| row.into_iter().rev().collect()));
    }
    random.shuffle(&mut rows);
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(count: usize, rounds: usize, seed: u32) -> Vec<usize> {
        balanced(vec![Vec::from_iter(0..count); rounds], |&it| it, seed)
    }

    #[test]
    fn each_follows_each_other_and_has_each_place_equally_often() {
        for count in 2..=23 {
            let order = order(count, 2 * count * 40, 1);
            let (mut follows, mut places) = (HashMap::new(), HashMap::new());
            for pair in order.windows(2).filter(|pair| pair[0] != pair[1]) {
                *follows.entry(pair).or_insert(0) += 1;
            }
            for (at, who) in order.iter().enumerate() {
                *places.entry((at % count, who)).or_insert(0) += 1;
            }
            assert_eq!(follows.len(), count * (count - 1));
            let [least, most] =
                [follows.values().min(), follows.values().max()].map(Option::unwrap);
            assert!(most - least <= 4, "{count}: from {least} to {most} times");
            assert!(places.values().all(|&times| times == 80), "{count}: {places:?}");
        }
    }

    #[test]
    fn the_seed_decides_the_order() {
        assert_eq!(order(5, 30, 1), order(5, 30, 1));
        assert_ne!(order(5, 30, 1), order(5, 30, 2));
    }
}
