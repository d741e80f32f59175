//! A script for Z3 that has a printed model in place of its declarations.
//!
//! Z3 lets nobody define division by zero or a selector. So those definitions get other names, and
//! the operators are routed through them. What the model lacks stays open for Z3 to choose.

use super::sexpr::{Definition, Sexpr, joined, read, read_one};

/// The operators as docs/solver.md defines them. The soak writes `^` for powers of reals only.
const OPERATORS: &str = "
(declare-fun our.div0 (Int Int) Int)
(declare-fun our.mod0 (Int Int) Int)
(declare-fun our./0 (Real Real) Real)
(define-fun our.div ((a Int) (b Int)) Int (ite (= b 0) (our.div0 a 0) (div a b)))
(define-fun our.mod ((a Int) (b Int)) Int (ite (= b 0) (our.mod0 a 0) (mod a b)))
(define-fun our./ ((a Real) (b Real)) Real (ite (= b 0.0) (our./0 a 0.0) (/ a b)))
(define-fun our.** ((b Int) (n Int)) Int (ite (and (= b 0) (< n 0)) (our.div0 1 0) (** b n)))
(define-fun our.^ ((b Real) (n Int)) Real
  (ite (= b 0.0) (ite (< n 0) (our./0 1.0 0.0) (ite (= n 0) 1.0 0.0)) (^ b n)))
(define-fun our.exp ((b Int) (n Int)) Int (** b (abs n)))
(define-fun-rec our.int.log2 ((n Int)) Int (ite (<= n 1) 0 (+ 1 (our.int.log2 (div n 2)))))";

/// What the solver printed after `sat`.
pub struct Printed<'a> {
    pub model: &'a Sexpr,
    /// All replies as text, for the comments that list universes.
    pub output: &'a str,
    /// Each says that a term has the value from `get-value`.
    pub equations: &'a [String],
}

pub struct Pasted {
    /// The sorts and the model, and nothing else of the script.
    pub model_alone: String,
    pub definitions: String,
    pub assertions: String,
    pub equations: String,
}

pub fn paste(script: &str, printed: &Printed) -> Pasted {
    let is_datatype = |command: &&Sexpr| command.head().starts_with("declare-datatype");
    let (carriers, model): (Vec<_>, Vec<_>) = printed.model.items().iter().partition(is_datatype);
    let mut script = in_force(read(script));
    script.retain(|it| it.head() != "declare-sort" || carriers.iter().all(|own| own[1] != it[1]));
    let equations = read_one(&format!("(and true {})", printed.equations.join(" ")));
    let sorts = Sorts::new(&script, printed, &equations);
    let datatypes: Vec<&Sexpr> = script.iter().filter(is_datatype).chain(carriers).collect();
    let preamble = sorts.declarations() + &joined(datatypes.iter().map(|&d| sorts.apply(d)));

    let is_reserved = |name: &str| {
        let mut parts = datatypes.iter().flat_map(|datatype| datatype.parts());
        ["div0", "mod0", "/0"].contains(&name) || parts.any(|part| part.head() == name)
    };
    let given: Vec<String> = model.iter().copied().flat_map(introduced).collect();
    let own: Vec<String> = script.iter().flat_map(introduced).collect();
    let mut routed = vec!["div", "mod", "/", "**", "^", "exp", "int.log2"];
    routed.retain(|name| !own.iter().any(|own| own == name));
    routed.extend(given.iter().map(String::as_str).filter(|name| is_reserved(name)));
    let route = |term: &Sexpr| route(&sorts.apply(term), &routed);

    let (mut alone, mut commands) = (Vec::new(), Vec::new());
    for command in model {
        let mut items = sorts.apply(command).items().to_vec();
        if command.head() == "define-fun" && is_reserved(items[1].name()) {
            items[1] = Sexpr::Atom(format!("our.{}", items[1]));
            commands.push(Sexpr::List(items.clone()));
        } else {
            commands.push(route(command));
        }
        alone.push(Sexpr::List(items));
    }
    let (mut assertions, mut axioms) = (Vec::new(), String::new());
    for command in script.iter().filter(|command| !is_datatype(command)).map(route) {
        let group = command.definitions();
        // Z3 unfolds no recursive constant.
        let is_axiom = |f: &Definition| given.contains(&f.name) || f.parameters.items().is_empty();
        match command.head() {
            "assert" => assertions.push(command[1].to_string()),
            "define-fun-rec" | "define-funs-rec" if group.iter().any(is_axiom) => {
                for function in &group {
                    if given.contains(&function.name) {
                        assertions.push(axiom(function));
                    } else {
                        commands.push(declaration(function));
                        axioms += &format!("(assert {})\n", axiom(function));
                    }
                }
            }
            _ => commands.push(command),
        }
    }
    commands.extend(read(OPERATORS));
    let (assertions, equations) =
        (format!("(and true {})", assertions.join("\n")), route(&equations));
    let mut ordered = Ordered { commands: &commands, seen: Vec::new(), text: String::new() };
    let uses = read(&format!("{axioms} {assertions} {equations}"));
    uses.iter().for_each(|term| ordered.define_names_in(term));
    Pasted {
        model_alone: format!("{preamble}\n{}\n", joined(alone)),
        definitions: format!("{preamble}\n{}{axioms}", ordered.text),
        assertions,
        equations: equations.to_string(),
    }
}

