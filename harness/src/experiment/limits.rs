//! Limits on time and memory, read alike from flags and from TOML.

use anyhow::{Context, Error, Result, ensure};
use bytesize::ByteSize;
use serde::Deserialize;
use std::str::FromStr;

/// A positive time.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "f64")]
pub struct Seconds(pub f64);

impl TryFrom<f64> for Seconds {
    type Error = Error;

    fn try_from(seconds: f64) -> Result<Self> {
        ensure!(
            seconds > 0.0 && seconds <= 1e9,
            "a timeout is a number of seconds above 0, up to 1e9"
        );
        Ok(Self(seconds))
    }
}

impl FromStr for Seconds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse::<f64>().context("a timeout is a number of seconds, such as 2.5")?.try_into()
    }
}

/// A memory size, written with its unit.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Mebibytes(pub u64);

impl FromStr for Mebibytes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let size = text.trim().parse::<ByteSize>().ok().map(|size| size.as_u64() >> 20);
        size.filter(|&mib| mib > 0).map(Self).with_context(|| {
            format!("`{text}` is no size of 1 MiB or more; write it like 512MiB, 8GiB or 2GB")
        })
    }
}

impl TryFrom<String> for Mebibytes {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}
