//! Functions whose values are known under a condition, and their use in formulas.

use super::axioms::{calls_of, free_function};
use super::equations::truth;
use crate::check::Options;
use crate::language::lambda;
use crate::limits::deep;
use crate::print;
use crate::quantifiers::{Kind, Problem, Universal, applications};
use crate::term::{Args, Features, Map, Model, Op, Origin, Otherwise, Set, Symbol, Term, Terms};
use std::collections::BTreeMap;

/// Wrappers of wrappers could double in size at each level.
const MAX_SIZE: usize = 500;

/// The problem implies that `function(parameters) = value` wherever `condition` holds.
#[derive(Clone)]
pub struct Known {
    pub function: Symbol,
    pub parameters: Args,
    pub condition: Term,
    pub value: Term,
}

#[derive(Default)]
pub struct Definitions {
    /// No function leads back to itself through the values and the conditions.
    values: BTreeMap<Symbol, Vec<Known>>,
    /// In place of a value, each has a formula about the call.
    bounds: Vec<Known>,
    /// Tokens on parameters, each with where a model is to make it true.
    chosen: Vec<[Term; 2]>,
    /// The bodies of the axioms that a completed model is expected to satisfy.
    settled: Set<Term>,
}

impl Definitions {
    pub(super) fn add(&mut self, known: Known) {
        self.values.entry(known.function).or_default().push(known);
    }

    pub(super) fn add_bounds(&mut self, known: Known) {
        self.bounds.push(known);
    }

    pub(super) fn choose(&mut self, call: Term, value: Term) {
        self.chosen.push([call, value]);
    }

    pub(super) fn settle(&mut self, bodies: Vec<Term>) {
        self.settled.extend(bodies);
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.bounds.is_empty()
    }

    pub(super) fn has_power(&self, terms: &Terms) -> bool {
        self.all().any(|known| terms.has(known.value, Features::EXP))
    }

    pub(super) fn knows(&self, function: Symbol) -> bool {
        self.values.contains_key(&function)
    }

