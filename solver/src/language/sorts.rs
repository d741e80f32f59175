//! Sort checks, and the implicit casts between `Int` and `Real`.

use super::limits::{MAX_SORT_SIZE, exceeded};
use crate::language::Error;
use crate::term::{Op, Sort, Term, Terms};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub fn array_sort(index: Sort, element: Sort) -> Result<Sort, Error> {
    let sort = Sort::Array(Arc::new((index, element)));
    expect_fitting_sort(&sort).map(|()| sort)
}

pub fn expect_fitting_sort(sort: &Sort) -> Result<(), Error> {
    if sort.size() > MAX_SORT_SIZE {
        Err(exceeded(MAX_SORT_SIZE, "parts in a sort"))
    } else {
        Ok(())
    }
}

#[inline]
pub fn expect_arity(
    name: &dyn Display,
    arity: RangeInclusive<usize>,
    found: usize,
) -> Result<(), Error> {
    if arity.contains(&found) {
        return Ok(());
    }
    let (least, most) = arity.into_inner();
    let bound = if least == most { "" } else { "at least " };
    let plural = if least == 1 { "" } else { "s" };
    Err(Error::Arity(format!("`{name}` takes {bound}{least} argument{plural}, but got {found}")))
}

#[cold]
pub fn wrong_sort(name: &dyn Display, index: usize, wanted: &dyn Display, found: &Sort) -> Error {
    Error::Sort(format!(
        "argument {} of `{name}` has sort {found}, but must be {wanted}",
        index + 1
    ))
}

/// `term` as a term of `sort`, if it has that sort or only needs widening from `Int` to `Real`.
#[inline]
pub fn widen_to(terms: &mut Terms, term: Term, sort: &Sort) -> Option<Term> {
    match (terms.sort(term), sort) {
        (Sort::Int, Sort::Real) => Some(match terms.as_int(term) {
            Some(value) => terms.real(value.into()),
            None => terms.make(Op::ToReal, &[term]),
        }),
        (found, wanted) => (found == wanted).then_some(term),
    }
}

/// Like [`widen_to`], for a term that is not an argument.
pub fn as_sort(terms: &mut Terms, term: Term, sort: &Sort) -> Result<Term, Error> {
    widen_to(terms, term, sort).ok_or_else(|| {
        Error::Sort(format!("the term has sort {}, but must be {sort}", terms.sort(term)))
    })
}

/// `arg` as the argument for a function's parameter of `sort`. As in Z3, a `Real` that is passed
/// for an `Int` is rounded down.
pub fn pass_as(
    terms: &mut Terms,
    name: &dyn Display,
    index: usize,
    arg: Term,
    sort: &Sort,
) -> Result<Term, Error> {
    if (terms.sort(arg), sort) == (&Sort::Real, &Sort::Int) {
        return Ok(terms.make(Op::ToInt, &[arg]));
    }
    widen_to(terms, arg, sort).ok_or_else(|| wrong_sort(name, index, sort, terms.sort(arg)))
}
