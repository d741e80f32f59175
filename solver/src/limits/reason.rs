//! Why a check ends without an answer.

/// Why a check answered `unknown`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The deadline passed.
    #[error("timeout")]
    Timeout,
    /// The check was cancelled.
    #[error("cancelled")]
    Cancelled,
    /// A number would exceed the limit on computed numbers.
    #[error("a number is too large to compute")]
    NumberTooLarge,
    /// No enabled kind of lemma refutes the current counterexample.
    #[error("no enabled lemma refutes the counterexample")]
    NoLemma,
    /// Z3 gave up, or its model could not be confirmed. The text gives the cause.
    #[error("incomplete: {0}")]
    Incomplete(String),
    /// The Z3 library could not be loaded. The text says what to do.
    #[error("{0}")]
    BackendUnavailable(String),
    /// The check would have taken the process past its limit on memory.
    #[error("memout")]
    OutOfMemory,
    /// The effort that `:rlimit` allows is spent. The text is Z3's, which its clients look for.
    #[error("max. resource limit exceeded")]
    OutOfEffort,
    /// The model that was found has a power of reals that may be irrational.
    #[error("a power may be irrational")]
    Irrational,
}

impl Reason {
    /// Whether it ends the whole check, and not just one way of searching.
    pub(crate) fn is_limit(&self) -> bool {
        use Reason::*;
        matches!(self, Timeout | Cancelled | OutOfMemory | OutOfEffort | BackendUnavailable(_))
    }
}
