//! The command line.

use bytesize::ByteSize;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use expsmt::program::{DEFAULT_MEMORY, select_z3, z3_version};
use expsmt::{Config, Preset, Script, Technique};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub enum Task {
    /// Run the script in `file`, or on standard input.
    Run {
        script: Script,
        file: Option<PathBuf>,
    },
    PrintVersion,
    PrintZ3Path,
    GenerateDocs(PathBuf),
}

/// Exits if the arguments are wrong or ask for help.
pub fn parse(args: Vec<OsString>) -> Task {
    parse_plain(&args).unwrap_or_else(|| parse_any(args))
}

/// Takes the calls that tools make by the thousand, without the cost of setting up clap: a file,
/// after any of `--preset`, `--timeout`, `--seed`, `--z3`, `--stats` and `--no-NAME`.
fn parse_plain(args: &[OsString]) -> Option<Task> {
    let [_, options @ .., file] = args else { return None };
    if file.as_encoded_bytes().first().is_none_or(|&first| first == b'-')
        || file.as_encoded_bytes().contains(&b'=')
    {
        return None;
    }
    let (mut preset, mut z3, mut disabled) = (Preset::Default, None, Vec::new());
    let mut script = Script::default();
    let mut words = options.iter().map(|option| option.to_str());
    while let Some(word) = words.next() {
        match word? {
            "--preset" => preset = words.next()??.parse().ok()?,
            "--timeout" => script.timeout = seconds(words.next()??).ok()?,
            "--seed" => script.seed = Some(words.next()??.parse().ok()?),
            "--stats" => script.print_statistics = true,
            "--z3" => z3 = Some(words.next()??),
            other => disabled.push(other.strip_prefix("--no-")?.parse().ok()?),
        }
    }
    z3.map(select_z3).transpose().ok()?;
    script.memory = Some(DEFAULT_MEMORY);
    script.config = disabled.into_iter().fold(preset.into(), Config::without);
    Some(Task::Run { script, file: Some(file.into()) })
}

fn parse_any(args: Vec<OsString>) -> Task {
    let mut is_value = true;
    let respelled = args.into_iter().map(|arg| {
        let takes_value =
            ["--z3-option", "--interpret", "--generate-docs"].iter().any(|name| arg == **name);
        if std::mem::replace(&mut is_value, takes_value) { arg } else { from_z3_spelling(arg) }
    });
    let matches = command().get_matches_from(respelled);
    if let Some(Err(cause)) = matches.get_one::<String>("z3").map(|version| select_z3(version)) {
        command().error(ErrorKind::InvalidValue, cause).exit();
    }
    if matches.get_flag("version") {
        return Task::PrintVersion;
    }
    if matches.get_flag("z3-path") {
        return Task::PrintZ3Path;
    }
    if let Some(folder) = matches.get_one::<PathBuf>("generate-docs") {
        return Task::GenerateDocs(folder.clone());
    }
    let file = matches.get_one::<PathBuf>("FILE").filter(|path| path.as_os_str() != "-").cloned();
    Task::Run { script: script(&matches), file }
}

fn script(matches: &ArgMatches) -> Script {
    let preset = matches.get_one::<Preset>("preset").copied().unwrap_or_default();
    let disabled = Technique::ALL.iter().filter(|&&technique| matches.get_flag(&switch(technique)));
    let limit = |name| matches.get_one::<Option<Duration>>(name).copied().flatten();
    let mut script = Script::default();
    script.config = disabled.copied().fold(preset.into(), Config::without);
    script.timeout = limit("timeout");
    script.deadline = limit("total-timeout").and_then(|total| Instant::now().checked_add(total));
    script.memory = Some(matches.get_one("memory").copied().unwrap_or(DEFAULT_MEMORY));
    script.seed = matches.get_one("seed").copied();
    script.z3_options = matches.get_many("z3-option").unwrap_or_default().cloned().collect();
    let setting = |names: &[&str]| {
        let is_it = |own: &str| names.contains(&&*own.to_ascii_lowercase().replace('-', "_"));
        script.z3_options.iter().rfind(|(own, _)| is_it(own))?.1.parse::<u64>().ok()
    };
    script.max_effort = setting(&["rlimit"]);
    let milliseconds = setting(&["timeout", "soft_timeout"]).filter(|&limit| limit > 0);
    script.timeout = script.timeout.or(milliseconds.map(Duration::from_millis));
    script.interpreted = matches.get_many("interpret").unwrap_or_default().cloned().collect();
    script.print_models = matches.get_flag("model");
    script.print_statistics = matches.get_flag("stats");
    script.print_lemmas = matches.get_flag("get-lemmas");
    script.log = matches.get_flag("log");
    script.validate_unsat = matches.get_one("validate-unsat").copied();
    script.certificate = matches.get_one("certificate").cloned();
    script.convert = matches.get_flag("convert");
    script
}

