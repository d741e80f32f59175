//! What arithmetic can say about meets. Each formula holds if all meets have their true values.

use super::encoding::Family;
use super::table::{self, Members};
use crate::number::{self, Int};
use crate::term::{Evaluator, Model, Op, Term, Terms};

/// A diagram of more words has too many regions.
const MAX_WORDS_IN_DIAGRAM: u32 = 4;
/// Facts about pairs are made for this many of the steps and of the cuts.
const MAX_PAIRED: usize = 12;
const MAX_WRONG_BITS: usize = 16;

pub type Kind = fn(&mut Terms, &mut Family) -> Vec<Term>;

/// The facts that are added once a model fails them, the cheapest first.
pub const ON_DEMAND: [Kind; 6] = [equal_operands, masks, parity, shifts, top_bit, joint_regions];

/// `[x, y, z]`, where z is the bitwise and of the words x and y.
type Step = [Term; 3];

/// Some words cut the bits into the regions of a Venn diagram. Each region is a word itself, so it
/// is natural. For two words these are the plain bounds: 0 ≤ x&y ≤ x, y and x + y - x&y < 2^k.
pub fn regions(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let mut facts = Vec::new();
    let all = Vec::from_iter(family.meets.keys().copied());
    for &members in &all {
        let is_small = |members: Members| members.count_ones() <= MAX_WORDS_IN_DIAGRAM;
        let covers =
            |&other: &Members| other > members && other & members == members && is_small(other);
        if !is_small(members) {
            // One word at a time, down to a diagram.
            let mut rest = members;
            while !is_small(rest) {
                let step = step(terms, family, rest, rest.ilog2() as usize);
                let ones = family.meet(terms, 0);
                let is_natural = terms.ge(step[2], 0);
                facts.extend(bounds(terms, step, ones).into_iter().chain([is_natural]));
                rest ^= 1 << rest.ilog2();
            }
            facts.extend(diagram(terms, family, rest));
        } else if !all.iter().any(covers) {
            facts.extend(diagram(terms, family, members));
        }
    }
    facts
}

fn subsets(members: Members) -> impl Iterator<Item = Members> {
    std::iter::successors(Some(members), move |&last| Some(last.checked_sub(1)? & members))
}

/// Each region by inclusion and exclusion.
fn diagram(terms: &mut Terms, family: &mut Family, members: Members) -> Vec<Term> {
    let region = |inside: Members| {
        let summand = |outside: Members| {
            let meet = family.meet(terms, inside | outside);
            if outside.count_ones() % 2 == 1 { terms.neg(meet) } else { meet }
        };
        let summands = Vec::from_iter(subsets(members & !inside).map(summand));
        let sum = terms.sum(&summands);
        terms.ge(sum, 0)
    };
    subsets(members).map(region).collect()
}

/// One diagram for all words that meet, if they are few.
fn joint_regions(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let all = family.meets.keys().fold(0, |all, members| all | members);
    if all.count_ones() > MAX_WORDS_IN_DIAGRAM {
        return Vec::new();
    }
    diagram(terms, family, all)
}

fn step(terms: &mut Terms, family: &mut Family, members: Members, last: usize) -> Step {
    [members ^ 1 << last, 1 << last, members].map(|part| family.meet(terms, part))
}

/// The ways to get each meet from one word less.
fn steps(terms: &mut Terms, family: &mut Family) -> Vec<Step> {
    let mut steps = Vec::new();
    for members in Vec::from_iter(family.meets.keys().copied()) {
        for last in table::each(members).skip(usize::from(members.count_ones() == 2)) {
            let rest = members ^ 1 << last;
            if rest.count_ones() == 1 || family.meets.contains_key(&rest) {
                steps.push(step(terms, family, members, last));
            }
        }
    }
    steps
}

/// The bits of z are among those of x and of y, and the or of those two is at most `ones`.
fn bounds(terms: &mut Terms, [x, y, z]: Step, ones: Term) -> [Term; 3] {
    let (sum, most) = (terms.add(x, y), terms.add(ones, z));
    [terms.le(z, x), terms.le(z, y), terms.le(sum, most)]
}

/// Cutting all three words of a step at a power of two leaves a step on the low bits, for `mod`,
/// and one on the high bits, for `div`.
fn cut(terms: &mut Terms, family: &mut Family, op: Op, power: Term) -> Vec<Term> {
    let ones = match op {
        Op::Mod => terms.sub(power, 1),
        _ => {
            let ones = family.meet(terms, 0);
            terms.div(ones, power)
        }
    };
    let steps = steps(terms, family);
    let of_step = |step: Step| {
        let parts = step.map(|word| terms.make(op, &[word, power]));
        bounds(terms, parts, ones)
    };
    steps.into_iter().flat_map(of_step).collect()
}

fn parity(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let two = terms.int(2);
    cut(terms, family, Op::Mod, two)
}

