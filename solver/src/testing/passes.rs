//! Each rewriting pass keeps the meaning of its input, and each derivation holds where its input
//! does. The evidence is exact evaluation around a random point, with negative and zero values.

use super::{Generator, show};
use crate::algebra::{Algebra, Constraint, Facts, Simplifier};
use crate::config::{Config, Preset, Technique};
use crate::preprocess;
use crate::presolve::goal::Goal;
use crate::presolve::{
    envelope, growth, logarithms, normal_form, propagate, relaxation, residues, substitution,
    valuation,
};
use crate::stop::Stop;
use crate::term::{Model, Op, Term, Terms, Value};

const SEEDS: u64 = 4000;

/// Under `context`, `before` implies `after`, and with `both_ways` the converse holds too.
struct Claim {
    context: Vec<Term>,
    before: Vec<Term>,
    after: Vec<Term>,
    both_ways: bool,
}

impl Claim {
    fn equivalence(context: Vec<Term>, before: Term, after: Term) -> Option<Self> {
        Some(Self { context, before: vec![before], after: vec![after], both_ways: true })
    }

    /// Deriving nothing is no claim.
    fn consequence(before: Vec<Term>, after: Vec<Term>) -> Option<Self> {
        (!after.is_empty()).then_some(Self { context: vec![], before, after, both_ways: false })
    }
}

/// Checks the claim of `pass` for each seed on which it applies, and that it often does.
fn holds(pass: impl Fn(&mut Generator, &Model) -> Option<Claim>) {
    let mut checked = 0;
    for seed in 0..SEEDS {
        let mut generator = Generator::new(seed);
        let planted = generator.random_model();
        let Some(Claim { context, before, after, both_ways }) = pass(&mut generator, &planted)
        else {
            continue;
        };
        let others: Vec<Model> = (0..24).map(|_| generator.random_model()).collect();
        let mut was_checked = false;
        for model in others.iter().chain([&planted]) {
            let mut evaluator = generator.evaluator(model);
            let [Ok(true), Ok(old), Ok(new)] =
                [&context, &before, &after].map(|part| evaluator.all(part))
            else {
                continue;
            };
            was_checked |= old || both_ways;
            let [context, before, after] =
                [&context, &before, &after].map(|part| || show(&generator.terms, part));
            assert!(
                old == new || (new && !both_ways),
                "seed {seed}, {:?}\nunder\n{}from\n{}to\n{}",
                model.constants,
                context(),
                before(),
                after()
            );
        }
        checked += u32::from(was_checked);
    }
    assert!(checked >= 20, "the pass applied to only {checked} formulas");
}

fn preprocessing(
    generator: &mut Generator,
    pass: impl Fn(&mut Terms, &mut [Term]),
) -> Option<Claim> {
    let before = vec![generator.formula()];
    let mut after = before.clone();
    pass(&mut generator.terms, &mut after);
    (after != before).then_some(Claim { context: vec![], before, after, both_ways: true })
}

fn paper_preprocessing_without(technique: Technique) {
    let config = Config::from(Preset::Paper).without(technique);
    holds(|generator, _| {
        preprocessing(generator, |terms, formulas| {
            preprocess::to_fixpoint(terms, formulas, &config, &Stop::default()).unwrap();
        })
    });
}

#[test]
fn constant_folding() {
    paper_preprocessing_without(Technique::Rewriting);
}

#[test]
fn rewriting() {
    paper_preprocessing_without(Technique::ConstantFolding);
}

#[test]
fn lowering_of_standard_powers() {
    holds(|generator, planted| {
        generator.standard_powers = true;
        let claim = preprocessing(generator, preprocess::lower)?;
        // Both sides must take the same value for (div 1 0), whatever it is.
        let mut model = planted.clone();
        let by_zero = [(Value::Int(1.into()), Value::Int(7.into()))];
        model.by_zero.insert(Op::Div, by_zero.into());
        let mut evaluator = generator.evaluator(&model);
        if let (Ok(old), Ok(new)) = (evaluator.all(&claim.before), evaluator.all(&claim.after)) {
            assert_eq!(old, new);
        }
        Some(claim)
    });
}

/// Runs `work` on the settled goal of `formulas`.
fn settled<T>(
    generator: &mut Generator,
    formulas: Vec<Term>,
    work: impl FnOnce(&mut Algebra, &mut Goal) -> Option<T>,
) -> Option<T> {
    let (config, stop) = (Config::default(), Stop::default());
    let mut algebra = Algebra::new(&mut generator.terms, &config, &stop);
    algebra.allow(20_000);
    let mut goal = Goal::new(algebra.terms, formulas);
    goal.settle(&mut algebra).ok()?;
    work(&mut algebra, &mut goal)
}

