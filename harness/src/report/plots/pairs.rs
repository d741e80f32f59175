//! A triangle with a tile for each pair of parts, and the single parts on its diagonal.

use crate::analysis::{grid::Set, interactions::Interactions, seeds::Spread};
use crate::export::{Anchor, Axis, Look, Note, Plot, Series, Shape, count, palette};

/// Half a tile, which leaves a gap between two.
const HALF: f64 = 0.48;
/// No lower count has the full colour, even if it is the highest.
const DARKEST: f64 = 10.0;
const SINGLE: palette::Colour = [222; 3];
const PAIR: palette::Colour = [235, 120, 30];

pub fn plot(set: &Set, id: String, Interactions { baseline, parts, pairs }: &Interactions) -> Plot {
    let size = parts.len() as f64;
    let most = pairs.iter().filter_map(|pair| Some(pair.extra?.median)).fold(DARKEST, f64::max);
    let (mut series, mut notes) = (Vec::new(), Vec::new());
    let mut tile = |[a, b]: [usize; 2], colour, value: Option<Spread>, sign: &str| {
        let (x, y) = (a.min(b) as f64 + 1.0, size - a.max(b) as f64);
        series.push(Series::rectangle(colour, [x - HALF, x + HALF], [y - HALF, y + HALF]));
        let sign = if value.is_some_and(|it| it.median > 0.0) { sign } else { "" };
        let lines = match value {
            None => vec![(0.0, "?".into())],
            Some(it) if it.min == it.max => vec![(0.0, format!("{sign}{}", it.max))],
            Some(it) => vec![
                (0.2, format!("{sign}{}", count(it.median))),
                (-0.2, format!("{}–{}", it.min, it.max)),
            ],
        };
        notes.extend(lines.into_iter().map(|(up, text)| Note {
            at: (x, y + up),
            text,
            anchor: Anchor::Middle,
        }));
    };
    for (place, (_, lost)) in parts.iter().enumerate() {
        tile([place; 2], SINGLE, *lost, "");
    }
    for pair in pairs {
        // By the root, so that one large count does not hide the others.
        let share = pair.extra.map_or(0.0, |extra| (extra.median / most).sqrt());
        tile(pair.parts, palette::tint(PAIR, 0.07 + 0.85 * share), pair.extra, "+");
    }
    let key = |colour, label| Series::line(Look::Fill(colour), Vec::new()).labelled(label);
    series.extend([
        key(SINGLE, "lost without the part"),
        key(palette::tint(PAIR, 0.7), "lost only without both"),
    ]);

    let axis = |place: &dyn Fn(f64) -> f64| {
        let ticks =
            parts.iter().enumerate().map(|(at, (part, _))| (place(at as f64), (*part).to_owned()));
        Axis { range: [0.5, size + 0.5], ticks: ticks.collect(), ..Axis::default() }
    };
    let seeds = if set.seed_count() > 1 {
        " A tile has the median of the seeds over their range."
    } else {
        ""
    };
    Plot {
        id,
        title: format!("{}: parts that cover for each other", set.label),
        warning: None,
        remark: Some(format!("Problems that {} solves.{seeds}", baseline.label())),
        shape: Shape::Tiles,
        x: axis(&|at| at + 1.0),
        y: axis(&|at| size - at),
        series,
        notes,
    }
}
