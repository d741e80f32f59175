//! How large a plot's axes are, and what stands along them.

use super::text::{COLUMN, PAGE, escape, shortened, stacked, width, wrap};
use crate::export::{Anchor, Axis, Note, Plot, Shape};

/// Of the axis, in points.
const HEIGHT: f64 = 165.0;
const ROW: f64 = 11.0;
const TILE_HEIGHT: f64 = 23.0;
const NARROWEST_TILE: f64 = 20.0;
/// What a page leaves for tiles above their slanted labels and a caption.
const ALL_TILES: f64 = 340.0;
/// The least that bars need.
const BARS: f64 = 135.0;
/// The least that is left to the names of rows.
const NAMES: f64 = 90.0;

pub struct Frame {
    /// The least width of the line.
    pub room: f64,
    /// No note may be wider.
    pub note_room: f64,
    /// For pgfplots' `axis`.
    pub options: Vec<String>,
}

impl Frame {
    pub fn of(plot: &Plot) -> Self {
        let bars = if plot.shape == Shape::Rows { bars_width(plot) } else { BARS };
        let tick_room =
            if plot.shape == Shape::Tiles { NAMES } else { NAMES.max(PAGE - bars - 26.0) };
        let ticks = plot.y.ticks.iter().map(|(_, text)| width(text).min(tick_room));
        // The label and the ticks take this much on the left, and the last tick some on the right.
        let label = if plot.y.label.is_empty() { 0 } else { wrap(&plot.y.label, HEIGHT).len() };
        let margins = ticks.fold(0.0, f64::max) + 12.0 * label as f64 + 26.0;
        let (rows, rest) = (plot.y.ticks.len() as f64, format!("\\linewidth-{margins:.0}pt"));
        let room_for = |axis: f64| if margins + axis <= COLUMN { COLUMN } else { PAGE };
        let (room, note_room, size, height, style) = match plot.shape {
            Shape::Wide => (COLUMN, PAGE, rest, HEIGHT, "grid=major"),
            Shape::Square => {
                let side = HEIGHT.min(COLUMN - margins);
                (
                    COLUMN,
                    PAGE,
                    format!("{side:.0}pt"),
                    side.round(),
                    "grid=major, tick style={draw=none}",
                )
            }
            Shape::Rows => {
                (room_for(bars), PAGE, rest, ROW * rows, "xmajorgrids, tick style={draw=none}")
            }
            Shape::Tiles => {
                let notes = plot.notes.iter().map(|note| width(&note.text) + 4.0);
                let tile = notes.fold(NARROWEST_TILE, f64::max).min((PAGE - margins) / rows);
                let style = "axis line style={draw=none}, tick style={draw=none}, \
                             xticklabel style={rotate=45, anchor=east}";
                let height = ALL_TILES.min(TILE_HEIGHT * rows);
                (room_for(tile * rows), tile, format!("{:.0}pt", tile * rows), height, style)
            }
        };
        let options = vec![
            format!("  scale only axis, width={size}, height={height}pt, {style},"),
            "  grid style={black!10}, scaled ticks=false, xticklabel shift=1pt,".into(),
            axis('x', &plot.x, tick_room),
            axis('y', &plot.y, tick_room),
        ];
        Self { room, note_room, options }
    }
}

/// The least width of a linear axis at which each note ends inside it.
fn bars_width(Plot { x: Axis { range: [low, high], .. }, notes, .. }: &Plot) -> f64 {
    let need = |Note { at, text, anchor }: &Note| {
        let left = if *anchor == Anchor::End { at.0 - low } else { high - at.0 };
        (width(text) + 3.0) * (high - low) / left
    };
    notes.iter().map(need).fold(BARS, f64::max)
}

fn axis(name: char, axis: &Axis, tick_room: f64) -> String {
    let mode = if axis.logarithmic { "log" } else { "normal" };
    let ([low, high], label) = (axis.range, stacked(&axis.label, HEIGHT));
    let tick = |(at, text): &(f64, String)| {
        (at.to_string(), format!("{{{}}}", escape(&shortened(text, tick_room))))
    };
    let (ticks, labels): (Vec<_>, Vec<_>) = axis.ticks.iter().map(tick).unzip();
    let (ticks, labels) = (ticks.join(","), labels.join(","));
    format!(
        "  {name}mode={mode}, {name}min={low}, {name}max={high}, {name}label={{{label}}},\n  \
         {name}tick={{{ticks}}}, {name}ticklabels={{{labels}}},"
    )
}
