//! One run, as a line of `runs.csv`.

use super::{
    Answers, Fate, Fingerprint, Numbers, Status,
    table::{self, Record},
};
use crate::text;
use anyhow::{Context, Result, bail};
use std::{collections::HashSet, fs, path::Path, sync::Arc};

/// The header of `runs.csv`. Later formats only add columns. The last one marks a row as whole.
pub const COLUMNS: [&str; 20] = [
    "suite",
    "instance",
    "config",
    "status",
    "expected",
    "wall_s",
    "cpu_s",
    "peak_mib",
    "repetition",
    "detail",
    "answers",
    "expected_answers",
    "model",
    "numbers",
    "output",
    "seed",
    "cpu",
    "certificate",
    "certified",
    "fingerprint",
];
const COLUMNS_OF_FORMAT_1: usize = 10;

/// What identifies a run: suite, instance, configuration, repetition and seed.
pub type Key<'a> = (&'a str, &'a str, &'a str, u32, Option<u32>);

/// One configuration's run on one instance. It says what happened; `analysis` judges that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub suite: Arc<str>,
    /// The file's path inside its suite.
    pub instance: Arc<str>,
    pub config: Arc<str>,
    /// The first answer if every check got one and the solver ended in order, else why not.
    pub status: Status,
    /// `Sat` or `Unsat`, where the first check's answer is known.
    pub expected: Option<Status>,
    pub wall_s: f64,
    pub cpu_s: f64,
    pub peak_mib: f64,
    /// Counts from 1, for each seed.
    pub repetition: u32,
    /// Why the run gave no answer, with the solver's own words, or why its evidence is not valid.
    pub detail: Arc<str>,
    /// What the solver answered, unless `status` says all of that.
    pub answers: Answers,
    /// What it should have answered, if there are several checks.
    pub expected_answers: Answers,
    pub model: Option<Fate>,
    pub numbers: Numbers,
    /// The file with its output, inside the result folder; else empty.
    pub output: Box<str>,
    pub seed: Option<u32>,
    /// That of the cluster's node; else empty.
    pub cpu: Arc<str>,
    /// Valid if it shows every answer of the run.
    pub certificate: Option<Fate>,
    /// What the certificate shows, unless `certificate` says all of that.
    pub certified: Answers,
    /// Of the problem as it was when it ran.
    pub fingerprint: Option<Fingerprint>,
}

impl Row {
    pub fn key(&self) -> Key<'_> {
        (&self.suite, &self.instance, &self.config, self.repetition, self.seed)
    }

    /// Each `sat` and `unsat` that the solver printed, with the index of its check.
    pub fn given(&self) -> impl Iterator<Item = (usize, Status)> {
        let only = (self.answers.is_empty() && self.status.is_answer()).then_some((0, self.status));
        let answer = |check| Some((check, self.answers.get(check)?));
        (0..self.answers.len()).filter_map(answer).chain(only)
    }

    /// For each check that the run answered, what its certificate shows, if anything.
    pub fn shown(&self) -> impl Iterator<Item = (usize, Status)> {
        self.given().filter_map(|(check, answer)| match self.certificate? {
            Fate::Valid => Some((check, answer)),
            Fate::Unchecked => Some((check, self.certified.get(check)?)),
            Fate::Invalid => None,
        })
    }

    /// Whether the checker rejected its certificate.
    pub fn is_rejected(&self) -> bool {
        self.certificate == Some(Fate::Invalid)
    }

    pub fn has_invalid_evidence(&self) -> bool {
        self.model == Some(Fate::Invalid) || self.is_rejected()
    }

    pub fn expected_at(&self, check: usize) -> Option<Status> {
        if check == 0 { self.expected } else { self.expected_answers.get(check) }
    }

    /// The row as a line of `runs.csv`.
    pub fn to_line(&self) -> Vec<u8> {
        table::line([
            &*self.suite,
            &self.instance,
            &self.config,
            self.status.name(),
            self.expected.map_or("", Status::name),
            &format!("{:.6}", self.wall_s),
            &format!("{:.6}", self.cpu_s),
            &format!("{:.1}", self.peak_mib),
            &self.repetition.to_string(),
            &self.detail,
            self.answers.as_str(),
            self.expected_answers.as_str(),
            self.model.map_or("", Fate::name),
            self.numbers.as_str(),
            &self.output,
            &table::or_empty(self.seed),
            &self.cpu,
            self.certificate.map_or("", Fate::name),
            self.certified.as_str(),
            &table::or_empty(self.fingerprint),
        ])
    }

    fn from_record(record: &Record, texts: &mut Texts) -> Result<Self> {
        let repetition = record.number("repetition")?;
        if repetition < 1.0 || repetition.fract() != 0.0 {
            bail!("repetition is {repetition}, which is no whole number from 1 up");
        }
        let output = record.text("output").trim();
        if output.starts_with('/') || output.split('/').any(|part| part == "..") {
            bail!("output is `{output}`, which lies outside the result folder");
        }
        Ok(Self {
            suite: texts.share(record.text("suite")),
            instance: texts.share(record.text("instance")),
            config: texts.share(record.text("config")),
            status: record.text("status").parse()?,
            expected: Status::parse_expected(record.text("expected"))?,
            wall_s: record.number("wall_s")?,
            cpu_s: record.number("cpu_s")?,
            peak_mib: record.number("peak_mib")?,
            repetition: repetition as u32,
            detail: texts.share(record.text("detail")),
            answers: record.text("answers").parse()?,
            expected_answers: record.text("expected_answers").parse()?,
            model: Fate::parse("model", record.text("model"))?,
            numbers: record.text("numbers").parse()?,
            output: output.into(),
            seed: parse_seed(record)?,
            cpu: texts.share(record.text("cpu")),
            certificate: Fate::parse("certificate", record.text("certificate"))?,
            certified: record.text("certified").parse()?,
            fingerprint: Fingerprint::parse(record.text("fingerprint"))?,
        })
    }
}

