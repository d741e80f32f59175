//! A table as booktabs `tabular`s, in as many files as it takes pages.

use super::layout::{self, Block};
use super::text::{COLUMN, escape, stack, stacked, wrap};
use crate::export::Table;
use crate::export::view::{self, Cell, View};
use crate::text::printable;

/// The lines that a page of the LNCS class holds beside a caption.
const PAGE_LINES: usize = 45;
/// What the rules of a `tabular` take, in lines.
const RULES: usize = 2;
const INDENT: f64 = 5.0;

/// Source text, and how many lines it takes on the page.
#[derive(Clone)]
struct Lines(String, usize);

/// The stem and the contents of each file. Those after the first end in `--2`, `--3` and so on.
pub fn files(table: &Table, id: &str) -> Vec<(String, String)> {
    let view = table.view();
    let blocks = layout::blocks(&view);
    let width = blocks.iter().map(Block::width).fold(0.0, f64::max);
    let room = width.max(COLUMN);
    let remarks: Vec<_> = view.omitted.iter().chain(&table.warning).cloned().collect();
    let remark_lines: usize = remarks.iter().map(|it| wrap(it, room).len()).sum();
    let height = PAGE_LINES.saturating_sub(remark_lines);
    let pages = pack(blocks.iter().flat_map(|block| tabulars(&view, block, height)), height);

    let stem = |page| if page == 0 { id.to_owned() } else { format!("{id}--{}", page + 1) };
    let millimetres = if width <= COLUMN { 85 } else { 122 };
    let file = |(index, page): (usize, &Vec<Lines>)| {
        let mut notes = vec![printable(&table.caption), format!("Fits {millimetres} mm.")];
        let is_continued = index + 1 < pages.len();
        notes.extend(is_continued.then(|| format!("Continued in {}.tex.", stem(index + 1))));
        let remarks =
            remarks.iter().map(String::as_str).chain(is_continued.then_some("(continued)"));
        let parts = page.iter().map(|it| it.0.clone()).chain(remarks.map(|it| stacked(it, room)));
        let parts: Vec<_> = parts.collect();
        let body = match &parts[..] {
            [only] => only.clone(),
            _ => format!(
                "\\begin{{tabular}}{{@{{}}l@{{}}}}\n{}\n\\end{{tabular}}",
                parts.join("\\\\\\addlinespace\n")
            ),
        };
        (
            stem(index),
            format!(
                "% {}\n\\noindent{{\\footnotesize\\frenchspacing\n{body}}}%\n",
                notes.join("\n% ")
            ),
        )
    };
    pages.iter().enumerate().map(file).collect()
}

/// Runs of `items` that are at most `height` lines high, unless one item alone is higher.
fn pack(items: impl Iterator<Item = Lines>, height: usize) -> Vec<Vec<Lines>> {
    let (mut runs, mut used) = (Vec::<Vec<Lines>>::new(), 0);
    for item in items {
        used += item.1;
        match runs.last_mut() {
            Some(run) if used <= height => run.push(item),
            _ => {
                used = item.1;
                runs.push(vec![item]);
            }
        }
    }
    runs
}

/// One for each page that the rows take.
fn tabulars(view: &View, block: &Block, height: usize) -> Vec<Lines> {
    let head = head(view, block);
    let fractions: Vec<_> =
        block.columns.iter().map(|&at| layout::fraction_width(view, at)).collect();
    let rows = view.rows.iter().enumerate().map(|(index, row)| {
        let cells =
            block.columns.iter().enumerate().map(|(place, &at)| match view.columns[at].numeric {
                true => Lines(figure(&row[at], fractions[place]), 1),
                false => hanging(row[at].text, block.widths[place]),
            });
        let Lines(text, lines) = side_by_side(cells);
        let is_total = view.has_totals && index + 1 == view.rows.len();
        Lines(if is_total { format!("\\midrule\n{text}") } else { text }, lines)
    });
    let layout: String = block.columns.iter().map(|&at| alignment(view, at)).collect();
    let tabular = |rows: Vec<Lines>| {
        let body: String = rows.iter().map(|row| row.0.as_str()).collect();
        let text = format!(
            "\\setlength{{\\tabcolsep}}{{{}pt}}%\n\\begin{{tabular}}{{@{{}}{layout}@{{}}}}\n\\toprule\n\
             {}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}",
            block.gap, head.0
        );
        Lines(text, RULES + head.1 + rows.iter().map(|row| row.1).sum::<usize>())
    };
    pack(rows, height.saturating_sub(RULES + head.1)).into_iter().map(tabular).collect()
}

fn head(view: &View, block: &Block) -> Lines {
    let columns: Vec<_> = block.columns.iter().map(|&at| view.columns[at]).collect();
    let headings = side_by_side(block.columns.iter().zip(&block.widths).map(|(&at, &room)| {
        broken(
            view.columns[at].heading.as_deref().unwrap_or_default(),
            room,
            'b',
            alignment(view, at),
        )
    }));
    let (mut spans, mut rules, mut first) = (Vec::new(), String::new(), 0);
    for (label, count) in view::groups(&columns) {
        let Lines(text, lines) = broken(label, block.span(first, count), 'b', 'c');
        // The table's edges have no padding.
        let (is_first, is_last) = (first == 0, first + count == columns.len());
        let [left, right] = [is_first, is_last].map(|is_edge| if is_edge { "@{}" } else { "" });
        spans.push(Lines(format!("\\multicolumn{{{count}}}{{{left}c{right}}}{{{text}}}"), lines));
        if !label.is_empty() {
            rules += &format!(
                "\\cmidrule({}){{{}-{}}}",
                if is_last { "l" } else { "lr" },
                first + 1,
                first + count
            );
        }
        first += count;
    }
    if spans.is_empty() {
        return headings;
    }
    let groups = side_by_side(spans.into_iter());
    Lines(format!("{}{rules}\n{}", groups.0, headings.0), groups.1 + headings.1)
}

fn alignment(view: &View, column: usize) -> char {
    if view.columns[column].numeric { 'r' } else { 'l' }
}

fn broken(text: &str, room: f64, anchor: char, alignment: char) -> Lines {
    let lines = wrap(text, room);
    Lines(stack(&lines, anchor, alignment), lines.len())
}

/// Later lines are indented, so that none looks like a row of its own.
fn hanging(text: &str, room: f64) -> Lines {
    if wrap(text, room).len() == 1 {
        return Lines(escape(text), 1);
    }
    let lines = wrap(text, room - INDENT);
    let indented = stack(&lines, 't', 'l').replace(r"\\", &format!(r"\\\hspace*{{{INDENT}pt}}"));
    Lines(indented, lines.len())
}

fn side_by_side(cells: impl Iterator<Item = Lines>) -> Lines {
    let (texts, heights): (Vec<_>, Vec<_>) = cells.map(|Lines(text, lines)| (text, lines)).unzip();
    Lines(format!("{} \\\\\n", texts.join(" & ")), heights.into_iter().max().unwrap_or(1))
}

/// The decimals stand in a box of one width, so the points align with no package and in bold too.
fn figure(cell: &Cell, fraction_width: f64) -> String {
    let text = match cell.is_aligned_on_point() {
        true => {
            let (whole, fraction) = cell.text.split_at(cell.text.len() - cell.fraction().len());
            format!("{whole}\\makebox[{fraction_width:.1}pt][l]{{{}}}", escape(fraction))
        }
        false => escape(cell.text),
    };
    if cell.bold { format!("\\textbf{{{text}}}") } else { text }
}
