//! Terms as text whose size follows the DAG: a large shared subterm gets a `let`.

use super::syntax::constructor;
use super::{Symbol, Valued};
use crate::language::Error;
use crate::language::limits::{MAX_PRINTED_BYTES, exceeded};
use crate::limits::deep;
use crate::term::{Map, Op, Term, Terms, Value};
use crate::term::{Origin, Sort};

/// A shared subterm with at most this many nodes reads better when it is repeated.
const MAX_REPEATED_SIZE: usize = 12;

/// `root` in SMT-LIB. `exp` is kept, though no standard logic has it.
pub fn term(terms: &Terms, root: Term) -> Result<String, Error> {
    let mut printer = Printer { terms, prefix: unused_prefix(terms, root), text: String::new() };
    printer.scope(root)?;
    Ok(printer.text)
}

/// The command that defines functions by these axioms of a [`Definition`](crate::term::Definition).
pub fn recursive_group(terms: &Terms, axioms: &[Term]) -> Result<String, Error> {
    let functions = axioms.iter().map(|&axiom| recursive_function(terms, axiom));
    let (heads, bodies): (Vec<_>, Vec<_>) = functions.collect::<Result<_, _>>()?;
    Ok(format!("(define-funs-rec {} {})", super::list(heads), super::list(bodies)))
}

/// The head and the body of one such function.
pub(super) fn recursive_function(terms: &Terms, axiom: Term) -> Result<(String, String), Error> {
    let mut printer = Printer { terms, prefix: unused_prefix(terms, axiom), text: String::new() };
    let (parameters, call, body) = terms.defining_equation(axiom);
    let head =
        format!("({} {} {})", head(terms, call), printer.declared(parameters), terms.sort(call));
    printer.scope(body).map(|()| (head, printer.text))
}

/// Like [`term`], but a term that is too large gives the text of that error.
pub fn for_log(terms: &Terms, root: Term) -> String {
    term(terms, root).unwrap_or_else(|error| error.to_string())
}

/// A start for generated names that no symbol in `root` has.
fn unused_prefix(terms: &Terms, root: Term) -> String {
    unused_stem(b't', names_in(terms, terms.subterms(&[root], |_| true)))
}

pub(super) fn names_in(terms: &Terms, parts: Vec<Term>) -> impl Iterator<Item = &[u8]> {
    parts.into_iter().filter_map(|part| {
        let (Op::Var(symbol) | Op::Apply(symbol)) = terms.op(part) else { return None };
        Some(terms.declaration(symbol).name.as_bytes())
    })
}

/// `letter` with more exclamation marks than follow it in any of `names`.
pub(super) fn unused_stem<'n>(letter: u8, names: impl Iterator<Item = &'n [u8]>) -> String {
    let marks = names.filter_map(|name| name.strip_prefix(&[letter]));
    let most = marks.map(|rest| rest.iter().take_while(|&&byte| byte == b'!').count()).max();
    format!("{}{}", char::from(letter), "!".repeat(most.unwrap_or(0) + 1))
}

struct Printer<'a> {
    terms: &'a Terms,
    prefix: String,
    text: String,
}

