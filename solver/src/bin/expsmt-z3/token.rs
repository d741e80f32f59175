//! Z3's tokens. The solver's reader takes more than Z3 does, and waits for its input.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Open,
    Close,
    /// White space or a comment.
    Blank,
    Atom,
    /// Z3 rejects it, or its releases differ on where it ends.
    Doubtful,
}

const IS_SYMBOL_BYTE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'#' | b'\''..=b')' | b':' | b';' | b'['..=b']' | b'`' | b'{'..=b'}');
        byte += 1;
    }
    table
};

/// The first token of `text` and its length, unless more text may yet belong to it.
pub fn first(text: &[u8]) -> Option<(Token, usize)> {
    let find = |from: usize, byte| Some(from + text[from..].iter().position(|&it| it == byte)?);
    let word = || Some(1 + text[1..].iter().position(|&byte| !IS_SYMBOL_BYTE[usize::from(byte)])?);
    let unless = |is_doubtful, token| if is_doubtful { Token::Doubtful } else { token };
    Some(match *text.first()? {
        b'(' => (Token::Open, 1),
        b')' => (Token::Close, 1),
        b' ' | b'\t' | b'\r' | b'\n' => (Token::Blank, 1),
        b';' => {
            let end = find(1, b'\n')?;
            // Our reader would end the comment there.
            (unless(text[..end].trim_ascii_end().contains(&b'\r'), Token::Blank), end + 1)
        }
        b'|' => {
            let end = find(1, b'|')?;
            (unless(text[end - 1] == b'\\', Token::Atom), end + 1)
        }
        // A doubled quote reads as two strings, which end where the one does.
        b'"' => (Token::Atom, find(1, b'"')? + 1),
        b'#' => {
            let end = word()?;
            let is_number = match text[1..end] {
                [b'b', digit, ..] => matches!(digit, b'0' | b'1'),
                [b'x', digit, ..] => digit.is_ascii_hexdigit(),
                _ => false,
            };
            (unless(!is_number, Token::Atom), end)
        }
        byte if byte == b':' || IS_SYMBOL_BYTE[usize::from(byte)] => (Token::Atom, word()?),
        _ => (Token::Doubtful, 1),
    })
}

/// The tokens within the command that `text` starts with, and its closing parenthesis.
pub fn words(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let tokens = std::iter::from_fn(move || {
        let (token, length) = first(text)?;
        Some((token, text.split_off(..length)?))
    });
    tokens.filter(|(token, _)| *token != Token::Blank).map(|(_, word)| word).skip(1)
}