/// Gives `rewrite` a random formula, under bounds that hold in the planted model.
fn under_facts(rewrite: impl Fn(&mut Simplifier, Term) -> Option<[Term; 2]>) {
    holds(|generator, planted| {
        let (bounds, formula) = (generator.bounds_true_in(planted), generator.formula());
        settled(generator, bounds, |algebra, goal| {
            let context = goal.formulas(algebra);
            let [before, after] = rewrite(&mut Simplifier::new(algebra, &goal.facts), formula)?;
            Claim::equivalence(context, before, after)
        })
    });
}

fn rewrites_constraints(rewrite: fn(&mut Simplifier, &Constraint) -> Option<Term>) {
    under_facts(|simplifier, formula| {
        let literal = simplifier.formula(formula, true);
        let constraint = simplifier.algebra.constraint(literal)?;
        Some([literal, rewrite(simplifier, &constraint)?])
    });
}

#[test]
fn simplification() {
    under_facts(|simplifier, formula| Some([formula, simplifier.formula(formula, true)]));
}

fn keeps_value(generator: &mut Generator, facts: Vec<Term>, before: Term) -> Option<Claim> {
    settled(generator, facts, |algebra, goal| {
        let context = goal.formulas(algebra);
        let poly = Simplifier::new(algebra, &goal.facts).poly(before);
        let after = algebra.term(&poly);
        Claim::equivalence(context, Term::TRUE, algebra.terms.eq(before, after))
    })
}

#[test]
fn division_of_powers() {
    holds(|generator, planted| {
        let (bounds, before) = (generator.bounds_true_in(planted), generator.division_of_powers());
        keeps_value(generator, bounds, before)
    });
}

#[test]
fn cancelling_a_power_of_either_sign() {
    holds(|generator, planted| {
        let [base, low, high, factor] = [(); 4].map(|()| generator.variable());
        let (op, terms) = (generator.pick(&[Op::Div, Op::Mod]), &mut generator.terms);
        let mut facts = vec![terms.ne(base, 0), terms.ge(low, 0), terms.le(low, high)];
        let (lower, higher) = (terms.exp(base, low), terms.exp(base, high));
        let dividend = terms.mul(factor, lower);
        let before = terms.make(op, &[dividend, higher]);
        facts.extend(generator.bounds_true_in(planted));
        keeps_value(generator, facts, before)
    });
}

#[test]
fn bases_that_a_fact_makes_congruent() {
    holds(|generator, planted| {
        let mut facts = generator.bounds_true_in(planted);
        let [base, other, modulus, exponent] = [(); 4].map(|()| generator.variable());
        let (terms, rng) = (&mut generator.terms, &mut generator.rng);
        let modulus = terms.add(modulus, rng.i32(0..=3));
        let other_modulus = terms.add(modulus, rng.i32(0..=1));
        let (own, twin) = (terms.modulo(base, modulus), terms.modulo(other, other_modulus));
        let form = if rng.bool() { own } else { terms.sub(own, twin) };
        let power = terms.exp(base, exponent);
        let before = terms.modulo(power, modulus);
        let value = generator.evaluator(planted).int(form).ok()?;
        facts.push(generator.terms.eq(form, value));
        keeps_value(generator, facts, before)
    });
}

#[test]
fn refutation_by_shared_factors() {
    holds(|generator, planted| {
        let (bounds, base) = (generator.bounds_true_in(planted), generator.base());
        let sides = [generator.powers_of(base), generator.division_of_powers()];
        let (left, right) = (generator.pick(&sides), generator.powers_of(base));
        let equation = generator.terms.eq(left, right);
        settled(generator, bounds, |algebra, goal| {
            let context = goal.formulas(algebra);
            let mut simplifier = Simplifier::new(algebra, &goal.facts);
            let literal = simplifier.formula(equation, true);
            let constraint = simplifier.algebra.constraint(literal)?;
            Claim::equivalence(
                context,
                equation,
                valuation::refutation(&mut simplifier, &constraint)?,
            )
        })
    });
}

#[test]
fn normal_form_and_exact_division() {
    rewrites_constraints(normal_form::rewrite);
}

#[test]
fn growth_in_one_unknown() {
    rewrites_constraints(growth::solve);
}

