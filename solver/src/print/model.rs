//! A model as definitions of the user's symbols.

use super::{Symbol, Valued, list};
use crate::term::{self, Function, Model, Op, Otherwise, Sort, Terms, Value};

/// The reply to `get-model`, which defines `symbols`.
pub fn model(terms: &Terms, model: &Model, symbols: impl Iterator<Item = term::Symbol>) -> String {
    let mut text = String::from("(\n");
    for symbol in symbols {
        let term::Declaration { name, parameters, sort, .. } = terms.declaration(symbol);
        let body = match (model.constants.get(&symbol), model.functions.get(&symbol)) {
            (Some(value), _) => Valued(value, sort).to_string(),
            (_, Some(function)) => table(function, parameters, sort),
            _ => Valued(&Value::any_of(sort), sort).to_string(),
        };
        text += &definition(name, parameters, sort, &body);
    }
    // Division by zero goes by the names that Z3 gives it.
    let divisions = [
        (Op::Div, "div0", Sort::Int),
        (Op::Mod, "mod0", Sort::Int),
        (Op::RealDiv, "/0", Sort::Real),
    ];
    for (op, name, sort) in divisions {
        let Some(results) = model.by_zero.get(&op).filter(|results| !results.is_empty()) else {
            continue;
        };
        let entries = results.iter().map(|(from, to)| (vec![from.clone()], to.clone())).collect();
        let function = Function { entries, otherwise: Otherwise::Value(Value::any_of(&sort)) };
        let parameters = [sort.clone(), sort.clone()];
        text += &definition(name, &parameters, &sort, &table(&function, &parameters, &sort));
    }
    text + ")"
}

fn definition(name: &str, parameters: &[Sort], sort: &Sort, body: &str) -> String {
    let parameters = parameters.iter().enumerate().map(|(i, sort)| format!("(x!{i} {sort})"));
    format!("  (define-fun {} {} {sort} {body})\n", Symbol(name), list(parameters))
}

fn table(function: &Function, parameters: &[Sort], sort: &Sort) -> String {
    let mut text = String::new();
    for (args, result) in &function.entries {
        let tests: Vec<String> = (args.iter().zip(parameters).enumerate())
            .map(|(i, (arg, sort))| format!("(= x!{i} {})", Valued(arg, sort)))
            .collect();
        let test = match tests.as_slice() {
            [only] => only.clone(),
            _ => format!("(and {})", tests.join(" ")),
        };
        text += &format!("(ite {test} {} ", Valued(result, sort));
    }
    match &function.otherwise {
        Otherwise::Value(value) => text += &Valued(value, sort).to_string(),
        Otherwise::Body(body) => text += body,
        Otherwise::Lambda(lambda) => text += &super::for_log(&lambda.terms, lambda.body),
    }
    text + &")".repeat(function.entries.len())
}
