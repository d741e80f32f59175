//! Reads a model of the abstraction back from Z3.

use super::translate::Translator;
use crate::limits::deep;
use crate::number::{self, Int, RBig};
use crate::print::Valued;
use crate::term::Datatype;
use crate::term::Origin;
use crate::term::{
    Array, Features, Function, Map, Model, Op, Otherwise, Sort, Symbol, Term, Terms, Value,
};
use std::collections::BTreeMap;
use std::sync::Arc;
use z3::ast::{Ast, Dynamic};

/// A model in which `exp` may be any function.
pub struct Candidate<'a> {
    model: z3::Model,
    translator: &'a mut Translator,
    elements: Map<String, u32>,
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

    fn value(&mut self, terms: &Terms, term: Term) -> Option<Value> {
        let value = self.model.eval(&self.translator.term(terms, term), true)?;
        Some(self.read(&value, terms.sort(term)))
    }

    /// The values of the symbols in `subterms`, and of the divisions by zero among them.
    pub fn model(&mut self, terms: &Terms, subterms: &[Term]) -> Option<Model> {
        let mut model = Model { is_vouched: self.translator.is_exact(), ..Model::default() };
        for &term in subterms {
            let bound = terms.has(term, Features::BOUND_VARIABLE);
            if !bound && matches!(terms.op(term), Op::Exp | Op::Pow) {
                // Z3 leaves a huge power as it is, and then has not checked what is said about it.
                model.is_vouched &= self.int(terms, term).is_some();
            }
            match (terms.op(term), terms.args(term)) {
                (Op::Var(symbol), _) if !bound => {
                    model.constants.insert(symbol, self.value(terms, term)?);
                }
                (Op::Apply(symbol), args) => match terms.declaration(symbol).origin {
                    Origin::Free
                        if terms.unfolding(symbol).is_none()
                            && !model.functions.contains_key(&symbol) =>
                    {
                        model.functions.insert(symbol, self.function(terms, symbol)?);
                    }
                    // What a selector gives for another constructor is up to the model.
                    Origin::Selector(constructor, _) if !bound => {
                        let subject = self.value(terms, args[0])?;
                        if matches!(&subject, Value::Data(data) if data.0 != constructor) {
                            let otherwise = Otherwise::Value(Value::any_of(terms.sort(term)));
                            let function = model
                                .functions
                                .entry(symbol)
                                .or_insert(Function { entries: BTreeMap::new(), otherwise });
                            function.entries.insert(vec![subject], self.value(terms, term)?);
                        }
                    }
                    _ => {}
                },
                (Op::Pow, &[base, _]) if !bound && self.int(terms, base)?.is_zero() => {
                    let by_zero = self.model.eval(&z3::ast::Int::from_i64(1).div(0), true)?;
                    let entry = (Value::Int(Int::ONE), Value::Int(integer(&by_zero.into())?));
                    model.by_zero.entry(Op::Div).or_default().extend([entry]);
                }
                (op @ (Op::Div | Op::Mod | Op::RealDiv), &[dividend, divisor])
                    if !bound
                        && self.value(terms, divisor)? == Value::any_of(terms.sort(divisor)) =>
                {
                    let entry = (self.value(terms, dividend)?, self.value(terms, term)?);
                    model.by_zero.entry(op).or_default().extend([entry]);
                }
                _ => {}
            }
        }
        Some(model)
    }

    fn function(&mut self, terms: &Terms, symbol: Symbol) -> Option<Function> {
        let declaration = terms.declaration(symbol);
        let mut function = Function {
            entries: BTreeMap::new(),
            otherwise: Otherwise::Value(Value::any_of(&declaration.sort)),
        };
        let Some(table) = self.model.get_func_interp(self.translator.function(terms, symbol))
        else {
            return Some(function);
        };
        for entry in table.get_entries() {
            let args = entry.get_args();
            let args = args.iter().zip(&declaration.parameters);
            let args = args.map(|(arg, sort)| self.read(arg, sort)).collect();
            function.entries.insert(args, self.read(&entry.get_value(), &declaration.sort));
        }
        if let Some(otherwise) = table.get_else() {
            function.otherwise = match self.read(&otherwise, &declaration.sort) {
                Value::Opaque(text) => {
                    let name =
                        |body: String, i| body.replace(&format!("(:var {i})"), &format!("x!{i}"));
                    Otherwise::Body((0..declaration.parameters.len()).fold(text.to_string(), name))
                }
                value => Otherwise::Value(value),
            };
        }
        Some(function)
    }

    fn read(&mut self, value: &Dynamic, sort: &Sort) -> Value {
        let exact = match sort {
            Sort::Bool => value.as_bool().and_then(|value| value.as_bool()).map(Value::Bool),
            Sort::Int => integer(value).map(Value::Int),
            Sort::Real => rational(value).map(Value::Real),
            Sort::Uninterpreted(_) => (value.is_const() && value.to_string().contains("!val!"))
                .then(|| {
                    let next = self.elements.len() as u32;
                    Value::Element(*self.elements.entry(value.to_string()).or_insert(next))
                }),
            Sort::Array(sorts) => self.array(value, sorts).map(|a| Value::Array(Arc::new(a))),
            Sort::BitVec(_) => word(value).map(Value::Bits),
            Sort::Datatype(datatype) => self.data(value, sort, datatype),
            Sort::Foreign(_) => None,
        };
        exact.unwrap_or_else(|| Value::Opaque(self.text(value).into()))
    }

    fn data(&mut self, value: &Dynamic, sort: &Sort, datatype: &Datatype) -> Option<Value> {
        self.translator.sorts.datatype(sort)?;
        let head = value.safe_decl().ok()?.name();
        let number = datatype.member().constructors.iter().position(|own| own.name == head)?;
        let (children, sorts) = (value.children(), datatype.field_sorts(number));
        let fields =
            children.iter().zip(&sorts).map(|(field, sort)| deep(|| self.read(field, sort)));
        (children.len() == sorts.len()).then(|| Value::data(number, fields.collect()))
    }

    /// Z3's spelling of `value`, with the elements of uninterpreted sorts as abstract values.
    fn text(&mut self, value: &Dynamic) -> String {
        let mut text = value.to_string();
        if !text.contains("!val!") {
            return text;
        }
        let universes: Vec<_> = self.model.sort_universes().collect();
        let mut names = Vec::new();
        for (sort, elements) in universes {
            let spelling = sort.to_string();
            let sort = Sort::Uninterpreted(Arc::new(
                spelling
                    .strip_prefix("|(")
                    .and_then(|rest| rest.strip_suffix('|'))
                    .map_or(spelling.clone(), |rest| format!("({rest}")),
            ));
            for element in elements.iter() {
                names.push((
                    element.to_string(),
                    Valued(&self.read(&element, &sort), &sort).to_string(),
                ));
            }
        }
        // One name may be the start of another.
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        names.iter().for_each(|(name, standard)| text = text.replace(name, standard));
        text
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
        let mut exact = |value, sort| match self.read(value, sort) {
            Value::Opaque(_) => None,
            value => Some(value),
        };
        let mut array = Array::constant(exact(&otherwise, element)?);
        for (at, stored) in stores.iter().rev() {
            array.store(exact(at, index)?, exact(stored, element)?);
        }
        array.is_comparable(index).then_some(array)
    }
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
