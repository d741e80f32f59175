//! `plots/*.svg`. A series and its entry in the legend share a `data-series`, by which the page's
//! script hides it, and a marker that stands for something has that as its `title`.

mod frame;
mod shapes;

use super::{Anchor, Document, Format, Look, Plot, Series};
use crate::text::printable;
use anyhow::Result;
use frame::Frame;
use shapes::{FONT, text, text_width};
use svg::node::element::{Group, Rectangle};

const LINE_HEIGHT: f64 = 17.0;
const LEGEND_ROW: f64 = 22.0;
/// The length of a line in the legend, enough to show its dashes on both sides of the marker.
const SAMPLE: f64 = 54.0;
const MARGIN: f64 = 16.0;

pub struct Svg;

impl Format for Svg {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        Ok(document.plots().map(|plot| (path(plot), render(plot) + "\n")).collect())
    }
}

pub fn path(plot: &Plot) -> String {
    format!("plots/{}.svg", plot.id)
}

pub fn render(plot: &Plot) -> String {
    let wrapped = |text: &String| {
        Vec::from_iter(textwrap::wrap(&printable(text), 90).iter().map(ToString::to_string))
    };
    let remarks: Vec<_> = plot.warning.iter().chain(&plot.remark).flat_map(wrapped).collect();
    let frame = Frame::new(plot, 42.0 + LINE_HEIGHT * remarks.len() as f64);
    let named = Vec::from_iter(plot.series.iter().enumerate().filter(|it| !it.1.label.is_empty()));
    let legend = named.iter().map(|(_, series)| MARGIN + SAMPLE + 8.0 + text_width(&series.label));
    let headline =
        remarks.iter().map(|it| text_width(it)).fold(text_width(&plot.title) * 1.25, f64::max);
    let width = (frame.right() + legend.fold(0.0, f64::max)).max(MARGIN + headline) + MARGIN;
    let height = frame.end().max(frame.top + LEGEND_ROW * (named.len() + 1) as f64);
    let (width, height) = (width.ceil(), height.ceil());

    let mut picture = svg::Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .set("font-family", "sans-serif")
        .set("font-size", FONT)
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "#fff"))
        .add(text(&plot.title, (MARGIN, 20.0), Anchor::Start).set("font-size", FONT * 1.25));
    for (row, line) in (0..).zip(&remarks) {
        picture =
            picture.add(text(line, (MARGIN, 42.0 + LINE_HEIGHT * f64::from(row)), Anchor::Start));
    }
    picture = picture.add(frame.axes());
    for (index, series) in plot.layers() {
        picture = picture.add(drawn(series, &frame).set("data-series", index));
    }
    for note in &plot.notes {
        picture = picture.add(text(&note.text, frame.beside(note), note.anchor));
    }
    for (row, (index, series)) in (0..).zip(named) {
        let at = (frame.right() + MARGIN, frame.top + 10.0 + LEGEND_ROW * f64::from(row));
        picture = picture.add(key(series, at).set("class", "key").set("data-series", index));
    }
    picture.to_string()
}

fn drawn(series: &Series, frame: &Frame) -> Group {
    let [range, points, marks] = [&series.range, &series.points, &series.marks]
        .map(|points| Vec::from_iter(points.iter().map(|&it| frame.pixel(it))));
    let parts = [shapes::range(series.look, range), shapes::line(series.look, points)];
    let group = parts.into_iter().flatten().fold(Group::new(), Group::add);
    shapes::marks(series.look, &marks, &series.names).into_iter().fold(group, Group::add)
}

fn key(series: &Series, (x, y): (f64, f64)) -> Group {
    let (middle, end) = (x + SAMPLE / 2.0, x + SAMPLE);
    let sample = match series.look {
        Look::Fill(_) => vec![(middle, y - 6.0), (end, y - 6.0), (end, y + 6.0), (middle, y + 6.0)],
        _ => vec![(x, y), (end, y)],
    };
    let group = shapes::line(series.look, sample).into_iter().fold(Group::new(), Group::add);
    let group = shapes::marks(series.look, &[(middle, y)], &[]).into_iter().fold(group, Group::add);
    group.add(text(&series.label, (end + 8.0, y), Anchor::Start))
}
