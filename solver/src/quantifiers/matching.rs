//! Finds values for a universal formula's variables by matching patterns with ground terms, up to
//! the known equalities and arithmetic. Any values give a true instance, so nothing here bears on
//! soundness.

use super::triggers::variables_in;
use super::universal::Universal;
use crate::algebra::Poly;
use crate::congruence::{Class, Classes, Node, power_within};
use crate::limits::{deep, meter};
use crate::number::Int;
use crate::term::{Args, Features, Map, Op, Sort, Term, Terms};
use smallvec::SmallVec;

/// One pattern gets this many steps, and gives at most this many matches.
const MAX_STEPS: usize = 20_000;
const MAX_MATCHES: usize = 512;

/// A ground term and its class.
type Ground = (Term, Class);
/// A part of a pattern, and what it has to equal, if anything.
type Task = (Term, Option<Ground>);

/// A match, or the start of one.
#[derive(Clone)]
pub struct Binding {
    values: SmallVec<[Option<Ground>; 6]>,
    /// A bit for each variable with a value.
    bound: u64,
    /// The applications that were matched.
    pub matched: Args,
}

impl Binding {
    pub fn terms(&self) -> Args {
        self.values.iter().flatten().map(|&(term, _)| term).collect()
    }

    pub fn classes(&self) -> Vec<Class> {
        self.values.iter().flatten().map(|&(_, class)| class).collect()
    }
}

pub struct Matcher<'m> {
    pub terms: &'m mut Terms,
    classes: &'m mut Classes,
    universal: &'m Universal,
    variables: Map<Term, u64>,
    steps: usize,
    found: Vec<Binding>,
}

impl<'m> Matcher<'m> {
    /// `universal` [is matchable](Universal::is_matchable).
    pub fn new(terms: &'m mut Terms, classes: &'m mut Classes, universal: &'m Universal) -> Self {
        Self { terms, classes, universal, variables: Map::default(), steps: 0, found: Vec::new() }
    }

    pub fn matches(&mut self, pattern: &[Term]) -> Vec<Binding> {
        let binding = self.nothing_bound();
        self.steps = 0;
        self.extend(pattern.iter().map(|&part| (part, None)).collect(), binding);
        std::mem::take(&mut self.found)
    }

    /// The classes of ground terms, if they have any.
    pub fn classes_of(&mut self, values: &[Term]) -> Option<Vec<Class>> {
        let binding = self.nothing_bound();
        values.iter().map(|&value| self.class(value, &binding)).collect()
    }

    fn nothing_bound(&self) -> Binding {
        let values = self.universal.variables.iter().map(|_| None).collect();
        Binding { values, bound: 0, matched: Args::new() }
    }

    /// The class of an instance of `part`, unless that has an application which does not exist.
    pub fn class(&mut self, part: Term, binding: &Binding) -> Option<Class> {
        if let Some(class) = self.classes.of(part) {
            return Some(class);
        }
        if let Some(power) = power_within(self.terms, part).filter(|&power| power != part) {
            return self.class(power, binding).map(|class| self.classes.choice_of(class));
        }
        let (op, args) = (self.terms.op(part), self.terms.owned_args(part));
        let is_integer = *self.terms.sort(part) == Sort::Int;
        if !matches!(op, Op::Add | Op::Mul | Op::Neg | Op::Exp | Op::Div | Op::Mod)
            && !matches!(op, Op::Apply(_) | Op::Select | Op::Store)
            && !args.is_empty()
        {
            return None;
        }
        let args = args.into_iter().map(|arg| deep(|| self.class(arg, binding)));
        let args: SmallVec<[Class; 4]> = args.collect::<Option<_>>()?;
        let mut values = args.iter().map(|&arg| self.classes.value(arg));
        let value = match op {
            Op::Var(_) if self.terms.has(part, Features::BOUND_VARIABLE) => {
                return Some(binding.values[self.place(part)?]?.1);
            }
            Op::Int(_) => Poly::constant(self.terms.as_int(part)?.clone()),
            _ if args.is_empty() => Poly::leaf(part),
            Op::Add if is_integer => values.fold(Poly::default(), |sum, value| sum.plus(value)),
            Op::Mul if is_integer => {
                values.try_fold(Poly::constant(1), |product, value| product.times(value))?
            }
            Op::Neg if is_integer => values.next()?.negated(),
            _ => return self.classes.application_to(op, &args).map(|node| node.class),
        };
        Some(self.classes.with_value(value))
    }

    /// Whether the instances of both `sides` are known to be equal.
    pub fn are_equal(&mut self, sides: [Term; 2], binding: &Binding) -> bool {
        let [left, right] = sides.map(|side| self.class(side, binding));
        left.is_some() && left == right
    }

    fn place(&self, variable: Term) -> Option<usize> {
        self.universal.variables.iter().position(|&own| own == variable)
    }

    fn is_open(&mut self, part: Term, binding: &Binding) -> bool {
        let variables = || variables_in(self.terms, self.universal, part);
        *self.variables.entry(part).or_insert_with(variables) & !binding.bound != 0
    }

