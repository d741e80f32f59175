//! The steps made so far, with one method for each rule of the checker.

use super::forms::{Forms, Id, Kind, Poly, Relation};
use crate::limits::meter;
use crate::number::Int;
use crate::term::{Set, Sort};

/// A step, as evidence of its claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fact(u32);

impl Fact {
    /// Claims `true`. No proof needs to mention it.
    pub const TRIVIAL: Self = Self(0);
}

/// What follows the name of a rule.
#[derive(Clone, Copy)]
pub enum Token {
    Step(Fact),
    Term(Id),
    Law(&'static str),
    Open,
    Close,
}

pub struct Step {
    pub claim: Id,
    /// The two sides, if the claim must be written as their equation.
    pub sides: Option<[Id; 2]>,
    pub rule: &'static str,
    pub tokens: Box<[Token]>,
}

/// `poly` = 0, where `fact` may claim it of a multiple.
#[derive(Clone)]
pub struct Equation {
    pub poly: Poly,
    pub fact: Fact,
}

pub struct Proof {
    pub forms: Forms,
    steps: Vec<Step>,
    /// The existential formula of each witness.
    pub witnesses: Vec<Id>,
}

impl Proof {
    pub fn new() -> Self {
        let trivial = Step { claim: Id::TRUE, sides: None, rule: "sum", tokens: Box::default() };
        Self { forms: Forms::new(), steps: vec![trivial], witnesses: Vec::new() }
    }

    pub fn step(&self, fact: Fact) -> &Step {
        &self.steps[fact.0 as usize]
    }

    pub fn claim(&self, fact: Fact) -> Id {
        self.step(fact).claim
    }

    pub fn latest(&self) -> Fact {
        Fact(self.steps.len() as u32 - 1)
    }

    pub fn forget_after(&mut self, fact: Fact) {
        self.steps.truncate(fact.0 as usize + 1);
    }

    /// The steps from `first` on that `last` rests on, in order.
    pub fn support(&self, first: Fact, last: Fact) -> Vec<Fact> {
        let (mut pending, mut seen) = (vec![last], Set::default());
        while let Some(fact) = pending.pop() {
            if fact >= first && seen.insert(fact) {
                meter::charge(4);
                pending.extend(self.step(fact).tokens.iter().filter_map(|token| match token {
                    Token::Step(premise) => Some(premise),
                    _ => None,
                }));
            }
        }
        let mut steps = Vec::from_iter(seen);
        steps.sort_unstable();
        steps
    }

    fn push(
        &mut self,
        claim: Id,
        rule: &'static str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Fact {
        if claim == Id::TRUE {
            return Fact::TRIVIAL;
        }
        meter::charge(8);
        self.steps.push(Step { claim, sides: None, rule, tokens: tokens.into_iter().collect() });
        self.latest()
    }

    pub fn input(&mut self, claim: Id) -> Fact {
        self.push(claim, "input", [])
    }

    pub fn suppose(&mut self, claim: Id) -> Fact {
        self.push(claim, "suppose", [])
    }

    pub fn discharge(&mut self, supposition: Fact, contradiction: Fact) -> Fact {
        if supposition == Fact::TRIVIAL {
            return contradiction;
        }
        self.push(!self.claim(supposition), "discharge", steps(&[supposition, contradiction]))
    }

    /// `claim` is `subject`, or a conjunct of it, with `true` in place of `facts`.
    pub fn simplify(&mut self, claim: Id, subject: Fact, facts: &[Fact]) -> Fact {
        self.push(claim, "simplify", steps(&[subject]).chain(steps(facts)))
    }

    /// `false`, from a formula and its negation.
    pub fn clash(&mut self, one: Fact, other: Fact) -> Fact {
        match (self.claim(one), self.claim(other)) {
            (Id::FALSE, _) => one,
            (_, Id::FALSE) => other,
            _ => self.simplify(Id::FALSE, one, &[other]),
        }
    }

    /// The claim of `fact`, written so that it puts `new` in for `old`.
    pub fn orient(&mut self, fact: Fact, old: Id, new: Id) -> Fact {
        let tokens = [Token::Step(fact)].into();
        let step =
            Step { claim: self.claim(fact), sides: Some([old, new]), rule: "simplify", tokens };
        self.steps.push(step);
        self.latest()
    }

    /// `subject` rewritten by an equation from [`Self::orient`].
    pub fn substitute(&mut self, subject: Fact, equation: Fact) -> Fact {
        let [old, new] = self.step(equation).sides.expect("an oriented equation");
        match self.forms.replace(self.claim(subject), old, new) {
            same if same == self.claim(subject) => subject,
            claim => self.push(claim, "substitute", steps(&[subject, equation])),
        }
    }

    /// The comparison that `fact` claims.
    pub fn relation(&self, fact: Fact) -> (Poly, Relation) {
        self.forms.relation(self.claim(fact)).expect("a comparison")
    }

    /// What a sum of multiples of products of comparisons says of 0, and the sum itself.
    pub fn total(&mut self, summands: &[(Poly, &[Fact])]) -> (Id, Poly) {
        let (mut total, mut is_zero, mut is_positive) = (Poly::from(0), true, false);
        for (multiplier, facts) in summands {
            let (polys, relations): (Vec<_>, Vec<_>) =
                facts.iter().map(|&f| self.relation(f)).unzip();
            total =
                total + polys.into_iter().fold(multiplier.clone(), |product, poly| product * poly);
            if !relations.contains(&Relation::Zero) {
                is_zero = false;
                is_positive |=
                    !facts.is_empty() && relations.iter().all(|&r| r == Relation::Positive);
            }
        }
        let claim = match (is_zero, is_positive) {
            (true, _) => self.forms.zero(total.clone()),
            (_, true) => self.forms.positive(total.clone()),
            _ => self.forms.at_least(total.clone()),
        };
        (claim, total)
    }

