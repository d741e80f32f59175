//! Traversals that visit each node of the DAG once.

use super::Definition;
use super::{Args, Features, Map, Op, Set, Sort, Term, Terms};
use crate::limits::{deep, meter};

impl Terms {
    /// The subterms of `roots`, arguments first. Terms that fail `enter` are left out, and so is
    /// whatever is reached only through them.
    pub fn subterms(&self, roots: &[Term], enter: impl Fn(Term) -> bool) -> Vec<Term> {
        let mut seen = Set::default();
        let mut found = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if enter(term) && seen.insert(term) {
                meter::charge(3);
                found.push(term);
                pending.extend_from_slice(self.args(term));
            }
        }
        found.sort_unstable();
        found
    }

    pub fn contains(&self, root: Term, needle: Term) -> bool {
        if root == needle || self.args(root).is_empty() {
            return root == needle;
        }
        let mask = self.symbol_mask(needle);
        let may_contain = |term| term >= needle && self.symbol_mask(term) & mask == mask;
        may_contain(root) && self.subterms(&[root], may_contain).first() == Some(&needle)
    }

    /// Rebuilds `root` from the leaves up, and lets `rule` replace each rebuilt node. A term in
    /// `memo` is replaced by its entry at once, so a filled `memo` is a substitution.
    pub fn rebuild(
        &mut self,
        root: Term,
        memo: &mut Map<Term, Term>,
        rule: &mut impl FnMut(&mut Terms, Term) -> Term,
    ) -> Term {
        if let Some(&done) = memo.get(&root) {
            return done;
        }
        let mut args = self.owned_args(root);
        for arg in &mut args {
            *arg = deep(|| self.rebuild(*arg, memo, rule));
        }
        let rebuilt = self.with_args(root, &args);
        let result = rule(self, rebuilt);
        memo.insert(root, result);
        result
    }

    /// Rebuilds all `roots` in place, as [`Self::rebuild`] does.
    pub fn rebuild_all(
        &mut self,
        roots: &mut [Term],
        mut rule: impl FnMut(&mut Terms, Term) -> Term,
    ) {
        let mut memo = Map::default();
        for root in roots {
            *root = self.rebuild(*root, &mut memo, &mut rule);
        }
    }

    /// A new pool with nothing but `roots` and the definitions. Each root becomes what it is called
    /// there.
    pub fn extract<'r>(&self, roots: impl IntoIterator<Item = &'r mut Term>) -> Terms {
        let roots: Vec<&mut Term> = roots.into_iter().collect();
        let mut originals: Vec<Term> = roots.iter().map(|root| **root).collect();
        originals.extend(self.definitions().map(|(_, definition)| definition.axiom));
        let (mut copy, mut images) = (self.sibling(), Map::default());
        copy.copy(self, &originals, &mut images, |_, op| op);
        for (symbol, definition) in self.definitions() {
            copy.define(symbol, Definition { axiom: images[&definition.axiom], ..definition });
        }
        roots.into_iter().for_each(|root| *root = images[root]);
        copy
    }

    /// Builds the subterms of `source`'s `roots` that have no entry in `images`, and enters them.
    pub fn copy(
        &mut self,
        source: &Terms,
        roots: &[Term],
        images: &mut Map<Term, Term>,
        rename: impl Fn(&mut Terms, Op) -> Op,
    ) {
        for term in source.subterms(roots, |term| !images.contains_key(&term)) {
            let copied = if let Some(value) = source.as_int(term) {
                self.int(value.clone())
            } else if let Some(value) = source.as_real(term) {
                self.real(value.clone())
            } else {
                let args: Args = source.args(term).iter().map(|arg| images[arg]).collect();
                let op = rename(self, source.op(term));
                self.make_sorted(op, &args, source.sort(term).clone())
            };
            images.insert(term, copied);
        }
    }

    /// The formulas that `formulas` are conjunctions of.
    pub fn conjuncts(&self, formulas: &[Term]) -> Vec<Term> {
        let connectives = self.subterms(formulas, |term| self.op(term) == Op::And);
        let parts = connectives.into_iter().flat_map(|and| self.args(and)).chain(formulas);
        parts.copied().filter(|&part| self.op(part) != Op::And).collect()
    }

    /// The variables of `formula`, if they are numbers or truth values, and all that it depends on.
    pub fn plain_variables(&self, formula: Term) -> Option<Vec<Term>> {
        let mut parts = self.subterms(&[formula], |_| true);
        let is_plain = |&part: &Term| {
            matches!(self.sort(part), Sort::Int | Sort::Bool | Sort::Real)
                && !self.has(part, Features::BOUND_VARIABLE | Features::APPLICATION)
                && self.open_case(part).is_none()
        };
        parts.iter().all(is_plain).then(|| {
            parts.retain(|&part| self.is_var(part));
            parts
        })
    }

    /// The highest degree of any polynomial within `roots`, without cancelling.
    pub fn highest_degree(&self, roots: &[Term]) -> usize {
        let mut degrees: Map<Term, usize> = Map::default();
        for term in self.subterms(roots, |_| true) {
            let of_args = self.args(term).iter().map(|arg| degrees[arg]);
            let degree = match self.op(term) {
                Op::Mul => of_args.fold(0, usize::saturating_add),
                Op::Add | Op::Neg | Op::ToReal => of_args.max().unwrap_or(0),
                Op::Int(_) | Op::Real(_) => 0,
                _ => 1,
            };
            degrees.insert(term, degree);
        }
        degrees.into_values().max().unwrap_or(0)
    }

    /// The variables of `roots`, in the order of their creation.
    pub fn variables(&self, roots: &[Term]) -> Vec<Term> {
        let mut found = self.subterms(roots, |term| self.symbol_mask(term) != 0);
        found.retain(|&term| self.is_var(term));
        found
    }
}
