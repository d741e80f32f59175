//! The core operators, and the features by which a term's operators are found without a walk.

use super::{Origin, Sort, Symbol};
use std::ops::BitOr;

/// The core operators. Arithmetic arguments are all `Int` or all `Real`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Bool(bool),
    /// An index into the pool's integers; see [`super::Terms::as_int`].
    Int(u32),
    /// An index into the pool's rationals; see [`super::Terms::as_real`].
    Real(u32),
    /// A declared symbol without parameters.
    Var(Symbol),
    /// A declared symbol with parameters, or any symbol of a theory.
    Apply(Symbol),
    Not,
    /// Two or more arguments, as for `Or`, `Distinct`, `Add` and `Mul`.
    And,
    Or,
    /// Two arguments, as for `Le` and `Lt`.
    Eq,
    Distinct,
    Ite,
    Le,
    Lt,
    Add,
    Mul,
    Neg,
    /// On integers only, as are `Div`, `Mod`, `Exp` and `Pow`.
    Abs,
    Div,
    Mod,
    RealDiv,
    ToReal,
    ToInt,
    /// The paper's `exp`: b^|n|.
    Exp,
    /// SMT-LIB's `**`.
    Pow,
    Select,
    Store,
    /// The array that holds its argument everywhere.
    ConstArray,
    /// The bound variables, then the body.
    Forall,
    Exists,
    /// The body of a quantifier, then its patterns. It means the body.
    Patterned,
    /// The terms of one pattern. It has no meaning.
    Pattern,
}

/// What occurs anywhere within a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u8);

impl Features {
    pub const EXP: Self = Self(1);
    pub const POW: Self = Self(2);
    pub const BOUND_VARIABLE: Self = Self(4);
    /// A `div` or a `mod`.
    pub const DIVISION: Self = Self(8);
    /// Anything but a sum or product of integer variables and constants.
    pub const NON_POLYNOMIAL: Self = Self(16);
    /// A function symbol with its arguments.
    pub const APPLICATION: Self = Self(32);
    /// That, a term of another sort than Bool, Int and Real, or the floor of a variable.
    pub const FOREIGN: Self = Self(64);
    /// A `piand`, which is an application too.
    pub const BITWISE: Self = Self(128);

    /// What a node adds to the features of its arguments.
    pub(super) fn of(op: Op, sort: &Sort, origin: Option<&Origin>) -> Self {
        let special = match op {
            Op::Var(_) if matches!(origin, Some(Origin::Bound)) => Self::BOUND_VARIABLE,
            Op::Var(_) | Op::Int(_) | Op::Add | Op::Mul | Op::Neg if *sort == Sort::Int => {
                return Self::default();
            }
            Op::Apply(_) if matches!(origin, Some(Origin::BitwiseAnd)) => {
                Self::APPLICATION | Self::FOREIGN | Self::BITWISE
            }
            Op::Apply(_) => Self::APPLICATION | Self::FOREIGN,
            Op::Exp => Self::EXP,
            Op::Pow => Self::POW,
            Op::Div | Op::Mod => Self::DIVISION,
            _ => Self::default(),
        };
        match sort {
            Sort::Bool | Sort::Int | Sort::Real => special | Self::NON_POLYNOMIAL,
            _ => special | Self::NON_POLYNOMIAL | Self::FOREIGN,
        }
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Features {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
