//! S-expressions for the oracles, which share no reader with the solver.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Sexpr {
    Atom(String),
    List(Vec<Sexpr>),
}

/// All expressions of `text`, without its comments.
pub fn read(text: &str) -> Vec<Sexpr> {
    let (mut open, mut items, mut rest) = (Vec::new(), Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let past = |from: usize, end| rest[from..].find(end).map_or(rest.len(), |at| from + at + 1);
        let mut length = match first {
            '(' | ')' => 1,
            ';' => past(1, '\n'),
            '|' | '"' => past(1, first),
            _ => rest.find(|c: char| c.is_whitespace() || "();".contains(c)).unwrap_or(rest.len()),
        };
        while first == '"' && rest[length..].starts_with('"') {
            length = past(length + 1, '"');
        }
        match first {
            ';' => {}
            '(' => open.push(std::mem::take(&mut items)),
            ')' => {
                let outer = open.pop().unwrap_or_else(|| panic!("a stray `)` in\n{text}"));
                let list = Sexpr::List(std::mem::replace(&mut items, outer));
                items.push(list);
            }
            _ => items.push(Sexpr::Atom(rest[..length].into())),
        }
        rest = rest[length..].trim_start();
    }
    assert!(open.is_empty(), "a `)` is missing in\n{text}");
    items
}

pub fn read_one(text: &str) -> Sexpr {
    read(text).remove(0)
}

pub fn numeral(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

pub fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// What `define-fun`, `define-fun-rec` or `define-funs-rec` says of one function.
#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub parameters: Sexpr,
    pub sort: Sexpr,
    pub body: Sexpr,
}

impl Sexpr {
    /// Empty for a list.
    pub fn name(&self) -> &str {
        if let Self::Atom(name) = self { name } else { "" }
    }

    /// Empty for an atom.
    pub fn items(&self) -> &[Sexpr] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn head(&self) -> &str {
        self.items().first().map_or("", Self::name)
    }

    /// This expression and all within it.
    pub fn parts(&self) -> Vec<&Sexpr> {
        std::iter::once(self).chain(self.items().iter().flat_map(Self::parts)).collect()
    }

    /// Applies `change` to each list, the inner ones first.
    pub fn rewritten(&self, change: &mut impl FnMut(Vec<Sexpr>) -> Sexpr) -> Sexpr {
        match self {
            Self::Atom(_) => self.clone(),
            Self::List(items) => {
                let items = items.iter().map(|item| item.rewritten(change)).collect();
                change(items)
            }
        }
    }

    /// The functions that this command defines.
    pub fn definitions(&self) -> Vec<Definition> {
        let definition = |signature: &[Sexpr], body: &Sexpr| Definition {
            name: signature[0].name().into(),
            parameters: signature[1].clone(),
            sort: signature[2].clone(),
            body: body.clone(),
        };
        match (self.head(), self.items()) {
            ("define-fun" | "define-fun-rec", [_, signature @ .., body]) => {
                vec![definition(signature, body)]
            }
            ("define-funs-rec", [_, signatures, bodies]) => {
                let pairs = signatures.items().iter().zip(bodies.items());
                pairs.map(|(signature, body)| definition(signature.items(), body)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl std::ops::Index<usize> for Sexpr {
    type Output = Sexpr;

    fn index(&self, index: usize) -> &Sexpr {
        &self.items()[index]
    }
}

impl fmt::Display for Sexpr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => f.write_str(name),
            Self::List(items) => write!(f, "({})", joined(items)),
        }
    }
}
