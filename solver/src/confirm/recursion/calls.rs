//! The recursive calls in a group of definitions, and the conditions under which each matters.

use crate::limits::deep;
use crate::term::{Args, Features, Op, Set, Sort, Symbol, Term, Terms};

/// A body may have exponentially many paths.
const MAX_CALLS: usize = 512;
const MAX_COMPARISONS: usize = 8;

/// The sets of functions that call each other.
pub fn groups(terms: &Terms) -> Vec<Vec<Symbol>> {
    let reach = |(function, definition): (Symbol, crate::term::Definition)| {
        let needed = terms.needed_definitions(&[definition.axiom]);
        (function, needed.into_iter().map(|(callee, _)| callee).collect::<Set<_>>())
    };
    let reached: Vec<_> = terms.definitions().map(reach).collect();
    let group_of = |(function, callees): &(Symbol, Set<Symbol>)| {
        let mutual =
            reached.iter().filter(|(other, own)| callees.contains(other) && own.contains(function));
        Some(mutual.map(|&(other, _)| other).collect::<Vec<_>>())
            .filter(|group| group[0] == *function)
    };
    reached.iter().filter_map(group_of).collect()
}

/// Its functions are uninterpreted stand-ins, so that nothing about them is assumed.
pub struct Group {
    pub members: Vec<Member>,
    pub calls: Vec<Call>,
}

pub struct Member {
    stand_in: Symbol,
    /// Free variables.
    pub parameters: Args,
    pub body: Term,
}

#[derive(Clone, Default)]
pub struct Call {
    pub caller: usize,
    pub callee: usize,
    pub args: Args,
    /// Unless they all hold, the caller's value does not depend on the call.
    pub conditions: Vec<Term>,
    /// Under the conditions, the caller's value is that of the call.
    pub is_tail: bool,
    /// Under the conditions, each of the two values determines the other.
    pub is_shift: bool,
}

impl Group {
    pub fn new(terms: &mut Terms, functions: &[Symbol]) -> Option<Self> {
        let stand_ins: Vec<Symbol> =
            functions.iter().map(|&own| terms.declare(terms.declaration(own).clone())).collect();
        let mut group = Self { members: Vec::new(), calls: Vec::new() };
        for (&function, &stand_in) in functions.iter().zip(&stand_ins) {
            let (variables, body) = terms.unfolding(function)?;
            let (parameters, body) = terms.opened(&Args::from(variables), body);
            let mut body = [body];
            terms.rebuild_all(&mut body, |terms, term| {
                let at = functions.iter().position(|&own| terms.op(term) == Op::Apply(own));
                at.map_or(term, |at| terms.make(Op::Apply(stand_ins[at]), &terms.owned_args(term)))
            });
            group.members.push(Member { stand_in, parameters, body: body[0] });
        }
        for caller in 0..functions.len() {
            let place = Call { caller, is_tail: true, is_shift: true, ..Call::default() };
            group.add_calls(terms, group.members[caller].body, place)?;
        }
        Some(group)
    }

    pub fn callee(&self, terms: &Terms, term: Term) -> Option<usize> {
        self.members.iter().position(|member| terms.op(term) == Op::Apply(member.stand_in))
    }

    fn has_call(&self, terms: &Terms, root: Term) -> bool {
        let parts = terms.subterms(&[root], |term| terms.has(term, Features::APPLICATION));
        parts.into_iter().any(|part| self.callee(terms, part).is_some())
    }

