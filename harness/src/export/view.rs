//! The part of a table that is for readers, alike in every format.

use super::{Best, Column, Table};
use serde::Serialize;

/// Nobody reads more, and the CSV file has them all.
const MAX_ROWS: usize = 200;

#[derive(Serialize)]
pub struct View<'a> {
    pub columns: Vec<&'a Column>,
    /// Each group's heading and width; none if no column has a group.
    pub groups: Vec<(&'a str, usize)>,
    pub rows: Vec<Vec<Cell<'a>>>,
    /// Whether the last row holds totals.
    pub has_totals: bool,
    /// Says where the other rows are, if there are too many.
    pub omitted: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// Only a number is ever bold.
    pub bold: bool,
    /// How many characters to leave blank after it, so that the points of a column align.
    pub padding: usize,
}

impl Cell<'_> {
    pub fn number(&self) -> Option<f64> {
        number(self.text)
    }

    /// Whether `value` is its figure, or lies within the range after that.
    fn covers(&self, value: f64) -> bool {
        let range = self
            .text
            .split_once(" (")
            .and_then(|(_, range)| range.strip_suffix(')')?.split_once('–'));
        let range = range.and_then(|(low, high)| Some(number(low)?..=number(high)?));
        self.number() == Some(value) || range.is_some_and(|range| range.contains(&value))
    }

    /// Whether it is a figure that ends where its column's decimals do.
    pub fn is_aligned_on_point(&self) -> bool {
        self.number().is_some() && (self.padding > 0 || !self.fraction().is_empty())
    }

    /// All after the whole number: its decimals, and its range.
    pub fn fraction(&self) -> &str {
        self.text.find(['.', ' ']).map_or("", |point| &self.text[point..])
    }
}

/// A figure may have a range or the like after it, in parentheses.
fn number(text: &str) -> Option<f64> {
    text.split(" (").next()?.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Each run of columns with one group, as its heading and width; none if no column has a group.
pub fn groups<'a>(columns: &[&'a Column]) -> Vec<(&'a str, usize)> {
    let runs = columns.chunk_by(|a, b| a.group == b.group);
    let is_grouped = columns.iter().any(|column| !column.group.is_empty());
    runs.filter(|_| is_grouped).map(|run| (run[0].group.as_str(), run.len())).collect()
}

impl Table {
    pub fn view(&self) -> View<'_> {
        let shown: Vec<usize> = (0..self.columns.len()).filter(|&it| self.shows(it)).collect();
        let columns: Vec<_> = shown.iter().map(|&index| &self.columns[index]).collect();
        // A table with no file of its own has no other place for its rows.
        let listed =
            if self.id.is_empty() { self.rows.len() } else { self.rows.len().min(MAX_ROWS) };
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        for row in self.rows[..listed].iter().chain(&self.totals) {
            rows.push(
                shown.iter().map(|&at| Cell { text: &row[at], bold: false, padding: 0 }).collect(),
            );
        }

        let ranked: Vec<_> = (0..listed).filter(|row| !self.unranked.contains(row)).collect();
        for (at, column) in columns.iter().enumerate().filter(|(_, column)| column.numeric) {
            align(&mut rows[..listed], at);
            if let Some(best @ (Best::Most | Best::Least)) = column.best {
                mark_best(&mut rows, ranked.iter().map(|&row| (row, at)).collect(), best);
            }
        }
        let rivals = (0..columns.len()).filter(|&at| columns[at].best == Some(Best::LeastInRow));
        for row in 0..rows.len() {
            let best = if row < listed { Best::Least } else { Best::Most };
            mark_best(&mut rows, rivals.clone().map(|at| (row, at)).collect(), best);
        }
        let omitted = (listed < self.rows.len()).then(|| {
            format!("{} more rows are in tables/{}.csv.", self.rows.len() - listed, self.id)
        });
        View { groups: groups(&columns), columns, rows, has_totals: self.totals.is_some(), omitted }
    }

    fn shows(&self, index: usize) -> bool {
        let column = &self.columns[index];
        let is_zero = |row: &Vec<String>| row[index].is_empty() || row[index].parse() == Ok(0.0);
        column.heading.is_some()
            && !(self.hides_zeros && column.numeric && self.rows.iter().all(is_zero))
    }
}

fn align(rows: &mut [Vec<Cell>], column: usize) {
    let numbers = rows.iter_mut().map(|row| &mut row[column]).filter(|it| it.number().is_some());
    let numbers: Vec<_> = numbers.collect();
    let length = |cell: &Cell| cell.fraction().chars().count();
    let longest = numbers.iter().map(|cell| length(cell)).max().unwrap_or(0);
    numbers.into_iter().for_each(|cell| cell.padding = longest - length(cell));
}

/// A value that most share, or reach under some seed, does not stand out even if it is the best.
fn mark_best(rows: &mut [Vec<Cell>], mut places: Vec<(usize, usize)>, best: Best) {
    places.retain(|&(row, column)| !rows[row][column].text.is_empty());
    let values: Vec<_> = places.iter().map(|&(row, column)| rows[row][column].number()).collect();
    let top = values.iter().flatten().copied().reduce(if best == Best::Most {
        f64::max
    } else {
        f64::min
    });
    let reach = |top| places.iter().filter(|&&(row, column)| rows[row][column].covers(top)).count();
    if top.is_some_and(|top| 2 * reach(top) <= places.len()) {
        for ((row, column), value) in places.into_iter().zip(values) {
            rows[row][column].bold = value == top;
        }
    }
}
