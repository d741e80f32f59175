//! Text for LaTeX: escaped, measured and broken into lines.
//!
//! Lengths are in points, for `\footnotesize` of a 10 pt class at 9 pt in Computer Modern. The
//! other usual fonts are narrower.

use crate::text::printable;
use std::iter;

/// The text width of the LNCS class, 122 mm.
pub const PAGE: f64 = 347.0;
/// A column of a page that has two, 85 mm.
pub const COLUMN: f64 = 241.0;
const EM: f64 = 9.26;

/// In thousandths of an em, rounded up.
const WIDTHS: [(&str, u16); 8] = [
    ("il.,:;'!|[]", 280),
    ("fj- ", 335),
    ("rst()I", 395),
    ("cez", 445),
    ("0123456789ago/*$?{}\"\\`–", 500),
    ("bdhknpquvxyJS", 560),
    ("m%#", 835),
    ("MWÆŒ", 1030),
];

fn has_glyph(c: char) -> bool {
    matches!(c, ' '..='\u{17e}' | '–') && !"ĦħĸĿŀŉŦŧ".contains(c)
}

/// No less than TeX will find.
pub fn width(text: &str) -> f64 {
    let of = |c: char| match WIDTHS.iter().find(|(class, _)| class.contains(c)) {
        Some(&(_, width)) => width,
        None if c.is_ascii() => 790,
        None if has_glyph(c) => 1120,
        None => 5700,
    };
    printable(text).chars().map(|c| f64::from(of(c))).sum::<f64>() * EM / 1000.0
}

/// A name such as PAR-2 stays whole.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    iter::from_fn(move || {
        let mut ends = rest.match_indices([' ', '-', '/']).map(|(at, _)| at + 1);
        let is_inside_name =
            |&end: &usize| rest[..end].ends_with('-') && rest[end..].starts_with(char::is_numeric);
        let piece;
        (piece, rest) = rest.split_at(ends.find(|end| !is_inside_name(end)).unwrap_or(rest.len()));
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

/// The least width at which no word has to be cut.
pub fn widest_word(text: &str) -> f64 {
    pieces(text).map(|piece| width(piece.trim_end())).fold(0.0, f64::max)
}

/// Breaks after a blank, a hyphen or a slash, and inside a word that is wider than `room`.
pub fn wrap(text: &str, room: f64) -> Vec<String> {
    let fits = |text: &str| width(text.trim_end()) <= room + 0.01;
    let mut lines = vec![String::new()];
    for piece in pieces(text) {
        let parts =
            if fits(piece) { vec![piece] } else { piece.split_inclusive(|_| true).collect() };
        for part in parts {
            match lines.last_mut() {
                Some(line) if line.is_empty() || fits(&format!("{line}{part}")) => *line += part,
                _ => lines.push(part.to_owned()),
            }
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// `text` on one line no wider than `room`, with its middle left out if it has to be.
pub fn shortened(text: &str, room: f64) -> String {
    let chars: Vec<_> = text.chars().collect();
    let keeping = |kept: usize| {
        let (start, end) = (&chars[..kept.div_ceil(2)], &chars[chars.len() - kept / 2..]);
        format!("{}...{}", String::from_iter(start), String::from_iter(end))
    };
    let mut ways = iter::once(text.to_owned()).chain((0..chars.len().min(100)).rev().map(keeping));
    ways.find(|it| width(it) <= room).unwrap_or_default()
}

/// `text` in a box no wider than `room`, hanging from its first line.
pub fn stacked(text: &str, room: f64) -> String {
    stack(&wrap(text, room), 't', 'l')
}

pub fn stack(lines: &[String], anchor: char, alignment: char) -> String {
    let body = Vec::from_iter(lines.iter().map(|line| escape(line))).join("\\\\");
    match lines.len() {
        1 => body,
        _ => format!("\\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{body}\\end{{tabular}}"),
    }
}

pub fn escape(text: &str) -> String {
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
        '–' => "\\textendash{}".into(),
        _ if has_glyph(c) => c.into(),
        // pdfLaTeX stops at a character that it has no glyph for.
        _ => format!("{{\\ifdefined\\Umathchar {c}\\else[U+{:04X}]\\fi}}", u32::from(c)),
    };
    printable(text).chars().map(escape).collect()
}
