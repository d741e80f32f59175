//! The rules. Each gets the claim of a step and the arguments after the rule's name.

use crate::failure::{Failure, Result, rejected, unreadable};
use crate::polynomial::Polynomial;
use crate::proof::Proof;
use crate::sexpr::Sexpr::{self, List, Word};
use crate::terms::{FALSE, Sort, TRUE, Term};
use dashu_ratio::RBig;
use std::collections::HashMap;

type Rule = for<'a> fn(&mut Proof<'_, 'a>, Term, &[Sexpr<'a>]) -> Result<()>;

pub fn named(name: &str) -> Result<Rule> {
    let rule: Rule = match name {
        "input" => input,
        "suppose" => suppose,
        "discharge" => discharge,
        "simplify" => simplify,
        "substitute" => substitute,
        "sum" => sum,
        "law" => law,
        "instance" => instance,
        "choice" => choice,
        "least" => least,
        _ => return unreadable("there is no such rule"),
    };
    Ok(rule)
}

fn usage<T>(arguments: &str) -> Result<T> {
    unreadable(format_args!("the rule takes {arguments}"))
}

/// Whether each conjunct of `claim` is one of `known`.
fn follows(proof: &Proof, claim: Term, known: &[Term]) -> Result<bool> {
    let known = proof.reader.terms.conjuncts(known)?;
    Ok(known.contains(&FALSE) || proof.reader.terms.conjuncts(&[claim])?.is_subset(&known))
}

fn conclude(proof: &Proof, claim: Term, derived: Term) -> Result<()> {
    match follows(proof, claim, &[derived])? {
        true => Ok(()),
        false => rejected("the claim is not what the rule gives"),
    }
}

fn input<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [] = args else { return usage("no arguments") };
    let inputs = &proof.inputs;
    if inputs.contains(&FALSE) || proof.reader.terms.conjuncts(&[claim])?.is_subset(inputs) {
        return Ok(());
    }
    Err(match proof.left_out.clone() {
        Some(cause) => cause.within("the claim is in no assertion that could be read"),
        None => Failure::Rejected("the claim is not asserted".into()),
    })
}

fn suppose<'a>(proof: &mut Proof<'_, 'a>, _: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [] = args else { return usage("no arguments") };
    proof.suppositions.insert(proof.number);
    Ok(())
}

fn discharge<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [number, contradiction] = args else { return usage("a supposition and a contradiction") };
    let supposition = proof.look_up(number)?;
    if !supposition.suppositions.contains(&number.count()?) {
        return rejected(format_args!("step {number} is no supposition"));
    }
    if proof.premise(contradiction)?.formula != FALSE {
        return rejected(format_args!("step {contradiction} does not claim `false`"));
    }
    proof.suppositions.remove(&number.count()?);
    let negation = proof.reader.terms.not(supposition.formula)?;
    conclude(proof, claim, negation)
}

fn simplify<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [subject, facts @ ..] = args else { return usage("a step, and the steps to simplify by") };
    let (subject, mut images) = (proof.premise(subject)?.formula, HashMap::new());
    for fact in facts {
        let formula = proof.premise(fact)?.formula;
        images.extend([(formula, TRUE), (proof.reader.terms.not(formula)?, FALSE)]);
    }
    let derived = proof.reader.terms.replace(subject, &images)?;
    conclude(proof, claim, derived)
}

fn substitute<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [subject, equations @ ..] = args else { return usage("a step, and equations") };
    let (subject, mut images) = (proof.premise(subject)?.formula, HashMap::new());
    for equation in equations {
        let Some(("=", left, right)) = proof.premise(equation)?.comparison else {
            return rejected(format_args!("step {equation} is not written as an equation"));
        };
        // An operator on integers must never come to stand over a real.
        if !proof.reader.terms.sort(right.term).fits(proof.reader.terms.sort(left.term)) {
            return rejected(format_args!("step {equation} would put a real in for an integer"));
        }
        images.insert(left.term, right.term);
    }
    let derived = proof.reader.terms.replace(subject, &images)?;
    conclude(proof, claim, derived)
}

