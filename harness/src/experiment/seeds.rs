//! The seeds that each run is done with, read alike from a flag and from TOML.

use anyhow::{Context, Error, Result, bail};
use serde::Deserialize;
use std::{collections::HashSet, str::FromStr};

const MOST: u32 = 1000;

/// No seed occurs twice.
#[derive(Clone, Deserialize)]
#[serde(try_from = "Vec<u32>")]
pub struct Seeds(pub Vec<u32>);

impl TryFrom<Vec<u32>> for Seeds {
    type Error = Error;

    fn try_from(seeds: Vec<u32>) -> Result<Self> {
        let mut seen = HashSet::new();
        match seeds.iter().find(|&&seed| !seen.insert(seed)) {
            Some(seed) => bail!("the seed {seed} occurs twice; `repetitions` repeats a run"),
            None => Ok(Self(seeds)),
        }
    }
}

/// A count N stands for the seeds 1 to N.
impl FromStr for Seeds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let count = text.parse().ok().filter(|&count| count <= MOST);
        let count = count.with_context(|| format!("say how many seeds, from 0 to {MOST}"))?;
        Ok(Self((1..=count).collect()))
    }
}
