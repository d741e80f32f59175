//! Reads one line of a list: `[NAME:] x(n) = TERM ; SOLUTION [; CONDITION]… [; right|wrong]`.

use super::claim::{Claim, Condition, Expr, Fault, Kind, Verdict};
use dashu_int::IBig;

/// Keeps every recursion over an [`Expr`] far from the end of the stack.
const MAX_DEPTH: usize = 100;

/// Parses a line whose comment has been removed.
pub fn parse(line: &str) -> Result<Claim, Fault> {
    let chars = line.chars().map(plain).collect();
    Parser { chars, at: 0, depth: 0, function: String::new() }.claim()
}

/// Formulas are often pasted from typeset text.
fn plain(c: char) -> char {
    match c {
        '−' | '–' => '-',
        '·' | '×' | '⋅' => '*',
        _ => c,
    }
}

const RELATIONS: [(&str, &str); 10] = [
    ("<=", "<="),
    (">=", ">="),
    ("!=", "distinct"),
    ("==", "="),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "distinct"),
    ("<", "<"),
    (">", ">"),
    ("=", "="),
];

struct Parser {
    chars: Vec<char>,
    at: usize,
    depth: usize,
    function: String,
}

impl Parser {
    fn claim(mut self) -> Result<Claim, Fault> {
        let name = self.name()?;
        self.function = self.identifier("a recurrence such as `x(n) = 2*x(n-1)`")?;
        self.expect("(")?;
        let index = self.identifier("the index variable, as in `x(n)`")?;
        if !self.eat(")") {
            return self.expected("`)`: the left side must have the form `x(n)`");
        }
        self.expect("=")?;
        let step = self.sum()?;
        if !self.eat(";") {
            return self.expected("an operator, or `;` and the claimed solution");
        }
        let solution = self.sum()?;
        let (mut conditions, mut verdict) = (Vec::new(), None);
        while self.eat(";") && self.peek().is_some() && verdict.is_none() {
            verdict = self.verdict();
            if verdict.is_none() {
                conditions.push(self.condition()?);
            }
        }
        if self.peek().is_some() {
            let last = "the end of the line after `right` or `wrong`";
            return self.expected(if verdict.is_some() { last } else { "an operator or `;`" });
        }
        Ok(Claim { name, function: self.function, index, step, solution, conditions, verdict })
    }

    fn name(&mut self) -> Result<Option<String>, Fault> {
        if !self.chars.iter().take_while(|&&c| c != '=').any(|&c| c == ':') {
            return Ok(None);
        }
        self.peek();
        let name = self.take(|c| c.is_alphanumeric() || "-_".contains(c));
        if name.is_empty() || !self.eat(":") {
            return self.expected("a name made of letters, digits, `-` and `_`, then `:`");
        }
        Ok(Some(name))
    }

    fn verdict(&mut self) -> Option<Verdict> {
        let start = self.at;
        match self.take(char::is_alphanumeric).to_lowercase().as_str() {
            "right" => Some(Verdict::Right),
            "wrong" => Some(Verdict::Wrong),
            _ => {
                self.at = start;
                None
            }
        }
    }

    fn condition(&mut self) -> Result<Condition, Fault> {
        let left = self.sum()?;
        match RELATIONS.iter().find(|(spelling, _)| self.eat(spelling)) {
            Some(&(_, relation)) => Ok(Condition { left, relation, right: self.sum()? }),
            None => self.expected("a condition such as `a > 1`, or `right` or `wrong`"),
        }
    }

    fn sum(&mut self) -> Result<Expr, Fault> {
        self.chain(["+", "-"], Self::product, Kind::Negated, Kind::Sum)
    }

    fn product(&mut self) -> Result<Expr, Fault> {
        self.chain(["*", "/"], Self::signed, Kind::Reciprocal, Kind::Product)
    }

