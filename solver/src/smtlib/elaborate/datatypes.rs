//! Declarations of datatypes, applications of their functions, and `match`.

use super::{Meaning, Scope, SortMeaning};
use crate::language::{self, Error, Operator, Part, datatype_function};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexpr, text};
use crate::term::{Constructor, Datatype, Family, Member, Op, Sort, Term, Terms};
use std::sync::Arc;

/// A function of a datatype whose parameters are still open.
#[derive(Clone)]
pub struct MemberFunction {
    family: Arc<Family>,
    index: usize,
    part: Part,
}

/// One datatype as it is written.
struct Source<'a> {
    name: Sexpr<'a>,
    parameters: Vec<&'a [u8]>,
    constructors: Vec<Sexpr<'a>>,
}

impl<'a> Source<'a> {
    /// `body` is `(par (name ...) (constructor ...))` or `(constructor ...)`.
    fn new(name: Sexpr<'a>, body: Sexpr<'a>) -> Result<Self> {
        if body.head() != b"par" {
            return Ok(Self { name, parameters: Vec::new(), constructors: body.list()?.collect() });
        }
        let [_, parameters, constructors] = body.parts("(par (name ...) (constructor ...))")?;
        Ok(Self {
            name,
            parameters: symbols(parameters)?,
            constructors: constructors.list()?.collect(),
        })
    }
}

fn symbols(list: Sexpr<'_>) -> Result<Vec<&[u8]>> {
    list.list()?.map(Sexpr::symbol).collect()
}

