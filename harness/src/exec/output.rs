//! Reads a solver's output as it comes, in constant memory.

use crate::store::Status;
use serde::{Deserialize, Serialize};

/// How many bytes are kept of a line, and of each end of a stream.
const KEPT: usize = 500;

/// What matters of all that a solver printed.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Said {
    /// The first line of standard output that is a status.
    pub status: Option<Status>,
    /// The first `(error …)` line.
    pub error: Option<String>,
    /// Whether that came before any status, which then concerns some other problem.
    pub error_came_first: bool,
    /// The beginning and the end of standard output.
    pub stdout: String,
    /// The beginning and the end of standard error.
    pub stderr: String,
}

/// Collects [`Said`].
#[derive(Default)]
pub struct Output {
    said: Said,
    line: Vec<u8>,
    stdout: Excerpt,
    stderr: Excerpt,
}

impl Output {
    pub fn push_stdout(&mut self, bytes: &[u8]) {
        self.stdout.push(bytes);
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            fill(&mut self.line, piece);
            if piece.ends_with(b"\n") {
                self.end_line();
            }
        }
    }

    pub fn push_stderr(&mut self, bytes: &[u8]) {
        self.stderr.push(bytes);
    }

    pub fn finish(mut self) -> Said {
        self.end_line();
        Said { stdout: self.stdout.into_text(), stderr: self.stderr.into_text(), ..self.said }
    }

    fn end_line(&mut self) {
        let said = &mut self.said;
        match self.line.trim_ascii() {
            b"sat" => said.status = said.status.or(Some(Status::Sat)),
            b"unsat" => said.status = said.status.or(Some(Status::Unsat)),
            b"unknown" => said.status = said.status.or(Some(Status::Unknown)),
            b"timeout" => said.status = said.status.or(Some(Status::Timeout)),
            line if line.starts_with(b"(error") && said.error.is_none() => {
                said.error = Some(String::from_utf8_lossy(line).into_owned());
                said.error_came_first = said.status.is_none();
            }
            _ => {}
        }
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

    #[test]
    fn an_answer_is_found_wherever_the_reads_divide_it() {
        let text = b"c unsat core follows\r\nunsat\r\nsat";
        for cut in 0..text.len() {
            let mut output = Output::default();
            output.push_stdout(&text[..cut]);
            output.push_stdout(&text[cut..]);
            assert_eq!(output.finish().status, Some(Status::Unsat));
        }
    }
}
