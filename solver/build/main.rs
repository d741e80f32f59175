//! Obtains Z3, and arranges for it to be loaded on first use instead of at start-up.

mod commit;
mod forwarders;
mod z3_release;

use std::path::PathBuf;
use std::process::ExitCode;
use z3_release::Installation;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Reads a variable, and has cargo run this script again when it changes.
fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Spares each run of the program some 3000 relocations, and the copying of their pages.
fn link_at_fixed_address() {
    if std::env::var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

/// The `z3` crate has every program link it, and the linker's own complaint fills a screen.
fn require_libstdcxx() -> Result<()> {
    if !std::env::var("TARGET")?.ends_with("-linux-gnu") || setting("CXXSTDLIB").is_some() {
        return Ok(());
    }
    let mut compiler = cc::Build::new().try_get_compiler()?.to_command();
    let found = compiler.arg("-print-file-name=libstdc++.so").output()?.stdout;
    let problem = "the build needs libstdc++'s development files (Debian: g++)";
    if found.starts_with(b"/") { Ok(()) } else { Err(problem.into()) }
}

/// Tells the crate where `z3` is, in variables that start with `prefix`.
fn publish(prefix: &str, z3: &Installation) {
    println!("cargo::rustc-env={prefix}_VERSION={}", z3.version);
    println!("cargo::rustc-env={prefix}_LIBRARY={}", z3.library.display());
    println!("cargo::rustc-env={prefix}_EXECUTABLE={}", z3.executable.display());
    if !z3.version.is_empty() {
        println!("cargo::rerun-if-changed={}", z3.library.display());
    }
}

fn build() -> Result<()> {
    println!("cargo::rerun-if-changed=build");
    commit::record();
    link_at_fixed_address();
    let (mut standard, mut papers) = (Installation::default(), None);
    if setting("DOCS_RS").is_none() {
        require_libstdcxx()?;
        standard = z3_release::standard()?;
        forwarders::compile(&standard.headers, &PathBuf::from(std::env::var("OUT_DIR")?))?;
        // Only the program can select it, and only the study needs it.
        if cfg!(feature = "cli") {
            papers = z3_release::papers().unwrap_or_else(|error| {
                let cause = error.to_string().replace('\n', " ");
                println!("cargo::warning=going on without the paper's Z3: {cause}");
                None
            });
        }
    }
    publish("EXPSMT_BUILT_Z3", &standard);
    publish("EXPSMT_PAPER_Z3", &papers.unwrap_or_default());
    Ok(())
}

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
