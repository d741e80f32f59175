//! The ground terms that are tried as values of a universal variable.

use crate::language::literal;
use crate::term::{Features, Op, Sort, Term, Terms, Value};

/// The terms of the problem that have the sort of `variable`, the most likely first.
pub fn atoms(terms: &mut Terms, variable: Term, body: Term, ground: &[Term]) -> Vec<Term> {
    let sort = terms.sort(variable).clone();
    let mut found = match sort {
        Sort::Int => vec![terms.int(0), terms.int(1)],
        _ => Vec::from_iter(literal(terms, &Value::any_of(&sort), &sort)),
    };
    let is_closed = |term: &Term| !terms.has(*term, Features::BOUND_VARIABLE);
    found.extend(terms.variables(&[body]).into_iter().filter(is_closed));
    found.extend(terms.variables(ground).iter().rev());
    // The largest closed parts of the body say most about it.
    let open = terms.subterms(&[body], |term| !is_closed(&term));
    found.extend(open.into_iter().flat_map(|term| terms.args(term)).copied().filter(is_closed));
    found.extend(terms.subterms(ground, |_| true));
    found.retain(|&term| *terms.sort(term) == sort);
    found
}

/// What undoes an operation of `body` on an integer: sums and differences of `atoms`, their
/// quotients by its factors and multiples of its divisors, and all these under its moduli.
pub fn combinations(terms: &mut Terms, atoms: &[Term], body: Term) -> Vec<Term> {
    const MAX_OPERANDS: usize = 2;
    let is_open = |term| terms.has(term, Features::BOUND_VARIABLE);
    let open = terms.subterms(&[body], is_open);
    let operands = |op| {
        let uses = open.iter().filter(|&&term| terms.op(term) == op);
        let args = uses.flat_map(|&term| &terms.args(term)[usize::from(op != Op::Mul)..]);
        let mut closed = Vec::from_iter(args.copied().filter(|&arg| !is_open(arg)));
        closed.retain(|&arg| *terms.sort(arg) == Sort::Int);
        closed.dedup();
        closed.truncate(MAX_OPERANDS);
        closed
    };
    let [factors, divisors, moduli] = [Op::Mul, Op::Div, Op::Mod].map(operands);
    let mut found = Vec::new();
    for (at, &right) in atoms.iter().enumerate().skip(1) {
        found.extend(factors.iter().map(|&factor| terms.div(right, factor)));
        found.extend(divisors.iter().map(|&divisor| terms.mul(right, divisor)));
        for &left in &atoms[..at] {
            found.extend([terms.sub(left, right), terms.sub(right, left), terms.add(left, right)]);
        }
    }
    let plain = found.clone();
    for modulus in moduli {
        found.extend(plain.iter().map(|&term| terms.modulo(term, modulus)));
    }
    found
}
