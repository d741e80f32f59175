//! Cactus curves: how many problems are solved within a given time each.

use super::{median, times::Column};
use crate::store::ConfigInfo;

/// More curves than this cannot be told apart in one plot.
const MAX_CURVES: usize = 12;
/// A point is dropped if it moves the curve by less than this share of the problems.
const RESOLUTION: f64 = 1.0 / 120.0;
/// A point is kept if the next one takes this much longer, so that plateaus stay exact.
pub const PLATEAU: f64 = 1.1;
/// The least share of the problems that shows below the lowest curve's end.
const MARGIN: f64 = 0.05;
/// Ends that are closer than this share of the problems say less than the times do.
const ALIKE: f64 = 0.005;

/// The count at which a plot's axis starts, so that it shows where the `curves` part. Each is the
/// times of the problems that one solver solves.
pub fn start(curves: &[&[f64]], problems: usize) -> usize {
    // One that solves nothing has no curve to show.
    let ends = curves.iter().map(|times| times.len()).filter(|&end| end > 0);
    let (fewest, most) = (ends.clone().min().unwrap_or(0), ends.max().unwrap_or(0));
    let medians: Vec<_> = curves.iter().filter_map(|times| median(times.iter().copied())).collect();
    let differ_in_speed = medians.iter().any(|a| medians.iter().any(|b| *a > b * 2.0));
    // Curves that end about alike and lie apart have parted at the very start.
    let end_alike =
        (most - fewest) as f64 <= if differ_in_speed { problems as f64 * ALIKE } else { 0.0 };
    let margin = ((most - fewest) / 2).max((problems as f64 * MARGIN).ceil() as usize);
    let start = fewest.saturating_sub(margin);
    if end_alike || start < problems / 4 { 0 } else { start }
}

/// The times at which the fastest seed, the median one and the slowest have solved one problem, two,
/// and so on.
pub fn envelope(seeds: &[Column]) -> [Vec<f64>; 3] {
    let sorted = |column: &Column| {
        let mut times = Vec::from_iter(column.iter().flatten().copied());
        times.sort_unstable_by(f64::total_cmp);
        times
    };
    let (curves, mut envelope): (Vec<_>, [Vec<f64>; 4]) =
        (seeds.iter().map(sorted).collect(), Default::default());
    for solved in 0..curves.iter().map(Vec::len).max().unwrap_or(0) {
        let mut times = Vec::from_iter(curves.iter().filter_map(|it| it.get(solved).copied()));
        times.sort_unstable_by(f64::total_cmp);
        let last = curves.len() - 1;
        for (curve, rank) in envelope.iter_mut().zip([0, last / 2, last.div_ceil(2), last]) {
            curve.extend(times.get(rank));
        }
    }
    // The mean count of the middle two, which are one if the seeds are odd in number.
    let [fastest, faster, slower, slowest] = envelope;
    let mut middle = [faster, slower].concat();
    middle.sort_by(f64::total_cmp);
    [fastest, middle.into_iter().skip(1).step_by(2).collect(), slowest]
}

/// The corners `(seconds, solved)` of a staircase above `start`, thinned to what a plot can show.
/// `times` is sorted.
pub fn curve(times: &[f64], start: usize, problems: usize) -> Vec<(f64, f64)> {
    let shown = problems.saturating_sub(start) as f64;
    let mut corners: Vec<(f64, f64)> = Vec::new();
    for (index, &time) in times.iter().enumerate().skip(start) {
        let solved = (index + 1) as f64;
        let keep = match (corners.last(), times.get(index + 1)) {
            (_, Some(&next)) if next == time => false,
            (Some(&(last_time, last_solved)), Some(&next)) => {
                solved - last_solved >= shown * RESOLUTION || next > last_time * PLATEAU
            }
            _ => true,
        };
        if keep {
            corners.push((time, solved));
        }
    }
    corners
}