    /// Operands joined by an operator or its inverse.
    fn chain(
        &mut self,
        [operator, inverse]: [&str; 2],
        operand: fn(&mut Self) -> Result<Expr, Fault>,
        invert: fn(Box<Expr>) -> Kind,
        join: fn(Vec<Expr>) -> Kind,
    ) -> Result<Expr, Fault> {
        let mut operands = vec![operand(self)?];
        loop {
            if self.eat(operator) {
                operands.push(operand(self)?);
            } else if self.eat(inverse) {
                let next = operand(self)?;
                operands.push(Expr { column: next.column, kind: invert(Box::new(next)) });
            } else if operands.len() == 1 {
                return Ok(operands.remove(0));
            } else {
                return Ok(Expr { column: operands[0].column, kind: join(operands) });
            }
        }
    }

    fn signed(&mut self) -> Result<Expr, Fault> {
        let column = self.column();
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Fault::at(column, format!("nested more than {MAX_DEPTH} levels deep"));
        }
        let kind = if self.eat("-") {
            Kind::Negated(Box::new(self.signed()?))
        } else if self.eat("+") {
            self.signed()?.kind
        } else {
            let base = Expr { column, kind: self.atom()? };
            if self.eat("^") || self.eat("**") {
                Kind::Power(Box::new(base), Box::new(self.signed()?))
            } else {
                base.kind
            }
        };
        self.depth -= 1;
        Ok(Expr { column, kind })
    }

    fn atom(&mut self) -> Result<Kind, Fault> {
        let column = self.column();
        if self.peek().is_some_and(|c| c.is_ascii_digit()) {
            return self.number();
        }
        if self.eat("(") {
            return Ok(self.closed()?.kind);
        }
        let name = self.identifier("a number, a variable or `(`")?;
        let function = self.function.clone();
        match (self.eat("("), name == function) {
            (true, true) => Ok(Kind::Call(Box::new(self.closed()?))),
            (false, false) => Ok(Kind::Variable(name)),
            (false, true) => Fault::at(column, format!("`{name}` needs an argument")),
            (true, false) => Fault::at(
                column,
                format!("unknown function `{name}`: only `{function}` takes an argument"),
            ),
        }
    }

    fn closed(&mut self) -> Result<Expr, Fault> {
        let inner = self.sum()?;
        if self.eat(")") { Ok(inner) } else { self.expected("an operator or `)`") }
    }

    fn number(&mut self) -> Result<Kind, Fault> {
        let column = self.column();
        let text = self.take(|c| c.is_ascii_digit() || c == '.');
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let Ok(digits) = format!("{whole}{decimals}").parse::<IBig>() else {
            return Fault::at(column, format!("`{text}` is not a number"));
        };
        if decimals.is_empty() {
            return Ok(Kind::Number(digits));
        }
        let expr = |kind| Expr { column, kind };
        let scale = expr(Kind::Number(IBig::from(10).pow(decimals.len())));
        Ok(Kind::Product(vec![expr(Kind::Number(digits)), expr(Kind::Reciprocal(scale.into()))]))
    }

    fn identifier(&mut self, what: &str) -> Result<String, Fault> {
        if !self.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
            return self.expected(what);
        }
        Ok(self.take(|c| c.is_ascii_alphanumeric() || c == '_'))
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.chars[self.at..].iter().take_while(|&&c| wanted(c)).collect();
        self.at += taken.chars().count();
        taken
    }

    /// Skips white space, and shows the next character.
    fn peek(&mut self) -> Option<char> {
        self.take(char::is_whitespace);
        self.chars.get(self.at).copied()
    }

    fn column(&mut self) -> usize {
        self.peek();
        self.at + 1
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek();
        let token: Vec<char> = token.chars().collect();
        let found = self.chars[self.at..].starts_with(&token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { self.expected(&format!("`{token}`")) }
    }

    fn expected<T>(&mut self, what: &str) -> Result<T, Fault> {
        let found = self.peek().map_or("the end of the line".into(), |c| format!("`{c}`"));
        Fault::at(self.column(), format!("expected {what}, found {found}"))
    }
}
