//! Splits the input into commands. It never waits for a byte past a command's last parenthesis,
//! so it can serve an open pipe.

use super::decode::{Decoder, text};
use super::position::Position;
use super::sexpr::{Kind, Sexpr, Token};
use crate::language::Error;
use crate::language::limits::{MAX_COMMAND_BYTES, MAX_COMMAND_TOKENS, MAX_NESTING, exceeded};
use crate::print::is_symbol_byte;
use crate::smtlib::failure::{Failure, Result};
use std::io::{self, Read};

const READ_SIZE: usize = 8 << 10;
/// Finished commands are dropped from the buffer once they take this many bytes.
const KEPT_BYTES: usize = 64 << 10;

pub struct Reader<'a> {
    decoder: Decoder<'a>,
    buffer: Vec<u8>,
    cursor: usize,
    has_more: bool,
    io_error: Option<io::Error>,
    /// An offset whose position is known.
    located: (usize, Position),
    tokens: Vec<Token>,
    /// The indices of the lists that are not closed yet.
    open: Vec<u32>,
    /// The first fault in the current command.
    failure: Option<Box<Failure>>,
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self {
            decoder: Decoder::new(input),
            buffer: Vec::new(),
            cursor: 0,
            has_more: true,
            io_error: None,
            located: (0, Position::default()),
            tokens: Vec::with_capacity(128),
            open: Vec::with_capacity(16),
            failure: None,
        }
    }

    /// The next command, or nothing at the end. A faulty command is skipped as a whole.
    pub fn next_command(&mut self) -> io::Result<Option<Result<Sexpr<'_>>>> {
        self.tokens.clear();
        self.open.clear();
        match self.skip_blanks() {
            Some(b'(') => self.command(),
            Some(_) => self.skip_stray_text(),
            None => {}
        }
        if let Some(error) = self.io_error.take() {
            return Err(error);
        }
        Ok(match self.failure.take() {
            Some(failure) => Some(Err(failure)),
            None if self.tokens.is_empty() => None,
            None => Some(Ok(Sexpr { buffer: &self.buffer, tokens: &self.tokens })),
        })
    }

    /// The position of an offset within the last command. Offsets must not decrease.
    pub fn locate(&mut self, offset: usize) -> Position {
        let (known, position) = self.located;
        if offset > known {
            self.located = (offset, position.after(&self.buffer[known..offset]));
        }
        self.located.1
    }

    fn command(&mut self) {
        let start = self.cursor;
        let mut depth = 0_usize;
        loop {
            let offset = self.cursor;
            let Some(byte) = self.peek() else {
                let message =
                    format!("unclosed parenthesis: the input ends with {depth} still open");
                return self.fault(start, Error::Invalid(message));
            };
            self.cursor += 1;
            match byte {
                b' ' | b'\n' => {}
                b'(' => {
                    depth += 1;
                    if depth > MAX_NESTING && self.failure.is_none() {
                        self.fault(offset, exceeded(MAX_NESTING, "levels of nesting"));
                    }
                    if self.failure.is_none() {
                        self.open.push(self.tokens.len() as u32);
                    }
                    self.push(Kind::List, offset);
                }
                b')' => {
                    if let (None, Some(list)) = (&self.failure, self.open.pop()) {
                        self.tokens[list as usize].len = self.tokens.len() as u32 - list;
                    }
                    depth -= 1;
                    if depth == 0 {
                        return;
                    }
                }
                _ if is_symbol_byte(byte) => self.word(Kind::Word, offset),
                b':' => self.word(Kind::Keyword, offset),
                b'#' => self.word(Kind::Bits, offset),
                b'|' => self.delimited(Kind::Quoted, offset),
                b'"' => self.delimited(Kind::String, offset),
                _ => {
                    self.cursor = offset;
                    if !self.skip_blank(byte) {
                        self.unexpected("");
                    }
                }
            }
        }
    }

    #[inline]
    fn push(&mut self, kind: Kind, offset: usize) {
        if self.tokens.len() >= MAX_COMMAND_TOKENS && self.failure.is_none() {
            self.fault(offset, exceeded(MAX_COMMAND_TOKENS, "tokens in one command"));
        }
        if self.failure.is_none() {
            let len = (self.cursor - offset) as u32;
            self.tokens.push(Token { kind, offset: offset as u32, len });
        }
    }

    #[inline]
    fn word(&mut self, kind: Kind, offset: usize) {
        self.skip_while(is_symbol_byte);
        self.push(kind, offset);
    }

    fn delimited(&mut self, kind: Kind, offset: usize) {
        let delimiter = self.buffer[offset];
        loop {
            self.skip_while(|byte| byte != delimiter);
            if self.peek().is_none() {
                let what = if kind == Kind::String { "string" } else { "quoted symbol" };
                return self.fault(offset, Error::Invalid(format!("unclosed {what}")));
            }
            self.cursor += 1;
            // Within a string, two quotes stand for one.
            if kind != Kind::String || self.peek() != Some(b'"') {
                return self.push(kind, offset);
            }
            self.cursor += 1;
        }
    }

    /// Skips to the start of a command, and drops the text that is done with.
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            if self.cursor > KEPT_BYTES && self.failure.is_none() {
                self.located = (0, self.locate(self.cursor));
                self.buffer.drain(..std::mem::take(&mut self.cursor));
            }
            let byte = self.peek()?;
            if !self.skip_blank(byte) {
                return Some(byte);
            }
        }
    }

    /// Skips one comment or blank, if `next` starts one.
    fn skip_blank(&mut self, next: u8) -> bool {
        const END_OF_DOS_FILE: u8 = 0x1A;
        match next {
            b';' => self.skip_while(|byte| byte != b'\n' && byte != b'\r'),
            // 0xA0 is Latin-1's no-break space.
            b' ' | b'\t'..=b'\r' | END_OF_DOS_FILE | 0xA0 => self.cursor += 1,
            _ => return ["\u{FEFF}", "\u{A0}", "\u{200B}"].iter().any(|blank| self.skip(blank)),
        }
        true
    }

    fn skip(&mut self, expected: &str) -> bool {
        for (index, byte) in expected.bytes().enumerate() {
            while self.cursor + index >= self.buffer.len() && self.refill() {}
            if self.buffer.get(self.cursor + index) != Some(&byte) {
                return false;
            }
        }
        self.cursor += expected.len();
        true
    }

    /// Gives one error for all that precedes the next command on this line.
    fn skip_stray_text(&mut self) {
        self.unexpected(" outside a command");
        self.skip_while(|byte| !b"(;\r\n".contains(&byte));
    }

    #[cold]
    fn unexpected(&mut self, place: &str) {
        let offset = self.cursor;
        self.cursor += 1;
        if self.buffer[offset] < b' ' {
            let message =
                format!("control character {:#04x}: this is not text", self.buffer[offset]);
            return self.give_up(offset, Error::Invalid(message));
        }
        if self.failure.is_none() {
            self.skip_while(|byte| is_symbol_byte(byte) || !byte.is_ascii());
            let found = text(&self.buffer[offset..self.cursor]);
            self.fault(offset, Error::Invalid(format!("unexpected `{found:.60}`{place}")));
        }
    }

    #[cold]
    fn fault(&mut self, offset: usize, error: Error) {
        self.failure.get_or_insert_with(|| Failure::at(offset, error));
    }

    /// Ends the input, for a fault after which no next command can be found.
    fn give_up(&mut self, offset: usize, error: Error) {
        self.failure = Some(Failure::at(offset, error));
        (self.cursor, self.has_more) = (self.buffer.len(), false);
    }

    #[inline]
    fn skip_while(&mut self, condition: impl Fn(u8) -> bool) {
        loop {
            let rest = &self.buffer[self.cursor..];
            self.cursor += rest.iter().position(|&byte| !condition(byte)).unwrap_or(rest.len());
            if self.cursor < self.buffer.len() || !self.refill() {
                return;
            }
        }
    }

    #[inline]
    fn peek(&mut self) -> Option<u8> {
        while self.cursor >= self.buffer.len() && self.refill() {}
        self.buffer.get(self.cursor).copied()
    }

    /// Reads more input, or says that there is none.
    #[cold]
    fn refill(&mut self) -> bool {
        if !self.has_more {
            return false;
        }
        if self.buffer.len() > MAX_COMMAND_BYTES + KEPT_BYTES {
            let start = self.tokens.first().map_or(self.cursor, |token| token.offset as usize);
            self.give_up(start, exceeded(MAX_COMMAND_BYTES, "bytes in one command"));
            return false;
        }
        match self.decoder.read_into(&mut self.buffer, READ_SIZE) {
            Ok(has_more) => self.has_more = has_more,
            Err(error) => (self.has_more, self.io_error) = (false, Some(error)),
        }
        true
    }
}
