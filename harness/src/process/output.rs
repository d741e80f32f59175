//! Reads a solver's output as it comes, in constant memory.

use super::{
    Request,
    capture::Capture,
    replies::{Reader, Replies},
};
use serde::{Deserialize, Serialize};
use std::{io, mem};

/// How many bytes are kept of a line, and of each end of a stream.
const KEPT: usize = 500;

/// What matters of all that a solver printed.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Said {
    pub replies: Replies,
    /// The beginning and the end of standard output.
    pub stdout: String,
    /// The beginning and the end of standard error.
    pub stderr: String,
}

/// Collects [`Said`].
pub struct Output<'a> {
    reader: Reader<'a>,
    /// The start of the current line, and how many parentheses the whole of it leaves open.
    line: Vec<u8>,
    balance: isize,
    /// Of standard output so far.
    length: usize,
    stdout: Excerpt,
    stderr: Excerpt,
    captures: Option<[Capture; 2]>,
}

impl<'a> Output<'a> {
    pub fn new(request: &'a Request) -> io::Result<Self> {
        let captures = match &request.capture {
            Some([stdout, stderr]) => Some([Capture::create(stdout)?, Capture::create(stderr)?]),
            None => None,
        };
        let (reader, (line, stdout, stderr)) = (Reader::new(&request.script), Default::default());
        Ok(Self { reader, line, balance: 0, length: 0, stdout, stderr, captures })
    }

    pub fn push_stdout(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stdout.push(bytes);
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            fill(&mut self.line, piece);
            let count = |mark| memchr::memchr_iter(mark, piece).count() as isize;
            self.balance += count(b'(') - count(b')');
            self.length += piece.len();
            if piece.ends_with(b"\n") {
                self.end_line();
            }
        }
        self.captures.iter_mut().try_for_each(|[stdout, _]| stdout.push(bytes))
    }

    pub fn push_stderr(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stderr.push(bytes);
        self.captures.iter_mut().try_for_each(|[_, stderr]| stderr.push(bytes))
    }

    pub fn finish(mut self) -> io::Result<Said> {
        self.end_line();
        self.captures.into_iter().flatten().try_for_each(Capture::finish)?;
        let (stdout, stderr) = (self.stdout.into_text(), self.stderr.into_text());
        Ok(Said { replies: self.reader.finish(), stdout, stderr })
    }

    fn end_line(&mut self) {
        self.reader.read(self.line.trim_ascii(), mem::take(&mut self.balance), self.length);
        self.line.clear();
    }
}

#[derive(Default)]
struct Excerpt {
    head: Vec<u8>,
    tail: Vec<u8>,
    has_gap: bool,
}

impl Excerpt {
    fn push(&mut self, bytes: &[u8]) {
        self.tail.extend_from_slice(fill(&mut self.head, bytes));
        self.has_gap |= self.tail.len() > KEPT;
        self.tail.drain(..self.tail.len().saturating_sub(KEPT));
    }

    fn into_text(self) -> String {
        let gap = if self.has_gap { " […] " } else { "" };
        String::from_utf8_lossy(&[&self.head, gap.as_bytes(), &self.tail].concat())
            .trim()
            .to_owned()
    }
}

/// Appends what fits, and returns the rest.
fn fill<'a>(buffer: &mut Vec<u8>, bytes: &'a [u8]) -> &'a [u8] {
    let (fits, rest) = bytes.split_at(bytes.len().min(KEPT - buffer.len()));
    buffer.extend_from_slice(fits);
    rest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        process::{Limits, Script},
        store::Status,
    };

    #[test]
    fn answers_are_found_wherever_the_reads_divide_them() {
        let text = b"unsat core follows\r\nunsat\r\nsat (under int)\nunknown";
        let limits = Limits { timeout_s: 1.0, memory_mib: 1 };
        let script = Script { checks: 2, ..Script::default() };
        let request = Request { script, ..Request::new(Vec::new(), limits) };
        for cut in 0..text.len() {
            let mut output = Output::new(&request).unwrap();
            output.push_stdout(&text[..cut]).unwrap();
            output.push_stdout(&text[cut..]).unwrap();
            assert_eq!(output.finish().unwrap().replies.answers, [Status::Unsat, Status::Sat]);
        }
    }
}
