//! The one way to put a term in place of a variable. It cannot capture: before it enters a
//! quantifier, it renames that apart from everything that it replaces or brings along.

use super::{Args, Features, Map, Op, Set, Term, Terms};
use crate::limits::deep;

struct Substitution<'a> {
    variables: &'a [Term],
    values: &'a [Term],
    /// No older term has one of the variables, and none whose symbols miss the mask.
    oldest: Term,
    mask: u64,
    images: Map<Term, Term>,
    /// What no quantifier on the way may bind. It is found when the first is met.
    taken: Option<Set<Term>>,
}

impl Terms {
    /// `root` with `values` for the free occurrences of `variables`.
    pub fn substitute(&mut self, root: Term, variables: &[Term], values: &[Term]) -> Term {
        let Some(&oldest) = variables.iter().min() else { return root };
        let mask = variables.iter().fold(0, |mask, &variable| mask | self.symbol_mask(variable));
        let images = variables.iter().copied().zip(values.iter().copied()).collect();
        Substitution { variables, values, oldest, mask, images, taken: None }.image(self, root)
    }

    /// The same formula as `quantified`, which binds none of `taken`. Equal calls give equal terms.
    pub fn renamed_apart(&mut self, quantified: Term, taken: &Set<Term>) -> Term {
        let mut args = self.owned_args(quantified);
        let own = &args[..args.len() - 1];
        let clashing: Args = own.iter().copied().filter(|own| taken.contains(own)).collect();
        if clashing.is_empty() {
            return quantified;
        }
        let mut used = self.bound_variables(&[quantified]);
        let unused = |mut variable: Term| loop {
            variable = self.successor(variable);
            if !taken.contains(&variable) && used.insert(variable) {
                break variable;
            }
        };
        let fresh: Args = clashing.iter().copied().map(unused).collect();
        args.iter_mut().for_each(|arg| *arg = deep(|| self.substitute(*arg, &clashing, &fresh)));
        self.with_args(quantified, &args)
    }

    /// With or without their quantifiers.
    fn bound_variables(&self, roots: &[Term]) -> Set<Term> {
        let parts = self.subterms(roots, |term| self.has(term, Features::BOUND_VARIABLE));
        parts.into_iter().filter(|&part| self.is_var(part)).collect()
    }
}

impl Substitution<'_> {
    fn image(&mut self, terms: &mut Terms, term: Term) -> Term {
        if term < self.oldest || terms.symbol_mask(term) & self.mask == 0 {
            return term;
        }
        if let Some(&image) = self.images.get(&term) {
            return image;
        }
        let mut entered = term;
        if matches!(terms.op(term), Op::Forall | Op::Exists) {
            let taken = || terms.bound_variables(&[self.variables, self.values].concat());
            let taken = self.taken.get_or_insert_with(taken);
            entered = terms.renamed_apart(term, taken);
        }
        let mut args = terms.owned_args(entered);
        args.iter_mut().for_each(|arg| *arg = deep(|| self.image(terms, *arg)));
        let image = terms.with_args(entered, &args);
        self.images.insert(term, image);
        image
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Origin, Sort};
    use fastrand::Rng;

    /// A formula over `names`, any of which may be bound again at any depth.
    fn formula(terms: &mut Terms, rng: &mut Rng, names: &[Term], depth: u32) -> Term {
        let [first, second] = [(); 2].map(|()| names[rng.usize(..names.len())]);
        let choice = if depth == 0 { 0 } else { rng.u8(..6) };
        let mut part = || formula(terms, rng, names, depth - 1);
        let (op, args) = match choice {
            0 => (Op::Eq, vec![first, second]),
            1 => (Op::Or, vec![part(), part()]),
            2 => (Op::Distinct, vec![part(), first]),
            3 if first != second => (Op::Forall, vec![first, second, part()]),
            4 => (Op::Forall, vec![first, part()]),
            _ => (Op::Exists, vec![first, part()]),
        };
        terms.make(op, &args)
    }

    /// `scope` has the variables that are true.
    fn truth(terms: &Terms, term: Term, scope: &Set<Term>) -> bool {
        let args = terms.args(term);
        let arg = |at: usize| truth(terms, args[at], scope);
        let case = |bits: u32| {
            let mut scope = scope.clone();
            for (at, &name) in args[..args.len() - 1].iter().enumerate() {
                _ = if bits >> at & 1 == 1 { scope.insert(name) } else { scope.remove(&name) };
            }
            truth(terms, args[args.len() - 1], &scope)
        };
        match terms.op(term) {
            Op::Var(_) => scope.contains(&term),
            Op::Eq => arg(0) == arg(1),
            Op::Distinct => arg(0) != arg(1),
            Op::Or => arg(0) || arg(1),
            Op::Forall => (0..4).all(case),
            _ => (0..2).any(case),
        }
    }

    #[test]
    fn substituting_is_assigning_whatever_the_names() {
        for seed in 0..2000 {
            let (terms, rng) = (&mut Terms::default(), &mut Rng::with_seed(seed));
            let free = terms.variable("x", Sort::Bool);
            let mut names = [(); 4].map(|()| terms.twin(free, Origin::Bound));
            names[3] = terms.successor(names[0]);
            let [root, values @ ..] = [3, 1, 1].map(|depth| formula(terms, rng, &names, depth));
            let image = terms.substitute(root, &names[..2], &values);
            assert_eq!(image, terms.substitute(root, &names[..2], &values));
            let scope: Set<Term> = names.into_iter().filter(|_| rng.bool()).collect();
            let holds = |&at: &usize| truth(terms, *values.get(at).unwrap_or(&names[at]), &scope);
            let assigned = (0..4).filter(holds).map(|at| names[at]).collect();
            assert_eq!(truth(terms, image, &scope), truth(terms, root, &assigned), "seed {seed}");
        }
    }
}
