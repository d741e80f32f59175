//! Which suites the file and the flags choose, with which limits and configurations.

use super::{
    ExperimentFile, Instance, Options,
    entries::{BENCHMARKS, ConfigEntry, SuiteEntry},
    expected::AnswerList,
    instances,
    listing::Listing,
};
use crate::{
    pattern::{chosen, ensure_known, matches},
    process::Limits,
    store::SuiteInfo,
    text::{counted, printable},
};
use anyhow::{Context, Result};
use std::{
    collections::{BTreeMap, BTreeSet, HashSet, btree_map::Entry},
    path::{Path, PathBuf},
    sync::Arc,
};
use toml::Spanned;

/// The limits where neither the file nor a flag gives any: those of the paper.
const DEFAULT_LIMITS: Limits = Limits { timeout_s: 10.0, memory_mib: 10560 };

/// The lists of expected answers that have been read, by their paths.
type AnswerLists = BTreeMap<PathBuf, AnswerList>;

/// The chosen instances of a suite.
#[derive(Clone)]
pub struct Suite {
    pub info: SuiteInfo,
    pub instances: Vec<Arc<Instance>>,
    /// The names of all its instances, in the sample or not.
    pub members: Arc<HashSet<String>>,
}

impl Suite {
    /// Reads the suites on which something is to run.
    pub fn choose(file: &ExperimentFile, options: &Options) -> Result<Vec<Self>> {
        check_options(file, options)?;
        let (mut suites, mut lists) = (Vec::new(), AnswerLists::new());
        for suite in file.suites.iter().filter(|it| chosen(&options.suites, it.name.get_ref())) {
            let configs = file.configs.iter();
            let configs = configs
                .filter(|it| chosen(&options.configs, it.name.get_ref()) && runs_on(it, suite));
            let configs: Vec<_> = configs.map(|config| config.name.get_ref().clone()).collect();
            if !configs.is_empty() && !left_out(file, options, suite) {
                suites.push(Self::new(file, options, suite, configs, &mut lists)?);
            }
        }
        for (path, list) in lists {
            if let Some(sentence) = unused_answers(file, options, &suites, &path, list) {
                eprintln!("warning: {sentence}");
            }
        }
        Ok(suites)
    }

    fn new(
        file: &ExperimentFile,
        options: &Options,
        entry: &SuiteEntry,
        configs: Vec<String>,
        lists: &mut AnswerLists,
    ) -> Result<Self> {
        let name = entry.name.get_ref();
        let source = &entry.source;
        let place = || format!("{}: suite `{name}`", source.place(&entry.path));
        let path = folder(file, options, entry).with_context(place)?;
        let mut listing = Listing::of(&path).with_context(place)?;
        let mut answers = &mut AnswerList::default();
        if let Some(list) = &entry.expected {
            answers = match lists.entry(source.locate(list.get_ref())) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let read = AnswerList::read(new.key()).with_context(|| source.place(list))?;
                    new.insert(read)
                }
            };
            answers.tick_off(&path, &listing.problems);
        }
        if let Some(list) = &entry.files {
            let list_path = source.locate(list.get_ref());
            listing.restrict(&path, &list_path).with_context(|| source.place(list))?;
        } else if let Some(others) = listing.others() {
            eprintln!("Leaving out {others} of `{name}`: a problem's name ends in .smt2");
        }
        let copies = listing.take_copies(&path).with_context(place)?;
        if let Some((copy, _)) = copies.first() {
            let (count, copy) = (counted(copies.len(), "file"), printable(copy));
            eprintln!("Leaving out {count} of `{name}`, such as {copy}: a packed copy counts once");
        }
        copies.iter().for_each(|(copy, kept)| answers.share(&path.join(copy), &path.join(kept)));
        let members: Arc<HashSet<_>> = Arc::new(listing.problems.iter().cloned().collect());
        let mut names = listing.problems;
        if let Some(list) = &entry.expected
            && names.iter().all(|name| answers.get(&path.join(name)).is_none())
        {
            let list = source.locate(list.get_ref());
            eprintln!("warning: {} has no answer for any instance of `{name}`", list.display());
        }
        if let Some(count) = options.sample {
            instances::sample(&mut names, count.get());
        }
        let instances = instances::read(&path, names, answers).with_context(place)?;

        let profile = options.profile.as_ref().and_then(|name| entry.profile.get(name));
        let timeout = options.timeout.or(profile.and_then(|it| it.timeout)).or(entry.timeout);
        let memory = options.memory.or(profile.and_then(|it| it.memory)).or(entry.memory);
        let info = SuiteInfo {
            name: name.clone(),
            label: entry.label.as_ref().unwrap_or(name).clone(),
            path,
            timeout_s: timeout.map_or(DEFAULT_LIMITS.timeout_s, |seconds| seconds.0),
            memory_mib: memory.map_or(DEFAULT_LIMITS.memory_mib, |size| size.0),
            instances: instances.len(),
            sampled: instances.len() < members.len(),
            configs,
            seeds: options.seeds.clone().or(entry.seeds.clone()).map_or(Vec::new(), |it| it.0),
        };
        Ok(Self { info, instances, members })
    }
}

