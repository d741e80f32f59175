//! The paper's preprocessing, and the translation of `**` into `exp`.

mod folding;
mod rewriting;
mod standard_power;
#[cfg(test)]
mod tests;

pub use standard_power::lowered;

use crate::config::Config;
use crate::term::{Term, Terms};

/// The first loop of Alg. 1: constant folding and rewriting, until neither changes anything.
pub fn to_fixpoint(terms: &mut Terms, formulas: &mut [Term], config: &Config) {
    let mut folder = folding::Folder::new();
    loop {
        let before = formulas.to_vec();
        if config.constant_folding {
            terms.rebuild_all(formulas, |terms, term| folder.fold(terms, term));
        }
        if config.rewriting {
            terms.rebuild_all(formulas, rewriting::rewrite);
        }
        if *formulas == before {
            return;
        }
    }
}
