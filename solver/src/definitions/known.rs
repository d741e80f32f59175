//! Functions whose values are known under a condition, and their use in formulas.

use crate::check::Options;
use crate::language::lambda;
use crate::limits::deep;
use crate::print;
use crate::quantifiers::{Kind, Problem, Universal, applications};
use crate::term::{Args, Features, Map, Model, Op, Origin, Otherwise, Symbol, Term, Terms};
use std::collections::BTreeMap;

/// The problem implies that `function(parameters) = value` wherever `condition` holds.
#[derive(Clone)]
pub struct Known {
    pub function: Symbol,
    pub parameters: Args,
    pub condition: Term,
    pub value: Term,
}

/// No function leads back to itself through the values and the conditions.
#[derive(Default)]
pub struct Definitions(BTreeMap<Symbol, Vec<Known>>);

impl Definitions {
    pub(super) fn add(&mut self, known: Known) {
        self.0.entry(known.function).or_default().push(known);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_power(&self, terms: &Terms) -> bool {
        self.0.values().flatten().any(|known| terms.has(known.value, Features::EXP))
    }

    pub(super) fn knows(&self, function: Symbol) -> bool {
        self.0.contains_key(&function)
    }

    /// Each application becomes its value where that is known, and stays itself elsewhere.
    pub fn rewritten(&self, terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
        let mut rewriter = Rewriter::new(self);
        formulas.iter().map(|&formula| rewriter.term(terms, formula)).collect()
    }

    /// An equivalent problem, given the definitions, in which the formulas are rewritten.
    pub fn applied<'a>(&self, terms: &mut Terms, problem: Problem<'a>) -> Problem<'a> {
        if self.is_empty() {
            return problem;
        }
        let mut rewriter = Rewriter::new(self);
        problem.mapped(terms, &mut rewriter, Rewriter::term, Rewriter::universal)
    }

    /// The same for Z3 to take instances of. The axioms are about the functions, so beside them the
    /// ground part must be as well.
    pub fn applied_to_ground<'a>(
        &self,
        terms: &mut Terms,
        mut problem: Problem<'a>,
    ) -> Problem<'a> {
        let written = std::mem::take(&mut problem.ground);
        problem.ground = self.rewritten(terms, &written);
        if !self.is_empty() && problem.universals.iter().any(|it| it.kind != Kind::Definition) {
            problem.ground.extend(written);
        }
        problem
    }

    /// Turns a model of rewritten formulas into one of the formulas, unless a value has no term.
    pub fn complete(&self, terms: &mut Terms, model: &mut Model) -> Option<()> {
        let (mut completed, mut rewriter) = (Vec::new(), Rewriter::new(self));
        for &function in self.0.keys() {
            if terms.unfolding(function).is_none() {
                let (parameters, body) = rewriter.expansion(terms, function);
                let otherwise = Otherwise::Lambda(lambda(terms, &parameters, body, model)?);
                completed.push((function, otherwise.into()));
            }
        }
        model.functions.extend(completed);
        Some(())
    }

    pub(super) fn log(&self, terms: &Terms, options: &Options) {
        self.0.values().flatten().for_each(|known| options.log(|| describe(terms, known)));
    }
}

struct Rewriter<'d> {
    definitions: &'d Definitions,
    images: Map<Term, Term>,
    expansions: Map<Symbol, (Args, Term)>,
}

impl<'d> Rewriter<'d> {
    fn new(definitions: &'d Definitions) -> Self {
        Self { definitions, images: Map::default(), expansions: Map::default() }
    }

    fn term(&mut self, terms: &mut Terms, term: Term) -> Term {
        if !terms.has(term, Features::APPLICATION) {
            return term;
        }
        if let Some(&image) = self.images.get(&term) {
            return image;
        }
        let args = terms.owned_args(term).into_iter();
        let args: Args = args.map(|arg| deep(|| self.term(terms, arg))).collect();
        let image = match terms.op(term) {
            Op::Apply(function) if self.definitions.knows(function) => {
                let (parameters, body) = self.expansion(terms, function);
                terms.substitute(body, &parameters, &args)
            }
            _ => terms.with_args(term, &args),
        };
        self.images.insert(term, image);
        image
    }

    /// Parameters, and what `function` is for them.
    fn expansion(&mut self, terms: &mut Terms, function: Symbol) -> (Args, Term) {
        if let Some(done) = self.expansions.get(&function) {
            return done.clone();
        }
        let parameters = terms.parameters(&terms.declaration(function).parameters.clone());
        let mut body = terms.make(Op::Apply(function), &parameters);
        for known in &self.definitions.0[&function] {
            let [condition, value] = [known.condition, known.value].map(|part| {
                let part = deep(|| self.term(terms, part));
                terms.substitute(part, &known.parameters, &parameters)
            });
            body = if condition == Term::TRUE { value } else { terms.ite(condition, value, body) };
        }
        self.expansions.insert(function, (parameters.clone(), body));
        (parameters, body)
    }

    /// Nothing if the definitions say all that it does.
    fn universal(&mut self, terms: &mut Terms, universal: &Universal) -> Option<Universal> {
        let body = self.term(terms, universal.body);
        if terms.op(body) == Op::Eq && terms.args(body)[0] == terms.args(body)[1] {
            return None;
        }
        let mut rewritten = Universal { body, ..universal.clone() };
        // What is left of a definition is about the calls that are no powers.
        if body != universal.body && universal.kind != Kind::Definition {
            rewritten.patterns.iter_mut().flatten().for_each(|it| *it = self.term(terms, *it));
            let is_bound = |it: &Term| terms.has(*it, Features::BOUND_VARIABLE);
            if universal.guard == Term::TRUE
                && applications(terms, body).iter().all(|&it| terms.op(it) == Op::Exp)
                && terms.variables(&[body]).iter().all(is_bound)
            {
                rewritten.kind = Kind::Law;
            }
        }
        Some(rewritten)
    }
}

fn describe(terms: &Terms, known: &Known) -> String {
    let mut roots = [&known.parameters[..], &[known.condition, known.value]].concat();
    let mut terms = terms.extract(&mut roots);
    let (parameters, parts) = roots.split_at(known.parameters.len());
    let names: Vec<Term> = parameters.iter().map(|&name| terms.twin(name, Origin::Free)).collect();
    let what = if terms.has(parts[1], Features::EXP) { "power" } else { "wrapper" };
    let [condition, value] =
        [parts[0], parts[1]].map(|part| terms.substitute(part, parameters, &names));
    let call = terms.make(Op::Apply(known.function), &names);
    let [call, value, condition] =
        [call, value, condition].map(|term| print::for_log(&terms, term));
    format!("recognised a {what}: {call} is {value} if {condition}")
}
