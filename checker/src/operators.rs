//! The built-in operators: their sorts and their meaning.

use crate::failure::{Result, unreadable};
use crate::limits::MAX_DEGREE;
use crate::reader::Typed;
use crate::terms::Sort::{self, Bool, Int, Real};
use crate::terms::{FALSE, Op, TRUE, Term, Terms};
use dashu_base::UnsignedAbs;
use dashu_ratio::RBig;

/// In a proof these names hide those of the problem, so the list is part of its format.
pub fn is_operator(name: &str) -> bool {
    const NAMES: &str = "true false not and or xor => implies = iff distinct ite if <= < >= > + - * \
                         abs div mod rem / to_real to_int is_int exp ** ^ int.pow2 int.log2";
    NAMES.split(' ').any(|operator| operator == name)
}

pub fn apply(terms: &mut Terms, name: &str, typed: &[Typed]) -> Result<Typed> {
    let args: Vec<Term> = typed.iter().map(|arg| arg.term).collect();
    let branches = if matches!(name, "ite" | "if") { typed.get(1..).unwrap_or(&[]) } else { typed };
    let shared = shared_sort(branches);
    let number = shared.filter(|sort| sort.fits(Real));
    let (term, sort) = match (name, &args[..], shared) {
        ("true", [], _) => (TRUE, Bool),
        ("false", [], _) => (FALSE, Bool),
        ("not", &[formula], Some(Bool)) => (terms.not(formula)?, Bool),
        ("and", _, Some(Bool)) => (terms.and(&args)?, Bool),
        ("or", _, Some(Bool)) => (terms.or(&args)?, Bool),
        ("xor", [_, _, ..], Some(Bool)) => (from_left(terms, &args, differ)?, Bool),
        ("=>" | "implies", [premises @ .., last], Some(Bool)) if !premises.is_empty() => {
            let premise = terms.and(premises)?;
            (terms.implies(premise, *last)?, Bool)
        }
        ("=" | "iff", [_, _, ..], Some(_)) => (chain(terms, &args, Terms::equal)?, Bool),
        ("distinct", [_, ..], Some(_)) => {
            let pairs = (0..args.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
            let pairs = pairs.map(|(i, j)| differ(terms, args[i], args[j]));
            let pairs = pairs.collect::<Result<Vec<_>>>()?;
            (terms.and(&pairs)?, Bool)
        }
        ("ite" | "if", &[condition, then, otherwise], Some(sort)) if typed[0].sort == Bool => {
            (terms.ite(condition, then, otherwise)?, sort)
        }
        _ => match number.map(|sort| arithmetic(terms, name, &args, sort)).transpose()?.flatten() {
            Some(result) => result,
            None if is_operator(name) => {
                return unreadable(format_args!(
                    "`{name}` is outside the logic for these arguments"
                ));
            }
            None => {
                return unreadable(format_args!("`{name:.60}` is unknown or outside the logic"));
            }
        },
    };
    Ok(Typed { term, sort })
}

/// `sort` is `Int` if all arguments are integers, and else `Real`.
fn arithmetic(
    terms: &mut Terms,
    name: &str,
    args: &[Term],
    sort: Sort,
) -> Result<Option<(Term, Sort)>> {
    let exceeds = |terms: &mut Terms, left, right| {
        let difference = terms.minus(left, right)?;
        terms.is_positive(difference)
    };
    Ok(Some(match (name, args, sort) {
        (">=", [_, _, ..], _) => (chain(terms, args, Terms::at_least)?, Bool),
        ("<=", [_, _, ..], _) => (chain(terms, args, |terms, a, b| terms.at_least(b, a))?, Bool),
        (">", [_, _, ..], _) => (chain(terms, args, exceeds)?, Bool),
        ("<", [_, _, ..], _) => (chain(terms, args, |terms, a, b| exceeds(terms, b, a))?, Bool),
        ("+", _, _) => (terms.combine(args.iter().map(|&arg| (RBig::ONE, arg)))?, sort),
        ("-", &[only], _) => (terms.negate(only)?, sort),
        ("-", [first, rest @ ..], _) => {
            let rest = rest.iter().map(|&arg| (RBig::NEG_ONE, arg));
            (terms.combine(rest.chain([(RBig::ONE, *first)]))?, sort)
        }
        ("*", _, _) => (terms.product(args)?, sort),
        ("abs", &[only], _) => (terms.abs(only)?, sort),
        ("div", [_, _, ..], Int) => {
            (from_left(terms, args, |terms, a, d| terms.divide(Op::Div, a, d))?, Int)
        }
        ("mod", &[a, d], Int) => (terms.divide(Op::Mod, a, d)?, Int),
        ("rem", &[a, d], Int) => {
            let remainder = terms.divide(Op::Mod, a, d)?;
            let negated = terms.negate(remainder)?;
            (terms.by_sign(d, remainder, negated)?, Int)
        }
        ("/", [_, _, ..], _) => (from_left(terms, args, Terms::ratio)?, Real),
        ("to_real", &[only], _) => (only, Real),
        ("to_int", &[only], _) => (terms.floor(only)?, Int),
        ("is_int", &[only], _) => {
            let floor = terms.floor(only)?;
            (terms.equal(floor, only)?, Bool)
        }
        ("exp", &[base, exponent], _) => {
            let (base, exponent) = (terms.floor(base)?, terms.floor(exponent)?);
            (terms.exp(base, exponent)?, Int)
        }
        ("**" | "^", &[base, exponent], Int) => (power(terms, base, exponent)?, Int),
        ("**" | "^", &[base, exponent], _) => {
            let Some(count) = terms.as_integer(exponent) else { return Ok(None) };
            let Ok(factors @ ..=MAX_DEGREE) = usize::try_from((&count).unsigned_abs()) else {
                return Ok(None);
            };
            let (one, product) = (terms.number(1)?, terms.product(&vec![base; factors])?);
            (if count < 0.into() { terms.ratio(one, product)? } else { product }, Real)
        }
        ("int.pow2", &[exponent], Int) => {
            let two = terms.number(2)?;
            (power(terms, two, exponent)?, Int)
        }
        ("int.log2", &[only], Int) => (terms.log2(only)?, Int),
        _ => return Ok(None),
    }))
}

/// SMT-LIB's `**`: for a negative exponent, 1 divided by the power of its magnitude.
fn power(terms: &mut Terms, base: Term, exponent: Term) -> Result<Term> {
    let (one, magnitude) = (terms.number(1)?, terms.exp(base, exponent)?);
    let reciprocal = terms.divide(Op::Div, one, magnitude)?;
    terms.by_sign(exponent, magnitude, reciprocal)
}

/// The least sort that all fit. Without arguments it is `Bool`.
fn shared_sort(args: &[Typed]) -> Option<Sort> {
    let first = args.first().map_or(Bool, |arg| arg.sort);
    [first, Real].into_iter().find(|&sort| args.iter().all(|arg| arg.sort.fits(sort)))
}

type Binary = fn(&mut Terms, Term, Term) -> Result<Term>;

fn differ(terms: &mut Terms, left: Term, right: Term) -> Result<Term> {
    let equal = terms.equal(left, right)?;
    terms.not(equal)
}

fn from_left(terms: &mut Terms, args: &[Term], combine: Binary) -> Result<Term> {
    args[1..].iter().try_fold(args[0], |left, &right| combine(terms, left, right))
}

fn chain(
    terms: &mut Terms,
    args: &[Term],
    relate: impl Fn(&mut Terms, Term, Term) -> Result<Term>,
) -> Result<Term> {
    let links = args.windows(2).map(|pair| relate(terms, pair[0], pair[1]));
    let links = links.collect::<Result<Vec<_>>>()?;
    terms.and(&links)
}
