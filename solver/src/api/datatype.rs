//! Algebraic datatypes.

use super::{Function, Solver, Sort};
use crate::language::{self, Error, Part};
use crate::term::{self, Family, Member, Template};
use std::sync::Arc;

/// What [`Solver::datatype`] declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Datatype {
    /// The sort of its values.
    pub sort: Sort,
    /// In the order in which they were given.
    pub constructors: Vec<Constructor>,
}

/// The functions that belong to one constructor of a [`Datatype`]. [`Solver::call`] applies them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constructor {
    /// Builds a value from its fields.
    pub make: Function,
    /// Whether a value was built by this constructor.
    pub test: Function,
    /// One for each field.
    pub selectors: Vec<Function>,
}

/// The name of a field with its sort, which is `None` for the datatype itself.
type Field<'a> = (&'a str, Option<Sort>);

impl Solver {
    /// A new datatype. Each constructor has a name and fields, and a field without a sort holds the
    /// datatype itself.
    ///
    /// ```
    /// use expsmt::{Answer, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let cell = [("head", Some(Sort::INT)), ("tail", None)];
    /// let list = solver.datatype("List", &[("nil", &[]), ("cons", &cell)])?;
    /// let items = solver.variable("items", list.sort);
    /// let is_cons = solver.call(list.constructors[1].test, &[items])?;
    /// solver.assert(is_cons)?;
    /// assert_eq!(solver.check(), Answer::Sat);
    /// assert!(solver.value(items)?.to_string().starts_with("(cons "));
    /// # Ok::<(), expsmt::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has no finite value, or two constructors or fields share a name.
    pub fn datatype(
        &mut self,
        name: &str,
        constructors: &[(&str, &[Field])],
    ) -> Result<Datatype, Error> {
        let mut names = term::Set::default();
        let mut all = constructors
            .iter()
            .flat_map(|(name, fields)| fields.iter().map(|field| &field.0).chain([name]));
        if let Some(repeated) = all.find(|&name| !names.insert(name)) {
            return Err(Error::Invalid(format!("`{repeated}` is already declared")));
        }
        let field = |(name, sort): &Field| {
            let template = sort
                .clone()
                .map_or(Template::Member(None, 0, Vec::new()), |sort| Template::Known(sort.0));
            (name.to_string(), Arc::new(template))
        };
        let constructor = |(name, fields): &(&str, &[Field])| term::Constructor {
            name: name.to_string(),
            fields: fields.iter().map(field).collect(),
        };
        let family = Family::new(vec![Member {
            name: name.into(),
            arity: 0,
            constructors: constructors.iter().map(constructor).collect(),
        }]);
        language::expect_values(&family)?;
        let datatype = Arc::new(term::Datatype { family, index: 0, args: Vec::new() });
        let mut function = |part| {
            Function(self.owner.wrap(language::datatype_function(&mut self.terms, &datatype, part)))
        };
        let functions = |(number, (_, fields)): (usize, &(&str, &[Field]))| Constructor {
            make: function(Part::Constructor(number)),
            test: function(Part::Tester(number)),
            selectors: (0..fields.len())
                .map(|field| function(Part::Selector(number, field)))
                .collect(),
        };
        let constructors = constructors.iter().enumerate().map(functions).collect();
        Ok(Datatype { sort: Sort(term::Sort::Datatype(datatype)), constructors })
    }
}
