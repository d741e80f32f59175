//! Each value agrees with exact evaluation, also where arguments are negative or zero.

use super::{Algebra, Constraint, ExponentialSum, Facts, Poly, Range, Relation, evaluate};
use crate::config::Config;
use crate::number::{self, Int, floor_div};
use crate::term::Model;
use crate::testing::Generator;
use fastrand::Rng;

const RELATIONS: [Relation; 4] =
    [Relation::AtMost, Relation::AtLeast, Relation::Equal, Relation::Unequal];

fn random_poly(generator: &mut Generator) -> Poly {
    (0..generator.rng.u8(..4)).fold(Poly::constant(generator.rng.i32(-6..=6)), |sum, _| {
        let monomial = Vec::from_iter((0..generator.rng.u8(1..=3)).map(|_| generator.variable()));
        sum.plus(&Poly::monomial(&monomial, generator.rng.i32(-6..=6).into()))
    })
}

fn value(generator: &Generator, model: &Model, poly: &Poly) -> Int {
    evaluate(poly, &mut generator.evaluator(model)).unwrap()
}

fn is_met(constraint: &Constraint, form: &Int) -> bool {
    constraint.relation.admits(form.cmp(&constraint.bound))
}

#[test]
fn polynomials_compute_as_their_values_do() {
    for seed in 0..2000 {
        let generator = &mut Generator::new(seed);
        let ([p, q], model) = ([(); 2].map(|()| random_poly(generator)), generator.random_model());
        let (factor, degree) = (Int::from(generator.rng.i32(-3..=3)), generator.rng.usize(..4));
        let at = |poly: &Poly| value(generator, &model, poly);
        assert_eq!(at(&p.plus_times(&factor, &q)), at(&p) + &factor * at(&q), "seed {seed}");
        assert_eq!(at(&p.scaled(&factor)), &factor * at(&p), "seed {seed}");
        assert_eq!(at(&p.times(&q).unwrap()), at(&p) * at(&q), "seed {seed}");
        assert_eq!(at(&p.pow(degree).unwrap()), at(&p).pow(degree), "seed {seed}");
        assert_eq!(p.times(&q), q.times(&p), "seed {seed}");
        assert!(p.plus(&q).minus(&p).minus(&q).is_zero(), "seed {seed}");

        let (form, scale, offset) = p.clone().into_form();
        assert_eq!(at(&p), scale * at(&form) + offset, "seed {seed}");
        assert_eq!(p.scaled(&Int::from(-6)).plus_constant(5).into_form().0, form, "seed {seed}");

        // x is x·q / q.
        let x = generator.variables[0];
        let multiple = q.times(&Poly::leaf(x)).unwrap();
        assert_eq!(multiple.divided_by(x).as_ref(), Some(&q), "seed {seed}");
        let degrees = p.terms().iter().map(|term| term.0.iter().filter(|&&leaf| leaf == x).count());
        let expected = degrees.max().map(|degree| at(&p) * at(&q).pow(degree));
        assert_eq!(p.with_fraction(x, &multiple, &q).as_ref().map(at), expected, "seed {seed}");
    }
}

#[test]
fn a_constraint_and_its_literal_say_what_the_comparison_does() {
    let config = Config::default();
    for seed in 0..3000 {
        let generator = &mut Generator::new(seed);
        let (poly, model) = (random_poly(generator), generator.random_model());
        // Rounding shows only near the bound.
        let poly = poly
            .clone()
            .plus_constant(Int::from(generator.rng.i32(-3..=3)) - value(generator, &model, &poly));
        let (relation, exact) = (generator.pick(&RELATIONS), value(generator, &model, &poly));
        let expected = relation.admits(exact.cmp(&Int::ZERO));
        let constraint = match Constraint::new(poly.clone(), relation) {
            Ok(constraint) => constraint,
            Err(truth) => {
                assert_eq!(truth, expected, "seed {seed}");
                continue;
            }
        };
        let form = value(generator, &model, &constraint.form);
        assert_eq!(is_met(&constraint, &form), expected, "seed {seed}");
        assert_eq!(is_met(&constraint.clone().negated(), &form), !expected, "seed {seed}");
        let slack = constraint.slack().map(|slack| value(generator, &model, &slack) >= Int::ZERO);
        assert_eq!(slack, relation.is_order().then_some(expected), "seed {seed}");

        let mut algebra = Algebra::new(&mut generator.terms, &config);
        let (term, literal) = (algebra.term(&poly), algebra.literal(&constraint));
        assert_eq!(*algebra.poly(term), poly, "seed {seed}");
        assert_eq!(algebra.constraint(literal), Some(constraint), "seed {seed}");
        assert_eq!(generator.evaluator(&model).int(term), Ok(exact), "seed {seed}");
        assert_eq!(generator.evaluator(&model).truth(literal), Ok(expected), "seed {seed}");
    }
}

/// Every range with small ends or none, and its small members.
fn small_ranges() -> Vec<(Range, Vec<Int>)> {
    let ends = || (-3..=3).map(|end| Some(Int::from(end))).chain([None]);
    let ranges = ends().flat_map(|low| ends().map(move |high| Range { low: low.clone(), high }));
    let with_members = |range: Range| {
        let members = (-5..=5).map(Int::from).filter(|x| range.contains(x)).collect();
        (range, members)
    };
    ranges.filter(|range| !range.is_empty()).map(with_members).collect()
}

