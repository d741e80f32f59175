//! Which Z3 stands behind this program.

use std::env;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::Command;

const NAMED: &str = "EXPSMT_Z3_PROGRAM";
/// Set for Z3, so that we notice if it is a script or a copy that leads back here.
const BEHIND: &str = "EXPSMT_Z3_IS_BEHIND";

pub struct Program(PathBuf);

impl Program {
    pub fn find() -> io::Result<Self> {
        let fail = |cause: &str| io::Error::other(format!("{cause} set {NAMED} to a real Z3"));
        if let Some(path) = env::var_os(BEHIND) {
            return Err(fail(&format!("{} starts expsmt-z3 again;", path.display())));
        }
        let Some(name) = env::var_os(NAMED).filter(|name| !name.is_empty()) else {
            let path = expsmt::program::z3_executable();
            let gone = || fail("the Z3 that came with expsmt is gone; install expsmt again, or");
            return path.map(Self).ok_or_else(gone);
        };
        if name.as_encoded_bytes().contains(&b'/') {
            return Ok(Self(name.into()));
        }
        let own = env::current_exe().ok().and_then(|path| identity(&path));
        let folders = env::var_os("PATH").unwrap_or_default();
        let mut paths = env::split_paths(&folders).map(|folder| Path::new(".").join(folder));
        let found = paths.find_map(|folder| {
            Some(folder.join(&name)).filter(|path| identity(path).is_some_and(|it| Some(it) != own))
        });
        let missing = || fail(&format!("the PATH has no other program called {};", name.display()));
        found.map(Self).ok_or_else(missing)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.0);
        command.env(BEHIND, &self.0);
        command
    }

    pub fn failure(&self, error: io::Error) -> io::Error {
        io::Error::other(format!("cannot run {} as Z3: {error}", self.0.display()))
    }

    pub fn is_script(&self) -> bool {
        let mut start = [0; 2];
        File::open(&self.0).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *b"#!"
    }

    /// Whether it is known to read `^` as we do, which Z3 does from 5.5 on.
    pub fn shares_our_powers(&self) -> bool {
        let version = expsmt::program::z3_version().split('.').map(|part| part.parse().ok());
        let own = expsmt::program::z3_executable().and_then(|path| identity(&path));
        version.ge([Some(5), Some(5)]) && own.is_some() && own == identity(&self.0)
    }
}

/// What all names of a program have in common.
fn identity(path: &Path) -> Option<(u64, u64)> {
    let file = path.metadata().ok()?;
    (file.is_file() && file.permissions().mode() & 0o111 != 0).then(|| (file.dev(), file.ino()))
}
