//! A model as definitions of the user's symbols.

use super::term::{names_in, unused_stem};
use super::{Symbol, Valued, list};
use crate::language::standardise;
use crate::term::{self, Function, Lambda, Model, Op, Origin, Otherwise, Sort, Term, Terms, Value};
use crate::term::{Constructor, Datatype, Member};
use std::collections::BTreeMap;

/// The reply to `get-model`, which defines `symbols`. No parameter hides one of the `names`.
pub fn model<'n>(
    terms: &Terms,
    model: &Model,
    symbols: impl Iterator<Item = term::Symbol>,
    names: impl Iterator<Item = &'n [u8]>,
) -> String {
    let (x, terms) = (&unused_stem(b'x', names), &*terms.under(model));
    let mut text = String::from("(\n");
    for (sort, &size) in &model.universes {
        let elements =
            (0..size).map(|number| format!(" {}", Valued(&Value::Element(number), sort)));
        let line = format!("  ; universe of {sort}:{}", String::from_iter(elements));
        text += &(line.replace(['\n', '\r'], " ") + "\n");
    }
    text.extend(model.carriers.0.iter().map(|(_, datatype)| carrier(datatype)));
    text += &called_functions(model);
    for symbol in symbols {
        let term::Declaration { name, parameters, sort, .. } = terms.declaration(symbol);
        let body = match (model.constants.get(&symbol), model.functions.get(&symbol)) {
            (Some(value), _) => Valued(value, sort).to_string(),
            (_, Some(function)) => table(x, function, parameters, sort),
            _ => Valued(&Value::any_of(sort), sort).to_string(),
        };
        text += &definition(x, name, parameters, sort, &body);
    }
    for (&op, function) in &model.open_cases {
        text += &open_case(x, terms, op, function);
    }
    text + ")"
}

fn carrier(datatype: &Datatype) -> String {
    let Member { name, constructors, .. } = datatype.member();
    let constructor = |(number, Constructor { name, fields }): (usize, &Constructor)| {
        let fields = fields.iter().zip(datatype.field_sorts(number));
        let fields = fields.map(|((name, _), sort)| format!("({} {sort})", Symbol(name)));
        list(std::iter::once(Symbol(name).to_string()).chain(fields))
    };
    let constructors = list(constructors.iter().enumerate().map(constructor));
    format!("  (declare-datatype {} {constructors})\n", Symbol(name))
}

/// Division by zero goes by the names that Z3 gives it.
pub fn name_of_division(op: Op) -> Option<&'static str> {
    match op {
        Op::Div => Some("div0"),
        Op::Mod => Some("mod0"),
        Op::RealDiv => Some("/0"),
        _ => None,
    }
}

fn open_case(x: &str, terms: &Terms, op: Op, function: &Function) -> String {
    let sort = terms.open_sort(op);
    if let Op::Apply(selector) = op
        && let term::Declaration { name, parameters, origin, .. } = terms.declaration(selector)
        && let (&Origin::Selector(number, _), [Sort::Datatype(datatype)]) =
            (origin, &parameters[..])
    {
        // A definition is not recursive, so within it the name still means the selector.
        let constructor = Symbol(&datatype.member().constructors[number].name);
        let (field, otherwise) = (Symbol(name), table(x, function, parameters, &sort));
        let body = format!("(ite ((_ is {constructor}) {x}0) ({field} {x}0) {otherwise})");
        return definition(x, name, parameters, &sort, &body);
    }
    let name = name_of_division(op).unwrap_or_default();
    let parameters = [sort.clone(), sort.clone()];
    definition(x, name, &parameters, &sort, &table(x, function, &parameters, &sort))
}

/// The definitions of the recursive functions that the model's own call.
fn called_functions(model: &Model) -> String {
    let mut definitions = BTreeMap::new();
    for function in model.functions.values() {
        let Otherwise::Lambda(lambda) = &function.otherwise else { continue };
        let mut terms = lambda.terms.clone();
        let mut roots = vec![lambda.body];
        roots.extend(terms.needed_definitions(&roots).into_iter().map(|(_, axiom)| axiom));
        standardise(&mut terms, &mut roots);
        // Those that come from the standard forms are new, and the others are at hand in that form.
        let added = terms.needed_definitions(&roots).into_iter();
        let added = added.filter(|&(symbol, _)| lambda.terms.definition(symbol).is_none());
        for axiom in added.map(|(_, axiom)| axiom).chain(roots[1..].iter().copied()) {
            definitions.extend(super::term::recursive_function(&terms, axiom));
        }
    }
    if definitions.is_empty() {
        return String::new();
    }
    format!("  (define-funs-rec {} {})\n", list(definitions.keys()), list(definitions.values()))
}

/// The name of a parameter is `x` and its number.
fn definition(x: &str, name: &str, parameters: &[Sort], sort: &Sort, body: &str) -> String {
    let parameters = parameters.iter().enumerate().map(|(i, sort)| format!("({x}{i} {sort})"));
    format!("  (define-fun {} {} {sort} {body})\n", Symbol(name), list(parameters))
}

fn table(x: &str, function: &Function, parameters: &[Sort], sort: &Sort) -> String {
    let mut text = String::new();
    for (args, result) in &function.entries {
        let tests: Vec<String> = (args.iter().zip(parameters).enumerate())
            .map(|(i, (arg, sort))| format!("(= {x}{i} {})", Valued(arg, sort)))
            .collect();
        let test = match tests.as_slice() {
            [only] => only.clone(),
            _ => format!("(and {})", tests.join(" ")),
        };
        text += &format!("(ite {test} {} ", Valued(result, sort));
    }
    match &function.otherwise {
        Otherwise::Value(value) => text += &Valued(value, sort).to_string(),
        Otherwise::Lambda(lambda) => text += &body(x, lambda),
    }
    text + &")".repeat(function.entries.len())
}

fn body(x: &str, lambda: &Lambda) -> String {
    let mut terms = lambda.terms.clone();
    let named =
        |(at, &own): (usize, &Term)| terms.variable(&format!("{x}{at}"), terms.sort(own).clone());
    let parameters: Vec<Term> = lambda.parameters.iter().enumerate().map(named).collect();
    let mut roots = [terms.substitute(lambda.body, &lambda.parameters, &parameters)];
    standardise(&mut terms, &mut roots);
    super::for_log(&terms, roots[0])
}

/// An array over `index` by its elements, in Z3's notation.
pub(super) fn mapping(index: &Sort, lambda: &Lambda) -> String {
    let calls = lambda.terms.subterms(&[lambda.body], |term| !lambda.terms.is_var(term));
    let x = unused_stem(b'x', names_in(&lambda.terms, calls));
    format!("(lambda (({x}0 {index})) {})", body(&x, lambda))
}
