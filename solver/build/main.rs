//! Obtains Z3, and arranges for it to be loaded on first use instead of at start-up.

mod commit;
mod forwarders;
mod z3_release;

use std::path::PathBuf;
use std::process::ExitCode;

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

fn build() -> Result<()> {
    println!("cargo::rerun-if-changed=build");
    commit::record();
    link_at_fixed_address();
    let z3 = if setting("DOCS_RS").is_some() {
        z3_release::Installation::default()
    } else {
        let z3 = z3_release::obtain()?;
        println!("cargo::rerun-if-changed={}", z3.library.display());
        forwarders::compile(&z3.headers, &PathBuf::from(std::env::var("OUT_DIR")?))?;
        z3
    };
    println!("cargo::rustc-env=EXPSMT_BUILT_Z3_VERSION={}", z3.version);
    println!("cargo::rustc-env=EXPSMT_BUILT_Z3_LIBRARY={}", z3.library.display());
    println!("cargo::rustc-env=EXPSMT_BUILT_Z3_EXECUTABLE={}", z3.executable.display());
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
