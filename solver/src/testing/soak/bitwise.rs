//! Claims about bitwise operators that hold on the narrowest words, judged by trying all of a few
//! more widths. The meaning of each operator is written out here again.

use super::scripts::pick;
use super::sexpr;
use crate::config::{Config, Technique};
use crate::smtlib::run_script;
use fastrand::Rng;
use std::time::Duration;

const MAX_WIDTH: i128 = 4;

/// The values of k, s and t.
type Point = [i128; 3];
/// With `A` and `B` for the operands and `P` for 2^k, and its value at those three.
type Operator = (&'static str, fn(i128, i128, i128) -> i128);

const BITWISE: [Operator; 4] = [
    ("(piand k A B)", |a, b, _| a & b),
    ("(- (+ A B) (piand k A B))", |a, b, _| a | b),
    ("(- (+ A B) (* 2 (piand k A B)))", |a, b, _| a ^ b),
    ("(piand k (- A) (- B 3))", |a, b, p| -a & (b - 3) & (p - 1)),
];
const OTHERS: [Operator; 12] = [
    ("(- P 1 A)", |a, _, p| p - 1 - a),
    ("(mod (- A) P)", |a, _, p| (-a).rem_euclid(p)),
    ("(mod (+ A B) P)", |a, b, p| (a + b) % p),
    ("(mod (- A B) P)", |a, b, p| (a - b).rem_euclid(p)),
    ("(mod (* A B) P)", |a, b, p| a * b % p),
    ("(mod (* A (int.pow2 B)) P)", |a, b, p| (a << b.min(40)) % p),
    ("(div A (int.pow2 B))", |a, b, _| a >> b.min(40)),
    ("(div A 2)", |a, _, _| a / 2),
    ("(mod A 3)", |a, _, _| a % 3),
    ("(ite (= B 0) A (mod A B))", |a, b, _| a.checked_rem(b).unwrap_or(a)),
    ("(ite (= B 0) (- P 1) (div A B))", |a, b, p| a.checked_div(b).unwrap_or(p - 1)),
    ("(piand (- k 2) A B)", |a, b, p| a & b & (p / 4 - 1).max(0)),
];
const RELATIONS: [Operator; 3] = [
    ("(= A B)", |a, b, _| (a == b).into()),
    ("(<= A B)", |a, b, _| (a <= b).into()),
    ("(= (< (* 2 A) P) (< (* 2 B) P))", |a, b, p| ((2 * a < p) == (2 * b < p)).into()),
];

enum Word {
    Leaf(&'static str, fn(Point) -> i128),
    Node(Operator, Box<[Word; 2]>),
}

impl Word {
    fn random(rng: &mut Rng, depth: u32) -> Self {
        let operators = match rng.u8(..6) {
            _ if depth == 0 => &[][..],
            0 => &[],
            1..=3 => &BITWISE,
            _ => &OTHERS,
        };
        match rng.u8(..8) {
            _ if !operators.is_empty() => Self::node(rng, operators, depth),
            0 => Self::Leaf("1", |_| 1),
            1 => Self::Leaf("(int.pow2 (- k 1))", |[k, ..]| 1 << (k - 1)),
            2..=4 => Self::Leaf("s", |[_, s, _]| s),
            _ => Self::Leaf("t", |[.., t]| t),
        }
    }

    fn node(rng: &mut Rng, operators: &[Operator], depth: u32) -> Self {
        Self::Node(pick(rng, operators), [(); 2].map(|()| Self::random(rng, depth - 1)).into())
    }

    fn value(&self, point: Point) -> i128 {
        match self {
            Self::Leaf(_, value) => value(point),
            Self::Node((_, value), parts) => {
                value(parts[0].value(point), parts[1].value(point), 1 << point[0])
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Leaf(text, _) => (*text).into(),
            Self::Node((text, _), parts) => text
                .replace('P', "(int.pow2 k)")
                .replace('A', &parts[0].text())
                .replace('B', &parts[1].text()),
        }
    }

    fn holds_at(&self, k: i128) -> bool {
        (0..1 << k).all(|s| (0..1 << k).all(|t| self.value([k, s, t]) == 1))
    }
}

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    let rng = &mut Rng::with_seed(seed);
    let (depth, least) = (rng.u32(3..=4), rng.i128(1..=2));
    let claim = std::iter::repeat_with(|| Word::node(rng, &RELATIONS, depth))
        .find(|claim| (1..=least).all(|k| claim.holds_at(k)) && claim.text().contains("piand"))?;
    let widths = pick(rng, &["(>= k 1)", "(>= k 1)", "(= k 4)"]);
    let script = format!(
        "(declare-const k Int) (declare-const s Int) (declare-const t Int) (assert {widths})
         (assert (and (<= 0 s) (< s (int.pow2 k)) (<= 0 t) (< t (int.pow2 k))))
         (assert (not {}))\n(check-sat) (get-value (k s t))",
        claim.text()
    );
    // Without the dives no small model is met by chance, so a wrong proof has time to show.
    let off = pick(rng, &[Technique::Dive, Technique::Dive, Technique::Presolve, Technique::Prime]);
    let output = run_script(&script, &Config::default().without(off), Some(limit));
    let replies = sexpr::read(&output);
    let first = if widths == "(= k 4)" { 4 } else { 1 };
    let is_sat = match replies[0].name() {
        "unknown" => return None,
        verdict => verdict == "sat",
    };
    let is_right = if is_sat {
        let point = [0, 1, 2].map(|at| replies[1][at][1].name().parse().unwrap_or(i128::MAX));
        point[0] > 40 || claim.value(point) == 0
    } else {
        replies[0].name() == "unsat" && (first..=MAX_WIDTH).all(|k| claim.holds_at(k))
    };
    assert!(is_right, "seed {seed}, without {off}:\n{script}\nThe replies:\n{output}");
    Some(is_sat)
}
