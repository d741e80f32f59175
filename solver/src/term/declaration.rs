//! Function symbols: the user's, and those of the theories beside arithmetic.

use super::Sort;
use super::bits::BitsFunction;
use crate::number::Int;

#[derive(Clone, Debug)]
pub struct Declaration {
    /// For a symbol of a theory, its spelling at the head of a term, such as `(_ extract 7 0)`.
    pub name: Box<str>,
    pub parameters: Vec<Sort>,
    pub sort: Sort,
    pub origin: Origin,
}

/// What gives a symbol its meaning. To the arithmetic of the solver, all are uninterpreted.
#[derive(Clone, Debug)]
pub enum Origin {
    /// The model, or a recursive definition.
    Free,
    /// A quantifier.
    Bound,
    /// The constructor with this number in the datatype of the result.
    Constructor(usize),
    /// A constructor of the argument's datatype, and one of its fields.
    Selector(usize, usize),
    Tester(usize),
    BitsLiteral(Int),
    /// The element with this number in the model's uninterpreted sort.
    Element(u32),
    /// With its indices.
    Bits(&'static BitsFunction, [usize; 2]),
    /// A theory that only Z3 knows, such as strings.
    Foreign,
    /// `int.log2`.
    Logarithm,
    /// `piand`.
    BitwiseAnd,
    /// A power of reals that is not known to be one of a fraction to an integer.
    RealPower,
}

impl Declaration {
    pub fn new(name: &str, parameters: Vec<Sort>, sort: Sort, origin: Origin) -> Self {
        Self { name: name.into(), parameters, sort, origin }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.origin, Origin::Bound)
    }

    pub fn is_free(&self) -> bool {
        matches!(self.origin, Origin::Free)
    }
}

/// What a recursive function is.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// `forall parameters. f(parameters) = body`, or that equation if there are none.
    pub axiom: super::Term,
    /// Whether calls are computed from the body. Otherwise the axiom is one more assertion.
    pub is_unfolded: bool,
}
