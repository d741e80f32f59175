//! Reads the expressions by which Z3's model gives a function or an array.

use super::candidate::{Candidate, is_numbered};
use crate::language::{self, Interpreter, Operator, Part, datatype_function};
use crate::limits::deep;
use crate::term::{Args, Lambda, Map, Model, Op, Sort, Term, Terms, Value};
use std::sync::Arc;
use z3::ast::{Ast, Dynamic};
use z3::{AstKind, FuncInterp, Interp};

/// A model's functions call each other only a few deep, unless they go in a circle.
const MAX_CALLS: usize = 32;

pub struct Expressions<'c, 'a> {
    candidate: &'c mut Candidate<'a>,
    terms: Terms,
    /// By Z3's numbers for bound variables.
    variables: Args,
    done: Map<Dynamic, Term>,
    calls: usize,
}

impl<'c, 'a> Expressions<'c, 'a> {
    /// The function whose parameters are the variables of `body`.
    pub fn function(
        candidate: &'c mut Candidate<'a>,
        parameters: &[Sort],
        body: &Dynamic,
    ) -> Option<Arc<Lambda>> {
        Self::lambda(candidate, parameters, |this, parameters| {
            let zero = this.value(&Value::any_of(&this.sort(body)?), body)?;
            this.within(&[parameters, &[zero]].concat(), |this| this.term(body))
        })
    }

    /// The elements of `array` as a function of the index.
    pub fn array(
        candidate: &'c mut Candidate<'a>,
        index: &Sort,
        array: &Dynamic,
    ) -> Option<Arc<Lambda>> {
        Self::lambda(candidate, std::slice::from_ref(index), |this, at| this.element(array, at[0]))
    }

    fn lambda(
        candidate: &'c mut Candidate<'a>,
        sorts: &[Sort],
        body: impl FnOnce(&mut Self, &[Term]) -> Option<Term>,
    ) -> Option<Arc<Lambda>> {
        let (terms, variables, done) = Default::default();
        let mut this = Self { candidate, terms, variables, done, calls: 0 };
        let parameters = this.terms.parameters(sorts);
        let body = body(&mut this, &parameters)?;
        language::lambda(&mut this.terms, &parameters, body, &Model::default())
    }

    fn within(
        &mut self,
        variables: &[Term],
        read: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        let outer = (
            std::mem::replace(&mut self.variables, variables.into()),
            std::mem::take(&mut self.done),
        );
        self.calls += 1;
        let term = (self.calls < MAX_CALLS).then(|| read(self)).flatten();
        self.calls -= 1;
        (self.variables, self.done) = outer;
        term
    }

    fn sort(&self, expression: &Dynamic) -> Option<Sort> {
        self.candidate.translator.sorts.own(&expression.get_sort())
    }

    fn value(&mut self, value: &Value, like: &Dynamic) -> Option<Term> {
        let sort = self.sort(like)?;
        Some(Interpreter::new(&Model::default(), &[]).value(&mut self.terms, value, &sort))
    }

    fn term(&mut self, expression: &Dynamic) -> Option<Term> {
        if let Some(&done) = self.done.get(expression) {
            return Some(done);
        }
        let term = match expression.kind() {
            AstKind::Var => *self.variables.get(index_of_variable(expression))?,
            AstKind::App | AstKind::Numeral => deep(|| self.application(expression))?,
            _ => return None,
        };
        // Z3's powers of integers may be reals.
        let sort = self.sort(expression)?;
        let term = language::as_sort(&mut self.terms, term, &sort).ok()?;
        self.done.insert(expression.clone(), term);
        Some(term)
    }

    fn application(&mut self, call: &Dynamic) -> Option<Term> {
        let (head, children, sort) = (call.decl(), call.children(), self.sort(call)?);
        let name = head.name();
        if children.is_empty()
            && !matches!(sort, Sort::Array(_))
            && let Some(value) = self.candidate.read(call, &sort)
        {
            return self.value(&value, call);
        }
        if let ("select", [array, index]) = (&*name, &children[..]) {
            let index = self.term(index)?;
            return self.element(array, index);
        }
        let mut args: Args =
            children.iter().map(|child| self.term(child)).collect::<Option<_>>()?;
        if let Some(term) = self.of_datatype(call, &sort, &args) {
            return Some(term);
        }
        match (self.candidate.model.get_interp(&head), Operator::named(name.as_bytes())) {
            (_, Some(operator)) => language::apply(&mut self.terms, operator, &mut args).ok(),
            (Some(Interp::Const(value)), _) => self.within(&[], |this| this.term(&value)),
            (Some(Interp::Func(table)), _) => self.look_up(&table, &args),
            _ if name == "const" => Some(self.terms.make_sorted(Op::ConstArray, &args, sort)),
            _ if is_numbered(&name) || matches!(&*name, "div0" | "mod0" | "/0") => {
                self.value(&Value::any_of(&sort), call)
            }
            _ => {
                // Z3 marks a division of words whose divisor it knows not to be 0.
                let name = name.strip_suffix("_i").unwrap_or(&name);
                language::apply_theory(&mut self.terms, name, &indices(call), &mut args).ok()
            }
        }
    }

