//! Part of a model, read off the axioms: datatypes for the sorts that have to be infinite, and terms
//! for functions. It only narrows a search for a model, so nothing here bears on soundness.

mod cases;
mod shapes;

use crate::check::Options;
use crate::language::{Interpreter, Part, datatype_function};
use crate::print;
use crate::quantifiers::Universal;
use crate::term::{Args, Carriers, Datatype, Evaluator, Lambda, Model, Op, Otherwise};
use crate::term::{Set, Sort, Symbol, Term, Terms};
use cases::Clause;
use shapes::{Shape, Table};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Functions of functions could double in size at each level.
const MAX_NEW_TERMS: usize = 50_000;

pub struct Conjecture {
    /// The problem's pool with the carriers in it.
    pub terms: Terms,
    pub carriers: Carriers,
    /// Z3 alone cannot find a model.
    pub is_needed: bool,
    /// Within a body, its own symbol and the earlier ones stand for what is left open of them.
    steps: Vec<Step>,
    clauses: Vec<Clause>,
    symbol_count: usize,
    max_len: usize,
}

struct Step {
    symbol: Symbol,
    parameters: Args,
    body: Term,
}

impl Conjecture {
    pub fn new(source: &mut Terms, axioms: &[&Universal]) -> Self {
        let clauses = Vec::from_iter(axioms.iter().flat_map(|it| Clause::all_of(source, it)));
        let (carriers, shapes) = shapes::find(source, &clauses);
        let is_needed = shapes::have_no_finite_model(source, &clauses);
        let (mut terms, symbol_count) = (source.clone(), source.symbol_count());
        terms.carry(&carriers);
        let max_len = 4 * terms.len() + MAX_NEW_TERMS;
        let mut this =
            Self { terms, carriers, is_needed, steps: Vec::new(), clauses, symbol_count, max_len };
        for (shape, (_, carrier)) in shapes.iter().zip(this.carriers.0.clone()) {
            match shape {
                Shape::Table(table) => this.define_table(table, &carrier),
                Shape::Union { injections, .. } => this.define_injections(injections, &carrier),
            }
        }
        let mut seen: Set<Symbol> = this.steps.iter().map(|step| step.symbol).collect();
        let calls = this.clauses.iter().flat_map(|clause| clause.equations(&this.terms));
        let calls = calls.filter_map(|(_, call, _)| symbol_of(&this.terms, call));
        let functions: Vec<Symbol> = calls.filter(|&function| seen.insert(function)).collect();
        functions.into_iter().for_each(|function| this.define_by_cases(function));
        this
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn log(&self, options: &Options) {
        for Step { symbol, body, .. } in &self.steps {
            let name = &self.terms.declaration(*symbol).name;
            options.log(|| format!("conjecture: {name} is {}", print::for_log(&self.terms, *body)));
        }
    }

    /// `formulas` about what is left open, unless they grow too large.
    pub fn applied(&mut self, mut formulas: Vec<Term>) -> Option<Vec<Term>> {
        for step in &self.steps {
            step.apply(&mut self.terms, &mut formulas);
            if self.terms.len() > self.max_len {
                return None;
            }
        }
        Some(formulas)
    }

    /// Turns a model of such formulas into one of the originals, unless a value has no term.
    pub fn complete(mut self, mut model: Model) -> Option<Model> {
        let terms = &mut self.terms;
        for Step { symbol, parameters, body } in self.steps.into_iter().rev() {
            if parameters.is_empty() {
                model.constants.insert(symbol, Evaluator::new(terms, &model).value(body).ok()?);
                continue;
            }
            let mut interpreter = Interpreter::new(&model, &parameters);
            interpreter.left_open = guarded_selectors(terms, &self.carriers);
            let body = interpreter.term(terms, body);
            let lambda = Lambda::new(terms, &parameters, body)?;
            model.functions.insert(symbol, Otherwise::Lambda(lambda).into());
        }
        model.forget_symbols_from(self.symbol_count);
        Some(Model { carriers: self.carriers, ..model })
    }

    /// New parameters, and `symbol` applied to them.
    fn call(&mut self, symbol: Symbol) -> (Args, Term) {
        let parameters = self.terms.parameters(&self.terms.declaration(symbol).parameters.clone());
        let op = if parameters.is_empty() { Op::Var(symbol) } else { Op::Apply(symbol) };
        let call = self.terms.make(op, &parameters);
        (parameters, call)
    }

    fn define(&mut self, step: Step) {
        if self.terms.len() <= self.max_len {
            self.clauses.iter_mut().for_each(|it| step.apply(&mut self.terms, &mut it.literals));
            self.steps.push(step);
        }
    }

    /// What the clauses say of `call`, without `symbol`, and elsewhere `otherwise`.
    fn by_cases(&mut self, call: Term, symbol: Symbol, otherwise: Term) -> Term {
        cases::value(&mut self.terms, &self.clauses, call, symbol, otherwise)
    }

    fn define_by_cases(&mut self, symbol: Symbol) {
        let (parameters, call) = self.call(symbol);
        let body = self.by_cases(call, symbol, call);
        if body != call {
            self.define(Step { symbol, parameters, body });
        }
    }

    fn define_injections(&mut self, injections: &[Symbol], carrier: &Arc<Datatype>) {
        for (number, &symbol) in injections.iter().enumerate() {
            let (parameters, _) = self.call(symbol);
            let body = part(&mut self.terms, carrier, Part::Constructor(number), &parameters);
            self.define(Step { symbol, parameters, body });
        }
    }

    fn define_table(&mut self, table: &Table, carrier: &Arc<Datatype>) {
        for &symbol in &table.makers {
            let (parameters, call) = self.call(symbol);
            let array =
                match parameters.iter().find(|&&it| self.terms.sort(it) == self.terms.sort(call)) {
                    Some(&old) => self.updated(table, carrier, (symbol, call), old),
                    None => self.constant(table, (symbol, call)),
                };
            if let Some(array) = array {
                let body = part(&mut self.terms, carrier, Part::Constructor(0), &[array]);
                self.define(Step { symbol, parameters, body });
            }
        }
        let (parameters, _) = self.call(table.reader);
        let mut indices = parameters.clone();
        let whole = indices.remove(table.place);
        let array = part(&mut self.terms, carrier, Part::Selector(0, 0), &[whole]);
        let body = indices.iter().fold(array, |it, &at| self.terms.make(Op::Select, &[it, at]));
        self.define(Step { symbol: table.reader, parameters, body });
    }

    /// The array of `made`, if that differs from `old` only where its first fitting arguments point.
    fn updated(
        &mut self,
        table: &Table,
        carrier: &Arc<Datatype>,
        (symbol, made): (Symbol, Term),
        old: Term,
    ) -> Option<Term> {
        let (terms, mut indices) = (&mut self.terms, Args::new());
        let mut unused = terms.owned_args(made);
        for sort in table.index_sorts(terms) {
            indices.push(unused.remove(unused.iter().position(|&it| *terms.sort(it) == sort)?));
        }
        let [new_cell, old_cell] = [made, old].map(|whole| table.read(terms, whole, &indices));
        let cell = self.by_cases(new_cell, symbol, old_cell);
        let array = part(&mut self.terms, carrier, Part::Selector(0, 0), &[old]);
        (cell != old_cell).then(|| stored(&mut self.terms, array, &indices, cell))
    }

    /// The array of `made`, if its cells are all the same.
    fn constant(&mut self, table: &Table, (symbol, made): (Symbol, Term)) -> Option<Term> {
        let indices = self.terms.parameters(&table.index_sorts(&self.terms));
        let read = table.read(&mut self.terms, made, &indices);
        let cell = self.by_cases(read, symbol, read);
        let is_constant = !indices.iter().any(|&index| self.terms.contains(cell, index));
        is_constant.then(|| {
            indices.iter().rev().fold(cell, |cell, &index| {
                let sorts = (self.terms.sort(index).clone(), self.terms.sort(cell).clone());
                self.terms.make_sorted(Op::ConstArray, &[cell], Sort::Array(sorts.into()))
            })
        })
    }
}

impl Step {
    fn apply(&self, terms: &mut Terms, formulas: &mut [Term]) {
        let is_call = |terms: &Terms, term| symbol_of(terms, term) == Some(self.symbol);
        let mut images = Default::default();
        for formula in formulas {
            if !terms.may_mention(*formula, self.symbol) {
                continue;
            }
            *formula =
                terms.rebuild(*formula, &mut images, &mut |terms, term| match terms.op(term) {
                    // A pattern would not be one any more.
                    Op::Patterned => terms.args(term)[0],
                    _ if is_call(terms, term) => {
                        terms.substitute(self.body, &self.parameters, &terms.owned_args(term))
                    }
                    _ => term,
                });
        }
    }
}

/// The symbol at the head of `term`, if a model is to give it a value.
fn symbol_of(terms: &Terms, term: Term) -> Option<Symbol> {
    let (Op::Var(symbol) | Op::Apply(symbol)) = terms.op(term) else { return None };
    (terms.declaration(symbol).is_free() && terms.unfolding(symbol).is_none()).then_some(symbol)
}

fn part(terms: &mut Terms, carrier: &Arc<Datatype>, part: Part, args: &[Term]) -> Term {
    let function = datatype_function(terms, carrier, part);
    terms.make(Op::Apply(function), args)
}

fn stored(terms: &mut Terms, array: Term, indices: &[Term], cell: Term) -> Term {
    let [index, rest @ ..] = indices else { return cell };
    let row = terms.make(Op::Select, &[array, *index]);
    let row = stored(terms, row, rest, cell);
    terms.make(Op::Store, &[array, *index, row])
}

/// Those of the carriers, which occur only after a test for their constructor.
fn guarded_selectors(terms: &mut Terms, carriers: &Carriers) -> BTreeSet<Op> {
    let mut selectors = BTreeSet::new();
    for (_, carrier) in &carriers.0 {
        for (number, constructor) in carrier.member().constructors.iter().enumerate() {
            let own = (0..constructor.fields.len()).map(|field| Part::Selector(number, field));
            selectors.extend(own.map(|it| Op::Apply(datatype_function(terms, carrier, it))));
        }
    }
    selectors
}
