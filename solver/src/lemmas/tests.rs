//! Every lemma is valid, and the paper's lemmas refute every counterexample.

use super::*;
use crate::config::Preset;
use crate::number::{self, Int};
use crate::term::Sort;
use crate::testing::show;
use fastrand::Rng;

/// Three powers whose arguments are variables or numerals, with wrong values.
#[derive(Default)]
struct Counterexample {
    terms: Terms,
    points: Vec<Point>,
    /// Each variable with its value.
    variables: Vec<(Term, i32)>,
    /// For each point, the index of the variable that only its exponent has.
    exponents: Vec<usize>,
}

impl Counterexample {
    fn new(rng: &mut Rng) -> Self {
        let mut this = Self::default();
        let mut arguments =
            [(rng.i32(-2..=6), rng.i32(-2..=9)), (rng.i32(-1..=9), rng.i32(0..=6)), (0, 0)];
        let [(base, exponent), (other_base, other_exponent), _] = arguments;
        (arguments[1], arguments[2]) = match rng.u8(..6) {
            0 => ((base, other_exponent), (base, exponent + other_exponent + rng.i32(-3..=3))),
            1 => ((other_base, exponent), (base * other_base, exponent)),
            2 => ((base * base, other_exponent), (base.pow(3), rng.i32(0..=5))),
            3 => ((other_base, exponent), (base + other_base + rng.i32(-1..=1), exponent)),
            4 => ((base * base, other_exponent), (base, 2 * other_exponent + rng.i32(-2..=2))),
            _ => (arguments[1], (rng.i32(-4..=12), rng.i32(-4..=12))),
        };
        let (numeral_bases, shared) = (rng.bool(), this.variable(0));
        for (base, exponent) in arguments {
            let base_term = if numeral_bases { this.terms.int(base) } else { this.variable(base) };
            this.exponents.push(this.variables.len());
            let own = this.variable(exponent);
            let exponent_term = this.terms.add(own, shared);
            let power = Power::new(&mut this.terms, base_term, exponent_term);
            let exact = Int::from(base).pow(exponent.unsigned_abs() as usize);
            let value = match rng.u8(..4) {
                0 => exact,
                1 => exact + rng.i32(-3..=3),
                2 => exact * rng.i32(2..=40),
                _ => rng.i32(-5..=200).into(),
            };
            this.points.push(Point { power, base: base.into(), exponent: exponent.into(), value });
        }
        this
    }

    fn variable(&mut self, value: i32) -> Term {
        let variable = self.terms.variable(&format!("v{}", self.variables.len()), Sort::Int);
        self.variables.push((variable, value));
        variable
    }

    /// Premises often hold near the counterexample, or after a move that keeps differences.
    fn nearby_model(&self, rng: &mut Rng) -> Model {
        let (reach, common) = (rng.i32(0..=2).pow(3), rng.i32(-2..=2));
        let step = |_| if rng.u8(..3) == 0 { rng.i32(-reach..=reach) } else { 0 };
        let mut steps: Vec<i32> = self.variables.iter().map(step).collect();
        steps[0] += common * reach;
        self.moved(steps)
    }

    /// Takes an exponent just below 0, in a way that keeps a sum or a multiple among the exponents.
    fn model_across_zero(&self, rng: &mut Rng) -> Model {
        let weights = rng.choice([[1, 1, 1], [1, 0, 1], [0, 1, 1], [0, 1, 2], [1, 1, 2]]).unwrap();
        let distance = -1 - self.variables[self.exponents[rng.usize(..3)]].1;
        let mut steps = vec![0; self.variables.len()];
        for (&index, weight) in self.exponents.iter().zip(weights) {
            steps[index] = weight * distance;
        }
        self.moved(steps)
    }

    fn moved(&self, steps: Vec<i32>) -> Model {
        let moved = |(&(variable, value), step): (&(Term, i32), i32)| {
            (self.terms.as_var(variable).unwrap(), Value::Int((value + step).into()))
        };
        Model {
            constants: self.variables.iter().zip(steps).map(moved).collect(),
            ..Model::default()
        }
    }
}

fn is_valid(technique: Technique) {
    let shape = Shape {
        products: vec![(u64::MAX, 3)],
        divides_by_terms: true,
        moduli: [7, 8, 12, 45].into(),
    };
    let config = Config::default();
    let kinds =
        || all_kinds(&config, &shape).into_iter().filter(|kind| kind.technique == technique);
    assert_ne!(kinds().count(), 0);
    for index in 0..kinds().count() {
        gives_valid_lemmas(|| kinds().nth(index).unwrap());
    }
}

