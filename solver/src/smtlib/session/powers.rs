//! Whether a check is one on which Z3 should get our help.

use super::Session;
use crate::check::{Options, Verdict};
use crate::definitions::defines_power;
use crate::engine;
use crate::limits::meter;
use crate::quantifiers::Problem;
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::{Features, Origin};

impl Session<'_> {
    /// A definition that no function satisfies refutes every script. Z3 only unfolds the calls that
    /// it meets, so to its users such a function is merely partial.
    pub fn has_solvable_definitions(&mut self) -> bool {
        let options = Options { stop: self.stop(), ..self.engine_options() };
        let terms = &mut self.scope.terms;
        terms.definitions().next().is_none()
            || matches!(engine::check(terms, &[], &options).verdict, Verdict::Sat(_))
    }

    /// Whether the command `check` involves a power, by its symbol or by a definition. A definition
    /// counts even if nothing calls it, so the answer holds for later checks too.
    pub fn involves_power(&mut self, check: Sexpr) -> Result<bool> {
        let mark = self.scope.mark();
        let assumptions = self.assumptions(check)?;
        let options = Options { stop: self.stop(), ..self.engine_options() };
        let terms = &mut self.scope.terms;
        let mut formulas = self.stack.assertions.clone();
        formulas.extend(assumptions.iter().map(|(assumption, _)| assumption));
        formulas.extend(terms.definitions().map(|(_, definition)| definition.axiom));
        let is_written = terms.any_has(&formulas, Features::EXP | Features::POW)
            || terms.declarations().any(|it| matches!(it.origin, Origin::RealPower));
        let is_defined = || {
            let problem = Problem::new(terms, &formulas, &options.config);
            defines_power(terms, &problem, &options)
        };
        let is_involved = is_written || meter::until(&options.stop, is_defined).unwrap_or(true);
        self.scope.restore(mark);
        Ok(is_involved)
    }
}
