//! Writes a folder of problems in every form, with an experiment that compares each with `plain`.

use super::problem::Problem;
use super::{forms, respell};
use crate::testing::soak::setting;
use crate::testing::soak::sexpr::read;
use fastrand::Rng;
use std::fs;
use std::path::{Path, PathBuf};

fn scripts_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return Vec::from_iter(path.extension().filter(|end| *end == "smt2").map(|_| path.into()));
    }
    let entries = fs::read_dir(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let mut paths: Vec<_> = entries.flat_map(|e| scripts_under(&e.unwrap().path())).collect();
    paths.sort();
    paths
}

/// The harness compares configurations on one problem, so each form is a configuration, which
/// opens its own file in place of the plain one.
fn experiment(names: &[&str]) -> String {
    let command = r#"["sh", "-c", 'exec "$0" "${1%/plain/*}/$2/${1##*/}"', "{expsmt}", "{file}""#;
    format!(
        "title = \"Spellings\"\ntimeout = 1\nmemory = \"4GiB\"\n\n\
         [[suite]]\nname = \"problems\"\npath = \"plain\"\n\n\
         [[config]]\nname = \"plain\"\ncommand = {command}, \"plain\"]\n\n\
         [[config]]\nname = \"{{form}}\"\ncommand = {command}, \"{{form}}\"]\n\
         baseline = \"plain\"\nsweep = {{ form = {names:?} }}\n"
    )
}

/// A form that declines a problem gets it as it is. mk/soak.mk describes the settings.
#[test]
#[ignore = "run by `make spellings`"]
fn write() {
    let source: PathBuf = setting("EXPSMT_PROBLEMS").expect("EXPSMT_PROBLEMS names a folder");
    let out: PathBuf = setting("EXPSMT_OUT").expect("EXPSMT_OUT names a folder");
    let mut paths = scripts_under(&source);
    Rng::with_seed(0).shuffle(&mut paths);
    let load = |path: &PathBuf| {
        let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let script = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned();
        let Some(problem) = Problem::read(&script) else {
            println!("left out, as no single check of integer arithmetic: {}", path.display());
            return None;
        };
        let name = path.strip_prefix(&source).unwrap().to_string_lossy().replace('/', "--");
        Some((name, script, problem))
    };
    let sample = setting("EXPSMT_SAMPLE").unwrap_or(usize::MAX);
    let problems: Vec<_> = paths.iter().filter_map(load).take(sample).collect();
    assert!(!problems.is_empty(), "{} has no problem to respell", source.display());
    let save = |form: &str, name: &str, script: &str| {
        fs::create_dir_all(out.join(form)).unwrap();
        fs::write(out.join(form).join(name), script).unwrap();
    };
    problems.iter().for_each(|(name, script, _)| save("plain", name, script));
    for (form, steps) in forms() {
        let mut respelled = 0;
        for (name, script, problem) in &problems {
            let is_status = |command: &_| format!("{command}").starts_with("(set-info :status");
            let status = read(script).into_iter().rfind(is_status);
            let status = status.map(|command| format!("{command}\n")).unwrap_or_default();
            let text = respell(problem, &steps).inspect(|_| respelled += 1);
            let text = text.map(|text| format!("(set-logic ALL)\n{status}{text}(check-sat)\n"));
            save(form, name, text.as_ref().unwrap_or(script));
        }
        println!("{form}: {respelled} of {} problems respelled", problems.len());
    }
    let names: Vec<_> = forms().into_iter().map(|(name, _)| name).collect();
    fs::write(out.join("experiment.toml"), experiment(&names)).unwrap();
}
