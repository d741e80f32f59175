//! Reads a model of the abstraction back from Z3.

use super::expressions::Expressions;
use super::translate::Translator;
use crate::language::limits::MAX_PRINTED_BYTES;
use crate::limits::deep;
use crate::number::{self, Int, RBig};
use crate::print;
use crate::term::{Array, Datatype, Features, Function, Map, Model, Op, Otherwise, Sort, Term};
use crate::term::{Origin, Terms, Value};
use std::sync::Arc;
use z3::FuncInterp;
use z3::ast::{Ast, Dynamic};

/// A model in which `exp` may be any function.
pub struct Candidate<'a> {
    pub(super) model: z3::Model,
    pub(super) translator: &'a mut Translator,
    /// The numbers of the elements of each uninterpreted sort.
    elements: Map<Sort, Map<Dynamic, u32>>,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(model: z3::Model, translator: &'a mut Translator) -> Self {
        Self { model, translator, elements: Map::default() }
    }

    pub fn int(&mut self, terms: &Terms, term: Term) -> Option<Int> {
        match terms.as_int(term) {
            Some(value) => Some(value.clone()),
            None => integer(&self.model.eval(&self.translator.term(terms, term), true)?),
        }
    }

    pub fn truth(&mut self, terms: &Terms, formula: Term) -> Option<bool> {
        self.model.eval(&self.translator.formula(terms, formula), true)?.as_bool()
    }

    fn value(&mut self, terms: &Terms, term: Term) -> Option<Value> {
        let value = self.model.eval(&self.translator.term(terms, term), true)?;
        self.read(&value, terms.sort(term))
    }

    /// What it says about the symbols and the open cases in `subterms`.
    pub fn model(&mut self, terms: &Terms, subterms: &[Term]) -> Option<Model> {
        let (mut model, mut is_quantified) = (Model::default(), false);
        for &term in subterms {
            match terms.op(term) {
                Op::Var(symbol) if terms.declaration(symbol).is_bound() => is_quantified = true,
                Op::Var(symbol) => _ = model.constants.insert(symbol, self.value(terms, term)?),
                Op::Apply(symbol)
                    if terms.declaration(symbol).is_free()
                        && terms.unfolding(symbol).is_none()
                        && !model.functions.contains_key(&symbol) =>
                {
                    let table = self.model.get_func_interp(self.translator.function(terms, symbol));
                    let declaration = terms.declaration(symbol);
                    let function = self.function(table, &declaration.parameters, &declaration.sort);
                    model.functions.insert(symbol, function?);
                }
                _ => self.add_open_case(terms, term, &mut model)?,
            }
        }
        if is_quantified {
            let sorts = &self.translator.sorts;
            let universes = self.model.sort_universes();
            let sizes =
                universes.filter_map(|(sort, all)| Some((sorts.own(&sort)?, all.len() as u32)));
            model.universes =
                sizes.filter(|(sort, _)| matches!(sort, Sort::Uninterpreted(_))).collect();
        }
        Some(model)
    }

    fn add_open_case(&mut self, terms: &Terms, term: Term, model: &mut Model) -> Option<()> {
        let Some(op) = terms.open_case(term) else { return Some(()) };
        let (args, sort) = (terms.args(term), terms.sort(term));
        let entry = match terms.op(term) {
            _ if terms.has(term, Features::BOUND_VARIABLE) => None,
            Op::Pow if !self.int(terms, args[0])?.is_zero() => return Some(()),
            Op::Pow => {
                let by_zero = self.model.eval(&z3::ast::Int::from_i64(1).div(0), true)?;
                Some((Value::Int(Int::ONE), Value::Int(integer(&by_zero.into())?)))
            }
            Op::Apply(selector) => {
                match (self.value(terms, args[0])?, &terms.declaration(selector).origin) {
                    (Value::Data(data), Origin::Selector(own, _)) if data.0 == *own => {
                        return Some(());
                    }
                    (subject, _) => Some((subject, self.value(terms, term)?)),
                }
            }
            _ if self.value(terms, args[1])? != Value::any_of(sort) => return Some(()),
            _ => Some((self.value(terms, args[0])?, self.value(terms, term)?)),
        };
        let function = model.open_cases.entry(op).or_insert_with(|| {
            let table = self.table_of_open_case(terms, term, op);
            let function = self.function(table, &[terms.sort(args[0]).clone()], sort);
            function.unwrap_or_else(|| Function::any_to(sort))
        });
        function.entries.extend(entry.map(|(subject, result)| (vec![subject], result)));
        Some(())
    }

    fn table_of_open_case(&mut self, terms: &Terms, term: Term, op: Op) -> Option<FuncInterp> {
        let function = match print::name_of_division(op) {
            Some(name) => self.model.iter().find(|function| function.name() == name)?,
            None => self.translator.term(terms, term).safe_decl().ok()?,
        };
        self.model.get_func_interp(&function)
    }

    /// Z3's division by zero has one more parameter, which is 0.
    fn function(
        &mut self,
        table: Option<FuncInterp>,
        parameters: &[Sort],
        sort: &Sort,
    ) -> Option<Function> {
        let mut function = Function::any_to(sort);
        let Some(table) = table else { return Some(function) };
        for entry in table.get_entries() {
            let args = entry.get_args();
            let args = args.iter().zip(parameters).map(|(arg, sort)| self.read(arg, sort));
            let args = args.collect::<Option<_>>()?;
            function.entries.insert(args, self.read(&entry.get_value(), sort)?);
        }
        if let Some(otherwise) = table.get_else() {
            function.otherwise = match self.read(&otherwise, sort) {
                Some(value) => Otherwise::Value(value),
                None => Otherwise::Lambda(Expressions::function(self, parameters, &otherwise)?),
            };
        }
        Some(function)
    }

    /// Nothing if `value` is no value.
    pub(super) fn read(&mut self, value: &Dynamic, sort: &Sort) -> Option<Value> {
        let as_text = || Value::Opaque(value.to_string().into());
        match sort {
            Sort::Bool => value.as_bool()?.as_bool().map(Value::Bool),
            Sort::Int => integer(value).map(Value::Int),
            Sort::Real => rational(value).map(Value::Real).or_else(|| {
                (value.is_const() && value.to_string().starts_with("(root-obj")).then(as_text)
            }),
            Sort::Uninterpreted(_) => (value.is_const() && value.decl().name().contains("!val!"))
                .then(|| {
                    let elements = self.elements.entry(sort.clone()).or_default();
                    let next = elements.len() as u32;
                    Value::Element(*elements.entry(value.clone()).or_insert(next))
                }),
            Sort::Array(sorts) => match self.array(value, sorts) {
                Some(array) => Some(Value::Array(Arc::new(array))),
                None => Expressions::array(self, &sorts.0, value).map(Value::Mapping),
            },
            Sort::BitVec(_) => word(value).map(Value::Bits),
            Sort::Datatype(datatype) => self.data(value, sort, datatype),
            Sort::Foreign(name) if **name == "String" && value.is_app() && !value.is_const() => {
                characters(value).map(|text| Value::Opaque(format!("\"{text}\"").into()))
            }
            Sort::Foreign(_) => has_only_theory_symbols(value).then(as_text),
        }
    }

    fn data(&mut self, value: &Dynamic, sort: &Sort, datatype: &Datatype) -> Option<Value> {
        self.translator.sorts.datatype(sort)?;
        let head = value.safe_decl().ok()?.name();
        let number = datatype.member().constructors.iter().position(|own| own.name == head)?;
        let (children, sorts) = (value.children(), datatype.field_sorts(number));
        let fields =
            children.iter().zip(&sorts).map(|(field, sort)| deep(|| self.read(field, sort)));
        let fields: Vec<Value> = fields.collect::<Option<_>>()?;
        (children.len() == sorts.len()).then(|| Value::data(number, fields))
    }

    fn array(&mut self, value: &Dynamic, (index, element): &(Sort, Sort)) -> Option<Array> {
        let mut stores = Vec::new();
        let mut rest = value.clone();
        while rest.safe_decl().ok()?.name() == "store" {
            stores.push((rest.nth_child(1)?, rest.nth_child(2)?));
            rest = rest.nth_child(0)?;
        }
        let otherwise = if let Some(function) = rest.as_array()?.as_array_func_decl() {
            let table = self.model.get_func_interp(&function)?;
            for entry in table.get_entries() {
                stores.push((entry.get_args().pop()?, entry.get_value()));
            }
            table.get_else()?
        } else {
            rest.nth_child(0).filter(|_| rest.decl().name() == "const")?
        };
        let mut array = Array::constant(index, self.read(&otherwise, element)?);
        for (at, stored) in stores.iter().rev() {
            array.store(self.read(at, index)?, self.read(stored, element)?);
        }
        Some(array)
    }
}

