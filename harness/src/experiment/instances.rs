//! A suite's instances, and their expected answers.

use super::stamp::{Stamp, digest};
use crate::{
    problem::{self, Checks},
    store::{Answers, Status, table},
    text,
};
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, collections::HashMap, path::Path, sync::Arc};
use unicode_normalization::UnicodeNormalization;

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

/// A list of expected answers, each for the files whose path ends in its `instance`.
#[derive(Default)]
pub struct AnswerList(HashMap<String, Status>);

impl AnswerList {
    pub fn read(path: &Path) -> Result<Self> {
        let mut answers = HashMap::new();
        table::parse(&text::read(path)?, &["instance", "expected"], |record| {
            let name = record.text("instance").trim().replace('\\', "/");
            let name = name.trim_start_matches("./").trim_start_matches('/');
            if let Some(answer) = Status::parse_expected(record.text("expected"))? {
                let earlier = answers.insert(name.nfc().collect(), answer);
                ensure!(earlier.is_none_or(|it| it == answer), "`{name}` is both sat and unsat");
            }
            Ok(())
        })
        .with_context(|| path.display().to_string())?;
        Ok(Self(answers))
    }

    /// The answer of the longest entry that fits.
    pub fn get(&self, instance: &Path) -> Option<Status> {
        // macOS writes an accent as a character of its own, other systems do not.
        let path: String = instance.to_str()?.nfc().collect();
        let listed = |name| self.0.get(name).or(self.0.get(problem::without_packing(name)));
        path.match_indices('/').find_map(|(slash, _)| listed(&path[slash + 1..]).copied())
    }
}