/// Splits many configurations into named groups, by preset or else by program. One that has no
/// relative joins the first group.
pub fn groups<'a>(configs: &[&'a ConfigInfo]) -> Vec<(String, Vec<&'a ConfigInfo>)> {
    if configs.len() <= MAX_CURVES {
        return vec![(String::new(), configs.to_vec())];
    }
    let kind = |config: &'a ConfigInfo| config.preset.as_deref().unwrap_or(config.program());
    let has_relative = |name: &&str| configs.iter().filter(|it| kind(it) == *name).count() > 1;
    let first = configs.iter().map(|config| kind(config)).find(has_relative).unwrap_or_default();
    let mut families: Vec<(&str, Vec<&ConfigInfo>)> = Vec::new();
    for &config in configs {
        let name = Some(kind(config)).filter(has_relative).unwrap_or(first);
        match families.iter_mut().find(|(known, _)| *known == name) {
            Some((_, members)) => members.push(config),
            None => families.push((name, vec![config])),
        }
    }
    let is_alone = families.len() == 1;
    let split = |(name, members): (&str, Vec<&'a ConfigInfo>)| {
        let parts = members.len().div_ceil(MAX_CURVES);
        let name = |n| match parts {
            1 => name.to_owned(),
            _ if is_alone || name.is_empty() => format!("part {n} of {parts}"),
            _ => format!("{name}, part {n} of {parts}"),
        };
        let chunks = members.chunks(members.len().div_ceil(parts));
        (1..).zip(chunks).map(|(n, chunk)| (name(n), chunk.to_vec())).collect::<Vec<_>>()
    };
    families.into_iter().flat_map(split).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_set_keeps_every_step() {
        assert_eq!(curve(&[0.1, 0.1, 0.3, 2.0], 0, 5), [(0.1, 2.0), (0.3, 3.0), (2.0, 4.0)]);
    }

    #[test]
    fn each_curve_of_the_envelope_ends_at_its_own_count() {
        let seeds = [
            [Some(3.0), Some(1.0), Some(5.0)],
            [Some(2.0), None, Some(2.5)],
            [None, None, Some(4.0)],
        ];
        assert_eq!(
            envelope(&seeds.map(Vec::from)),
            [vec![1.0, 2.5, 5.0], vec![2.0, 3.0], vec![4.0]]
        );
    }

    #[test]
    fn the_median_of_two_seeds_lies_between_them() {
        let seeds = [[Some(1.0), Some(2.0), Some(4.0)], [Some(3.0), None, None]];
        assert_eq!(envelope(&seeds.map(Vec::from))[1], [2.0, 4.0]);
    }

    #[test]
    fn the_axis_starts_below_the_lowest_end_unless_that_gains_little() {
        let start = |curves: &[(f64, usize)], problems| {
            let curves = Vec::from_iter(curves.iter().map(|&(time, end)| vec![time; end]));
            start(&Vec::from_iter(curves.iter().map(Vec::as_slice)), problems)
        };
        assert_eq!(start(&[(0.1, 4627), (1.0, 4350), (1.0, 0)], 4627), 4118);
        assert_eq!(start(&[(1.0, 4627), (1.0, 4625)], 4627), 4393);
        assert_eq!(start(&[(0.1, 4627), (1.0, 4625)], 4627), 0);
        assert_eq!(start(&[(1.0, 37), (1.0, 3)], 37), 0);
        assert_eq!(start(&[(1.0, 0)], 1), 0);
    }

    #[test]
    fn a_thinned_curve_is_short_and_stays_on_the_true_one() {
        let times: Vec<f64> = (1..=50_000).map(|i| f64::from(i) * 1e-4).collect();
        let corners = curve(&times, 0, times.len());
        assert!(corners.len() < 250, "{}", corners.len());
        assert_eq!(corners.last(), Some(&(5.0, 50_000.0)));
        assert!(corners.iter().all(|&(time, solved)| times[solved as usize - 1] == time));
    }
}
