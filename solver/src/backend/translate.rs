//! Our terms as Z3's. `exp` becomes an uninterpreted function, unless the reading is native.

use super::Reading;
use super::parsed::Schema;
use super::sorts::{Sorts, may_be_misjudged};
use crate::limits::deep;
use crate::number;
use crate::term::{Map, Op, Sort, Symbol, Term, Terms};
use z3::ast::{Array, Ast, Bool, Dynamic, Int, Real};
use z3::{FuncDecl, RecFuncDecl};

pub struct Translator {
    pub(super) reading: Reading,
    exp: FuncDecl,
    /// Whether a constant array had indices that are fewer than Z3 may think.
    pub has_small_constant_array: bool,
    pub(super) sorts: Sorts,
    pub(super) functions: Map<Symbol, FuncDecl>,
    pub(super) recursive: Map<Symbol, RecFuncDecl>,
    pub(super) schemas: Map<Symbol, Option<Schema>>,
    done: Map<Term, Dynamic>,
}

pub const SORTED: &str = "terms are well sorted";

impl Translator {
    pub fn new(reading: Reading) -> Self {
        let int = z3::Sort::int();
        let exp = FuncDecl::new("exp", &[&int, &int], &int);
        let (sorts, functions, recursive, schemas, done) = Default::default();
        let has_small_constant_array = false;
        Self { reading, exp, has_small_constant_array, sorts, functions, recursive, schemas, done }
    }

    pub fn formula(&mut self, terms: &Terms, formula: Term) -> Bool {
        self.term(terms, formula).as_bool().expect(SORTED)
    }

    pub fn term(&mut self, terms: &Terms, term: Term) -> Dynamic {
        if let Some(done) = self.done.get(&term) {
            return done.clone();
        }
        let translated = deep(|| match terms.as_quantifier(term) {
            Some(quantifier) => self.quantifier(terms, &quantifier),
            None => {
                let args: Vec<_> =
                    terms.args(term).iter().map(|&arg| self.term(terms, arg)).collect();
                self.node(terms, term, &args)
            }
        });
        self.done.insert(term, translated.clone());
        translated
    }

    fn power(&mut self, terms: &Terms, term: Term, base: Int, exponent: Int) -> Dynamic {
        let is_native = self.reading == Reading::Native;
        let exp = |exponent: &Int| match is_native {
            true => Dynamic::from_ast(&base.power(exponent)),
            false => self.exp.apply(&[&base, exponent]),
        };
        let (zero, one) = (Int::from_i64(0), Int::from_i64(1));
        match terms.op(term) {
            Op::Exp if is_native => exp(&exponent.ge(0).ite(&exponent, &exponent.unary_minus())),
            Op::Exp => exp(&exponent),
            _ if !is_native => exponent
                .ge(0)
                .ite(&exp(&exponent), &one.div(exp(&exponent).as_int().expect(SORTED)).into()),
            _ if terms.as_int(terms.args(term)[0]).is_some_and(|base| !base.is_zero()) => {
                exp(&exponent)
            }
            // Z3 fixes the value that the standard leaves open.
            _ => Bool::and(&[base.eq(&zero), exponent.lt(&zero)])
                .ite(&one.div(&zero).into(), &exp(&exponent)),
        }
    }

    fn node(&mut self, terms: &Terms, term: Term, args: &[Dynamic]) -> Dynamic {
        let bool = |index: usize| args[index].as_bool().expect(SORTED);
        let int = |index: usize| args[index].as_int().expect(SORTED);
        let real = |index: usize| args[index].as_real().expect(SORTED);
        let array = || args[0].as_array().expect(SORTED);
        let all = 0..args.len();
        let on_reals = terms.args(term).first().is_some_and(|&arg| *terms.sort(arg) == Sort::Real);
        match terms.op(term) {
            Op::Bool(value) => Bool::from_bool(value).into(),
            Op::Int(_) => numeral(terms.as_int(term).expect(SORTED)).into(),
            Op::Real(_) => {
                let value = terms.as_real(term).expect(SORTED);
                let parts = number::parts(value);
                let parts = (parts.0.to_string(), parts.1.to_string());
                Real::from_rational_str(&parts.0, &parts.1).expect("a fraction").into()
            }
            Op::Var(symbol) | Op::Apply(symbol) => self.application(terms, symbol, args),
            Op::Not => bool(0).not().into(),
            Op::And => Bool::and(&all.map(bool).collect::<Vec<_>>()).into(),
            Op::Or => Bool::or(&all.map(bool).collect::<Vec<_>>()).into(),
            Op::Eq => args[0].eq(&args[1]).into(),
            Op::Distinct => Dynamic::distinct(args).into(),
            Op::Ite => bool(0).ite(&args[1], &args[2]),
            Op::Le if on_reals => real(0).le(real(1)).into(),
            Op::Lt if on_reals => real(0).lt(real(1)).into(),
            Op::Add if on_reals => Real::add(&all.map(real).collect::<Vec<_>>()).into(),
            Op::Mul if on_reals => Real::mul(&all.map(real).collect::<Vec<_>>()).into(),
            Op::Neg if on_reals => real(0).unary_minus().into(),
            Op::Le => int(0).le(int(1)).into(),
            Op::Lt => int(0).lt(int(1)).into(),
            Op::Add => Int::add(&all.map(int).collect::<Vec<_>>()).into(),
            Op::Mul => Int::mul(&all.map(int).collect::<Vec<_>>()).into(),
            Op::Neg => int(0).unary_minus().into(),
            Op::Abs => int(0).ge(0).ite(&int(0), &int(0).unary_minus()).into(),
            Op::Div => int(0).div(int(1)).into(),
            Op::Mod => int(0).modulo(int(1)).into(),
            Op::RealDiv => real(0).div(real(1)).into(),
            Op::ToReal => int(0).to_real().into(),
            Op::ToInt => real(0).to_int().into(),
            Op::Exp | Op::Pow => self.power(terms, term, int(0), int(1)),
            Op::Select => array().select(&args[1]),
            Op::Store => array().store(&args[1], &args[2]).into(),
            Op::ConstArray => {
                let domain = self.sorts.sort(terms.sort(term)).array_domain().expect(SORTED);
                self.has_small_constant_array |=
                    matches!(terms.sort(term), Sort::Array(sorts) if may_be_misjudged(&sorts.0));
                Array::const_array(&domain, &args[0]).into()
            }
            Op::Forall | Op::Exists | Op::Patterned | Op::Pattern => {
                unreachable!("a quantifier is translated whole")
            }
        }
    }
}

fn numeral(value: &number::Int) -> Int {
    match i64::try_from(value) {
        Ok(small) => Int::from_i64(small),
        Err(_) => value.to_string().parse().expect("a decimal numeral"),
    }
}
