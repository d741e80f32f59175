//! Recognises quotients and remainders that axioms specify without recursion.
//!
//! For y ≠ 0, only q = x div y leaves 0 ≤ x - y·q < |y|, and only q = -(-x div y) leaves
//! -|y| < x - y·q ≤ 0. Which of the two the axioms imply is asked for each sign of x and of y, so
//! this covers Euclid's division, truncation and rounding down.

use super::axioms::{Axiom, Axioms, free_function, is_integer};
use super::known::{Definitions, Known};
use super::prover::Prover;
use crate::term::{Features, Op, Symbol, Term, Terms};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
enum Remainder {
    NotNegative,
    NotPositive,
}

/// A quotient and perhaps a remainder of two parameters, and what the axioms say about them.
struct Division {
    operands: [Term; 2],
    quotient: Term,
    remainder: Option<Term>,
    facts: Vec<Term>,
    /// The bodies of those axioms.
    sources: Vec<Term>,
}

pub fn add_all(terms: &mut Terms, axioms: &Axioms, prover: &Prover, definitions: &mut Definitions) {
    let plain = Vec::from_iter(axioms.universal.iter().filter(|axiom| is_plain(terms, axiom)));
    let mut tried = BTreeSet::new();
    for axiom in &plain {
        let Some((quotient, divisor)) = multiplied(terms, axiom) else { continue };
        let is_open = |call: &Term| {
            let function = function(terms, *call);
            !definitions.knows(function) && terms.unfolding(function).is_none()
        };
        let others = Vec::from_iter(axiom.calls.iter().copied().filter(|&it| it != quotient));
        let functions = Vec::from_iter(axiom.calls.iter().map(|&call| function(terms, call)));
        if others.len() <= 1 && axiom.calls.iter().all(is_open) && tried.insert(functions) {
            let division = Division::new(terms, &plain, quotient, others.first().copied(), divisor);
            division.recognise(terms, prover, definitions);
        }
    }
}

fn function(terms: &Terms, call: Term) -> Symbol {
    free_function(terms, call).expect("an axiom's calls are free")
}

/// Whether it has two integer variables, and applies its functions to just those, in one order.
fn is_plain(terms: &Terms, axiom: &Axiom) -> bool {
    let (&[x, y], Some(&first)) = (&axiom.written.variables[..], axiom.calls.first()) else {
        return false;
    };
    let (args, is_like) = (terms.args(first), |&it: &Term| terms.args(it) == terms.args(first));
    (args == [x, y] || args == [y, x])
        && axiom.calls.iter().all(is_like)
        && axiom.calls.iter().chain(args).all(|&term| is_integer(terms, term))
}

/// A call that `axiom` multiplies by one of its arguments, and the place of that.
fn multiplied(terms: &Terms, axiom: &Axiom) -> Option<(Term, usize)> {
    let parts = terms.subterms(&[axiom.body], |term| terms.has(term, Features::APPLICATION));
    parts.into_iter().find_map(|part| {
        let (Op::Mul, &[left, right]) = (terms.op(part), terms.args(part)) else { return None };
        let (call, factor) =
            if axiom.calls.contains(&left) { (left, right) } else { (right, left) };
        let place = terms.args(call).iter().position(|&arg| arg == factor)?;
        axiom.calls.contains(&call).then_some((call, place))
    })
}

impl Division {
    fn new(
        terms: &mut Terms,
        plain: &[&Axiom],
        quotient: Term,
        remainder: Option<Term>,
        divisor: usize,
    ) -> Self {
        let sorts = terms.declaration(function(terms, quotient)).parameters.clone();
        let parameters = terms.parameters(&sorts);
        let quotient = terms.with_args(quotient, &parameters);
        let remainder = remainder.map(|call| terms.with_args(call, &parameters));
        let own = [Some(quotient), remainder].map(|call| call.map(|call| terms.op(call)));
        let (mut facts, mut sources) = (Vec::new(), Vec::new());
        for axiom in plain {
            if axiom.calls.iter().all(|&call| own.contains(&Some(terms.op(call)))) {
                let fact =
                    terms.substitute(axiom.body, &terms.owned_args(axiom.calls[0]), &parameters);
                if !terms.has(fact, Features::BOUND_VARIABLE) && axiom.written.guard == Term::TRUE {
                    facts.push(fact);
                    sources.push(axiom.written.body);
                }
            }
        }
        let operands = [parameters[1 - divisor], parameters[divisor]];
        Self { operands, quotient, remainder, facts, sources }
    }

    fn recognise(self, terms: &mut Terms, prover: &Prover, definitions: &mut Definitions) {
        let [x, y] = self.operands;
        let (natural, upward, downward) = (terms.ge(x, 0), terms.gt(y, 0), terms.lt(y, 0));
        let signs = [natural, terms.not(natural)];
        let Some(first) =
            self.remainder_for(terms, prover, [natural, upward], Remainder::NotNegative)
        else {
            return;
        };
        let second = self.remainder_for(terms, prover, [signs[1], upward], Remainder::NotPositive);
        let third = self.remainder_for(terms, prover, [natural, downward], first);
        let fourth =
            second.and_then(|it| self.remainder_for(terms, prover, [signs[1], downward], it));
        let mut regions = vec![(upward, first, second)];
        match third {
            Some(_) if (third, fourth) == (Some(first), second) => regions[0].0 = terms.ne(y, 0),
            Some(third) => regions.push((downward, third, fourth)),
            None => {}
        }
        for (call, op) in [(Some(self.quotient), Op::Div), (self.remainder, Op::Mod)] {
            let Some(call) = call else { continue };
            for &(divisors, for_naturals, for_others) in &regions {
                let mut value = self.value(terms, op, for_naturals);
                let mut condition = divisors;
                match for_others {
                    None => condition = terms.and(&[natural, divisors]),
                    Some(other) if other != for_naturals => {
                        let other = self.value(terms, op, other);
                        value = terms.ite(natural, value, other);
                    }
                    Some(_) => {}
                }
                let (function, parameters) = (function(terms, call), terms.owned_args(call));
                definitions.add(Known { function, parameters, condition, value });
            }
        }
        if third.is_some() && fourth.is_some() {
            definitions.settle(self.sources);
        }
    }

    /// What the axioms make x - y·q under `signs`. The remainder has to be that too.
    fn remainder_for(
        &self,
        terms: &mut Terms,
        prover: &Prover,
        signs: [Term; 2],
        likely: Remainder,
    ) -> Option<Remainder> {
        let ([x, y], known) = (self.operands, [&signs, &self.facts[..]].concat());
        let (multiple, size) = (terms.mul(y, self.quotient), terms.make(Op::Abs, &[y]));
        let rest = terms.sub(x, multiple);
        let mut kinds = [Remainder::NotNegative, Remainder::NotPositive];
        kinds.sort_by_key(|&kind| kind != likely);
        kinds.into_iter().find(|&kind| {
            let distance = if kind == Remainder::NotNegative { rest } else { terms.neg(rest) };
            let mut claims = vec![terms.ge(distance, 0), terms.lt(distance, size)];
            claims.extend(self.remainder.map(|remainder| terms.eq(remainder, rest)));
            let claim = terms.and(&claims);
            prover.proves(terms, &known, claim)
        })
    }

    fn value(&self, terms: &mut Terms, op: Op, remainder: Remainder) -> Term {
        let [x, y] = self.operands;
        if remainder == Remainder::NotNegative {
            return terms.make(op, &[x, y]);
        }
        let opposite = terms.neg(x);
        let result = terms.make(op, &[opposite, y]);
        terms.neg(result)
    }
}
