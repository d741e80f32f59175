//! The `status` and `expected` of a run.

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// How a run ended.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Sat,
    Unsat,
    /// The solver gave up. Also the status of a floor configuration that ran to its end.
    #[default]
    Unknown,
    Timeout,
    Memout,
    Error,
}

impl Status {
    const ALL: [Self; 6] =
        [Self::Sat, Self::Unsat, Self::Unknown, Self::Timeout, Self::Memout, Self::Error];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown => "unknown",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::Error => "error",
        }
    }

    /// Whether this is `sat` or `unsat`.
    pub fn is_answer(self) -> bool {
        matches!(self, Self::Sat | Self::Unsat)
    }

    /// The other one of `sat` and `unsat`.
    pub fn opposite(self) -> Self {
        if self == Self::Sat { Self::Unsat } else { Self::Sat }
    }

    /// The status that a solver gives on this line, perhaps with a remark as in `sat (under int)`.
    /// Plain words after it, as in `unsat core:` or `unknown option`, make the line something else.
    pub fn printed_as(line: &[u8]) -> Option<Self> {
        [Self::Sat, Self::Unsat, Self::Unknown, Self::Timeout].into_iter().find(|status| {
            let rest = line.trim_ascii().strip_prefix(status.name().as_bytes());
            matches!(rest.map(<[u8]>::trim_ascii), Some([] | [b'(' | b'[' | b';', ..]))
        })
    }

    /// Reads an expected answer, where nothing and `unknown` mean that none is known.
    pub fn parse_expected(text: &str) -> Result<Option<Self>> {
        match text.parse() {
            Ok(answer @ (Self::Sat | Self::Unsat)) => Ok(Some(answer)),
            Ok(Self::Unknown) => Ok(None),
            _ if text.trim().is_empty() => Ok(None),
            _ => bail!("unknown answer `{text}`; the choices are sat, unsat, unknown"),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Status {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let status = Self::ALL.into_iter().find(|s| s.name().eq_ignore_ascii_case(text.trim()));
        status.with_context(|| {
            let choices = Self::ALL.map(Self::name).join(", ");
            format!("unknown status `{text}`; the choices are {choices}")
        })
    }
}
