//! The bitwise conjunction of two words is an unknown. It has a value in arithmetic where one of
//! them is a mask, which may only show once equations are solved.

use super::words::{Width, two_to};
use crate::number::Int;
use crate::simplify::Simplifier;
use crate::term::{Op, Term, Terms};

/// A numeral with more runs of ones would bring too many quotients.
const MAX_RUNS: usize = 4;
/// So many of the powers in an operand are tried as the edge of a mask.
const MAX_POWERS: usize = 2;

#[derive(Clone, Copy)]
pub struct Conjunction {
    pub unknown: Term,
    pub operands: [Term; 2],
    /// The place of the highest one in the greater operand.
    pub logarithm: Term,
    pub bits: usize,
}

/// `x` and `mask`, if that is a numeral: each run of ones keeps a field of `x`.
pub fn under_numeral(width: &mut Width, x: Term, mask: Term) -> Option<Term> {
    let mask = width.terms.as_int(mask)?.clone();
    let is_set = |place: usize| place < width.bits && (mask.clone() >> place).is_odd();
    let is_edge = |&place: &usize| is_set(place) != (place > 0 && is_set(place - 1));
    let edges = Vec::from_iter((0..=width.bits).filter(is_edge).take(2 * MAX_RUNS + 1));
    if edges.len() > 2 * MAX_RUNS {
        return None;
    }
    let kept = |run: &[usize]| {
        let field = width.field(x, run[0], run[1] - run[0]);
        width.terms.mul(two_to(run[0]), field)
    };
    let fields = Vec::from_iter(edges.chunks(2).map(kept));
    Some(width.terms.sum(&fields))
}

/// By its form alone.
fn is_power_of_two(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Mul => terms.args(term).iter().all(|&factor| is_power_of_two(terms, factor)),
        Op::Exp => is_power_of_two(terms, terms.args(term)[0]),
        _ => terms.as_int(term).is_some_and(|it| *it > Int::ZERO && *it == two_to(it.bits() - 1)),
    }
}

fn simplified(simplifier: &mut Simplifier, term: Term) -> Term {
    let poly = simplifier.poly(term);
    simplifier.algebra.term(&poly)
}

/// The masks that a power of two p gives.
#[derive(Clone, Copy)]
pub enum Shape {
    /// p − 1 keeps the remainder by p, and its complement the rest.
    Low,
    High,
    /// p keeps one binary digit, and its complement the rest.
    Bit,
    AllButBit,
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::Low, Self::High, Self::Bit, Self::AllButBit];

    /// What p is if `mask` has this shape.
    pub fn power(self, width: &mut Width, mask: Term) -> Term {
        match self {
            Self::Low => width.terms.add(mask, 1),
            Self::High => width.terms.sub(width.size(), mask),
            Self::Bit => mask,
            Self::AllButBit => width.complement(mask),
        }
    }

    pub fn kept(self, terms: &mut Terms, x: Term, power: Term) -> Term {
        let part = if matches!(self, Self::Low | Self::High) {
            terms.modulo(x, power)
        } else {
            let high = terms.div(x, power);
            let digit = terms.modulo(high, 2);
            terms.mul(power, digit)
        };
        if matches!(self, Self::Low | Self::Bit) { part } else { terms.sub(x, part) }
    }
}

impl Conjunction {
    /// It has no bit that an operand lacks, and the disjunction is a word too.
    pub fn bounds(&self, terms: &mut Terms) -> Vec<Term> {
        let (Self { unknown, operands: [x, y], .. }, size) = (*self, two_to(self.bits));
        let (sum, limit) = (terms.add(x, y), terms.add(unknown, size));
        vec![terms.ge(unknown, 0), terms.le(unknown, x), terms.le(unknown, y), terms.lt(sum, limit)]
    }

    fn both_ways(&self, simplifier: &mut Simplifier) -> [[Term; 2]; 2] {
        let [x, y] = self.operands.map(|operand| simplified(simplifier, operand));
        [[x, y], [y, x]]
    }

