//! `latex/`: a booktabs table or a pgfplots picture per file, the plots' data, and `all.tex`,
//! a document that holds them all.

use super::{Axis, Document, Format, Look, Plot, Series, Table, palette, printable};
use anyhow::Result;

/// A `tabular` cannot break across pages.
const MAX_ROWS: usize = 52;
const PREAMBLE: &str = include_str!("preamble.tex");

pub struct Latex;

impl Format for Latex {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let mut files = vec![("all.tex".to_owned(), whole(document))];
        let tables = document.tables().filter(|table| !table.rows.is_empty());
        files.extend(tables.map(|table| (format!("{}.tex", table.id), tabular(table))));
        for plot in document.plots() {
            files.push((format!("{}.tex", plot.id), picture(plot)));
            files.push((format!("{}.dat", plot.id), data(plot)));
        }
        Ok(files.into_iter().map(|(name, text)| (format!("latex/{name}"), text)).collect())
    }
}

fn whole(document: &Document) -> String {
    let mut blocks = vec![format!("{PREAMBLE}\\begin{{document}}")];
    blocks.push(format!("\\section*{{{}}}", escape(&document.title)));
    blocks.extend(document.notes.iter().map(|note| escape(note)));
    for section in document.sections.iter().filter(|section| !section.is_empty()) {
        blocks.push(format!("\\subsection*{{{}}}", escape(&section.title)));
        let tables = section.filled_tables().map(|table| (&table.id, &table.caption));
        let items = tables.chain(section.plots.iter().map(|plot| (&plot.id, &plot.title)));
        blocks
            .extend(items.map(|(id, caption)| format!("\\exhibit{{{id}}}{{{}}}", escape(caption))));
    }
    blocks.join("\n\n") + "\n\n\\end{document}\n"
}

fn tabular(table: &Table) -> String {
    let view = table.view();
    let row = |cells: Vec<String>| format!("{} \\\\", cells.join(" & "));
    let layout: String = view.columns.iter().map(|it| if it.numeric { 'r' } else { 'l' }).collect();
    let mut lines = vec![format!("% {}", printable(&table.caption))];
    lines.push(format!("\\begin{{tabular}}{{{layout}}}\n\\toprule"));
    if !view.groups.is_empty() {
        let span = |&(text, width)| format!("\\multicolumn{{{width}}}{{c}}{{{}}}", escape(text));
        lines.push(row(view.groups.iter().map(span).collect()));
        let mut end = 0;
        for (text, width) in &view.groups {
            end += width;
            if !text.is_empty() {
                lines.push(format!("\\cmidrule(lr){{{}-{end}}}", end - width + 1));
            }
        }
    }
    lines.push(row(view.columns.iter().flat_map(|it| it.heading.as_deref().map(escape)).collect()));
    lines.push("\\midrule".into());
    let rows = view.rows.iter().take(MAX_ROWS);
    lines.extend(rows.map(|cells| row(cells.iter().map(|cell| escape(cell)).collect())));
    lines.push("\\bottomrule".into());
    let hidden = view.rows.len().saturating_sub(MAX_ROWS);
    let rest = (hidden > 0).then(|| format!("{hidden} more rows are in tables/{}.csv.", table.id));
    for remark in rest.iter().chain(&table.warning) {
        let (width, remark) = (view.columns.len(), small_print(remark));
        lines.push(format!("\\multicolumn{{{width}}}{{l}}{{{remark}}} \\\\"));
    }
    lines.join("\n") + "\n\\end{tabular}\n"
}

fn small_print(text: &str) -> String {
    let lines: Vec<_> = textwrap::wrap(text, 70).iter().map(|line| escape(line)).collect();
    format!("\\footnotesize\\begin{{tabular}}{{@{{}}l@{{}}}}{}\\end{{tabular}}", lines.join("\\\\"))
}

fn picture(plot: &Plot) -> String {
    let width = if plot.x.logarithmic && plot.y.logarithmic { 6 } else { 9 };
    let mut lines = vec![
        format!("% {}", printable(&plot.title)),
        "\\providecommand{\\expsmtdir}{.}%\n\\begin{tikzpicture}\n\\begin{axis}[".into(),
        format!("  scale only axis, width={width}cm, height=6cm, font=\\small,"),
        "  grid=major, grid style={black!10}, scaled ticks=false,".into(),
        "  legend pos=outer north east, legend cell align=left,".into(),
        "  legend style={draw=none, font=\\footnotesize}, reverse legend,".into(),
        axis('x', &plot.x),
        axis('y', &plot.y),
    ];
    lines.extend(plot.warning.iter().map(|it| format!("  title={{{}}},", small_print(it))));
    lines.push("]".into());
    // Backwards, so that the first series lies on top.
    for (index, series) in plot.series.iter().enumerate().rev() {
        let ([line, marks], id) = (styles(series), &plot.id);
        for (style, part, points) in [(&line, 'l', &series.points), (&marks, 'm', &series.marks)] {
            if !points.is_empty() {
                lines.push(format!(
                    "\\addplot[{style}, forget plot] table[x={part}x{index}, y={part}y{index}] \
                     {{\\expsmtdir/{id}.dat}};"
                ));
            }
        }
        if !series.label.is_empty() {
            let image = match series.look {
                Look::Line(_) => marks.replace("only marks", "thick"),
                Look::Marks(_) => marks,
                Look::Band | Look::Guide => line,
            };
            let label = escape(&series.label);
            lines.push(format!("\\addlegendimage{{{image}}}\\addlegendentry{{{label}}}"));
        }
    }
    lines.join("\n") + "\n\\end{axis}\n\\end{tikzpicture}%\n"
}

fn axis(name: char, axis: &Axis) -> String {
    let mode = if axis.logarithmic { "log" } else { "normal" };
    let ([low, high], label) = (axis.range, escape(&axis.label));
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
        Look::Marks(style) => (style, 0.9),
    };
    let ([red, green, blue], marker) = (palette::colour(style), palette::marker(style));
    let colour = format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}");
    let (shape, degrees, size) = match marker.corners {
        3 => ("triangle*", 360 - marker.degrees, size * 1.35),
        4 => ("square*", 45 - marker.degrees, size * 0.9),
        _ => ("*", 0, size),
    };
    let fill = if marker.filled { "" } else { ", fill=white" };
    let mark =
        format!("mark={shape}, mark size={size:.1}pt, mark options={{rotate={degrees}{fill}}}");
    [format!("{colour}, thick"), format!("{colour}, only marks, {mark}")]
}

/// Columns `lxN lyN` hold the line of series N, and `mxN myN` its markers. `nan` pads them.
fn data(plot: &Plot) -> String {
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

fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '`' => "\\textasciigrave{}".into(),
        // These would form ligatures, or be read as an option of the `\\` before them.
        '-' | '[' | ']' | '*' => format!("{{{c}}}"),
        ' '..='\u{17e}' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.into(),
        // pdfLaTeX stops at a character that it has no glyph for.
        _ => format!("{{\\ifdefined\\Umathchar {c}\\else[U+{:04X}]\\fi}}", u32::from(c)),
    };
    printable(text).chars().map(escape).collect()
}
