//! Formulas as a circuit that the automaton can run.
//!
//! Sums, comparisons, meets and remainders by powers of two are exact. Any other term is an input
//! with a few facts, so each model of the formulas is one of the circuit.

mod linear;
mod numbers;

pub use linear::Linear;

use super::Encoding;
use crate::algebra::{Algebra, Monomial, Poly, Relation};
use crate::limits::deep;
use crate::number::Int;
use crate::simplify::{Powers, Simplifier};
use crate::term::{Map, Op, Symbol, Term};
use std::rc::Rc;

/// The bits of all nodes fit one word.
const MAX_NODES: usize = 128;

/// A comparison is split into the branches of this many `ite`s.
const MAX_BRANCHINGS: u32 = 4;

/// It gives one bit at each position, and may keep a register.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// Any natural number.
    Input,
    /// Any power of two. The register tells whether its bit has come.
    Power,
    /// In two's complement. The register is the carry, as for the last two.
    Sum(Linear),
    /// One of the operands is natural.
    And(Vec<usize>),
    IsNatural(Linear),
    IsZero(Linear),
}

/// A formula on the nodes, and on earlier gates.
pub enum Gate {
    Test(usize),
    Not(usize),
    All(Vec<usize>),
    Any(Vec<usize>),
}

#[derive(Default)]
pub struct Circuit {
    pub nodes: Vec<Node>,
    pub gates: Vec<Gate>,
    /// The gates that must hold.
    pub asserted: Vec<usize>,
    pub variables: Vec<(Symbol, Linear)>,
    /// A variable, a power, and by how much its exponent exceeds the variable.
    pub exponents: Vec<(Symbol, usize, Int)>,
}

/// How a comparison of words that were shifted right is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shifts {
    AsWritten,
    /// Both sides are shifted back, which makes x div 2^j the high bits of x in their place.
    Undone,
}

/// Nothing if the formulas are too large, or have no shift to undo.
pub fn build(algebra: &mut Algebra, encoding: &Encoding, shifts: Shifts) -> Option<Circuit> {
    let mut meets = Map::default();
    for family in &encoding.families {
        meets.extend(family.meets.iter().map(|(&it, &meet)| (meet, family.operands(it).collect())));
    }
    let simplifier = Simplifier::new(algebra, &encoding.facts, Powers::Apart);
    let (circuit, values, gates, powers, has_undone, offset) = Default::default();
    let mut builder =
        Builder { simplifier, shifts, meets, circuit, values, gates, powers, has_undone, offset };
    for formula in builder.simplifier.algebra.terms.conjuncts(&encoding.residual.formulas) {
        let gate = builder.formula(formula)?;
        builder.circuit.asserted.push(gate);
    }
    (builder.has_undone == (shifts == Shifts::Undone)).then_some(builder.circuit)
}

struct Builder<'s, 'a> {
    simplifier: Simplifier<'s, 'a>,
    shifts: Shifts,
    has_undone: bool,
    meets: Map<Term, Vec<Term>>,
    circuit: Circuit,
    values: Map<Monomial, Linear>,
    gates: Map<Term, usize>,
    /// The powers of two with a natural exponent, and that exponent.
    powers: Vec<(Linear, Linear)>,
    /// A power that is taken from each input that may be negative. One can be large enough for all.
    offset: Option<usize>,
}

impl Builder<'_, '_> {
    fn node(&mut self, node: Node) -> Option<usize> {
        let nodes = &mut self.circuit.nodes;
        let is_shared = !matches!(node, Node::Input | Node::Power);
        nodes.iter().position(|own| is_shared && *own == node).or_else(|| {
            nodes.push(node);
            (nodes.len() <= MAX_NODES).then(|| nodes.len() - 1)
        })
    }

    fn gate(&mut self, gate: Gate) -> usize {
        self.circuit.gates.push(gate);
        self.circuit.gates.len() - 1
    }

    fn at_least(&mut self, left: &Linear, right: &Linear) -> Option<usize> {
        let node = self.node(Node::IsNatural(left.minus(right)?))?;
        Some(self.gate(Gate::Test(node)))
    }

    fn equal(&mut self, left: &Linear, right: &Linear) -> Option<usize> {
        let node = self.node(Node::IsZero(left.minus(right)?))?;
        Some(self.gate(Gate::Test(node)))
    }

    fn is(&mut self, value: &Linear, constant: i128) -> Option<usize> {
        self.equal(value, &Linear::default().plus(constant))
    }

