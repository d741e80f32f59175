//! Writes what a model says into terms.

use super::{Part, datatype_function, word};
use crate::limits::deep;
use crate::term::{Args, Declaration, Function, Lambda, Map, Model, Op, Origin, Otherwise};
use crate::term::{Sort, Term, Terms, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Replaces each free symbol by its value or its table, and fills in the open cases. Calls of a
/// function that is unfolded stay.
pub struct Interpreter<'a> {
    model: &'a Model,
    kept: &'a [Term],
    images: Map<Term, Term>,
    /// A new constant stands for each array that has no term.
    pub mappings: BTreeMap<Arc<Lambda>, Term>,
    /// The operators whose open case was filled in.
    pub open_cases: BTreeSet<Op>,
    /// The operators whose open case is not to be filled in.
    pub left_open: BTreeSet<Op>,
}

/// The term for an element of the model's uninterpreted `sort`.
pub fn element(terms: &mut Terms, number: u32, sort: &Sort) -> Term {
    let name = format!("@{number}");
    terms.theory_term(Declaration::new(&name, vec![], sort.clone(), Origin::Element(number)), &[])
}

/// A term that has `value` in every model, if there is one.
pub fn literal(terms: &mut Terms, value: &Value, sort: &Sort) -> Option<Term> {
    let model = Model::default();
    let mut interpreter = Interpreter::new(&model, &[]);
    let term = interpreter.value(terms, value, sort);
    interpreter.stands_alone(terms, term).then_some(term)
}

/// `body` as a function of `parameters`, with all else as in `model`.
pub fn lambda(
    terms: &mut Terms,
    parameters: &[Term],
    body: Term,
    model: &Model,
) -> Option<Arc<Lambda>> {
    let body = Interpreter::new(model, parameters).term(terms, body);
    Lambda::new(terms, parameters, body)
}

impl<'a> Interpreter<'a> {
    /// The variables in `kept` stay too.
    pub fn new(model: &'a Model, kept: &'a [Term]) -> Self {
        let (images, mappings, open_cases, left_open) = Default::default();
        Self { model, kept, images, mappings, open_cases, left_open }
    }

    /// Saves writing out a table for `term`, which is known to have `value`.
    pub fn assume(&mut self, terms: &mut Terms, term: Term, value: &Value) {
        let image = self.value(terms, value, &terms.sort(term).clone());
        self.images.insert(term, image);
    }

    pub fn term(&mut self, terms: &mut Terms, root: Term) -> Term {
        let mut images = std::mem::take(&mut self.images);
        let image = terms.rebuild(root, &mut images, &mut |terms, term| self.node(terms, term));
        self.images = images;
        image
    }

    /// Whether a term that this made means the same without the model.
    pub fn stands_alone(&self, terms: &Terms, root: Term) -> bool {
        terms.is_closed(root, self.kept) && terms.elements(&[root]).is_empty()
    }

    fn node(&mut self, terms: &mut Terms, term: Term) -> Term {
        let (args, sort) = (terms.owned_args(term), terms.sort(term).clone());
        if let Some(op) = terms.open_case(term).filter(|op| !self.left_open.contains(op)) {
            return self.total(terms, term, op);
        }
        match terms.op(term) {
            // The functions that they were about are gone.
            Op::Patterned => args[0],
            Op::Select => match self.mappings.iter().find(|(_, own)| **own == args[0]) {
                Some((lambda, _)) => lambda.apply(terms, &args[1..]),
                None => term,
            },
            Op::Var(symbol) | Op::Apply(symbol)
                if terms.declaration(symbol).is_free()
                    && terms.unfolding(symbol).is_none()
                    && !self.kept.contains(&term) =>
            {
                match (self.model.constants.get(&symbol), self.model.functions.get(&symbol)) {
                    (Some(value), _) => self.value(terms, value, &sort),
                    (_, function) => self.table(terms, function, &args, &sort),
                }
            }
            _ => term,
        }
    }

