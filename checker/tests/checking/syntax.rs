//! S-expressions and their values, without any of the checker's code.

use dashu_base::{Abs, DivRemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Leaf(String),
    List(Vec<Tree>),
}

pub fn parse(text: &str) -> Vec<Tree> {
    let code = Vec::from_iter(text.lines().filter(|line| !line.starts_with(';'))).join(" ");
    let mut open = vec![Vec::new()];
    for token in code.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let tree = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => Tree::List(open.pop().unwrap()),
            _ => Tree::Leaf(token.into()),
        };
        open.last_mut().unwrap().push(tree);
    }
    open.remove(0)
}

impl Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(word) => f.write_str(word),
            Self::List(items) => {
                write!(f, "({})", Vec::from_iter(items.iter().map(Self::to_string)).join(" "))
            }
        }
    }
}

impl Tree {
    pub fn items(&self) -> &[Tree] {
        match self {
            Self::Leaf(_) => &[],
            Self::List(items) => items,
        }
    }

    /// A truth value is 0 or 1, and a division by zero gives `by_zero`.
    pub fn value(&self, values: &[(String, RBig)], by_zero: i32) -> RBig {
        let [Tree::Leaf(head), args @ ..] = self.items() else {
            let word = self.to_string();
            let known =
                values.iter().find(|(name, _)| *name == word).map(|(_, value)| value.clone());
            return known
                .unwrap_or_else(|| word.replace("true", "1").parse::<i32>().unwrap().into());
        };
        let args = Vec::from_iter(args.iter().map(|arg| arg.value(values, by_zero)));
        let chain = |holds: fn(&RBig, &RBig) -> bool| {
            u8::from(args.windows(2).all(|p| holds(&p[0], &p[1]))).into()
        };
        match (head.as_str(), &args[..]) {
            ("and" | "*", _) => args.iter().fold(RBig::ONE, |product, arg| product * arg),
            ("+", _) => args.iter().fold(RBig::ZERO, |sum, arg| sum + arg),
            ("-", [x]) => -x,
            ("-", [x, y]) => x - y,
            ("=", _) => chain(RBig::eq),
            ("distinct", [_, _]) => chain(RBig::ne),
            ("<=", _) => chain(RBig::le),
            ("<", _) => chain(RBig::lt),
            (">=", _) => chain(RBig::ge),
            (">", _) => chain(RBig::gt),
            ("/" | "div" | "mod", [_, d]) if d.is_zero() => by_zero.into(),
            ("/", [x, y]) => x / y,
            ("div", [a, d]) => a.floor().div_rem_euclid(d.floor()).0.into(),
            ("mod", [a, d]) => a.floor().div_rem_euclid(d.floor()).1.into(),
            ("to_int", [x]) => x.floor().into(),
            ("exp", [b, n]) => {
                (0..i32::try_from(n.floor().abs()).unwrap()).fold(RBig::ONE, |power, _| power * b)
            }
            ("int.log2", [n]) => (1..).take_while(|&k| IBig::ONE << k <= n.floor()).count().into(),
            _ => panic!("{self}"),
        }
    }
}
