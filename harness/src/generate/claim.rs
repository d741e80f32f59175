//! What one line of a list says.

use dashu_int::IBig;

/// An arithmetic expression, and the column where it starts.
#[derive(Debug)]
pub struct Expr {
    pub column: usize,
    pub kind: Kind,
}

#[derive(Debug)]
pub enum Kind {
    Number(IBig),
    Variable(String),
    /// The recurrence's function, applied.
    Call(Box<Expr>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Negated(Box<Expr>),
    Reciprocal(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
}

/// A comparison that restricts the parameters or the index.
#[derive(Debug)]
pub struct Condition {
    pub left: Expr,
    /// As SMT-LIB spells it.
    pub relation: &'static str,
    pub right: Expr,
}

/// What the list's author says of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
}

/// A recurrence and its claimed solution.
#[derive(Debug)]
pub struct Claim {
    pub name: Option<String>,
    pub function: String,
    pub index: String,
    pub step: Expr,
    pub solution: Expr,
    pub conditions: Vec<Condition>,
    pub verdict: Option<Verdict>,
}

/// What is wrong with a line, and where.
#[derive(Debug)]
pub struct Fault {
    pub column: usize,
    pub cause: String,
}

impl Fault {
    pub fn at<T>(column: usize, cause: impl Into<String>) -> Result<T, Self> {
        Err(Self { column, cause: cause.into() })
    }
}
