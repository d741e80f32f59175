//! Which files of a folder are a suite's problems.

use crate::{problem, text};
use anyhow::{Context, Result, ensure};
use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    mem,
    path::Path,
};
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;

const ENDINGS_SHOWN: usize = 6;

/// The files under a folder.
pub struct Listing {
    /// The problems' paths inside the folder, sorted. There is at least one.
    pub problems: Vec<String>,
    /// How many other files there are of each ending.
    others: BTreeMap<String, usize>,
}

impl Listing {
    pub fn of(dir: &Path) -> Result<Self> {
        ensure!(dir.is_dir(), "{} is not a folder", dir.display());
        let mut listing = Self { problems: Vec::new(), others: BTreeMap::new() };
        for entry in WalkDir::new(dir).follow_links(true).sort_by_file_name() {
            let entry = entry?;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy());
            let inside = path.strip_prefix(dir)?.to_string_lossy();
            // macOS leaves a `._NAME` beside each file that it copies.
            if !entry.file_type().is_file() || name.starts_with("._") {
                continue;
            }
            if problem::is_problem(&name) {
                ensure!(path.to_str().is_some(), "the name of {path:?} is not UTF-8; rename it");
                listing.problems.push(inside.into_owned());
            } else if !inside.split('/').any(|part| part.starts_with('.')) {
                let ending = problem::without_packing(&name).rfind('.').or(name.rfind('.'));
                let ending = ending.map_or("with no ending", |dot| &name[dot..]);
                *listing.others.entry(text::printable(ending)).or_default() += 1;
            }
        }
        ensure!(
            !listing.problems.is_empty(),
            "the suite is empty: no *.smt2 file is under {}{}",
            dir.display(),
            listing.others().map(|others| format!(", only {others}")).unwrap_or_default()
        );
        Ok(listing)
    }

    /// Such as `3 other files (2 .txt, 1 .smt)`.
    pub fn others(&self) -> Option<String> {
        let mut endings: Vec<_> = self.others.iter().collect();
        endings.sort_by_key(|&(_, &count)| usize::MAX - count);
        let mut parts: Vec<_> = endings.iter().map(|(end, n)| format!("{n} {end}")).collect();
        if parts.len() > ENDINGS_SHOWN {
            parts.splice(ENDINGS_SHOWN.., ["…".to_owned()]);
        }
        let all = text::counted(self.others.values().sum(), "other file");
        (!parts.is_empty()).then(|| format!("{all} ({})", parts.join(", ")))
    }

    /// Takes out each problem that is another in packed form, as `a.smt2.gz` beside `a.smt2`, and
    /// returns it with the one that stays.
    pub fn take_copies(&mut self, dir: &Path) -> Result<Vec<(String, String)>> {
        let (all, mut copies) = (mem::take(&mut self.problems), Vec::new());
        let mut firsts = HashMap::new();
        for name in &all {
            let first = *firsts.entry(problem::without_packing(name)).or_insert(name);
            if first != name {
                if problem::read(&dir.join(first))? == problem::read(&dir.join(name))? {
                    copies.push((name.clone(), first.clone()));
                    continue;
                }
                let [first, name] = [first, name].map(|it| text::printable(it));
                eprintln!("warning: {first} and {name} in {} differ, so both count", dir.display());
            }
            self.problems.push(name.clone());
        }
        Ok(copies)
    }

    /// Keeps the problems that the file `list` names: by a path, a folder or a glob on each line.
    pub fn restrict(&mut self, dir: &Path, list: &Path) -> Result<()> {
        // macOS writes an accent as a character of its own, other systems do not.
        let spellings = self.problems.iter().enumerate().flat_map(|(index, name)| {
            [name, problem::without_packing(name)].map(|it| (it.nfc().collect::<String>(), index))
        });
        let spellings = BTreeSet::from_iter(spellings);
        let mut kept = BTreeSet::new();
        let contents = text::read(list)?.replace("\r\n", "\n");
        for (number, line) in (1..).zip(contents.split(['\n', '\r'])) {
            let entry = entry(line, dir);
            let found = named_by(&entry, &spellings);
            if line.trim().is_empty() || line.trim().starts_with('#') && found.is_empty() {
                continue;
            }
            ensure!(
                !found.is_empty(),
                "{} line {number}: `{}` names no problem under {}",
                list.display(),
                text::printable(line.trim()),
                dir.display()
            );
            kept.extend(found);
        }
        kept.first().with_context(|| format!("{} names no problem", list.display()))?;
        self.problems = kept.into_iter().map(|index| self.problems[index].clone()).collect();
        Ok(())
    }
}

/// A line as a path inside `dir`, however a shell, Windows or a spreadsheet wrote it.
fn entry(line: &str, dir: &Path) -> String {
    let line = line.trim();
    let line = line.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(line);
    let line = line.replace('\\', "/");
    let inside = Path::new(&line).strip_prefix(dir).ok().and_then(Path::to_str).unwrap_or(&line);
    inside.trim_start_matches("./").trim_end_matches('/').nfc().collect()
}

fn named_by(entry: &str, spellings: &BTreeSet<(String, usize)>) -> Vec<usize> {
    let starting = |prefix: &str, keep: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let candidates = spellings.range((prefix.to_owned(), 0)..);
        let candidates = candidates.take_while(|(name, _)| name.starts_with(prefix));
        candidates.filter(|(name, _)| keep(name)).map(|&(_, index)| index).collect()
    };
    // A name may hold brackets, so it is a glob only if no file has it.
    let exact =
        starting(entry, &|name| matches!(name[entry.len()..].chars().next(), None | Some('/')));
    match glob::Pattern::new(entry) {
        Ok(glob) if exact.is_empty() => {
            let options =
                glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
            let fixed = entry.split(['*', '?', '[']).next().unwrap_or_default();
            starting(fixed, &|name| glob.matches_with(name, options))
        }
        _ => exact,
    }
}
