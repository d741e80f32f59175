//! Sums of the numbers that nodes give.

/// No carry exceeds the sum of a node's coefficients, so none can overflow.
pub const MAX_COEFFICIENT_BITS: usize = 100;

/// A constant, and the numbers of earlier nodes with their coefficients.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub constant: i128,
    pub terms: Vec<(usize, i128)>,
}

impl Linear {
    pub fn of(node: usize) -> Self {
        Self { constant: 0, terms: vec![(node, 1)] }
    }

    pub fn plus(&self, constant: i128) -> Self {
        Self { constant: self.constant + constant, ..self.clone() }
    }

    pub fn plus_times(&self, factor: i128, other: &Self) -> Option<Self> {
        let add = |sum: &mut i128, by: i128| {
            *sum = sum.checked_add(by.checked_mul(factor)?)?;
            (sum.unsigned_abs() >> MAX_COEFFICIENT_BITS == 0).then_some(())
        };
        let mut sum = self.clone();
        add(&mut sum.constant, other.constant)?;
        for &(node, by) in &other.terms {
            let found = sum.terms.binary_search_by_key(&node, |&(own, _)| own);
            let at =
                found.inspect_err(|&at| sum.terms.insert(at, (node, 0))).unwrap_or_else(|at| at);
            add(&mut sum.terms[at].1, by)?;
        }
        sum.terms.retain(|&(_, by)| by != 0);
        Some(sum)
    }

    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.plus_times(-1, other)
    }

    /// All nodes within a sum are natural.
    pub fn is_natural(&self) -> bool {
        self.constant >= 0 && self.terms.iter().all(|&(_, by)| by > 0)
    }
}
