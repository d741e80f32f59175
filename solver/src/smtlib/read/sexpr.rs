//! S-expressions as views of a flat list of tokens, so that none allocates or nests in memory.

use super::text;
use crate::language::Error;
use crate::smtlib::failure::{Failure, Result};
use std::borrow::Cow;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    /// A symbol, a number or a reserved word.
    Word,
    /// A symbol between bars.
    Quoted,
    Keyword,
    String,
    /// `#x…` or `#b…`.
    Bits,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub offset: u32,
    /// The bytes of an atom, or the tokens of a list with all that it holds.
    pub len: u32,
}

#[derive(Clone, Copy)]
pub struct Sexpr<'a> {
    pub(super) buffer: &'a [u8],
    pub(super) tokens: &'a [Token],
}

impl<'a> Sexpr<'a> {
    pub fn kind(self) -> Kind {
        self.tokens[0].kind
    }

    pub fn offset(self) -> usize {
        self.tokens[0].offset as usize
    }

    /// An atom as it is written, or nothing for a list.
    pub fn spelling(self) -> &'a [u8] {
        match self.tokens[0] {
            Token { kind: Kind::List, .. } => &[],
            token => &self.buffer[token.offset as usize..][..token.len as usize],
        }
    }

    /// A symbol without its bars.
    pub fn symbol(self) -> Result<&'a [u8]> {
        match (self.kind(), self.spelling()) {
            (Kind::Word, name) if !name[0].is_ascii_digit() => Ok(name),
            (Kind::Quoted, [_, name @ .., _]) => Ok(name),
            _ => Err(self.expected("a symbol")),
        }
    }

    pub fn keyword(self) -> Result<Cow<'a, str>> {
        match self.kind() {
            Kind::Keyword => Ok(text(self.spelling())),
            _ => Err(self.expected("a keyword")),
        }
    }

    pub fn count(self) -> Result<u64> {
        text(self.spelling()).parse().map_err(|_| self.expected("a numeral below 2^64"))
    }

    /// An index of an identifier such as `(_ extract 7 0)`.
    pub fn index(self) -> Result<usize> {
        self.count().map(|count| usize::try_from(count).unwrap_or(usize::MAX))
    }

    pub fn flag(self) -> Result<bool> {
        text(self.spelling()).parse().map_err(|_| self.expected("true or false"))
    }

    /// The items of a list. An atom has none.
    pub fn items(self) -> Items<'a> {
        Items { buffer: self.buffer, tokens: &self.tokens[1..] }
    }

    /// Whether a symbol anywhere within passes `test`.
    pub fn any_symbol(self, test: impl Fn(&[u8]) -> bool) -> bool {
        let mut symbols =
            self.tokens.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::Quoted));
        symbols.any(|token| Sexpr { tokens: &[*token], ..self }.symbol().is_ok_and(&test))
    }

    /// The items of a list but the first.
    pub fn arguments(self) -> Items<'a> {
        let mut items = self.items();
        items.next();
        items
    }

    pub fn list(self) -> Result<Items<'a>> {
        if self.kind() == Kind::List { Ok(self.items()) } else { Err(self.expected("a list")) }
    }

    /// The spelling of a list's first item.
    pub fn head(self) -> &'a [u8] {
        self.items().next().map_or(&[], Sexpr::spelling)
    }

    /// The items of a list that must have the `form` given.
    pub fn parts<const N: usize>(self, form: &str) -> Result<[Self; N]> {
        let (mut parts, mut items) = ([self; N], self.items());
        let mismatch = || self.invalid(format_args!("expected the form {form}"));
        for part in &mut parts {
            *part = items.next().ok_or_else(mismatch)?;
        }
        if items.next().is_some() { Err(mismatch()) } else { Ok(parts) }
    }

    #[cold]
    pub fn fail(self, error: Error) -> Box<Failure> {
        Failure::at(self.offset(), error)
    }

    #[cold]
    pub fn invalid(self, message: impl fmt::Display) -> Box<Failure> {
        self.fail(Error::Invalid(message.to_string()))
    }

    #[cold]
    pub fn unsupported(self, feature: impl fmt::Display) -> Box<Failure> {
        self.fail(Error::Unsupported(feature.to_string()))
    }

    #[cold]
    pub fn expected(self, what: &str) -> Box<Failure> {
        self.invalid(format_args!("expected {what}, but found `{}`", self.excerpt()))
    }

    /// The start of the text, for a message.
    pub fn excerpt(self) -> String {
        const SHOWN: usize = 60;
        let mut text = self.to_string();
        if let Some((cut, _)) = text.char_indices().nth(SHOWN) {
            text.replace_range(cut.., "...");
        }
        text
    }
}

/// The expression without comments, and with single spaces.
impl fmt::Display for Sexpr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list_ends = Vec::new();
        let mut separator = "";
        for (index, token) in self.tokens.iter().enumerate() {
            f.write_str(std::mem::replace(&mut separator, " "))?;
            if token.kind == Kind::List {
                list_ends.push(index + token.len as usize - 1);
                f.write_str("(")?;
                separator = "";
            } else {
                f.write_str(&text(Sexpr { tokens: &[*token], ..*self }.spelling()))?;
            }
            while list_ends.pop_if(|end| *end == index).is_some() {
                f.write_str(")")?;
                separator = " ";
            }
        }
        Ok(())
    }
}

#[derive(Clone)]
pub struct Items<'a> {
    buffer: &'a [u8],
    tokens: &'a [Token],
}

impl<'a> Iterator for Items<'a> {
    type Item = Sexpr<'a>;

    #[inline]
    fn next(&mut self) -> Option<Sexpr<'a>> {
        let first = self.tokens.first()?;
        let len = if first.kind == Kind::List { first.len as usize } else { 1 };
        let (tokens, rest) = self.tokens.split_at(len);
        self.tokens = rest;
        Some(Sexpr { buffer: self.buffer, tokens })
    }
}
