//! What `expsmt-check` can read. The solver takes more, and must write no certificate that needs it.

use super::Lack;
use super::forms::{Forms, Id, Importer, MAX_DEPTH};
use crate::language::Operator;
use crate::limits::meter;
use crate::term::{Declaration, Origin, Sort, Term, Terms};

/// The checker's allowance is 50 million, and at most ten of its units go to one of the meter's.
/// One command may take half of what is left.
const FIXED_WORK: u64 = 2_000_000;
/// The checker also gets 200 for each byte of the script, and a term takes some to write.
const WORK_PER_TERM: u64 = 40;

pub fn is_plain(sort: &Sort) -> bool {
    matches!(sort, Sort::Bool | Sort::Int | Sort::Real)
}

/// Refuses what the checker would read otherwise or not at all, whichever assertions are needed.
pub fn admit(terms: &Terms, assertions: &[Term]) -> Result<(), Lack> {
    if assertions.iter().any(|&assertion| terms.depth(assertion) >= MAX_DEPTH) {
        return Err(Lack::TooLarge);
    }
    terms.declarations().try_for_each(|declaration| match declaration.origin {
        // The reader has replaced them by terms that the checker would not recognise.
        Origin::RealPower => Err(Lack::Outside("a power of reals")),
        Origin::BitwiseAnd => Err(Lack::Outside("a bitwise operator")),
        _ => Ok(()),
    })
}

/// Refuses the name of a symbol or a sort that the checker could not find again.
pub fn admit_name(name: &[u8]) -> Result<(), Lack> {
    match name.ends_with(b"\\") || name.contains(&b'\r') {
        true => Err(Lack::Outside("a name with a carriage return or a final backslash")),
        false => Ok(()),
    }
}

/// Refuses a symbol of a script for its name.
pub fn admit_symbol(Declaration { name, parameters, sort, .. }: &Declaration) -> Result<(), Lack> {
    match Operator::named(name.as_bytes()) {
        Some(Operator::Select | Operator::Store | Operator::BitwiseAnd) => Ok(()),
        // To the checker it may be a function, which would hide the operator.
        Some(_) if parameters.is_empty() && !is_plain(sort) => {
            Err(Lack::Outside("a variable of another sort with the name of an operator"))
        }
        _ => admit_name(name.as_bytes()),
    }
}

/// Brings assertions into normal form, for as long as the checker could afford to.
pub struct Reading<'a> {
    importer: Importer<'a>,
    work: u64,
}

impl<'a> Reading<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        Self {
            importer: Importer::new(terms),
            work: FIXED_WORK + WORK_PER_TERM * terms.len() as u64,
        }
    }

    pub fn import(&mut self, forms: &mut Forms, formula: Term) -> Result<Id, Lack> {
        let before = meter::spent();
        let result = meter::within(self.work, || self.importer.import(forms, formula));
        self.work = match result {
            Some(_) => self.work.saturating_sub(meter::spent() - before),
            None => self.work / 2,
        };
        result.unwrap_or(Err(Lack::TooLarge))
    }

    /// What is left for the checker's other work.
    pub fn work(&self) -> u64 {
        self.work
    }
}
