//! What a row holds beyond one status: an answer per check, the fate of its evidence, and picked numbers.

use super::Status;
use anyhow::{Error, Result, bail, ensure};
use std::{collections::BTreeSet, fmt, mem, str::FromStr};

/// A letter for each `check-sat`: `s` for sat, `u` for unsat, and `?` for neither.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers(Box<str>);

impl Answers {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, check: usize) -> Option<Status> {
        match self.0.as_bytes().get(check)? {
            b's' => Some(Status::Sat),
            b'u' => Some(Status::Unsat),
            _ => None,
        }
    }
}

impl FromIterator<Option<Status>> for Answers {
    fn from_iter<T: IntoIterator<Item = Option<Status>>>(answers: T) -> Self {
        let letter = |answer| match answer {
            Some(Status::Sat) => 's',
            Some(Status::Unsat) => 'u',
            _ => '?',
        };
        Self(answers.into_iter().map(letter).collect())
    }
}

impl FromStr for Answers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters = text.trim().to_ascii_lowercase();
        let is_valid = letters.bytes().all(|letter| b"su?".contains(&letter));
        ensure!(is_valid, "`{text:.40}` is not one of s, u and ? for each check");
        Ok(Self(letters.into()))
    }
}

impl fmt::Display for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What became of a run's models or of its certificates, the worst last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Valid,
    Unchecked,
    Invalid,
}

impl Fate {
    pub fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Unchecked => "unchecked",
            Self::Invalid => "invalid",
        }
    }

    /// Nothing means that none was asked for.
    pub fn parse(column: &str, text: &str) -> Result<Option<Self>> {
        let mut all = [Self::Valid, Self::Unchecked, Self::Invalid].into_iter();
        match all.find(|fate| fate.name().eq_ignore_ascii_case(text.trim())) {
            None if !text.trim().is_empty() => {
                bail!("{column} is `{text}`; the choices are valid, invalid, unchecked")
            }
            fate => Ok(fate),
        }
    }
}

/// Named numbers, as in `iterations=3 lemmas=12`. No name holds a blank or `=`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Numbers(Box<str>);

impl Numbers {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.split_whitespace().filter_map(entry)
    }

    /// The words of a solver's statistics. Those before a number, joined by `-`, are its name.
    pub fn words(text: &str) -> impl Iterator<Item = &str> {
        // No-break spaces and commas between digits belong to a number.
        let is_blank = |c: char| c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{202f}');
        let words = text.split(move |c| is_blank(c) || "()=;\"".contains(c)).flat_map(split_list);
        words
            .map(|word| word.trim_matches(|c: char| c == ':' || c.is_whitespace()))
            .filter(|word| !word.is_empty())
    }

    /// Every name among `all`, sorted.
    pub fn names<'a>(all: impl Iterator<Item = &'a Self>) -> BTreeSet<&'a str> {
        let mut names = BTreeSet::new();
        all.for_each(|numbers| names.extend(numbers.iter().map(|(name, _)| name)));
        names
    }

    /// Parses no other entry than this one, since a million rows are asked several times each.
    pub fn get(&self, name: &str) -> Option<f64> {
        let mut entries = self.as_str().split_ascii_whitespace();
        entries.find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')?.parse().ok())
    }
}

/// Splits at each comma that does not stand between digits.
fn split_list(word: &str) -> impl Iterator<Item = &str> {
    let is_digit = |at: usize| word.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let commas = word.match_indices(',').map(|(at, _)| at);
    let ends = commas.filter(move |&at| !(is_digit(at.wrapping_sub(1)) && is_digit(at + 1)));
    let mut start = 0;
    ends.chain([word.len()]).map(move |end| &word[mem::replace(&mut start, end + 1)..end])
}

fn entry(text: &str) -> Option<(&str, f64)> {
    let (name, value) = text.split_once('=')?;
    Some((name, value.parse().ok().filter(|value: &f64| value.is_finite())?))
}

impl<S: AsRef<str>> FromIterator<(S, f64)> for Numbers {
    fn from_iter<T: IntoIterator<Item = (S, f64)>>(numbers: T) -> Self {
        let entries = numbers.into_iter().map(|(name, value)| format!("{}={value}", name.as_ref()));
        Self(entries.collect::<Vec<_>>().join(" ").into())
    }
}

impl FromStr for Numbers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_whitespace().find(|word| entry(word).is_none()) {
            Some(word) => bail!("`{word}` among the numbers is not NAME=NUMBER"),
            None => Ok(Self(text.trim().into())),
        }
    }
}