    /// Does `tasks` in every possible way, the one with the fewest choices first.
    fn extend(&mut self, mut tasks: SmallVec<[Task; 8]>, mut binding: Binding) {
        meter::charge(10);
        self.steps += 1;
        if self.steps > MAX_STEPS || self.found.len() == MAX_MATCHES {
            return;
        }
        let Some(next) = (0..tasks.len()).min_by_key(|&at| self.breadth(tasks[at], &binding))
        else {
            self.found.extend(binding.values.iter().all(Option::is_some).then_some(binding));
            return;
        };
        let (part, target) = tasks.remove(next);
        if !self.is_open(part, &binding) {
            let class = self.class(part, &binding);
            if class.is_none() || target.is_some_and(|(_, wanted)| class != Some(wanted)) {
                return;
            }
        } else if let (Some(at), Some(target)) = (self.place(part), target) {
            if self.terms.sort(part) != self.terms.sort(target.0) {
                return;
            }
            binding.values[at] = Some(target);
            binding.bound |= 1 << at;
        } else if let (Op::Add | Op::Neg | Op::Mul, Some(target)) = (self.terms.op(part), target) {
            let Some(rest) = self.arithmetic(part, target, &binding) else { return };
            tasks.extend(rest);
        } else if let Some(power) = power_within(self.terms, part).filter(|&it| it != part) {
            tasks.push((power, target.map(|(term, class)| (term, self.classes.power_of(class)))));
        } else {
            return self.by_applications((part, target), &tasks, &binding);
        }
        deep(|| self.extend(tasks, binding));
    }

    fn breadth(&mut self, (part, target): Task, binding: &Binding) -> u8 {
        match self.terms.op(part) {
            _ if !self.is_open(part, binding) => 0,
            Op::Var(_) => 1,
            Op::Add | Op::Neg | Op::Mul => {
                let args = self.terms.owned_args(part).into_iter();
                if args.filter(|&arg| self.is_open(arg, binding)).count() == 1 { 2 } else { 5 }
            }
            _ => 3 + u8::from(target.is_none()),
        }
    }

    fn by_applications(&mut self, (part, target): Task, tasks: &[Task], binding: &Binding) {
        let (op, patterns) = (self.terms.op(part), self.terms.owned_args(part));
        // The newest terms are nearest to the goal.
        let nodes: Vec<Node> = match target {
            Some((_, class)) => self.classes.applications_in(op, class).cloned().collect(),
            None => self.classes.applications(op).iter().rev().cloned().collect(),
        };
        for node in nodes {
            let args = self.terms.owned_args(node.term).into_iter().zip(node.args);
            let more = patterns.iter().zip(args).map(|(&pattern, arg)| (pattern, Some(arg)));
            let (tasks, mut binding) =
                (tasks.iter().copied().chain(more).collect(), binding.clone());
            binding.matched.push(node.term);
            deep(|| self.extend(tasks, binding));
        }
    }

    /// Solves for the one operand that is open, or else goes by the spelling of `target`.
    fn arithmetic(&mut self, part: Term, target: Ground, binding: &Binding) -> Option<Vec<Task>> {
        let (op, args) = (self.terms.op(part), self.terms.owned_args(part));
        let (open, known): (Args, Args) =
            args.iter().copied().partition(|&arg| self.is_open(arg, binding));
        if *self.terms.sort(part) != Sort::Int || *self.terms.sort(target.0) != Sort::Int {
            return None;
        }
        if let ([open], Some(solved)) = (&open[..], self.solved(op, &known, target, binding)) {
            return Some(vec![(*open, Some(solved))]);
        }
        let own = self.terms.owned_args(target.0);
        if self.terms.op(target.0) != op || own.len() != args.len() {
            return None;
        }
        let task = |(pattern, arg)| Some((pattern, Some((arg, self.class(arg, binding)?))));
        args.into_iter().zip(own).map(task).collect()
    }

    /// What `op` makes `target` of, together with `known`.
    fn solved(
        &mut self,
        op: Op,
        known: &[Term],
        target: Ground,
        binding: &Binding,
    ) -> Option<Ground> {
        let (mut term, mut value) = (target.0, self.classes.value(target.1).clone());
        match (op, known) {
            (Op::Neg, _) => (term, value) = (self.terms.neg(term), value.negated()),
            (Op::Add, _) => {
                for &summand in known {
                    let class = self.class(summand, binding)?;
                    let summand = self.instance(summand, binding);
                    term = self.terms.sub(term, summand);
                    value = value.minus(self.classes.value(class));
                }
            }
            (_, &[factor]) => {
                let factor = self.terms.as_int(factor).filter(|it| !it.is_zero())?.clone();
                if value.all_terms().any(|(_, own)| !(own % &factor).is_zero()) {
                    return None;
                }
                value = value.map_coefficients(|own: &Int| own / &factor);
                term = self.terms.div(term, factor);
            }
            _ => return None,
        }
        let class = self.classes.with_value(value);
        let numeral = self.classes.value(class).as_constant().map(|it| self.terms.int(it.clone()));
        Some((numeral.or(self.classes.integer_in(class, self.terms)).unwrap_or(term), class))
    }

    fn instance(&mut self, part: Term, binding: &Binding) -> Term {
        let pairs = self.universal.variables.iter().zip(&binding.values);
        let (variables, values): (Args, Args) =
            pairs.filter_map(|(&variable, value)| Some((variable, value.as_ref()?.0))).unzip();
        self.terms.substitute(part, &variables, &values)
    }
}
