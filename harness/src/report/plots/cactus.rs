//! Problems solved against the time allowed for each.

use super::Styles;
use crate::analysis::{cactus, grid::Set, seeds::Spread, times::Column, times::Times};
use crate::export::{Axis, Look, Plot, Point, Series, count};
use crate::report::{axes, tables::ranged};
use crate::store::ConfigInfo;
use crate::text::{counted, slug};
use std::cmp::Reverse;

const MARKS_PER_CURVE: usize = 4;
/// More pale areas than this would hide the curves, so then only a baseline has one.
const MAX_RANGES: usize = 3;

pub struct Cactus<'a> {
    pub set: &'a Set<'a>,
    pub times: &'a Times<'a>,
    pub styles: Styles<'a>,
    /// Which time was measured.
    pub time: &'a str,
}

struct Curve {
    label: String,
    look: Look,
    solved: Spread,
    /// Of the fastest seed, the median one and the slowest.
    times: [Vec<f64>; 3],
}

impl Curve {
    fn new(label: &str, look: Look, seeds: &[Column]) -> Self {
        let solved = Spread::counting(seeds, |column| column.iter().flatten().count());
        let label = match look {
            Look::Guide => label.to_owned(),
            _ => format!("{label}: {}", ranged(solved, count)),
        };
        Self { label, look, solved, times: cactus::envelope(seeds) }
    }

    /// The virtual best, the solvers by their counts and then by their times, and the floors.
    fn rank(&self) -> impl Ord + use<> {
        let micros = self.times[1].iter().sum::<f64>() * 1e6;
        (
            self.look != Look::Band,
            self.look == Look::Guide,
            Reverse((self.solved.median * 2.0) as u64),
            micros as u64,
        )
    }
}

impl Cactus<'_> {
    /// One plot for each group of configurations, with their `baselines`.
    pub fn plots(&self, id: &str, baselines: &[[&ConfigInfo; 2]]) -> Vec<Plot> {
        let plot = |(group, members): (String, Vec<&ConfigInfo>)| {
            let is_baseline =
                |config| baselines.iter().any(|it| it[0] == config && members.contains(&it[1]));
            let mut configs = self.set.configs.clone();
            configs.retain(|&config| members.contains(&config) || is_baseline(config));
            let subject = if group.is_empty() { String::new() } else { format!(" ({group})") };
            let title =
                format!("{}: {}{subject}", self.set.label, counted(self.set.size(), "problem"));
            Plot {
                id: slug(&format!("cactus-{id} {group}")),
                title,
                ..self.plot(&configs, baselines)
            }
        };
        cactus::groups(&self.set.configs).into_iter().map(plot).collect()
    }

    fn plot(&self, configs: &[&ConfigInfo], baselines: &[[&ConfigInfo; 2]]) -> Plot {
        let Self { set, times, styles, time } = *self;
        let mut curves = Vec::from_iter(configs.iter().map(|config| {
            let look = if config.floor { Look::Guide } else { Look::Line(styles.of(config)) };
            Curve::new(config.label(), look, times.seeds(config))
        }));
        let medians = curves.iter().filter(|it| it.look != Look::Guide).map(|it| &it.times[1][..]);
        let start = cactus::start(&Vec::from_iter(medians), set.size());
        let solvers = Vec::from_iter(configs.iter().copied().filter(|config| !config.floor));
        if solvers.len() > 1 {
            curves.push(Curve::new("virtual best", Look::Band, &times.best_by_seed(&solvers)));
        }
        curves.sort_by_cached_key(Curve::rank);
        let are_few = solvers.len() <= MAX_RANGES;
        let has_area =
            |look| are_few || baselines.iter().any(|it| look == Look::Line(styles.of(it[0])));

        let mut y = axes::linear("problems solved", start as f64, set.size() as f64, 1.0);
        let start = y.range[0] as usize;
        if start > 0 {
            y.label += &format!(" (axis starts at {start})");
        }
        let corners =
            |curve: &Curve| curve.times.each_ref().map(|it| cactus::curve(it, start, set.size()));
        let corners: Vec<_> = curves.iter().map(corners).collect();
        let times = corners.iter().flatten().flatten().map(|corner| corner.0);
        let x = axes::time(&format!("{time} per problem"), times.chain([set.timeout_s()]));
        let series =
            curves.into_iter().zip(corners).enumerate().map(|(place, (curve, corners))| {
                let [fastest, points, slowest] =
                    corners.map(|it| staircase(&it, x.range, start as f64));
                let mut series = Series::line(curve.look, points).labelled(curve.label);
                if let Look::Line(_) = curve.look {
                    series.marks = marks(
                        &series.points,
                        &x,
                        &y,
                        (place as f64 + 0.5) / (configs.len() + 1) as f64,
                    );
                    if fastest != slowest && has_area(curve.look) {
                        // The slowest may never rise above the axis.
                        let corner = slowest.is_empty().then_some((x.range[1], start as f64));
                        series.range = fastest
                            .into_iter()
                            .chain(corner)
                            .chain(slowest.into_iter().rev())
                            .collect();
                    }
                }
                series
            });
        let series = series.collect();
        let remark = format!(
            "A curve is the median over the seeds, and a pale area {}.",
            if are_few { "their range" } else { "the baseline's range" }
        );
        Plot { remark: (set.seed_count() > 1).then_some(remark), x, y, series, ..Plot::default() }
    }
}

/// The line through the `corners` of a cactus curve, from the level `start` to the right edge.
fn staircase(corners: &[Point], [low, high]: [f64; 2], start: f64) -> Vec<Point> {
    let mut points = match corners.first() {
        Some(corner) => vec![(corner.0.max(low), start)],
        None if start == 0.0 => vec![(low, 0.0)],
        None => return Vec::new(),
    };
    for &(time, solved) in corners {
        let (time, (last_time, level)) = (time.max(low), points[points.len() - 1]);
        // Steps that thinning made are smoothed; real plateaus stay.
        points.extend((time > last_time * cactus::PLATEAU).then_some((time, level)));
        points.push((time, solved));
    }
    points.push((high, points[points.len() - 1].1));
    points
}

/// Places spread evenly along a rising line. Curves that coincide all show, since each has
/// another `phase` between 0 and 1.
fn marks(line: &[Point], x: &Axis, y: &Axis, phase: f64) -> Vec<Point> {
    let width = (x.range[1] / x.range[0]).ln();
    // The plot is about twice as wide as high.
    let way =
        |(time, solved): (f64, f64)| 2.0 * time.ln() / width + solved / (y.range[1] - y.range[0]);
    let (Some(&first), Some(&last)) = (line.first(), line.last()) else { return Vec::new() };
    let (start, end) = (way(first), way(last));
    let place = |n: usize| {
        let goal = start + (end - start) * (n as f64 + phase) / MARKS_PER_CURVE as f64;
        let pair = line.windows(2).find(|pair| way(pair[1]) > goal)?;
        let (from, to) = (pair[0], pair[1]);
        let share = (goal - way(from)) / (way(to) - way(from));
        Some((from.0 * (to.0 / from.0).powf(share), from.1 + (to.1 - from.1) * share))
    };
    (0..MARKS_PER_CURVE).filter_map(place).collect()
}