/// Z3's options have one dash, so clap would read them as bundles of letters.
fn from_z3_spelling(arg: OsString) -> OsString {
    let word = arg.to_str().unwrap_or_default();
    match word.split_once(':').unwrap_or((word, "")) {
        ("-in" | "-smt2" | "-model" | "-version", "") => format!("-{word}").into(),
        ("-st", "") => "--stats".into(),
        ("-memory", mebibytes) => format!("--memory={mebibytes}").into(),
        ("-T", seconds) => format!("--total-timeout={seconds}").into(),
        ("-t", milliseconds) => match milliseconds.parse::<f64>() {
            Ok(milliseconds) => format!("--timeout={}", milliseconds / 1000.0).into(),
            Err(_) => arg,
        },
        _ if setting(word).is_ok() && !Path::new(word).exists() => {
            format!("--z3-option={word}").into()
        }
        _ => arg,
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    let pair = text.split_once('=').filter(|(name, _)| is_name(name) && !text.ends_with(".smt2"));
    pair.map(|(name, value)| (name.into(), value.into()))
        .ok_or("expected a setting such as smt.mbqi=false")
}

/// A time limit. 0 means none, as in Z3.
fn seconds(text: &str) -> Result<Option<Duration>, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = duration.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok((!duration.is_zero()).then_some(duration))
}

/// A limit on memory in bytes. As in Z3, a bare number counts MiB, and 0 means none.
fn size(text: &str) -> Result<u64, &'static str> {
    let mebibytes = text.parse::<f64>().is_ok().then(|| format!("{text}MiB"));
    match mebibytes.as_deref().unwrap_or(text).parse() {
        Ok(ByteSize(0)) => Ok(u64::MAX),
        Ok(ByteSize(bytes)) => Ok(bytes),
        Err(_) => Err("expected a size, such as 500MiB or 2GB"),
    }
}

fn switch(technique: Technique) -> String {
    format!("no-{technique}")
}

pub fn version(z3: &str) -> String {
    let commit = option_env!("EXPSMT_COMMIT").unwrap_or("unknown");
    format!("{} (commit {commit}, Z3 {z3})", env!("CARGO_PKG_VERSION"))
}

pub fn command() -> Command {
    let flag = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let option = |name: &'static str, value| Arg::new(name).long(name).value_name(value);
    let presets = PossibleValuesParser::new(Preset::ALL.iter().map(|preset| preset.name()));
    Command::new("expsmt")
        .version(version(z3_version()))
        // The version depends on `--z3`.
        .disable_version_flag(true)
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help(
            "Z3's -in, -smt2, -model, -st, -T:SECONDS, -t:MILLISECONDS, -memory:MB and NAME=VALUE work too.\n\
             The exit status is 0 after any answer, 1 if a command failed, 2 on a usage error.",
        )
        .args_override_self(true)
        .args([
            Arg::new("FILE")
                .value_parser(value_parser!(PathBuf))
                .value_hint(ValueHint::FilePath)
                .help("An SMT-LIB script; without it, commands are read from standard input"),
            option("preset", "NAME")
                .value_parser(presets.try_map(|name| name.parse::<Preset>()))
                .help("Use everything, the paper's method alone, or SwInE-Legacy's part of it"),
            option("timeout", "SECONDS")
                .value_parser(seconds)
                .help("Answer unknown when a check has taken this long"),
            option("total-timeout", "SECONDS")
                .value_parser(seconds)
                .help("Answer unknown to every check once the program has run this long"),
            option("memory", "SIZE")
                .value_parser(size)
                .help("Answer unknown rather than take more memory than this [default: 4GiB]"),
            option("seed", "N")
                .value_parser(value_parser!(u32))
                .help("Seed every call of Z3; one seed always gives one search"),
            flag("model").help("Print the model after each sat"),
            flag("stats").help("Print iterations, lemmas, times and the deciding stage"),
            flag("get-lemmas").help("Print the lemmas that the proof used, by kind"),
            option("certificate", "FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Write a proof of each unsat and the model of each sat, for expsmt-check"),
            flag("log").help("Report each step of the search on standard error"),
            option("interpret", "NAME")
                .action(ArgAction::Append)
                .help("Read the declared function NAME as exp"),
            option("z3-option", "NAME=VALUE")
                .action(ArgAction::Append)
                .value_parser(setting)
                .help("A setting for Z3's turns on the problem as it was written"),
            flag("convert")
                .help("Print the script in standard SMT-LIB, with **, and solve nothing"),
            flag("validate-sat").help("Confirm each sat by exact evaluation (always done)"),
            option("validate-unsat", "N")
                .value_parser(value_parser!(u16))
                .help("After unsat, search for a model with exponents from -N to N"),
            flag("no-version").help("Print no version after the answer (none ever is)"),
            option("z3", "VERSION").help("Use this release of Z3; the paper's study used 4.14.1"),
            flag("version").short('V').help("Print the versions of expsmt and of its Z3"),
            flag("z3-path").help("Print the path of the z3 program that came with expsmt"),
            option("generate-docs", "DIR")
                .value_parser(value_parser!(PathBuf))
                .help("Write the man page and the shell completions to DIR"),
            flag("in").hide(true),
            flag("smt2").hide(true),
        ])
        .next_help_heading("Techniques to switch off")
        .args(Technique::ALL.iter().map(|&technique| {
            let arg = Arg::new(switch(technique)).long(switch(technique));
            arg.action(ArgAction::SetTrue).help(technique.summary().trim_end_matches('.'))
        }))
}