fn sources(command: Sexpr<'_>) -> Result<Vec<Source<'_>>> {
    if command.head() == b"declare-datatype" {
        let [_, name, body] = command.parts("(declare-datatype name (constructor ...))")?;
        return Ok(vec![Source::new(name, body)?]);
    }
    let [_, heads, bodies] = command.parts("(declare-datatypes ((name arity) ...) (body ...))")?;
    if heads.list()?.all(|head| head.kind() != Kind::List) {
        // Before version 2.6 the first list had the parameters, and each body began with its name.
        let older = |body: Sexpr<'_>| body.list().map(|_| ());
        bodies.list()?.try_for_each(older)?;
        let parameters = symbols(heads)?;
        return Ok(Vec::from_iter(bodies.items().map(|body| Source {
            name: body.items().next().unwrap_or(body),
            parameters: parameters.clone(),
            constructors: body.arguments().collect(),
        })));
    }
    if heads.items().count() != bodies.list()?.count() {
        return Err(bodies.expected("one body for each name"));
    }
    let mut sources = Vec::new();
    for (head, body) in heads.items().zip(bodies.items()) {
        let [name, arity] = head.parts("(name arity)")?;
        let source = Source::new(name, body)?;
        if arity.count()? != source.parameters.len() as u64 {
            return Err(arity.expected("the number of parameters in the body"));
        }
        sources.push(source);
    }
    Ok(sources)
}

impl Scope {
    pub fn declare_datatypes(&mut self, command: Sexpr) -> Result<()> {
        let (sources, outer) = (sources(command)?, self.sorts.len());
        let meaning = |family: Option<&Arc<Family>>, index: usize| SortMeaning::Member {
            family: family.cloned(),
            index,
            arity: sources[index].parameters.len(),
        };
        for (index, source) in sources.iter().enumerate() {
            self.declare_sort(source.name, meaning(None, index))?;
        }
        let family =
            Family::new(sources.iter().map(|source| self.member(source)).collect::<Result<_>>()?);
        language::expect_values(&family).map_err(|error| command.fail(error))?;
        self.sorts.truncate(outer);
        for (index, source) in sources.iter().enumerate() {
            self.declare_sort(source.name, meaning(Some(&family), index))?;
            let mut bind = |name: Sexpr, part| {
                let function = MemberFunction { family: family.clone(), index, part };
                self.unused_name(name).map(|name| self.names.bind(name, Meaning::Member(function)))
            };
            for (number, &constructor) in source.constructors.iter().enumerate() {
                bind(constructor.items().next().unwrap_or(constructor), Part::Constructor(number))?;
                for (field, pair) in constructor.arguments().enumerate() {
                    bind(pair.parts::<2>("(selector sort)")?[0], Part::Selector(number, field))?;
                }
            }
        }
        Ok(())
    }

    fn member(&self, source: &Source) -> Result<Member> {
        let field = |pair: Sexpr| {
            let [name, sort] = pair.parts("(selector sort)")?;
            Ok((text(name.symbol()?).into(), self.template(sort, &source.parameters, 0)?))
        };
        let constructor = |&written: &Sexpr| {
            let name = text(written.items().next().unwrap_or(written).symbol()?).into();
            Ok(Constructor { name, fields: written.arguments().map(field).collect::<Result<_>>()? })
        };
        Ok(Member {
            name: text(source.name.symbol()?).into(),
            arity: source.parameters.len(),
            constructors: source.constructors.iter().map(constructor).collect::<Result<_>>()?,
        })
    }

    /// The tester of the constructor `name`, if that is one.
    pub(super) fn tester(&self, name: &[u8]) -> Option<Meaning> {
        let Meaning::Member(function) = self.names.get(name)? else { return None };
        let Part::Constructor(number) = function.part else { return None };
        Some(Meaning::Member(MemberFunction { part: Part::Tester(number), ..function.clone() }))
    }

    pub(super) fn match_cases(&mut self, expr: Sexpr) -> Result<Term> {
        let [_, subject_expr, cases] = expr.parts("(match term ((pattern term) ...))")?;
        let subject = self.term(subject_expr)?;
        let Sort::Datatype(datatype) = self.terms.sort(subject).clone() else {
            return Err(subject_expr.expected("a term of a datatype"));
        };
        let (mut branches, mut covered) =
            (Vec::new(), vec![false; datatype.member().constructors.len()]);
        for case in cases.list()? {
            let ([pattern, body], outer) = (case.parts("(pattern term)")?, self.names.len());
            let condition = match self.bind_pattern(pattern, subject, &datatype)? {
                Some(number) => {
                    covered[number] = true;
                    applied(&mut self.terms, &datatype, Part::Tester(number), subject)
                }
                None => {
                    covered.fill(true);
                    Term::TRUE
                }
            };
            branches.push((condition, self.term(body)?));
            self.names.truncate(outer);
        }
        if let Some(missing) = covered.iter().position(|&is_covered| !is_covered) {
            let name = &datatype.member().constructors[missing].name;
            return Err(expr.invalid(format_args!("no case matches `{name}`")));
        }
        let (_, last) = branches.pop().expect("a datatype has a constructor");
        let choose = |otherwise, (condition, then)| {
            language::apply(&mut self.terms, Operator::Ite, &mut [condition, then, otherwise])
        };
        branches.into_iter().rev().try_fold(last, choose).map_err(|error| expr.fail(error))
    }

    /// Binds the variables of `pattern`, and gives its constructor unless it matches anything.
    fn bind_pattern(
        &mut self,
        pattern: Sexpr,
        subject: Term,
        datatype: &Arc<Datatype>,
    ) -> Result<Option<usize>> {
        let (head, outer) = (pattern.items().next().unwrap_or(pattern), self.names.len());
        let (name, constructors) = (text(head.symbol()?), &datatype.member().constructors);
        let fits =
            |own: &Constructor| own.name == name && own.fields.len() == pattern.arguments().count();
        let Some(number) = constructors.iter().position(fits) else {
            if pattern.kind() == Kind::List {
                return Err(pattern.expected("a constructor with a variable for each field"));
            }
            return self.bind_once(head, subject, outer).map(|()| None);
        };
        for (field, variable) in
            pattern.arguments().enumerate().filter(|(_, v)| v.spelling() != b"_")
        {
            let value = applied(&mut self.terms, datatype, Part::Selector(number, field), subject);
            self.bind_once(variable, value, outer)?;
        }
        Ok(Some(number))
    }
}

fn applied(terms: &mut Terms, datatype: &Arc<Datatype>, part: Part, subject: Term) -> Term {
    let symbol = datatype_function(terms, datatype, part);
    terms.make(Op::Apply(symbol), &[subject])
}

impl MemberFunction {
    /// The parameters follow from the arguments, or from the `result` that `as` gives.
    pub fn apply(
        &self,
        terms: &mut Terms,
        args: &mut [Term],
        result: Option<&Sort>,
    ) -> std::result::Result<Term, Error> {
        let member = &self.family.members[self.index];
        let mut values = vec![None; member.arity];
        let whole = match self.part {
            Part::Constructor(_) => result,
            _ => args.first().map(|&arg| terms.sort(arg)),
        };
        if let Some(Sort::Datatype(known)) = whole {
            values
                .iter_mut()
                .zip(&known.args)
                .for_each(|(value, sort)| *value = Some(sort.clone()));
        }
        if let Part::Constructor(number) = self.part {
            for ((_, template), &arg) in member.constructors[number].fields.iter().zip(&*args) {
                template.infer(terms.sort(arg), &mut values);
            }
        }
        let unknown =
            || Error::Sort(format!("which `{}` is meant? Write (as name sort)", member.name));
        let args_of_sort = values.into_iter().collect::<Option<_>>().ok_or_else(unknown)?;
        let datatype = Arc::new(Datatype {
            family: self.family.clone(),
            index: self.index,
            args: args_of_sort,
        });
        language::expect_fitting_sort(&Sort::Datatype(datatype.clone()))?;
        let symbol = datatype_function(terms, &datatype, self.part);
        language::apply_function(terms, symbol, args)
    }
}
