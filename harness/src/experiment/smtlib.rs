//! The little of SMT-LIB that the harness needs: `:status`, and where a prelude goes.

use crate::store::Status;
use std::{iter, ops::Range};

/// The answer that `(set-info :status …)` gives for the first `check-sat`.
pub fn declared_status(text: &[u8]) -> Option<Status> {
    // Most large files have none, and searching is far quicker than splitting into tokens.
    memchr::memmem::find(text, b":status")?;
    let words = tokens(text).map(|range| &text[range]);
    let mut words = words.take_while(|word| !word.starts_with(b"check-sat"));
    words.find(|word| word == b":status")?;
    match words.next()? {
        b"sat" => Some(Status::Sat),
        b"unsat" => Some(Status::Unsat),
        _ => None,
    }
}

/// `text` with `prelude` after its `set-logic`, or at its start if it has none.
pub fn with_prelude(text: &[u8], prelude: &str) -> Vec<u8> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let mut command = tokens(text).skip_while(|range| &text[range.clone()] != b"set-logic");
    let place = command.find(|range| &text[range.clone()] == b")").map_or(0, |range| range.end);
    [&text[..place], b"\n", prelude.trim_end().as_bytes(), b"\n", &text[place..]].concat()
}

/// Skips comments, and keeps a string or a quoted symbol in one piece.
fn tokens(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let find = |from: usize, wanted: &dyn Fn(&u8) -> bool| {
        text[from..].iter().position(wanted).map_or(text.len(), |offset| from + offset)
    };
    let mut end = 0;
    iter::from_fn(move || {
        loop {
            let start = find(end, &|byte| !byte.is_ascii_whitespace());
            let first = *text.get(start)?;
            end = match first {
                b'(' | b')' => start + 1,
                b';' => find(start, &|byte| b"\r\n".contains(byte)),
                b'"' | b'|' => text.len().min(find(start + 1, &|&byte| byte == first) + 1),
                _ => find(start, &|byte| byte.is_ascii_whitespace() || b"();\"|".contains(byte)),
            };
            if first != b';' {
                return Some(start..end);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const DECOYS: &str = "; (set-logic A) :status sat\n(set-info :source |(set-logic B) :status sat|)\
                          (set-info :x \"say \"\"(set-logic C) :status sat\"\"\")";

    #[test]
    fn status_ignores_comments_and_quotes() {
        let status = |rest| declared_status(format!("{DECOYS}{rest}").as_bytes());
        assert_eq!(status("(set-info\r\n:status  unsat)"), Some(Status::Unsat));
        assert_eq!(status("(set-info :status unknown)"), None);
        assert_eq!(status("(check-sat)(set-info :status unsat)"), None);
        assert_eq!(status("|unclosed :status sat"), None);
    }

    #[test]
    fn prelude_follows_the_real_set_logic() {
        let text = format!("{DECOYS}( set-logic ALL )(check-sat)");
        let expected = format!("{DECOYS}( set-logic ALL )\nP ; c\n(check-sat)");
        assert_eq!(with_prelude(text.as_bytes(), "P ; c"), expected.as_bytes());
        assert_eq!(with_prelude(b"(check-sat)", "P\n"), b"\nP\n(check-sat)");
    }
}
