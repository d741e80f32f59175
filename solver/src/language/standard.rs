//! Our extensions of arithmetic in terms of standard SMT-LIB.

use super::{Equation, define_recursive};
use crate::number::Int;
use crate::term::{Declaration, Op, Origin, Sort, Term, Terms};

/// Rewrites `roots` without `exp`, `int.log2` and `piand`. The first use of either of the last two
/// adds a definition to the pool.
pub fn standardise(terms: &mut Terms, roots: &mut [Term]) {
    terms.rebuild_all(roots, |terms, term| match (terms.op(term), terms.args(term)) {
        (Op::Exp, &[base, exponent]) => {
            let magnitude = match terms.as_int(exponent) {
                Some(value) if *value >= Int::ZERO => exponent,
                _ => terms.make(Op::Abs, &[exponent]),
            };
            terms.make(Op::Pow, &[base, magnitude])
        }
        (Op::Apply(symbol), &[number])
            if matches!(terms.declaration(symbol).origin, Origin::Logarithm) =>
        {
            let function = recursive(terms, "expsmt.lg", ["n"], logarithm);
            terms.make(function, &[number])
        }
        (_, &[width, left, right]) if terms.as_bitwise_and(term).is_some() => {
            let function = recursive(terms, "expsmt.and", ["k", "x", "y"], bitwise_and);
            terms.make(function, &[width, left, right])
        }
        _ => term,
    });
}

/// The function on integers called `name`, which is defined by `body` on first need.
fn recursive<const N: usize>(
    terms: &mut Terms,
    name: &str,
    parameters: [&str; N],
    body: fn(&mut Terms, Op, [Term; N]) -> Term,
) -> Op {
    let declaration = Declaration::new(name, vec![Sort::Int; N], Sort::Int, Origin::Free);
    let function = terms.intern(declaration);
    if terms.definition(function).is_none() {
        let parameters = parameters.map(|name| {
            let symbol = terms.declare(Declaration::new(name, vec![], Sort::Int, Origin::Bound));
            terms.make(Op::Var(symbol), &[])
        });
        let body = body(terms, Op::Apply(function), parameters);
        define_recursive(terms, &[Equation { function, parameters: parameters.into(), body }]);
    }
    Op::Apply(function)
}

fn logarithm(terms: &mut Terms, itself: Op, [number]: [Term; 1]) -> Term {
    let half = terms.div(number, 2);
    let call = terms.make(itself, &[half]);
    let cases = [terms.le(number, 1), terms.int(0), terms.add(call, 1)];
    terms.make(Op::Ite, &cases)
}

fn bitwise_and(terms: &mut Terms, itself: Op, [width, left, right]: [Term; 3]) -> Term {
    let halves = [terms.sub(width, 1), terms.div(left, 2), terms.div(right, 2)];
    let call = terms.make(itself, &halves);
    let last = [terms.divides(2, left), terms.int(0), terms.modulo(right, 2)];
    let (high, low) = (terms.mul(2, call), terms.make(Op::Ite, &last));
    let cases = [terms.le(width, 0), terms.int(0), terms.add(high, low)];
    terms.make(Op::Ite, &cases)
}
