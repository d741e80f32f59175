//! Scripts that are satisfiable by construction, over all that the solver hands to Z3.
//!
//! Each term is made together with its value, so the oracle shares no code with the solver but
//! its integers. Functions get their values when they are first applied.

use crate::number::{self, Int};
use fastrand::Rng;
use std::collections::BTreeMap;

/// A quantified variable ranges over this many values, and a term has one value for each.
const INSTANCES: usize = 3;
const MAX_BITS: usize = 1200;
const PRELUDE: &str = "(declare-sort U 0) (declare-const a (Array Int Int))
(declare-fun f (Int) Int) (declare-fun g (Int Int) Int) (declare-fun h (Int Int) Int)
(declare-fun size (U) Int) (declare-fun pick (Int) U)\n";

/// Truth is 1, and the elements of `U` are numbered.
#[derive(Clone)]
struct Valued {
    text: String,
    values: [Int; INSTANCES],
}

impl Valued {
    fn constant(text: impl ToString, value: Int) -> Self {
        Self { text: text.to_string(), values: std::array::from_fn(|_| value.clone()) }
    }

    fn numeral(value: impl Into<Int>) -> Self {
        let value = value.into();
        Self::constant(
            if value < Int::ZERO { format!("(- {})", -&value) } else { value.to_string() },
            value,
        )
    }
}

fn apply(head: &str, args: &[&Valued], mut meaning: impl FnMut(&[Int]) -> Int) -> Valued {
    let texts: Vec<&str> = args.iter().map(|arg| arg.text.as_str()).collect();
    let at = |index: usize| {
        meaning(&args.iter().map(|arg| arg.values[index].clone()).collect::<Vec<_>>())
    };
    Valued { text: format!("({head} {})", texts.join(" ")), values: std::array::from_fn(at) }
}

struct Planter {
    rng: Rng,
    integers: Vec<Valued>,
    elements: Vec<Valued>,
    /// The number of elements of `U`.
    universe: usize,
    tables: BTreeMap<(String, Vec<Int>), Int>,
    script: String,
}

pub fn script(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let universe = rng.usize(1..=3);
    let (integers, elements, tables) = Default::default();
    let mut planter = Planter { rng, integers, elements, universe, tables, script: PRELUDE.into() };
    planter.declare();
    for _ in 0..planter.rng.u8(2..=6) {
        let formula = planter.true_formula();
        planter.assert(&formula);
    }
    if planter.rng.bool() {
        planter.hard_core();
    }
    planter.script + "(check-sat)\n"
}

impl Planter {
    fn assert(&mut self, formula: &str) {
        self.script += &format!("(assert {formula})\n");
    }

    fn constant(&mut self, name: &str, sort: &str, value: Int) -> Valued {
        self.script += &format!("(declare-const {name} {sort})\n");
        Valued::constant(name, value)
    }

    fn declare(&mut self) {
        for name in ["x", "y", "z", "w"] {
            let value = self.value();
            let variable = self.constant(name, "Int", value.clone());
            // Pinning a variable through a product leaves it to nonlinear reasoning.
            let degree = if value.bits() > 64 { self.rng.usize(..2) } else { self.rng.usize(..5) };
            if degree > 0 {
                let product = format!("(* 1{})", format!(" {name}").repeat(degree));
                self.assert(&format!("(= {product} {})", Valued::numeral(value.pow(degree)).text));
            }
            self.integers.push(variable);
        }
        for name in ["p", "q", "r"] {
            let value = self.rng.usize(..self.universe).into();
            let element = self.constant(name, "U", value);
            self.elements.push(element);
        }
    }

    fn value(&mut self) -> Int {
        match self.rng.u8(..10) {
            0 => (0..4).fold(Int::ZERO, |high, _| (high << 64) + self.rng.u64(..)),
            1 => (Int::ONE << 256) - self.rng.u8(..3),
            2 => self.rng.i32(-1000..1000).into(),
            _ => self.rng.i32(-2..=4).into(),
        }
    }

    /// Something true that keeps Z3 busy, so that its later procedures and budgets get their turn.
    fn hard_core(&mut self) {
        let primes = [1009, 65_537, 999_983, 1_000_003, 2_147_483_647];
        let [u, v] = ["u", "v"].map(|name| {
            let prime: i64 = primes[self.rng.usize(..primes.len())];
            self.constant(name, "Int", prime.into()).values[0].clone()
        });
        let equation = match self.rng.u8(..3) {
            0 => format!("(= (+ (* u u u) (* v v)) {})", u.pow(3) + v.pow(2)),
            _ => format!("(= (* u v) {})", u * v),
        };
        self.assert(&format!("(and (> u 1) (> v 1) {equation})"));
    }

    fn call(&mut self, head: &str, args: &[&Valued]) -> Valued {
        apply(head, args, |values| {
            let fresh =
                if head == "pick" { self.rng.usize(..self.universe).into() } else { self.value() };
            self.tables.entry((head.into(), values.to_vec())).or_insert(fresh).clone()
        })
    }

    fn element(&mut self) -> Valued {
        if self.rng.u8(..4) > 0 {
            return self.elements[self.rng.usize(..self.elements.len())].clone();
        }
        let index = self.integer(0);
        self.call("pick", &[&index])
    }

    fn integer(&mut self, depth: u32) -> Valued {
        if depth == 0 {
            return match self.rng.u8(..4) {
                0 => Valued::numeral(self.value()),
                _ => self.integers[self.rng.usize(..self.integers.len())].clone(),
            };
        }
        let other_depth = self.rng.u32(..depth);
        let (left, right) = (self.integer(depth - 1), self.integer(other_depth));
        let term = self.operation(&left, &right).unwrap_or_else(|| left.clone());
        if term.values.iter().all(|value| value.bits() < MAX_BITS) { term } else { left }
    }