    fn assert_either(&mut self, one: usize, other: usize) {
        let either = self.gate(Gate::Any(vec![one, other]));
        self.circuit.asserted.push(either);
    }

    fn assert_implies(&mut self, premise: usize, conclusion: usize) {
        let fails = self.gate(Gate::Not(premise));
        self.assert_either(fails, conclusion);
    }

    fn assert_same(&mut self, one: usize, other: usize) {
        self.assert_implies(one, other);
        self.assert_implies(other, one);
    }

    fn formula(&mut self, formula: Term) -> Option<usize> {
        if let Some(&done) = self.gates.get(&formula) {
            return Some(done);
        }
        let gate = deep(|| self.new_formula(formula))?;
        self.gates.insert(formula, gate);
        Some(gate)
    }

    fn new_formula(&mut self, formula: Term) -> Option<usize> {
        if let Some(constraint) = self.simplifier.algebra.constraint(formula) {
            let difference = (*constraint.form).clone().plus_constant(-constraint.bound);
            return self.comparison(difference, constraint.relation, MAX_BRANCHINGS);
        }
        let terms = &*self.simplifier.algebra.terms;
        let (op, args) = (terms.op(formula), terms.owned_args(formula));
        let mut parts = || args.iter().map(|&arg| self.formula(arg)).collect::<Option<Vec<_>>>();
        let gate = match op {
            Op::Bool(true) | Op::And => Gate::All(parts()?),
            Op::Bool(false) | Op::Or => Gate::Any(parts()?),
            Op::Not => Gate::Not(parts()?[0]),
            _ => return self.input(true).and_then(|unknown| self.is(&unknown, 0)),
        };
        Some(self.gate(gate))
    }

    /// `poly relation 0`. Each input doubles the work, so an `ite` gets none if it can be helped.
    fn comparison(&mut self, mut poly: Poly, relation: Relation, branchings: u32) -> Option<usize> {
        let terms = &*self.simplifier.algebra.terms;
        let choice = poly.leaves().find(|&leaf| terms.op(leaf) == Op::Ite);
        if let Some(choice) = choice.filter(|_| branchings > 0) {
            let args = terms.owned_args(choice);
            let holds = self.formula(args[0])?;
            let mut cases = Vec::new();
            for (condition, branch) in [(holds, args[1]), (self.gate(Gate::Not(holds)), args[2])] {
                let branch = self.simplifier.algebra.poly(branch);
                let own = poly.with_fraction(choice, &branch, &Poly::constant(1))?;
                let test = self.comparison(own, relation, branchings - 1)?;
                cases.push(self.gate(Gate::All(vec![condition, test])));
            }
            return Some(self.gate(Gate::Any(cases)));
        }
        if self.shifts == Shifts::Undone
            && let Some(power) = self.right_shift(&poly)
        {
            (poly, self.has_undone) = (poly.times(&Poly::leaf(power))?, true);
        }
        let (value, zero) = (self.poly(&poly)?, Linear::default());
        match relation {
            Relation::AtLeast => self.at_least(&value, &zero),
            Relation::AtMost => self.at_least(&zero, &value),
            Relation::Equal => self.equal(&value, &zero),
            Relation::Unequal => self.equal(&value, &zero).map(|it| self.gate(Gate::Not(it))),
        }
    }

    /// A power of two that divides a summand of `poly`, or a word of a meet in it.
    fn right_shift(&self, poly: &Poly) -> Option<Term> {
        let algebra = &*self.simplifier.algebra;
        let shift = |leaf: Term| match (algebra.terms.op(leaf), algebra.terms.args(leaf)) {
            (Op::Div, &[_, divisor]) => self.exponent(divisor).map(|_| divisor),
            _ => None,
        };
        poly.terms().iter().find_map(|(monomial, _)| {
            match (&monomial[..], self.meets.get(&monomial[0])) {
                ([_], Some(words)) => {
                    words.iter().find_map(|&word| algebra.poly(word).leaves().find_map(shift))
                }
                (&[leaf], None) => shift(leaf),
                _ => None,
            }
        })
    }

    /// The e of 2^e.
    fn exponent(&self, term: Term) -> Option<Rc<Poly>> {
        let (base, exponent) = self.simplifier.algebra.operands(term, Op::Exp)?;
        (base.as_constant() == Some(&2.into())).then_some(exponent)
    }
}
