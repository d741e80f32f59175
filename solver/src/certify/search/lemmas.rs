//! Guesses that would help, each proved by an induction of its own: a function is a power, and a
//! division leaves no remainder.

use super::matching::applications;
use super::{Plan, attempt};
use crate::certify::forms::{Id, Kind, Poly};
use crate::certify::proof::{Fact, Proof};
use crate::term::Sort;

/// The work for one guess.
const WORK: u64 = 3_000_000;
const MAX_GUESSES: usize = 12;

/// `facts`, with what could be proved from them.
pub fn extend(proof: &mut Proof, facts: &[Fact]) -> Vec<Fact> {
    let mut facts = facts.to_vec();
    let nodes = proof.forms.nodes_of(facts.iter().map(|&fact| proof.claim(fact)));
    let mut functions: Vec<(Kind, usize)> = Vec::new();
    for &node in nodes.iter().filter(|&&node| proof.forms.is_application(node)) {
        let (kind, args) = (proof.forms.kind(node), proof.forms.args(node));
        let is_on_integers = args.iter().chain([&node]).all(|&part| proof.forms.is_int(part));
        if is_on_integers && args.len() <= 2 && !functions.iter().any(|(own, _)| own == kind) {
            functions.push((kind.clone(), args.len()));
        }
    }
    for (function, arity) in functions {
        recognise_power(proof, &mut facts, &function, arity);
    }
    let is_quotient =
        |node: &Id| *proof.forms.kind(*node) == Kind::Div && proof.forms.is_closed(*node);
    for quotient in Vec::from_iter(nodes.into_iter().filter(is_quotient).take(MAX_GUESSES)) {
        facts.extend(exact_division(proof, &facts, quotient));
    }
    facts
}

/// f(b, n) = bⁿ or f(n) = 2ⁿ, for n ≥ 0. It takes the place of the axioms on f alone.
fn recognise_power(proof: &mut Proof, facts: &mut Vec<Fact>, function: &Kind, arity: usize) {
    let is_axiom = |proof: &Proof, fact: Fact| {
        let mut calls = proof.forms.nodes_of([proof.claim(fact)]);
        calls.retain(|&node| matches!(proof.forms.kind(node), Kind::Symbol(..)));
        !calls.is_empty() && calls.iter().all(|&call| proof.forms.kind(call) == function)
    };
    let mut axioms = Vec::from_iter(facts.iter().copied().filter(|&fact| is_axiom(proof, fact)));
    if !axioms.iter().any(|&axiom| proof.forms.has_quantifier(proof.claim(axiom))) {
        return;
    }
    let variables = Vec::from_iter((0..arity).map(|_| proof.placeholder(Sort::Int)));
    let (forms, exponent) = (&mut proof.forms, Poly::atom(variables[arity - 1]));
    let power = forms.exp(if arity == 2 { Poly::atom(variables[0]) } else { 2.into() }, &exponent);
    let call = forms.node(function.clone(), &variables);
    let cases = [!forms.at_least(exponent), forms.zero(Poly::atom(call) - power)];
    let body = forms.or(cases);
    let guess = variables.iter().rev().fold(body, |body, &variable| forms.forall(variable, body));
    let supposition = proof.suppose(!guess);
    let (mut least, mut fails) = proof.choose(supposition);
    if arity == 2 {
        (least, fails) = proof.choose(fails);
    }
    // The defining equations tend to come first, and further axioms only distract.
    axioms.truncate(3);
    axioms.extend([fails, proof.least(least, &(Poly::atom(least) - 1))]);
    if let Some(contradiction) = attempt(proof, &axioms, Plan::Rewrite, (0, 0), WORK) {
        facts.retain(|&fact| {
            !is_axiom(proof, fact) || !applications(&proof.forms, [proof.claim(fact)]).is_empty()
        });
        facts.push(proof.discharge(supposition, contradiction));
    }
}

/// a mod d = 0 for the `quotient` a div d, from the facts that have no power.
fn exact_division(proof: &mut Proof, facts: &[Fact], quotient: Id) -> Option<Fact> {
    let has_power = |id: Id| {
        proof.forms.nodes_of([id]).into_iter().any(|node| *proof.forms.kind(node) == Kind::Exp)
    };
    if !has_power(proof.forms.args(quotient)[0]) {
        return None;
    }
    let mut bounds =
        Vec::from_iter(facts.iter().copied().filter(|&fact| !has_power(proof.claim(fact))));
    let remainder = proof.forms.apply(Kind::Mod, &proof.forms.operands(quotient));
    let guess = proof.forms.zero(remainder);
    let supposition = proof.suppose(!guess);
    bounds.push(supposition);
    let contradiction = attempt(proof, &bounds, Plan::Induction(0), (0, 0), WORK)?;
    Some(proof.discharge(supposition, contradiction))
}
