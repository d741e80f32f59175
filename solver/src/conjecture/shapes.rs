//! Finds the uninterpreted sorts that axioms make infinite, and a datatype for each.

use super::cases::Clause;
use super::symbol_of;
use crate::term::{Args, Carriers, Constructor, Datatype, Family, Features, Member, Op, Set, Sort};
use crate::term::{Symbol, Template, Term, Terms};
use std::collections::BTreeMap;
use std::sync::Arc;

pub enum Shape {
    /// An array of what one function reads from an element.
    Table(Table),
    /// A constructor for each injection, and one for other elements unless there are none.
    Union { injections: Vec<Symbol>, is_onto: bool },
}

pub struct Table {
    pub reader: Symbol,
    /// Of the table among its arguments. The others are indices.
    pub place: usize,
    /// The symbols whose results the axioms read.
    pub makers: Vec<Symbol>,
}

impl Table {
    pub fn index_sorts(&self, terms: &Terms) -> Vec<Sort> {
        let mut sorts = terms.declaration(self.reader).parameters.clone();
        sorts.remove(self.place);
        sorts
    }

    pub fn read(&self, terms: &mut Terms, table: Term, indices: &[Term]) -> Term {
        let mut args = Args::from(indices);
        args.insert(self.place, table);
        terms.make(Op::Apply(self.reader), &args)
    }
}

/// The carriers, and the shape of each.
pub fn find(terms: &mut Terms, clauses: &[Clause]) -> (Carriers, Vec<Shape>) {
    let mut open = unions(terms, clauses);
    open.extend(tables(terms, clauses));
    // The client's datatypes keep the sorts of their fields.
    let sorts = terms.declarations().flat_map(|it| it.parameters.iter().chain([&it.sort]));
    let parts = Set::from_iter(sorts).into_iter().flat_map(Sort::parts).flatten();
    for datatype in parts.filter(|part| matches!(part, Sort::Datatype(_))) {
        open.retain(|sort, _| datatype.is_built_without(|part| part == sort));
    }
    let mut names: Set<String> = terms.declarations().map(|it| it.name.to_string()).collect();
    let (mut carriers, mut shapes) = (Carriers::default(), Vec::new());
    // Of sorts that contain one another, none is ever ready.
    let is_ready = |open: &BTreeMap<Sort, Shape>, sort: &Sort| {
        let (shape, mut fields) = (&open[sort], open[sort].fields(terms).into_iter().flatten());
        fields.all(|field| {
            field == *sort && matches!(shape, Shape::Union { .. })
                || field.is_built_without(|part| open.contains_key(part))
        })
    };
    while let Some(sort) = open.keys().find(|sort| is_ready(&open, sort)).cloned() {
        let shape = open.remove(&sort).expect("it was just found");
        let is_infinite = |field: &Sort| {
            let is_source = |part: &Sort| matches!(part, Sort::Int | Sort::Real | Sort::Foreign(_));
            *field == sort || !carriers.image(field).is_built_without(is_source)
        };
        // Z3 finds finite models, which are easier to read.
        if shape.fields(terms).iter().flatten().any(is_infinite) {
            let carrier = shape.carrier(terms, &sort, &carriers, &mut names);
            carriers.0.push((sort, carrier));
            shapes.push(shape);
        }
    }
    (carriers, shapes)
}

impl Shape {
    /// For each constructor that the axioms ask for.
    fn fields(&self, terms: &Terms) -> Vec<Vec<Sort>> {
        match self {
            Self::Table(table) => {
                let cell = terms.declaration(table.reader).sort.clone();
                let indices = table.index_sorts(terms).into_iter();
                vec![vec![indices.rfold(cell, |cell, index| Sort::Array((index, cell).into()))]]
            }
            Self::Union { injections, .. } => {
                injections.iter().map(|&it| terms.declaration(it).parameters.clone()).collect()
            }
        }
    }

    /// SMT-LIB keeps the names with `@` for solvers, but a script may have one all the same.
    fn carrier(
        &self,
        terms: &Terms,
        sort: &Sort,
        earlier: &Carriers,
        names: &mut Set<String>,
    ) -> Arc<Datatype> {
        let (name, mut fields) = (sort.to_string().replace('|', ""), self.fields(terms));
        let mut stems = Vec::new();
        if let Self::Union { injections, is_onto } = self {
            stems.extend(injections.iter().map(|&it| &*terms.declaration(it).name));
            if !is_onto || fields.iter().all(|own| own.contains(sort)) {
                fields.push(vec![Sort::Int]);
            }
        }
        let mut fresh = |mut name: String| {
            while !names.insert(name.clone()) {
                name.push('!');
            }
            name
        };
        let template = |field: &Sort| match field == sort {
            true => Template::Member(None, 0, Vec::new()),
            false => Template::Known(earlier.image(field)),
        };
        let constructor = |(fields, stem): (&Vec<Sort>, &str)| {
            let name = fresh(format!("@{stem}"));
            let field = |(it, number)| (fresh(format!("{name}.{number}")), template(it).into());
            Constructor { fields: fields.iter().zip(1..).map(field).collect(), name }
        };
        let constructors = fields.iter().zip(stems.into_iter().chain([&*name])).map(constructor);
        let member = Member { constructors: constructors.collect(), name, arity: 0 };
        Arc::new(Datatype { family: Family::new(vec![member]), index: 0, args: Vec::new() })
    }
}

/// The instance of a sort with parameters has no name of its own for a datatype to take.
fn has_own_sort(terms: &Terms, term: Term) -> bool {
    matches!(terms.sort(term), Sort::Uninterpreted(name) if !name.starts_with('('))
}

