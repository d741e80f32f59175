//! A plot as a pgfplots picture that is as wide as the line, with its legend below.

use super::text::{COLUMN, escape, stacked, width, wrap};
use crate::export::{Axis, Look, Plot, Series, palette};
use crate::text::printable;

/// Of the axis, in points.
const HEIGHT: f64 = 165.0;
/// What a line in the legend takes, with the space after it.
const SAMPLE: f64 = 25.0;
/// TikZ's `thick`.
const THICK: f64 = 0.8;

pub fn picture(plot: &Plot) -> String {
    let mut lines = vec![
        format!("% {}", printable(&plot.title)),
        "% As wide as the line, from 85 mm up.".into(),
        "\\providecommand{\\expsmtdir}{.}%".into(),
        "\\noindent\\begin{minipage}{\\linewidth}\\footnotesize\\frenchspacing\\centering".into(),
    ];
    lines.extend(plot.warning.iter().map(|it| format!("{}\\par\\smallskip", stacked(it, COLUMN))));
    // The label and the ticks take this much on the left, and the last tick some on the right.
    let ticks = plot.y.ticks.iter().map(|(_, text)| width(text)).fold(0.0, f64::max);
    let margins = ticks + 12.0 * wrap(&plot.y.label, HEIGHT).len() as f64 + 26.0;
    let size = match plot.x.logarithmic && plot.y.logarithmic {
        true => format!("{:.0}pt", HEIGHT.min(COLUMN - margins)),
        false => format!("\\linewidth-{margins:.0}pt"),
    };
    lines.extend([
        "\\begin{tikzpicture}\n\\begin{axis}[".into(),
        format!("  scale only axis, width={size}, height={HEIGHT}pt,"),
        "  grid=major, grid style={black!10}, scaled ticks=false, xticklabel shift=1pt,".into(),
        axis('x', &plot.x),
        axis('y', &plot.y),
        "]".into(),
    ]);
    // Backwards, so that the first series lies on top.
    for (index, series) in plot.series.iter().enumerate().rev() {
        let ([line, marks], id) = (styles(series), &plot.id);
        for (style, part, points) in [(&line, 'l', &series.points), (&marks, 'm', &series.marks)] {
            if !points.is_empty() {
                lines.push(format!(
                    "\\addplot[{style}] table[x={part}x{index}, y={part}y{index}] \
                     {{\\expsmtdir/{id}.dat}};"
                ));
            }
        }
    }
    lines.push("\\end{axis}\n\\end{tikzpicture}\\par\\smallskip\\raggedright".into());
    lines.extend(legend(plot));
    lines.join("\n") + "\n\\end{minipage}%\n"
}

/// Two columns. TeX gives a label the whole line where half of it is too short.
fn legend(plot: &Plot) -> Vec<String> {
    let named = plot.series.iter().filter(|series| !series.label.is_empty());
    let entry = |series: &Series| {
        let [line, marks] = styles(series);
        let line = format!("\\draw[{line}] (0,0) -- (22pt,0);");
        let marks = format!("\\draw[{marks}] plot coordinates {{(11pt,0)}};");
        let sample = match series.look {
            Look::Line(_) => line + &marks,
            Look::Marks(_) => marks,
            Look::Band | Look::Guide => line,
        };
        format!(
            "\\leavevmode\\sbox0{{\\tikz[baseline=-2.5pt]{{\\useasboundingbox (0,0) ({SAMPLE}pt,0);{sample}}}{}}}%\n\
             \\makebox[\\ifdim\\wd0>.498\\linewidth\\linewidth\\else.499\\linewidth\\fi][l]{{\\usebox0}}\\hspace{{0pt}}%",
            stacked(&series.label, COLUMN - SAMPLE)
        )
    };
    named.map(entry).collect()
}

fn axis(name: char, axis: &Axis) -> String {
    let mode = if axis.logarithmic { "log" } else { "normal" };
    let ([low, high], label) = (axis.range, stacked(&axis.label, HEIGHT));
    let (ticks, labels): (Vec<_>, Vec<_>) = axis
        .ticks
        .iter()
        .map(|(at, text)| (at.to_string(), format!("{{{}}}", escape(text))))
        .unzip();
    let (ticks, labels) = (ticks.join(","), labels.join(","));
    format!(
        "  {name}mode={mode}, {name}min={low}, {name}max={high}, {name}label={{{label}}},\n  \
         {name}tick={{{ticks}}}, {name}ticklabels={{{labels}}},"
    )
}

/// The options for a series' line, and for its markers.
fn styles(series: &Series) -> [String; 2] {
    let (style, size) = match series.look {
        Look::Band => return ["black!22, line width=3.5pt".into(), String::new()],
        Look::Guide => return ["black!65, dashed".into(), String::new()],
        Look::Line(style) => (style, 1.9),
        Look::Marks(style) => (style, 1.1),
    };
    let ([red, green, blue], marker) = (palette::colour(style), palette::marker(style));
    let colour = format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}");
    let (shape, degrees, size) = match marker.corners {
        3 => ("triangle*", 360 - marker.degrees, size * 1.35),
        4 => ("square*", 45 - marker.degrees, size * 0.9),
        _ => ("*", 0, size),
    };
    let fill = if marker.filled { "" } else { ", fill=white" };
    let mark = format!(
        "mark={shape}, mark size={size:.1}pt, mark options={{solid, rotate={degrees}{fill}}}"
    );
    let dashes = palette::dashes(style).map(|(dash, gap)| {
        format!(
            ", dash pattern=on {:.1}pt off {:.1}pt",
            f64::from(dash) * THICK,
            f64::from(gap) * THICK
        )
    });
    [
        format!("{colour}, thick{}", dashes.unwrap_or_default()),
        format!("{colour}, only marks, {mark}"),
    ]
}

/// Columns `lxN lyN` hold the line of series N, and `mxN myN` its markers. `nan` pads them.
pub fn data(plot: &Plot) -> String {
    let parts = plot.series.iter().enumerate().flat_map(|(index, series)| {
        [('l', &series.points), ('m', &series.marks)]
            .map(|(part, points)| (format!("{part}x{index} {part}y{index}"), points))
    });
    let (names, parts): (Vec<_>, Vec<_>) = parts.filter(|(_, points)| !points.is_empty()).unzip();
    let rows = (0..parts.iter().map(|points| points.len()).max().unwrap_or(0)).map(|row| {
        let cell = |point: Option<&(f64, f64)>| {
            point.map_or("nan nan".into(), |(x, y)| format!("{x} {y}"))
        };
        parts.iter().map(|points| cell(points.get(row))).collect::<Vec<_>>().join(" ") + "\n"
    });
    names.join(" ") + "\n" + &rows.collect::<String>()
}
