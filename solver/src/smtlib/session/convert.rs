//! `--convert`: each command is printed in standard SMT-LIB instead of being answered.

use super::Session;
use crate::language::{Operator, standardise};
use crate::print::{self, list};
use crate::smtlib::elaborate::Meaning;
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;
use crate::term::Term;

impl Session<'_> {
    pub(super) fn convert(&mut self, command: Sexpr) -> Result<()> {
        if self.script.certificate.is_some() {
            self.has_exited = true;
            return Err(
                command.invalid("`--convert` solves nothing, so it takes no `--certificate`")
            );
        }
        let name = command.head();
        let mut lines = Vec::new();
        let converted = self.converted(command, &mut lines)?;
        lines.extend(converted);
        // Most options must precede the logic, so it is set as late as possible.
        if !self.has_logic && !matches!(name, b"set-option" | b"set-info" | b"reset") {
            self.has_logic = true;
            self.say("(set-logic ALL)");
        }
        lines.into_iter().for_each(|line| self.say(line));
        Ok(())
    }

    /// The definitions that it needs first go to `before`.
    fn converted(&mut self, command: Sexpr, before: &mut Vec<String>) -> Result<Option<String>> {
        Ok(Some(match command.head() {
            b"assert" => {
                self.assert(command)?;
                let index = self.stack.assertions.len() - 1;
                let formula = self.standard_text(self.stack.assertions[index], command, before)?;
                match self.stack.names.get(&index) {
                    Some(name) => format!("(assert (! {formula} :named {name}))"),
                    None => format!("(assert {formula})"),
                }
            }
            b"check-sat" | b"check-sat-assuming" => {
                let assumptions = self.assumptions(command)?.into_iter();
                let texts = assumptions.map(|(term, _)| self.standard_text(term, command, before));
                match texts.collect::<Result<Vec<_>>>()? {
                    texts if texts.is_empty() => "(check-sat)".to_owned(),
                    texts => format!("(check-sat-assuming {})", list(texts)),
                }
            }
            name @ (b"get-value" | b"eval") => {
                let [_, subject] = command.parts("(get-value (term ...)) or (eval term)")?;
                let exprs = if name == b"eval" { vec![subject] } else { subject.list()?.collect() };
                let texts = exprs.into_iter().map(|expr| {
                    let term = self.scope.whole_term(expr)?;
                    self.standard_text(term, expr, before)
                });
                format!("(get-value {})", list(texts.collect::<Result<Vec<_>>>()?))
            }
            b"declare-fun" => {
                self.declare_function(command)?;
                let name = command.parts::<4>("")?[1];
                match (self.scope.names.get(name.symbol()?), Operator::named(name.symbol()?)) {
                    (Some(Meaning::Operator(_)), _) => return Ok(None),
                    // These two are never printed.
                    (_, Some(Operator::Exp | Operator::BitwiseAnd)) => command.to_string(),
                    (Some(Meaning::Function(_)), Some(_)) => {
                        return Err(name.unsupported(format_args!("converting an own `{name}`")));
                    }
                    _ => command.to_string(),
                }
            }
            b"define-fun-rec" | b"define-funs-rec" => {
                let known = self.scope.terms.definitions().count();
                self.execute(command)?;
                let group: Vec<_> = self.scope.terms.definitions().skip(known).collect();
                if group.is_empty() {
                    return Ok(None);
                }
                let mut axioms: Vec<Term> =
                    group.iter().map(|(_, definition)| definition.axiom).collect();
                self.standardise(&mut axioms, command, before)?;
                let text = print::recursive_group(&self.scope.terms, &axioms);
                text.map_err(|error| command.fail(error))?
            }
            // Definitions are expanded where they are used.
            b"define-fun" | b"define-const" | b"set-logic" => {
                return self.execute(command).map(|()| None);
            }
            b"set-option" => {
                self.set_option(command)?;
                self.reply.clear();
                self.settings.print_success = false;
                command.to_string()
            }
            name if name == b"echo" || name.starts_with(b"get-") => command.to_string(),
            name @ (b"push" | b"pop") if command.items().count() == 1 => {
                self.execute(command)?;
                format!("({} 1)", name.escape_ascii())
            }
            _ => self.execute(command).map(|()| command.to_string())?,
        }))
    }

    fn standard_text(
        &mut self,
        term: Term,
        place: Sexpr,
        before: &mut Vec<String>,
    ) -> Result<String> {
        let mut roots = [term];
        self.standardise(&mut roots, place, before)?;
        print::term(&self.scope.terms, roots[0]).map_err(|error| place.fail(error))
    }

    fn standardise(
        &mut self,
        roots: &mut [Term],
        place: Sexpr,
        before: &mut Vec<String>,
    ) -> Result<()> {
        let terms = &mut self.scope.terms;
        let known = terms.definitions().count();
        standardise(terms, roots);
        for (_, added) in terms.definitions().skip(known) {
            let text = print::recursive_group(terms, &[added.axiom]);
            before.push(text.map_err(|error| place.fail(error))?);
        }
        Ok(())
    }
}
