//! The functions of the theories that Z3 reasons about: bit-vectors, strings and floats.

use super::Error;
use super::limits::{MAX_WIDTH, admit, exceeded};
use super::sorts::{expect_arity, widen_to, wrong_sort};
use crate::number::{self, Int};
use crate::term::bits::{self, Signature};
use crate::term::{Declaration, Origin, Sort, Term, Terms};
use std::sync::Arc;

/// Each line has the sorts of the arguments and of the result, and then names. `S` is a string, `R`
/// a regular expression, `F` a float, `M` a rounding mode, `Q` a real, `W` a word and `?` anything.
/// `+` repeats the last argument, and each `_` in front is an index.
const FOREIGN: &str = "
    SS+:S str.++ | S:I str.len str.to_int str.to.int str.to_code | SI:S str.at | SII:S str.substr
    | SS+:B str.< str.<= | SS:B str.prefixof str.suffixof str.contains | SSI:I str.indexof
    | SSS:S str.replace str.replace_all | SRS:S str.replace_re str.replace_re_all | S:B str.is_digit
    | I:S str.from_int int.to.str str.from_code | S:R str.to_re str.to.re | SS:R re.range
    | SR:B str.in_re str.in.re | :R re.none re.nostr re.all re.allchar | R:R re.* re.+ re.opt re.comp
    | RR+:R re.++ re.union re.inter re.diff | _R:R re.^ | __R:R re.loop
    | :M RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive
      roundTowardNegative roundTowardZero
    | __:F +oo -oo +zero -zero NaN | WWW:F fp | __?+:F to_fp | __MW:F to_fp_unsigned
    | F:F fp.abs fp.neg | FF:F fp.rem fp.min fp.max | MF:F fp.sqrt fp.roundToIntegral
    | MFF:F fp.add fp.sub fp.mul fp.div | MFFF:F fp.fma | FF+:B fp.leq fp.lt fp.geq fp.gt fp.eq
    | F:B fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive
    | F:Q fp.to_real | _MF:W fp.to_ubv fp.to_sbv";

fn foreign(spelling: &str) -> Sort {
    Sort::Foreign(Arc::new(spelling.into()))
}

fn float_sort(exponent: usize, significand: usize) -> Result<Sort, Error> {
    if !(2..=63).contains(&exponent) || !(3..=MAX_WIDTH).contains(&significand) {
        return Err(Error::Unsupported(format!("floats of {exponent} and {significand} bits")));
    }
    Ok(foreign(&format!("(_ FloatingPoint {exponent} {significand})")))
}

pub fn word_sort(width: usize) -> Result<Sort, Error> {
    match width {
        0 => Err(Error::Invalid("a bit-vector has at least one bit".into())),
        1..=MAX_WIDTH => Ok(Sort::BitVec(width as u32)),
        _ => Err(exceeded(MAX_WIDTH, "bits in a bit-vector")),
    }
}

/// The sort of one of these theories, if it has one with this name and as many indices.
pub fn theory_sort(name: &str, indices: &[usize]) -> Option<Result<Sort, Error>> {
    Some(match (name, indices) {
        ("BitVec", &[width]) => word_sort(width),
        ("FloatingPoint", &[exponent, significand]) => float_sort(exponent, significand),
        ("Float16", []) => float_sort(5, 11),
        ("Float32", []) => float_sort(8, 24),
        ("Float64", []) => float_sort(11, 53),
        ("Float128", []) => float_sort(15, 113),
        ("String" | "RegLan" | "RoundingMode", []) => Ok(foreign(name)),
        _ => return None,
    })
}

/// The word of `width` bits that is congruent to `value`.
pub fn word(terms: &mut Terms, value: &Int, width: usize) -> Result<Term, Error> {
    let sort = word_sort(width)?;
    let value = number::modulo(value, &(Int::ONE << width));
    let name = format!("(_ bv{value} {width})");
    Ok(terms.theory_term(Declaration::new(&name, vec![], sort, Origin::BitsLiteral(value)), &[]))
}

/// `spelling` includes the quotes.
pub fn string(terms: &mut Terms, spelling: &str) -> Term {
    terms.theory_term(Declaration::new(spelling, vec![], foreign("String"), Origin::Foreign), &[])
}

pub fn is_theory_function(name: &str) -> bool {
    bits::named(name).is_some() || foreign_signature(name).is_some()
}

fn foreign_signature(name: &str) -> Option<&'static str> {
    FOREIGN.split('|').find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|_| words.any(|word| word == name))
    })
}

