//! Reads clauses as the cases of a definition. `c ∨ f(p) = t` says that `f(x)` is `t` where `x`
//! fits the pattern `p` and `c` is false.

use super::{part, symbol_of};
use crate::language::Part;
use crate::limits::deep;
use crate::quantifiers::{Universal, clauses};
use crate::term::{Args, Features, Op, Origin, Sort, Symbol, Term, Terms};

const MAX_CLAUSE_DEPTH: u32 = 4;
/// The most terms in the condition and the value of a case.
const MAX_SIZE: usize = 200;

/// A disjunction that holds for all values of its bound variables.
pub struct Clause {
    pub literals: Vec<Term>,
}

impl Clause {
    /// Those that follow from `axiom`, and have no quantifier of their own.
    pub fn all_of(terms: &mut Terms, axiom: &Universal) -> Vec<Self> {
        let mut all = clauses(terms, axiom.body, MAX_CLAUSE_DEPTH);
        all.retain(|literals| {
            let open = terms.subterms(literals, |it| terms.has(it, Features::BOUND_VARIABLE));
            open.len() <= MAX_SIZE && open.iter().all(|&it| terms.as_quantifier(it).is_none())
        });
        if axiom.guard != Term::TRUE {
            all.iter_mut().for_each(|literals| literals.push(terms.not(axiom.guard)));
        }
        all.into_iter().map(|literals| Self { literals }).collect()
    }

    /// Each call of a free function to which a literal gives a value, with that literal's place.
    pub fn equations(&self, terms: &Terms) -> Vec<(usize, Term, Term)> {
        let mut found = Vec::new();
        for (at, &literal) in self.literals.iter().enumerate() {
            match (terms.op(literal), terms.args(literal)) {
                (Op::Eq, &[left, right]) => found.extend([(at, left, right), (at, right, left)]),
                (Op::Not, &[atom]) => found.push((at, atom, Term::FALSE)),
                _ => found.push((at, literal, Term::TRUE)),
            }
        }
        found.retain(|&(_, call, _)| !terms.is_var(call) && symbol_of(terms, call).is_some());
        found
    }
}

/// What `clauses` say of `call` without mentioning `symbol`, and elsewhere `otherwise`.
pub fn value(
    terms: &mut Terms,
    clauses: &[Clause],
    call: Term,
    symbol: Symbol,
    otherwise: Term,
) -> Term {
    let mut result = otherwise;
    for clause in clauses.iter().rev() {
        if !clause.literals.iter().any(|&literal| terms.may_mention(literal, symbol)) {
            continue;
        }
        for (at, pattern, value) in clause.equations(terms) {
            if terms.op(pattern) != terms.op(call) {
                continue;
            }
            let mut fit = Fit::default();
            fit.add(terms, pattern, call);
            let others = clause.literals.iter().enumerate().filter(|&(other, _)| other != at);
            fit.conditions.extend(others.map(|(_, &literal)| terms.not(literal)));
            let condition = terms.and(&fit.conditions);
            let mut case =
                [condition, value].map(|it| terms.substitute(it, &fit.variables, &fit.values));
            terms.rebuild_all(&mut case, folded);
            let parts = terms.subterms(&case, |_| true);
            let is_unfit = |&part: &Term| {
                terms.has(part, Features::BOUND_VARIABLE) || symbol_of(terms, part) == Some(symbol)
            };
            if parts.len() <= MAX_SIZE && !parts.iter().any(is_unfit) {
                let [condition, value] = case;
                result = match condition {
                    Term::TRUE => value,
                    Term::FALSE => result,
                    _ => terms.ite(condition, value, result),
                };
            }
        }
    }
    result
}

/// Fitting a pattern leaves equations of a term with itself.
fn folded(terms: &mut Terms, term: Term) -> Term {
    let (op, mut args) = (terms.op(term), terms.owned_args(term));
    let decisive = Term::from(op == Op::Or);
    match op {
        Op::Eq if args[0] == args[1] => Term::TRUE,
        Op::Not => terms.not(args[0]),
        Op::And | Op::Or if args.contains(&decisive) => decisive,
        Op::And | Op::Or => {
            args.retain(|arg| !matches!(*arg, Term::TRUE | Term::FALSE));
            if op == Op::Or { terms.or(&args) } else { terms.and(&args) }
        }
        _ => term,
    }
}

/// With these values for its variables, a pattern is a term where the conditions hold.
#[derive(Default)]
struct Fit {
    variables: Args,
    values: Args,
    conditions: Vec<Term>,
}

impl Fit {
    fn add(&mut self, terms: &mut Terms, pattern: Term, term: Term) {
        let (op, args) = (terms.op(pattern), terms.owned_args(pattern));
        let origin = match op {
            Op::Var(symbol) | Op::Apply(symbol) => Some(terms.declaration(symbol).origin.clone()),
            _ => None,
        };
        let parts = match (origin, terms.sort(term).clone()) {
            (Some(Origin::Bound), _) if !self.variables.contains(&pattern) => {
                self.variables.push(pattern);
                return self.values.push(term);
            }
            _ if op == terms.op(term) => terms.owned_args(term),
            (Some(Origin::Constructor(number)), Sort::Datatype(datatype)) => {
                if datatype.member().constructors.len() > 1 {
                    self.conditions.push(part(terms, &datatype, Part::Tester(number), &[term]));
                }
                let field = |at| part(terms, &datatype, Part::Selector(number, at), &[term]);
                (0..args.len()).map(field).collect()
            }
            _ => return self.conditions.push(terms.eq(term, pattern)),
        };
        args.into_iter().zip(parts).for_each(|(arg, part)| deep(|| self.add(terms, arg, part)));
    }
}
