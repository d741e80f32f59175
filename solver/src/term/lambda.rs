//! Functions that a model gives by a term.

use super::{Args, Declaration, Features, Map, Op, Origin, Sort, Term, Terms};
use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A function of its parameters, in a pool of its own. It needs nothing else of a model.
#[derive(Debug)]
pub struct Lambda {
    id: u64,
    pub terms: Terms,
    pub parameters: Vec<Term>,
    pub body: Term,
}

impl Terms {
    /// A new variable for each of `sorts`.
    pub fn parameters(&mut self, sorts: &[Sort]) -> Args {
        let parameter =
            |(index, sort): (usize, &Sort)| self.variable(&format!("x!{index}"), sort.clone());
        sorts.iter().enumerate().map(parameter).collect()
    }

    /// The elements of uninterpreted sorts that `roots` name, with their numbers.
    pub fn elements(&self, roots: &[Term]) -> Vec<(Term, u32)> {
        let parts = self.subterms(roots, |term| self.has(term, Features::APPLICATION));
        let element = |part| match self.op(part) {
            Op::Apply(symbol) => match self.declaration(symbol).origin {
                Origin::Element(number) => Some((part, number)),
                _ => None,
            },
            _ => None,
        };
        parts.into_iter().filter_map(element).collect()
    }

    /// Whether `root` and the definitions that it needs have no free symbol but `parameters`.
    pub fn is_closed(&self, root: Term, parameters: &[Term]) -> bool {
        let mut roots = vec![root];
        roots.extend(self.needed_definitions(&[root]).into_iter().map(|(_, axiom)| axiom));
        self.subterms(&roots, |_| true).into_iter().all(|term| match self.op(term) {
            Op::Var(symbol) | Op::Apply(symbol) if self.declaration(symbol).is_free() => {
                parameters.contains(&term) || self.unfolding(symbol).is_some()
            }
            _ => true,
        })
    }
}

impl Lambda {
    /// Nothing if `body` has a quantifier or is not closed.
    pub fn new(terms: &Terms, parameters: &[Term], mut body: Term) -> Option<Arc<Self>> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        if terms.has(body, Features::BOUND_VARIABLE) || !terms.is_closed(body, parameters) {
            return None;
        }
        let mut parameters = parameters.to_vec();
        let terms = terms.extract(parameters.iter_mut().chain([&mut body]));
        Some(Arc::new(Self { id: NEXT_ID.fetch_add(1, Relaxed), terms, parameters, body }))
    }

    /// The body for `args`, as a term of `target`, which has the definitions that it calls.
    pub fn apply(&self, target: &mut Terms, args: &[Term]) -> Term {
        let mut images: Map<Term, Term> =
            self.parameters.iter().copied().zip(args.iter().copied()).collect();
        let rename = |target: &mut Terms, op| match op {
            Op::Apply(symbol) => match self.terms.declaration(symbol) {
                Declaration { origin: Origin::Free, .. } => op,
                of_theory => Op::Apply(target.intern(of_theory.clone())),
            },
            _ => op,
        };
        target.copy(&self.terms, &[self.body], &mut images, rename);
        images[&self.body]
    }
}

/// Two may be the same function and yet differ, so they only get an order to be kept in.
impl Ord for Lambda {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl PartialOrd for Lambda {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Lambda {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Lambda {}
