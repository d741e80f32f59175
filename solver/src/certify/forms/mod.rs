//! Terms in the normal form that `docs/certificates.md` prescribes.
//!
//! The checker has its own code for it. A step is accepted only if both agree on which terms are
//! the same, so nothing may be simplified here that the manual does not list.

mod import;
mod numbers;
mod poly;
mod rewrite;

pub use import::Importer;
pub use numbers::Relation;
pub use poly::{Monomial, Poly};

use crate::limits::meter;
use crate::term::{Sort, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::rc::Rc;

/// The checker's limits on a term.
pub const MAX_DEPTH: usize = 4000;
const MAX_DEGREE: usize = 1024;
const MAX_BITS: usize = 1 << 20;

/// A node, or the negation of a formula's node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl std::ops::Not for Id {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    And,
    /// Its argument is at least 0.
    AtLeast,
    Zero,
    /// Equality in an uninterpreted sort.
    Same,
    Forall(Sort),
    /// With the number of quantifiers between it and its own.
    Bound(u32, Sort),
    Symbol(Symbol, Sort),
    /// A constant of the proof.
    Witness(usize, Sort),
    /// Its arguments are its atoms.
    Sum(Rc<Poly>),
    Ite,
    Div,
    Mod,
    Exp,
    Log2,
    Floor,
    Ratio,
}

pub type Args = SmallVec<[Id; 3]>;

struct Traits {
    sort: Sort,
    /// How many quantifiers it needs around it.
    loose: u32,
    has_quantifier: bool,
    /// A formula stands somewhere within it.
    has_formula: bool,
    /// As the checker counts it, to which a negation is a level.
    depth: usize,
}

pub struct Forms {
    nodes: IndexMap<(Kind, Args), Traits, FxBuildHasher>,
}

impl Forms {
    pub fn new() -> Self {
        let mut forms = Self { nodes: IndexMap::default() };
        forms.node(Kind::And, &[]);
        forms
    }

    fn entry(&self, id: Id) -> (&(Kind, Args), &Traits) {
        self.nodes.get_index(id.0 as usize / 2).expect("an id of this table")
    }

    pub fn kind(&self, id: Id) -> &Kind {
        &self.entry(id).0.0
    }

    pub fn args(&self, id: Id) -> &[Id] {
        meter::charge(1);
        &self.entry(id).0.1
    }

    pub fn sort(&self, id: Id) -> &Sort {
        &self.entry(id).1.sort
    }

    pub fn is_int(&self, id: Id) -> bool {
        matches!(self.sort(id), Sort::Int)
    }

    pub fn is_closed(&self, id: Id) -> bool {
        self.entry(id).1.loose == 0
    }

    pub fn has_quantifier(&self, id: Id) -> bool {
        self.entry(id).1.has_quantifier
    }

    pub fn has_formula(&self, id: Id) -> bool {
        self.entry(id).1.has_formula
    }

    /// Whether it is past a limit of the checker, if its parts are not.
    pub fn is_too_large(&self, id: Id) -> bool {
        let is_large = |poly: &Poly| {
            let mut numbers = poly.terms().iter().map(|term| &term.1).chain([poly.denominator()]);
            poly.degree() > MAX_DEGREE || numbers.any(|number| number.bits() > MAX_BITS)
        };
        self.entry(id).1.depth >= MAX_DEPTH
            || matches!(self.kind(id), Kind::Sum(poly) if is_large(poly))
    }

    /// Whether it is an uninterpreted constant.
    pub fn is_variable(&self, id: Id) -> bool {
        matches!(self.kind(id), Kind::Symbol(..) | Kind::Witness(..)) && self.args(id).is_empty()
    }

    /// Whether it applies an uninterpreted function.
    pub fn is_application(&self, id: Id) -> bool {
        matches!(self.kind(id), Kind::Symbol(..)) && !self.args(id).is_empty()
    }