fn sum<'a>(proof: &mut Proof<'_, 'a>, claim: Term, summands: &[Sexpr<'a>]) -> Result<()> {
    let (mut total, mut is_zero, mut is_positive) = (Polynomial::default(), true, false);
    for summand in summands {
        let [multiplier, facts @ ..] = summand.list()? else {
            return usage("lists of a multiplier and steps");
        };
        let factor = proof.reader.term_of(Sort::Real, multiplier)?;
        let (mut differences, mut has_equation, mut all_strict) = (Vec::new(), false, true);
        for fact in facts {
            let comparison = proof.premise(fact)?.comparison;
            let Some((relation, left, right)) = comparison.filter(|c| c.1.sort.fits(Sort::Real))
            else {
                return rejected(format_args!(
                    "step {fact} is not written as =, >= or > of numbers"
                ));
            };
            differences.push(proof.reader.terms.minus(left.term, right.term)?);
            has_equation |= relation == "=";
            all_strict &= relation == ">";
        }
        let terms = &*proof.reader.terms;
        if !has_equation {
            if terms.as_number(factor).is_none_or(|value| value <= RBig::ZERO) {
                return rejected(format_args!(
                    "the multiplier `{multiplier}` is no positive number"
                ));
            }
            is_zero = false;
            is_positive |= all_strict;
        }
        terms.add_to(&mut total, &terms.expand(&differences)?, factor)?;
    }
    let terms = &mut *proof.reader.terms;
    let total = terms.polynomial(total)?;
    let mut derived = vec![terms.is_non_negative(total)?];
    if is_zero {
        derived.push(terms.is_zero(total)?);
    } else if is_positive {
        derived.push(terms.is_positive(total)?);
    }
    let derived = terms.and(&derived)?;
    conclude(proof, claim, derived)
}

fn law<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [List(call), facts @ ..] = args else { return usage("a law with its terms, and steps") };
    let [Word(name), values @ ..] = &call[..] else { return usage("the name of a law") };
    let Some(law) = proof.laws.get(name) else {
        return unreadable(format_args!("there is no law `{name:.60}`"));
    };
    let values = values.iter().map(|value| proof.reader.term(value)).collect::<Result<Vec<_>>>()?;
    let facts = facts.iter().map(|f| Ok(proof.premise(f)?.formula)).collect::<Result<Vec<_>>>()?;
    let conditions = law.conditions.call(proof.reader.terms, &values)?.term;
    if !follows(proof, conditions, &facts)? {
        return rejected(format_args!("a condition of `{name}` is not among the steps"));
    }
    let conclusion = law.conclusion.call(proof.reader.terms, &values)?.term;
    conclude(proof, claim, conclusion)
}

fn instance<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [universal, values @ ..] = args else { return usage("a step and terms") };
    let mut formula = proof.premise(universal)?.formula;
    for value in values {
        let value = proof.reader.term(value)?.term;
        formula = proof.reader.terms.instance(formula, value)?;
    }
    conclude(proof, claim, formula)
}

/// A witness, and the universal formula that it is to refute.
fn witness<'a>(proof: &mut Proof<'_, 'a>, name: &Sexpr<'a>) -> Result<(Term, Term)> {
    let witness = proof.reader.term(name)?.term;
    match proof.witnesses.get(&witness) {
        Some(&universal) => Ok((witness, universal)),
        None => rejected(format_args!("`{name}` is no witness")),
    }
}

fn choice<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [name, existential] = args else { return usage("a witness and a step") };
    let (witness, universal) = witness(proof, name)?;
    if proof.premise(existential)?.formula != proof.reader.terms.not(universal)? {
        return rejected(format_args!("step {existential} is not the formula of `{name}`"));
    }
    let body = proof.reader.terms.instance(universal, witness)?;
    let derived = proof.reader.terms.not(body)?;
    conclude(proof, claim, derived)
}

/// Induction: among the integers that would do, a witness is one of least magnitude.
fn least<'a>(proof: &mut Proof<'_, 'a>, claim: Term, args: &[Sexpr<'a>]) -> Result<()> {
    let [name, rival] = args else { return usage("a witness and a term") };
    let (witness, universal) = witness(proof, name)?;
    if proof.reader.terms.sort(witness) != Sort::Int {
        return rejected(format_args!("`{name}` is no integer"));
    }
    let rival = proof.reader.term(rival)?.term;
    let terms = &mut *proof.reader.terms;
    let fails = terms.instance(universal, rival)?;
    let (rival, witness) = (terms.abs(rival)?, terms.abs(witness)?);
    let is_no_smaller = terms.at_least(rival, witness)?;
    let derived = terms.or(&[fails, is_no_smaller])?;
    conclude(proof, claim, derived)
}
