//! The names that a script has introduced, and the pool that holds their terms.

use super::datatypes::MemberFunction;
use super::names::Names;
use super::{Definition, SortMeaning};
use crate::language::Operator;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexpr, text};
use crate::term::{Symbol, Term, Terms};
use std::rc::Rc;

#[derive(Clone)]
pub enum Meaning {
    /// A declared constant.
    Constant(Term),
    /// A declared function.
    Function(Symbol),
    /// A variable of a binder, or a `define-fun` without parameters.
    Alias(Term),
    /// A term with the attribute `:named`.
    Label(Term),
    Definition(Rc<Definition>),
    Operator(Operator),
    Member(MemberFunction),
    /// Its declaration needs what this solver lacks, which is an error only where it is used.
    Deferred(Rc<str>),
    /// Its declaration failed. It must not fall back on a built-in operator of the same name.
    Refused,
}

pub struct Scope {
    pub terms: Terms,
    pub names: Names<Meaning>,
    pub sorts: Names<SortMeaning>,
    /// Each `:lblpos` and `:lblneg`: a formula that is no negation, its truth value, and a name.
    pub signed_labels: Vec<((Term, bool), String)>,
    /// The arguments of the applications that are being elaborated.
    pub(super) args: Vec<Term>,
    /// The labels within the current term. They outlive the binders around them.
    pub(super) labels: Vec<(Vec<u8>, Term)>,
    /// The variables of the quantifiers around the current term.
    pub(super) bound: Vec<Term>,
    /// The size of the definitions that were expanded in the current term.
    pub(super) expanded: usize,
    /// The current term is one to evaluate.
    pub(super) has_model: bool,
}

/// A state to which a [`Scope`] can go back.
#[derive(Clone, Copy)]
pub struct Mark {
    terms: usize,
    names: usize,
    sorts: usize,
    signed_labels: usize,
}

impl Scope {
    pub fn new() -> Self {
        Self {
            terms: Terms::default(),
            names: Names::with_capacity(112),
            sorts: Names::with_capacity(0),
            signed_labels: Vec::new(),
            args: Vec::with_capacity(64),
            labels: Vec::new(),
            bound: Vec::new(),
            expanded: 0,
            has_model: false,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            terms: self.terms.len(),
            names: self.names.len(),
            sorts: self.sorts.len(),
            signed_labels: self.signed_labels.len(),
        }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.names.truncate(mark.names);
        self.sorts.truncate(mark.sorts);
        self.signed_labels.truncate(mark.signed_labels);
    }

    /// The name of a symbol that is about to be declared or defined.
    pub fn unused_name<'a>(&self, symbol: Sexpr<'a>) -> Result<&'a [u8]> {
        let name = symbol.symbol()?;
        match (self.names.get(name), name) {
            (_, b"true" | b"false") => Err(symbol.invalid(format_args!("`{symbol}` is built in"))),
            (None | Some(Meaning::Refused), _) => Ok(name),
            _ => Err(symbol.invalid(format_args!("`{}` is already declared", text(name)))),
        }
    }
}
