//! The rows of several folders together.

use crate::store::{Fingerprint, Row, ledger::Ledger};
use anyhow::{Result, ensure};
use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

#[derive(Default)]
pub struct Union {
    pub rows: Vec<Row>,
    pub ledger: Ledger,
    /// By suite and instance.
    problems: HashMap<(Arc<str>, Arc<str>), Problem>,
}

/// Indices into the rows.
struct Problem {
    /// A row that knows the expected answer, if any does.
    reference: usize,
    runs: Vec<usize>,
    fingerprint: Option<Fingerprint>,
}

impl Union {
    /// A row that is there already is dropped, and another for the same run is refused.
    pub fn add(&mut self, rows: Vec<Row>, ledger: Ledger) -> Result<()> {
        for (name, digest) in ledger {
            let same = self.ledger.get(&name).is_none_or(|earlier| *earlier == digest);
            ensure!(same, "the instance {}/{} has other contents there", name.0, name.1);
            self.ledger.insert(name, digest);
        }
        let earlier = self.rows.len();
        self.rows.reserve_exact(rows.len());
        for row in rows {
            let (Row { suite, instance, config, .. }, index) = (&row, self.rows.len());
            match self.problems.entry((suite.clone(), instance.clone())) {
                Entry::Vacant(place) => {
                    place.insert(Problem {
                        reference: index,
                        runs: vec![index],
                        fingerprint: row.fingerprint,
                    });
                }
                Entry::Occupied(mut place) => {
                    let Problem { reference, runs, fingerprint } = place.get_mut();
                    // A compact folder has no ledger.
                    ensure!(
                        row.fingerprint.is_none_or(|it| *fingerprint.get_or_insert(it) == it),
                        "the instance {suite}/{instance} has other contents there"
                    );
                    // Within one folder no run occurs twice.
                    let mut others =
                        runs.iter().take_while(|&&at| at < earlier).map(|&at| &self.rows[at]);
                    if let Some(twin) = others.find(|it| it.key() == row.key()) {
                        ensure!(
                            *twin == row,
                            "both have a run of `{config}` on {suite}/{instance}, and the two differ"
                        );
                        continue;
                    }
                    let known = self.rows[*reference].expected;
                    ensure!(
                        known.zip(row.expected).is_none_or(|(known, theirs)| known == theirs),
                        "{suite}/{instance} is expected to be sat in one and unsat in the other"
                    );
                    if known.is_none() {
                        *reference = index;
                    }
                    runs.push(index);
                }
            }
            self.rows.push(row);
        }
        Ok(())
    }
}