    /// `claim` must be what [`Self::total`] gives, or the inequality of that equation.
    pub fn sum_to(&mut self, claim: Id, summands: &[(Poly, &[Fact])]) -> Fact {
        let mut tokens = Vec::new();
        for (multiplier, facts) in summands {
            tokens.extend([Token::Open, Token::Term(self.forms.term(multiplier))]);
            tokens.extend(steps(facts).chain([Token::Close]));
        }
        self.push(claim, "sum", tokens)
    }

    pub fn sum(&mut self, summands: &[(Poly, &[Fact])]) -> Fact {
        let (claim, _) = self.total(summands);
        self.sum_to(claim, summands)
    }

    /// The sum of these multiples of equations.
    pub fn combine(&mut self, parts: &[(Poly, &Equation)]) -> Equation {
        let poly =
            parts.iter().fold(0.into(), |sum: Poly, (factor, part)| sum + factor * &part.poly);
        let mut summands = Vec::new();
        for (factor, part) in parts.iter().filter(|(_, part)| part.fact != Fact::TRIVIAL) {
            if self.claim(part.fact) == Id::FALSE {
                return Equation { poly, fact: part.fact };
            }
            let lead = |poly: &Poly| poly.terms().last().map_or(Int::ONE, |term| term.1.clone());
            let divisor = lead(&self.relation(part.fact).0) * part.poly.denominator();
            summands.push((
                (factor * lead(&part.poly)).over(&divisor),
                std::slice::from_ref(&part.fact),
            ));
        }
        Equation { poly, fact: self.sum(&summands) }
    }

    /// `claim` must be among the conclusions of the law, and `facts` its conditions.
    pub fn law(&mut self, claim: Id, name: &'static str, values: &[&Poly], facts: &[Fact]) -> Fact {
        let mut tokens = vec![Token::Open, Token::Law(name)];
        tokens.extend(values.iter().map(|&value| Token::Term(self.forms.term(value))));
        tokens.push(Token::Close);
        self.push(claim, "law", tokens.into_iter().chain(steps(facts)))
    }

    /// The law that makes `poly` 0.
    pub fn identity(
        &mut self,
        poly: Poly,
        name: &'static str,
        values: &[&Poly],
        facts: &[Fact],
    ) -> Equation {
        let claim = self.forms.zero(poly.clone());
        Equation { poly, fact: self.law(claim, name, values, facts) }
    }

    /// The law that makes `poly` at least 0.
    pub fn inequality(
        &mut self,
        poly: Poly,
        name: &'static str,
        values: &[&Poly],
        facts: &[Fact],
    ) -> Fact {
        let claim = self.forms.at_least(poly);
        self.law(claim, name, values, facts)
    }

    pub fn instance(&mut self, universal: Fact, values: &[Id]) -> Fact {
        let claim =
            values.iter().fold(self.claim(universal), |f, &value| self.forms.instance(f, value));
        let values = values.iter().map(|&value| Token::Term(value));
        self.push(claim, "instance", steps(&[universal]).chain(values))
    }

    /// A constant that nothing is known of, and that no step may mention.
    pub fn placeholder(&mut self, sort: Sort) -> Id {
        self.witnesses.push(Id::FALSE);
        self.forms.node(Kind::Witness(self.witnesses.len() - 1, sort), &[])
    }

    /// A witness of an existential fact, and what holds of it.
    pub fn choose(&mut self, existential: Fact) -> (Id, Fact) {
        let formula = self.claim(existential);
        let Kind::Forall(sort) = self.forms.kind(formula).clone() else {
            unreachable!("a quantifier")
        };
        let witness = self.placeholder(sort);
        *self.witnesses.last_mut().expect("just made") = formula;
        let claim = self.forms.instance(formula, witness);
        (witness, self.push(claim, "choice", [Token::Term(witness), Token::Step(existential)]))
    }

    /// `rival` does not satisfy the formula of `witness`, or is no smaller.
    pub fn least(&mut self, witness: Id, rival: &Poly) -> Fact {
        let Kind::Witness(number, _) = *self.forms.kind(witness) else { unreachable!("a witness") };
        let term = self.forms.term(rival);
        let holds = self.forms.instance(self.witnesses[number], term);
        let excess = self.forms.abs(rival) - self.forms.abs(&Poly::atom(witness));
        let is_no_smaller = self.forms.at_least(excess);
        let claim = self.forms.or([!holds, is_no_smaller]);
        self.push(claim, "least", [Token::Term(witness), Token::Term(term)])
    }

    /// Something satisfies `body` in place of `variable`, since `facts` show that `example` does.
    pub fn exists(&mut self, variable: Id, body: Id, example: Id, facts: &[Fact]) -> Fact {
        let none = self.forms.forall(variable, !body);
        let none = self.suppose(none);
        let mut contradiction = self.instance(none, &[example]);
        if !facts.is_empty() {
            contradiction = self.simplify(Id::FALSE, contradiction, facts);
        }
        self.discharge(none, contradiction)
    }

    /// A new constant, and that it equals `term`.
    pub fn name(&mut self, term: Id) -> (Id, Fact) {
        let variable = self.placeholder(self.forms.sort(term).clone());
        let body = self.forms.equal(variable, term);
        let existential = self.exists(variable, body, term, &[]);
        self.choose(existential)
    }
}

fn steps(facts: &[Fact]) -> impl Iterator<Item = Token> + use<> {
    let needed = facts.iter().filter(|&&fact| fact != Fact::TRIVIAL);
    Vec::from_iter(needed.map(|&fact| Token::Step(fact))).into_iter()
}