    /// `term`, with what the model says where it meets the open case of `op`.
    fn total(&mut self, terms: &mut Terms, term: Term, op: Op) -> Term {
        let (args, sort) = (terms.owned_args(term), terms.sort(term).clone());
        let (is_open, subject) = match (terms.op(term), terms.sort(args[0]).clone()) {
            (Op::Pow, _) => {
                let conditions = [terms.eq(args[0], 0), terms.lt(args[1], 0)];
                (terms.and(&conditions), terms.int(1))
            }
            (Op::Apply(selector), Sort::Datatype(datatype)) => {
                let Origin::Selector(constructor, _) = terms.declaration(selector).origin else {
                    unreachable!("no other function has an open case")
                };
                let tester = datatype_function(terms, &datatype, Part::Tester(constructor));
                let fits = terms.make(Op::Apply(tester), &args);
                (terms.not(fits), args[0])
            }
            _ => {
                let zero = self.value(terms, &Value::any_of(&sort), &sort);
                (terms.eq(args[1], zero), args[0])
            }
        };
        self.open_cases.insert(op);
        let chosen = self.table(terms, self.model.open_cases.get(&op), &[subject], &sort);
        terms.ite(is_open, chosen, term)
    }

    fn table(
        &mut self,
        terms: &mut Terms,
        function: Option<&Function>,
        args: &[Term],
        sort: &Sort,
    ) -> Term {
        let Some(Function { entries, otherwise }) = function else {
            return self.value(terms, &Value::any_of(sort), sort);
        };
        let mut table = match otherwise {
            Otherwise::Value(value) => self.value(terms, value, sort),
            Otherwise::Lambda(lambda) => lambda.apply(terms, args),
        };
        // The first entry that fits counts, as in the printed model.
        for (point, result) in entries.iter().rev() {
            let agrees = |(&arg, value): (&Term, &Value)| {
                let value = self.value(terms, value, &terms.sort(arg).clone());
                terms.eq(arg, value)
            };
            let tests: Args = args.iter().zip(point).map(agrees).collect();
            let (is_here, result) = (terms.and(&tests), self.value(terms, result, sort));
            table = terms.ite(is_here, result, table);
        }
        table
    }

    pub fn value(&mut self, terms: &mut Terms, value: &Value, sort: &Sort) -> Term {
        match (value, sort) {
            (&Value::Bool(truth), _) => truth.into(),
            (Value::Int(value), _) => terms.int(value),
            (Value::Real(value), _) => terms.real(value.clone()),
            (&Value::Element(number), _) => element(terms, number, sort),
            (Value::Bits(value), &Sort::BitVec(width)) => {
                word(terms, value, width as usize).expect("the sort has this width")
            }
            (Value::Array(array), Sort::Array(sorts)) => {
                let everywhere = deep(|| self.value(terms, array.otherwise(), &sorts.1));
                let mut term = terms.make_sorted(Op::ConstArray, &[everywhere], sort.clone());
                for (index, element) in array.entries() {
                    let index = deep(|| self.value(terms, index, &sorts.0));
                    let element = deep(|| self.value(terms, element, &sorts.1));
                    term = terms.make(Op::Store, &[term, index, element]);
                }
                term
            }
            (Value::Mapping(lambda), _) => {
                let constant = || terms.variable("array", sort.clone());
                *self.mappings.entry(lambda.clone()).or_insert_with(constant)
            }
            (Value::Data(data), Sort::Datatype(datatype)) => {
                let fields = data.1.iter().zip(datatype.field_sorts(data.0));
                let args: Args =
                    fields.map(|(field, sort)| deep(|| self.value(terms, field, &sort))).collect();
                let constructor = datatype_function(terms, datatype, Part::Constructor(data.0));
                terms.make(Op::Apply(constructor), &args)
            }
            // Z3 reads it from the very text that is printed.
            (Value::Opaque(text), _) => terms
                .theory_term(Declaration::new(text, vec![], sort.clone(), Origin::Foreign), &[]),
            (Value::Array(_) | Value::Bits(_) | Value::Data(_), _) => {
                unreachable!("a value has its sort")
            }
        }
    }
}
