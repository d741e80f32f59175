//! Compressed problems, and those in UTF-16 or with a byte-order mark.

use crate::text;
use anyhow::{Context, Result, ensure};
use std::{
    borrow::Cow,
    fs,
    io::{self, Read},
    path::Path,
};

/// Above the largest problem of SMT-LIB.
const LARGEST: u64 = 4 << 30;

type Unpacker = fn(&[u8], &mut Vec<u8>) -> io::Result<()>;

/// Parallel compressors write several streams into one file, so each of these reads to the end.
const PACKINGS: [(&str, Unpacker); 4] = [
    (".gz", |bytes, text| append(flate2::bufread::MultiGzDecoder::new(bytes), text)),
    (".bz2", |bytes, text| append(bzip2::bufread::MultiBzDecoder::new(bytes), text)),
    (".xz", |bytes, text| append(lzma_rust2::XzReader::new(bytes, true), text)),
    (".zst", unpack_zstd),
];

fn append(reader: impl Read, text: &mut Vec<u8>) -> io::Result<()> {
    reader.take(LARGEST - text.len() as u64).read_to_end(text).map(drop)
}

fn unpack_zstd(mut bytes: &[u8], text: &mut Vec<u8>) -> io::Result<()> {
    use ruzstd::decoding::{
        StreamingDecoder,
        errors::{FrameDecoderError::ReadFrameHeaderError, ReadFrameHeaderError::SkipFrame},
    };
    while !bytes.is_empty() && (text.len() as u64) < LARGEST {
        match StreamingDecoder::new(&mut bytes) {
            Ok(mut frame) => {
                append(&mut frame, text)?;
                // The decoder computes the checksum, but leaves the comparison to its caller.
                let stored = frame.decoder.get_checksum_from_data();
                if stored.is_some() && stored != frame.decoder.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
            }
            Err(ReadFrameHeaderError(SkipFrame { length, .. })) => {
                bytes = bytes.get(length as usize..).ok_or(io::ErrorKind::UnexpectedEof)?;
            }
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    Ok(())
}

fn strip_ending<'a>(name: &'a str, ending: &str) -> Option<&'a str> {
    let (stem, rest) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
    rest.eq_ignore_ascii_case(ending).then_some(stem)
}

/// `a.smt2` for `a.smt2.gz`.
pub fn without_packing(name: &str) -> &str {
    PACKINGS.iter().find_map(|(ending, _)| strip_ending(name, ending)).unwrap_or(name)
}

pub fn is_packed(name: &str) -> bool {
    without_packing(name) != name
}

pub fn is_problem(name: &str) -> bool {
    strip_ending(without_packing(name), ".smt2").is_some()
}

/// The problem in the file `path`, which holds `bytes`, in the form that every solver reads. It is
/// borrowed if the file has that form already.
pub fn unpack<'a>(path: &Path, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>> {
    let (name, mut text) = (path.to_string_lossy(), Cow::from(bytes));
    if let Some((_, unpack)) = PACKINGS.iter().find(|it| strip_ending(&name, it.0).is_some()) {
        let mut unpacked = Vec::new();
        unpack(bytes, &mut unpacked).with_context(|| format!("cannot unpack {name}"))?;
        ensure!((unpacked.len() as u64) < LARGEST, "{name} unpacks to 4 GiB or more");
        text = unpacked.into();
    }
    // A script starts with an ASCII character, which gives away UTF-16 with no mark.
    let marked = match *text {
        [0xEF, 0xBB, 0xBF, ..] => return Ok(text[3..].to_vec().into()),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => text.into_owned(),
        [1..=0x7F, 0, ..] => [&[0xFF, 0xFE], &*text].concat(),
        [0, 1..=0x7F, ..] => [&[0xFE, 0xFF], &*text].concat(),
        _ => return Ok(text),
    };
    let decoded = text::decode(&marked).with_context(|| name.into_owned())?;
    Ok(decoded.into_owned().into_bytes().into())
}

/// Reads and [`unpack`]s.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(match unpack(path, &bytes)? {
        Cow::Owned(text) => text,
        Cow::Borrowed(_) => bytes,
    })
}
