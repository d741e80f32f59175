//! A proof that another program can check.

/// What [`Solver::proof`](crate::Solver::proof) gives: the two files that `expsmt-check` reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// An SMT-LIB script of the assertions and assumptions, without those of other theories. A
    /// name that is taken or cannot be written is changed.
    pub problem: String,
    /// The certificate that this script has no model.
    pub certificate: String,
}
