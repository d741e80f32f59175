//! Makes a table fit the page at its full size: by less space, then by more lines, and only then
//! by leaving out minor columns or by setting it in several blocks.

use super::text::{COLUMN, PAGE, widest_word, width};
use crate::export::view::{self, Cell, View};

/// Labels and this many columns of figures fit a column of the page, unless their words are long.
const FEW_FIGURES: usize = 4;
/// Text is not broken into lines shorter than this, and no word claims more.
const NARROWEST: f64 = 60.0;
/// A block holds no more columns than leave this much to each label.
const LABEL_IN_BLOCKS: f64 = 75.0;
/// How much wider bold digits are.
const BOLD: f64 = 1.15;

/// Some of a view's columns, side by side.
pub struct Block {
    pub columns: Vec<usize>,
    /// The room in each.
    pub widths: Vec<f64>,
    /// Half the space between two, as in `\tabcolsep`.
    pub gap: f64,
}

impl Block {
    pub fn width(&self) -> f64 {
        self.span(0, self.widths.len())
    }

    /// The room in `count` columns from the `first`.
    pub fn span(&self, first: usize, count: usize) -> f64 {
        self.widths[first..first + count].iter().sum::<f64>() + 2.0 * self.gap * (count - 1) as f64
    }
}

/// The room for the point and the decimals of a column's figures.
pub fn fraction_width(view: &View, column: usize) -> f64 {
    let of = |cell: &Cell| width(cell.fraction()) * if cell.bold { BOLD } else { 1.0 };
    view.rows
        .iter()
        .map(|row| &row[column])
        .filter(|it| it.number().is_some())
        .map(of)
        .fold(0.0, f64::max)
}

/// Each block starts with the first column.
pub fn blocks(view: &View) -> Vec<Block> {
    let page =
        Page { view, cells: (0..view.columns.len()).map(|it| cells_width(view, it)).collect() };
    let all: Vec<_> = (0..view.columns.len()).collect();
    let main: Vec<_> = all.iter().copied().filter(|&it| !view.columns[it].minor).collect();
    let is_small = all.len() <= FEW_FIGURES + 1 && view.columns[1..].iter().all(|it| it.numeric);
    let whole = (page.fit(&all, COLUMN, NARROWEST).filter(|_| is_small))
        .or_else(|| page.fit(&all, PAGE, if main.len() < all.len() { PAGE } else { NARROWEST }))
        .or_else(|| page.fit(&main, PAGE, NARROWEST));
    whole.map_or_else(|| page.split(&all), |block| vec![block])
}

fn cells_width(view: &View, column: usize) -> f64 {
    let (is_numeric, fraction) = (view.columns[column].numeric, fraction_width(view, column));
    let of = |cell: &Cell| {
        let factor = if cell.bold { BOLD } else { 1.0 };
        match is_numeric && cell.is_aligned_on_point() {
            true => (width(cell.text) - width(cell.fraction())) * factor + fraction,
            false => width(cell.text) * factor,
        }
    };
    view.rows.iter().map(|row| of(&row[column])).fold(0.0, f64::max)
}

struct Page<'a> {
    view: &'a View<'a>,
    /// What the cells of each column take on one line.
    cells: Vec<f64>,
}

impl Page<'_> {
    /// The loosest setting of `columns` within `room`, with no line of text shorter than `least`.
    fn fit(&self, columns: &[usize], room: f64, least: f64) -> Option<Block> {
        let loose = [(5.0, PAGE, PAGE), (4.0, NARROWEST, PAGE), (4.0, 0.0, PAGE), (3.0, 0.0, PAGE)];
        let texts = (0..).map(|step| PAGE - f64::from(step)).take_while(|text| *text >= least);
        let settings = loose.into_iter().chain(texts.map(|text| (2.5, 0.0, text)));
        settings.map(|it| self.block(columns, it)).find(|block| block.width() <= room)
    }

    /// With headings and text broken where they are wider than `heading` and `text`.
    fn block(&self, columns: &[usize], (gap, heading, text): (f64, f64, f64)) -> Block {
        let need = |label: &str| width(label).min(heading).max(widest_word(label).min(NARROWEST));
        let widths = columns.iter().map(|&at| {
            let column = self.view.columns[at];
            let cells = if column.numeric { self.cells[at] } else { self.cells[at].min(text) };
            cells.max(need(column.heading.as_deref().unwrap_or_default()))
        });
        let mut block = Block { columns: columns.to_vec(), widths: widths.collect(), gap };
        let mut first = 0;
        for (label, count) in
            view::groups(&Vec::from_iter(columns.iter().map(|&at| self.view.columns[at])))
        {
            block.widths[first + count - 1] += (need(label) - block.span(first, count)).max(0.0);
            first += count;
        }
        block
    }

    /// Keeps each group of columns in one block where it can.
    fn split(&self, all: &[usize]) -> Vec<Block> {
        let fit =
            |columns: &[usize]| self.fit(&[&all[..1], columns].concat(), PAGE, LABEL_IN_BLOCKS);
        let group = |at: usize| &self.view.columns[at].group;
        let mut parts: Vec<Vec<usize>> = Vec::new();
        for members in all[1..].chunk_by(|&a, &b| group(a) == group(b) && !group(a).is_empty()) {
            for unit in members.chunks(if fit(members).is_some() { members.len() } else { 1 }) {
                match parts.last_mut() {
                    Some(part) if fit(&[part, unit].concat()).is_some() => part.extend(unit),
                    _ => parts.push(unit.to_vec()),
                }
            }
        }
        let tightest =
            |part: &[usize]| self.block(&[&all[..1], part].concat(), (2.5, 0.0, NARROWEST));
        parts.iter().map(|part| fit(part).unwrap_or_else(|| tightest(part))).collect()
    }
}
