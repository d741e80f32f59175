//! Which Z3 this process uses, and where its files are.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::sync::OnceLock;

/// A release of Z3 that the build provided.
struct Release {
    /// Empty if the build went without it.
    version: &'static str,
    library: &'static str,
    executable: &'static str,
    /// Its folder in a release archive, from the folder of the programs.
    bundled: &'static str,
}

/// The standard one, and the one of the paper's study.
static RELEASES: [Release; 2] = [
    Release {
        version: env!("EXPSMT_BUILT_Z3_VERSION"),
        library: env!("EXPSMT_BUILT_Z3_LIBRARY"),
        executable: env!("EXPSMT_BUILT_Z3_EXECUTABLE"),
        bundled: "../lib/expsmt",
    },
    Release {
        version: env!("EXPSMT_PAPER_Z3_VERSION"),
        library: env!("EXPSMT_PAPER_Z3_LIBRARY"),
        executable: env!("EXPSMT_PAPER_Z3_EXECUTABLE"),
        bundled: "../lib/expsmt/paper",
    },
];

static SELECTED: OnceLock<&Release> = OnceLock::new();

/// Has this process use the release `version`. It must come before the first check.
pub fn select(version: &str) -> Result<(), String> {
    let provided = || RELEASES.iter().filter(|release| !release.version.is_empty());
    let release = provided().find(|release| release.version == version).ok_or_else(|| {
        let versions: Vec<&str> = provided().map(|release| release.version).collect();
        format!("expsmt was built with Z3 {}, not with {version}", versions.join(" and "))
    })?;
    _ = SELECTED.set(release);
    Ok(())
}

fn current() -> &'static Release {
    SELECTED.get().copied().unwrap_or(&RELEASES[0])
}

/// The version of the selected release, or else of the standard one.
pub fn built_version() -> &'static str {
    current().version
}

/// The user's own library, which stands in for the standard release.
pub fn own_library() -> Option<PathBuf> {
    let path = std::env::var_os("EXPSMT_Z3_LIBRARY").filter(|path| !path.is_empty());
    path.filter(|_| SELECTED.get().is_none()).map(PathBuf::from)
}

pub fn library() -> PathBuf {
    let name = format!("{DLL_PREFIX}z3{DLL_SUFFIX}");
    own_library().unwrap_or_else(|| locate(&name, current().library))
}

/// The `z3` program of the release.
pub fn executable() -> Option<PathBuf> {
    locate("z3", current().executable).canonicalize().ok()
}

/// A file from a release archive if this program runs from one, else the file used in the build.
fn locate(name: &str, built: &str) -> PathBuf {
    let bundled =
        std::env::current_exe().map(|exe| exe.with_file_name(current().bundled).join(name));
    bundled.ok().filter(|path| path.is_file()).unwrap_or_else(|| built.into())
}