#[test]
fn a_range_holds_the_results_for_all_its_members() {
    for (range, members) in &small_ranges() {
        for (x, k) in members.iter().flat_map(|x| (1..=4usize).map(move |k| (x, k))) {
            let factor = Int::from(k) - 2;
            assert!(range.abs().contains(&x.abs()) && range.smallest().abs() <= x.abs());
            assert!(range.pow(k).contains(&x.pow(k)), "{range:?}^{k}");
            assert!(range.scaled(&factor).contains(&(x * &factor)), "{range:?}·{factor}");
            assert!(range.floor_div(&k.into()).contains(&floor_div(x, &k.into())), "{range:?}");
        }
        for (x, k) in (-5..=5).flat_map(|x| [-3, -2, -1, 1, 2, 3].map(|k| (x, k))) {
            let is_member = range.contains(&(x * k).into());
            assert_eq!(range.unscaled(&k.into()).contains(&x.into()), is_member, "{range:?}/{k}");
        }
        for (other, others) in &small_ranges() {
            let (sum, product) = (range.plus(other), range.times(other));
            let (power, hull) = (Range::exp(range, other), range.hull(other));
            for (x, y) in members.iter().flat_map(|x| others.iter().map(move |y| (x, y))) {
                assert!(
                    sum.contains(&(x + y)) && product.contains(&(x * y)),
                    "{range:?} {other:?}"
                );
                assert!(power.contains(&number::exp(x, y, 64).unwrap()), "{range:?}^{other:?}");
                assert!(hull.contains(x) && hull.contains(y), "{range:?} {other:?}");
                assert_eq!(range.clone().meet(other).contains(x), other.contains(x));
            }
        }
    }
}

#[test]
fn bounds_that_are_too_large_to_compute_are_only_weakened() {
    let huge = Int::from(3).pow(15_000);
    for x in [huge.clone(), -huge] {
        let point = Range::point(x.clone());
        assert!(point.times(&point.negated()).contains(&-x.pow(2)));
        assert!((1..=3).all(|degree| point.pow(degree).contains(&x.pow(degree))));
        assert!(Range::exp(&point, &Range::point((-3).into())).contains(&x.pow(3)));
    }
}

#[test]
fn a_range_decides_a_constraint_just_if_all_members_agree() {
    let form = std::rc::Rc::new(Poly::leaf(Generator::new(0).variable()));
    for (range, members) in small_ranges() {
        for (relation, bound) in (-4..=4).flat_map(|bound| RELATIONS.map(|r| (r, bound))) {
            let constraint = Constraint { form: form.clone(), relation, bound: bound.into() };
            let agree = |truth: &bool| members.iter().all(|x| is_met(&constraint, x) == *truth);
            let expected = [false, true].into_iter().find(agree);
            assert_eq!(constraint.truth_within(&range), expected, "{constraint:?} in {range:?}");
        }
    }
}

#[test]
fn facts_keep_just_the_values_that_meet_all_constraints() {
    let (x, mut conflicts) = (Generator::new(0).variable(), 0);
    for seed in 0..3000 {
        let (rng, mut facts) = (&mut Rng::with_seed(seed), Facts::default());
        let mut left = Vec::from_iter(-20..=20);
        for _ in 0..5 {
            let (scale, offset) = ([-2, -1, 1, 1, 3][rng.usize(..5)], rng.i32(-3..=3));
            let relation = RELATIONS[rng.usize(..6).min(3)];
            let poly = Poly::monomial(&[x], scale.into()).plus_constant(offset);
            let Ok(constraint) = Constraint::new(poly, relation) else { continue };
            left.retain(|x| relation.admits((scale * x + offset).cmp(&0)));
            assert_eq!(facts.add(constraint).is_err(), left.is_empty(), "seed {seed}");
            if left.is_empty() {
                conflicts += 1;
                break;
            }
            let meets_all = |x: &i32| facts.constraints().all(|fact| is_met(&fact, &(*x).into()));
            assert_eq!(Vec::from_iter((-20..=20).filter(meets_all)), left, "seed {seed}");
            let least = Some(left[0]).filter(|&least| least > -20).map(Int::from);
            assert_eq!(facts.leaf_range(x).low, least, "seed {seed}");
        }
    }
    assert!((500..2500).contains(&conflicts), "{conflicts}");
}

#[test]
fn an_exponential_sum_has_the_signs_of_its_values() {
    let (config, mut terms, mut changing) = (Config::default(), Default::default(), 0);
    for seed in 0..500 {
        let (rng, mut sum) = (&mut Rng::with_seed(seed), ExponentialSum::default());
        let summand = |_| (Int::from(rng.i32(-40..=40)), rng.usize(..4), Int::from(rng.u8(1..=4)));
        let summands = Vec::from_iter((0..seed % 5).map(summand));
        summands.iter().cloned().for_each(|(c, degree, ratio)| sum.add(c, degree, ratio));
        let sign = |m: usize| {
            let values = summands.iter().map(|(c, k, b)| c * Int::from(m).pow(*k) * b.pow(m));
            values.sum::<Int>().cmp(&Int::ZERO)
        };
        let signs = sum.signs(&mut Algebra::new(&mut terms, &config)).unwrap();
        for m in (0..100).chain([1000]) {
            let found = signs.iter().filter(|(range, _)| range.contains(&m.into()));
            assert_eq!(Vec::from_iter(found.map(|run| run.1)), [sign(m)], "seed {seed}, at {m}");
        }
        assert_eq!(sum.at_zero(), sign(0), "seed {seed}");
        changing += usize::from(sign(1) != sign(1000));
    }
    assert!(changing > 50, "{changing}");
}
