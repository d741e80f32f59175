//! What can go wrong when a problem is built or a result is read.

/// Why a call was refused. The solver is then as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An operator or function got the wrong number of arguments.
    #[error("{0}")]
    Arity(String),
    /// A term has the wrong sort.
    #[error("{0}")]
    Sort(String),
    /// The input is malformed in another way.
    #[error("{0}")]
    Invalid(String),
    /// The input needs a feature that this solver lacks.
    #[error("unsupported: {0}")]
    Unsupported(String),
    /// The input or a result is past one of the solver's limits.
    #[error("limit exceeded: {0}")]
    Limit(String),
    /// A term or function was made by another solver.
    #[error("the term or function belongs to another solver")]
    ForeignHandle,
    /// The last check did not answer `sat`, or the assertions have changed since.
    #[error("there is no model: it needs a `sat` answer for the current assertions")]
    NoModel,
    /// More levels were popped than pushed.
    #[error("there is no pushed level left to pop")]
    NothingToPop,
    /// The last check did not answer `unsat`, or the assertions have changed since.
    #[error("there is no core: it needs an `unsat` answer for the current assertions")]
    NoCore,
    /// The last check did not answer `unsat`, or no proof of that was found. The text says which.
    #[error("there is no proof: {0}")]
    NoProof(String),
}
