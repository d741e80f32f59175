//! What a client's functions mean, by their axioms or their recursion.

mod known;
mod recognition;
#[cfg(test)]
mod tests;
mod wrappers;

pub use known::Definitions;

use crate::check::Options;
use crate::quantifiers::Problem;
use crate::term::Terms;

pub fn recognise(terms: &mut Terms, problem: &Problem, options: &Options) -> Definitions {
    let mut definitions = Definitions::default();
    if options.config.definitions {
        recognition::powers(terms, problem, options).into_iter().for_each(|it| definitions.add(it));
        wrappers::add_all(terms, problem, &mut definitions);
        definitions.log(terms, options);
    }
    definitions
}
