//! Writes what a model says about the free symbols into a term.

use crate::language::{self, Part, datatype_function};
use crate::limits::deep;
use crate::term::{Model, Op, Otherwise, Sort, Symbol, Term, Terms, Value};

/// `root` with each free symbol but those in `kept` replaced by its value or its table. Nothing if
/// some value has no term, as an element of an uninterpreted sort has not.
pub fn interpreted(terms: &mut Terms, root: Term, model: &Model, kept: &[Term]) -> Option<Term> {
    let (mut roots, mut is_complete) = ([root], true);
    terms.rebuild_all(&mut roots, |terms, term| {
        let (Op::Var(symbol) | Op::Apply(symbol)) = terms.op(term) else { return term };
        if !terms.declaration(symbol).is_free() || kept.contains(&term) {
            return term;
        }
        let replacement = match terms.unfolding(symbol) {
            // A definition stays, so it must not depend on the model.
            Some(_) => is_closed(terms, symbol).then_some(term),
            None => meaning(terms, term, symbol, model),
        };
        is_complete &= replacement.is_some();
        replacement.unwrap_or(term)
    });
    is_complete.then_some(roots[0])
}

fn is_closed(terms: &Terms, function: Symbol) -> bool {
    let mut axioms = Vec::from_iter(terms.definition(function).map(|definition| definition.axiom));
    axioms.extend(terms.needed_definitions(&axioms).iter().map(|(_, definition)| definition.axiom));
    terms.subterms(&axioms, |_| true).into_iter().all(|term| match terms.op(term) {
        Op::Var(symbol) | Op::Apply(symbol) => {
            !terms.declaration(symbol).is_free() || terms.unfolding(symbol).is_some()
        }
        _ => true,
    })
}

fn meaning(terms: &mut Terms, term: Term, symbol: Symbol, model: &Model) -> Option<Term> {
    let (sort, args) = (terms.sort(term).clone(), terms.owned_args(term));
    let Some(function) = model.functions.get(&symbol) else {
        return term_of(
            terms,
            model.constants.get(&symbol).unwrap_or(&Value::any_of(&sort)),
            &sort,
        );
    };
    let Otherwise::Value(otherwise) = &function.otherwise else { return None };
    let mut table = term_of(terms, otherwise, &sort)?;
    for (point, result) in &function.entries {
        let agrees = |(&arg, value): (&Term, &Value)| {
            let value = term_of(terms, value, &terms.sort(arg).clone())?;
            Some(terms.eq(arg, value))
        };
        let tests: Vec<Term> = args.iter().zip(point).map(agrees).collect::<Option<_>>()?;
        let (is_here, result) = (terms.and(&tests), term_of(terms, result, &sort)?);
        table = terms.ite(is_here, result, table);
    }
    Some(table)
}

pub fn term_of(terms: &mut Terms, value: &Value, sort: &Sort) -> Option<Term> {
    Some(match (value, sort) {
        (&Value::Bool(truth), _) => truth.into(),
        (Value::Int(value), _) => terms.int(value),
        (Value::Real(value), _) => terms.real(value.clone()),
        (Value::Bits(value), &Sort::BitVec(width)) => {
            language::word(terms, value, width as usize).ok()?
        }
        (Value::Array(array), Sort::Array(sorts)) => {
            let everywhere = term_of(terms, array.otherwise(), &sorts.1)?;
            let mut term = terms.make_sorted(Op::ConstArray, &[everywhere], sort.clone());
            for (index, element) in array.entries() {
                let args =
                    [term, term_of(terms, index, &sorts.0)?, term_of(terms, element, &sorts.1)?];
                term = terms.make(Op::Store, &args);
            }
            term
        }
        (Value::Data(data), Sort::Datatype(datatype)) => {
            let fields = data.1.iter().zip(datatype.field_sorts(data.0));
            let args: Option<Vec<Term>> =
                fields.map(|(field, sort)| deep(|| term_of(terms, field, &sort))).collect();
            let constructor = datatype_function(terms, datatype, Part::Constructor(data.0));
            terms.make(Op::Apply(constructor), &args?)
        }
        _ => return None,
    })
}
