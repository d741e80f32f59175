//! The phases of Alg. 3.

use crate::lemmas::Power;
use crate::number::Int;
use crate::term::{Term, Terms};
use std::fmt;

/// Alg. 3 is printed with 1, but the published experiment began with 2.
const FIRST_LEVEL: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Phasing is off: no bounds, and every counterexample is refuted.
    Single,
    /// Exponents are at most 2^level in magnitude, and counterexamples are refuted.
    Sat { level: usize },
    /// No bounds, and a counterexample is discarded.
    Unsat { level: usize },
}

impl Phase {
    pub fn first(phasing: bool) -> Self {
        if phasing { Self::Sat { level: FIRST_LEVEL } } else { Self::Single }
    }

    pub fn next(self) -> Self {
        match self {
            Self::Single => self,
            Self::Sat { level } => Self::Unsat { level },
            Self::Unsat { level } => Self::Sat { level: level + 1 },
        }
    }

    /// The start of the same level.
    pub fn again(self) -> Self {
        match self {
            Self::Unsat { level } => Self::Sat { level },
            _ => self,
        }
    }

    pub fn bounds(self, terms: &mut Terms, powers: &[Power]) -> Vec<Term> {
        let Self::Sat { level } = self else { return Vec::new() };
        let limit = Int::ONE << level;
        let within =
            |power: &Power| [terms.ge(power.exponent, -&limit), terms.le(power.exponent, &limit)];
        powers.iter().flat_map(within).collect()
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sat { level } => write!(f, "exponents up to 2^{level}"),
            Self::Single | Self::Unsat { .. } => f.write_str("any exponents"),
        }
    }
}