/// What `list` has that fits no problem, not even in the suites that were not `chosen`. Nothing is
/// known if one of those is missing.
fn unused_answers(
    file: &ExperimentFile,
    options: &Options,
    chosen: &[Suite],
    path: &Path,
    mut list: AnswerList,
) -> Option<String> {
    list.unused()?;
    for suite in &file.suites {
        let has_list = suite.expected.iter().any(|it| suite.source.locate(it.get_ref()) == path);
        if has_list && chosen.iter().all(|it| it.info.name != *suite.name.get_ref()) {
            let dir = folder(file, options, suite).ok()?;
            list.tick_off(&dir, &Listing::of(&dir).ok()?.problems);
        }
    }
    list.unused()
}

fn check_options(file: &ExperimentFile, options: &Options) -> Result<()> {
    options.suites.iter().try_for_each(|name| ensure_known("suite", name, &file.suite_names()))?;
    options
        .configs
        .iter()
        .try_for_each(|name| ensure_known("config", name, &file.config_names()))?;
    let profiles = file.suites.iter().flat_map(|suite| suite.profile.keys());
    let profiles = Vec::from_iter(profiles.map(String::as_str).collect::<BTreeSet<_>>());
    options.profile.iter().try_for_each(|name| ensure_known("profile", name, &profiles))
}

fn runs_on(config: &ConfigEntry, suite: &SuiteEntry) -> bool {
    let admits = |list: &Option<Vec<Spanned<String>>>, name: &Spanned<String>| {
        list.as_ref().is_none_or(|list| list.iter().any(|p| matches(p.get_ref(), name.get_ref())))
    };
    admits(&suite.configs, &config.name) && admits(&config.suites, &suite.name)
}

fn left_out(file: &ExperimentFile, options: &Options, suite: &SuiteEntry) -> bool {
    // A folder that the user named is no longer optional.
    let named = options.benchmarks.is_some() && suite.is_under_benchmarks();
    let missing = || !folder(file, options, suite).is_ok_and(|dir| dir.exists());
    let left_out = suite.optional && !named && missing();
    if left_out {
        let advice = if suite.is_under_benchmarks() { "; see --benchmarks" } else { "" };
        let (name, path) = (suite.name.get_ref(), suite.path.get_ref());
        eprintln!("Leaving out `{name}`: there is no {path}{advice}");
    }
    left_out
}

fn folder(file: &ExperimentFile, options: &Options, suite: &SuiteEntry) -> Result<PathBuf> {
    let written = suite.path.get_ref();
    let Some(rest) = written.strip_prefix(BENCHMARKS) else {
        return Ok(suite.source.locate(written));
    };
    let root = options.benchmarks.as_ref().or(file.benchmarks.as_ref());
    let root = root.with_context(|| format!("say what {BENCHMARKS} is with --benchmarks DIR"))?;
    let root = root.canonicalize().with_context(|| {
        format!("no benchmarks at {}; name their folder with --benchmarks DIR", root.display())
    })?;
    Ok(root.join(rest.trim_start_matches('/')))
}
