//! A pair of bars per configuration: what it loses against its baseline, and what it gains.

use super::Styles;
use crate::analysis::{differences::Difference, grid::Set, seeds::Spread};
use crate::export::{Anchor, Axis, Look, Note, Plot, Series, Shape, count, palette};
use crate::report::{axes, tables::ranged};

/// More do not fit a page.
const MAX_ROWS: usize = 38;
/// Half the height of a bar and of a whisker's cap, in rows.
const BAR: f64 = 0.33;
const CAP: f64 = 0.2;
/// The shares of the axis that a marker takes, and a character of a count.
const MARKER_ROOM: f64 = 0.07;
const CHARACTER_ROOM: f64 = 0.024;
/// How strong the colour of a bar is, and of one within the baseline's range.
const STRENGTHS: [f64; 2] = [0.65, 0.2];

/// `differences` is sorted, and not empty.
pub fn plot(set: &Set, id: &str, differences: &[Difference], styles: Styles) -> Plot {
    // The largest losses and gains lie at the two ends.
    let hidden = differences.len().saturating_sub(MAX_ROWS);
    let gainers = differences.iter().filter(|it| it.net_loss() < 0.0).count().min(MAX_ROWS / 2);
    let (first, last) = differences.split_at(differences.len() - gainers);
    let shown = Vec::from_iter(first[..first.len() - hidden].iter().chain(last));

    let x = axis(&shown);
    let baseline = shown[0].baseline;
    let is_shared = shown.iter().all(|it| it.baseline == baseline);
    let (mut series, mut notes, mut ticks) = (Vec::new(), Vec::new(), Vec::new());
    for (row, difference) in shown.iter().enumerate() {
        let (y, style) = ((shown.len() - row) as f64, styles.of(difference.config));
        let is_luck = difference.is_within_range() == Some(true);
        let colour = palette::tint(palette::colour(style), STRENGTHS[usize::from(is_luck)]);
        let [lost, gained] = bars(difference);
        for (spread, sign, anchor) in [(lost, 1.0, Anchor::Start), (gained, -1.0, Anchor::End)] {
            let bar = Series::rectangle(colour, [0.0, sign * spread.median], [y - BAR, y + BAR]);
            series.extend((spread.median > 0.0).then_some(bar));
            series.extend(whisker(spread, sign, y));
            let note = Note { at: (sign * spread.max, y), text: ranged(spread, count), anchor };
            notes.extend((sign > 0.0 || spread.max > 0.0).then_some(note));
        }
        let marks = vec![(x.range[0] + (x.range[1] - x.range[0]) * MARKER_ROOM / 2.0, y)];
        series.push(Series { look: Look::Line(style), marks, ..Series::default() });
        let against =
            if is_shared { String::new() } else { format!(" vs {}", difference.baseline.label()) };
        ticks.push((
            y,
            format!("{}{against}{}", difference.config.label(), if is_luck { " *" } else { "" }),
        ));
    }
    let y = Axis { range: [0.5, shown.len() as f64 + 0.5], ticks, ..Axis::default() };
    series.push(Series::line(Look::Rule, y.range.map(|y| (0.0, y)).into()));

    let mut remark = match is_shared {
        true => format!("The baseline is {}.", baseline.label()),
        false => "Each is against the baseline that it names.".into(),
    };
    if shown.iter().any(|it| it.is_seeded()) {
        remark += " Bars are medians over the seeds, and whiskers their range. \
                   A star says that what it solves lies within the baseline's own range.";
    }
    if hidden > 0 {
        remark += &format!(" {hidden} more rows are in the table.");
    }
    let (id, title) =
        (format!("differences-{id}"), format!("{}: problems lost and gained", set.label));
    Plot { id, title, remark: Some(remark), shape: Shape::Rows, x, y, series, notes, warning: None }
}

fn bars(difference: &Difference) -> [Spread; 2] {
    [difference.count(|it| it.lost), difference.count(|it| it.gained)]
}

/// With room for the counts beside the longest bars.
fn axis(shown: &[&Difference]) -> Axis {
    let side = |side: usize| shown.iter().map(move |it| bars(it)[side]);
    let [lost, gained] = [0, 1].map(|at| side(at).map(|it| it.max).fold(0.0, f64::max));
    let [right, left] = [0, 1].map(|at| {
        let longest = side(at).map(|it| ranged(it, count).chars().count()).max().unwrap_or(0);
        (CHARACTER_ROOM * (longest + 2) as f64).min(0.37)
    });
    let left = MARKER_ROOM + if gained > 0.0 { left } else { 0.0 };
    let span = (lost + gained).max(1.0) / (1.0 - left - right);
    let range = [-gained - span * left, span * (1.0 - left) - gained];
    let mut axis = axes::diverging("problems gained (left) and lost (right)", range);
    axis.ticks.retain(|(at, _)| *at >= -gained);
    axis
}

fn whisker(Spread { min, max, .. }: Spread, sign: f64, y: f64) -> Option<Series> {
    let cap = |x: f64| [y, y - CAP, y + CAP, y].map(|y| (sign * x, y));
    (min < max).then(|| Series::line(Look::Rule, [cap(min), cap(max)].concat()))
}
