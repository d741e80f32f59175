//! A plot, in no format yet. All places in it are in the units of its axes.

use super::palette::{self, Colour, Marker};

pub type Point = (f64, f64);

#[derive(Clone, Default)]
pub struct Plot {
    /// The stem of its files.
    pub id: String,
    pub title: String,
    /// As a table's.
    pub warning: Option<String>,
    /// How to read it, where the axes and the legend do not say.
    pub remark: Option<String>,
    pub shape: Shape,
    pub x: Axis,
    pub y: Axis,
    /// In the order of the legend.
    pub series: Vec<Series>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Wide,
    Square,
    /// The ticks of the y axis name rows.
    Rows,
    /// The ticks name rows and columns.
    Tiles,
}

#[derive(Clone, Default)]
pub struct Axis {
    pub label: String,
    pub logarithmic: bool,
    pub range: [f64; 2],
    pub ticks: Vec<(f64, String)>,
}

#[derive(Clone, Default)]
pub struct Series {
    /// Empty for no entry in the legend.
    pub label: String,
    pub look: Look,
    pub points: Vec<Point>,
    /// The points that get a marker.
    pub marks: Vec<Point>,
    /// What each of those stands for, if anything.
    pub names: Vec<String>,
    /// The outline of a pale area behind the line.
    pub range: Vec<Point>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Look {
    /// A line with markers, in the palette's nth style.
    Line(usize),
    /// Small markers alone, of the palette's nth cloud.
    Marks(usize),
    /// A broad pale line behind the others.
    Band,
    /// A thin dashed line for orientation.
    #[default]
    Guide,
    /// A thin solid line.
    Rule,
    /// The area within the points.
    Fill(Colour),
}

/// Text inside a plot.
#[derive(Clone)]
pub struct Note {
    pub at: Point,
    pub text: String,
    pub anchor: Anchor,
}

/// The part of a note that lies at its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The start of text that runs upwards.
    Foot,
}

impl Plot {
    /// The series with their indices, from the back to the front. The first line lies on top.
    pub fn layers(&self) -> Vec<(usize, &Series)> {
        let mut layers = Vec::from_iter(self.series.iter().enumerate().rev());
        layers.sort_by_key(|(_, series)| !matches!(series.look, Look::Band | Look::Fill(_)));
        layers
    }
}

impl Series {
    pub fn line(look: Look, points: Vec<Point>) -> Self {
        Self { look, points, ..Self::default() }
    }

    pub fn rectangle(colour: Colour, [left, right]: [f64; 2], [low, high]: [f64; 2]) -> Self {
        Self::line(Look::Fill(colour), vec![(left, low), (right, low), (right, high), (left, high)])
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }
}

impl Look {
    pub fn marker(self) -> Option<(Colour, Marker)> {
        match self {
            Self::Line(style) => Some((palette::colour(style), palette::marker(style))),
            Self::Marks(kind) => Some(palette::cloud(kind)),
            _ => None,
        }
    }
}
