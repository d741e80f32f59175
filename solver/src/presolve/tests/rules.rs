//! One check for every rule and every step of a search. The presolver runs on formulas with a
//! planted model, and each of its steps is checked in that model and in others.

use crate::check::Options;
use crate::presolve::journal::{Claim, Journal};
use crate::presolve::rules::{RULES, WORD_RULES};
use crate::presolve::search::Dive;
use crate::presolve::{Attempt, Schedule, run_with};
use crate::smtlib::assertions_of;
use crate::term::{Evaluator, Model, Op, Sort, Term, Terms};
use crate::testing::{ARGUMENTS, Generator, Widths, show};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// Of so many problems, one is about words.
const PER_WORD_PROBLEM: u64 = 10;
const PER_NEAR_FACTORS: u64 = 200;
/// A rule that is checked on fewer problems needs a shape of its own below.
const MIN_PROBLEMS: usize = 10;
const MAX_BITS: usize = 1 << 12;

/// Each gives terms. The problem is that they relate to a numeral as in the planted model.
const SHAPES: &[fn(&mut Generator) -> Vec<Term>] = &[
    |generator| vec![generator.int(2)],
    |generator| vec![generator.int(1), generator.int(0)],
    |generator| {
        let [left, right] = generator.law();
        vec![generator.terms.sub(left, right)]
    },
    |generator| vec![generator.nearly_exact_division()],
    two_powers,
    powers_of_one_base,
    equation_beside_product,
    variables_beside_powers,
    multiples_of_powers,
];

fn two_powers(generator: &mut Generator) -> Vec<Term> {
    let (left, right) = (generator.power(), generator.power());
    let scaled = generator.terms.mul(generator.rng.i32(1..=30), right);
    vec![generator.terms.sub(left, scaled)]
}

fn powers_of_one_base(generator: &mut Generator) -> Vec<Term> {
    let base = generator.base();
    let sides = [generator.powers_of(base), generator.division_of_powers()];
    let (left, right) = (generator.pick(&sides), generator.powers_of(base));
    vec![generator.terms.sub(left, right)]
}

fn multiples_of_powers(generator: &mut Generator) -> Vec<Term> {
    let (base, exponent) = (generator.pick(&[2, 3, 6, -2]), generator.variable());
    let (x, y, terms) = (generator.variable(), generator.variable(), &mut generator.terms);
    let (power, higher) = (terms.exp(base, exponent), terms.exp(base, y));
    let (square, multiple) = (terms.mul(power, power), terms.mul(x, higher));
    let scaled = terms.mul(generator.rng.i32(-4..=6), power);
    let summands = [square, multiple, scaled, terms.int(generator.rng.i32(-2..=2))];
    vec![terms.sum(&summands[generator.rng.usize(..2)..])]
}

fn equation_beside_product(generator: &mut Generator) -> Vec<Term> {
    let (x, y, terms) = (generator.variable(), generator.variable(), &mut generator.terms);
    let (own, square, product) =
        (terms.mul(generator.rng.i32(-3..=3), x), terms.mul(y, y), terms.mul(x, y));
    vec![terms.add(own, square), terms.add(product, square)]
}

fn variables_beside_powers(generator: &mut Generator) -> Vec<Term> {
    let (exponent, others) = (generator.variables[0], generator.variables[1..].to_vec());
    let mut factors = vec![generator.terms.int(generator.rng.i32(-2..=2))];
    factors.extend((0..generator.rng.u8(1..=3)).map(|_| generator.variable()));
    let product = generator.terms.product(&factors);
    let minus_power = |side| {
        let base = generator.pick(&[2, 2, 3, 4]);
        let power = generator.terms.exp(base, exponent);
        generator.terms.sub(side, power)
    };
    others.into_iter().chain([product]).map(minus_power).collect()
}

/// Bounds and a shape that hold in `planted`. A comparison with 0 sits in a disjunction, where
/// rules meet it although it may be false.
fn problem(generator: &mut Generator, planted: &Model) -> Vec<Term> {
    let mut formulas = generator.bounds_true_in(planted);
    for term in generator.pick(&[SHAPES, ARGUMENTS].concat())(generator) {
        let Ok(value) = generator.evaluator(planted).int(term) else { continue };
        let (exact, zero) = (generator.terms.int(value), generator.terms.int(0));
        let bound = generator.pick(&[exact, exact, zero]);
        let atom = generator.compare([term, bound]);
        let negation = generator.terms.not(atom);
        formulas.push(match generator.evaluator(planted).truth(atom) {
            Ok(true) => atom,
            _ if generator.rng.bool() => negation,
            _ => {
                let escape = generator.formula_true_in(planted);
                generator.terms.or(&[atom, escape])
            }
        });
    }
    formulas
}

