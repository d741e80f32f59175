//! The translation of function symbols and quantifiers.

use super::Reading;
use super::parsed::Schema;
use super::sorts::fresh_name;
use super::translate::{SORTED, Translator};
use crate::term::{Features, Op, Origin, Quantifier, Sort, Symbol, Term, Terms};
use z3::ast::{self, Ast, BV, Dynamic};
use z3::{FuncDecl, Pattern, RecFuncDecl};

pub fn as_asts(args: &[Dynamic]) -> Vec<&dyn Ast> {
    args.iter().map(|arg| arg as &dyn Ast).collect()
}

impl Translator {
    pub(super) fn application(
        &mut self,
        terms: &Terms,
        symbol: Symbol,
        args: &[Dynamic],
    ) -> Dynamic {
        let interpreted = self.interpreted(terms, symbol, args);
        interpreted.unwrap_or_else(|| self.function(terms, symbol).apply(&as_asts(args)))
    }

    fn interpreted(&mut self, terms: &Terms, symbol: Symbol, args: &[Dynamic]) -> Option<Dynamic> {
        let declaration = terms.declaration(symbol);
        let subject = declaration.parameters.first().unwrap_or(&declaration.sort);
        let function = match &declaration.origin {
            Origin::Free if self.reading != Reading::Ground => self.recursive(terms, symbol)?,
            Origin::Free | Origin::Bound | Origin::Element(_) => return None,
            Origin::Logarithm | Origin::BitwiseAnd | Origin::RealPower => return None,
            &Origin::Constructor(number) => {
                &self.sorts.datatype(&declaration.sort)?.variants[number].constructor
            }
            &Origin::Selector(number, field) => {
                &self.sorts.datatype(subject)?.variants[number].accessors[field]
            }
            &Origin::Tester(number) => &self.sorts.datatype(subject)?.variants[number].tester,
            Origin::BitsLiteral(value) => {
                let Sort::BitVec(width) = declaration.sort else { return None };
                return BV::from_str(width, &value.to_string()).map(Dynamic::from);
            }
            Origin::Bits(..) | Origin::Foreign => {
                let schema = self.schemas.entry(symbol).or_insert_with(|| Schema::new(declaration));
                return schema.as_ref().map(|schema| schema.apply(args));
            }
        };
        Some(function.apply(&as_asts(args)))
    }

    fn signature(&mut self, terms: &Terms, symbol: Symbol) -> (Vec<z3::Sort>, z3::Sort) {
        let declaration = terms.declaration(symbol);
        let domain = declaration.parameters.iter().map(|sort| self.sorts.sort(sort)).collect();
        (domain, self.sorts.sort(&declaration.sort))
    }

    /// The symbol as an uninterpreted function.
    pub(super) fn function(&mut self, terms: &Terms, symbol: Symbol) -> &FuncDecl {
        if !self.functions.contains_key(&symbol) {
            let (domain, range) = self.signature(terms, symbol);
            // Users' names need not be unique, so symbols go by number.
            let function = FuncDecl::new(symbol.index() as u32, &Vec::from_iter(&domain), &range);
            self.functions.insert(symbol, function);
        }
        &self.functions[&symbol]
    }

    fn recursive(&mut self, terms: &Terms, symbol: Symbol) -> Option<&FuncDecl> {
        let (parameters, body) = terms.unfolding(symbol)?;
        if !self.recursive.contains_key(&symbol) {
            let (domain, range) = self.signature(terms, symbol);
            let function =
                RecFuncDecl::new(fresh_name("function"), &Vec::from_iter(&domain), &range);
            self.recursive.insert(symbol, function);
            let parameters: Vec<_> =
                parameters.iter().map(|&name| self.term(terms, name)).collect();
            let body = self.term(terms, body);
            self.recursive[&symbol].add_def(&as_asts(&parameters), &body);
        }
        Some(&self.recursive[&symbol])
    }

    pub(super) fn quantifier(&mut self, terms: &Terms, quantifier: &Quantifier) -> Dynamic {
        let mut all =
            |parts: &[Term]| Vec::from_iter(parts.iter().map(|&part| self.term(terms, part)));
        let variables = all(&quantifier.variables);
        let usable = quantifier
            .patterns
            .iter()
            .filter(|pattern| is_usable(terms, pattern, &quantifier.variables));
        let patterns: Vec<_> =
            usable.map(|pattern| Pattern::new(&as_asts(&all(pattern)))).collect();
        let body = self.term(terms, quantifier.body).as_bool().expect(SORTED);
        // Z3's parser gives each quantifier this weight, which slows down matching loops.
        let weight = 1;
        let (variables, patterns) = (as_asts(&variables), Vec::from_iter(&patterns));
        ast::quantifier_const(
            quantifier.is_universal,
            weight,
            "q",
            "s",
            &variables,
            &patterns,
            &[],
            &body,
        )
        .into()
    }
}

/// Z3 fails on a pattern that is a variable, lacks one, or has Boolean structure.
fn is_usable(terms: &Terms, pattern: &[Term], variables: &[Term]) -> bool {
    let parts = terms.subterms(pattern, |_| true);
    let is_plain = |&part: &Term| match terms.op(part) {
        Op::Apply(symbol) => {
            !matches!(terms.declaration(symbol).origin, Origin::Bits(..) | Origin::Foreign)
                || !terms.sort(part).eq(&Sort::Bool)
        }
        Op::Exp | Op::Pow => {
            terms.as_int(terms.args(part)[0]).is_some_and(|base| !base.is_zero())
                && terms.op(part) == Op::Pow
        }
        op => !matches!(
            op,
            Op::Not
                | Op::And
                | Op::Or
                | Op::Eq
                | Op::Distinct
                | Op::Ite
                | Op::Abs
                | Op::Forall
                | Op::Exists
        ),
    };
    pattern.iter().all(|&head| !terms.is_var(head) && terms.has(head, Features::BOUND_VARIABLE))
        && parts.iter().all(is_plain)
        && variables.iter().all(|variable| parts.binary_search(variable).is_ok())
}
