//! Our terms as Z3's. `exp` becomes an uninterpreted function.

use crate::limits::deep;
use crate::number;
use crate::term::{Map, Op, Sort, Symbol, Term, Terms};
use z3::FuncDecl;
use z3::ast::{self, Array, Ast, Bool, Dynamic, Int, Real};

pub struct Translator {
    exp: FuncDecl,
    /// Whether a constant array had indices that may be finitely many.
    pub has_small_constant_array: bool,
    functions: Map<Symbol, FuncDecl>,
    done: Map<Term, Dynamic>,
}

const SORTED: &str = "terms are well sorted";

impl Translator {
    pub fn new() -> Self {
        let int = z3::Sort::int();
        let exp = FuncDecl::new("exp", &[&int, &int], &int);
        Self {
            exp,
            has_small_constant_array: false,
            functions: Map::default(),
            done: Map::default(),
        }
    }

    pub fn formula(&mut self, terms: &Terms, formula: Term) -> Bool {
        self.term(terms, formula).as_bool().expect(SORTED)
    }

    pub fn term(&mut self, terms: &Terms, term: Term) -> Dynamic {
        if let Some(done) = self.done.get(&term) {
            return done.clone();
        }
        let args: Vec<_> =
            terms.args(term).iter().map(|&arg| deep(|| self.term(terms, arg))).collect();
        let translated = self.node(terms, term, &args);
        self.done.insert(term, translated.clone());
        translated
    }

    pub fn function(&mut self, terms: &Terms, symbol: Symbol) -> &FuncDecl {
        self.functions.entry(symbol).or_insert_with(|| {
            let declaration = terms.declaration(symbol);
            let domain: Vec<_> = declaration.parameters.iter().map(sort).collect();
            // Users' names need not be unique, so symbols go by number.
            let name = symbol.index() as u32;
            FuncDecl::new(name, &domain.iter().collect::<Vec<_>>(), &sort(&declaration.sort))
        })
    }

    fn node(&mut self, terms: &Terms, term: Term, args: &[Dynamic]) -> Dynamic {
        let bool = |index: usize| args[index].as_bool().expect(SORTED);
        let int = |index: usize| args[index].as_int().expect(SORTED);
        let real = |index: usize| args[index].as_real().expect(SORTED);
        let array = || args[0].as_array().expect(SORTED);
        let all = 0..args.len();
        let any: Vec<&dyn Ast> = args.iter().map(|arg| arg as &dyn Ast).collect();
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
            Op::Var(symbol) | Op::Apply(symbol) => self.function(terms, symbol).apply(&any),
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
            Op::Exp => self.exp.apply(&any),
            Op::Pow => unreachable!("`**` is lowered before Z3 sees it"),
            Op::Select => array().select(&args[1]),
            Op::Store => array().store(&args[1], &args[2]).into(),
            Op::ConstArray => {
                let domain = sort(terms.sort(term)).array_domain().expect(SORTED);
                self.has_small_constant_array |= matches!(terms.sort(term), Sort::Array(sorts) if !matches!(sorts.0, Sort::Int | Sort::Real | Sort::Bool));
                Array::const_array(&domain, &args[0]).into()
            }
            Op::Forall => ast::forall_const(&any[..all.end - 1], &[], &bool(all.end - 1)).into(),
            Op::Exists => ast::exists_const(&any[..all.end - 1], &[], &bool(all.end - 1)).into(),
        }
    }
}

fn numeral(value: &number::Int) -> Int {
    match i64::try_from(value) {
        Ok(small) => Int::from_i64(small),
        Err(_) => value.to_string().parse().expect("a decimal numeral"),
    }
}

fn sort(sort: &Sort) -> z3::Sort {
    match sort {
        Sort::Bool => z3::Sort::bool(),
        Sort::Int => z3::Sort::int(),
        Sort::Real => z3::Sort::real(),
        Sort::Uninterpreted(name) => z3::Sort::uninterpreted(name.replace('\0', "|0|").into()),
        Sort::Array(sorts) => {
            deep(|| z3::Sort::array(&self::sort(&sorts.0), &self::sort(&sorts.1)))
        }
    }
}
