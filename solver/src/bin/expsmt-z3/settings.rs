//! The options of Z3 that bear on our help.

use crate::command::Core;
use std::time::Duration;

/// Z3's `timeout` when there is none.
pub const NO_TIMEOUT: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    name: String,
    value: String,
}

impl Setting {
    pub fn new(name: &str, value: &str) -> Self {
        let name = name.trim_start_matches(':').to_ascii_lowercase().replace('-', "_");
        Self { name, value: value.trim_matches(['|', '"']).into() }
    }

    /// Whether answers or errors then go elsewhere.
    pub fn hides_replies(&self) -> bool {
        matches!((&*self.name, &*self.value), ("regular_output_channel", channel) if channel != "stdout")
            || self.name.ends_with("error_for_visual_studio")
    }

    pub fn is_about_scopes(&self) -> bool {
        self.name.starts_with("global_decl")
    }
}

#[derive(Default)]
pub struct Settings {
    /// In milliseconds.
    pub timeout: Option<u32>,
    pub rlimit: Option<u32>,
    pub mebibytes: Option<u32>,
    pub has_global_declarations: bool,
    /// Why our `unsat` cannot stand for Z3's from now on.
    pub obstacle: Option<&'static str>,
    has_cores: bool,
    has_assumptions: bool,
}

impl Settings {
    /// Says whether it is a limit on checks, which these settings then stand for.
    pub fn apply(&mut self, setting: &Setting) -> bool {
        let is_on = setting.value == "true";
        match (&*setting.name, setting.value.parse().ok()) {
            ("timeout", limit @ Some(_)) => {
                self.timeout = limit;
                return true;
            }
            ("rlimit" | "reproducible_resource_limit", limit @ Some(_)) => {
                self.rlimit = limit;
                return true;
            }
            ("memory_max_size", limit @ Some(1..)) => self.mebibytes = limit,
            ("produce_proofs" | "proof", _) if is_on => {
                self.obstacle = Some("the client asks for proofs")
            }
            ("numeral_as_real", _) if is_on => self.obstacle = Some("numerals are reals"),
            (name, _) if name.ends_with("hi_div0") && !is_on => {
                self.obstacle = Some("a word's division by zero is left open");
            }
            ("produce_unsat_cores" | "unsat_core", _) => self.has_cores = is_on,
            ("produce_unsat_assumptions", _) => self.has_assumptions = is_on,
            _ if setting.is_about_scopes() => self.has_global_declarations = is_on,
            _ => {}
        }
        false
    }

    pub fn time_limit(&self) -> Option<Duration> {
        let limit = self.timeout.filter(|&limit| limit != 0 && limit != NO_TIMEOUT);
        limit.map(|limit| Duration::from_millis(limit.into()))
    }

    /// The cores that Z3 would give. It refuses the others whatever the answer was.
    pub fn cores(&self) -> Vec<Core> {
        let full = self.has_cores.then_some(Core::Full);
        full.into_iter().chain(self.has_assumptions.then_some(Core::Assumptions)).collect()
    }
}
