//! Rust's operators on [`Int`]. `/` and `%` round towards 0, and `>>` rounds down.

use super::Int;
use super::int::cost;
use crate::limits::meter;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign};
use std::ops::{Shl, Shr, Sub, SubAssign};

macro_rules! binary {
    ($($trait:ident $method:ident, $assign:ident $assigner:ident: $checked:ident, $cost:ident;)+) => {$(
        impl<T: Into<Int>> $trait<T> for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: T) -> Int {
                self.combine(&other.into(), i64::$checked, cost::$cost, |a, b| a.$method(b))
            }
        }

        impl<T: Into<Int>> $trait<T> for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: T) -> Int {
                (&self).$method(other)
            }
        }

        impl<T: Into<Int>> $assign<T> for Int {
            #[inline]
            fn $assigner(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        }
    )+};
}

binary! {
    Add add, AddAssign add_assign: checked_add, sum;
    Sub sub, SubAssign sub_assign: checked_sub, sum;
    Mul mul, MulAssign mul_assign: checked_mul, product;
    Div div, DivAssign div_assign: checked_div, quotient;
    Rem rem, RemAssign rem_assign: checked_rem, quotient;
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl Shl<usize> for Int {
    type Output = Int;

    fn shl(self, bits: usize) -> Int {
        meter::charge(cost::sum(self.words() + bits / 64, 0));
        (&*self.unmetered() << bits).into()
    }
}

impl Shr<usize> for Int {
    type Output = Int;

    fn shr(self, bits: usize) -> Int {
        meter::charge(cost::sum(self.words(), 0));
        (&*self.unmetered() >> bits).into()
    }
}

impl<T: Into<Int>> std::iter::Sum<T> for Int {
    fn sum<I: Iterator<Item = T>>(summands: I) -> Self {
        summands.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use crate::number::{Int, floor_div, modulo};
    use dashu_base::{BitTest, DivEuclid, Gcd, RemEuclid};
    use dashu_int::IBig;

    #[test]
    fn both_forms_agree_with_plain_big_integers_around_the_word_size() {
        let around = |bits: usize| (-2..=2).map(move |step| (IBig::ONE << bits) + step);
        let values = [0, 31, 32, 62, 63, 64, 130].into_iter().flat_map(around);
        let values: Vec<IBig> = values.flat_map(|value| [-&value, value]).collect();
        for a in &values {
            let x = Int::from(a.clone());
            assert_eq!((x.bits(), x.is_odd()), (a.bit_len(), a.bit(0)), "{a}");
            assert_eq!([-&x, x.pow(3), x.signum()], [-a, a.pow(3), a.signum()].map(Int::from));
            for b in &values {
                let y = Int::from(b.clone());
                assert_eq!(x.cmp(&y), a.cmp(b));
                assert_eq!([&x + &y, &x - &y, &x * &y], [a + b, a - b, a * b].map(Int::from));
                if !b.is_zero() {
                    let exact =
                        [a / b, a % b, a.div_euclid(b), a.rem_euclid(b).into(), a.gcd(b).into()];
                    let ours = [&x / &y, &x % &y, floor_div(&x, &y), modulo(&x, &y), x.gcd(&y)];
                    assert_eq!(ours, exact.map(Int::from), "{a}, {b}");
                }
            }
        }
    }
}
