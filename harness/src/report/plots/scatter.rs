//! The times of two configurations against each other.

use crate::analysis::grid::Set;
use crate::analysis::seeds::{self, Spread};
use crate::export::{Anchor, Axis, Look, Note, Plot, Series, Shape, count};
use crate::report::axes;
use crate::store::{ConfigInfo, Status};
use crate::text::slug;
use std::collections::HashMap;

/// One point is kept in each square of a grid this fine.
const GRID: f64 = 110.0;
/// Unsolved problems are drawn this share of the axis beyond the time limit.
const BEYOND: f64 = 0.07;

struct Dot<'a> {
    problem: &'a str,
    answer: Option<Status>,
    times: [Option<f64>; 2],
}

/// Nothing unless both ran on `set`. `time` says which time was measured.
pub fn plot(set: &Set, id: &str, pair: [&ConfigInfo; 2], time: &str) -> Option<Plot> {
    let seeds = seeds::fold(set, &[pair], |dots: &mut Vec<Dot>, [_, at], outcomes| {
        let finished =
            [0, 1].map(|side| Some(outcomes[side]).filter(|it| it.is_finished(pair[side])));
        let answer = finished.iter().flatten().map(|it| it.status).find(|it| it.is_answer());
        let times = finished.map(|it| Some(it?.wall_s));
        dots.push(Dot { problem: set.problem(at).name, answer, times });
    })
    .remove(0);
    // As in the differences. Each problem's median seed would give counts that no seed has.
    let counted = |test: &dyn Fn(&Dot) -> bool| {
        count(Spread::counting(&seeds, |dots| dots.iter().filter(|dot| test(dot)).count()).median)
    };
    let dots = seeds.iter().flatten();
    dots.clone().next()?;
    let times = dots.clone().flat_map(|dot| dot.times).flatten().chain([set.timeout_s()]);
    let mut x = axes::time(pair[0].label(), times);
    let [low, limit] = x.range;
    let beyond = |steps: f64| limit * (limit / low).powf(steps * BEYOND);
    let edge = beyond(1.0);
    x.range[1] = beyond(3.0);

    let kinds =
        [(Some(Status::Sat), "sat"), (Some(Status::Unsat), "unsat"), (None, "neither solves")];
    let mut series = Vec::from_iter(kinds.into_iter().enumerate().map(|(kind, (answer, name))| {
        let dots = Vec::from_iter(dots.clone().filter(|dot| dot.answer == answer));
        Series { look: Look::Marks(kind), ..cloud(&dots, x.range, edge) }
            .labelled(format!("{name}: {}", counted(&|dot| dot.answer == answer)))
    }));
    let equal = counted(&|dot| matches!(dot.times, [Some(x), Some(y)] if x == y));
    series.extend([
        Series::line(Look::Guide, vec![(low, low), (edge, edge)])
            .labelled(format!("equal time: {equal}")),
        Series::line(Look::Band, vec![(low, edge), (edge, edge), (edge, low)]).labelled("unsolved"),
    ]);
    // Outside the edges, where no point can cover them.
    let note = |at, anchor, side: &str, faster: usize| {
        let times = |dot: &Dot| [dot.times[faster], dot.times[1 - faster]];
        let slower = counted(&|dot| matches!(times(dot), [Some(own), Some(other)] if other > own));
        let unsolved = counted(&|dot| matches!(times(dot), [Some(_), None]));
        Note { at, anchor, text: format!("{slower} {side}, {unsolved} on this edge") }
    };
    let outside = beyond(2.0);
    let notes = vec![
        note((low, outside), Anchor::Start, "above", 0),
        note((outside, low), Anchor::Foot, "below", 1),
    ];
    Some(Plot {
        id: slug(&format!("scatter-{id}-{}-vs-{}", pair[0].name, pair[1].name)),
        title: format!("{}: {time} per problem", set.label),
        remark: (seeds.len() > 1).then(|| {
            "A point for each problem and seed. Counts are medians over the seeds.".into()
        }),
        shape: Shape::Square,
        y: Axis { label: pair[1].label().to_owned(), ..x.clone() },
        x,
        series,
        notes,
        ..Plot::default()
    })
}

/// Of dots that would cover each other, the first is drawn and counts the others.
fn cloud(dots: &[&Dot], [low, high]: [f64; 2], edge: f64) -> Series {
    let square = |time: f64| ((time / low).ln() / (high / low).ln() * GRID) as i32;
    let (mut drawn, mut places) = (Vec::new(), HashMap::new());
    for dot in dots {
        let times = dot.times.map(|time| time.unwrap_or(edge).max(low));
        let place = *places.entry(times.map(square)).or_insert(drawn.len());
        match drawn.get_mut(place) {
            Some((_, _, covered)) => *covered += 1,
            None => drawn.push(((times[0], times[1]), dot.problem, 0)),
        }
    }
    let named = drawn.into_iter().map(|(at, problem, covered)| match covered {
        0 => (at, problem.to_owned()),
        _ => (at, format!("{problem} (and {covered} more)")),
    });
    let (marks, names) = named.unzip();
    Series { marks, names, ..Series::default() }
}
