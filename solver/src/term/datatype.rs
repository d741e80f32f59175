//! Algebraic datatypes, and sorts with parameters.

use super::Sort;
use crate::limits::deep;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A sort that may mention parameters, and the datatypes that are being declared.
#[derive(Debug)]
pub enum Template {
    Known(Sort),
    Parameter(usize),
    Array(Arc<Template>, Arc<Template>),
    /// With the name as it is printed.
    Uninterpreted(Arc<str>, Vec<Arc<Template>>),
    /// A member of a family, which is the one around it if none is given.
    Member(Option<Arc<Family>>, usize, Vec<Arc<Template>>),
}

/// Datatypes that are declared together, and may refer to one another.
#[derive(Debug)]
pub struct Family {
    id: u64,
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub struct Member {
    pub name: String,
    pub arity: usize,
    pub constructors: Vec<Constructor>,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<(String, Arc<Template>)>,
}

/// A member of a family, with sorts for its parameters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Datatype {
    pub family: Arc<Family>,
    pub index: usize,
    pub args: Vec<Sort>,
}

impl Family {
    pub fn new(members: Vec<Member>) -> Arc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self { id: NEXT_ID.fetch_add(1, Relaxed), members })
    }
}

impl Datatype {
    pub fn member(&self) -> &Member {
        &self.family.members[self.index]
    }

    pub fn field_sorts(&self, constructor: usize) -> Vec<Sort> {
        let fields = self.member().constructors[constructor].fields.iter();
        fields.map(|(_, template)| template.sort(Some(&self.family), &self.args)).collect()
    }

    /// The sorts of the fields of all constructors.
    pub fn parts(&self) -> impl Iterator<Item = Sort> {
        (0..self.member().constructors.len()).flat_map(|constructor| self.field_sorts(constructor))
    }
}

impl Template {
    /// `family` and `values` are what the template refers to.
    pub fn sort(&self, family: Option<&Arc<Family>>, values: &[Sort]) -> Sort {
        let sort = |template: &Arc<Self>| deep(|| template.sort(family, values));
        match self {
            Self::Known(known) => known.clone(),
            Self::Parameter(index) => values[*index].clone(),
            Self::Array(index, element) => Sort::Array(Arc::new((sort(index), sort(element)))),
            Self::Uninterpreted(name, args) if args.is_empty() => {
                Sort::Uninterpreted(Arc::new(name.to_string()))
            }
            Self::Uninterpreted(name, args) => {
                let args: String = args.iter().map(|arg| format!(" {}", sort(arg))).collect();
                Sort::Uninterpreted(Arc::new(format!("({name}{args})")))
            }
            Self::Member(own, index, args) => Sort::Datatype(Arc::new(Datatype {
                family: own.as_ref().or(family).expect("a member lies in a family").clone(),
                index: *index,
                args: args.iter().map(sort).collect(),
            })),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Known(_) | Self::Parameter(_) => 1,
            Self::Array(index, element) => 1 + index.size() + element.size(),
            Self::Uninterpreted(_, args) | Self::Member(.., args) => {
                1 + args.iter().map(|arg| arg.size()).sum::<usize>()
            }
        }
    }

    pub fn substitute(self: &Arc<Self>, values: &[Arc<Self>]) -> Arc<Self> {
        let all = |args: &[Arc<Self>]| args.iter().map(|arg| arg.substitute(values)).collect();
        Arc::new(match &**self {
            Self::Known(_) => return self.clone(),
            Self::Parameter(index) => return values[*index].clone(),
            Self::Array(index, element) => {
                Self::Array(index.substitute(values), element.substitute(values))
            }
            Self::Uninterpreted(name, args) => Self::Uninterpreted(name.clone(), all(args)),
            Self::Member(family, index, args) => Self::Member(family.clone(), *index, all(args)),
        })
    }

    /// Fills in the parameters that are still open so that the template looks like `sort`.
    pub fn infer(&self, sort: &Sort, values: &mut [Option<Sort>]) {
        match (self, sort) {
            (Self::Parameter(index), _) => _ = values[*index].get_or_insert_with(|| sort.clone()),
            (Self::Array(index, element), Sort::Array(sorts)) => {
                index.infer(&sorts.0, values);
                element.infer(&sorts.1, values);
            }
            (Self::Member(.., args), Sort::Datatype(datatype)) => {
                args.iter().zip(&datatype.args).for_each(|(arg, sort)| arg.infer(sort, values));
            }
            _ => {}
        }
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Family {}

impl Ord for Family {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl PartialOrd for Family {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// By name, since the ids depend on what other threads declare.
impl Hash for Family {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.members.first().map(|member| &member.name).hash(state);
    }
}