#[test]
fn exact_logarithms() {
    rewrites_constraints(logarithms::equivalent);
}

/// Gives `derive` a goal that holds in the planted model.
fn derives(derive: impl Fn(&mut Algebra, &mut Goal) -> Vec<Term>) {
    holds(|generator, planted| {
        let mut formulas = generator.bounds_true_in(planted);
        formulas.extend((0..generator.rng.u8(1..=2)).map(|_| generator.formula_true_in(planted)));
        settled(generator, formulas, |algebra, goal| {
            let (before, after) = (goal.formulas(algebra), derive(algebra, goal));
            Claim::consequence(before, after)
        })
    });
}

fn formulas_of(algebra: &mut Algebra, facts: Facts) -> Vec<Term> {
    Goal { facts, ..Goal::default() }.formulas(algebra)
}

#[test]
fn bound_propagation_with_roots() {
    derives(|algebra, goal| {
        let mut facts = Facts::default();
        for (leaf, range) in propagate::bounds(&mut Simplifier::new(algebra, &goal.facts)) {
            facts.add_range(leaf, &range).expect("the goal has a model");
        }
        formulas_of(algebra, facts)
    });
}

#[test]
fn linear_relaxation() {
    derives(|algebra, goal| {
        let mut formulas = Vec::new();
        for (row, range) in relaxation::rows(&mut Simplifier::new(algebra, &goal.facts)) {
            let row = algebra.term(&row);
            formulas.extend(range.low.map(|low| algebra.terms.ge(row, low)));
            formulas.extend(range.high.map(|high| algebra.terms.le(row, high)));
        }
        formulas
    });
}

#[test]
fn substitution_into_products() {
    holds(|generator, planted| {
        let (newest, oldest) = (*generator.variables.last()?, generator.variables[0]);
        let terms = &mut generator.terms;
        let (own, square) =
            (terms.mul(generator.rng.i32(-3..=3), newest), terms.mul(oldest, oldest));
        let form = terms.add(own, square);
        let value = generator.evaluator(planted).int(form).ok()?;
        let (equation, formula) = (generator.terms.eq(form, value), generator.formula());
        settled(generator, vec![equation], |algebra, goal| {
            let mut simplifier = Simplifier::new(algebra, &goal.facts);
            let literal = simplifier.formula(formula, true);
            let constraint = simplifier.algebra.constraint(literal)?;
            let after = substitution::rewrite(&mut simplifier, &constraint)?;
            Claim::equivalence(vec![equation], formula, after)
        })
    });
}

#[test]
fn envelopes() {
    holds(|generator, planted| {
        let (exponent, variables) = (generator.variables[0], generator.variables[1..].to_vec());
        let mut formulas = generator.bounds_true_in(planted);
        let power = |generator: &mut Generator| {
            let base = generator.pick(&[2, 2, 3, 4]);
            generator.terms.exp(base, exponent)
        };
        let mut factors = vec![generator.terms.int(generator.rng.i32(-2..=2))];
        factors.extend((0..generator.rng.u8(1..=3)).map(|_| generator.variable()));
        let sides = variables.into_iter().chain([generator.terms.product(&factors)]);
        for side in sides {
            let other = power(generator);
            let difference = generator.terms.sub(side, other);
            let value = generator.evaluator(planted).int(difference).ok()?;
            let bound = if generator.rng.bool() {
                generator.terms.le(difference, value)
            } else {
                generator.terms.ge(difference, value)
            };
            formulas.push(bound);
        }
        settled(generator, formulas, |algebra, goal| {
            let before = goal.formulas(algebra);
            let mut simplifier = Simplifier::new(algebra, &goal.facts);
            let derived =
                goal.facts.constraints().filter_map(|c| envelope::consequence(&mut simplifier, &c));
            let after: Vec<Term> = derived.collect();
            Claim::consequence(before, after)
        })
    });
}

#[test]
fn residue_sieve() {
    derives(residues::consequences);
}

#[test]
fn bounds_on_logarithms() {
    holds(|generator, _| {
        let (left, right) = (generator.power(), generator.power());
        let scaled = generator.terms.mul(generator.rng.i32(1..=30), right);
        let formula = generator.terms.le(left, scaled);
        settled(generator, vec![formula], |algebra, goal| {
            let constraint = goal.facts.constraints().next()?;
            let derived =
                logarithms::consequence(&mut Simplifier::new(algebra, &goal.facts), &constraint)?;
            Claim::consequence(vec![formula], vec![algebra.literal(&derived)])
        })
    });
}