/// (y - r)·(y - r + d) = c·qⁿ and its small models, of which a random choice would find too few.
fn near_factors(generator: &mut Generator) -> (Vec<Term>, Vec<Model>) {
    let ([y, n], rng) =
        (["y", "n"].map(|name| generator.terms.variable(name, Sort::Int)), &mut generator.rng);
    generator.variables = vec![y, n];
    let (root, distance, exponent) = (rng.i32(-4..=4), rng.i32(-4..=4), rng.u32(0..=3));
    let (base, cofactor) = (generator.pick(&[2, 3, -2i32]), generator.pick(&[1, -1, 3, 5]));
    let (first, terms) = (cofactor * base.pow(exponent), &mut generator.terms);
    let factors = [-root, distance - root].map(|offset| terms.add(y, offset));
    let (product, power) = (terms.product(&factors), terms.exp(base, n));
    let multiple = terms.mul(cofactor * (first + distance), power);
    let equation = terms.eq(product, multiple);
    let mut models = generator.models(&[root + first..=root + first, -3..=3]);
    models.extend(generator.models(&[-20..=20, -4..=4]));
    models.retain(|model| generator.evaluator(model).truth(equation) == Ok(true));
    (vec![equation], models)
}

/// Formulas, and models to test their steps in. The first is planted.
type Case = (Generator, Vec<Term>, Vec<Model>);

/// Linear comparisons of variables, remainders and powers of one number.
fn linear_system(seed: u64) -> Case {
    let mut generator = Generator::new(seed);
    let models: Vec<Model> = (0..13).map(|_| generator.random_model()).collect();
    let root = generator.pick(&[2, 2, 3, 10]);
    let mut formulas = generator.bounds_true_in(&models[0]);
    for _ in 0..generator.rng.u8(1..=3) {
        let summands = [(); 3].map(|()| {
            let (x, base) = (generator.variable(), generator.pick(&[root, root, root * root]));
            let (op, divisor) = (generator.pick(&[Op::Div, Op::Mod]), generator.pick(&[-3, 2, 7]));
            let (power, divisor) = (generator.terms.exp(base, x), generator.terms.int(divisor));
            let divided = [x, power].map(|dividend| generator.terms.make(op, &[dividend, divisor]));
            let part = generator.pick(&[x, x, power, power, power, divided[0], divided[1]]);
            generator.terms.mul(generator.rng.i32(-5..=5), part)
        });
        let sum = generator.terms.sum(&summands);
        let value = generator.evaluator(&models[0]).int(sum).unwrap();
        formulas.push(match generator.rng.u8(..4) {
            0 => generator.terms.ne(sum, value + 1),
            1 => generator.terms.le(sum, value),
            _ => generator.terms.eq(sum, value),
        });
    }
    (generator, formulas, models)
}

/// Steps of programs and near misses, with all their models in a box.
fn program(seed: u64) -> Option<Case> {
    let mut generator = Generator::new(seed);
    let (c, degree) = (generator.pick(&["0", "1", "2", "(- 1)"]), generator.pick(&[3, 5, 7, 73]));
    let (m, low) = (generator.pick(&[11, 12, 15, 23, 33]), generator.pick(&["0", "1", "(- 2)"]));
    let claim = match seed % 3 {
        0 => format!("(= (mod (+ (* 2 (exp x {degree})) {c}) {m}) 3)"),
        1 => format!(
            "(or (distinct (mod (exp x (+ y y {c})) z) (mod (* (exp x {c}) (exp (* x x) y)) z))
                 (= (mod (* x (exp x y)) z) (+ y 1)))"
        ),
        _ => format!("(> (+ (mod x (exp 2 y)) (div x (exp 2 y))) (* 2 (mod x (+ (exp 2 y) {c}))))"),
    };
    let (terms, formulas) = assertions_of(&format!(
        "(declare-const x Int) (declare-const y Int) (declare-const z Int)
         (assert (and (>= y {low}) (> z 0) (distinct x 0) {claim}))"
    ));
    (generator.variables, generator.terms) = (terms.variables(&formulas), terms);
    let mut models = generator.models(&[-6..=6, -3..=3, 5..=5]);
    models.retain(|model| generator.evaluator(model).all(&formulas) == Ok(true));
    (!models.is_empty()).then_some((generator, formulas, models))
}

fn case(seed: u64) -> Case {
    if seed.is_multiple_of(PER_WORD_PROBLEM) {
        let mut widths = Widths::new(seed);
        let models: Vec<Model> = (0..13).map(|_| widths.random_model()).collect();
        let formulas = widths.problem_true_in(&models[0]);
        return (widths.generator, formulas, models);
    }
    let mut generator = Generator::new(seed);
    if seed % PER_NEAR_FACTORS == 1 {
        let (formulas, models) = near_factors(&mut generator);
        return (generator, formulas, models);
    }
    let models: Vec<Model> = (0..13).map(|_| generator.random_model()).collect();
    let formulas = problem(&mut generator, &models[0]);
    (generator, formulas, models)
}

