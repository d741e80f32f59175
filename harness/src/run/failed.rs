//! `--rerun-failed`: which runs are done again.

use crate::{
    exec::Job,
    store::{Row, Status},
};
use std::collections::HashSet;

/// Takes out the rows of `jobs` that ended with one of `statuses`. A contested answer stays, or
/// repeating its run could make a wrong answer disappear.
pub fn take(rows: &mut Vec<Row>, jobs: &[Vec<Job>], statuses: &[Status]) -> Vec<Row> {
    let planned: HashSet<_> = jobs.iter().flatten().map(Job::key).collect();
    let mut contested = contested(rows).into_iter();
    let has_failed = |row: &Row| statuses.contains(&row.status) && planned.contains(&row.key());
    rows.extract_if(.., |row| contested.next() == Some(false) && has_failed(row)).collect()
}

/// For each row, whether evidence, an expected answer or another run contradicts what it printed.
fn contested(rows: &[Row]) -> Vec<bool> {
    let mut given = HashSet::new();
    for row in rows {
        given.extend(
            row.given().chain(row.shown()).map(|answer| (&row.suite, &row.instance, answer)),
        );
    }
    let is_contested = |row: &Row| {
        row.given().any(|(check, answer)| {
            let other = answer.opposite();
            row.expected_at(check) == Some(other)
                || given.contains(&(&row.suite, &row.instance, (check, other)))
        })
    };
    rows.iter().map(|row| row.has_invalid_evidence() || is_contested(row)).collect()
}
