//! A hash of what `track` holds fixed from commit to commit.

use super::{ExperimentFile, Suite, digest, entries::ConfigEntry, solver::is_script};
use crate::linux;
use std::fs;
use toml::Spanned;

/// A hash of the CPU, the instances, their limits and seeds, and the settings of the configurations
/// that run. It needs no solver, since a commit that does not build has a workload too.
pub fn workload(file: &ExperimentFile, suites: &[Suite]) -> String {
    let mut text = former_workload(suites);
    text.extend(suites.iter().map(|it| format!("\n{:?} {:?}", it.info.seeds, it.info.configs)));
    let runs = |config: &&ConfigEntry| {
        suites.iter().any(|suite| suite.info.configs.contains(config.name.get_ref()))
    };
    text.extend(file.configs.iter().filter(runs).map(settings));
    digest(text.as_bytes())
}

/// What histories hold from before the settings counted.
pub fn former_workload(suites: &[Suite]) -> String {
    let mut text = linux::machine().cpu;
    for Suite { info, instances, .. } in suites {
        text += &format!("\n{} {} {} ", info.name, info.timeout_s, info.memory_mib);
        text.extend(instances.iter().map(|instance| instance.digest.as_str()));
    }
    digest(text.as_bytes())
}

/// All that can change a run's result. Scripts and the prelude count by their contents.
fn settings(config: &ConfigEntry) -> String {
    let contents = |name: &str| fs::read(config.source.locate(name)).ok().map(|it| digest(&it));
    let words = config.command.as_ref().map_or(&[][..], |words| words.get_ref());
    let scripts = words.iter().filter(|word| is_script(&config.source.locate(word)));
    let files = scripts.chain(config.prelude.iter().map(Spanned::get_ref));
    let ConfigEntry { preset, disable, z3, env, cwd, scratch, stdin, check_models, .. } = config;
    let files = Vec::from_iter(files.map(|name| contents(name)));
    let settings = (words, files, preset, disable, z3, env, cwd, scratch, stdin, check_models);
    let text = serde_json::to_string(&settings).expect("they are texts and truth values");
    // Apart from the others, so that histories from before this key keep their hash.
    text + if config.certify { "certify" } else { "" }
}
