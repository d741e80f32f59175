//! The script that a certificate is about, for assertions that did not come from one.

use super::forms::Forms;
use super::reach::Reading;
use crate::language::{Error, Operator};
use crate::print::{self, Symbol, list};
use crate::term::{Declaration, Map, Op, Set, Sort, Term, Terms};

/// `formulas` in a pool of their own, where no two symbols share a name, and their script. Those
/// that the checker could not read are left out.
pub fn restate(terms: &Terms, formulas: &[Term]) -> Result<(Terms, Vec<Term>, String), Error> {
    let (mut forms, mut reading) = (Forms::new(), Reading::new(terms));
    let mut formulas = super::with_definitions(terms, formulas);
    formulas.retain(|&formula| reading.import(&mut forms, formula).is_ok());
    let mut terms = terms.extract(&mut formulas);
    let (mut names, mut renamed) = (Set::default(), Map::default());
    let (mut sorts, mut declarations) = (Vec::new(), String::new());
    terms.rebuild_all(&mut formulas, |terms, term| {
        if let sort @ Sort::Uninterpreted(_) = terms.sort(term)
            && !sorts.contains(sort)
        {
            sorts.push(sort.clone());
        }
        let (Op::Var(symbol) | Op::Apply(symbol)) = terms.op(term) else { return term };
        let old = terms.declaration(symbol).clone();
        if !old.is_free() {
            return term;
        }
        let symbol = *renamed.entry(symbol).or_insert_with(|| {
            let name = unique(&old.name, &mut names);
            declarations += &format!(
                "(declare-fun {} {} {})\n",
                Symbol(&name),
                list(&old.parameters),
                old.sort
            );
            terms.declare(Declaration { name: name.into(), ..old })
        });
        let args = terms.owned_args(term);
        terms.make(if args.is_empty() { Op::Var(symbol) } else { Op::Apply(symbol) }, &args)
    });
    let admit = |sort: &Sort| super::admit_name(sort.to_string().trim_matches('|').as_bytes());
    sorts.iter().try_for_each(admit).map_err(|lack| Error::NoProof(lack.to_string()))?;
    let mut script =
        String::from_iter(sorts.iter().map(|sort| format!("(declare-sort {sort} 0)\n")))
            + &declarations;
    for &formula in &formulas {
        script += &format!("(assert {})\n", print::term(&terms, formula)?);
    }
    // The definitions of the old symbols stay behind.
    let terms = terms.extract(&mut formulas);
    Ok((terms, formulas, script + "(check-sat)\n"))
}

fn unique(name: &str, taken: &mut Set<String>) -> String {
    let mut name = name.replace(|c: char| c == '|' || c == '\\' || c.is_control(), "_");
    if Operator::named(name.as_bytes()).is_some() || ["true", "false"].contains(&&*name) {
        name.push('!');
    }
    while !taken.insert(name.clone()) {
        name += &format!("!{}", taken.len());
    }
    name
}
