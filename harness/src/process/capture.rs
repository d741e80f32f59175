//! Copies a stream to a file, in constant memory and bounded space.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

/// Enough for a large model.
pub const HEAD: usize = 32 << 20;
/// Enough for the statistics that follow a long log.
const TAIL: usize = 32 << 10;

/// Keeps both ends of a stream.
pub struct Capture {
    file: File,
    length: usize,
    tail: Vec<u8>,
}

impl Capture {
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { file: File::create(path)?, length: 0, tail: Vec::new() })
    }

    pub fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        let (head, rest) = bytes.split_at(bytes.len().min(HEAD.saturating_sub(self.length)));
        self.length += bytes.len();
        self.tail.extend_from_slice(rest);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL));
        self.file.write_all(head)
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.length > HEAD + TAIL {
            self.file.write_all("\n[…]\n".as_bytes())?;
        }
        self.file.write_all(&self.tail)
    }
}
