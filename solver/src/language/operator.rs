//! The built-in operators and their names.

use std::fmt;
use std::ops::RangeInclusive;

const MANY: usize = usize::MAX;

macro_rules! operators {
    ($($(#[doc = $doc:literal])+ $variant:ident = $name:literal $(| $alias:literal)*, $arity:expr;)+) => {
        /// A built-in operator, with the arguments and the meaning that it has in SMT-LIB.
        ///
        /// Where integers and reals meet, the integers are widened.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Operator {
            $($(#[doc = $doc])+ $variant,)+
        }

        impl Operator {
            pub(crate) fn named(name: &[u8]) -> Option<Self> {
                match name {
                    $($name $(| $alias)* => Some(Self::$variant),)+
                    _ => None,
                }
            }

            pub(crate) fn arity(self) -> RangeInclusive<usize> {
                match self { $(Self::$variant => $arity),+ }
            }
        }

        impl fmt::Display for Operator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&String::from_utf8_lossy(match self { $(Self::$variant => $name),+ }))
            }
        }
    };
}

operators! {
    /// `not`.
    Not = b"not", 1..=1;
    /// `and` of any number of formulas.
    And = b"and", 0..=MANY;
    /// `or` of any number of formulas.
    Or = b"or", 0..=MANY;
    /// `xor`.
    Xor = b"xor", 2..=MANY;
    /// `=>`: all arguments but the last imply the last.
    Implies = b"=>" | b"implies", 2..=MANY;
    /// `=`.
    Eq = b"=" | b"iff", 2..=MANY;
    /// `distinct`: no two arguments are equal.
    Distinct = b"distinct", 1..=MANY;
    /// `ite`: if, then, else.
    Ite = b"ite" | b"if", 3..=3;
    /// `<=`.
    Le = b"<=", 2..=MANY;
    /// `<`.
    Lt = b"<", 2..=MANY;
    /// `>=`.
    Ge = b">=", 2..=MANY;
    /// `>`.
    Gt = b">", 2..=MANY;
    /// `+`.
    Add = b"+", 1..=MANY;
    /// `-`: subtraction, or the negation of a single argument.
    Sub = b"-", 1..=MANY;
    /// `*`.
    Mul = b"*", 1..=MANY;
    /// `abs`.
    Abs = b"abs", 1..=1;
    /// `div`: Euclidean division of integers.
    Div = b"div", 2..=MANY;
    /// `mod`: the remainder of `div`, which is never negative.
    Mod = b"mod", 2..=2;
    /// `/`: division of reals.
    RealDiv = b"/", 2..=MANY;
    /// `to_real`.
    ToReal = b"to_real", 1..=1;
    /// `to_int`: rounds down.
    ToInt = b"to_int", 1..=1;
    /// `is_int`.
    IsInt = b"is_int", 1..=1;
    /// `(exp b n)` is b^|n|, with 0^0 = 1. A real argument is rounded down.
    Exp = b"exp", 2..=2;
    /// `(** b n)` is bⁿ for n ≥ 0, and `(div 1 (** b (- n)))` for n < 0. With a real argument
    /// it is the real power, which is decided for a fraction to an integer.
    Pow = b"**" | b"^", 2..=2;
    /// `(int.pow2 n)` is 2ⁿ for n ≥ 0, and 0 for n < 0.
    Pow2 = b"int.pow2", 1..=1;
    /// `(select array index)`.
    Select = b"select", 2..=2;
    /// `(store array index element)`.
    Store = b"store", 3..=3;
    /// `(int.log2 n)` is the largest k with 2ᵏ ≤ n, and 0 for n ≤ 0.
    Log2 = b"int.log2", 1..=1;
    /// Z3's `rem`: `mod` with the sign of the divisor.
    Rem = b"rem", 2..=2;
    /// `(piand k x y)` is the bitwise and of x mod 2ᵏ and y mod 2ᵏ, and 0 for k ≤ 0.
    BitwiseAnd = b"piand", 3..=3;
}
