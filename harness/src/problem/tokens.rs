//! SMT-LIB text as tokens and as commands.

use std::{iter, ops::Range};

/// A list at the top level.
pub struct Command<'a> {
    /// With its parentheses.
    pub range: Range<usize>,
    /// Its first three tokens after the parenthesis, or empty ones.
    pub words: [&'a [u8]; 3],
}

impl Command<'_> {
    pub fn is_check(&self) -> bool {
        self.words[0].starts_with(b"check-sat")
    }
}

/// The commands up to `exit`. One that is not closed is none.
pub fn commands(text: &[u8]) -> impl Iterator<Item = Command<'_>> {
    let mut tokens = tokens(text);
    let commands = iter::from_fn(move || {
        let start = tokens.find(|token| text[token.start] == b'(')?.start;
        let (mut words, mut depth) = ([&text[..0]; 3], 1_usize);
        for (index, token) in tokens.by_ref().enumerate() {
            match text[token.start] {
                b'(' => depth += 1,
                b')' if depth == 1 => return Some(Command { range: start..token.end, words }),
                b')' => depth -= 1,
                _ => {}
            }
            if let Some(word) = words.get_mut(index) {
                *word = &text[token];
            }
        }
        None
    });
    commands.take_while(|command| command.words[0] != b"exit")
}

/// The items of a list. Anything else has none.
pub fn items(list: &[u8]) -> Vec<&[u8]> {
    let (mut items, mut depth, mut start) = (Vec::new(), 0_usize, 0);
    let inside = list.strip_prefix(b"(").and_then(|it| it.strip_suffix(b")")).unwrap_or_default();
    for token in tokens(inside) {
        if depth == 0 {
            start = token.start;
        }
        match inside[token.start] {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 {
            items.push(&inside[start..token.end]);
        }
    }
    items
}

/// Skips comments, and keeps a string or a quoted symbol in one piece.
pub fn tokens(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    iter::from_fn(move || {
        loop {
            let start = find(text, end, |byte| !byte.is_ascii_whitespace());
            let first = *text.get(start)?;
            end = match first {
                b'(' | b')' => start + 1,
                b';' => find(text, start, |byte| matches!(byte, b'\r' | b'\n')),
                b'"' | b'|' => text.len().min(find(text, start + 1, |byte| byte == first) + 1),
                _ => find(text, start, |byte| {
                    byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b';' | b'"' | b'|')
                }),
            };
            if first != b';' {
                return Some(start..end);
            }
        }
    })
}

fn find(text: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    text[from..].iter().position(|&byte| wanted(byte)).map_or(text.len(), |offset| from + offset)
}
