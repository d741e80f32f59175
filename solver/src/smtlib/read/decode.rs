//! Encodings. UTF-16 becomes UTF-8 as it arrives. All other input is taken as bytes, since
//! SMT-LIB's syntax is ASCII, and only names and strings are ever decoded.

use std::borrow::Cow;
use std::io::{self, Read};

/// A name or a string: UTF-8 if it is valid as such, otherwise Latin-1.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

enum Encoding {
    Undetected,
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

pub struct Decoder<'a> {
    input: &'a mut dyn Read,
    encoding: Encoding,
    /// The start of a character whose end has not arrived.
    partial: Vec<u8>,
}

impl<'a> Decoder<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input, encoding: Encoding::Undetected, partial: Vec::new() }
    }

    /// Appends what one read of up to `size` bytes gives, and says whether more may follow.
    pub fn read_into(&mut self, buffer: &mut Vec<u8>, size: usize) -> io::Result<bool> {
        let start = buffer.len();
        buffer.append(&mut self.partial);
        let filled = buffer.len();
        buffer.resize(filled + size, 0);
        let result = self.input.read(&mut buffer[filled..]);
        buffer.truncate(filled + result.as_ref().map_or(0, |&count| count));
        let has_more = match result {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => true,
            result => result? > 0,
        };
        if let Encoding::Undetected = self.encoding {
            self.encoding = match buffer[start..] {
                [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Encoding::Utf16(u16::from_le_bytes),
                [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Encoding::Utf16(u16::from_be_bytes),
                [] | [_] if has_more => Encoding::Undetected,
                _ => Encoding::Bytes,
            };
        }
        match self.encoding {
            Encoding::Bytes => {}
            Encoding::Undetected => self.partial = buffer.split_off(start),
            Encoding::Utf16(unit) => {
                self.partial = buffer.split_off(start);
                buffer.extend_from_slice(self.take_whole_characters(unit).as_bytes());
            }
        }
        Ok(has_more)
    }

    fn take_whole_characters(&mut self, unit: fn([u8; 2]) -> u16) -> String {
        let pairs = self.partial.as_chunks().0;
        let mut units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
        let is_high_surrogate = |last: &mut u16| (0xD800..0xDC00).contains(last);
        units.pop_if(is_high_surrogate);
        self.partial.drain(..2 * units.len());
        String::from_utf16_lossy(&units)
    }
}
