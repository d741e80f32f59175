//! The pool that owns all terms. Equal terms share one node, and arguments precede their users.

use super::{Carriers, Declaration, Definition};
use super::{Features, Map, Op, Sort};
use crate::limits::meter;
use crate::number::{Int, RBig};
use hashbrown::HashTable;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn mask(self) -> u64 {
        1 << (self.0 % 64)
    }
}

pub type Args = SmallVec<[Term; 4]>;

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    first_arg: u32,
    arity: u32,
    depth: u32,
    features: Features,
    symbols: u64,
}

#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    args: Vec<Term>,
    /// Each term with its hash.
    table: HashTable<(Term, u32)>,
    ints: Vec<Int>,
    int_terms: Map<Int, Term>,
    reals: Vec<RBig>,
    real_terms: Map<RBig, Term>,
    declarations: Arc<Declarations>,
    definitions: IndexMap<Symbol, Definition, FxBuildHasher>,
    low_water_mark: usize,
}

#[derive(Clone, Debug, Default)]
struct Declarations {
    all: Vec<Declaration>,
    /// The symbols of the theories, by name and signature.
    interned: Map<(Box<str>, Vec<Sort>, Sort), Symbol>,
    successors: Map<Symbol, Symbol>,
}

impl Default for Terms {
    fn default() -> Self {
        Self::with_declarations(Arc::default())
    }
}

impl Terms {
    fn with_declarations(declarations: Arc<Declarations>) -> Self {
        let mut terms = Self {
            nodes: Vec::with_capacity(2048),
            args: Vec::with_capacity(4096),
            table: HashTable::with_capacity(768),
            ints: Vec::new(),
            int_terms: Map::default(),
            reals: Vec::new(),
            real_terms: Map::default(),
            declarations,
            definitions: IndexMap::default(),
            low_water_mark: 0,
        };
        terms.make_sorted(Op::Bool(false), &[], Sort::Bool);
        terms.make_sorted(Op::Bool(true), &[], Sort::Bool);
        terms
    }

    /// An empty pool in which this pool's symbols mean the same.
    pub fn sibling(&self) -> Self {
        Self::with_declarations(self.declarations.clone())
    }

    pub fn declare(&mut self, declaration: Declaration) -> Symbol {
        Arc::make_mut(&mut self.declarations).all.push(declaration);
        Symbol(self.symbol_count() as u32 - 1)
    }

    /// The one symbol of a theory that has this name and signature.
    pub fn intern(&mut self, declaration: Declaration) -> Symbol {
        meter::charge(20 + declaration.name.len() / 16);
        let key =
            (declaration.name.clone(), declaration.parameters.clone(), declaration.sort.clone());
        self.declarations.interned.get(&key).copied().unwrap_or_else(|| {
            let symbol = self.declare(declaration);
            Arc::make_mut(&mut self.declarations).interned.insert(key, symbol);
            symbol
        })
    }

    /// Another variable like `variable`, and the same one each time.
    pub(super) fn successor(&mut self, variable: Term) -> Term {
        let symbol = self.as_var(variable).expect("a variable");
        let next = self.declarations.successors.get(&symbol).copied().unwrap_or_else(|| {
            let next = self.declare(self.declaration(symbol).clone());
            Arc::make_mut(&mut self.declarations).successors.insert(symbol, next);
            next
        });
        self.make(Op::Var(next), &[])
    }