/// The commands that no `pop` has taken back.
fn in_force(script: Vec<Sexpr>) -> Vec<Sexpr> {
    let (mut commands, mut levels) = (Vec::new(), Vec::new());
    for command in script {
        match command.head() {
            "push" => levels.push(commands.len()),
            "pop" => commands.truncate(levels.pop().unwrap()),
            _ => commands.push(command),
        }
    }
    commands
}

fn introduced(command: &Sexpr) -> Vec<String> {
    match command.head() {
        "declare-const" | "declare-fun" => vec![command[1].name().into()],
        _ => command.definitions().into_iter().map(|function| function.name).collect(),
    }
}

fn route(term: &Sexpr, operators: &[&str]) -> Sexpr {
    let is_positive = |term: &Sexpr| term.name().parse().is_ok_and(|value: f64| value > 0.0);
    term.rewritten(&mut |mut items| {
        // Once its functions are defined, Z3 may refuse a pattern.
        if items.iter().any(|item| item.name() == ":pattern") {
            return items.swap_remove(1);
        }
        let is_specified = match (items.first().map_or("", Sexpr::name), &items[..]) {
            ("div" | "mod" | "/", [_, _, divisor]) => is_positive(divisor),
            ("**" | "^", [_, base, _]) => is_positive(base),
            (head, _) => !operators.contains(&head),
        };
        if !is_specified {
            items[0] = Sexpr::Atom(format!("our.{}", items[0]));
        }
        Sexpr::List(items)
    })
}

fn declaration(Definition { name, parameters, sort, .. }: &Definition) -> Sexpr {
    let sorts = joined(parameters.items().iter().map(|parameter| &parameter[1]));
    read_one(&format!("(declare-fun {name} ({sorts}) {sort})"))
}

fn axiom(Definition { name, parameters, body, .. }: &Definition) -> String {
    match joined(parameters.items().iter().map(Sexpr::head)).as_str() {
        "" => format!("(= {name} {body})"),
        args => format!("(forall {parameters} (= ({name} {args}) {body}))"),
    }
}

/// Puts each definition before its uses. Of two commands for one name, the first counts.
struct Ordered<'a> {
    commands: &'a [Sexpr],
    seen: Vec<usize>,
    text: String,
}

impl Ordered<'_> {
    fn define_names_in(&mut self, term: &Sexpr) {
        let names: Vec<Vec<String>> = self.commands.iter().map(introduced).collect();
        for part in term.parts() {
            let index = names.iter().position(|names| names.iter().any(|n| n == part.name()));
            if let Some(index) = index.filter(|index| !self.seen.contains(index)) {
                self.seen.push(index);
                self.define_names_in(&self.commands[index]);
                self.text += &format!("{}\n", self.commands[index]);
            }
        }
    }
}

/// Each uninterpreted sort becomes a datatype, which keeps its elements distinct and fixes its
/// size: an enumeration if the model lists the universe, and otherwise a copy of the integers.
struct Sorts(Vec<Universe>);

struct Universe {
    sort: Sexpr,
    elements: Vec<Sexpr>,
    is_finite: bool,
}

impl Sorts {
    fn new(script: &[Sexpr], printed: &Printed, equations: &Sexpr) -> Self {
        let parts: Vec<&Sexpr> =
            script.iter().chain([printed.model, equations]).flat_map(Sexpr::parts).collect();
        let mut universes: Vec<Universe> = Vec::new();
        for declared in script.iter().filter(|command| command.head() == "declare-sort") {
            let is_instance = |part: &Sexpr| match declared[2].name() {
                "0" => *part == declared[1],
                _ => part.head() == declared[1].name(),
            };
            for &sort in parts.iter().filter(|part| is_instance(part)) {
                if universes.iter().any(|known| known.sort == *sort) {
                    continue;
                }
                let start = format!("; universe of {sort}:");
                let list = printed.output.lines().find_map(|line| line.trim().strip_prefix(&start));
                let values = parts.iter().filter(|part| part.head() == "as" && part[2] == *sort);
                let elements =
                    list.map_or_else(|| values.map(|&value| value.clone()).collect(), read);
                universes.push(Universe {
                    sort: sort.clone(),
                    elements,
                    is_finite: list.is_some(),
                });
            }
        }
        Self(universes)
    }

    fn declarations(&self) -> String {
        let declaration = |(at, universe): (usize, &Universe)| {
            let constructors = match universe.is_finite {
                true => {
                    joined((0..universe.elements.len()).map(|index| format!("(our.{at}.{index})")))
                }
                false => format!("(our.{at} (our.{at}.index Int))"),
            };
            format!("(declare-datatype our.sort.{at} ({constructors}))\n")
        };
        self.0.iter().enumerate().map(declaration).collect()
    }

    /// An abstract value outside its universe stays, for Z3 to complain of.
    fn apply(&self, term: &Sexpr) -> Sexpr {
        for (at, Universe { sort, elements, is_finite }) in self.0.iter().enumerate() {
            match elements.iter().position(|element| element == term) {
                Some(index) if *is_finite => return read_one(&format!("our.{at}.{index}")),
                Some(index) => return read_one(&format!("(our.{at} {index})")),
                None if sort == term => return read_one(&format!("our.sort.{at}")),
                None => {}
            }
        }
        match term {
            Sexpr::Atom(_) => term.clone(),
            Sexpr::List(items) => Sexpr::List(items.iter().map(|item| self.apply(item)).collect()),
        }
    }
}
