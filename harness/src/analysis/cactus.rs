//! Cactus curves: how many problems are solved within a given time each.

use crate::store::ConfigInfo;

/// More curves than this cannot be told apart in one plot.
const MAX_CURVES: usize = 12;
/// A point is dropped if it moves the curve by less than this share of the problems.
const RESOLUTION: f64 = 1.0 / 120.0;
/// A point is kept if the next one takes this much longer, so that plateaus stay exact.
pub const PLATEAU: f64 = 1.1;

/// The corners `(seconds, solved)` of a staircase, thinned to what a plot can show.
pub fn curve(mut times: Vec<f64>, problems: usize) -> Vec<(f64, f64)> {
    times.sort_by(f64::total_cmp);
    let mut corners: Vec<(f64, f64)> = Vec::new();
    for (index, &time) in times.iter().enumerate() {
        let solved = (index + 1) as f64;
        let keep = match (corners.last(), times.get(index + 1)) {
            (_, Some(&next)) if next == time => false,
            (Some(&(last_time, last_solved)), Some(&next)) => {
                solved - last_solved >= problems as f64 * RESOLUTION || next > last_time * PLATEAU
            }
            _ => true,
        };
        if keep {
            corners.push((time, solved));
        }
    }
    corners
}

/// Splits many configurations into named groups by preset. One that shares its preset with no
/// other, and an external solver, joins the first group.
pub fn groups<'a>(configs: &[&'a ConfigInfo]) -> Vec<(String, Vec<&'a ConfigInfo>)> {
    if configs.len() <= MAX_CURVES {
        return vec![(String::new(), configs.to_vec())];
    }
    let family = |config: &'a ConfigInfo| {
        let relatives = configs.iter().filter(|other| other.preset == config.preset);
        config.preset.as_deref().filter(|_| relatives.count() > 1)
    };
    let first = configs.iter().find_map(|config| family(config)).unwrap_or("group");
    let mut families: Vec<(&str, Vec<&ConfigInfo>)> = Vec::new();
    for &config in configs {
        let name = family(config).unwrap_or(first);
        match families.iter_mut().find(|(known, _)| *known == name) {
            Some((_, members)) => members.push(config),
            None => families.push((name, vec![config])),
        }
    }
    let split = |(name, members): (&str, Vec<&'a ConfigInfo>)| {
        let parts = members.len().div_ceil(MAX_CURVES);
        let name = |n| if parts == 1 { name.to_owned() } else { format!("{name} {n}") };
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
        assert_eq!(curve(vec![0.3, 0.1, 0.1, 2.0], 5), [(0.1, 2.0), (0.3, 3.0), (2.0, 4.0)]);
    }

    #[test]
    fn a_thinned_curve_is_short_and_stays_on_the_true_one() {
        let times: Vec<f64> = (1..=50_000).map(|i| f64::from(i) * 1e-4).collect();
        let corners = curve(times.clone(), times.len());
        assert!(corners.len() < 250, "{}", corners.len());
        assert_eq!(corners.last(), Some(&(5.0, 50_000.0)));
        assert!(corners.iter().all(|&(time, solved)| times[solved as usize - 1] == time));
    }
}
