//! A function of the bits that some words have at one position, as a multilinear polynomial.
//!
//! Summed over all positions, with their weights, it is a linear combination of the words and of
//! what they have in common. The form is unique, so identities of Boolean algebra cancel.

use crate::limits::meter;
use std::collections::BTreeMap;

const MAX_TERMS: usize = 256;
const MAX_COEFFICIENT: i64 = 1 << 20;

/// A set of words, by their numbers.
pub type Members = u128;

pub fn each(members: Members) -> impl Iterator<Item = usize> {
    (0..Members::BITS as usize).filter(move |at| members >> at & 1 == 1)
}

/// The coefficient of each product of bits. None is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table(pub BTreeMap<Members, i64>);

impl Table {
    /// It is 1 where all `members` are.
    pub fn all_of(members: Members) -> Self {
        Self([(members, 1)].into())
    }

    /// Nothing if it grows too large.
    fn collected(terms: impl Iterator<Item = (Members, i64)>) -> Option<Self> {
        let mut sum = BTreeMap::new();
        for (members, coefficient) in terms {
            meter::charge(2);
            *sum.entry(members).or_default() += coefficient;
        }
        sum.retain(|_, coefficient: &mut i64| *coefficient != 0);
        let is_small = sum.len() <= MAX_TERMS && sum.values().all(|it| it.abs() <= MAX_COEFFICIENT);
        is_small.then_some(Self(sum))
    }

    fn terms(&self) -> impl Iterator<Item = (Members, i64)> {
        self.0.iter().map(|(&members, &coefficient)| (members, coefficient))
    }

    pub fn plus_times(&self, factor: i32, other: &Self) -> Option<Self> {
        let scaled = other.terms().map(|(members, own)| (members, own * i64::from(factor)));
        Self::collected(self.terms().chain(scaled))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let row = |(left, a)| other.terms().map(move |(right, b)| (left | right, a * b));
        Self::collected(self.terms().flat_map(row))
    }

    /// Whether it only takes the values 0 and 1, so that its sum has no carries.
    pub fn is_boolean(&self) -> bool {
        self.times(self).as_ref() == Some(self)
    }
}