    fn operation(&mut self, left: &Valued, right: &Valued) -> Option<Valued> {
        let both = [left, right];
        Some(match self.rng.u8(..16) {
            0 | 1 => apply("+", &both, |v| &v[0] + &v[1]),
            2 => apply("-", &both, |v| &v[0] - &v[1]),
            3..=5 => apply("*", &both, |v| &v[0] * &v[1]),
            6 => apply("mod", &both, |v| {
                if v[1].is_zero() { 7.into() } else { number::modulo(&v[0], &v[1]) }
            }),
            7 => apply("div", &both, |v| {
                if v[1].is_zero() { &v[0] + 1 } else { number::floor_div(&v[0], &v[1]) }
            }),
            8 => self.call("f", &[left]),
            9 | 10 => self.call("g", &both),
            11 => self.call("h", &both),
            12 => {
                let index = self.integer(0);
                let before = self.call("select a", &[&index]);
                let chosen = |v: &[Int]| if v[0] == v[2] { v[1].clone() } else { v[3].clone() };
                let text =
                    format!("(select (store a {} {}) {})", left.text, right.text, index.text);
                Valued { text, ..apply("", &[left, right, &index, &before], chosen) }
            }
            13 => {
                let element = self.element();
                self.call("size", &[&element])
            }
            _ => self.power(left, right)?,
        })
    }

    fn power(&mut self, base: &Valued, exponent: &Valued) -> Option<Valued> {
        let mut fits = true;
        let power = apply("exp", &[base, exponent], |v| {
            number::exp(&v[0], &v[1], MAX_BITS).unwrap_or_else(|| {
                fits = false;
                Int::ZERO
            })
        });
        fits.then_some(power)
    }

    fn atom(&mut self) -> Valued {
        if self.rng.u8(..8) == 0 {
            let (left, right) = (self.element(), self.element());
            return apply("=", &[&left, &right], |v| u8::from(v[0] == v[1]).into());
        }
        let depths = [self.rng.u32(1..=3), self.rng.u32(..=2)];
        let [left, mut right] = depths.map(|depth| self.integer(depth));
        if self.rng.u8(..3) == 0 {
            right = Valued::numeral(&left.values[0]);
        }
        match self.rng.u8(..3) {
            0 => apply("<=", &[&left, &right], |v| u8::from(v[0] <= v[1]).into()),
            _ => apply("=", &[&left, &right], |v| u8::from(v[0] == v[1]).into()),
        }
    }

    fn formula(&mut self) -> Valued {
        let first = self.atom();
        if self.rng.u8(..4) > 0 {
            return first;
        }
        let second = self.atom();
        apply("or", &[&first, &second], |v| v[0].clone().max(v[1].clone()))
    }

    fn true_formula(&mut self) -> String {
        let (text, holds) = match self.rng.u8(..12) {
            0 => self.over_a_range(),
            1 => self.over_the_universe(),
            2 => {
                let [(left, first), (right, second)] =
                    [(); 2].map(|()| self.array_over_the_universe());
                (format!("(= {left} {right})"), first == second)
            }
            _ => {
                let formula = self.formula();
                (formula.text, formula.values[0].is_one())
            }
        };
        if holds { text } else { format!("(not {text})") }
    }

    fn over_a_range(&mut self) -> (String, bool) {
        let low = self.integer(0);
        let values = std::array::from_fn(|step| &low.values[0] + step);
        let range = format!("(<= {0} %i (+ {0} {1}))", low.text, INSTANCES - 1);
        let variable = Valued { text: "%i".into(), values };
        let free = self.integers.len();
        self.integers.extend([variable.clone(), variable]);
        let body = self.formula();
        self.integers.truncate(free);
        match self.rng.bool() {
            true => (
                format!("(forall ((%i Int)) (=> {range} {}))", body.text),
                body.values.iter().all(Int::is_one),
            ),
            false => (
                format!("(exists ((%i Int)) (and {range} {}))", body.text),
                body.values.iter().any(Int::is_one),
            ),
        }
    }

    fn over_the_universe(&mut self) -> (String, bool) {
        let values = std::array::from_fn(|step| (step % self.universe).into());
        let (variable, other) = (Valued { text: "%e".into(), values }, self.element());
        let sizes = [&variable, &other].map(|element| self.call("size", &[element]));
        let body = match self.rng.bool() {
            true => apply("=", &[&variable, &other], |v| u8::from(v[0] == v[1]).into()),
            false => apply("<=", &[&sizes[0], &sizes[1]], |v| u8::from(v[0] <= v[1]).into()),
        };
        (format!("(forall ((%e U)) {})", body.text), body.values.iter().all(Int::is_one))
    }

    /// Stores into a constant array, and what it then holds for each element.
    fn array_over_the_universe(&mut self) -> (String, Vec<u8>) {
        let everywhere = self.rng.u8(..2);
        let mut text = format!("((as const (Array U Int)) {everywhere})");
        let mut contents = vec![everywhere; self.universe];
        for _ in 0..self.rng.u8(..4) {
            let (index, stored) = (self.element(), self.rng.u8(..2));
            text = format!("(store {text} {} {stored})", index.text);
            contents[usize::try_from(&index.values[0]).unwrap()] = stored;
        }
        (text, contents)
    }
}