    /// A formula that says all about it, if the facts give one.
    fn definition(&self, simplifier: &mut Simplifier) -> Option<Term> {
        let pairs = self.both_ways(simplifier);
        let value = pairs.into_iter().find_map(|[x, mask]| self.value(simplifier, x, mask));
        let equation = value.map(|value| simplifier.algebra.terms.eq(self.unknown, value));
        let [x, y] = self.operands;
        equation
            .or_else(|| [[x, y], [y, x]].into_iter().find_map(|it| self.single_bit(simplifier, it)))
    }

    fn value(&self, simplifier: &mut Simplifier, x: Term, mask: Term) -> Option<Term> {
        let (terms, bits) = (&mut *simplifier.algebra.terms, self.bits);
        if x == mask {
            return Some(x);
        }
        under_numeral(&mut Width { terms, bits }, x, mask).or_else(|| {
            Shape::ALL.into_iter().find_map(|shape| {
                let power = shape.power(&mut Width { terms: simplifier.algebra.terms, bits }, mask);
                let power = simplified(simplifier, power);
                let terms = &mut *simplifier.algebra.terms;
                is_power_of_two(terms, power).then(|| shape.kept(terms, x, power))
            })
        })
    }

    /// Subtracting 1 clears the lowest one and keeps those above it. So a word that shares no bit
    /// with its predecessor is a power of two.
    fn single_bit(&self, simplifier: &mut Simplifier, [x, y]: [Term; 2]) -> Option<Term> {
        let terms = &mut *simplifier.algebra.terms;
        let successor = terms.add(y, 1);
        let premises = [terms.eq(successor, x), terms.eq(self.unknown, 0)];
        if premises.iter().any(|&premise| simplifier.formula(premise, true) != Term::TRUE) {
            return None;
        }
        let (terms, place) = (&mut *simplifier.algebra.terms, self.logarithm);
        let power = terms.exp(2, place);
        let facts = [terms.ge(place, 0), terms.lt(place, self.bits), terms.eq(x, power)];
        Some(terms.and(&facts))
    }

    /// What it is if an operand turns out to be a mask, or the two lie on either side of a power.
    fn cases(&self, simplifier: &mut Simplifier) -> Vec<Term> {
        let mut found = Vec::new();
        for [x, y] in self.both_ways(simplifier) {
            let poly = simplifier.poly(y);
            let bound = simplifier.range(&poly).high.filter(|high| high.bits() < self.bits);
            let width = &mut Width { terms: simplifier.algebra.terms, bits: self.bits };
            let mut edges = powers_in(width.terms, x);
            edges.extend(bound.map(|high| width.terms.int(two_to(high.bits()))));
            for edge in edges {
                let apart = [width.terms.divides(edge, x), width.terms.lt(y, edge)];
                let is_empty = width.terms.eq(self.unknown, 0);
                found.push(width.terms.implies(&apart, is_empty));
            }
            for power in powers_in(width.terms, y) {
                // A word that depends on more than the power is seldom its mask.
                if width.terms.variables(&[y]).len() > width.terms.variables(&[power]).len() {
                    continue;
                }
                for shape in Shape::ALL {
                    let (own, kept) = (shape.power(width, y), shape.kept(width.terms, x, power));
                    let (fits, value) =
                        (width.terms.eq(own, power), width.terms.eq(self.unknown, kept));
                    found.push(width.terms.implies(&[fits], value));
                }
            }
        }
        found
    }
}

fn powers_in(terms: &Terms, term: Term) -> Vec<Term> {
    let parts = terms.subterms(&[term], |_| true).into_iter();
    let is_power = |&part: &Term| terms.op(part) == Op::Exp && is_power_of_two(terms, part);
    parts.filter(is_power).take(MAX_POWERS).collect()
}

/// Facts about some of the `open` conjunctions, which are then open no more. One definition may
/// lead to another, so cases come last.
pub fn lemmas(simplifier: &mut Simplifier, open: &mut Vec<Conjunction>) -> Vec<Term> {
    let mut found = Vec::new();
    open.retain(|it| it.definition(simplifier).map(|formula| found.push(formula)).is_none());
    if found.is_empty() {
        found.extend(open.drain(..).flat_map(|it| it.cases(simplifier)));
    }
    found.into_iter().map(|formula| simplifier.formula(formula, true)).collect()
}
