//! Imports point one way.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// A module may use only those before it.
const LAYERS: &str = "config limits number term language print check algebra simplify linear \
                      presolve bitwise preprocess congruence quantifiers definitions conjecture \
                      lemmas backend search combine portfolio confirm engine incremental recheck \
                      certify api smtlib";

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first word of each path that starts with `prefix`, outside comments and tests.
fn used(file: &Path, prefix: &str) -> BTreeSet<String> {
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code: String = code.filter(|line| !line.trim_start().starts_with("//")).collect();
    let word = |path: &str| {
        path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().map(String::from)
    };
    let words = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').filter_map(word).collect(),
        None => Vec::from_iter(word(rest)),
    };
    code.split(prefix).skip(1).flat_map(words).collect()
}

#[test]
fn a_module_uses_only_the_layers_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers: Vec<&str> = LAYERS.split_whitespace().collect();
    for file in sources(&root) {
        let relative = file.strip_prefix(&root).unwrap().to_str().unwrap();
        let module = relative.split(['/', '.']).next().unwrap();
        if ["bin", "lib", "testing"].contains(&module) || relative.contains("tests") {
            continue;
        }
        let own = layers.iter().position(|&layer| layer == module).expect(module);
        let above =
            layers[own + 1..].iter().filter(|&&layer| used(&file, "crate::").contains(layer));
        assert_eq!(above.collect::<Vec<_>>(), [&""; 0], "{relative}");
    }
}

#[test]
fn no_rule_uses_another() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/presolve/rules");
    for file in sources(&folder).iter().filter(|file| !file.ends_with("mod.rs")) {
        let is_rule = |name: &String| folder.join(name).with_extension("rs").exists();
        assert_eq!(used(file, "super::").into_iter().find(is_rule), None, "{}", file.display());
    }
}

#[test]
fn proofs_are_found_without_the_presolver_and_its_algebra() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in ["certify", "linear/polyhedra"].iter().flat_map(|name| sources(&root.join(name))) {
        let modules = used(&file, "crate::");
        let shared = ["algebra", "simplify", "presolve"].map(|name| modules.contains(name));
        assert_eq!(shared, [false; 3], "{}", file.display());
        let mut parts = used(&file, "linear::").into_iter();
        assert_eq!(parts.find(|part| part != "polyhedra"), None, "{}", file.display());
    }
}