    /// The terms within `known` and within the definitions that it leads to, unless they are many.
    pub(super) fn reached(&self, terms: &Terms, known: &Known) -> Option<Vec<Term>> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![known], Set::default());
        while let Some(known) = pending.pop() {
            for part in terms.subterms(&[known.value, known.condition], |_| true) {
                found.push(part);
                let function = free_function(terms, part).filter(|&it| seen.insert(it));
                pending.extend(function.and_then(|it| self.values.get(&it)).into_iter().flatten());
            }
            if found.len() > MAX_SIZE {
                return None;
            }
        }
        Some(found)
    }

    /// Whether the function of `known` may be defined by itself.
    pub(super) fn leads_back(&self, terms: &Terms, known: &Known) -> bool {
        let is_call = |&part: &Term| terms.op(part) == Op::Apply(known.function);
        self.reached(terms, known).is_none_or(|parts| parts.iter().any(is_call))
    }

    /// Forgets the functions that would be large if they were written out. Their axioms remain.
    pub(super) fn forget_large(&mut self, terms: &Terms) {
        let mut sizes = Map::default();
        for function in Vec::from_iter(self.values.keys().copied()) {
            self.size(terms, function, &mut sizes);
        }
    }

    fn size(&mut self, terms: &Terms, function: Symbol, sizes: &mut Map<Symbol, usize>) -> usize {
        if let Some(&size) = sizes.get(&function) {
            return size;
        }
        let own = self.values.get(&function).into_iter().flatten();
        let roots = Vec::from_iter(own.flat_map(|known| [known.value, known.condition]));
        let mut size = 0;
        for part in terms.subterms(&roots, |_| true) {
            let callee = free_function(terms, part);
            size += 1 + callee.map_or(0, |callee| deep(|| self.size(terms, callee, sizes)));
        }
        if size > MAX_SIZE {
            self.values.remove(&function);
            size = 0;
        }
        sizes.insert(function, size);
        size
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
        let problem = problem.mapped(terms, &mut rewriter, Rewriter::term, Rewriter::universal);
        self.with_bounds(terms, problem)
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
        self.with_bounds(terms, problem)
    }

    /// With the bounds on each call that it has, and an axiom for those that instances will bring.
    fn with_bounds<'a>(&self, terms: &mut Terms, mut problem: Problem<'a>) -> Problem<'a> {
        for Known { function, parameters, condition, value } in &self.bounds {
            let variables: Args =
                parameters.iter().map(|&it| terms.twin(it, Origin::Bound)).collect();
            let bounds = terms.implies(&[*condition], *value);
            let body = terms.substitute(bounds, parameters, &variables);
            let patterns = vec![[terms.make(Op::Apply(*function), &variables)][..].into()];
            let axiom =
                Universal { guard: Term::TRUE, variables, body, patterns, kind: Kind::Definition };
            for call in calls_of(terms, &problem.ground, *function) {
                // The last formula is taken for the goal.
                problem.ground.insert(0, axiom.instance(terms, &terms.owned_args(call)));
            }
            problem.universals.push(axiom);
        }
        problem
    }

    /// Turns a model of rewritten formulas into one of the formulas, unless a value has no term.
    pub fn complete(&self, terms: &mut Terms, model: &mut Model) -> Option<()> {
        for &[call, value] in &self.chosen {
            let otherwise =
                Otherwise::Lambda(lambda(terms, &terms.owned_args(call), value, model)?);
            let token = free_function(terms, call).filter(|&it| terms.unfolding(it).is_none());
            model.functions.extend(token.map(|token| (token, otherwise.into())));
        }
        let (mut completed, mut rewriter) = (Vec::new(), Rewriter::new(self));
        for &function in self.values.keys() {
            if terms.unfolding(function).is_none() {
                let (parameters, body) = rewriter.expansion(terms, function);
                let otherwise = Otherwise::Lambda(lambda(terms, &parameters, body, model)?);
                completed.push((function, otherwise.into()));
            }
        }
        model.functions.extend(completed);
        Some(())
    }

    fn all(&self) -> impl Iterator<Item = &Known> {
        self.values.values().flatten().chain(&self.bounds)
    }

    pub(super) fn log(&self, terms: &Terms, options: &Options) {
        self.all().for_each(|it| options.log(|| format!("recognised {}", describe(terms, it))));
    }

    #[cfg(test)]
    pub(super) fn described(&self, terms: &Terms) -> Vec<String> {
        self.all().map(|known| describe(terms, known)).collect()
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
                let value = terms.substitute(body, &parameters, &args);
                without_plain_choices(terms, value)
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
        for known in &self.definitions.values[&function] {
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
        // What is left of a definition is about the calls whose value is not known.
        if self.definitions.settled.contains(&universal.body) {
            for part in rewritten.patterns.iter_mut().flatten() {
                *part = self.term(terms, *part);
                while terms.op(*part) == Op::Ite {
                    *part = terms.args(*part)[2];
                }
            }
            rewritten.kind = Kind::Definition;
        } else if body != universal.body && universal.kind != Kind::Definition {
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

/// A quotient by a numeral needs no test of its divisor. A power keeps its choice, by which a
/// pattern finds it.
fn without_plain_choices(terms: &Terms, mut term: Term) -> Term {
    while let (Op::Ite, &[test, then, otherwise]) = (terms.op(term), terms.args(term))
        && terms.op(then) != Op::Exp
        && let Some(holds) = truth(terms, test)
    {
        term = if holds { then } else { otherwise };
    }
    term
}

fn describe(terms: &Terms, known: &Known) -> String {
    let mut roots = [&known.parameters[..], &[known.condition, known.value]].concat();
    let mut terms = terms.extract(&mut roots);
    let (parameters, parts) = roots.split_at(known.parameters.len());
    let names: Vec<Term> = parameters.iter().map(|&name| terms.twin(name, Origin::Free)).collect();
    let is_bounds = !calls_of(&terms, &parts[1..], known.function).is_empty();
    let (what, verb) = match parts[1] {
        _ if is_bounds => ("logarithm", "has"),
        value if terms.has(value, Features::EXP) => ("power", "is"),
        value if parts[0] != Term::TRUE && terms.has(value, Features::DIVISION) => {
            ("division", "is")
        }
        _ => ("wrapper", "is"),
    };
    let [condition, value] =
        [parts[0], parts[1]].map(|part| terms.substitute(part, parameters, &names));
    let call = terms.make(Op::Apply(known.function), &names);
    let [call, value, condition] =
        [call, value, condition].map(|term| print::for_log(&terms, term));
    format!("a {what}: {call} {verb} {value} if {condition}")
}
