//! Follows a script from one check to the next.
//!
//! An assertion that cannot be read is left out, which a proof survives and a model does not. A
//! name whose declaration cannot be read still hides the operator of that name.

use crate::failure::{Failure, Result, unreadable};
use crate::operators::is_operator;
use crate::reader::{Function, Meaning, Reader, Scope, labels, pairs};
use crate::sexpr::Parser;
use crate::sexpr::Sexpr::{self, List, Word};
use crate::terms::{Sort, Term, Terms};
use std::rc::Rc;

/// A formula or why it was left out, and its line.
pub type Assertion = (Result<Term>, usize);

#[derive(Default)]
pub struct Problem<'a> {
    parser: Parser<'a>,
    line: usize,
    pub scope: Scope<'a>,
    assertions: Vec<Assertion>,
    /// The names in the order of their introduction, each with whether it is that of a sort.
    introduced: Vec<(&'a str, bool)>,
    /// For each `push`, its levels and the lengths of the two lists before it.
    pushes: Vec<(usize, usize, usize)>,
    keeps_declarations: bool,
}

impl<'a> Problem<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { parser: Parser::new(text), ..Self::default() }
    }

    /// The assertions and assumptions of the next check.
    pub fn next_check(&mut self, terms: &mut Terms) -> Result<Option<Vec<Assertion>>> {
        while let Some((command, line)) = self.parser.next()? {
            self.line = line;
            let place = |failure: Failure| failure.within(format_args!("line {line}"));
            match command.list().map_err(place)? {
                [Word("exit")] => break,
                [Word("check-sat-assuming"), List(assumptions)] => {
                    return self.assuming(terms, assumptions).map(Some).map_err(place);
                }
                [Word("check-sat"), assumptions @ ..] => {
                    return self.assuming(terms, assumptions).map(Some).map_err(place);
                }
                _ => self.run(terms, &command).map_err(place)?,
            }
        }
        Ok(None)
    }

    fn assuming(&mut self, terms: &mut Terms, assumptions: &[Sexpr<'a>]) -> Result<Vec<Assertion>> {
        terms.budget.spend(self.assertions.len())?;
        let mut all = self.assertions.clone();
        for expr in assumptions {
            all.push((
                self.read(terms, expr, |reader| reader.term_of(Sort::Bool, expr))?,
                self.line,
            ));
        }
        Ok(all)
    }

    fn run(&mut self, terms: &mut Terms, command: &Sexpr<'a>) -> Result<()> {
        match command.list()? {
            [Word("assert"), expr] => {
                let formula = self.read(terms, expr, |reader| reader.term_of(Sort::Bool, expr))?;
                self.assertions.push((formula, self.line));
            }
            [Word("declare-const"), name, sort] => self.declare(terms, name, &[], sort)?,
            [Word("declare-fun"), name, List(sorts), sort] => {
                self.declare(terms, name, &Vec::from_iter(sorts), sort)?;
            }
            [Word("define-const"), name, sort, body] => {
                self.define(terms, name, &[], sort, body)?
            }
            [Word("define-fun"), name, List(variables), sort, body] => {
                self.define(terms, name, variables, sort, body)?;
            }
            [Word("define-fun-rec"), name, List(variables), sort, body]
                if variables.is_empty() && !body.symbols().contains(&name.symbol()?) =>
            {
                self.define(terms, name, &[], sort, body)?;
            }
            [Word("define-fun-rec"), head @ .., body] => self.recursive(terms, &[(head, body)])?,
            [Word("define-funs-rec"), List(heads), List(bodies)] if heads.len() == bodies.len() => {
                let group = heads.iter().zip(bodies).map(|(head, body)| Ok((head.list()?, body)));
                self.recursive(terms, &group.collect::<Result<Vec<_>>>()?)?;
            }
            [Word(kind @ ("declare-sort" | "define-sort")), name, rest @ ..] => {
                let meaning = match (*kind, rest) {
                    ("define-sort", [List(parameters), sort]) if parameters.is_empty() => {
                        Reader::new(terms, &mut self.scope).sort(sort).ok()
                    }
                    _ => None,
                };
                self.introduce_sort(name.symbol()?, meaning)?;
            }
            [Word("declare-datatype"), name, body] => self.datatype(name, body.list()?)?,
            [Word("declare-datatypes"), List(heads), List(bodies)] => {
                for (at, body) in bodies.iter().enumerate() {
                    match (heads.get(at), body.list()?) {
                        (Some(List(head)), body) if !head.is_empty() => {
                            self.datatype(&head[0], body)?
                        }
                        // In the older form, each body starts with its name.
                        (_, [name, body @ ..]) => self.datatype(name, body)?,
                        _ => return body.expected("a datatype"),
                    }
                }
            }
            [Word("push"), levels @ ..] => {
                self.pushes.push((count(levels)?, self.assertions.len(), self.introduced.len()));
            }
            [Word("pop"), levels @ ..] => self.pop(count(levels)?)?,
            [Word(kind @ ("reset" | "reset-assertions"))] => {
                self.keeps_declarations &= *kind != "reset";
                self.pushes.clear();
                self.retract(0, 0);
            }
            [Word("set-option"), Word(option), value] if keeps_declarations(option) => {
                match value {
                    Word(value) if value.parse() == Ok(self.keeps_declarations) => {}
                    Word(value @ ("true" | "false"))
                        if self.pushes.is_empty() && self.assertions.is_empty() =>
                    {
                        self.keeps_declarations = *value == "true";
                    }
                    _ => {
                        return unreadable(
                            "this option takes a truth value, before any push or assertion",
                        );
                    }
                }
            }
            [Word("set-logic" | "set-info" | "set-option" | "echo" | "eval" | "labels"), ..] => {
                self.hide_labels(command);
            }
            [Word(name), ..] if name.starts_with("get-") => self.hide_labels(command),
            _ => return command.expected("a command of the logic"),
        }
        Ok(())
    }

    fn introduce_sort(&mut self, name: &'a str, meaning: Option<Sort>) -> Result<()> {
        let is_built_in = matches!(name, "Bool" | "Int" | "Real");
        if is_built_in || self.scope.sorts.insert(name, meaning).is_some() {
            return unreadable(format_args!("the sort `{name:.60}` exists already"));
        }
        self.introduced.push((name, true));
        Ok(())
    }

    /// Its sort is opaque, and its functions are outside the logic.
    fn datatype(&mut self, name: &Sexpr<'a>, body: &[Sexpr<'a>]) -> Result<()> {
        self.introduce_sort(name.symbol()?, None)?;
        let constructors = if let [Word("par"), _, List(inner)] = body { inner } else { body };
        for constructor in constructors {
            for part in constructor.list().unwrap_or(std::slice::from_ref(constructor)) {
                let name = part.list().ok().and_then(|field| field.first()).unwrap_or(part);
                self.introduce(name.symbol()?, Meaning::Outside)?;
            }
        }
        Ok(())
    }

    /// Reads `expr` by `job`, which may fail without harm to the rest of the script.
    fn read<T>(
        &mut self,
        terms: &mut Terms,
        expr: &Sexpr<'a>,
        job: impl FnOnce(&mut Reader<'_, 'a>) -> Result<T>,
    ) -> Result<Result<T>> {
        let reserve = terms.budget.reserve();
        let mut reader = Reader::new(terms, &mut self.scope);
        let result = job(&mut reader);
        for (name, meaning) in reader.labels {
            self.introduce(name, meaning)?;
        }
        self.hide_labels(expr);
        terms.budget.give_back(reserve);
        Ok(result)
    }

    fn introduce(&mut self, name: &'a str, meaning: Meaning) -> Result<()> {
        if matches!(name, "true" | "false") || self.scope.names.insert(name, meaning).is_some() {
            return unreadable(format_args!("`{name:.60}` is declared twice"));
        }
        self.introduced.push((name, false));
        Ok(())
    }

    fn introduce_function(&mut self, name: &Sexpr<'a>, function: Result<Function>) -> Result<()> {
        let meaning = function.map_or(Meaning::Outside, |f| Meaning::Function(Rc::new(f)));
        self.introduce(name.symbol()?, meaning)
    }

    /// Any other name that was not read is unknown, and cannot be used either.
    fn hide_built_in(&mut self, name: &'a str) {
        if (is_operator(name) || name.starts_with('-')) && !self.scope.names.contains_key(name) {
            self.scope.names.insert(name, Meaning::Outside);
            self.introduced.push((name, false));
        }
    }

    fn hide_labels(&mut self, expr: &Sexpr<'a>) {
        expr.walk(&mut |part| {
            if let List(items) = part {
                labels(items).for_each(|name| self.hide_built_in(name));
            }
        });
    }

    fn declare(
        &mut self,
        terms: &mut Terms,
        name: &Sexpr<'a>,
        sorts: &[&Sexpr<'a>],
        sort: &Sexpr<'a>,
    ) -> Result<()> {
        let function = Reader::new(terms, &mut self.scope).uninterpreted(sorts, sort);
        self.introduce_function(name, function)
    }

    fn define(
        &mut self,
        terms: &mut Terms,
        name: &Sexpr<'a>,
        variables: &[Sexpr<'a>],
        sort: &Sexpr<'a>,
        body: &Sexpr<'a>,
    ) -> Result<()> {
        let function = self.function(terms, variables, sort, body)?;
        self.introduce_function(name, function)
    }

    fn function(
        &mut self,
        terms: &mut Terms,
        variables: &[Sexpr<'a>],
        sort: &Sexpr<'a>,
        body: &Sexpr<'a>,
    ) -> Result<Result<Function>> {
        self.read(terms, body, |reader| {
            let sort = reader.sort(sort)?;
            reader.function(variables, sort, body)
        })
    }

    /// As the standard says, the functions are declared, and their equations asserted.
    fn recursive(&mut self, terms: &mut Terms, group: &[(&[Sexpr<'a>], &Sexpr<'a>)]) -> Result<()> {
        if self.keeps_declarations {
            return unreadable("a recursive definition that survives `pop` is outside the logic");
        }
        let mut definitions = Vec::new();
        for &(head, body) in group {
            let [name, List(variables), sort] = head else {
                return unreadable("expected a name, its parameters and its sort");
            };
            let sorts: Vec<_> = pairs(variables)?.into_iter().map(|(_, sort)| sort).collect();
            self.declare(terms, name, &sorts, sort)?;
            definitions.push((name.symbol()?, variables, sort, body));
        }
        for (name, variables, sort, body) in definitions {
            let axiom = self.function(terms, variables, sort, body)?.and_then(|right| {
                let Meaning::Function(left) = &self.scope.names[name] else {
                    return unreadable("its sort is outside the logic");
                };
                let images = left.parameters.iter().copied().zip(right.parameters.clone());
                let call = terms.replace(left.body.term, &images.collect())?;
                let equation = terms.equal(call, right.body.term)?;
                right.parameters.iter().rev().try_fold(equation, |body, &x| terms.forall(x, body))
            });
            self.assertions.push((axiom, self.line));
        }
        Ok(())
    }

    fn pop(&mut self, mut levels: usize) -> Result<()> {
        while levels > 0 {
            let Some((pushed, assertions, names)) = self.pushes.pop() else {
                return unreadable("more levels are popped than were pushed");
            };
            self.retract(assertions, names);
            if pushed > levels {
                self.pushes.push((pushed - levels, assertions, names));
            }
            levels = levels.saturating_sub(pushed);
        }
        Ok(())
    }

    fn retract(&mut self, assertions: usize, names: usize) {
        self.assertions.truncate(assertions);
        if !self.keeps_declarations {
            for (name, is_sort) in self.introduced.drain(names..) {
                match is_sort {
                    true => _ = self.scope.sorts.remove(name),
                    false => _ = self.scope.names.remove(name),
                }
            }
        }
    }
}

/// In any spelling that the solver takes.
fn keeps_declarations(option: &str) -> bool {
    let option = option.to_ascii_lowercase().replace('_', "-");
    matches!(option.trim_start_matches(':'), "global-declarations" | "global-decls")
}

fn count(levels: &[Sexpr]) -> Result<usize> {
    match levels {
        [] => Ok(1),
        [levels] => levels.count(),
        [_, extra, ..] => extra.expected("the end of the command"),
    }
}
