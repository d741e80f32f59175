//! SMT-LIB integer terms. The constructors fold constants, so building a term from numbers
//! evaluates it exactly.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use std::fmt;

/// Larger powers stay symbolic.
const MAX_FOLDED_BITS: usize = 1 << 14;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(IBig),
    /// A name, and the least value that it takes, if there is one.
    Variable(String, Option<IBig>),
    /// Flat, with its number last.
    Sum(Vec<Term>),
    /// Flat, with its number first.
    Product(Vec<Term>),
    /// The base to the absolute value of the exponent.
    Exp(Box<[Term; 2]>),
    /// The second term where the first is negative, and the third elsewhere.
    IfNegative(Box<[Term; 3]>),
}

impl Term {
    pub fn int(value: impl Into<IBig>) -> Self {
        Self::Number(value.into())
    }

    pub fn number(&self) -> Option<&IBig> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }

    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Self {
        let (mut constant, mut rest) = (IBig::ZERO, Vec::new());
        for term in terms.into_iter().flat_map(|t| if let Self::Sum(v) = t { v } else { vec![t] }) {
            match term {
                Self::Number(value) => constant += value,
                other => rest.push(other),
            }
        }
        if !constant.is_zero() || rest.is_empty() {
            rest.push(Self::Number(constant));
        }
        if rest.len() == 1 { rest.remove(0) } else { Self::Sum(rest) }
    }

    pub fn product(terms: impl IntoIterator<Item = Term>) -> Self {
        let (mut constant, mut rest) = (IBig::ONE, Vec::new());
        let factors = |t| if let Self::Product(v) = t { v } else { vec![t] };
        for term in terms.into_iter().flat_map(factors) {
            match term {
                Self::Number(value) => constant *= value,
                other => rest.push(other),
            }
        }
        if constant.is_zero() || rest.is_empty() {
            return Self::Number(constant);
        }
        if !constant.is_one() {
            rest.insert(0, Self::Number(constant));
        }
        if rest.len() == 1 { rest.remove(0) } else { Self::Product(rest) }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Sum(terms) => Self::sum(terms.into_iter().map(Self::negated)),
            other => Self::product([Self::int(-1), other]),
        }
    }

    pub fn exp(base: Term, exponent: Term) -> Self {
        let small = exponent.number().and_then(|e| usize::try_from(e.unsigned_abs()).ok());
        match (base.number(), small) {
            (Some(b), _) if b.is_one() => base,
            (Some(b), Some(e)) if b.bit_len().max(1).saturating_mul(e) <= MAX_FOLDED_BITS => {
                Self::Number(b.pow(e))
            }
            // As in the paper, only a power with a variable exponent becomes `exp`.
            (None, Some(e @ 0..=8)) if base.size() <= 64 => Self::product(vec![base; e]),
            _ => Self::Exp(Box::new([base, exponent])),
        }
    }

    fn size(&self) -> usize {
        let parts: &[Term] = match self {
            Self::Number(_) | Self::Variable(..) => &[],
            Self::Sum(terms) | Self::Product(terms) => terms,
            Self::Exp(terms) => &terms[..],
            Self::IfNegative(terms) => &terms[..],
        };
        1 + parts.iter().map(Self::size).sum::<usize>()
    }

    /// A lower bound, where one is easy to see.
    pub fn least(&self) -> Option<IBig> {
        let natural = |term: &Term| term.least().filter(|least| *least >= IBig::ZERO);
        match self {
            Self::Number(value) => Some(value.clone()),
            Self::Variable(_, least) => least.clone(),
            Self::Sum(terms) => terms.iter().map(Self::least).sum(),
            Self::Product(terms) => match &terms[..] {
                [Self::Number(scale), term] if *scale > IBig::ZERO => Some(scale * term.least()?),
                _ => terms.iter().map(natural).product(),
            },
            Self::Exp(terms) => natural(&terms[0]).map(|base| base.min(IBig::ONE)),
            Self::IfNegative(terms) => Some(terms[1].least()?.min(terms[2].least()?)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut apply = |operator: &str, terms: &[Term]| {
            write!(f, "({operator}")?;
            terms.iter().try_for_each(|term| write!(f, " {term}"))?;
            write!(f, ")")
        };
        match self {
            Self::Number(value) if *value < IBig::ZERO => apply("-", &[Self::int(-value)]),
            Self::Number(value) => write!(f, "{value}"),
            Self::Variable(name, _) => f.write_str(name),
            Self::Sum(terms) => match &terms[..] {
                [term, Self::Number(value)] if *value < IBig::ZERO => {
                    apply("-", &[term.clone(), Self::int(-value)])
                }
                _ => apply("+", terms),
            },
            Self::Product(terms) if terms[0] == Self::int(-1) => {
                apply("-", &[Self::product(terms[1..].to_vec())])
            }
            Self::Product(terms) => apply("*", terms),
            Self::Exp(terms) => apply("exp", &terms[..]),
            Self::IfNegative(terms) => apply(&format!("ite (< {} 0)", terms[0]), &terms[1..]),
        }
    }
}
