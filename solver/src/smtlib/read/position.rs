//! Lines and columns. They are counted only for a message, or for text that is thrown away.

use std::fmt;

#[derive(Clone, Copy, Default)]
pub struct Position {
    lines_before: usize,
    columns_before: usize,
    after_return: bool,
}

impl Position {
    /// The position after `bytes`. A line ends with LF, CRLF or CR.
    pub fn after(mut self, bytes: &[u8]) -> Self {
        const BYTE_ORDER_MARK: char = '\u{FEFF}';
        for chunk in bytes.utf8_chunks() {
            let latin1 = chunk.invalid().iter().map(|&byte| char::from(byte));
            for character in chunk.valid().chars().chain(latin1) {
                match character {
                    '\n' if self.after_return => {}
                    '\n' | '\r' => {
                        (self.lines_before, self.columns_before) = (self.lines_before + 1, 0)
                    }
                    BYTE_ORDER_MARK => {}
                    _ => self.columns_before += 1,
                }
                self.after_return = character == '\r';
            }
        }
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} column {}", self.lines_before + 1, self.columns_before + 1)
    }
}