impl Printer<'_> {
    /// Prints the whole term or a quantifier's body, since a `let` cannot leave its quantifier.
    fn scope(&mut self, root: Term) -> Result<(), Error> {
        let shared = self.shared(root);
        for &term in &shared {
            self.text += &format!("(let (({}{} ", self.prefix, term.index());
            self.node(term, &shared)?;
            self.text += ")) ";
        }
        self.node(root, &shared)?;
        self.text += &")".repeat(shared.len());
        Ok(())
    }

    /// The subterms that get a name in the scope of `root`, arguments first.
    fn shared(&self, root: Term) -> Vec<Term> {
        let is_binder = |term| matches!(self.terms.op(term), Op::Forall | Op::Exists);
        let args = |term| if is_binder(term) { &[] } else { self.terms.args(term) };
        let mut uses: Map<Term, usize> = Map::default();
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            let count = uses.entry(term).or_default();
            *count += 1;
            if *count == 1 {
                pending.extend_from_slice(args(term));
            }
        }
        let mut parts: Vec<Term> = uses.keys().copied().collect();
        parts.sort_unstable();
        let mut sizes: Map<Term, usize> = Map::default();
        parts.retain(|&term| {
            let size = 1 + args(term).iter().map(|arg| sizes[arg]).sum::<usize>();
            let is_named = uses[&term] > 1 && (size > MAX_REPEATED_SIZE || is_binder(term));
            sizes.insert(term, if is_named { 1 } else { size });
            is_named
        });
        parts
    }

    fn declared(&self, variables: &[Term]) -> String {
        let declare =
            |&var: &Term| format!("({}{} {})", self.prefix, var.index(), self.terms.sort(var));
        super::list(variables.iter().map(declare))
    }

    fn name(&mut self, term: Term) {
        self.text += &format!("{}{}", self.prefix, term.index());
    }

    fn node(&mut self, term: Term, shared: &[Term]) -> Result<(), Error> {
        if self.text.len() > MAX_PRINTED_BYTES {
            return Err(exceeded(MAX_PRINTED_BYTES, "bytes in a printed term"));
        }
        let (terms, args) = (self.terms, self.terms.args(term));
        if matches!(terms.op(term), Op::Var(symbol) if terms.declaration(symbol).is_bound()) {
            self.name(term);
            return Ok(());
        }
        if args.is_empty() {
            self.text += &head(terms, term);
            return Ok(());
        }
        self.text += "(";
        self.text += &head(terms, term);
        if let Some(quantifier) = terms.as_quantifier(term) {
            self.text += &format!(" {} ", self.declared(&quantifier.variables));
            self.text += if quantifier.patterns.is_empty() { "" } else { "(! " };
            deep(|| self.scope(quantifier.body))?;
            for pattern in &quantifier.patterns {
                self.text += " :pattern (";
                for (index, &part) in pattern.iter().enumerate() {
                    self.text += if index > 0 { " " } else { "" };
                    deep(|| self.scope(part))?;
                }
                self.text += ")";
            }
            self.text += if quantifier.patterns.is_empty() { "" } else { ")" };
        } else {
            for &arg in args {
                self.text += " ";
                match shared.binary_search(&arg) {
                    Ok(_) => self.name(arg),
                    Err(_) => deep(|| self.node(arg, shared))?,
                }
            }
        }
        self.text += ")";
        Ok(())
    }
}

fn head(terms: &Terms, term: Term) -> String {
    let constant = |value| Valued(&value, terms.sort(term)).to_string();
    let name = match terms.op(term) {
        Op::Bool(value) => return value.to_string(),
        Op::Int(_) => return constant(Value::Int(terms.as_int(term).cloned().unwrap_or_default())),
        Op::Real(_) => {
            return constant(Value::Real(terms.as_real(term).cloned().unwrap_or_default()));
        }
        Op::Var(symbol) | Op::Apply(symbol) => {
            let declaration = terms.declaration(symbol);
            return match (&declaration.origin, declaration.parameters.first()) {
                (Origin::Free | Origin::Bound | Origin::Selector(..), _) => {
                    Symbol(&declaration.name).to_string()
                }
                (&Origin::Element(number), _) => constant(Value::Element(number)),
                (Origin::Constructor(_), _) => constructor(&declaration.name, &declaration.sort),
                (&Origin::Tester(number), Some(Sort::Datatype(datatype))) => {
                    format!("(_ is {})", Symbol(&datatype.member().constructors[number].name))
                }
                _ => declaration.name.to_string(),
            };
        }
        Op::ConstArray => return format!("(as const {})", terms.sort(term)),
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Eq => "=",
        Op::Distinct => "distinct",
        Op::Ite => "ite",
        Op::Le => "<=",
        Op::Lt => "<",
        Op::Add => "+",
        Op::Mul => "*",
        Op::Neg => "-",
        Op::Abs => "abs",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::RealDiv => "/",
        Op::ToReal => "to_real",
        Op::ToInt => "to_int",
        Op::Exp => "exp",
        Op::Pow => "**",
        Op::Select => "select",
        Op::Store => "store",
        Op::Forall => "forall",
        Op::Exists => "exists",
        Op::Patterned | Op::Pattern => "!",
    };
    name.to_owned()
}
