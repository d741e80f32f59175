//! Walks, replacements and quantifiers.

use super::{Args, Forms, Id, Kind};
use crate::limits::deep;
use crate::term::{Map, Set};

/// The replacement of a node that stands under so many quantifiers, if it has one.
type Rule<'a> = dyn FnMut(&mut Forms, Id, u32) -> Option<Id> + 'a;

impl Forms {
    /// The node of `id` with other arguments, in normal form.
    fn rebuilt(&mut self, id: Id, args: &[Id]) -> Id {
        let old = self.args(id);
        if old == args {
            return id;
        }
        match self.kind(id).clone() {
            Kind::Sum(poly) => {
                let image = |atom| {
                    let image = args[old.binary_search(&atom).expect("one of its atoms")];
                    (image != atom).then(|| self.poly(image))
                };
                self.term(poly.compose(image))
            }
            Kind::And => self.and(args.iter().copied()),
            Kind::AtLeast => self.at_least(self.poly(args[0])),
            Kind::Zero => self.zero(self.poly(args[0])),
            Kind::Same => self.equal(args[0], args[1]),
            Kind::Ite => self.ite(args[0], args[1], args[2]),
            kind @ (Kind::Forall(_) | Kind::Bound(..) | Kind::Symbol(..) | Kind::Witness(..)) => {
                self.node(kind, args)
            }
            kind => {
                let value =
                    self.apply(kind, &Vec::from_iter(args.iter().map(|&arg| self.poly(arg))));
                self.term(value)
            }
        }
    }

    /// One pass from the outside in.
    pub fn rewrite(&mut self, id: Id, rule: &mut Rule) -> Id {
        self.rewrite_at(id, 0, rule, &mut Map::default())
    }

    fn rewrite_at(
        &mut self,
        id: Id,
        depth: u32,
        rule: &mut Rule,
        done: &mut Map<(Id, u32), Id>,
    ) -> Id {
        let node = id.positive();
        let image = done.get(&(node, depth)).copied().or_else(|| rule(self, node, depth));
        let image = image.unwrap_or_else(|| {
            let mut args = Args::from_slice(self.args(node));
            if args.is_empty() {
                return node;
            }
            let inner = depth + u32::from(matches!(self.kind(node), Kind::Forall(_)));
            args.iter_mut()
                .for_each(|arg| *arg = deep(|| self.rewrite_at(*arg, inner, rule, done)));
            let image = self.rebuilt(node, &args);
            done.insert((node, depth), image);
            image
        });
        image.negated_if(id.is_negated())
    }

    pub fn replace(&mut self, id: Id, old: Id, new: Id) -> Id {
        self.rewrite(id, &mut |_, node, _| match node {
            _ if node < old => Some(node),
            _ => (node == old).then_some(new),
        })
    }

    /// `body` holds for all values of the constant `variable`.
    pub fn forall(&mut self, variable: Id, body: Id) -> Id {
        let sort = self.sort(variable).clone();
        let body = self.rewrite(body, &mut |forms, node, depth| match node {
            _ if node < variable => Some(node),
            _ => (node == variable).then(|| forms.node(Kind::Bound(depth, sort.clone()), &[])),
        });
        self.node(Kind::Forall(sort), &[body])
    }

    /// The body of a quantified formula at `value`. For an existential one it is what is said to exist.
    pub fn instance(&mut self, formula: Id, value: Id) -> Id {
        let body =
            self.rewrite(self.args(formula)[0], &mut |forms, node, depth| match forms.kind(node) {
                _ if forms.is_closed(node) => Some(node),
                Kind::Bound(index, _) if *index == depth => Some(value),
                _ => None,
            });
        body.negated_if(formula.is_negated())
    }

    /// The nodes within `roots`, parts first. Of each, `enter` picks the arguments to go on with.
    pub fn reach(
        &self,
        roots: impl IntoIterator<Item = Id>,
        enter: impl for<'a> Fn(&Kind, &'a [Id]) -> &'a [Id],
    ) -> Vec<Id> {
        let (mut pending, mut seen) = (Vec::from_iter(roots), Set::default());
        while let Some(id) = pending.pop() {
            if seen.insert(id.positive()) {
                pending.extend(enter(self.kind(id), self.args(id)));
            }
        }
        let mut nodes = Vec::from_iter(seen);
        nodes.sort_unstable();
        nodes
    }

    pub fn nodes_of(&self, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
        self.reach(roots, |_, args| args)
    }

    pub fn contains(&self, root: Id, node: Id) -> bool {
        root >= node && self.nodes_of([root]).contains(&node)
    }
}
