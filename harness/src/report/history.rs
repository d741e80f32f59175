//! The plots of solved count and time over commits.

use super::axes;
use crate::export::{self, Axis, Document, Look, Plot, Section, Series, Svg};
use anyhow::Result;
use std::{cmp::Ordering, path::Path};

/// More names of commits than this do not fit below a plot.
const MAX_TICKS: usize = 8;

/// One step of the history.
pub struct Commit {
    /// Short, such as an abbreviated hash.
    pub label: String,
    /// Empty if the commit does not build.
    pub totals: Vec<Total>,
}

/// What one line of the plots shows at one commit.
pub struct Total {
    /// The line's name, such as a configuration's.
    pub line: String,
    pub solved: f64,
    pub seconds: f64,
}

/// Writes `plots/history-solved.svg` and `plots/history-time.svg` into `dir`. `commits` has the
/// oldest first, and `time_label` says what [`Total::seconds`] measures.
pub fn write(dir: &Path, commits: &[Commit], time_label: &str) -> Result<()> {
    let totals = || commits.iter().flat_map(|commit| &commit.totals);
    let solved = || totals().map(|total| total.solved);
    let fewest = solved().reduce(f64::min).map_or(0.0, |fewest| (fewest - 1.0).max(0.0));
    let solved = axes::linear("problems solved", fewest, solved().fold(0.0, f64::max), 1.0);
    let longest = totals().map(|total| total.seconds).fold(0.0, f64::max);
    let time = axes::linear(time_label, 0.0, longest, 1e-4);
    let plots = vec![
        plot(commits, "solved", "Problems solved", solved, |total| total.solved),
        plot(commits, "time", "Time", time, |total| total.seconds),
    ];
    let sections = vec![Section { plots, ..Section::default() }];
    export::write(&Svg, &Document { sections, ..Document::default() }, dir).map(drop)
}

fn plot(commits: &[Commit], id: &str, title: &str, y: Axis, value: fn(&Total) -> f64) -> Plot {
    let (mut series, mut broken) = (Vec::<Series>::new(), Vec::new());
    for (at, commit) in commits.iter().enumerate() {
        if commit.totals.is_empty() {
            broken.push((at as f64, y.range[0]));
        }
        for total in &commit.totals {
            let index = series.iter().position(|it| it.label == total.line).unwrap_or(series.len());
            if index == series.len() {
                let (label, look) = (total.line.clone(), Look::Line(index));
                series.push(Series { label, look, ..Series::default() });
            }
            series[index].points.push((at as f64, value(total)));
            series[index].marks.push((at as f64, value(total)));
        }
    }
    let latest = |line: &Series| {
        let mut totals = commits.iter().rev().flat_map(|commit| &commit.totals);
        totals.find(|total| total.line == line.label).map(|it| (-it.solved, it.seconds))
    };
    series.sort_by(|a, b| latest(a).partial_cmp(&latest(b)).unwrap_or(Ordering::Equal));
    if !broken.is_empty() {
        let (label, look) = ("does not build".into(), Look::Line(series.len()));
        series.push(Series { label, look, marks: broken, ..Series::default() });
    }
    // Counted from the newest, which always has its name.
    let named = commits.iter().enumerate().rev().step_by(commits.len().div_ceil(MAX_TICKS).max(1));
    let x = Axis {
        label: "commit".into(),
        logarithmic: false,
        range: [-0.5, commits.len() as f64 - 0.5],
        ticks: named.map(|(at, commit)| (at as f64, commit.label.clone())).collect(),
    };
    let (id, title) = (format!("history-{id}"), format!("{title} over commits"));
    Plot { id, title, x, y, series, ..Plot::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_plots_name_every_commit_and_mark_one_that_does_not_build() {
        let commit = |label: &str, solved: Option<f64>| {
            let total = |solved| Total { line: "a<b".into(), solved, seconds: 0.5 };
            Commit { label: label.into(), totals: solved.map(total).into_iter().collect() }
        };
        let commits = [commit("aaa", Some(90.0)), commit("bbb", None), commit("ccc", Some(97.0))];
        let dir = tempfile::tempdir().unwrap();
        write(dir.path(), &commits, "seconds").unwrap();
        for name in ["plots/history-solved.svg", "plots/history-time.svg"] {
            let svg = std::fs::read_to_string(dir.path().join(name)).unwrap();
            for text in ["aaa", "bbb", "ccc", "a&lt;b", "does not build"] {
                assert!(svg.contains(text), "{name} lacks {text}");
            }
        }
    }
}
