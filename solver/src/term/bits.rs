//! The functions on bit-vectors, as SMT-LIB defines them. A value is the unsigned number.

use super::{Op, Origin, Sort, Term, Terms};
use crate::number::{self, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    /// Words of one width give one of that width. Two or more are folded from the left.
    Unary,
    Binary,
    Folded,
    /// One word, or two of one width, give a truth value.
    Property,
    Relation,
    /// They give one bit.
    Reduction,
    Comparison,
    Concatenation,
    Extraction,
    Extension,
    Repetition,
    Rotation,
    ToInteger,
    FromInteger,
}

/// The arguments of one application, or of one step of a fold.
pub struct Operands {
    pub left: Int,
    pub right: Int,
    /// The width of `right`, or of `left` if that is the only word.
    pub width: usize,
    pub indices: [usize; 2],
}

#[derive(Debug)]
pub struct BitsFunction {
    pub name: &'static str,
    pub signature: Signature,
    /// The caller reduces a word to its width. Truth is 1.
    pub meaning: fn(&Operands) -> Int,
}

impl Operands {
    fn signed(&self, word: &Int) -> Int {
        if word.bits() == self.width { word - (Int::ONE << self.width) } else { word.clone() }
    }

    fn both_signed(&self) -> (Int, Int) {
        (self.signed(&self.left), self.signed(&self.right))
    }

    fn distance(&self) -> usize {
        usize::try_from(&self.right).map_or(self.width, |distance| distance.min(self.width))
    }

    fn rotated_left(&self, distance: usize) -> Int {
        let shifted = self.left.clone() << (distance % self.width);
        (shifted.clone() >> self.width) + shifted
    }

    fn overflows(&self, signed: fn(Int, Int) -> Int) -> Int {
        let (left, right) = self.both_signed();
        let (result, half) = (signed(left, right), Int::ONE << (self.width - 1));
        truth(result < -&half || result >= half)
    }

    fn and(&self) -> Int {
        (&*self.left.unmetered() & &*self.right.unmetered()).into()
    }

    fn or(&self) -> Int {
        &self.left + &self.right - self.and()
    }

    fn signed_order(&self) -> std::cmp::Ordering {
        self.signed(&self.left).cmp(&self.signed(&self.right))
    }
}

fn truth(holds: bool) -> Int {
    u8::from(holds).into()
}

/// Rounds towards 0. By 0 it gives all ones, or 1 for a negative dividend.
fn quotient(dividend: Int, divisor: Int) -> Int {
    match divisor.is_zero() {
        true if dividend < Int::ZERO => Int::ONE,
        true => Int::NEG_ONE,
        false => dividend / divisor,
    }
}

fn remainder(dividend: Int, divisor: Int) -> Int {
    if divisor.is_zero() { dividend } else { dividend % divisor }
}

/// It has the sign of the divisor.
fn signed_modulo((dividend, divisor): (Int, Int)) -> Int {
    if divisor.is_zero() {
        return dividend;
    }
    number::modulo(&(dividend * divisor.signum()), &divisor) * divisor.signum()
}

impl Terms {
    /// The least and the greatest value of `term`, if it turns a word into an integer.
    pub fn range_of_word(&self, term: Term) -> Option<(Int, Int)> {
        let (Op::Apply(symbol), &[word]) = (self.op(term), self.args(term)) else { return None };
        let (Origin::Bits(function, _), &Sort::BitVec(width), Sort::Int) =
            (&self.declaration(symbol).origin, self.sort(word), self.sort(term))
        else {
            return None;
        };
        let count = Int::ONE << width as usize;
        let low = if function.name == "sbv_to_int" { -&count / 2 } else { Int::ZERO };
        Some((low.clone(), low + count - 1))
    }
}