/// `name`, with `indices`, applied to `args`, which serves as scratch space.
pub fn apply_theory(
    terms: &mut Terms,
    name: &str,
    indices: &[usize],
    args: &mut [Term],
) -> Result<Term, Error> {
    // Z3 does not take every chain that the standard allows.
    if args.len() > 2 && foreign_signature(name).is_some_and(|kinds| kinds.ends_with("+:B")) {
        let link = |pair: &[Term]| apply_theory(terms, name, indices, &mut [pair[0], pair[1]]);
        let links = args.windows(2).map(link).collect::<Result<Vec<_>, _>>()?;
        return Ok(terms.and(&links));
    }
    let mut call = Call { terms, name, indices, args };
    let (name, sort, origin) = if let Some(function) = bits::named(name) {
        let padded = std::array::from_fn(|at| indices.get(at).copied().unwrap_or(0));
        (function.name, call.on_words(function.signature)?, Origin::Bits(function, padded))
    } else {
        let unknown = || Error::Invalid(format!("unknown symbol `{name:.60}`"));
        (name, call.foreign(foreign_signature(name).ok_or_else(unknown)?)?, Origin::Foreign)
    };
    let numerals: String = indices.iter().map(|index| format!(" {index}")).collect();
    let head = if indices.is_empty() { name.into() } else { format!("(_ {name}{numerals})") };
    let parameters = args.iter().map(|&arg| terms.sort(arg).clone()).collect();
    let term = terms.theory_term(Declaration::new(&head, parameters, sort, origin), args);
    admit(terms, term)
}

struct Call<'a> {
    terms: &'a mut Terms,
    name: &'a str,
    indices: &'a [usize],
    args: &'a mut [Term],
}

impl Call<'_> {
    fn takes(&self, indices: usize, least: usize, may_repeat: bool) -> Result<(), Error> {
        if self.indices.len() != indices {
            let (name, found) = (self.name, self.indices.len());
            return Err(Error::Arity(format!("`{name}` takes {indices} indices, but got {found}")));
        }
        expect_arity(
            &self.name,
            least..=if may_repeat { usize::MAX } else { least },
            self.args.len(),
        )
    }

    fn fit(&mut self, index: usize, sort: &Sort) -> Result<(), Error> {
        let arg = self.args[index];
        let misfit = |terms: &Terms| wrong_sort(&self.name, index, sort, terms.sort(arg));
        self.args[index] = widen_to(self.terms, arg, sort).ok_or_else(|| misfit(self.terms))?;
        Ok(())
    }

    fn width(&self, index: usize) -> Result<usize, Error> {
        match self.terms.sort(self.args[index]) {
            Sort::BitVec(width) => Ok(*width as usize),
            other => Err(wrong_sort(&self.name, index, &"a bit-vector", other)),
        }
    }

    fn on_words(&mut self, signature: Signature) -> Result<Sort, Error> {
        use Signature::*;
        match signature {
            Unary | Property | Reduction | ToInteger => self.takes(0, 1, false),
            Binary | Relation | Comparison => self.takes(0, 2, false),
            Folded | Concatenation => self.takes(0, 2, true),
            Extension | Repetition | Rotation | FromInteger => self.takes(1, 1, false),
            Extraction => self.takes(2, 1, false),
        }?;
        if signature == FromInteger {
            return self.fit(0, &Sort::Int).and_then(|()| word_sort(self.indices[0]));
        }
        if signature == Concatenation {
            return word_sort((0..self.args.len()).map(|at| self.width(at)).sum::<Result<_, _>>()?);
        }
        let (width, sort) = (self.width(0)?, self.terms.sort(self.args[0]).clone());
        (1..self.args.len()).try_for_each(|index| self.fit(index, &sort))?;
        match (signature, self.indices) {
            (Property | Relation, _) => Ok(Sort::Bool),
            (ToInteger, _) => Ok(Sort::Int),
            (Reduction | Comparison, _) => word_sort(1),
            (Extension, [extra]) => word_sort(width.saturating_add(*extra)),
            (Repetition, [count]) => word_sort(width.saturating_mul(*count)),
            (Extraction, &[high, low]) if low <= high && high < width => word_sort(high - low + 1),
            (Extraction, [high, low]) => Err(Error::Invalid(format!(
                "a word of {width} bits has no bits {high} down to {low}"
            ))),
            _ => Ok(sort),
        }
    }

    fn foreign(&mut self, signature: &str) -> Result<Sort, Error> {
        let (inputs, result) = signature.split_once(':').unwrap_or_default();
        let kinds = inputs.trim_matches(['_', '+']).as_bytes();
        self.takes(inputs.matches('_').count(), kinds.len(), inputs.ends_with('+'))?;
        let (mut float, mut widths) = (None, Vec::new());
        for index in 0..self.args.len() {
            let found = self.terms.sort(self.args[index]).clone();
            match kinds[index.min(kinds.len() - 1)] {
                b'?' => {}
                b'W' => widths.push(self.width(index)?),
                b'F' if !found.to_string().starts_with("(_ FloatingPoint") => {
                    return Err(wrong_sort(&self.name, index, &"a float", &found));
                }
                b'F' => self.fit(index, float.get_or_insert(found))?,
                kind => self.fit(index, &plain_sort(kind))?,
            }
        }
        match (result, self.indices, &widths[..], float) {
            ("W", &[width], ..) => word_sort(width),
            ("F", &[exponent, significand], ..) => float_sort(exponent, significand),
            ("F", _, &[_, exponent, fraction], _) => float_sort(exponent, fraction + 1),
            ("F", .., Some(float)) => Ok(float),
            _ => Ok(plain_sort(result.as_bytes()[0])),
        }
    }
}

fn plain_sort(kind: u8) -> Sort {
    match kind {
        b'B' => Sort::Bool,
        b'I' => Sort::Int,
        b'Q' => Sort::Real,
        b'S' => foreign("String"),
        b'R' => foreign("RegLan"),
        _ => foreign("RoundingMode"),
    }
}
