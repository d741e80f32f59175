//! The constructors, selectors and testers of datatypes.

use super::Error;
use crate::term::{Datatype, Declaration, Family, Origin, Sort, Symbol, Terms, Value};
use std::sync::Arc;

/// One function of a datatype, by the numbers of its constructor and field.
#[derive(Clone, Copy)]
pub enum Part {
    Constructor(usize),
    Selector(usize, usize),
    Tester(usize),
}

pub fn datatype_function(terms: &mut Terms, datatype: &Arc<Datatype>, part: Part) -> Symbol {
    let (sort, constructors) = (Sort::Datatype(datatype.clone()), &datatype.member().constructors);
    terms.intern(match part {
        Part::Constructor(number) => {
            let fields = datatype.field_sorts(number);
            Declaration::new(&constructors[number].name, fields, sort, Origin::Constructor(number))
        }
        Part::Selector(number, field) => {
            let (name, result) = (
                &constructors[number].fields[field].0,
                datatype.field_sorts(number).swap_remove(field),
            );
            Declaration::new(name, vec![sort], result, Origin::Selector(number, field))
        }
        Part::Tester(number) => Declaration::new(
            &format!("is-{}", constructors[number].name),
            vec![sort],
            Sort::Bool,
            Origin::Tester(number),
        ),
    })
}

/// Refuses a family in which a member has no finite value.
pub fn expect_values(family: &Arc<Family>) -> Result<(), Error> {
    for (index, member) in family.members.iter().enumerate() {
        let args = vec![Sort::Bool; member.arity];
        let sort = Sort::Datatype(Arc::new(Datatype { family: family.clone(), index, args }));
        if Value::least_of(&sort).is_none() {
            let name = &member.name;
            return Err(Error::Invalid(format!(
                "the datatype `{name}` has no value, or only huge ones"
            )));
        }
    }
    Ok(())
}
