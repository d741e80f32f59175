//! Shrinks a set of literals that is refuted, so that its clause rules out many cases.

use crate::term::Term;

/// A subset of `literals` that `is_refuted` has accepted, as it has all of them. It prefers the
/// earlier ones, and asks about k·log n times to find k.
pub fn least_refuted(literals: &[Term], mut is_refuted: impl FnMut(&[Term]) -> bool) -> Vec<Term> {
    // `needed` and `rest` together are refuted.
    let (mut needed, mut rest) = (Vec::new(), literals);
    while !rest.is_empty() && !is_refuted(&needed) {
        let (mut too_few, mut enough) = (0, rest.len());
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            match is_refuted(&[&needed[..], &rest[..middle]].concat()) {
                true => enough = middle,
                false => too_few = middle,
            }
        }
        needed.push(rest[too_few]);
        rest = &rest[..too_few];
    }
    needed
}
