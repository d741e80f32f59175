//! Our sorts as Z3's. Each instance of a datatype becomes a datatype of its own.

use crate::limits::deep;
use crate::term::{Datatype, Map, Sort};
use std::cell::Cell;
use std::sync::Arc;
use z3::datatype_builder::create_datatypes;
use z3::{DatatypeAccessor, DatatypeBuilder, DatatypeSort};

/// A datatype that reaches more sorts than this is taken to reach ever new instances.
const MAX_REACHED: usize = 512;

#[derive(Default)]
pub struct Sorts {
    /// Nothing for one that Z3 cannot take, and gets as an uninterpreted sort.
    datatypes: Map<Arc<Datatype>, Result<DatatypeSort, z3::Sort>>,
    translated: Map<Sort, z3::Sort>,
}

/// A name that is new in this thread's context, where some declarations outlive their solver.
pub fn fresh_name(stem: &str) -> String {
    thread_local!(static COUNT: Cell<u64> = const { Cell::new(0) });
    format!("{stem}!{}", COUNT.replace(COUNT.get() + 1))
}

impl Sorts {
    pub fn sort(&mut self, sort: &Sort) -> z3::Sort {
        if !self.translated.contains_key(sort) {
            let translated = self.translate(sort);
            self.translated.insert(sort.clone(), translated);
        }
        self.translated[sort].clone()
    }

    /// Our sort that became `sort`.
    pub fn own(&self, sort: &z3::Sort) -> Option<Sort> {
        let plain = [
            (Sort::Bool, z3::Sort::bool()),
            (Sort::Int, z3::Sort::int()),
            (Sort::Real, z3::Sort::real()),
        ];
        let mut pairs = plain.iter().map(|(own, other)| (own, other)).chain(&self.translated);
        let known = pairs.find(|(_, other)| *other == sort).map(|(own, _)| own.clone());
        // Z3's parser has made the others.
        known.or_else(|| {
            let spelling = sort.to_string().replace("(RegEx String)", "RegLan");
            let mut words =
                spelling.split(['(', ' ', ')']).filter(|word| !matches!(*word, "" | "_"));
            let name = words.next()?;
            let indices: Vec<usize> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
            crate::language::theory_sort(name, &indices)?.ok()
        })
    }

    fn translate(&mut self, sort: &Sort) -> z3::Sort {
        match sort {
            Sort::Bool => z3::Sort::bool(),
            Sort::Int => z3::Sort::int(),
            Sort::Real => z3::Sort::real(),
            Sort::BitVec(width) => z3::Sort::bitvector(*width),
            Sort::Uninterpreted(name) => z3::Sort::uninterpreted(name.replace('\0', "|0|").into()),
            Sort::Array(sorts) => {
                deep(|| z3::Sort::array(&self.sort(&sorts.0), &self.sort(&sorts.1)))
            }
            Sort::Foreign(spelling) => super::parsed::sort(spelling),
            Sort::Datatype(datatype) => {
                if !self.datatypes.contains_key(datatype) {
                    deep(|| self.create(datatype));
                }
                self.datatypes[datatype]
                    .as_ref()
                    .map_or_else(Clone::clone, |made| made.sort.clone())
            }
        }
    }

    pub fn datatype(&mut self, sort: &Sort) -> Option<&DatatypeSort> {
        self.sort(sort);
        let Sort::Datatype(datatype) = sort else { return None };
        self.datatypes[datatype].as_ref().ok()
    }

    fn create(&mut self, root: &Arc<Datatype>) {
        let Some(group) = recursive_group(root) else {
            let opaque = z3::Sort::uninterpreted(fresh_name("datatype").into());
            self.datatypes.insert(root.clone(), Err(opaque));
            return;
        };
        let names: Vec<String> = group.iter().map(|_| fresh_name("datatype")).collect();
        let mut builders = Vec::new();
        for (datatype, name) in group.iter().zip(&names) {
            let mut builder = DatatypeBuilder::new(name.as_str());
            for (number, constructor) in datatype.member().constructors.iter().enumerate() {
                let accessor = |sort: Sort| {
                    let own =
                        group.iter().position(|member| Sort::Datatype(member.clone()) == sort);
                    match own {
                        Some(index) => DatatypeAccessor::datatype(names[index].as_str()),
                        None => DatatypeAccessor::sort(self.sort(&sort)),
                    }
                };
                let fields: Vec<String> =
                    constructor.fields.iter().map(|(name, _)| name.replace('\0', "")).collect();
                let accessors = datatype.field_sorts(number).into_iter().map(accessor);
                let fields = fields.iter().map(String::as_str).zip(accessors).collect();
                builder = builder.variant(&constructor.name.replace('\0', ""), fields);
            }
            builders.push(builder);
        }
        self.datatypes
            .extend(group.into_iter().zip(create_datatypes(builders).into_iter().map(Ok)));
    }
}

/// Whether Z3 may take `sort` to be infinite, where some model makes it finite. It does that to
/// every sort that is built from an uninterpreted one, and older versions even to that one.
pub fn may_be_misjudged(sort: &Sort) -> bool {
    let is_uninterpreted = |sort: &Sort| matches!(sort, Sort::Uninterpreted(_));
    match sort {
        Sort::Int | Sort::Real | Sort::Bool => false,
        _ if !super::library::is_current() => true,
        Sort::Datatype(_) if sort.least_size(&Default::default()) == usize::MAX => false,
        _ => reached(sort).is_none_or(|parts| parts.iter().any(is_uninterpreted)),
    }
}

/// The sorts within `root`, which is among them only if it is recursive.
fn reached(root: &Sort) -> Option<Vec<Sort>> {
    let (mut found, mut pending) = (Vec::new(), vec![root.clone()]);
    while let Some(sort) = pending.pop() {
        let parts = match &sort {
            Sort::Array(sorts) => vec![sorts.0.clone(), sorts.1.clone()],
            Sort::Datatype(datatype) => datatype.parts().collect(),
            _ => Vec::new(),
        };
        for part in parts {
            crate::language::expect_fitting_sort(&part).ok()?;
            if !found.contains(&part) {
                found.push(part.clone());
                pending.push(part);
            }
        }
        if found.len() > MAX_REACHED {
            return None;
        }
    }
    Some(found)
}

/// `root` and the datatypes that are recursive with it, unless the recursion goes through an array.
fn recursive_group(root: &Arc<Datatype>) -> Option<Vec<Arc<Datatype>>> {
    let (own, mut group) = (Sort::Datatype(root.clone()), vec![root.clone()]);
    for sort in reached(&own)? {
        match sort {
            _ if sort == own || !reached(&sort)?.contains(&own) => {}
            Sort::Datatype(datatype) => group.push(datatype),
            _ => return None,
        }
    }
    Some(group)
}
