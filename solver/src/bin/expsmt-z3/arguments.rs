//! What Z3's command line says about the input and the limits.

use crate::settings::Setting;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(Debug, PartialEq)]
pub enum Input {
    Standard,
    File(PathBuf),
}

pub struct Arguments {
    pub input: Input,
    /// The names and values of the parameters, with `-t` as `timeout`.
    pub parameters: Vec<(String, String)>,
    /// When `-T` ends Z3.
    pub end: Option<Instant>,
    /// All but the input and `-T`.
    others: Vec<OsString>,
}

impl Arguments {
    /// Nothing, unless they have Z3 run one SMT-LIB script that we can follow.
    pub fn parse(words: &[OsString]) -> Option<Self> {
        let (mut inputs, mut parameters, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let mut seconds = 0;
        for word in words {
            let text = word.to_string_lossy();
            let option = text.strip_prefix("--").or(text.strip_prefix('-'));
            match option.map(|option| option.split_once(':').unwrap_or((option, ""))) {
                Some(("in", _)) => inputs.push(Input::Standard),
                Some(("file", path)) => inputs.push(Input::File(path.into())),
                Some(("T", value)) => seconds = value.parse::<u32>().ok()?,
                Some((name @ ("t" | "memory"), value)) => {
                    let name = if name == "t" { "timeout" } else { "memory_max_size" };
                    parameters.push((name.into(), value.into()));
                    others.push(word.clone());
                }
                Some(("smt2" | "st" | "model" | "nw" | "v", _)) => others.push(word.clone()),
                Some(_) => return None,
                None => match text.split_once('=').filter(|(name, _)| !name.contains('/')) {
                    Some((name, value)) if Setting::new(name, value).hides_replies() => {
                        return None;
                    }
                    Some((name, value)) => {
                        parameters.push((name.into(), value.into()));
                        others.push(word.clone());
                    }
                    None => inputs.push(Input::File(word.into())),
                },
            }
        }
        let [input] = inputs.try_into().ok()?;
        let end = (seconds > 0).then(|| Instant::now() + Duration::from_secs(seconds.into()));
        Some(Self { input, parameters, end, others })
    }

    /// For a Z3 that starts now, and reads the script from us.
    pub fn for_z3(&self) -> impl Iterator<Item = OsString> {
        let seconds = self.time_left().map(|left| left.as_millis().div_ceil(1000).max(1));
        let limit = seconds.map(|seconds| format!("-T:{seconds}").into());
        self.others.iter().cloned().chain(limit).chain(["-in".into()])
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.end.map(|end| end.saturating_duration_since(Instant::now()))
    }
}
