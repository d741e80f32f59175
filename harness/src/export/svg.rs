//! `plots/*.svg`.

use super::{Axis, Document, Format, Look, Plot, palette};
use crate::text::printable;
use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

// plotters rounds to whole units, so plots are drawn at twice the size that they are shown in.
const FONT: i32 = 26;
const LEFT: i32 = 160;
const HEIGHT: i32 = 700;
const WIDTH: i32 = 1150;
const LEGEND_ROW: i32 = 44;
const LINE: u32 = 4;
/// The length of a line in the legend, enough to show its dashes on both sides of the marker.
const SAMPLE: i32 = 110;
const GRID: RGBColor = RGBColor(228, 228, 228);
const PALE: RGBColor = RGBColor(200, 200, 200);
const DARK: RGBColor = RGBColor(90, 90, 90);

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

pub struct Svg;

impl Format for Svg {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        document.plots().map(|plot| Ok((path(plot), render(plot)?))).collect()
    }
}

pub fn path(plot: &Plot) -> String {
    format!("plots/{}.svg", plot.id)
}

pub fn render(plot: &Plot) -> Result<String> {
    let warning = printable(plot.warning.as_deref().unwrap_or_default());
    let warning: Vec<_> =
        textwrap::wrap(&warning, 80).into_iter().filter(|l| !l.is_empty()).collect();
    let square = plot.x.logarithmic && plot.y.logarithmic;
    let top = 80 + 34 * warning.len() as i32;
    let frame = Frame { plot, top, width: if square { HEIGHT } else { WIDTH } };
    let legend: Vec<_> = plot.series.iter().filter(|series| !series.label.is_empty()).collect();
    let widest = legend.iter().map(|series| text_width(&series.label)).max().unwrap_or(0);
    let headline = warning.iter().map(|line| text_width(line)).max().unwrap_or(0);
    let headline = headline.max(text_width(&plot.title) * 5 / 4);
    let width = LEFT + headline.max(frame.width + SAMPLE + 70 + widest);
    let height = top + (HEIGHT + 110).max(LEGEND_ROW * (legend.len() as i32 + 1));

    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
    let canvas = canvas.into_drawing_area();
    canvas.fill(&WHITE)?;
    canvas.draw_text(&printable(&plot.title), &font(FONT * 5 / 4, HPos::Left), (LEFT, 40))?;
    for (row, line) in (0..).zip(&warning) {
        canvas.draw_text(line, &font(FONT, HPos::Left), (LEFT, 82 + 34 * row))?;
    }
    frame.draw_axes(&canvas)?;
    // Backwards, so that the first series lies on top, and no line hides a marker.
    let pixels = |points: &[(f64, f64)]| points.iter().map(|&it| frame.pixel(it)).collect();
    for series in plot.series.iter().rev() {
        draw_line(&canvas, series.look, pixels(&series.points))?;
    }
    for series in plot.series.iter().rev() {
        draw_marks(&canvas, series.look, pixels(&series.marks))?;
    }
    for (row, series) in (0..).zip(legend) {
        let (x, y) = (LEFT + frame.width + 36, top + 20 + LEGEND_ROW * row);
        draw_line(&canvas, series.look, vec![(x, y), (x + SAMPLE, y)])?;
        draw_marks(&canvas, series.look, vec![(x + SAMPLE / 2, y)])?;
        canvas.draw_text(
            &printable(&series.label),
            &font(FONT, HPos::Left),
            (x + SAMPLE + 14, y),
        )?;
    }
    canvas.present()?;
    drop(canvas);
    let size = |scale| format!(r#"width="{}" height="{}""#, width / scale, height / scale);
    Ok(with_dashes(svg.replacen(&size(1), &size(2), 1)).replace(r#" opacity="1" "#, " "))
}

/// plotters would write each dash as an element, which triples a file. So a line is drawn solid,
/// with this opacity to say which dashes [`with_dashes`] is to give it.
fn dash_tag(style: usize) -> f64 {
    (style % palette::DASHES.len() + 1) as f64 / 64.0
}

fn with_dashes(svg: String) -> String {
    (0..palette::DASHES.len()).fold(svg, |svg, style| {
        let dashes = palette::dashes(style)
            .map(|(dash, gap)| format!(r#" stroke-dasharray="{} {}""#, dash * LINE, gap * LINE));
        let start = r#"<polyline fill="none""#;
        let tagged = format!(r#"{start} opacity="{}""#, dash_tag(style));
        svg.replace(&tagged, &format!("{start}{}", dashes.unwrap_or_default()))
    })
}

/// The rectangle that holds the data.
struct Frame<'a> {
    plot: &'a Plot,
    top: i32,
    width: i32,
}

impl Frame<'_> {
    fn pixel(&self, (x, y): (f64, f64)) -> Pixel {
        (
            LEFT + offset(&self.plot.x, x, self.width),
            self.bottom() - offset(&self.plot.y, y, HEIGHT),
        )
    }

    fn bottom(&self) -> i32 {
        self.top + HEIGHT
    }

    fn draw_axes(&self, canvas: &Canvas) -> Result<()> {
        let (Plot { x, y, .. }, right, bottom) = (self.plot, LEFT + self.width, self.bottom());
        let rule = |from, to| canvas.draw(&PathElement::new([from, to], GRID.stroke_width(2)));
        let centred = font(FONT, HPos::Center);
        for (value, label) in &x.ticks {
            let at = LEFT + offset(x, *value, self.width);
            rule((at, self.top), (at, bottom))?;
            canvas.draw_text(&printable(label), &centred, (at, bottom + 28))?;
        }
        for (value, label) in &y.ticks {
            let at = bottom - offset(y, *value, HEIGHT);
            rule((LEFT, at), (right, at))?;
            canvas.draw_text(label, &font(FONT, HPos::Right), (LEFT - 12, at))?;
        }
        let outline = DARK.stroke_width(2);
        canvas.draw(&Rectangle::new([(LEFT, self.top), (right, bottom)], outline))?;
        canvas.draw_text(&printable(&x.label), &centred, ((LEFT + right) / 2, bottom + 76))?;
        let upright = centred.transform(FontTransform::Rotate270);
        Ok(canvas.draw_text(&printable(&y.label), &upright, (24, self.top + HEIGHT / 2))?)
    }
}

fn offset(axis: &Axis, value: f64, length: i32) -> i32 {
    let scale = |value: f64| if axis.logarithmic { value.ln() } else { value };
    let [low, high] = axis.range.map(scale);
    (((scale(value) - low) / (high - low)).clamp(0.0, 1.0) * f64::from(length)).round() as i32
}

fn colour(style: usize) -> RGBColor {
    let [red, green, blue] = palette::colour(style);
    RGBColor(red, green, blue)
}

fn draw_line(canvas: &Canvas, look: Look, mut line: Vec<Pixel>) -> Result<()> {
    line.dedup();
    if line.is_empty() {
        return Ok(());
    }
    match look {
        Look::Line(style) => {
            let pen = colour(style).mix(dash_tag(style)).stroke_width(LINE);
            canvas.draw(&PathElement::new(line, pen))?;
        }
        Look::Band => canvas.draw(&PathElement::new(line, PALE.stroke_width(14)))?,
        Look::Guide => canvas.draw(&DashedPathElement::new(line, 16, 12, DARK.stroke_width(3)))?,
        Look::Marks(_) => {}
    }
    Ok(())
}

fn draw_marks(canvas: &Canvas, look: Look, marks: Vec<Pixel>) -> Result<()> {
    let (Look::Line(style) | Look::Marks(style)) = look else { return Ok(()) };
    let (colour, marker, is_line) =
        (colour(style), palette::marker(style), look == Look::Line(style));
    let radius = if is_line { 10.0 } else { 5.0 } * (1.0 + 1.2 / f64::from(marker.corners));
    for (x, y) in marks {
        let corner = |n: u32| {
            let angle = f64::from(marker.degrees + n * 360 / marker.corners).to_radians();
            (x + (radius * angle.sin()).round() as i32, y - (radius * angle.cos()).round() as i32)
        };
        let fill = if marker.filled { colour } else { WHITE }.mix(if is_line { 1.0 } else { 0.55 });
        let mut corners: Vec<_> = (0..marker.corners).map(corner).collect();
        canvas.draw(&Polygon::new(corners.clone(), fill))?;
        if !marker.filled {
            corners.extend([corners[0], corners[1]]);
            canvas.draw(&PathElement::new(corners, colour.stroke_width(3)))?;
        }
    }
    Ok(())
}

fn font(size: i32, anchor: HPos) -> TextStyle<'static> {
    // plotters divides a font's size by 1.24.
    TextStyle::from(("sans-serif", f64::from(size) * 1.24)).pos(Pos::new(anchor, VPos::Center))
}

/// A generous guess: the font is the viewer's choice.
fn text_width(text: &str) -> i32 {
    textwrap::core::display_width(&printable(text)) as i32 * FONT * 3 / 5
}
