//! Makes a power of reals definite at the values that a model gives to its arguments. Each formula
//! only says that equal arguments give equal powers.

use crate::language::real_power;
use crate::term::{Evaluator, Features, Model, Op, Origin, Term, Terms, Value};

pub fn real_power_cases(terms: &mut Terms, formulas: &[Term], model: &Model) -> Vec<Term> {
    let mut cases = Vec::new();
    for power in terms.subterms(formulas, |term| terms.has(term, Features::APPLICATION)) {
        let (Op::Apply(symbol), &[base, exponent]) = (terms.op(power), terms.args(power)) else {
            continue;
        };
        if !matches!(terms.declaration(symbol).origin, Origin::RealPower) {
            continue;
        }
        for at in 0..2 {
            let mut args = [base, exponent];
            let Ok(Value::Real(value)) = Evaluator::new(terms, model).value(args[at]) else {
                continue;
            };
            let is_fraction = !value.denominator().is_one();
            let (argument, numeral) = (args[at], terms.real(value));
            if argument != numeral && !(at == 1 && is_fraction) {
                args[at] = numeral;
                let (premise, special) =
                    (terms.eq(argument, numeral), real_power(terms, args[0], args[1]));
                let conclusion = terms.eq(power, special);
                cases.push(terms.implies(&[premise], conclusion));
            }
        }
    }
    cases
}
