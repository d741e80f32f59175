//! From bytes to S-expressions.

use crate::failure::{Result, unreadable};
use crate::limits::{MAX_BYTES, MAX_DEPTH};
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

/// UTF-8 or UTF-16 by its byte-order mark, or else UTF-8, or else Latin-1.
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
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8(rest.to_vec())
            .unwrap_or_else(|_| rest.iter().copied().map(char::from).collect()),
    };
    // Where line endings are mixed, they may be all that tells two quoted names apart.
    let [returns, feeds, pairs] = ["\r", "\n", "\r\n"].map(|ending| text.matches(ending).count());
    let is_uniform = feeds == 0 || (returns == pairs && feeds == pairs);
    Ok(if is_uniform { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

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
            if !self.rest.starts_with(';') {
                return;
            }
            self.take(self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()));
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.line += taken.matches(['\n', '\r']).count() - taken.matches("\r\n").count();
        taken
    }
}