/// Whether `model` was a test of `claim`, which must not fail it.
fn is_tested_by(terms: &Terms, claim: &Claim, model: &Model, seed: u64) -> bool {
    let mut evaluator = Evaluator::new(terms, model).up_to_bits(MAX_BITS);
    if evaluator.all(&claim.context) != Ok(true) {
        return false;
    }
    let replaced = claim.replaced.unwrap_or(Term::TRUE);
    let [Ok(expected), Ok(found)] = [replaced, claim.result].map(|f| evaluator.truth(f)) else {
        return false;
    };
    assert!(
        found == expected,
        "`{}` is wrong for seed {seed} in {:?}\nunder\n{}from\n{}to\n{}",
        claim.step,
        model.constants,
        show(terms, &claim.context),
        show(terms, &[replaced]),
        show(terms, &[claim.result]),
    );
    true
}

/// Each of `names` must be checked on enough problems.
fn audit_steps<'n>(
    cases: impl Iterator<Item = Case>,
    schedule: &Schedule,
    names: impl IntoIterator<Item = &'n str>,
) {
    let mut problems: BTreeMap<&str, usize> = names.into_iter().map(|name| (name, 0)).collect();
    for (seed, (mut generator, formulas, models)) in (0..).zip(cases) {
        let steps = RefCell::new(Vec::new());
        let audit = |terms: &Terms, claim: Claim| {
            let tests = models.iter().filter(|model| is_tested_by(terms, &claim, model, seed));
            // A refutation passes just if no model meets its context.
            if tests.count() > 0 || claim.result == Term::FALSE {
                steps.borrow_mut().push(claim.step);
            }
        };
        let options = Options::default();
        let journal = Journal::new(&options).audited(&audit);
        let outcome = run_with(&mut generator.terms, &formulas, journal, schedule);
        assert!(outcome.is_ok(), "seed {seed} is refuted\n{}", show(&generator.terms, &formulas));
        for (name, count) in &mut problems {
            *count += usize::from(steps.borrow().contains(name));
        }
    }
    assert!(problems.values().all(|&count| count >= MIN_PROBLEMS), "{problems:?}");
}

#[test]
fn every_step_of_every_rule_keeps_the_models() {
    let rules = RULES.iter().chain(WORD_RULES).map(|rule| rule.name);
    let others = ["simplification", "elimination", "cases", "word-rows", "word-answers"];
    let dive = Attempt::Dive(Dive { thorough: true, tries: 2 });
    audit_steps(
        (0..12_000).map(case).chain((0..240).filter_map(program)),
        &[(Attempt::Words, 100_000), (dive, 100_000)],
        rules.chain(others),
    );
}

#[test]
fn digits_and_large_moduli_keep_the_models() {
    let schedule = [(Attempt::Digits, 50_000), (Attempt::LargeModuli, 50_000)];
    audit_steps((0..3000).map(case), &schedule, ["digits", "discrete-logarithms"]);
}

#[test]
fn exhaustion_refutes_only_a_box_without_models() {
    let boxed = |seed| {
        let mut generator = Generator::new(seed);
        let mut formulas = vec![generator.formula(), generator.formula()];
        for variable in generator.variables.clone() {
            formulas.extend([generator.terms.ge(variable, -2), generator.terms.le(variable, 3)]);
        }
        let models = generator.models(&vec![-2..=3; generator.variables.len()]);
        (generator, formulas, models)
    };
    let (options, mut refuted) = (Options::default(), 0);
    for (seed, (mut generator, formulas, models)) in (0..1000).map(boxed).enumerate() {
        let mut run = |schedule: &Schedule| {
            run_with(&mut generator.terms, &formulas, Journal::new(&options), schedule)
        };
        let (is_open, outcome) = (run(&[]).is_ok(), run(&[(Attempt::Exhaustion, 1_000_000)]));
        let truth = |model: &Model| generator.evaluator(model).all(&formulas);
        if let Ok(rest) = outcome {
            let found = rest.model(&generator.terms);
            assert!(found.is_none_or(|model| truth(&model) != Ok(false)), "seed {seed}");
        } else {
            assert!(models.iter().all(|model| truth(model) != Ok(true)), "seed {seed}");
            refuted += usize::from(is_open);
        }
    }
    assert!(refuted >= MIN_PROBLEMS);
}

#[test]
fn exhaustion_leaves_a_division_by_zero_open() {
    let (mut terms, formulas) =
        assertions_of("(declare-const x Int) (assert (<= 0 x 3)) (assert (= (div 6 x) 77))");
    let options = Options::default();
    let schedule = [(Attempt::Exhaustion, 50_000)];
    assert!(run_with(&mut terms, &formulas, Journal::new(&options), &schedule).is_ok());
}

#[test]
fn every_step_on_linear_powers_keeps_the_models() {
    let names = ["cases", "power-rows", "power-cuts", "power-refutation"];
    audit_steps((0..1000).map(linear_system), &[(Attempt::LinearPowers, 100_000)], names);
}
