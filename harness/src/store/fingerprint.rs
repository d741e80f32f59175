//! A short hash of a problem's file, by which two folders tell whether they ran the same one.

use anyhow::{Context, Result};
use std::{fmt, num::NonZero};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(NonZero<u32>);

/// Keeps a spreadsheet from taking `12e45678` for a number.
const PREFIX: char = 'x';
const DIGITS: usize = 8;

impl Fingerprint {
    /// The start of a digest as `inputs.csv` has it.
    pub fn of(digest: &str) -> Option<Self> {
        let number = u32::from_str_radix(digest.get(..DIGITS)?, 16).ok()?;
        Some(Self(NonZero::new(number).unwrap_or(NonZero::<u32>::MIN)))
    }

    /// Nothing means that it is not known.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if text.trim().is_empty() {
            return Ok(None);
        }
        let digits = text.trim().strip_prefix(PREFIX).filter(|digits| digits.len() == DIGITS);
        digits.and_then(Self::of).map(Some).with_context(|| {
            format!(
                "fingerprint is `{text}`, which is not {PREFIX} and {DIGITS} hexadecimal digits"
            )
        })
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PREFIX}{:0DIGITS$x}", self.0)
    }
}