fn is_bound(terms: &Terms, term: Term) -> bool {
    terms.is_var(term) && terms.has(term, Features::BOUND_VARIABLE)
}

/// Its symbol, if `term` makes an element of such a sort from nothing but variables.
fn maker(terms: &Terms, term: Term) -> Option<Symbol> {
    let is_general = terms.args(term).iter().all(|&arg| is_bound(terms, arg));
    symbol_of(terms, term).filter(|_| is_general && has_own_sort(terms, term))
}

/// Whether an injection from the numbers leaves the clauses no finite model.
pub fn have_no_finite_model(terms: &mut Terms, clauses: &[Clause]) -> bool {
    let all = Vec::from_iter(clauses.iter().flat_map(|clause| injected(terms, clause)));
    all.iter().any(|it| matches!(terms.sort(it.variable), Sort::Int | Sort::Real))
}

/// Different values of `variable` give different values of `call`.
struct Injection {
    call: Term,
    symbol: Symbol,
    variable: Term,
}

fn injected(terms: &mut Terms, clause: &Clause) -> Vec<Injection> {
    let mut pairs = Vec::from_iter(cancelled(terms, clause));
    if let Some((outer, variable)) = inverted(terms, clause) {
        let telling = terms.args(outer).iter().filter(|&&arg| terms.contains(arg, variable));
        if let [&call] = Vec::from_iter(telling)[..] {
            pairs.push((call, variable));
        }
    }
    pairs.retain(|(call, variable)| terms.args(*call).contains(variable));
    let injection =
        |(call, variable)| Some(Injection { call, symbol: maker(terms, call)?, variable });
    pairs.into_iter().filter_map(injection).collect()
}

/// The call and the variable, if `clause` says just that they are equal.
fn inverted(terms: &Terms, clause: &Clause) -> Option<(Term, Term)> {
    let mut equations = clause.equations(terms).into_iter();
    let (_, call, variable) = equations.find(|&(_, _, value)| is_bound(terms, value))?;
    (clause.literals.len() == 1).then_some((call, variable))
}

fn unions(terms: &mut Terms, clauses: &[Clause]) -> BTreeMap<Sort, Shape> {
    let (mut injections, mut onto) = (BTreeMap::<Sort, Vec<Symbol>>::new(), Set::default());
    for clause in clauses {
        onto.extend(inverted(terms, clause).and_then(|(call, _)| symbol_of(terms, call)));
        for Injection { call, symbol, .. } in injected(terms, clause) {
            let own = injections.entry(terms.sort(call).clone()).or_default();
            own.extend((!own.contains(&symbol)).then_some(symbol));
        }
    }
    let shape = |(sort, injections): (Sort, Vec<Symbol>)| {
        let is_onto = injections.iter().any(|injection| onto.contains(injection));
        (sort, Shape::Union { injections, is_onto })
    };
    injections.into_iter().map(shape).collect()
}

/// `f(x)` and `x`, if `clause` says that `f(x) = f(y)` only where `x = y`.
fn cancelled(terms: &mut Terms, clause: &Clause) -> Option<(Term, Term)> {
    let &[first, second] = &clause.literals[..] else { return None };
    [(first, second), (second, first)].into_iter().find_map(|(denied, conclusion)| {
        let premise = terms.not(denied);
        let sides = |it| (terms.op(it) == Op::Eq).then(|| terms.args(it));
        let (&[left, right], &[x, y]) = (sides(premise)?, sides(conclusion)?) else { return None };
        let (x, y) = if terms.args(left).contains(&x) { (x, y) } else { (y, x) };
        let fits = terms.op(left) == terms.op(right) && terms.args(right).contains(&y);
        (fits && !terms.args(left).contains(&y)).then_some((left, x))
    })
}

/// The sorts with a clause that relates `read(write(t, …), i)` to `read(t, i)`.
fn tables(terms: &mut Terms, clauses: &[Clause]) -> BTreeMap<Sort, Shape> {
    let (mut tables, mut makers) = (BTreeMap::new(), BTreeMap::<_, Vec<Symbol>>::new());
    for clause in clauses {
        for (_, call, _) in clause.equations(terms) {
            let (args, reader) = (terms.owned_args(call), symbol_of(terms, call));
            for (place, &made) in args.iter().enumerate().filter(|_| args.len() > 1) {
                let Some((reader, maker)) = reader.zip(maker(terms, made)) else { continue };
                let own = makers.entry((reader, place)).or_default();
                own.extend((!own.contains(&maker)).then_some(maker));
                let (sort, inputs) = (terms.sort(made).clone(), terms.owned_args(made));
                let Some(&old) = inputs.iter().find(|&&it| *terms.sort(it) == sort) else {
                    continue;
                };
                let mut before = args.clone();
                before[place] = old;
                let before = terms.with_args(call, &before);
                let mut indices = args.iter().filter(|&&arg| arg != made);
                let is_written = |&index: &Term| {
                    let is_like = |&input: &Term| terms.sort(input) == terms.sort(index);
                    is_bound(terms, index) && inputs.iter().any(is_like)
                };
                if indices.clone().any(|index| !inputs.contains(index))
                    && indices.all(is_written)
                    && clause.literals.iter().any(|&literal| terms.contains(literal, before))
                {
                    tables.entry(sort).or_insert((reader, place));
                }
            }
        }
    }
    let shape = |(sort, (reader, place))| {
        let makers = makers.remove(&(reader, place)).unwrap_or_default();
        (sort, Shape::Table(Table { reader, place, makers }))
    };
    tables.into_iter().map(shape).collect()
}
