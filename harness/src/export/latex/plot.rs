//! A plot as a pgfplots picture that is as wide as the line, with its legend below.

use super::frame::Frame;
use super::text::{COLUMN, escape, stacked, width};
use crate::export::palette::{self, Colour};
use crate::export::{Anchor, Look, Note, Plot, Point, Series};
use crate::text::printable;

/// What a line in the legend takes, with the space after it.
const SAMPLE: f64 = 25.0;
/// TikZ's `thick`.
const THICK: f64 = 0.8;

pub fn picture(plot: &Plot) -> String {
    let Frame { room, note_room, options } = Frame::of(plot);
    let mut lines = vec![
        format!("% {}", printable(&plot.title)),
        format!("% As wide as the line, from {} mm up.", if room > COLUMN { 122 } else { 85 }),
        "\\providecommand{\\expsmtdir}{.}%".into(),
        "\\noindent\\begin{minipage}{\\linewidth}\\footnotesize\\frenchspacing\\centering".into(),
    ];
    lines.extend(plot.warning.iter().map(|it| format!("{}\\par\\smallskip", stacked(it, room))));
    lines.push("\\begin{tikzpicture}\n\\begin{axis}[".into());
    lines.extend(options);
    lines.push("]".into());
    lines.extend(plot.layers().into_iter().flat_map(|(index, series)| drawn(plot, index, series)));
    lines.extend(plot.notes.iter().filter(|it| width(&it.text) <= note_room).map(note));
    lines.push("\\end{axis}\n\\end{tikzpicture}\\par\\smallskip\\raggedright".into());
    lines.extend(legend(plot));
    lines.extend(plot.remark.iter().map(|it| format!("\\par\\smallskip {}", stacked(it, room))));
    lines.join("\n") + "\n\\end{minipage}%\n"
}

/// The parts of a series that are kept in the data file. A bar or a whisker is not worth a column.
fn stored(series: &Series) -> impl Iterator<Item = (char, &Vec<Point>)> {
    let is_stored = !matches!(series.look, Look::Fill(_) | Look::Rule);
    let parts = [('r', &series.range), ('l', &series.points), ('m', &series.marks)];
    parts.into_iter().filter(move |(_, points)| is_stored && !points.is_empty())
}

fn drawn(plot: &Plot, index: usize, series: &Series) -> Vec<String> {
    let style = |part| match part {
        'r' => range_style(series.look),
        'l' => line_style(series.look),
        _ => mark_style(series.look),
    };
    let plots = stored(series).map(|(part, _)| {
        format!(
            "\\addplot[{}] table[x={part}x{index}, y={part}y{index}] {{\\expsmtdir/{}.dat}};",
            style(part),
            plot.id
        )
    });
    let plots: Vec<_> = plots.collect();
    if !plots.is_empty() || series.points.is_empty() {
        return plots;
    }
    let path = Vec::from_iter(series.points.iter().map(|&it| place(it))).join(" -- ");
    vec![format!("\\path[{}] {path};", style('l'))]
}

fn place((x, y): Point) -> String {
    format!("(axis cs:{x},{y})")
}

fn note(Note { at, text, anchor }: &Note) -> String {
    let anchor = match anchor {
        Anchor::Start => "west",
        Anchor::Middle => "center",
        Anchor::End => "east",
        Anchor::Foot => "west, rotate=90",
    };
    format!("\\node[inner sep=2pt, anchor={anchor}] at {} {{{}}};", place(*at), escape(text))
}

/// Two columns. TeX gives a label the whole line where half of it is too short.
fn legend(plot: &Plot) -> Vec<String> {
    let named = plot.series.iter().filter(|series| !series.label.is_empty());
    let entry = |series: &Series| {
        let line = format!("\\draw[{}] (0,0) -- (22pt,0);", line_style(series.look));
        let marks = format!("\\draw[{}] plot coordinates {{(11pt,0)}};", mark_style(series.look));
        let sample = match series.look {
            Look::Line(_) => line + &marks,
            Look::Marks(_) => marks,
            Look::Band | Look::Guide | Look::Rule => line,
            Look::Fill(fill) => {
                format!("\\fill[fill={}] (8pt,-3pt) rectangle (22pt,3pt);", colour(fill))
            }
        };
        format!(
            "\\leavevmode\\sbox0{{\\tikz[baseline=-2.5pt]{{\\useasboundingbox (0,0) ({SAMPLE}pt,0);{sample}}}{}}}%\n\
             \\makebox[\\ifdim\\wd0>.498\\linewidth\\linewidth\\else.499\\linewidth\\fi][l]{{\\usebox0}}\\hspace{{0pt}}%",
            stacked(&series.label, COLUMN - SAMPLE)
        )
    };
    named.map(entry).collect()
}

fn colour([red, green, blue]: Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn range_style(look: Look) -> String {
    let style = |(fill, _)| format!("draw=none, fill={}, fill opacity=0.13", colour(fill));
    look.marker().map(style).unwrap_or_default()
}

fn line_style(look: Look) -> String {
    match look {
        Look::Band => "black!22, line width=3.5pt".into(),
        Look::Guide => "black!65, dashed".into(),
        Look::Rule => "draw=black!85".into(),
        Look::Fill(fill) => format!("fill={}", colour(fill)),
        Look::Marks(_) => String::new(),
        Look::Line(style) => {
            let dashes = palette::dashes(style).map(|(dash, gap)| {
                let [dash, gap] = [dash, gap].map(|length| f64::from(length) * THICK);
                format!(", dash pattern=on {dash:.1}pt off {gap:.1}pt")
            });
            format!("color={}, thick{}", colour(palette::colour(style)), dashes.unwrap_or_default())
        }
    }
}

fn mark_style(look: Look) -> String {
    let Some((ink, marker)) = look.marker() else { return String::new() };
    let size = if matches!(look, Look::Line(_)) { 1.9 } else { 1.1 };
    let (shape, degrees, size) = match marker.corners {
        3 => ("triangle*", 360 - marker.degrees, size * 1.35),
        4 => ("square*", 45 - marker.degrees, size * 0.9),
        _ => ("*", 0, size),
    };
    format!(
        "color={}, only marks, mark={shape}, mark size={size:.1}pt, \
         mark options={{solid, rotate={degrees}{}}}",
        colour(ink),
        if marker.filled { "" } else { ", fill=white" }
    )
}

/// Columns `lxN lyN` hold the line of series N, `mxN myN` its markers, and `rxN ryN` the outline of
/// its range. `nan` pads them. Nothing, if the picture needs none.
pub fn data(plot: &Plot) -> Option<String> {
    let parts = plot.series.iter().enumerate().flat_map(|(index, series)| {
        stored(series).map(move |(part, points)| (format!("{part}x{index} {part}y{index}"), points))
    });
    let (names, parts): (Vec<_>, Vec<_>) = parts.unzip();
    let rows = (0..parts.iter().map(|points| points.len()).max()?).map(|row| {
        let cell =
            |point: Option<&Point>| point.map_or("nan nan".into(), |(x, y)| format!("{x} {y}"));
        parts.iter().map(|points| cell(points.get(row))).collect::<Vec<_>>().join(" ") + "\n"
    });
    Some(names.join(" ") + "\n" + &rows.collect::<String>())
}
