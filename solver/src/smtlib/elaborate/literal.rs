//! Numerals and decimals, with or without a minus sign, and bit-vectors.

use crate::language::Error;
use crate::language::limits::{MAX_DECIMAL_DIGITS, MAX_INTEGER_DIGITS, admit, exceeded};
use crate::language::{self, limits::MAX_WIDTH};
use crate::number::{Int, from_digits, ratio};
use crate::smtlib::read::text;
use crate::term::{Term, Terms};

pub fn looks_like_number(word: &[u8]) -> bool {
    matches!(word, [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
}

pub fn number(terms: &mut Terms, word: &[u8]) -> Result<Term, Error> {
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    let signed = |value: Int| if unsigned.len() < word.len() { -value } else { value };
    let malformed = || Error::Invalid(format!("`{:.60}` is not a number", text(word)));
    let term = match unsigned.iter().position(|&byte| byte == b'.') {
        None if unsigned.len() > MAX_INTEGER_DIGITS => {
            return Err(exceeded(MAX_INTEGER_DIGITS, "digits in a numeral"));
        }
        None => terms.int(signed(from_digits(unsigned).ok_or_else(malformed)?)),
        Some(_) if unsigned.len() - 1 > MAX_DECIMAL_DIGITS => {
            return Err(exceeded(MAX_DECIMAL_DIGITS, "digits in a decimal"));
        }
        Some(point) => {
            let (whole, fraction) = (&unsigned[..point], &unsigned[point + 1..]);
            let scaled = from_digits(&[whole, fraction].concat()).ok_or_else(malformed)?;
            terms.real(ratio(&signed(scaled), &Int::from(10).pow(fraction.len())))
        }
    };
    admit(terms, term)
}

/// The string of one character, whose code is `#x…`.
pub fn character(terms: &mut Terms, code: &[u8]) -> Result<Term, Error> {
    let digits = code.strip_prefix(b"#x").filter(|digits| digits.len() <= 5).map(text);
    match digits.and_then(|digits| u32::from_str_radix(&digits, 16).ok()) {
        Some(code @ 0..0x30000) => Ok(language::string(terms, &format!("\"\\u{{{code:x}}}\""))),
        _ => Err(Error::Invalid("the code of a character is from #x0 to #x2FFFF".into())),
    }
}

/// `#b…` or `#x…`.
pub fn bits(terms: &mut Terms, word: &[u8]) -> Result<Term, Error> {
    let malformed = || Error::Invalid(format!("`{:.60}` is not a bit-vector", text(word)));
    let (bits_per_digit, digits) = match word {
        [_, b'b', digits @ ..] => (1, digits),
        [_, b'x', digits @ ..] => (4, digits),
        _ => return Err(malformed()),
    };
    let append = |value: Int, &digit: &u8| {
        Some((value << bits_per_digit) + char::from(digit).to_digit(1 << bits_per_digit)?)
    };
    let value = digits.iter().take(MAX_WIDTH).try_fold(Int::ZERO, append).ok_or_else(malformed)?;
    language::word(terms, &value, bits_per_digit * digits.len())
}
