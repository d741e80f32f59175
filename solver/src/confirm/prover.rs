//! Decides closed formulas. It believes two things: exact evaluation, and a refutation of a new
//! problem that holds the opposite of what is to be shown. A model of that is only a hint.

use super::closure::Closure;
use crate::check::{Options, Verdict};
use crate::config::Config;
use crate::language::{Interpreter, Part, datatype_function, literal};
use crate::limits::{Reason, deep, meter};
use crate::portfolio::{self, Context};
use crate::presolve::WORK_PER_EFFORT;
use crate::quantifiers::Witnesses;
use crate::term::{Args, Evaluator, Features, Map, Model, Op, Quantifier, Sort, Term, Terms};
use crate::term::{Undetermined, Value};

/// The ways to decide a formula get these efforts in turn, the last with what the search took.
const EFFORTS: [u64; 3] = [60_000, 400_000, 2_000_000];

pub struct Prover<'a> {
    pub terms: Terms,
    premises: Vec<Term>,
    /// It has nothing but the universes.
    model: Model,
    settled: Map<Term, Term>,
    efforts: [u64; 3],
    options: &'a Options,
}

impl<'a> Prover<'a> {
    pub fn new(Closure { terms, premises, universes, .. }: Closure, options: &'a Options) -> Self {
        let (model, mut efforts) = (Model { universes, ..Model::default() }, EFFORTS);
        efforts[2] += options.recorder.update(|statistics| statistics.effort());
        Self { terms, premises, model, settled: Map::default(), efforts, options }
    }

    /// For a proof that the answer does not depend on.
    pub fn hurry(&mut self) {
        self.efforts = [self.efforts[0]; 3];
    }

    /// Whether the closed `formulas` are shown to hold.
    pub fn proves(&mut self, formulas: &[Term]) -> Result<bool, Reason> {
        let mut rest = Vec::new();
        for formula in self.terms.conjuncts(formulas) {
            match self.settle(formula)? {
                Term::TRUE => {}
                Term::FALSE => return Ok(false),
                // All ways have been tried on it.
                open if self.terms.as_quantifier(open).is_some() => return Ok(false),
                open => rest.push(open),
            }
        }
        let all = self.terms.and(&rest);
        let opposite = self.terms.not(all);
        Ok(rest.is_empty() || matches!(self.search(&[opposite], self.efforts[2])?, Verdict::Unsat))
    }

    /// Whether `formulas` are refuted with little effort. They may have new symbols.
    pub fn refutes(&mut self, formulas: &[Term]) -> Result<bool, Reason> {
        Ok(matches!(self.search(formulas, self.efforts[1])?, Verdict::Unsat))
    }

    /// Terms for `constants` that may satisfy `formulas`.
    pub fn guess(&mut self, formulas: &[Term], constants: &[Term]) -> Result<Option<Args>, Reason> {
        Ok(match self.search(formulas, self.efforts[1])? {
            Verdict::Sat(hint) => Witnesses::literal(&mut self.terms, constants, &hint),
            _ => None,
        })
    }

