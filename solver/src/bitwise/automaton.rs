//! Induction on the width, by reading all numbers at once from their lowest bit up.
//!
//! Sums and comparisons only remember a carry, and a bitwise and remembers nothing. So there are
//! finitely many states, and those that can be reached are an invariant for every width. If none of
//! them satisfies the formulas, nothing does.

use super::Encoding;
use super::circuit::{self, Circuit, Gate, Linear, Node, Shifts};
use crate::algebra::Algebra;
use crate::limits::meter;
use crate::number::Int;
use crate::term::{Model, Set, Value};
use std::rc::Rc;

/// The register of an equation that has failed at some bit.
const UNEQUAL: i128 = i128::MIN;

/// A state, the place of the one before it, and the bits that led from there.
struct Visit(Rc<[i128]>, usize, u128);

pub struct Automaton {
    circuit: Circuit,
    /// For each node, whether it is a test that must hold.
    is_asserted: Vec<bool>,
    visits: Vec<Visit>,
    seen: Set<Rc<[i128]>>,
    /// So many visits have been looked at.
    done: usize,
}

/// Each state has a successor for each choice of the inputs' bits.
const MAX_INPUTS: usize = 14;
const MAX_STATES: usize = 200_000;

pub enum Progress {
    Refuted,
    /// The circuit has this model, though the formulas may not.
    Candidate(Model),
    Going,
    TooLarge,
}

impl Automaton {
    /// `algebra` has made the encoding. Nothing if that is too large.
    pub fn new(algebra: &mut Algebra, encoding: &Encoding, shifts: Shifts) -> Option<Self> {
        let circuit = circuit::build(algebra, encoding, shifts)?;
        let inputs = circuit.nodes.iter().filter(|it| matches!(it, Node::Input | Node::Power));
        if inputs.count() > MAX_INPUTS {
            return None;
        }
        let mut is_asserted = vec![false; circuit.nodes.len()];
        for &gate in &circuit.asserted {
            if let Gate::Test(node) = circuit.gates[gate] {
                is_asserted[node] = true;
            }
        }
        let register = |node: &Node| match node {
            Node::Sum(sum) | Node::IsNatural(sum) | Node::IsZero(sum) => sum.constant,
            _ => 0,
        };
        let start: Rc<[i128]> = circuit.nodes.iter().map(register).collect();
        let (seen, visits) = (Set::from_iter([start.clone()]), vec![Visit(start, 0, 0)]);
        Some(Self { circuit, is_asserted, visits, seen, done: 0 })
    }

    /// Looks at one more state. The narrowest come first.
    pub fn step(&mut self) -> Progress {
        let Some(Visit(state, ..)) = self.visits.get(self.done) else { return Progress::Refuted };
        if self.visits.len() > MAX_STATES {
            return Progress::TooLarge;
        }
        let (state, at) = (state.clone(), self.done);
        self.read(&state, &mut state.to_vec(), 0, 0);
        self.done += 1;
        if self.accepts(&state) { Progress::Candidate(self.model(at)) } else { Progress::Going }
    }

    /// Visits each state that follows `state`, given the `bits` of the nodes before `first`.
    fn read(&mut self, state: &[i128], next: &mut [i128], first: usize, mut bits: u128) {
        meter::charge(1 + (state.len() - first) / 2);
        for at in first..state.len() {
            let bit_of = |node: usize| (bits >> node & 1) as i128;
            let total = |sum: &Linear| {
                sum.terms.iter().fold(state[at], |total, &(node, by)| total + (by & -bit_of(node)))
            };
            let (bit, register) = match &self.circuit.nodes[at] {
                Node::Power if state[at] == 1 => (0, 1),
                node @ (Node::Input | Node::Power) => {
                    let register = i128::from(*node == Node::Power);
                    next[at] = 0;
                    self.read(state, next, at + 1, bits);
                    (1, register)
                }
                Node::And(operands) => (operands.iter().fold(1, |all, &it| all & bit_of(it)), 0),
                Node::Sum(sum) => (total(sum) & 1, total(sum) >> 1),
                Node::IsZero(sum) if state[at] != UNEQUAL && total(sum) & 1 == 0 => {
                    (0, total(sum) >> 1)
                }
                Node::IsZero(_) if self.is_asserted[at] => return,
                Node::IsZero(_) => (0, UNEQUAL),
                Node::IsNatural(sum) => {
                    let carry = total(sum) >> 1;
                    let may_rise = |&(node, by): &(usize, i128)| {
                        by > 0 && (self.circuit.nodes[node] != Node::Power || next[node] == 0)
                    };
                    if carry < 0 && self.is_asserted[at] && !sum.terms.iter().any(may_rise) {
                        return;
                    }
                    (0, carry)
                }
            };
            bits |= (bit as u128) << at;
            next[at] = register;
        }
        if !self.seen.contains(&*next) {
            meter::charge(next.len());
            let next: Rc<[i128]> = Rc::from(&*next);
            self.seen.insert(next.clone());
            self.visits.push(Visit(next, self.done, bits));
        }
    }

    /// Whether the formulas hold if all further bits are 0. Any model gets there after enough bits.
    fn accepts(&self, state: &[i128]) -> bool {
        let Circuit { nodes, gates, asserted, .. } = &self.circuit;
        meter::charge(nodes.len() + gates.len());
        let has_ended = |node: usize| !matches!(nodes[node], Node::Sum(_)) || state[node] == 0;
        let is_complete = |(at, node): (usize, &Node)| match node {
            Node::Power => state[at] == 1,
            Node::And(operands) => operands.iter().any(|&operand| has_ended(operand)),
            _ => true,
        };
        if !nodes.iter().enumerate().all(is_complete) {
            return false;
        }
        let mut truths: Vec<bool> = Vec::with_capacity(gates.len());
        for gate in gates {
            truths.push(match gate {
                &Gate::Test(node) if matches!(nodes[node], Node::IsZero(_)) => state[node] == 0,
                &Gate::Test(node) => state[node] >= 0,
                &Gate::Not(inner) => !truths[inner],
                Gate::All(parts) => parts.iter().all(|&part| truths[part]),
                Gate::Any(parts) => parts.iter().any(|&part| truths[part]),
            });
        }
        asserted.iter().all(|&gate| truths[gate])
    }

    /// The numbers that were read on the way to a visit.
    fn model(&self, mut at: usize) -> Model {
        let mut values = vec![Int::ZERO; self.circuit.nodes.len()];
        while at > 0 {
            let Visit(_, before, bits) = self.visits[at];
            for (node, value) in values.iter_mut().enumerate() {
                *value = (value.clone() << 1) + Int::from((bits >> node & 1) as u32);
            }
            at = before;
        }
        let mut model = Model::default();
        for &(symbol, ref value) in &self.circuit.variables {
            let signed = |&(node, by): &(usize, i128)| &values[node] * &Int::from(by as i32);
            let value = value.terms.iter().map(signed).fold(Int::ZERO, |sum, part| sum + part);
            model.constants.insert(symbol, Value::Int(value));
        }
        for (symbol, power, offset) in &self.circuit.exponents {
            let exponent = Int::from(values[*power].bits() - 1);
            model.constants.insert(*symbol, Value::Int(exponent - offset));
        }
        model
    }
}
