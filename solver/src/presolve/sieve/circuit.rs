//! Terms and formulas whose value depends only on residues of their unknowns, in a form that is
//! quick to evaluate.
//!
//! Sums and products respect congruence, x div k modulo m depends on x modulo k·m, and a power
//! depends on its exponent modulo the period of its [`Cycle`], once the exponent has reached the
//! cycle's start. Those conditions are the guards. Any other term is an unknown.

use crate::algebra::{Algebra, Relation};
use crate::limits::meter;
use crate::number::modular::{self, Cycle, MAX_MODULUS, small_modulus};
use crate::term::{Op, Term};

pub const MAX_UNKNOWNS: usize = 6;
const MAX_NODES: usize = 400;

/// A number for each unknown.
pub type Tuple = [u64; MAX_UNKNOWNS];

/// An integer modulo `modulus`.
pub struct Residue {
    modulus: u64,
    node: Node,
}

enum Node {
    Constant(u64),
    Unknown(usize),
    Sum(Vec<Residue>),
    Product(Vec<Residue>),
    Remainder(Box<Residue>),
    Quotient(Box<Residue>, u64),
    Power(Box<[Residue; 2]>, Cycle),
}

impl Residue {
    pub fn at(&self, tuple: &Tuple) -> u64 {
        let modulus = self.modulus;
        match &self.node {
            Node::Constant(value) => *value,
            Node::Unknown(index) => tuple[*index] % modulus,
            Node::Sum(parts) => parts.iter().map(|part| part.at(tuple)).sum::<u64>() % modulus,
            Node::Product(parts) => {
                parts.iter().fold(1, |so_far, part| so_far * part.at(tuple) % modulus)
            }
            Node::Remainder(inner) => inner.at(tuple) % modulus,
            Node::Quotient(inner, divisor) => inner.at(tuple) / divisor,
            Node::Power(args, cycle) => {
                modular::pow(args[0].at(tuple), cycle.exponent(args[1].at(tuple)), modulus)
            }
        }
    }
}

pub enum Condition {
    /// A conjunction if the flag is set, else a disjunction.
    Connective(bool, Vec<Condition>),
    /// A weighted sum of residues against a bound.
    Compare(Vec<(i64, Residue)>, Relation, i128),
}

impl Condition {
    pub fn at(&self, tuple: &Tuple) -> bool {
        match self {
            Self::Connective(true, parts) => parts.iter().all(|part| part.at(tuple)),
            Self::Connective(false, parts) => parts.iter().any(|part| part.at(tuple)),
            Self::Compare(parts, relation, bound) => {
                let weighted = |(weight, part): &(i64, Residue)| {
                    i128::from(*weight) * i128::from(part.at(tuple))
                };
                relation.admits(parts.iter().map(weighted).sum::<i128>().cmp(bound))
            }
        }
    }
}

/// Where the guards hold, `body` agrees with its source and repeats with `periods`.
pub struct Circuit<T = Condition> {
    pub body: T,
    pub periods: Tuple,
    /// Each exponent with the least value that it needs.
    pub guards: Vec<(Term, u64)>,
    pub size: usize,
}

pub struct Compiler<'c, 'a> {
    algebra: &'c mut Algebra<'a>,
    unknowns: &'c mut Vec<Term>,
    needs: Circuit<()>,
}

/// Runs `build`. The unknowns that it meets are numbered by their place in `unknowns`.
pub fn compile<T>(
    algebra: &mut Algebra,
    unknowns: &mut Vec<Term>,
    build: impl FnOnce(&mut Compiler) -> Option<T>,
) -> Option<Circuit<T>> {
    let known = unknowns.len();
    let needs = Circuit { body: (), periods: [1; MAX_UNKNOWNS], guards: Vec::new(), size: 0 };
    let mut compiler = Compiler { algebra, unknowns, needs };
    let body = build(&mut compiler);
    let Circuit { periods, guards, size, .. } = compiler.needs;
    if body.is_none() {
        unknowns.truncate(known);
    }
    Some(Circuit { body: body?, periods, guards, size })
}

impl Compiler<'_, '_> {
    fn count_node(&mut self) -> Option<()> {
        meter::charge(6);
        self.needs.size += 1;
        (self.needs.size <= MAX_NODES).then_some(())
    }

    /// A simplified formula whose atoms are linear in remainders by numerals.
    pub fn condition(&mut self, formula: Term) -> Option<Condition> {
        self.count_node()?;
        if let op @ (Op::And | Op::Or) = self.algebra.terms.op(formula) {
            let parts =
                self.algebra.terms.owned_args(formula).into_iter().map(|arg| self.condition(arg));
            return Some(Condition::Connective(op == Op::And, parts.collect::<Option<_>>()?));
        }
        let constraint = self.algebra.constraint(formula)?;
        let parts = constraint.form.terms().iter().map(|(monomial, weight)| {
            let &[leaf] = &monomial[..] else { return None };
            let (_, modulus) = self.algebra.operands(leaf, Op::Mod)?;
            let residue = self.residue(
                self.algebra.terms.args(leaf)[0],
                small_modulus(modulus.as_constant()?)?,
            )?;
            Some((i64::try_from(weight).ok()?, residue))
        });
        let parts = parts.collect::<Option<_>>()?;
        Some(Condition::Compare(parts, constraint.relation, constraint.bound.try_into().ok()?))
    }

    pub fn residue(&mut self, term: Term, modulus: u64) -> Option<Residue> {
        self.count_node()?;
        let terms = &*self.algebra.terms;
        let reduced = |term| Some(modular::residue(terms.as_int(term)?, modulus));
        let args = terms.owned_args(term);
        let divisor = args.get(1).and_then(|&arg| small_modulus(terms.as_int(arg)?));
        let node = match (terms.op(term), divisor) {
            _ if modulus == 1 => Node::Constant(0),
            (Op::Int(_), _) => Node::Constant(reduced(term)?),
            (Op::Mul, _) if reduced(args[0]) == Some(0) => Node::Constant(0),
            (Op::Add, _) => Node::Sum(self.residues(&args, modulus)?),
            (Op::Mul, _) => Node::Product(self.residues(&args, modulus)?),
            (Op::Mod, Some(divisor)) => Node::Remainder(Box::new(self.residue(args[0], divisor)?)),
            (Op::Div, Some(divisor)) => {
                let finer = divisor.checked_mul(modulus).filter(|&finer| finer <= MAX_MODULUS)?;
                Node::Quotient(Box::new(self.residue(args[0], finer)?), divisor)
            }
            (Op::Exp, _) => {
                let cycle = Cycle::new(reduced(args[0]), modulus);
                self.needs.guards.push((args[1], cycle.start));
                self.needs.size += 8;
                let args = [self.residue(args[0], modulus)?, self.residue(args[1], cycle.period)?];
                Node::Power(Box::new(args), cycle)
            }
            _ => self.unknown(term, modulus)?,
        };
        Some(Residue { modulus, node })
    }

    fn residues(&mut self, terms: &[Term], modulus: u64) -> Option<Vec<Residue>> {
        terms.iter().map(|&term| self.residue(term, modulus)).collect()
    }

    fn unknown(&mut self, term: Term, modulus: u64) -> Option<Node> {
        let index = self.unknowns.iter().position(|&known| known == term).unwrap_or_else(|| {
            self.unknowns.push(term);
            self.unknowns.len() - 1
        });
        let period = self.needs.periods.get_mut(index)?;
        *period = modular::lcm(*period, modulus)?;
        Some(Node::Unknown(index))
    }
}
