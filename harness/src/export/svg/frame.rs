//! The rectangle that holds a plot's data, and the axes around it.

use super::shapes::{stroke, text, text_width, turned};
use crate::export::{Anchor, Axis, Note, Plot, Point, Shape};
use svg::node::element::Group;

const HEIGHT: f64 = 350.0;
const WIDTH: f64 = 575.0;
const ROW: f64 = 22.0;
const TILE: Point = (62.0, 42.0);

pub struct Frame<'a> {
    plot: &'a Plot,
    pub top: f64,
    left: f64,
    width: f64,
    height: f64,
}

fn widest_tick(axis: &Axis) -> f64 {
    axis.ticks.iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max)
}

impl<'a> Frame<'a> {
    pub fn new(plot: &'a Plot, top: f64) -> Self {
        let rows = plot.y.ticks.len() as f64;
        let (width, height) = match plot.shape {
            Shape::Wide => (WIDTH, HEIGHT),
            Shape::Square => (HEIGHT, HEIGHT),
            Shape::Rows => (WIDTH, ROW * rows),
            Shape::Tiles => (TILE.0 * rows, TILE.1 * rows),
        };
        let left =
            (widest_tick(&plot.y) + if plot.y.label.is_empty() { 16.0 } else { 40.0 }).ceil();
        Self { plot, top, left, width, height }
    }

    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    fn bottom(&self) -> f64 {
        self.top + self.height
    }

    /// Where the labels below it end.
    pub fn end(&self) -> f64 {
        let is_slanted = self.plot.shape == Shape::Tiles;
        self.bottom() + if is_slanted { widest_tick(&self.plot.x) * 0.71 + 24.0 } else { 54.0 }
    }

    pub fn pixel(&self, (x, y): Point) -> Point {
        (
            self.left + share(&self.plot.x, x) * self.width,
            self.bottom() - share(&self.plot.y, y) * self.height,
        )
    }

    /// A note keeps a little distance from what it is about.
    pub fn beside(&self, note: &Note) -> Point {
        let (x, y) = self.pixel(note.at);
        match note.anchor {
            Anchor::Start => (x + 4.0, y),
            Anchor::Middle => (x, y),
            Anchor::End => (x - 4.0, y),
            Anchor::Foot => (x, y - 4.0),
        }
    }

    pub fn axes(&self) -> Group {
        let Self { plot: Plot { x, y, shape, .. }, top, left, .. } = *self;
        let (right, bottom, mut group) = (self.right(), self.bottom(), Group::new());
        let rule = |from, to| stroke(vec![from, to], [228; 3], 1.0);
        for (value, label) in &x.ticks {
            let at = left + share(x, *value) * self.width;
            group = match shape {
                Shape::Tiles => group.add(turned(label, (at, bottom + 10.0), Anchor::End, 45)),
                _ => group.add(rule((at, top), (at, bottom))).add(text(
                    label,
                    (at, bottom + 14.0),
                    Anchor::Middle,
                )),
            };
        }
        for (value, label) in &y.ticks {
            let at = bottom - share(y, *value) * self.height;
            group = group.add(text(label, (left - 6.0, at), Anchor::End));
            if matches!(shape, Shape::Wide | Shape::Square) {
                group = group.add(rule((left, at), (right, at)));
            }
        }
        if *shape == Shape::Tiles {
            return group;
        }
        let outline = vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        group
            .add(stroke(outline, [90; 3], 1.0))
            .add(text(&x.label, ((left + right) / 2.0, bottom + 38.0), Anchor::Middle))
            .add(turned(&y.label, (14.0, (top + bottom) / 2.0), Anchor::Middle, 90))
    }
}

/// How far along `axis` the `value` lies, from 0 to 1.
fn share(axis: &Axis, value: f64) -> f64 {
    let scale = |value: f64| if axis.logarithmic { value.ln() } else { value };
    let [low, high] = axis.range.map(scale);
    ((scale(value) - low) / (high - low)).clamp(0.0, 1.0)
}
