//! A proof as text. Long terms get names, so its size follows the DAG.

use super::forms::{Id, Kind, Poly, Relation};
use super::proof::{Fact, Proof, Token};
use crate::language::Operator;
use crate::limits::{deep, meter};
use crate::number::Int;
use crate::print::{Symbol, list};
use crate::term::{Map, Terms};

/// A longer term reads better by a name.
const MAX_REPEATED: usize = 40;

/// The lines that lead to `last`.
pub fn lines(terms: &Terms, proof: &Proof, last: Fact) -> String {
    let mut writer =
        Writer { terms, proof, text: String::new(), scopes: vec![Scope::default()], names: 0 };
    let mut numbers = Map::default();
    for fact in proof.support(Fact::TRIVIAL, last) {
        let step = proof.step(fact);
        let claim = match step.sides {
            Some(sides) => writer.call("=", &sides),
            None => writer.spelled_out(step.claim),
        };
        numbers.insert(fact, numbers.len() + 1);
        let mut line = format!("  (step {} {claim} {}", numbers.len(), step.rule);
        for &token in &step.tokens {
            if !line.ends_with('(') && !matches!(token, Token::Close) {
                line.push(' ');
            }
            line += &match token {
                Token::Step(premise) => numbers[&premise].to_string(),
                Token::Term(term) => writer.term(term),
                Token::Law(name) => name.into(),
                Token::Open => "(".into(),
                Token::Close => ")".into(),
            };
        }
        meter::charge(line.len());
        writer.text += &(line + ")\n");
    }
    writer.text
}

/// The whole proof, or the body of a quantifier.
#[derive(Default)]
struct Scope {
    texts: Map<Id, String>,
    lets: Vec<String>,
}

struct Writer<'a> {
    terms: &'a Terms,
    proof: &'a Proof,
    text: String,
    scopes: Vec<Scope>,
    names: usize,
}

impl Writer<'_> {
    fn term(&mut self, id: Id) -> String {
        let forms = &self.proof.forms;
        let level = if forms.is_closed(id) { 0 } else { self.scopes.len() - 1 };
        if let Some(text) = self.scopes[level].texts.get(&id) {
            return text.clone();
        }
        let mut text = deep(|| self.spelled_out(id));
        let is_witness = matches!(forms.kind(id), Kind::Witness(..)) && !id.is_negated();
        if is_witness || text.len() > MAX_REPEATED && text.starts_with('(') {
            self.names += 1;
            let name = format!("@{}{}", if is_witness { "w" } else { "" }, self.names);
            match (level, is_witness) {
                (0, true) => self.text += &format!("  (witness {name} {text})\n"),
                (0, false) => self.text += &format!("  (define {name} {text})\n"),
                _ => self.scopes[level].lets.push(format!("(let (({name} {text})) ")),
            }
            text = name;
        }
        self.scopes[level].texts.insert(id, text.clone());
        text
    }

    fn call(&mut self, head: &str, args: &[Id]) -> String {
        let args: Vec<String> = args.iter().map(|&arg| self.term(arg)).collect();
        if args.is_empty() { head.into() } else { format!("({head} {})", args.join(" ")) }
    }

    fn spelled_out(&mut self, id: Id) -> String {
        let forms = &self.proof.forms;
        let args = forms.args(id);
        if let Some((poly, relation)) = forms.relation(id) {
            return self.comparison(&poly, relation);
        }
        match (forms.kind(id), id.is_negated()) {
            (Kind::And, is_false) if args.is_empty() => (!is_false).to_string(),
            (Kind::And, false) => self.call("and", args),
            (Kind::And, true) => self.call("or", &Vec::from_iter(args.iter().map(|&arg| !arg))),
            (Kind::Forall(sort), is_existential) => {
                let variable = format!("((@x{} {sort}))", self.scopes.len());
                self.scopes.push(Scope::default());
                let body = self.term(args[0].negated_if(is_existential));
                let lets = self.scopes.pop().unwrap_or_default().lets;
                let kind = if is_existential { "exists" } else { "forall" };
                format!("({kind} {variable} {}{body}{})", lets.concat(), ")".repeat(lets.len()))
            }
            (_, true) => self.call("not", &[!id]),
            (Kind::Bound(index, _), _) => format!("@x{}", self.scopes.len() - 1 - *index as usize),
            (Kind::Witness(number, _), _) => self.term(self.proof.witnesses[*number]),
            (Kind::Symbol(symbol, _), _) => {
                let name = &*self.terms.declaration(*symbol).name;
                let is_taken = name.starts_with('@')
                    || matches!(name, "true" | "false")
                    || Operator::named(name.as_bytes()).is_some();
                self.call(
                    &if is_taken { format!("|{name}|") } else { Symbol(name).to_string() },
                    args,
                )
            }
            (Kind::Sum(poly), _) => self.poly(poly),
            (Kind::AtLeast | Kind::Zero | Kind::Same, _) => self.call("=", args),
            (Kind::Ite, _) => self.call("ite", args),
            (Kind::Div, _) => self.call("div", args),
            (Kind::Mod, _) => self.call("mod", args),
            (Kind::Exp, _) => self.call("exp", args),
            (Kind::Log2, _) => self.call("int.log2", args),
            (Kind::Floor, _) => self.call("to_int", args),
            (Kind::Ratio, _) => self.call("/", args),
        }
    }

    /// The left side minus the right one is `poly`, which `sum` relies on.
    fn comparison(&mut self, poly: &Poly, relation: Relation) -> String {
        let left = Poly::new(poly.terms().iter().filter(|term| term.1 > Int::ZERO).cloned());
        let operator = match relation {
            Relation::Zero => "=",
            Relation::NonZero => "distinct",
            Relation::AtLeast => ">=",
            Relation::Positive => ">",
        };
        format!("({operator} {} {})", self.poly(&left), self.poly(&(&left - poly)))
    }

    fn poly(&mut self, poly: &Poly) -> String {
        let joined = |operator: &str, empty: &str, mut parts: Vec<String>| match parts.len() {
            0 => empty.to_owned(),
            1 => parts.remove(0),
            _ => list([operator.to_owned()].into_iter().chain(parts)),
        };
        let mut summands = Vec::new();
        for (monomial, c) in poly.terms().iter().rev() {
            let numeral = if *c < Int::ZERO { format!("(- {})", -c) } else { c.to_string() };
            let factors = monomial.factors().iter().rev().map(|&atom| self.term(atom));
            summands.push(joined(
                "*",
                "1",
                (!c.is_one()).then_some(numeral).into_iter().chain(factors).collect(),
            ));
        }
        match (joined("+", "0", summands), poly.denominator()) {
            (sum, denominator) if denominator.is_one() => sum,
            (sum, denominator) => format!("(/ {sum} {denominator})"),
        }
    }
}