    /// `place` says what a call would be like that stood where `term` does.
    fn add_calls(&mut self, terms: &mut Terms, term: Term, mut place: Call) -> Option<()> {
        if let Some(quantifier) = terms.as_quantifier(term) {
            let (_, body) = terms.opened(&quantifier.variables, quantifier.body);
            return deep(|| {
                self.add_calls(terms, body, Call { is_tail: false, is_shift: false, ..place })
            });
        }
        let (op, args) = (terms.op(term), terms.owned_args(term));
        if let Some(callee) = self.callee(terms, term) {
            self.calls.push(Call { callee, args: args.clone(), ..place.clone() });
        }
        let (recursive, others): (Vec<usize>, Vec<usize>) =
            (0..args.len()).partition(|&at| self.has_call(terms, args[at]));
        let passes_on = match op {
            Op::Ite => recursive.first() != Some(&0),
            Op::And | Op::Or => recursive.len() == 1,
            _ => false,
        };
        place.is_tail &= passes_on;
        place.is_shift &=
            passes_on || (matches!(op, Op::Add | Op::Neg | Op::Not) && recursive.len() == 1);
        // An argument of a connective matters only if those before it leave the result open.
        let leaves_open = |terms: &mut Terms, at: usize| match op {
            Op::And => Some(args[at]),
            Op::Or => Some(terms.not(args[at])),
            _ => None,
        };
        place.conditions.extend(others.into_iter().filter_map(|at| leaves_open(terms, at)));
        for at in recursive {
            let mut inner = place.clone();
            match (op, at) {
                (Op::Ite, 1) => inner.conditions.push(args[0]),
                (Op::Ite, 2) => inner.conditions.push(terms.not(args[0])),
                _ => place.conditions.extend(leaves_open(terms, at)),
            }
            deep(|| self.add_calls(terms, args[at], inner))?;
        }
        (self.calls.len() <= MAX_CALLS).then_some(())
    }

    /// What may fall at each call: a datatype, an integer, or the gap in a comparison.
    pub fn measures(&self, terms: &mut Terms) -> Vec<Vec<Term>> {
        let mut measures = Vec::new();
        for is_integer in [false, true] {
            let fits = |parameter: &Term| match terms.sort(*parameter) {
                Sort::Int => is_integer,
                sort => matches!(sort, Sort::Datatype(_)) && !is_integer,
            };
            let of_member =
                |member: &Member| member.parameters.iter().copied().filter(fits).collect();
            let fitting: Vec<Args> = self.members.iter().map(of_member).collect();
            let count = fitting.iter().map(Args::len).min().unwrap_or(0);
            measures.extend((0..count).map(|at| Vec::from_iter(fitting.iter().map(|own| own[at]))));
        }
        let mut integers = measures.clone();
        integers.retain(|measure| *terms.sort(measure[0]) == Sort::Int);
        for op in [Op::Abs, Op::Neg] {
            let derived =
                |measure: &Vec<Term>| measure.iter().map(|&own| terms.make(op, &[own])).collect();
            measures.extend(integers.iter().map(derived));
        }
        measures.extend(self.gaps(terms));
        measures
    }

    /// From the first function, if the others have parameters of the same sorts.
    fn gaps(&self, terms: &mut Terms) -> Vec<Vec<Term>> {
        let first = &self.members[0];
        let sorts = |member: &Member| &terms.declaration(member.stand_in).parameters;
        if self.members.iter().any(|member| sorts(member) != sorts(first)) {
            return Vec::new();
        }
        let mut comparisons = terms.subterms(&[first.body], |_| true);
        comparisons.retain(|&part| {
            matches!(terms.op(part), Op::Le | Op::Lt | Op::Eq | Op::Distinct)
                && *terms.sort(terms.args(part)[0]) == Sort::Int
                && !terms.has(part, Features::BOUND_VARIABLE)
                && !self.has_call(terms, part)
        });
        let mut gaps = Vec::new();
        for comparison in comparisons.into_iter().take(MAX_COMPARISONS) {
            let (left, right) = (terms.args(comparison)[0], terms.args(comparison)[1]);
            for gap in [terms.sub(left, right), terms.sub(right, left)] {
                let own =
                    |member: &Member| terms.substitute(gap, &first.parameters, &member.parameters);
                gaps.push(self.members.iter().map(own).collect());
            }
        }
        gaps
    }
}

/// The calls after which others of `calls` lead back to the caller.
pub fn on_cycles(calls: &[Call]) -> Vec<Call> {
    let leads_back = |call: &&Call| {
        let (mut reached, mut pending) = (Set::default(), vec![call.callee]);
        while let Some(function) = pending.pop() {
            if reached.insert(function) {
                pending.extend(
                    calls.iter().filter(|next| next.caller == function).map(|next| next.callee),
                );
            }
        }
        reached.contains(&call.caller)
    };
    calls.iter().filter(leads_back).cloned().collect()
}