/// Ours, and the functions that Z3 makes up for a model, go by number.
pub(super) fn is_numbered(name: &str) -> bool {
    name.starts_with("k!")
}

/// What stands between the quotes of a string, which Z3 may abbreviate in ways of its own.
fn characters(string: &Dynamic) -> Option<String> {
    let (head, parts) = (string.safe_decl().ok()?.name(), string.children());
    let text = match (&*head, &parts[..]) {
        (_, []) => string.to_string().strip_prefix('"')?.strip_suffix('"')?.to_owned(),
        ("str.++", _) => {
            parts.iter().map(|part| deep(|| characters(part))).collect::<Option<_>>()?
        }
        (_, [part, count]) if head.ends_with(".power") => {
            let (part, count) = (characters(part)?, usize::try_from(integer(count)?).ok()?);
            (part.len().checked_mul(count)? <= MAX_PRINTED_BYTES).then(|| part.repeat(count))?
        }
        _ => return None,
    };
    Some(text)
}

fn has_only_theory_symbols(value: &Dynamic) -> bool {
    value.safe_decl().is_ok_and(|head| !is_numbered(&head.name()))
        && value.children().iter().all(|child| deep(|| has_only_theory_symbols(child)))
}

fn integer(value: &Dynamic) -> Option<Int> {
    if value.kind() != z3::AstKind::Numeral {
        return None;
    }
    match value.as_int()?.as_i64() {
        Some(small) => Some(small.into()),
        None => Some(rational(value)?.into_parts().0.into()),
    }
}

fn word(value: &Dynamic) -> Option<Int> {
    let word = value.as_bv().filter(|_| value.kind() == z3::AstKind::Numeral)?;
    integer(&word.to_int(false).simplify().into())
}

/// Z3 prints numerals as `3`, `3.0`, `(- 3)` or `(- (/ 3.0 4.0))`.
fn rational(value: &Dynamic) -> Option<RBig> {
    let text = (value.kind() == z3::AstKind::Numeral).then(|| value.to_string())?;
    let words = text.split(|c: char| c.is_whitespace() || "()-/".contains(c));
    let mut numbers = words
        .filter(|word| !word.is_empty())
        .map(|word| number::from_digits(word.strip_suffix(".0").unwrap_or(word).as_bytes()));
    let (numerator, denominator) = (numbers.next()??, numbers.next().unwrap_or(Some(Int::ONE))?);
    let magnitude = number::ratio(&numerator, &denominator);
    Some(if text.contains('-') { -magnitude } else { magnitude })
}
