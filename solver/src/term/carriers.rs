//! A model may give an uninterpreted sort the values of a datatype, which is then its carrier.
//!
//! Such a model is one of the same terms with the carrier in place of the sort. Nothing but their
//! equality is known of a sort's elements, so those terms mean what the client's do.

use super::{Datatype, Model, Sort, Term, Terms};
use crate::limits::deep;
use std::borrow::Cow;
use std::sync::Arc;

/// Each datatype has the name of its sort, and may refer to itself and to those before it.
#[derive(Clone, Debug, Default)]
pub struct Carriers(pub Vec<(Sort, Arc<Datatype>)>);

impl Carriers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, sort: &Sort) -> Option<&Arc<Datatype>> {
        self.0.iter().find(|(own, _)| own == sort).map(|(_, carrier)| carrier)
    }

    /// The sort of the values that a term of `sort` has. The fields of a datatype stay.
    pub fn image(&self, sort: &Sort) -> Sort {
        match (self.of(sort), sort) {
            (Some(carrier), _) => Sort::Datatype(carrier.clone()),
            (_, Sort::Array(sorts)) => {
                deep(|| Sort::Array(Arc::new((self.image(&sorts.0), self.image(&sorts.1)))))
            }
            _ => sort.clone(),
        }
    }
}

impl Terms {
    /// The pool in which `model` can be read. All terms and symbols keep their numbers.
    pub fn under(&self, model: &Model) -> Cow<'_, Self> {
        let mut terms = Cow::Borrowed(self);
        if !model.carriers.is_empty() {
            terms.to_mut().carry(&model.carriers);
        }
        terms
    }

    /// Whether `roots` and the definitions are read with `carriers` throughout. A datatype with a
    /// carried field is not, and neither is an abstract value of a carried sort.
    pub fn are_carried(&self, roots: &[Term], carriers: &Carriers) -> bool {
        if carriers.is_empty() {
            return true;
        }
        let mut roots = roots.to_vec();
        roots.extend(self.definitions().map(|(_, definition)| definition.axiom));
        let is_abstract = |&(it, _): &(Term, u32)| matches!(self.sort(it), Sort::Uninterpreted(_));
        let is_done = |it| self.sort(it).is_built_without(|part| carriers.of(part).is_some());
        self.elements(&roots).iter().all(is_abstract)
            && self.subterms(&roots, |_| true).into_iter().all(is_done)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::element;
    use crate::term::{Array, Constructor, Declaration, Evaluator, Family, Function, Member};
    use crate::term::{Op, Origin, Otherwise, Template, Value};
    use fastrand::Rng;

    const SIZE: u32 = 3;

    fn datatype(name: &str, constructors: Vec<Constructor>) -> Arc<Datatype> {
        let family = Family::new(vec![Member { name: name.into(), arity: 0, constructors }]);
        Arc::new(Datatype { family, index: 0, args: Vec::new() })
    }

    /// An uninterpreted sort, and a model in which an enumeration carries it.
    fn enumerated() -> (Sort, Model) {
        let sort = Sort::Uninterpreted(Arc::new("U".into()));
        let constructor = |number| Constructor { name: format!("u{number}"), fields: Vec::new() };
        let carrier = datatype("U", (0..SIZE).map(constructor).collect());
        (sort.clone(), Model { carriers: Carriers(vec![(sort, carrier)]), ..Model::default() })
    }

    #[test]
    fn a_term_has_the_same_value_with_a_carrier_as_with_elements() {
        for seed in 0..500 {
            let (terms, rng) = (&mut Terms::default(), &mut Rng::with_seed(seed));
            let ((sort, mut carried), mut plain) = (enumerated(), Model::default());
            let arrays = Sort::Array(Arc::new((sort.clone(), sort.clone())));
            let [u, v, a] = [&sort, &sort, &arrays].map(|it| terms.variable("x", it.clone()));
            let f = Declaration::new("f", vec![sort.clone()], sort.clone(), Origin::Free);
            let (f, numbers) = (terms.declare(f), [(); 8].map(|()| rng.u32(..SIZE)));
            let as_data = |number| Value::data(number as usize, Vec::new());
            let ways = [(&mut plain, Value::Element as fn(_) -> _), (&mut carried, as_data)];
            for (model, value) in ways {
                let [first, second, base, at, stored, point, result, rest] = numbers.map(value);
                let mut array = Array::constant(&model.carriers.image(&sort), base);
                array.store(at, stored);
                let values = [(u, first), (v, second), (a, Value::Array(array.into()))];
                model.constants.extend(values.map(|(x, it)| (terms.as_var(x).unwrap(), it)));
                let entries = [(vec![point], result)].into();
                model.functions.insert(f, Function { entries, otherwise: Otherwise::Value(rest) });
            }
            let (mut elements, mut array) = (vec![u, v], a);
            for _ in 0..12 {
                let [x, y, z] = [(); 3].map(|()| elements[rng.usize(..elements.len())]);
                array = match rng.u8(..4) {
                    0 => terms.make_sorted(Op::ConstArray, &[x], arrays.clone()),
                    _ => terms.make(Op::Store, &[array, x, y]),
                };
                let are_equal = terms.eq(x, y);
                elements.push(terms.ite(are_equal, z, x));
                elements.push(terms.make(Op::Apply(f), &[y]));
                elements.push(terms.make(Op::Select, &[array, z]));
            }
            let image = terms.under(&carried);
            assert!(image.are_carried(&elements, &carried.carriers));
            assert!(!terms.are_carried(&elements, &carried.carriers));
            let parts = terms.subterms(&elements, |_| true);
            for term in elements {
                let Ok(Value::Element(number)) = Evaluator::new(terms, &plain).value(term) else {
                    panic!("seed {seed}")
                };
                assert_eq!(Evaluator::new(&image, &carried).value(term), Ok(as_data(number)));
            }
            let mut rebuilt = image.into_owned();
            for term in parts.into_iter().filter(|&term| terms.op(term) != Op::ConstArray) {
                assert_eq!(rebuilt.make(terms.op(term), terms.args(term)), term, "seed {seed}");
            }
        }
    }

    #[test]
    fn what_cannot_be_carried_is_noticed() {
        let (sort, model) = enumerated();
        let fields = vec![("field".into(), Template::Known(sort.clone()).into())];
        let record = datatype("R", vec![Constructor { name: "record".into(), fields }]);
        let records = Sort::Array(Arc::new((Sort::Int, Sort::Datatype(record))));
        let is_carried = |make: &dyn Fn(&mut Terms) -> Term| {
            let mut terms = Terms::default();
            // What a search has left in the pool does not count.
            element(&mut terms, 1, &sort);
            let term = make(&mut terms);
            terms.under(&model).are_carried(&[term], &model.carriers)
        };
        assert!(is_carried(&|terms| terms.variable("x", sort.clone())));
        assert!(!is_carried(&|terms| terms.variable("x", records.clone())));
        assert!(!is_carried(&|terms| element(terms, 0, &sort)));
    }
}