macro_rules! functions {
    ($($($name:literal)|+: $signature:ident, $meaning:expr;)+) => {
        pub fn named(name: &str) -> Option<&'static BitsFunction> {
            match name {
                $($($name)|+ => Some(&BitsFunction {
                    name: [$($name),+][0],
                    signature: Signature::$signature,
                    meaning: $meaning,
                }),)+
                _ => None,
            }
        }

        #[cfg(test)]
        pub const NAMES: &[&str] = &[$([$($name),+][0]),+];
    };
}

functions! {
    "bvnot": Unary, |o| -&o.left - 1;
    "bvneg": Unary, |o| -&o.left;
    "bvand": Folded, Operands::and;
    "bvor": Folded, Operands::or;
    "bvxor": Folded, |o| o.or() - o.and();
    "bvadd": Folded, |o| &o.left + &o.right;
    "bvsub": Folded, |o| &o.left - &o.right;
    "bvmul": Folded, |o| &o.left * &o.right;
    "bvnand": Binary, |o| -o.and() - 1;
    "bvnor": Binary, |o| -o.or() - 1;
    "bvxnor": Binary, |o| o.and() - o.or() - 1;
    "bvudiv": Binary, |o| quotient(o.left.clone(), o.right.clone());
    "bvurem": Binary, |o| remainder(o.left.clone(), o.right.clone());
    "bvsdiv": Binary, |o| quotient(o.signed(&o.left), o.signed(&o.right));
    "bvsrem": Binary, |o| remainder(o.signed(&o.left), o.signed(&o.right));
    "bvsmod": Binary, |o| signed_modulo(o.both_signed());
    "bvshl": Binary, |o| o.left.clone() << o.distance();
    "bvlshr": Binary, |o| o.left.clone() >> o.distance();
    "bvashr": Binary, |o| o.signed(&o.left) >> o.distance();
    "bvult": Relation, |o| truth(o.left < o.right);
    "bvule": Relation, |o| truth(o.left <= o.right);
    "bvugt": Relation, |o| truth(o.left > o.right);
    "bvuge": Relation, |o| truth(o.left >= o.right);
    "bvslt": Relation, |o| truth(o.signed_order().is_lt());
    "bvsle": Relation, |o| truth(o.signed_order().is_le());
    "bvsgt": Relation, |o| truth(o.signed_order().is_gt());
    "bvsge": Relation, |o| truth(o.signed_order().is_ge());
    "bvnego": Property, |o| o.overflows(|word, _| -word);
    "bvuaddo": Relation, |o| truth((&o.left + &o.right).bits() > o.width);
    "bvusubo": Relation, |o| truth(o.left < o.right);
    "bvumulo": Relation, |o| truth((&o.left * &o.right).bits() > o.width);
    "bvsaddo": Relation, |o| o.overflows(|left, right| left + right);
    "bvssubo": Relation, |o| o.overflows(|left, right| left - right);
    "bvsmulo": Relation, |o| o.overflows(|left, right| left * right);
    "bvsdivo": Relation, |o| o.overflows(|left, right| if right.is_zero() { right } else { left / right });
    "bvredor": Reduction, |o| truth(!o.left.is_zero());
    "bvredand": Reduction, |o| truth((&o.left + 1).bits() > o.width);
    "bvcomp": Comparison, |o| truth(o.left == o.right);
    "concat": Concatenation, |o| (o.left.clone() << o.width) + &o.right;
    "extract": Extraction, |o| o.left.clone() >> o.indices[1];
    "zero_extend": Extension, |o| o.left.clone();
    "sign_extend": Extension, |o| o.signed(&o.left);
    "repeat": Repetition, |o| (0..o.indices[0]).fold(Int::ZERO, |high, _| (high << o.width) + &o.left);
    "rotate_left": Rotation, |o| o.rotated_left(o.indices[0]);
    "rotate_right": Rotation, |o| o.rotated_left(o.width - o.indices[0] % o.width);
    "ubv_to_int" | "bv2nat" | "bv2int": ToInteger, |o| o.left.clone();
    "sbv_to_int": ToInteger, |o| o.signed(&o.left);
    "int_to_bv" | "int2bv" | "nat2bv": FromInteger, |o| o.left.clone();
}