    pub fn is_conjunction(&self, id: Id) -> bool {
        !id.is_negated() && *self.kind(id) == Kind::And
    }

    pub fn is_clause(&self, id: Id) -> bool {
        self.is_conjunction(!id)
    }

    /// Nothing is simplified.
    pub fn node(&mut self, kind: Kind, args: &[Id]) -> Id {
        meter::charge(12 + 2 * args.len());
        let key = (kind, Args::from_slice(args));
        let index = self.nodes.get_index_of(&key).unwrap_or_else(|| {
            let traits = self.traits(&key.0, args);
            self.nodes.insert_full(key, traits).0
        });
        Id(2 * index as u32)
    }

    fn traits(&self, kind: &Kind, args: &[Id]) -> Traits {
        let whole = |parts: &[Id]| parts.iter().all(|&part| self.is_int(part));
        let sort = match kind {
            Kind::And | Kind::AtLeast | Kind::Zero | Kind::Same | Kind::Forall(_) => Sort::Bool,
            Kind::Bound(_, sort) | Kind::Symbol(_, sort) | Kind::Witness(_, sort) => sort.clone(),
            Kind::Sum(poly) if poly.denominator().is_one() && whole(args) => Sort::Int,
            Kind::Sum(_) | Kind::Ratio => Sort::Real,
            Kind::Ite => self.sort(args[if self.is_int(args[1]) { 2 } else { 1 }]).clone(),
            Kind::Div | Kind::Mod | Kind::Exp | Kind::Log2 | Kind::Floor => Sort::Int,
        };
        let of_args = || args.iter().map(|&arg| self.entry(arg).1);
        let is_quantifier = matches!(kind, Kind::Forall(_));
        let loose = match kind {
            Kind::Bound(index, _) => index + 1,
            _ => of_args()
                .map(|arg| arg.loose)
                .max()
                .unwrap_or(0)
                .saturating_sub(is_quantifier.into()),
        };
        let depths =
            args.iter().map(|&arg| self.entry(arg).1.depth + usize::from(arg.is_negated()));
        Traits {
            sort,
            depth: depths.max().map_or(0, |deepest| deepest + 1),
            loose,
            has_quantifier: is_quantifier || of_args().any(|arg| arg.has_quantifier),
            has_formula: of_args().any(|arg| arg.has_formula || arg.sort == Sort::Bool),
        }
    }

    pub fn conjuncts(&self, formula: Id) -> Args {
        if self.is_conjunction(formula) { self.args(formula).into() } else { [formula][..].into() }
    }

    pub fn and(&mut self, formulas: impl IntoIterator<Item = Id>) -> Id {
        let mut all: Vec<Id> = formulas.into_iter().flat_map(|f| self.conjuncts(f)).collect();
        all.sort_unstable();
        all.dedup();
        match all[..] {
            [only] | [only @ Id::FALSE, ..] => only,
            _ => self.node(Kind::And, &all),
        }
    }

    pub fn or(&mut self, formulas: impl IntoIterator<Item = Id>) -> Id {
        !self.and(formulas.into_iter().map(|formula| !formula))
    }

    pub fn ite(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match condition {
            _ if *self.sort(then) == Sort::Bool => {
                let cases = [self.or([!condition, then]), self.or([condition, otherwise])];
                self.and(cases)
            }
            _ if condition.is_negated() => self.ite(!condition, otherwise, then),
            _ if condition == Id::TRUE || then == otherwise => then,
            _ => self.node(Kind::Ite, &[condition, then, otherwise]),
        }
    }

    pub fn equal(&mut self, left: Id, right: Id) -> Id {
        match self.sort(left) {
            Sort::Int | Sort::Real => self.zero(self.poly(left) - self.poly(right)),
            Sort::Bool => self.ite(left, right, !right),
            _ if left == right => Id::TRUE,
            _ => self.node(Kind::Same, &[left.min(right), left.max(right)]),
        }
    }
}
