//! From bytes to S-expressions.

use crate::failure::{Result, unreadable};
use crate::limits::{MAX_BYTES, MAX_DEPTH};
use std::collections::HashMap;
use std::fmt::{self, Display};

#[derive(Debug)]
pub enum Sexpr<'a> {
    /// A numeral, a keyword, a reserved word or a symbol without bars.
    Word(&'a str),
    /// What stands between bars.
    Quoted(&'a str),
    String,
    List(Vec<Sexpr<'a>>),
}

use Sexpr::{List, Quoted, Word};

impl<'a> Sexpr<'a> {
    pub fn symbol(&self) -> Result<&'a str> {
        match *self {
            Word(word) if !word.starts_with(|c| matches!(c, '0'..='9' | ':' | '#')) => Ok(word),
            Quoted(name) => Ok(name),
            _ => self.expected("a symbol"),
        }
    }

    pub fn count(&self) -> Result<usize> {
        match self {
            Word(word) if !word.starts_with('+') => word.parse().or(self.expected("a number")),
            _ => self.expected("a number"),
        }
    }

    pub fn list(&self) -> Result<&[Self]> {
        match self {
            List(items) => Ok(items),
            _ => self.expected("a list"),
        }
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        unreadable(format_args!("expected {what}, but found `{self}`"))
    }

    /// Visits it and all that it holds.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let List(items) = self {
            items.iter().for_each(|item| item.walk(visit));
        }
    }

    /// Each as often as it occurs.
    pub fn symbols(&self) -> Vec<&'a str> {
        let mut symbols = Vec::new();
        self.walk(&mut |part| symbols.extend(part.symbol().ok()));
        symbols
    }
}

/// Only as much as a message needs.
impl Display for Sexpr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Word(word) => write!(f, "{word:.60}"),
            Quoted(name) => write!(f, "|{}|", format!("{name:.60}").escape_debug()),
            Self::String => f.write_str("\"…\""),
            List(items) => match items.first() {
                Some(head @ (Word(_) | Quoted(_))) => write!(f, "({head} …)"),
                _ => f.write_str("(…)"),
            },
        }
    }
}

/// UTF-16 if it starts like that, and else bytes.
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > MAX_BYTES {
        return unreadable(format_args!("it has more than {} MiB", MAX_BYTES >> 20));
    }
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = rest.as_chunks();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
        text.ok().filter(|_| odd.is_empty()).map_or_else(|| unreadable("it is broken UTF-16"), Ok)
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes)?,
        [1..0x80, 0, ..] => wide(bytes, u16::from_le_bytes)?,
        [0, 1..0x80, ..] => wide(bytes, u16::from_be_bytes)?,
        _ => narrow(bytes)?,
    };
    // Where line endings are mixed, they may be all that tells two quoted names apart.
    let [returns, feeds, pairs] = ["\r", "\n", "\r\n"].map(|ending| text.matches(ending).count());
    let is_uniform = feeds == 0 || (returns == pairs && feeds == pairs);
    Ok(if is_uniform { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// From one bar to the next, UTF-8 if it is valid as such, and else Latin-1.
fn narrow(bytes: &[u8]) -> Result<String> {
    let (mut text, mut sources) = (String::new(), HashMap::new());
    for source in bytes.split_inclusive(|&byte| byte == b'|') {
        let piece = String::from_utf8(source.to_vec())
            .unwrap_or_else(|_| source.iter().copied().map(char::from).collect());
        text += &piece;
        // To a solver, other bytes are another name.
        if !source.is_ascii() && *sources.entry(piece.clone()).or_insert(source) != source {
            return unreadable(format_args!("`|{piece:.60}` is written in two encodings"));
        }
    }
    Ok(text)
}

/// What editors leave between words. The last three are UTF-8 that was taken for Latin-1.
const ODD_BLANKS: [&str; 8] =
    ["\x0b", "\x1a", "\u{a0}", "\u{200b}", "\u{feff}", "Â\u{a0}", "â\u{80}\u{8b}", "ï»¿"];

#[derive(Default)]
pub struct Parser<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// The next expression, and the line on which it starts.
    pub fn next(&mut self) -> Result<Option<(Sexpr<'a>, usize)>> {
        self.skip_blanks();
        if self.rest.is_empty() {
            return Ok(None);
        }
        let line = self.line;
        let expr = self.expression(0).map_err(|e| e.within(format_args!("line {}", self.line)))?;
        Ok(Some((expr, line)))
    }

    fn expression(&mut self, depth: usize) -> Result<Sexpr<'a>> {
        match self.rest.chars().next() {
            None => unreadable("a parenthesis is not closed"),
            Some('(') if depth == MAX_DEPTH => unreadable("parentheses are nested too deeply"),
            Some('(') => {
                self.take(1);
                let mut items = Vec::new();
                loop {
                    self.skip_blanks();
                    if self.rest.starts_with(')') {
                        self.take(1);
                        return Ok(List(items));
                    }
                    items.push(self.expression(depth + 1)?);
                }
            }
            Some('|') => match self.delimited('|')? {
                // Z3 would read on, and the standard forbids it.
                name if name.ends_with('\\') => unreadable("a backslash stands before a bar"),
                name => Ok(Quoted(name)),
            },
            Some('"') => {
                while self.rest.starts_with('"') {
                    self.delimited('"')?;
                }
                Ok(Sexpr::String)
            }
            Some(first) => {
                let ends = |c: char| !c.is_ascii_alphanumeric() && !"~!@$%^&*_-+=<>.?/".contains(c);
                let sigil = usize::from(matches!(first, ':' | '#'));
                match self.rest[sigil..].find(ends).map_or(self.rest.len(), |end| sigil + end) {
                    0 => unreadable(format_args!("unexpected {first:?}")),
                    length => Ok(Word(self.take(length))),
                }
            }
        }
    }

    fn delimited(&mut self, delimiter: char) -> Result<&'a str> {
        match self.rest[1..].find(delimiter) {
            Some(length) => Ok(&self.take(length + 2)[1..=length]),
            None => unreadable(format_args!("a {delimiter} is not closed")),
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take(self.rest.len() - self.rest.trim_ascii_start().len());
            if self.rest.starts_with(';') {
                self.take(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
            } else if let Some(blank) = ODD_BLANKS.iter().find(|it| self.rest.starts_with(*it)) {
                self.take(blank.len());
            } else {
                return;
            }
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.matches(['\n', '\r']).count() - taken.matches("\r\n").count();
        taken
    }
}