pub(super) fn parse_seed(record: &Record) -> Result<Option<u32>> {
    let text = record.text("seed").trim();
    if text.is_empty() {
        return Ok(None);
    }
    // pandas writes `1.0` in a column that has empty cells.
    let seed = record.number("seed").ok().filter(|&it| f64::from(it as u32) == it);
    let seed =
        seed.with_context(|| format!("seed is `{text}`, which is no whole number from 0 up"));
    Ok(Some(seed? as u32))
}

/// Keeps one copy of each text, since a million rows repeat a few names.
#[derive(Default)]
pub struct Texts(HashSet<Arc<str>>);

impl Texts {
    pub fn share(&mut self, text: &str) -> Arc<str> {
        self.0.get(text).cloned().unwrap_or_else(|| {
            let text = Arc::<str>::from(text);
            self.0.insert(text.clone());
            text
        })
    }
}

/// Rows, and the line of each in its file.
#[derive(Default)]
pub struct Listing {
    pub rows: Vec<Row>,
    pub lines: Vec<u64>,
}

impl Listing {
    pub fn push(&mut self, row: Row, record: &Record) {
        self.rows.push(row);
        self.lines.push(record.line);
    }
}

/// Reads the rows of a file, but not a last one that was cut short.
pub fn read(path: &Path) -> Result<Listing> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let whole = whole_lines(&bytes);
    // Editors drop the last line break too. Such a row has all its cells, and the last one is
    // a fingerprint, or in earlier formats empty or the whole name of a file.
    if whole.len() < bytes.len()
        && let Ok((listing, is_whole)) = parse(&bytes)
        && (listing.rows.last().is_some_and(|row| row.fingerprint.is_some())
            || is_whole && (bytes.ends_with(b",") || bytes.ends_with(b".txt")))
    {
        return Ok(listing);
    }
    Ok(parse(whole).with_context(|| path.display().to_string())?.0)
}

/// Also says whether the last row has all its cells, and lacks no `detail`.
fn parse(bytes: &[u8]) -> Result<(Listing, bool)> {
    let (mut listing, mut texts, mut is_whole) = (Listing::default(), Texts::default(), false);
    table::parse(&text::decode(bytes)?, &COLUMNS[..COLUMNS_OF_FORMAT_1], |record| {
        let row = Row::from_record(record, &mut texts)?;
        is_whole = record.has_all_cells() && row.status != Status::Error;
        listing.push(row, record);
        Ok(())
    })?;
    Ok((listing, is_whole))
}

/// Everything up to the last line break outside quotes.
fn whole_lines(bytes: &[u8]) -> &[u8] {
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return bytes; // UTF-16 comes from a spreadsheet, which saves whole files.
    }
    let (mut quoted, mut end) = (false, 0);
    for (index, &byte) in bytes.iter().enumerate() {
        quoted ^= byte == b'"';
        if matches!(byte, b'\n' | b'\r') && !quoted {
            end = index + 1;
        }
    }
    &bytes[..end]
}
