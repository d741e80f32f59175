//! Checks a model: with its definitions put in, each assertion must come out as `true`.

use crate::failure::{Result, rejected, unreadable};
use crate::problem::Assertion;
use crate::reader::{Function, Meaning, Reader, Scope, Typed};
use crate::sexpr::Sexpr::{self, List, Word};
use crate::terms::{FALSE, Op, Sort, TRUE, Term, Terms};
use std::collections::HashMap;

#[derive(Default)]
struct Model {
    /// Of the declared symbols, and of the three divisions where the divisor is 0.
    definitions: HashMap<Op, Function>,
    values: HashMap<Term, Term>,
}

pub fn check<'a>(
    terms: &mut Terms,
    scope: &Scope<'a>,
    assertions: &[Assertion],
    items: &[Sexpr<'a>],
) -> Result<()> {
    let [List(definitions)] = items else { return unreadable("expected one list of definitions") };
    let mut model = Model::default();
    for definition in definitions {
        let [Word("define-fun"), name, List(variables), sort, body] = definition.list()? else {
            return definition.expected("a definition");
        };
        let mut empty = Scope::default();
        let mut reader = Reader::new(terms, &mut empty);
        let function = reader.sort(sort).and_then(|sort| reader.function(variables, sort, body));
        function
            .and_then(|function| model.define(terms, scope, name.symbol()?, function))
            .map_err(|failure| failure.within(format_args!("the definition of `{name}`")))?;
    }
    for (formula, line) in assertions {
        let verdict = formula.clone().and_then(|formula| match model.value(terms, formula)? {
            TRUE => Ok(()),
            FALSE => rejected("it is false in the model"),
            _ => unreadable("its value depends on a quantifier, or on a number that is too large"),
        });
        verdict.map_err(|failure| failure.within(format_args!("the assertion at line {line}")))?;
    }
    Ok(())
}

impl Model {
    fn define(
        &mut self,
        terms: &Terms,
        scope: &Scope,
        name: &str,
        function: Function,
    ) -> Result<()> {
        let signature = |function: &Function| {
            let parameters = function.parameters.iter().map(|&parameter| terms.sort(parameter));
            Vec::from_iter(parameters.chain([function.body.sort]))
        };
        let declared = match scope.names.get(name) {
            Some(Meaning::Function(own)) if own.is_declared => {
                Some((terms.node(own.body.term).op.clone(), signature(own)))
            }
            _ => None,
        };
        let division = match name {
            "div0" => Some((Op::Div, vec![Sort::Int; 3])),
            "mod0" => Some((Op::Mod, vec![Sort::Int; 3])),
            "/0" => Some((Op::Ratio, vec![Sort::Real; 3])),
            _ => None,
        };
        let mut subjects = declared.into_iter().chain(division);
        let Some((op, sorts)) = subjects.find(|(op, _)| !self.definitions.contains_key(op)) else {
            return rejected("the problem does not declare it, or the model has defined it before");
        };
        if sorts.iter().any(|sort| matches!(sort, Sort::Opaque(_))) {
            return unreadable("its sort is outside the logic of models");
        } else if sorts != signature(&function) {
            return rejected("its sort is not the declared one");
        }
        self.definitions.insert(op, function);
        Ok(())
    }

    fn value(&mut self, terms: &mut Terms, term: Term) -> Result<Term> {
        if let Some(&value) = self.values.get(&term) {
            return Ok(value);
        } else if terms.bound_sort(term).is_some() {
            self.values.insert(term, term);
            return Ok(term);
        }
        let node = terms.node(term);
        let mut value = terms.map_parts(term, &mut |terms, part| self.value(terms, part))?;
        let args = Vec::from_iter(node.args.iter().map(|arg| self.values[arg]));
        let is_open = match node.op {
            Op::Symbol(_) => true,
            Op::Div | Op::Mod | Op::Ratio => args[1] == terms.number(0)?,
            _ => false,
        };
        if is_open {
            let args =
                Vec::from_iter(args.iter().map(|&term| Typed { term, sort: terms.sort(term) }));
            value = match (self.definitions.get(&node.op), &node.op) {
                (Some(function), _) => function.call(terms, &args)?.term,
                (None, Op::Symbol(_)) => {
                    return rejected("the model leaves out one of its symbols");
                }
                (None, _) => terms.number(0)?,
            };
            if !matches!(value, TRUE | FALSE) && terms.as_number(value).is_none() {
                return unreadable("a definition of the model gives no value that can be computed");
            }
        }
        self.values.insert(term, value);
        Ok(value)
    }
}
