//! An error with its place in the input.

use crate::language::Error;

#[derive(Debug)]
pub struct Failure {
    /// The place in the reader's buffer.
    pub offset: usize,
    pub error: Error,
}

/// The failure is boxed, so that the result of each step of the reader stays small.
pub type Result<T> = std::result::Result<T, Box<Failure>>;

impl Failure {
    #[cold]
    pub fn at(offset: usize, error: Error) -> Box<Self> {
        Box::new(Self { offset, error })
    }
}
