//! The report's plots.

use super::axes;
use crate::analysis::cactus;
use crate::analysis::{grid::Set, times::Times};
use crate::export::{Axis, Look, Plot, Series};
use crate::store::{ConfigInfo, Status};
use crate::text::{counted, slug};
use std::collections::HashSet;

const MARKS_PER_CURVE: usize = 4;
/// A scatter plot keeps one point in each square of a grid this fine.
const SCATTER_GRID: f64 = 110.0;
/// A dot, a hollow triangle and a diamond, which small as they are differ in grey too.
const SCATTER_STYLES: [usize; 3] = [0, 8, 3];
/// Unsolved problems are drawn at this multiple of the time limit.
const UNSOLVED: f64 = 2.5;

/// One plot for each group of configurations. `time` says which time was measured.
pub fn cactus(set: &Set, times: &Times, id: &str, time: &str) -> Vec<Plot> {
    let plot = |(group, configs): (String, Vec<&ConfigInfo>)| {
        let subject = if group.is_empty() { String::new() } else { format!(" ({group})") };
        let (x, y, series) = curves(set, times, &configs, time);
        let title = format!("{}: {}{subject}", set.label, counted(set.size(), "problem"));
        Plot { id: slug(&format!("cactus-{id} {group}")), title, warning: None, x, y, series }
    };
    cactus::groups(&set.configs).into_iter().map(plot).collect()
}

fn curves(
    set: &Set,
    times: &Times,
    configs: &[&ConfigInfo],
    time: &str,
) -> (Axis, Axis, Vec<Series>) {
    let mut curves: Vec<(&str, Look, Vec<f64>)> = Vec::new();
    for (style, config) in configs.iter().enumerate() {
        let look = if config.floor { Look::Guide } else { Look::Line(style) };
        curves.push((config.label(), look, times.get(config).iter().flatten().copied().collect()));
    }
    let solvers: Vec<_> =
        curves.iter().filter(|it| it.1 != Look::Guide).map(|it| &it.2[..]).collect();
    let start = cactus::start(&solvers, set.size());
    if solvers.len() > 1 {
        let best = times.best(configs).into_iter().flatten();
        curves.push(("virtual best", Look::Band, best.collect()));
    }
    let mut y = axes::linear("problems solved", start as f64, set.size() as f64, 1.0);
    let start = y.range[0] as usize;
    if start > 0 {
        y.label += &format!(" (axis starts at {start})");
    }
    let corners: Vec<_> =
        curves.iter().map(|it| cactus::curve(it.2.clone(), start, set.size())).collect();
    let times = corners.iter().flatten().map(|corner| corner.0).chain([set.timeout_s()]);
    let x = axes::time(&format!("{time} per problem"), times);
    let series = curves.into_iter().zip(corners).map(|((label, look, times), corners)| {
        let points = staircase(&corners, x.range, start as f64);
        let marks = match look {
            Look::Line(style) => {
                marks(&points, &x, &y, (style as f64 + 0.5) / configs.len() as f64)
            }
            _ => Vec::new(),
        };
        let label = if look == Look::Guide {
            label.to_owned()
        } else {
            format!("{label}: {}", times.len())
        };
        Series { label, look, points, marks }
    });
    let series = series.collect();
    (x, y, series)
}

/// The line through the `corners` of a cactus curve, from the level `start` to the right edge.
fn staircase(corners: &[(f64, f64)], [low, high]: [f64; 2], start: f64) -> Vec<(f64, f64)> {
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
fn marks(line: &[(f64, f64)], x: &Axis, y: &Axis, phase: f64) -> Vec<(f64, f64)> {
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

/// The times of two configurations against each other, if both ran on `set`.
pub fn scatter(set: &Set, id: &str, pair: [&ConfigInfo; 2], time: &str) -> Option<Plot> {
    let limit = set.timeout_s();
    let mut points = Vec::new();
    for problem in set.problems().filter(|p| pair.iter().all(|it| p.outcome(it).is_some())) {
        let outcomes = pair.map(|config| problem.finished(config));
        let answer = outcomes.iter().flatten().map(|it| it.status).find(|it| it.is_answer());
        points.push((answer, outcomes.map(|it| it.map_or(limit * UNSOLVED, |it| it.wall_s))));
    }
    let times = points.iter().flat_map(|(_, times)| *times).chain([limit * UNSOLVED * 1.5]);
    let mut x = axes::time(pair[0].label(), times);
    x.ticks.retain(|(at, _)| *at <= limit);
    let ([low, high], y) = (x.range, Axis { label: pair[1].label().to_owned(), ..x.clone() });
    let square = |time: f64| ((time / low).ln() / (high / low).ln() * SCATTER_GRID) as i32;
    let kinds =
        [(Some(Status::Sat), "sat"), (Some(Status::Unsat), "unsat"), (None, "neither solves")];
    let clouds = SCATTER_STYLES.into_iter().zip(kinds).map(|(style, (answer, name))| {
        let mut times: Vec<_> = points.iter().filter(|it| it.0 == answer).map(|it| it.1).collect();
        let (label, mut taken) = (format!("{name}: {}", times.len()), HashSet::new());
        times.retain(|times| taken.insert(times.map(square)));
        let marks = times.into_iter().map(|[x, y]| (x.max(low), y.max(low))).collect();
        Series { label, look: Look::Marks(style), points: Vec::new(), marks }
    });
    let guide =
        |label: &str, look, points| Series { label: label.into(), look, points, marks: vec![] };
    let edge = limit * UNSOLVED;
    let guides = [
        guide("equal time", Look::Guide, vec![(low, low), (edge, edge)]),
        guide("unsolved", Look::Band, vec![(low, edge), (edge, edge), (edge, low)]),
    ];
    let series = clouds.chain(guides).collect();
    (!points.is_empty()).then(|| Plot {
        id: slug(&format!("scatter-{id}-{}-vs-{}", pair[0].name, pair[1].name)),
        title: format!("{}: {time} per problem", set.label),
        warning: None,
        x,
        y,
        series,
    })
}
