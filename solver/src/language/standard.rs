//! Our extensions of arithmetic in terms of standard SMT-LIB.

use super::{Equation, define_recursive};
use crate::number::Int;
use crate::term::{Declaration, Op, Origin, Sort, Symbol, Term, Terms};

/// Rewrites `roots` without `exp` and `int.log2`. The first logarithm adds a definition to the pool.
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
            let function = logarithm(terms);
            terms.make(Op::Apply(function), &[number])
        }
        _ => term,
    });
}

fn logarithm(terms: &mut Terms) -> Symbol {
    let declaration = Declaration::new("expsmt.lg", vec![Sort::Int], Sort::Int, Origin::Free);
    let function = terms.intern(declaration);
    if terms.definition(function).is_none() {
        let number = terms.declare(Declaration::new("n", vec![], Sort::Int, Origin::Bound));
        let number = terms.make(Op::Var(number), &[]);
        let half = terms.div(number, 2);
        let call = terms.make(Op::Apply(function), &[half]);
        let cases = [terms.le(number, 1), terms.int(0), terms.add(call, 1)];
        let body = terms.make(Op::Ite, &cases);
        define_recursive(terms, &[Equation { function, parameters: vec![number], body }]);
    }
    function
}
