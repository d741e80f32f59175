//! Users' text: the one place that decodes it as editors and spreadsheets save it, and that makes
//! it fit to show.

use anyhow::{Context, Result, anyhow, bail};
use std::{borrow::Cow, fs, path::Path};

/// Reads UTF-8, or UTF-16 with a byte-order mark.
pub fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    decode(&bytes).map(Cow::into_owned).with_context(|| path.display().to_string())
}

/// Decodes what [`read`] reads.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units)
            .map(Cow::from)
            .context("not valid UTF-16; save the file as UTF-8")
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => {
            bail!("binary, or UTF-16 with no byte-order mark; save it as UTF-8")
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            str::from_utf8(rest).map(Cow::from).map_err(|error| {
                let line = rest[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                anyhow!("line {line} is not UTF-8; save the file as UTF-8")
            })
        }
    }
}

/// Spells out line breaks and other control characters, which no format can show in a cell.
pub fn printable(text: &str) -> String {
    let unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if unfit(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// A file name that is safe on any file system, in a URL and in LaTeX.
pub fn slug(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug: String =
        words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(150).collect();
    if slug.is_empty() { "suite".into() } else { slug }
}

/// Such as `1 problem` and `2 problems`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Keeps `runs.csv` at a line per run, and control characters away from terminals.
pub fn one_line(text: &str) -> String {
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" | ").replace(char::is_control, " ")
}
