//! The spelling of symbols, strings, lists and sorts.

use crate::term::Sort;
use std::fmt::{self, Display};

/// Whether `byte` may be part of a symbol without bars.
#[inline]
pub fn is_symbol_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let punctuation = b"~!@$%^&*_-+=<>.?/";
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            table[index] |= (index as u8).is_ascii_alphanumeric();
            table[punctuation[index % punctuation.len()] as usize] = true;
            index += 1;
        }
        table
    };
    TABLE[byte as usize]
}

/// A name, between bars if it needs them.
pub struct Symbol<'a>(pub &'a str);

impl Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const RESERVED: &str = "! _ as exists forall lambda let match par BINARY DECIMAL HEXADECIMAL \
            NUMERAL STRING assert check-sat check-sat-assuming declare-const declare-datatype \
            declare-datatypes declare-fun declare-sort declare-sort-parameter define-const define-fun \
            define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment \
            get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value \
            pop push reset reset-assertions set-info set-logic set-option";
        let name = self.0;
        let is_simple = !name.is_empty()
            && name.bytes().all(is_symbol_byte)
            && !name.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit())
            && (!RESERVED.contains(name) || RESERVED.split(' ').all(|word| word != name));
        if is_simple { f.write_str(name) } else { write!(f, "|{name}|") }
    }
}

/// A constructor of `sort`. Its arguments need not tell the parameters of the sort.
pub fn constructor(name: &str, sort: &Sort) -> String {
    match sort {
        Sort::Datatype(datatype) if !datatype.args.is_empty() => {
            format!("(as {} {sort})", Symbol(name))
        }
        _ => Symbol(name).to_string(),
    }
}

/// A string literal.
pub struct Quoted<T>(pub T);

impl<T: Display> Display for Quoted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.to_string().replace('"', "\"\""))
    }
}

/// `items` between parentheses, on one line.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(" "))
}

impl Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::Int => f.write_str("Int"),
            Self::Real => f.write_str("Real"),
            Self::BitVec(width) => write!(f, "(_ BitVec {width})"),
            Self::Datatype(datatype) if datatype.args.is_empty() => {
                Symbol(&datatype.member().name).fmt(f)
            }
            Self::Datatype(datatype) => {
                write!(f, "({}", Symbol(&datatype.member().name))?;
                datatype.args.iter().try_for_each(|arg| write!(f, " {arg}"))?;
                f.write_str(")")
            }
            Self::Uninterpreted(spelling) | Self::Foreign(spelling) => f.write_str(spelling),
            Self::Array(sorts) => write!(f, "(Array {} {})", sorts.0, sorts.1),
        }
    }
}