fn top_bit(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let steps = steps(terms, family);
    let is_low = |terms: &mut Terms, word| {
        let double = terms.mul(2, word);
        terms.lt(double, family.modulus)
    };
    let mut facts = Vec::new();
    for step in steps {
        let [x, y, z] = step.map(|word| is_low(terms, word));
        let either = terms.or(&[x, y]);
        facts.push(terms.eq(z, either));
    }
    facts
}

/// The powers of two by which the words were shifted or masked.
fn powers(terms: &mut Terms, family: &Family) -> Vec<Term> {
    let all = family.meets.keys().fold(0, |all, members| all | members);
    let words = Vec::from_iter(family.operands(all));
    let mut powers = Vec::new();
    for part in terms.subterms(&words, |_| true) {
        match (terms.op(part), terms.args(part)) {
            (Op::Exp, &[base, _]) if terms.as_int(base) == Some(&2.into()) => powers.push(part),
            (Op::Int(_), _) => {
                let size = terms.as_int(part).map_or(Int::ZERO, Int::abs);
                let near = [size.clone(), size + Int::ONE].into_iter();
                let is_power = |it: &Int| it.bits() > 1 && *it == Int::ONE << (it.bits() - 1);
                powers.extend(near.filter(is_power).map(|it| terms.int(it)));
            }
            _ => {}
        }
    }
    powers.sort_unstable();
    powers.dedup();
    powers.retain(|&power| power != family.modulus);
    powers.truncate(MAX_PAIRED);
    powers
}

/// A word that is all zeros or all ones on one side of a cut settles the meet there.
fn masks(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let cuts = powers(terms, family).into_iter().flat_map(|it| [(Op::Mod, it), (Op::Div, it)]);
    cuts.flat_map(|(op, power)| cut(terms, family, op, power)).collect()
}

/// If the operands of two steps are `related`, then so are the results.
fn carried_over(
    terms: &mut Terms,
    pairs: &[(Step, Step)],
    related: impl Fn(&mut Terms, Term, Term) -> Term,
) -> Vec<Term> {
    let mut facts = Vec::new();
    for &(one, [x, y, z]) in pairs {
        for other in [[x, y, z], [y, x, z]] {
            let [left, right, result] = [0, 1, 2].map(|at| related(terms, one[at], other[at]));
            facts.push(terms.implies(&[left, right], result));
        }
    }
    facts
}

fn pairs(steps: &[Step]) -> Vec<(Step, Step)> {
    let steps = &steps[..steps.len().min(MAX_PAIRED)];
    let all = steps.iter().flat_map(|&one| steps.iter().map(move |&other| (one, other)));
    all.filter(|(one, other)| one[2] != other[2]).collect()
}

/// The operator is a function, it commutes, and x&x is x.
fn equal_operands(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let steps = steps(terms, family);
    let mut pairs = pairs(&steps);
    pairs.retain(|(one, other)| one[2] < other[2]);
    pairs.extend(steps.iter().map(|&step| (step, [step[0]; 3])));
    carried_over(terms, &pairs, |terms, one, other| terms.eq(one, other))
}

/// The operator treats all positions alike, so it commutes with a shift. Two words are related if
/// the second, shifted left by a power, agrees with the first from that power on.
fn shifts(terms: &mut Terms, family: &mut Family) -> Vec<Term> {
    let (pairs, powers) = (pairs(&steps(terms, family)), powers(terms, family));
    let by_power = |power| {
        carried_over(terms, &pairs, |terms, high, low| {
            let (shifted, below) = (terms.mul(low, power), terms.modulo(high, power));
            let (shifted, above) = (terms.modulo(shifted, family.modulus), terms.sub(high, below));
            terms.eq(above, shifted)
        })
    };
    powers.into_iter().flat_map(by_power).collect()
}

/// The definition of each meet, at the lowest positions where `model` has it wrong.
pub fn wrong_bits(terms: &mut Terms, family: &Family, model: &Model) -> Vec<Term> {
    let mut facts = Vec::new();
    for (&members, &meet) in &family.meets {
        let words = Vec::from_iter([meet].into_iter().chain(family.operands(members)));
        let mut evaluator = Evaluator::new(terms, model).for_hints();
        let values: Result<Vec<Int>, _> = words.iter().map(|&word| evaluator.int(word)).collect();
        let Ok(values) = values else { continue };
        let is_wrong = |power: &Int| {
            let is_set = |value| number::floor_div(value, power).is_odd();
            is_set(&values[0]) != values[1..].iter().all(is_set)
        };
        let positions = 0..values.iter().map(Int::bits).max().unwrap_or(0);
        for power in positions.map(|at| Int::ONE << at).filter(is_wrong).take(MAX_WRONG_BITS) {
            let is_set = |&word: &Term| {
                let low = terms.modulo(word, power.clone() << 1);
                terms.ge(low, &power)
            };
            let bits = Vec::from_iter(words.iter().map(is_set));
            let all = terms.and(&bits[1..]);
            facts.push(terms.eq(bits[0], all));
        }
    }
    facts
}
