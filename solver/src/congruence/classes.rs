//! Which terms are known to be equal, and the applications by their operator and arguments.

use crate::algebra::Poly;
use crate::limits::meter;
use crate::term::{Map, Op, Sort, Term, Terms};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::rc::Rc;

/// Terms that are equal. They have one polynomial over the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);

/// An application, which stands for all with equal arguments.
#[derive(Clone)]
pub struct Node {
    pub term: Term,
    pub args: SmallVec<[Class; 4]>,
    pub class: Class,
}

#[derive(Default)]
pub struct Classes {
    values: IndexSet<Rc<Poly>, FxBuildHasher>,
    /// For classes that are equal though their polynomials differ.
    merged: Map<Class, Class>,
    of_term: Map<Term, Class>,
    /// The first integer term of each class, if it has one. A word shares the class of its number.
    members: Map<Class, Term>,
    /// Powers, and the choices that are those powers under a condition which is still open.
    choices: Vec<[Class; 2]>,
    by_operator: Map<Op, Vec<Node>>,
    /// Places in `by_operator`.
    by_signature: Map<(Op, SmallVec<[Class; 4]>), usize>,
    by_class: Map<(Op, Class), Vec<usize>>,
}

impl Classes {
    pub fn of(&self, term: Term) -> Option<Class> {
        self.of_term.get(&term).map(|&class| self.root(class))
    }

    pub fn integer_in(&self, class: Class, terms: &Terms) -> Option<Term> {
        self.members.get(&class).copied().filter(|&term| *terms.sort(term) == Sort::Int)
    }

    pub fn value(&self, class: Class) -> &Poly {
        &self.values[class.0 as usize]
    }

    pub fn with_value(&mut self, value: impl Into<Rc<Poly>>) -> Class {
        meter::charge(8);
        let at = self.values.insert_full(value.into()).0;
        self.root(Class(at as u32))
    }

    /// What matching takes for the same: a power, and a choice that may be that power.
    pub fn power_of(&self, choice: Class) -> Class {
        self.choices.iter().find(|pair| pair[1] == choice).map_or(choice, |pair| pair[0])
    }

    pub fn choice_of(&self, power: Class) -> Class {
        self.choices.iter().find(|pair| pair[0] == power).map_or(power, |pair| pair[1])
    }

    pub(super) fn add_choice(&mut self, choice: Class, power: Class) {
        self.choices.push([power, choice]);
    }

    pub fn operators(&self) -> impl Iterator<Item = Op> {
        self.by_operator.keys().copied()
    }

    pub fn applications(&self, op: Op) -> &[Node] {
        self.by_operator.get(&op).map_or(&[], Vec::as_slice)
    }

    pub fn applications_in(&self, op: Op, class: Class) -> impl Iterator<Item = &Node> {
        let places = self.by_class.get(&(op, class)).into_iter().flatten();
        places.map(move |&at| &self.by_operator[&op][at])
    }

    pub fn application_to(&self, op: Op, args: &[Class]) -> Option<&Node> {
        meter::charge(4);
        self.by_signature.get(&(op, args.into())).map(|&at| &self.by_operator[&op][at])
    }

    pub(super) fn enter(&mut self, terms: &Terms, term: Term, value: Rc<Poly>) -> Class {
        let class = self.with_value(value);
        self.of_term.insert(term, class);
        let member = self.members.entry(class).or_insert(term);
        if *terms.sort(*member) != Sort::Int {
            *member = term;
        }
        class
    }

    /// Gives an older application with equal arguments, if that was in another class.
    pub(super) fn add(&mut self, op: Op, node: Node) -> Option<Term> {
        // The argument of a constant array does not tell its sort.
        let older = self.application_to(op, &node.args).filter(|_| op != Op::ConstArray);
        if let Some(&Node { term, class, .. }) = older {
            return self.merge(class, node.class).then_some(term);
        }
        let all = self.by_operator.entry(op).or_default();
        self.by_signature.insert((op, node.args.clone()), all.len());
        self.by_class.entry((op, node.class)).or_default().push(all.len());
        all.push(node);
        None
    }

    /// Whether they were apart.
    pub(super) fn merge(&mut self, left: Class, right: Class) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        self.merged.extend((left != right).then_some((right, left)));
        left != right
    }

    fn root(&self, mut class: Class) -> Class {
        while let Some(&parent) = self.merged.get(&class) {
            meter::charge(1);
            class = parent;
        }
        class
    }
}
