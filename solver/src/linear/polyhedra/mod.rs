//! Systems of linear inequalities, solved exactly over the rationals and over the integers.

mod integers;
mod lattice;
mod row;
mod simplex;
#[cfg(test)]
mod tests;

pub use integers::{integer_point, narrow_forms};
pub use row::{RationalPoint, Row};
pub use simplex::Polyhedron;
