//! The elements of the uninterpreted sorts that quantifiers range over.

use crate::limits::deep;
use crate::term::{Features, Lambda, Model, Op, Otherwise, Sort, Term, Terms, Universes, Value};

/// Makes each such sort finite, and every finite sort large enough for the values of `model`.
pub fn settle(terms: &Terms, assertions: &[Term], model: &mut Model) {
    let mut universes = std::mem::take(&mut model.universes);
    for part in terms.subterms(assertions, |term| terms.has(term, Features::BOUND_VARIABLE)) {
        if terms.is_var(part) && matches!(terms.sort(part), Sort::Uninterpreted(_)) {
            universes.entry(terms.sort(part).clone()).or_default();
        }
    }
    if universes.is_empty() {
        return;
    }
    universes.values_mut().for_each(|size| *size = (*size).max(1));
    for (&symbol, value) in &model.constants {
        admit(&mut universes, value, &terms.declaration(symbol).sort);
    }
    let selectors = model.open_cases.iter().filter_map(|(op, function)| match op {
        Op::Apply(selector) => Some((selector, function)),
        _ => None,
    });
    for (&symbol, function) in model.functions.iter().chain(selectors) {
        let declaration = terms.declaration(symbol);
        for (args, result) in &function.entries {
            let values =
                args.iter().zip(&declaration.parameters).chain([(result, &declaration.sort)]);
            values.for_each(|(value, sort)| admit(&mut universes, value, sort));
        }
        match &function.otherwise {
            Otherwise::Value(value) => admit(&mut universes, value, &declaration.sort),
            Otherwise::Lambda(lambda) => admit_those_of(&mut universes, lambda),
        }
    }
    model.universes = universes;
}

fn admit(universes: &mut Universes, value: &Value, sort: &Sort) {
    match (value, sort) {
        (&Value::Element(number), _) => {
            universes.entry(sort.clone()).and_modify(|size| *size = (*size).max(number + 1));
        }
        (Value::Array(array), Sort::Array(sorts)) => {
            array.entries().keys().for_each(|index| deep(|| admit(universes, index, &sorts.0)));
            let elements = array.entries().values().chain([array.otherwise()]);
            elements.for_each(|element| deep(|| admit(universes, element, &sorts.1)));
        }
        (Value::Mapping(lambda), _) => admit_those_of(universes, lambda),
        (Value::Data(data), Sort::Datatype(datatype)) => {
            let fields = data.1.iter().zip(datatype.field_sorts(data.0));
            fields.for_each(|(field, sort)| deep(|| admit(universes, field, &sort)));
        }
        _ => {}
    }
}

fn admit_those_of(universes: &mut Universes, Lambda { terms, body, .. }: &Lambda) {
    for (element, number) in terms.elements(&[*body]) {
        admit(universes, &Value::Element(number), terms.sort(element));
    }
}