    /// The value of a closed term, if one is shown.
    pub fn value(&mut self, term: Term) -> Result<Option<Value>, Reason> {
        let term = self.settle(term)?;
        if let Ok(value) = self.evaluate(term) {
            return Ok(Some(value));
        }
        let sort = self.terms.sort(term).clone();
        if matches!(sort, Sort::Array(_) | Sort::Datatype(_) | Sort::Uninterpreted(_))
            && let Some(value) = deep(|| self.value_by_parts(term))?
        {
            return Ok(Some(value));
        }
        let mut guesses = Vec::new();
        if sort == Sort::Bool {
            guesses.extend([false, true].map(|truth| (truth.into(), Value::Bool(truth))));
        } else if matches!(sort, Sort::Uninterpreted(_)) {
            let elements = self.terms.elements(&[&self.premises[..], &[term]].concat()).into_iter();
            let own = elements.filter(|&(element, _)| *self.terms.sort(element) == sort);
            guesses.extend(own.map(|(element, number)| (element, Value::Element(number))));
        } else {
            let result = self.terms.variable("value", sort.clone());
            let equation = self.terms.eq(result, term);
            if let Verdict::Sat(hint) = self.search(&[equation], self.efforts[2])?
                && let Ok(value) = Evaluator::new(&self.terms, &hint).value(result)
            {
                guesses.extend(literal(&mut self.terms, &value, &sort).map(|guess| (guess, value)));
            }
        }
        for (guess, value) in guesses {
            let equation = self.terms.eq(term, guess);
            if self.proves(&[equation])? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// A search numbers elements in its own way, so what may hold some is put together here.
    fn value_by_parts(&mut self, term: Term) -> Result<Option<Value>, Reason> {
        let mut args = self.terms.owned_args(term);
        for arg in &mut args {
            let Some(value) = self.value(*arg)? else { return Ok(None) };
            let sort = self.terms.sort(*arg).clone();
            *arg = Interpreter::new(&self.model, &[]).value(&mut self.terms, &value, &sort);
        }
        let rebuilt = self.terms.with_args(term, &args);
        Ok(self.evaluate(rebuilt).ok())
    }

    fn evaluate(&self, term: Term) -> Result<Value, Undetermined> {
        // A constant that is left stands for an array, of which this model knows nothing.
        let is_closed = self.premises.is_empty() || self.terms.is_closed(term, &[]);
        let mut evaluator = Evaluator::new(&self.terms, &self.model);
        let value = if is_closed { evaluator.value(term) } else { Err(Undetermined::Opaque) };
        if evaluator.open_cases.is_empty() { value } else { Err(Undetermined::Opaque) }
    }

    /// The closed `term`, with truth values for the formulas in it that are needed and get decided.
    fn settle(&mut self, term: Term) -> Result<Term, Reason> {
        if let Some(&done) = self.settled.get(&term) {
            return Ok(done);
        }
        let settled = match (self.evaluate(term), self.terms.as_quantifier(term)) {
            (Ok(Value::Bool(truth)), _) => truth.into(),
            (_, Some(quantifier)) => self.decide(term, &quantifier)?.map_or(term, Term::from),
            (Err(_), _) if self.terms.has(term, Features::BOUND_VARIABLE) => {
                deep(|| self.settle_args(term))?
            }
            _ => term,
        };
        self.settled.insert(term, settled);
        Ok(settled)
    }

    fn settle_args(&mut self, term: Term) -> Result<Term, Reason> {
        let (op, mut args) = (self.terms.op(term), self.terms.owned_args(term));
        for at in 0..args.len() {
            args[at] = self.settle(args[at])?;
            match (op, at, args[at]) {
                (Op::And, _, Term::FALSE) | (Op::Or, _, Term::TRUE) => return Ok(args[at]),
                (Op::Ite, 0, Term::TRUE) => return self.settle(args[1]),
                (Op::Ite, 0, Term::FALSE) => return self.settle(args[2]),
                _ => {}
            }
        }
        let rebuilt = self.terms.with_args(term, &args);
        Ok(match self.evaluate(rebuilt) {
            Ok(Value::Bool(truth)) => truth.into(),
            _ => rebuilt,
        })
    }

    /// The truth of the closed `formula`, which is `quantifier`.
    fn decide(&mut self, formula: Term, quantifier: &Quantifier) -> Result<Option<bool>, Reason> {
        let (terms, is_universal) = (&mut self.terms, quantifier.is_universal);
        let [general, claim] = [formula, quantifier.body]
            .map(|part| if is_universal { part } else { terms.not(part) });
        let variables = &quantifier.variables;
        let (constants, special) = terms.opened(variables, claim);
        let exception = terms.not(special);
        // Each way has formulas to refute, and the truth of `general` that would follow.
        let mut ways = vec![(vec![exception], true)];
        if !terms.needed_definitions(&[claim]).is_empty() {
            let smaller =
                (0..variables.len()).map(|at| hypotheses(terms, variables, claim, &constants, at));
            let inductions = smaller.filter(|hypotheses| !hypotheses.is_empty());
            ways.extend(
                inductions.map(|hypotheses| ([hypotheses, vec![exception]].concat(), true)),
            );
        }
        ways.push((vec![general], false));
        for effort in self.efforts {
            for (formulas, holds) in std::mem::take(&mut ways) {
                match self.search(&formulas, effort)? {
                    Verdict::Unsat => return Ok(Some(holds == is_universal)),
                    Verdict::Sat(hint) if holds && self.fails_at(special, &constants, &hint)? => {
                        return Ok(Some(!is_universal));
                    }
                    Verdict::Unknown(Reason::OutOfEffort) => ways.push((formulas, holds)),
                    Verdict::Sat(_) | Verdict::Unknown(_) => {}
                }
            }
        }
        Ok(None)
    }

    /// Whether `formula` is shown to be false for the values that `hint` gives to `constants`.
    fn fails_at(
        &mut self,
        formula: Term,
        constants: &[Term],
        hint: &Model,
    ) -> Result<bool, Reason> {
        let Some(values) = Witnesses::literal(&mut self.terms, constants, hint) else {
            return Ok(false);
        };
        let instance = self.terms.substitute(formula, constants, &values);
        let opposite = self.terms.not(instance);
        deep(|| self.proves(&[opposite]))
    }

    /// A search of its own, which recognises no function and is the same under every preset.
    fn search(&mut self, formulas: &[Term], effort: u64) -> Result<Verdict, Reason> {
        let outer = self.options;
        // Z3 counts for the whole thread.
        let before = outer.recorder.update(|statistics| statistics.z3_effort);
        let effort = outer.check_effort()?.map_or(effort, |left| left.min(effort));
        let options = Options {
            config: Config { definitions: false, ..Config::default() },
            max_effort: Some(before + effort),
            keep_lemmas: false,
            z3_options: Vec::new(),
            ..outer.quiet()
        };
        options.recorder.update(|statistics| statistics.z3_effort = before);
        let (formulas, size) = ([&self.premises, formulas].concat(), self.terms.len());
        let context = &mut Context::new(&mut self.terms, &options);
        let decide = || portfolio::decide(context, &formulas, None, &|_, model| Ok(model.clone()));
        // Evaluating recursive calls is work that no effort counts.
        let verdict = meter::within(effort.saturating_mul(WORK_PER_EFFORT), decide);
        let verdict = verdict.unwrap_or(Err(Reason::OutOfEffort));
        context.terms.truncate(size);
        let spent = options.recorder.finish();
        outer.recorder.update(|statistics| {
            statistics.z3_effort = spent.z3_effort;
            statistics.own_effort += spent.own_effort;
        });
        match verdict {
            Err(Reason::OutOfEffort) => {
                outer.check_effort().map(|_| Verdict::Unknown(Reason::OutOfEffort))
            }
            Err(reason) if reason.is_limit() => Err(reason),
            verdict => Ok(verdict.unwrap_or_else(Verdict::Unknown)),
        }
    }
}

/// What holds if `constants` are an exception to `claim` that is least in its place `at`: among
/// the natural numbers, unless it is negative, or by its fields.
fn hypotheses(
    terms: &mut Terms,
    variables: &[Term],
    claim: Term,
    constants: &[Term],
    at: usize,
) -> Vec<Term> {
    let (variable, constant) = (variables[at], constants[at]);
    let holds_at = |terms: &mut Terms, condition, smaller| {
        let mut values = Args::from(constants);
        values[at] = smaller;
        let instance = terms.substitute(claim, variables, &values);
        terms.implies(&[condition], instance)
    };
    match terms.sort(constant).clone() {
        Sort::Int => {
            let (is_positive, previous) = (terms.gt(constant, 0), terms.sub(constant, 1));
            let is_below = [terms.ge(variable, 0), terms.lt(variable, constant)];
            let body = terms.implies(&is_below, claim);
            let below = terms.make(Op::Forall, &[variables, &[body]].concat());
            vec![holds_at(terms, is_positive, previous), below]
        }
        ref sort @ Sort::Datatype(ref datatype) => {
            let mut hypotheses = Vec::new();
            for number in 0..datatype.member().constructors.len() {
                let fields = datatype.field_sorts(number).into_iter().enumerate();
                for (field, _) in fields.filter(|(_, own)| own == sort) {
                    let [fits, part] =
                        [Part::Tester(number), Part::Selector(number, field)].map(|part| {
                            let function = datatype_function(terms, datatype, part);
                            terms.make(Op::Apply(function), &[constant])
                        });
                    hypotheses.push(holds_at(terms, fits, part));
                }
            }
            hypotheses
        }
        _ => Vec::new(),
    }
}
