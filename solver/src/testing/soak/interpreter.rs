//! The meaning of a script's terms, by plain evaluation. Each integer quantifier ranges over one
//! window, so the script must guard its variables.

use super::sexpr::{Definition, Sexpr, read, read_one};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Stands in a definition where the script leaves the value open.
pub const OPEN: &str = "open";
const MAX_CALLS: u32 = 20_000;

/// Truth is 1.
#[derive(Clone, PartialEq)]
enum Value {
    Number(i64),
    /// The last element is the head.
    List(Vec<i64>),
}

type Scope<'a> = Vec<(&'a str, Value)>;

pub struct Interpreter {
    functions: BTreeMap<String, Definition>,
    window: RangeInclusive<i64>,
    calls: Cell<u32>,
}

impl Interpreter {
    /// Takes the definitions of `script`, and passes over its other commands.
    pub fn new(script: &str, window: RangeInclusive<i64>) -> Self {
        let definitions = read(script).into_iter().flat_map(|command| command.definitions());
        let functions = definitions.map(|function| (function.name.clone(), function)).collect();
        Self { functions, window, calls: Cell::new(0) }
    }

    /// `None` if the value is open, overflows, or takes too many calls.
    pub fn value(&self, term: &str, constants: &[(&str, i64)]) -> Option<i64> {
        let term = read_one(term);
        let globals: Scope = constants.iter().map(|&(name, v)| (name, Value::Number(v))).collect();
        self.calls.set(0);
        Evaluation { interpreter: self, globals: &globals }.number(&term, &globals)
    }

    /// Whether `formula` holds for some values of the `constants` in `range`.
    pub fn is_sat(
        &self,
        formula: &str,
        constants: &[&str],
        range: RangeInclusive<i64>,
    ) -> Option<bool> {
        let mut points = vec![Vec::new()];
        for &name in constants {
            let extended =
                |point: Vec<_>| range.clone().map(move |v| [&point, &[(name, v)][..]].concat());
            points = points.into_iter().flat_map(extended).collect();
        }
        let mut values = points.iter().map(|point| self.value(formula, point));
        values.find(|&value| value != Some(0)).map_or(Some(false), |value| value.map(|_| true))
    }
}

struct Evaluation<'a> {
    interpreter: &'a Interpreter,
    globals: &'a Scope<'a>,
}

impl<'a> Evaluation<'a> {
    fn number(&self, term: &'a Sexpr, scope: &Scope<'a>) -> Option<i64> {
        match self.value(term, scope)? {
            Value::Number(number) => Some(number),
            Value::List(_) => panic!("{term} is a list"),
        }
    }

    fn value(&self, term: &'a Sexpr, scope: &Scope<'a>) -> Option<Value> {
        let Some((head, args)) = term.items().split_first() else {
            let bound = scope.iter().rev().find(|(name, _)| *name == term.name());
            return bound.map_or_else(|| self.call(term.name(), &[]), |(_, v)| Some(v.clone()));
        };
        let holds = |arg| self.number(arg, scope).map(|value| value == 1);
        let truth = match head.name() {
            "ite" => return self.value(&args[if holds(&args[0])? { 1 } else { 2 }], scope),
            "let" => {
                let mut inner = scope.clone();
                for binding in args[0].items() {
                    inner.push((binding.head(), self.value(&binding[1], scope)?));
                }
                return self.value(&args[1], &inner);
            }
            "forall" => !self.can_be(0, args[0].items(), &args[1], scope)?,
            "exists" => self.can_be(1, args[0].items(), &args[1], scope)?,
            "=>" => !holds(&args[0])? || holds(&args[1])?,
            "and" => args.iter().try_fold(true, |all, arg| Some(all && holds(arg)?))?,
            "or" => args.iter().try_fold(false, |any, arg| Some(any || holds(arg)?))?,
            "str.len" => return Some(Value::Number(args[0].name().len() as i64 - 2)),
            name => {
                let values: Option<Vec<_>> =
                    args.iter().map(|arg| self.value(arg, scope)).collect();
                return self.call(name, &values?);
            }
        };
        Some(Value::Number(truth.into()))
    }

    fn can_be(
        &self,
        wanted: i64,
        variables: &'a [Sexpr],
        body: &'a Sexpr,
        scope: &Scope<'a>,
    ) -> Option<bool> {
        let Some((first, rest)) = variables.split_first() else {
            return Some(self.number(body, scope)? == wanted);
        };
        let mut range =
            if first[1].name() == "Bool" { 0..=1 } else { self.interpreter.window.clone() };
        range.try_fold(false, |found, value| {
            let inner = || [scope, &[(first.head(), Value::Number(value))][..]].concat();
            Some(found || self.can_be(wanted, rest, body, &inner())?)
        })
    }

    fn call(&self, name: &str, args: &[Value]) -> Option<Value> {
        let Interpreter { functions, calls, .. } = self.interpreter;
        let Some(function) = functions.get(name) else { return builtin(name, args) };
        calls.set(calls.get() + 1);
        let parameters = function.parameters.items().iter().map(Sexpr::head);
        let scope = self.globals.iter().cloned().chain(parameters.zip(args.to_vec())).collect();
        let body = || self.value(&function.body, &scope);
        (calls.get() < MAX_CALLS).then(|| stacker::maybe_grow(1 << 18, 1 << 22, body))?
    }
}

fn builtin(name: &str, args: &[Value]) -> Option<Value> {
    use Value::{List, Number};
    Some(match (name, args) {
        ("=", [left, right]) => Number((left == right).into()),
        ("distinct", [left, right]) => Number((left != right).into()),
        ("nil", []) => List(Vec::new()),
        ("cons", [Number(head), List(tail)]) => List([tail, &[*head][..]].concat()),
        ("hd", [List(list)]) => Number(*list.last()?),
        ("tl", [List(list)]) => List(list.split_last()?.1.to_vec()),
        _ => {
            let number =
                |arg: &Value| if let Number(n) = arg { *n } else { panic!("{name} of a list") };
            Number(arithmetic(name, &args.iter().map(number).collect::<Vec<_>>())?)
        }
    })
}

fn arithmetic(name: &str, args: &[i64]) -> Option<i64> {
    let power = |base: i64, count: u64| base.checked_pow(count.try_into().ok()?);
    match (name, args) {
        (OPEN, []) => None,
        ("true" | "false", []) => Some((name == "true").into()),
        ("not", [truth]) => Some(1 - truth),
        ("<=", _) => Some(args.is_sorted().into()),
        ("<", [a, b]) => Some((a < b).into()),
        (">", [a, b]) => Some((a > b).into()),
        (">=", [a, b]) => Some((a >= b).into()),
        ("+", _) => args.iter().try_fold(0, |sum, &arg| arg.checked_add(sum)),
        ("*", _) => args.iter().try_fold(1, |product, &arg| arg.checked_mul(product)),
        ("-", [a]) => a.checked_neg(),
        ("-", &[a, b]) => a.checked_sub(b),
        ("abs", [a]) => a.checked_abs(),
        ("div", &[a, b]) => a.checked_div_euclid(b),
        ("mod", &[a, b]) => a.checked_rem_euclid(b),
        ("**", &[b, n]) if n < 0 => 1i64.checked_div_euclid(power(b, n.unsigned_abs())?),
        ("**" | "exp", &[b, n]) => power(b, n.unsigned_abs()),
        _ => Some(name.parse().unwrap_or_else(|_| panic!("the oracle does not know `{name}`"))),
    }
}
