//! Traversals that visit each node of the DAG once.

use super::Definition;
use super::{Args, Map, Op, Set, Term, Terms};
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

    /// A new pool with nothing but `roots` and the definitions that they need. Each root becomes
    /// what it is called there.
    pub fn extract<'r>(&self, roots: impl IntoIterator<Item = &'r mut Term>) -> Terms {
        let roots: Vec<&mut Term> = roots.into_iter().collect();
        let mut originals: Vec<Term> = roots.iter().map(|root| **root).collect();
        let mut definitions = self.needed_definitions(&originals);
        definitions.sort_by_key(|(_, definition)| definition.axiom);
        originals.extend(definitions.iter().map(|(_, definition)| definition.axiom));
        let mut copy = self.sibling();
        let mut image: Map<Term, Term> = Map::default();
        for term in self.subterms(&originals, |_| true) {
            let copied = if let Some(value) = self.as_int(term) {
                copy.int(value.clone())
            } else if let Some(value) = self.as_real(term) {
                copy.real(value.clone())
            } else {
                let args: Args = self.args(term).iter().map(|arg| image[arg]).collect();
                copy.make_sorted(self.op(term), &args, self.sort(term).clone())
            };
            image.insert(term, copied);
        }
        for (symbol, definition) in definitions {
            copy.define(symbol, Definition { axiom: image[&definition.axiom], ..definition });
        }
        roots.into_iter().for_each(|root| *root = image[root]);
        copy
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
