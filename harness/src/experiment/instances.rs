//! A suite's instances.

use super::{
    expected::AnswerList,
    stamp::{Stamp, digest},
};
use crate::{
    problem::{self, Checks},
    store::Answers,
};
use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, path::Path, sync::Arc};

/// One problem.
#[derive(Serialize, Deserialize)]
pub struct Instance {
    /// Its path inside the suite.
    pub name: String,
    pub checks: Checks,
    /// Whether solvers need a copy, since it is compressed or marks its encoding.
    pub is_packed: bool,
    /// A hash of its contents.
    pub digest: String,
    pub stamp: Stamp,
}

impl Instance {
    pub fn path(&self) -> &Path {
        &self.stamp.path
    }

    /// What a row holds beside the first expected answer: nothing, if there is just one check.
    pub fn expected_answers(&self) -> Answers {
        let all = &self.checks.expected;
        all.iter().copied().filter(|_| all.len() > 1).collect()
    }
}

/// Keeps `count` names. The choice depends on nothing else, and includes every smaller one.
pub fn sample(names: &mut Vec<String>, count: usize) {
    names.sort_by_cached_key(|name| digest(name.as_bytes()));
    names.truncate(count);
    names.sort();
}

/// Reads the instances `names` of the suite in `dir`.
pub fn read(dir: &Path, names: Vec<String>, answers: &AnswerList) -> Result<Vec<Arc<Instance>>> {
    let read_one = |name: String| {
        let (stamp, contents) = Stamp::read(&dir.join(&name))?;
        let text = problem::unpack(&stamp.path, &contents)?;
        let (mut checks, is_packed) = (Checks::of(&text), matches!(text, Cow::Owned(_)));
        checks.expected[0] = match (checks.expected[0], answers.get(&stamp.path)) {
            (Some(own), Some(listed)) if own != listed => {
                bail!("{} has :status {own}, but is listed as {listed}", stamp.path.display())
            }
            (own, listed) => own.or(listed),
        };
        Ok(Arc::new(Instance { name, checks, is_packed, digest: digest(&contents), stamp }))
    };
    names.into_iter().map(read_one).collect()
}
