//! Files as editors and shells save them.

use crate::run_with;
use std::io::{self, Read};

const SCRIPT: &str = "; Größe\n(declare-const |größe| Int)\n(assert (= (exp 2 |größe|) 8))\n\
    (assert (< |größe| -1)) ; négatif\n(check-sat)\n(get-value (|größe|))\n";
const REPLIES: &str = "sat\n((|größe| (- 3)))\n";

/// Gives one byte for each read, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_form_gives_the_clean_files_replies() {
    let marked = format!("\u{FEFF}{SCRIPT}").replace('\n', "\r\n");
    for (form, bytes) in [
        ("clean", SCRIPT.into()),
        ("byte-order mark and CRLF", marked.clone().into()),
        ("CR", SCRIPT.replace('\n', "\r").into()),
        ("no last newline", SCRIPT.trim_end().into()),
        ("no-break spaces", SCRIPT.replace(' ', "\u{A0}").into()),
        ("end-of-file mark", format!("{SCRIPT}\x1A").into()),
        ("Latin-1", SCRIPT.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(SCRIPT, u16::to_le_bytes)),
    ] {
        assert_eq!(run_with(&bytes[..], |_| {}).0, REPLIES, "{form}");
        assert_eq!(run_with(Trickle(&bytes), |_| {}).0, REPLIES, "{form}, byte by byte");
    }
}

#[test]
fn a_surrogate_pair_may_be_split_between_reads() {
    let bytes = utf16("(echo \"𝑛\")", u16::to_le_bytes);
    assert_eq!(run_with(Trickle(&bytes), |_| {}).0, "\"𝑛\"\n");
}

#[test]
fn a_binary_file_gets_one_error() {
    let (output, _) = run_with(io::repeat(0), |_| {});
    assert_eq!(output, "(error \"line 1 column 1: control character 0x00: this is not text\")\n");
}
