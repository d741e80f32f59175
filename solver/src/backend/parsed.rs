//! The symbols of Z3's other theories, which its own parser builds from their spelling.

use crate::term::Declaration;
use z3::Solver;
use z3::ast::{Ast, Dynamic};

/// An application of a symbol to placeholders.
pub struct Schema {
    application: Dynamic,
    placeholders: Vec<Dynamic>,
}

/// The two sides of the equations that `script` asserts.
fn equations(script: String) -> Option<Vec<[Dynamic; 2]>> {
    let solver = Solver::new();
    (!script.contains('\0')).then(|| solver.from_string(script))?;
    let sides = |equation: &z3::ast::Bool| Some([equation.nth_child(0)?, equation.nth_child(1)?]);
    solver.get_assertions().iter().map(sides).collect()
}

pub fn sort(spelling: &str) -> z3::Sort {
    let script =
        format!("(declare-const a {spelling}) (declare-const b {spelling}) (assert (= a b))");
    let sides = equations(script).and_then(|mut equations| equations.pop());
    sides.expect("Z3 knows the sorts that the language admits")[0].get_sort()
}

impl Schema {
    /// Nothing if Z3 does not take the symbol with this signature.
    pub fn new(Declaration { name, parameters, sort, .. }: &Declaration) -> Option<Self> {
        let (mut script, mut call) = (format!("(declare-const result {sort})"), name.to_string());
        for (index, sort) in parameters.iter().enumerate() {
            script += &format!("(declare-const a{index} {sort}) (declare-const b{index} {sort})");
            script += &format!("(assert (= b{index} a{index}))");
            call += &format!(" a{index}");
        }
        let call = if parameters.is_empty() { call } else { format!("({call})") };
        let equations = equations(format!("{script} (assert (= result {call}))"))?;
        let mut terms: Vec<Dynamic> = equations.into_iter().map(|[_, term]| term).collect();
        let application = terms.pop().filter(|_| terms.len() == parameters.len())?;
        Some(Self { application, placeholders: terms })
    }

    pub fn apply(&self, args: &[Dynamic]) -> Dynamic {
        self.application.substitute(&self.placeholders.iter().zip(args).collect::<Vec<_>>())
    }
}
