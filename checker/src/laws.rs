//! The facts of arithmetic that a proof may use. They are stated in `laws.smt2`.

use crate::failure::{Result, unreadable};
use crate::reader::{Function, Reader, Scope};
use crate::sexpr::Parser;
use crate::sexpr::Sexpr::{List, Word};
use crate::terms::{Sort, Terms};
use std::collections::HashMap;

pub struct Law {
    pub conditions: Function,
    pub conclusion: Function,
}

pub fn all(terms: &mut Terms) -> Result<HashMap<&'static str, Law>> {
    let (mut parser, mut scope) = (Parser::new(include_str!("laws.smt2")), Scope::default());
    let (mut reader, mut laws) = (Reader::new(terms, &mut scope), HashMap::new());
    while let Some((law, _)) = parser.next()? {
        let [Word(name), List(variables), conditions, conclusion] = law.list()? else {
            return unreadable("a law is malformed");
        };
        let conditions = reader.function(variables, Sort::Bool, conditions)?;
        let conclusion = reader.function(variables, Sort::Bool, conclusion)?;
        laws.insert(*name, Law { conditions, conclusion });
    }
    Ok(laws)
}