    pub fn declaration(&self, symbol: Symbol) -> &Declaration {
        &self.declarations.all[symbol.index()]
    }

    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.all.iter()
    }

    pub fn symbol_count(&self) -> usize {
        self.declarations.all.len()
    }

    /// It lasts as long as its axiom, which is newer than that of any other.
    pub fn define(&mut self, symbol: Symbol, definition: Definition) {
        self.definitions.insert(symbol, definition);
    }

    pub fn forget_definitions(&mut self) {
        self.definitions.clear();
    }

    pub fn definition(&self, symbol: Symbol) -> Option<Definition> {
        self.definitions.get(&symbol).copied()
    }

    pub fn definitions(&self) -> impl Iterator<Item = (Symbol, Definition)> {
        self.definitions.iter().map(|(&symbol, &definition)| (symbol, definition))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Puts `carriers` in place of their sorts. Different sorts stay different, and all of them are
    /// foreign to arithmetic, so nothing else about a term changes.
    pub fn carry(&mut self, carriers: &Carriers) {
        meter::charge(self.len() + self.symbol_count());
        let declarations = Arc::make_mut(&mut self.declarations).all.iter_mut();
        let declared = declarations.flat_map(|it| it.parameters.iter_mut().chain([&mut it.sort]));
        for sort in declared.chain(self.nodes.iter_mut().map(|node| &mut node.sort)) {
            *sort = carriers.image(sort);
        }
    }

    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// Every walk comes by here, so it pays for the arguments that it gets.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let args = self.unmetered_args(term);
        meter::charge(1 + args.len() / 4);
        args
    }

    fn unmetered_args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.args[node.first_arg as usize..][..node.arity as usize]
    }

    /// The arguments as a copy, for callers that go on to build terms.
    pub fn owned_args(&self, term: Term) -> Args {
        Args::from_slice(self.args(term))
    }

    pub fn sort(&self, term: Term) -> &Sort {
        &self.nodes[term.index()].sort
    }

    pub fn depth(&self, term: Term) -> usize {
        self.nodes[term.index()].depth as usize
    }

    /// Whether `term` has any of `features`.
    pub fn has(&self, term: Term, features: Features) -> bool {
        self.nodes[term.index()].features.overlaps(features)
    }

    pub fn any_has(&self, terms: &[Term], features: Features) -> bool {
        terms.iter().any(|&term| self.has(term, features))
    }

    /// One bit for each symbol in `term`, modulo 64. Terms with disjoint masks share no symbol,
    /// and the mask of a term without symbols is 0.
    pub fn symbol_mask(&self, term: Term) -> u64 {
        self.nodes[term.index()].symbols
    }

    pub fn may_mention(&self, term: Term, symbol: Symbol) -> bool {
        self.symbol_mask(term) & symbol.mask() != 0
    }

    pub fn as_var(&self, term: Term) -> Option<Symbol> {
        match self.op(term) {
            Op::Var(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn is_var(&self, term: Term) -> bool {
        self.as_var(term).is_some()
    }

    pub fn as_int(&self, term: Term) -> Option<&Int> {
        match self.op(term) {
            Op::Int(index) => Some(&self.ints[index as usize]),
            _ => None,
        }
    }

    pub fn as_real(&self, term: Term) -> Option<&RBig> {
        match self.op(term) {
            Op::Real(index) => Some(&self.reals[index as usize]),
            _ => None,
        }
    }

    pub fn int(&mut self, value: impl Into<Int>) -> Term {
        let value = value.into();
        meter::charge(2 + value.bits() / 512);
        if let Some(&term) = self.int_terms.get(&value) {
            return term;
        }
        let term = self.push(Op::Int(self.ints.len() as u32), &[], Sort::Int);
        self.ints.push(value.clone());
        self.int_terms.insert(value, term);
        term
    }

    pub fn real(&mut self, value: RBig) -> Term {
        if let Some(&term) = self.real_terms.get(&value) {
            return term;
        }
        let term = self.push(Op::Real(self.reals.len() as u32), &[], Sort::Real);
        self.reals.push(value.clone());
        self.real_terms.insert(value, term);
        term
    }

    /// The term `op(args)` of the given sort. Nothing is checked or simplified.
    pub fn make_sorted(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        meter::charge(4 + args.len() / 2);
        let hash = hash_of(op, args);
        let same = |&(term, other): &(Term, u32)| {
            other == hash
                && self.op(term) == op
                && self.unmetered_args(term) == args
                && *self.sort(term) == sort
        };
        if let Some(&(term, _)) = self.table.find(widen(hash), same) {
            return term;
        }
        let term = self.push(op, args, sort);
        self.table.insert_unique(widen(hash), (term, hash), |&(_, hash)| widen(hash));
        term
    }

    fn push(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        let (origin, mut symbols) = match op {
            Op::Var(symbol) | Op::Apply(symbol) => {
                (Some(&self.declaration(symbol).origin), symbol.mask())
            }
            _ => (None, 0),
        };
        let mut features = Features::of(op, &sort, origin);
        if op == Op::ToInt && self.is_var(args[0]) {
            features = features | Features::FOREIGN;
        }
        let mut depth = 0;
        for arg in args {
            let node = &self.nodes[arg.index()];
            features = features | node.features;
            symbols |= node.symbols;
            depth = depth.max(node.depth + 1);
        }
        let (first_arg, arity) = (self.args.len() as u32, args.len() as u32);
        self.args.extend_from_slice(args);
        self.nodes.push(Node { op, sort, first_arg, arity, depth, features, symbols });
        Term(self.nodes.len() as u32 - 1)
    }

    /// How many of the terms at the last call are still the same.
    pub fn take_low_water_mark(&mut self) -> usize {
        std::mem::replace(&mut self.low_water_mark, self.nodes.len())
    }

    /// Forgets every term made since the pool had `len` of them.
    pub fn truncate(&mut self, len: usize) {
        self.low_water_mark = self.low_water_mark.min(len);
        while self.definitions.last().is_some_and(|(_, last)| last.axiom.index() >= len) {
            self.definitions.pop();
        }
        while self.nodes.len() > len {
            let term = Term(self.nodes.len() as u32 - 1);
            match self.op(term) {
                Op::Int(_) => _ = self.ints.pop().map(|value| self.int_terms.remove(&value)),
                Op::Real(_) => _ = self.reals.pop().map(|value| self.real_terms.remove(&value)),
                op => {
                    let hash = widen(hash_of(op, self.unmetered_args(term)));
                    if let Ok(entry) = self.table.find_entry(hash, |&(other, _)| other == term) {
                        entry.remove();
                    }
                }
            }
            self.args.truncate(self.nodes[term.index()].first_arg as usize);
            self.nodes.pop();
        }
    }
}

fn hash_of(op: Op, args: &[Term]) -> u32 {
    FxBuildHasher.hash_one((op, args)) as u32
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
