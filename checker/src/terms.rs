//! Terms in normal form. Each constructor keeps the value, and equal forms share one node.

use crate::failure::{Result, unreadable};
use crate::limits::{Budget, MAX_DEPTH};
use crate::polynomial::Polynomial;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

pub const TRUE: Term = Term(0);
pub const FALSE: Term = Term(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// Any other, of which nothing is known but that it is not empty.
    Opaque(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Of no formulas it is `true`.
    And,
    Not,
    /// Its argument is at least 0.
    NonNegative,
    /// Its argument is 0.
    Zero,
    /// Equality in an opaque sort.
    Same,
    /// Of numbers or in an opaque sort.
    Ite,
    Forall(Sort),
    /// The variable of a quantifier, with the number of quantifiers in between. No term that is
    /// ever put in for a symbol or a variable has one loose, so nothing can be captured.
    Bound(usize),
    /// An uninterpreted constant or function.
    Symbol(usize),
    /// Never a bare unknown, and no unknown is itself a polynomial.
    Polynomial(Polynomial),
    Div,
    Mod,
    /// b^|n|.
    Exp,
    Log2,
    Floor,
    /// The division of reals.
    Ratio,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub args: Vec<Term>,
    /// A number has the sort `Int` only if its value is sure to be an integer.
    pub sort: Sort,
}

pub struct Terms {
    /// Each with its depth.
    nodes: Vec<(Rc<Node>, usize)>,
    known: HashMap<Rc<Node>, Term>,
    symbols: usize,
    pub budget: Budget,
}

impl Terms {
    pub fn new(budget: Budget) -> Result<Self> {
        let mut terms = Self { nodes: Vec::new(), known: HashMap::new(), symbols: 0, budget };
        terms.intern(Op::And, &[], Sort::Bool)?;
        terms.intern(Op::Not, &[TRUE], Sort::Bool)?;
        Ok(terms)
    }

    pub fn node(&self, term: Term) -> Rc<Node> {
        self.nodes[term.0 as usize].0.clone()
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.node(term).sort
    }

    pub fn intern(&mut self, op: Op, args: &[Term], sort: Sort) -> Result<Term> {
        self.budget.spend(24 + args.len())?;
        let node = Node { op, args: args.to_vec(), sort };
        if let Some(&term) = self.known.get(&node) {
            return Ok(term);
        }
        let depth_of = |term: Term| self.nodes[term.0 as usize].1 + 1;
        let depth = match &node.op {
            Op::Polynomial(polynomial) => polynomial.unknowns().map(depth_of).max(),
            _ => args.iter().copied().map(depth_of).max(),
        };
        if depth > Some(MAX_DEPTH) {
            return unreadable("a term is nested too deeply");
        }
        self.budget.spend(100)?;
        let (node, term) = (Rc::new(node), Term(self.nodes.len() as u32));
        self.nodes.push((node.clone(), depth.unwrap_or(0)));
        self.known.insert(node, term);
        Ok(term)
    }

    pub fn new_symbol(&mut self) -> usize {
        self.symbols += 1;
        self.symbols
    }

    pub fn new_constant(&mut self, sort: Sort) -> Result<Term> {
        let symbol = self.new_symbol();
        self.intern(Op::Symbol(symbol), &[], sort)
    }

    pub fn not(&mut self, formula: Term) -> Result<Term> {
        match &*self.node(formula) {
            Node { op: Op::Not, args, .. } => Ok(args[0]),
            _ => self.intern(Op::Not, &[formula], Sort::Bool),
        }
    }

    /// The conjuncts of all `formulas`.
    pub fn conjuncts(&self, formulas: &[Term]) -> Result<BTreeSet<Term>> {
        let mut conjuncts = BTreeSet::new();
        for formula in formulas {
            let node = self.node(*formula);
            let parts = if node.op == Op::And { &node.args } else { &[*formula][..] };
            self.budget.spend(2 * parts.len())?;
            conjuncts.extend(parts);
        }
        Ok(conjuncts)
    }

    pub fn and(&mut self, formulas: &[Term]) -> Result<Term> {
        match &Vec::from_iter(self.conjuncts(formulas)?)[..] {
            [FALSE, ..] => Ok(FALSE),
            [only] => Ok(*only),
            conjuncts => self.intern(Op::And, conjuncts, Sort::Bool),
        }
    }

    pub fn or(&mut self, formulas: &[Term]) -> Result<Term> {
        let negated = formulas.iter().map(|&f| self.not(f)).collect::<Result<Vec<_>>>()?;
        let none = self.and(&negated)?;
        self.not(none)
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> Result<Term> {
        let negated = self.not(premise)?;
        self.or(&[negated, conclusion])
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Result<Term> {
        let (negated, sort) = (self.not(condition)?, self.sort(then));
        if sort == Sort::Bool {
            let cases = [self.implies(condition, then)?, self.implies(negated, otherwise)?];
            self.and(&cases)
        } else if self.node(condition).op == Op::Not {
            self.ite(negated, otherwise, then)
        } else if condition == TRUE || then == otherwise {
            Ok(then)
        } else {
            let sort = if sort == Sort::Int { self.sort(otherwise) } else { sort };
            self.intern(Op::Ite, &[condition, then, otherwise], sort)
        }
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Result<Term> {
        match self.sort(left) {
            Sort::Bool => {
                let directions = [self.implies(left, right)?, self.implies(right, left)?];
                self.and(&directions)
            }
            Sort::Int | Sort::Real => {
                let difference = self.minus(left, right)?;
                self.is_zero(difference)
            }
            Sort::Opaque(_) if left == right => Ok(TRUE),
            Sort::Opaque(_) => {
                self.intern(Op::Same, &[left.min(right), left.max(right)], Sort::Bool)
            }
        }
    }
}
