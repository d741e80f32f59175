//! Why nothing was shown.

use std::fmt::{self, Display};

/// Why a certificate was not accepted. The text names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The certificate does not show the answer that it names.
    Rejected(String),
    /// The problem or the certificate is malformed, outside the logic or past a limit.
    Unreadable(String),
}

pub type Result<T> = std::result::Result<T, Failure>;

pub fn rejected<T>(cause: impl Display) -> Result<T> {
    Err(Failure::Rejected(cause.to_string()))
}

pub fn unreadable<T>(cause: impl Display) -> Result<T> {
    Err(Failure::Unreadable(cause.to_string()))
}

impl Failure {
    pub(crate) fn within(self, place: impl Display) -> Self {
        match self {
            Self::Rejected(cause) => Self::Rejected(format!("{place}: {cause}")),
            Self::Unreadable(cause) => Self::Unreadable(format!("{place}: {cause}")),
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Rejected(cause) | Self::Unreadable(cause)) = self;
        f.write_str(cause)
    }
}

impl std::error::Error for Failure {}
