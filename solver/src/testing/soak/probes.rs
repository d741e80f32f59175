//! Terms to ask the value of: a script's constants, and parts of its assertions with something
//! ground in place of each quantified variable.

use super::sexpr::{Sexpr, numeral, read, read_one};
use fastrand::Rng;

const COUNT: usize = 4;

struct Collector {
    rng: Rng,
    /// With their sorts.
    constants: Vec<(Sexpr, Sexpr)>,
    /// The quantifiers and the functions that use them, of which `get-value` promises nothing.
    quantified: Vec<String>,
    bound: Vec<(String, Option<Sexpr>)>,
    found: Vec<Sexpr>,
}

pub fn choose(script: &str, seed: u64) -> Vec<Sexpr> {
    let (constants, bound, found) = Default::default();
    let quantified = vec!["forall".into(), "exists".into()];
    let mut collector =
        Collector { rng: Rng::with_seed(seed), constants, quantified, bound, found };
    read(script).iter().for_each(|command| collector.command(command));
    collector.rng.shuffle(&mut collector.found);
    collector.found.truncate(COUNT);
    collector.found
}

impl Collector {
    fn is_quantified(&self, term: &Sexpr) -> bool {
        term.parts().iter().any(|part| self.quantified.iter().any(|name| name == part.name()))
    }

    fn command(&mut self, command: &Sexpr) {
        match command.head() {
            "declare-const" => {
                self.constants.push((command[1].clone(), command[2].clone()));
                self.found.push(command[1].clone());
            }
            "assert" => _ = self.ground(&command[1]),
            _ if self.is_quantified(command) => {
                self.quantified.extend(command.definitions().into_iter().map(|f| f.name));
            }
            _ => {}
        }
    }

    fn ground(&mut self, term: &Sexpr) -> Option<Sexpr> {
        if let Some((_, value)) = self.bound.iter().rev().find(|(name, _)| name == term.name()) {
            return value.clone();
        }
        let instance = match (term.head(), term.items()) {
            ("let" | "match" | "!", _) => return None,
            ("forall" | "exists", [_, variables, body]) => {
                let outer = self.bound.len();
                for variable in variables.items() {
                    let value = self.some_value(&variable[1]);
                    self.bound.push((variable.head().into(), value));
                }
                self.ground(body);
                self.bound.truncate(outer);
                return None;
            }
            ("as" | "_", _) | (_, []) => term.clone(),
            (_, [head, args @ ..]) => {
                let args: Vec<_> = args.iter().map(|arg| self.ground(arg)).collect();
                Sexpr::List([Some(head.clone())].into_iter().chain(args).collect::<Option<_>>()?)
            }
        };
        if self.is_quantified(&instance) {
            return None;
        }
        if !instance.items().is_empty() {
            self.found.push(instance.clone());
        }
        Some(instance)
    }

    fn some_value(&mut self, sort: &Sexpr) -> Option<Sexpr> {
        if sort.name() == "Int" {
            return Some(read_one(&numeral(self.rng.i64(-2..=6))));
        }
        let fitting: Vec<_> = self.constants.iter().filter(|(_, own)| own == sort).collect();
        self.rng.choice(fitting).map(|(name, _)| name.clone())
    }
}
