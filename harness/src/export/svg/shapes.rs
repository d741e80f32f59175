//! Lines, areas, markers and text, at places given in pixels.

use crate::export::palette::{self, Colour, Marker};
use crate::export::{Anchor, Look, Point};
use crate::text::printable;
use svg::node::element::{Group, Path, Text, Title};

pub const FONT: f64 = 13.0;
const LINE: u32 = 2;

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

fn through(points: impl IntoIterator<Item = Point>) -> String {
    let mut steps =
        Vec::from_iter(points.into_iter().map(|(x, y)| format!("{},{}", tenths(x), tenths(y))));
    steps.dedup();
    format!("M{}", steps.join(" "))
}

pub fn stroke(points: Vec<Point>, colour: Colour, width: f64) -> Path {
    let path = Path::new().set("d", through(points)).set("fill", "none");
    path.set("stroke", hex(colour)).set("stroke-width", width)
}

fn area(points: Vec<Point>, colour: Colour) -> Path {
    Path::new().set("d", through(points) + "z").set("fill", hex(colour))
}

pub fn range(look: Look, outline: Vec<Point>) -> Option<Path> {
    let (colour, _) = look.marker().filter(|_| !outline.is_empty())?;
    Some(area(outline, colour).set("opacity", 0.13))
}

pub fn line(look: Look, points: Vec<Point>) -> Option<Path> {
    points.first()?;
    let (colour, width, dashes) = match look {
        Look::Line(style) => (palette::colour(style), LINE.into(), palette::dashes(style)),
        Look::Band => ([200; 3], 7.0, None),
        Look::Guide => ([90; 3], 1.5, Some((4, 3))),
        Look::Rule => ([40; 3], 1.2, None),
        Look::Fill(colour) => return Some(area(points, colour)),
        Look::Marks(_) => return None,
    };
    let dashed = |path: Path, (dash, gap)| path.set("stroke-dasharray", (dash * LINE, gap * LINE));
    Some(dashes.into_iter().fold(stroke(points, colour, width), dashed))
}

/// `names` has none, or one for each of `places`.
pub fn marks(look: Look, places: &[Point], names: &[String]) -> Option<Group> {
    let (colour, marker) = look.marker().filter(|_| !places.is_empty())?;
    let (size, opacity) = if matches!(look, Look::Line(_)) { (5.0, 1.0) } else { (2.6, 0.55) };
    let mut group = match marker.filled {
        true => Group::new().set("fill", hex(colour)),
        false => {
            Group::new().set("fill", "#fff").set("stroke", hex(colour)).set("stroke-width", 1.3)
        }
    };
    for (index, &place) in places.iter().enumerate() {
        let path = Path::new().set("d", outline(marker, place, size));
        let titles = names.get(index).map(|name| Title::new(printable(name)));
        group = group.add(titles.into_iter().fold(path, Path::add));
    }
    Some(group.set("fill-opacity", opacity))
}

fn outline(Marker { corners, degrees, .. }: Marker, (x, y): Point, size: f64) -> String {
    let radius = tenths(size * (1.0 + 1.2 / f64::from(corners)));
    if corners > 4 {
        let half = |way: f64| format!("a{radius},{radius} 0 0 0 {},0", way * 2.0 * radius);
        return through([(x - radius, y)]) + &half(1.0) + &half(-1.0);
    }
    let corner = |n| {
        let angle = f64::from(degrees + n * 360 / corners).to_radians();
        (x + radius * angle.sin(), y - radius * angle.cos())
    };
    through((0..corners).map(corner)) + "z"
}

/// Its middle is at the height of `y`.
pub fn text(words: &str, (x, y): Point, anchor: Anchor) -> Text {
    let side = match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
        Anchor::Foot => return turned(words, (x, y), Anchor::Start, 90),
    };
    let text = Text::new(printable(words)).set("x", tenths(x)).set("y", tenths(y));
    text.set("dy", ".35em").set("text-anchor", side)
}

pub fn turned(words: &str, (x, y): Point, anchor: Anchor, degrees: u8) -> Text {
    let turn = format!("rotate(-{degrees} {} {})", tenths(x), tenths(y));
    text(words, (x, y), anchor).set("transform", turn)
}

/// A generous guess: the font is the viewer's choice.
pub fn text_width(text: &str) -> f64 {
    textwrap::core::display_width(&printable(text)) as f64 * FONT * 0.6
}
