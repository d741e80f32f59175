//! Short proofs by the presolver.

use crate::check::Options;
use crate::congruence::{self, Closure, Unknowns};
use crate::presolve;
use crate::term::{Features, Map, Op, Sort, Term, Terms};

/// With more choices than this among the premises, the presolver is left to split them.
const MAX_SPLITS: usize = 3;

pub struct Prover(Options);

impl Prover {
    pub fn new(options: &Options) -> Self {
        Self(options.quiet())
    }

    /// Whether `conclusion` is shown to follow from `premises`. None of them has a quantifier.
    pub fn proves(&self, terms: &mut Terms, premises: &[Term], conclusion: Term) -> bool {
        let all = [premises, &[terms.not(conclusion)]].concat();
        self.refutes(terms, &all) || {
            let named = with_named_quotients(terms, &all);
            named != all && self.refutes(terms, &named)
        }
    }

    /// The same for a claim about powers, which is proved piece by piece.
    pub fn proves_step(&self, terms: &mut Terms, premises: &[Term], conclusion: Term) -> bool {
        let choices = (0..premises.len()).filter(|&at| terms.op(premises[at]) == Op::Ite);
        let choices = Vec::from_iter(choices);
        if let Some(&at) = choices.last().filter(|_| choices.len() <= MAX_SPLITS) {
            return branches(terms, premises[at]).into_iter().all(|branch| {
                // A choice within the branch is not split, which bounds the depth.
                let taken = [terms.and(&branch)];
                let premises = [&premises[..at], &premises[at + 1..], &taken].concat();
                self.proves_step(terms, &premises, conclusion)
            });
        }
        match terms.op(conclusion) {
            Op::Ite => branches(terms, conclusion)
                .into_iter()
                .all(|[test, part]| self.proves_step(terms, &[premises, &[test]].concat(), part)),
            Op::And => {
                let parts = terms.owned_args(conclusion);
                parts.into_iter().all(|part| self.proves_step(terms, premises, part))
            }
            _ => {
                let laws = laws_of_division(terms, &[premises, &[conclusion]].concat());
                self.proves(terms, &[premises, &laws].concat(), conclusion)
            }
        }
    }

    fn refutes(&self, terms: &mut Terms, formulas: &[Term]) -> bool {
        let closure = congruence::close(terms, &mut Unknowns::default(), formulas, &self.0.config);
        let search = |closure: Closure| {
            presolve::run(terms, &closure.arithmetic.formulas, &self.0, presolve::STEP_PROOF)
        };
        closure.and_then(search).is_err()
    }

    pub fn options(&self) -> &Options {
        &self.0
    }
}

/// Each branch of `choice`, after the condition that takes it.
pub fn branches(terms: &mut Terms, choice: Term) -> [[Term; 2]; 2] {
    let args = terms.owned_args(choice);
    [[args[0], args[1]], [terms.not(args[0]), args[2]]]
}

/// With variables q and r for `x div y` and `x mod y`, where x = y·q + r and 0 ≤ r < y if y > 0.
/// Powers have laws of their own, so a division with one stays.
fn with_named_quotients(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let (mut formulas, mut names, mut meanings) = (formulas.to_vec(), Map::default(), Vec::new());
    terms.rebuild_all(&mut formulas, |terms, term| {
        let (op @ (Op::Div | Op::Mod), &[x, y]) = (terms.op(term), terms.args(term)) else {
            return term;
        };
        if terms.has(term, Features::EXP) {
            return term;
        }
        let [quotient, remainder] = *names.entry([x, y]).or_insert_with(|| {
            let [q, r] = ["quotient", "remainder"].map(|name| terms.variable(name, Sort::Int));
            let multiple = terms.mul(y, q);
            let whole = terms.add(multiple, r);
            let parts = [terms.eq(x, whole), terms.ge(r, 0), terms.lt(r, y)];
            let (is_positive, parts) = (terms.gt(y, 0), terms.and(&parts));
            meanings.push(terms.implies(&[is_positive], parts));
            [q, r]
        });
        if op == Op::Div { quotient } else { remainder }
    });
    [meanings, formulas].concat()
}

/// For y > 0 and a power p, p ≤ x div y just if y·p ≤ x, and (x div y) div p is x div (y·p) if
/// p > 0. The presolver knows that of a numeral y.
fn laws_of_division(terms: &mut Terms, formulas: &[Term]) -> Vec<Term> {
    let (parts, mut laws) = (terms.subterms(formulas, |_| true), Vec::new());
    let powers = Vec::from_iter(parts.iter().copied().filter(|&part| terms.op(part) == Op::Exp));
    for &quotient in &parts {
        let (Op::Div, &[x, y]) = (terms.op(quotient), terms.args(quotient)) else { continue };
        if terms.as_int(y).is_some() || terms.has(quotient, Features::EXP) {
            continue;
        }
        let is_positive = terms.gt(y, 0);
        for &power in &powers {
            let multiple = terms.mul(y, power);
            let sides = [terms.le(power, quotient), terms.le(multiple, x)];
            let law = terms.make(Op::Eq, &sides);
            laws.push(terms.implies(&[is_positive], law));
            let twice = terms.div(quotient, power);
            for &next in powers.iter().filter(|&&next| next != power && parts.contains(&twice)) {
                let premises = [is_positive, terms.gt(power, 0), terms.eq(next, multiple)];
                let once = terms.div(x, next);
                let law = terms.eq(twice, once);
                laws.push(terms.implies(&premises, law));
            }
        }
    }
    laws
}