    fn of_datatype(&mut self, call: &Dynamic, result: &Sort, args: &[Term]) -> Option<Term> {
        let name = call.decl().name();
        let constructor = || {
            let Sort::Datatype(datatype) = result else { return None };
            let number = datatype.member().constructors.iter().position(|own| own.name == name)?;
            Some((datatype.clone(), Part::Constructor(number)))
        };
        let (datatype, part) = constructor().or_else(|| {
            let &[subject] = args else { return None };
            let sort @ Sort::Datatype(datatype) = self.terms.sort(subject) else { return None };
            let (variants, subject) =
                (&self.candidate.translator.sorts.datatype(sort)?.variants, call.nth_child(0)?);
            let is_it = |function: &z3::FuncDecl| function.apply(&[&subject]) == *call;
            let part = variants.iter().enumerate().find_map(|(number, variant)| {
                let selector = variant.accessors.iter().position(is_it);
                let tester = is_it(&variant.tester).then_some(Part::Tester(number));
                tester.or(selector.map(|field| Part::Selector(number, field)))
            })?;
            Some((datatype.clone(), part))
        })?;
        let function = datatype_function(&mut self.terms, &datatype, part);
        language::apply_function(&mut self.terms, function, &mut Args::from(args)).ok()
    }

    fn look_up(&mut self, table: &FuncInterp, args: &[Term]) -> Option<Term> {
        self.within(args, |this| {
            let mut result = this.term(&table.get_else()?)?;
            for entry in table.get_entries().iter().rev() {
                let point = entry.get_args();
                let agrees = |(value, &arg): (&Dynamic, &Term)| {
                    this.term(value).map(|value| this.terms.eq(arg, value))
                };
                let tests: Args = point.iter().zip(args).map(agrees).collect::<Option<_>>()?;
                let (is_here, value) = (this.terms.and(&tests), this.term(&entry.get_value())?);
                result = this.terms.ite(is_here, value, result);
            }
            Some(result)
        })
    }

    /// Our terms have no `lambda`, so `array` is read where it is used.
    fn element(&mut self, array: &Dynamic, index: Term) -> Option<Term> {
        if let Some(body) = body_of_lambda(array) {
            let variables = [&[index], &self.variables[..]].concat();
            return self.within(&variables, |this| this.term(&body));
        }
        if let Some(function) = array.as_array()?.as_array_func_decl() {
            return self.look_up(&self.candidate.model.get_func_interp(&function)?, &[index]);
        }
        match (
            array.safe_decl().map(|head| head.name()).as_deref(),
            array.is_app().then(|| array.children()).as_deref(),
        ) {
            (Ok("store"), Some([rest, at, stored])) => {
                let (at, stored) = (self.term(at)?, self.term(stored)?);
                let (is_here, rest) =
                    (self.terms.eq(index, at), deep(|| self.element(rest, index))?);
                Some(self.terms.ite(is_here, stored, rest))
            }
            _ => self.term(array).map(|array| self.terms.make(Op::Select, &[array, index])),
        }
    }
}

fn index_of_variable(variable: &Dynamic) -> usize {
    let context = variable.get_ctx().get_z3_context();
    // SAFETY: it is a live variable of this context.
    unsafe { z3_sys::Z3_get_index_value(context, variable.get_z3_ast()) as usize }
}

/// If `array` is a `lambda` with one variable.
fn body_of_lambda(array: &Dynamic) -> Option<Dynamic> {
    let (context, ast) = (array.get_ctx().get_z3_context(), array.get_z3_ast());
    // SAFETY: it is a live quantifier of this context, and `wrap` counts its body.
    unsafe {
        (array.kind() == AstKind::Quantifier
            && z3_sys::Z3_get_quantifier_num_bound(context, ast) == 1)
            .then(|| {
                Some(Dynamic::wrap(array.get_ctx(), z3_sys::Z3_get_quantifier_body(context, ast)?))
            })?
    }
}

/// The numerals in the head of `call`, as in `(_ extract 7 0)`.
fn indices(call: &Dynamic) -> Vec<usize> {
    let context = call.get_ctx().get_z3_context();
    // SAFETY: it is a live application of this context, which keeps its head alive.
    unsafe {
        let application = z3_sys::Z3_to_app(context, call.get_z3_ast());
        let head = application.and_then(|call| z3_sys::Z3_get_app_decl(context, call));
        let of_head = |head| {
            (0..z3_sys::Z3_get_decl_num_parameters(context, head))
                .map(move |at| z3_sys::Z3_get_decl_int_parameter(context, head, at) as usize)
        };
        head.into_iter().flat_map(of_head).collect()
    }
}