fn gives_valid_lemmas(new_kind: impl Fn() -> Ranked) {
    let mut refuting = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (mut example, mut ranked) = (Counterexample::new(&mut rng), new_kind());
        let shared = example.points[0].power.exponent;
        let chain = [-2, 0, 1, 2, 5].map(|base| {
            let base = example.terms.int(base);
            Power::new(&mut example.terms, base, shared)
        });
        let mut lemmas = ranked.kind.opening(&mut example.terms, &chain);
        // Interpolation remembers earlier points.
        for _ in 0..2 {
            lemmas.extend(ranked.kind.lemmas(&mut example.terms, &example.points));
            refuting += violated(&example.terms, &example.points, lemmas.clone()).len();
            for point in &mut example.points {
                point.exponent += rng.i32(-2..=2);
                if example.terms.as_int(point.power.base).is_none() {
                    point.base += rng.i32(-2..=2);
                }
            }
        }
        for round in 0..45 {
            let model = match round % 3 {
                0 => example.model_across_zero(&mut rng),
                _ => example.nearby_model(&mut rng),
            };
            let mut evaluator = Evaluator::new(&example.terms, &model);
            for &lemma in &lemmas {
                let text = || show(&example.terms, &[lemma]);
                assert_eq!(
                    evaluator.truth(lemma),
                    Ok(true),
                    "seed {seed}, {:?}: {}",
                    model.constants,
                    text()
                );
            }
        }
    }
    assert!(refuting >= 50, "only {refuting} lemmas refuted anything");
}

macro_rules! validity_tests {
    ($($name:ident: $technique:ident),+) => {$(
        #[test]
        fn $name() {
            is_valid(Technique::$technique);
        }
    )+};
}

validity_tests!(
    symmetry_is_valid: Symmetry,
    monotonicity_is_valid: Monotonicity,
    bounding_is_valid: Bounding,
    prime_is_valid: Prime,
    induction_is_valid: Induction,
    interpolation_is_valid: Interpolation,
    order_is_valid: Order,
    sum_law_is_valid: SumLaw,
    divisibility_is_valid: Divisibility,
    residues_is_valid: Residues,
    growth_is_valid: Growth,
    roots_is_valid: Roots
);

/// The Progress Theorem: whatever function a candidate takes `exp` for, a lemma refutes it if it is
/// wrong on a power of the formula.
#[test]
fn every_counterexample_is_refuted() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..5000 {
        let mut terms = Terms::default();
        let [s, t] = ["s", "t"].map(|name| terms.variable(name, Sort::Int));
        let (base, exponent) = (rng.i32(-6..=6), rng.i32(-7..=7));
        // Errors that respect the symmetries leave the work to the other kinds.
        let (error, is_symmetric) = (Int::from(rng.i32(-9..=9)), rng.bool());
        let mut function: std::collections::BTreeMap<(i32, i32), Int> = Default::default();
        let mut points = Vec::new();
        for (base_sign, exponent_sign) in [(1, 1), (-1, 1), (1, -1), (-1, -1)] {
            let [s, t] = [(s, base_sign), (t, exponent_sign)]
                .map(|(v, sign)| if sign < 0 { terms.neg(v) } else { v });
            let (c, d) = (base * base_sign, exponent * exponent_sign);
            let value = function.entry((c, d)).or_insert_with(|| {
                let error = if is_symmetric { error.clone() } else { rng.i32(-1..=1).into() };
                let sign = if c < 0 && d % 2 != 0 { -1 } else { 1 };
                number::exp(&c.into(), &d.into(), 64).unwrap() + error * sign
            });
            points.push(Point {
                power: Power::new(&mut terms, s, t),
                base: c.into(),
                exponent: d.into(),
                value: value.clone(),
            });
        }
        let lemmas =
            Refiner::new(&Preset::Paper.into(), &Shape::default()).refute(&mut terms, &points);
        assert_eq!(lemmas.is_err(), points.iter().all(Point::is_right), "{points:?}");
    }
}

#[test]
fn the_lower_interpolant_is_that_of_the_paper() {
    let mut terms = Terms::default();
    let [s, t] = ["s", "t"].map(|name| terms.variable(name, Sort::Int));
    let point = Point {
        power: Power::new(&mut terms, s, t),
        // The far corner of the box at (3, 9).
        base: 4.into(),
        exponent: 10.into(),
        value: 0.into(),
    };
    let lemmas = interpolation::Interpolation::default().lemmas(&mut terms, &[point]);
    let text = show(&terms, &lemmas);
    for coefficient in ["747066", "(- 6481133)", "(- 2201832)", "19108788"] {
        assert!(text.contains(coefficient), "{text}");
    }
}
