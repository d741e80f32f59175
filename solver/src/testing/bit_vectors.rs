//! Exact evaluation gives each function on bit-vectors the value that Z3 does.

use crate::backend::{Backend, Procedure, Reading, Reply, Session, Strategy};
use crate::check::Options;
use crate::language::{apply_theory, word};
use crate::limits::{Stop, worker};
use crate::term::bits::{NAMES, Signature, named};
use crate::term::{Evaluator, Model, Term, Terms, Value};

const WIDTH: usize = 3;

/// That `name` has our value, for all arguments of a small width.
fn table(terms: &mut Terms, name: &str) -> Term {
    let (indices, arity): (&[usize], _) = match named(name).unwrap().signature {
        Signature::Extraction => (&[2, 1], 1),
        Signature::Extension
        | Signature::Repetition
        | Signature::Rotation
        | Signature::FromInteger => (&[4], 1),
        Signature::Unary | Signature::Property | Signature::Reduction | Signature::ToInteger => {
            (&[], 1)
        }
        _ => (&[], 2),
    };
    let mut rows = Vec::new();
    for code in 0..1 << (WIDTH * arity) {
        let mut args: Vec<Term> = (0..arity)
            .map(|at| word(terms, &(code >> (WIDTH * at)).into(), WIDTH).unwrap())
            .collect();
        if name == "int_to_bv" {
            args[0] = terms.int(7 * code - 20);
        }
        let call = apply_theory(terms, name, indices, &mut args).unwrap();
        let value =
            match (Evaluator::new(terms, &Model::default()).value(call).unwrap(), terms.sort(call))
            {
                (Value::Bits(value), &crate::term::Sort::BitVec(width)) => {
                    word(terms, &value, width as usize).unwrap()
                }
                (Value::Int(value), _) => terms.int(value),
                (value, _) => (value == Value::Bool(true)).into(),
            };
        rows.push(terms.eq(call, value));
    }
    terms.and(&rows)
}

#[test]
fn every_function_on_words_agrees_with_z3() {
    let disagreeing = worker::run(&Stop::default(), || {
        let (options, mut terms) = (Options::default(), Terms::default());
        let _session = Session::start(&options.stop).unwrap();
        let disagrees = |name: &&str| {
            let strategy = Strategy {
                procedure: Procedure::Plain,
                reading: Reading::Ground,
                seed: 0,
                budget: None,
            };
            let (mut backend, agreement) =
                (Backend::new(strategy, &options), table(&mut terms, name));
            let disagreement = terms.not(agreement);
            backend.assert(&terms, &[disagreement]);
            !matches!(backend.check(&terms, &[]), Ok(Reply::Unsat))
        };
        NAMES.iter().copied().filter(disagrees).collect::<Vec<_>>()
    });
    assert_eq!(disagreeing, Ok(Vec::new()));
}
