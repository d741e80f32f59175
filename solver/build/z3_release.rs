//! Finds the Z3 to build against: the user's installation, or a release of the `z3-solver` package.

use crate::{Result, setting};
use sha2::{Digest, Sha256};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The newest release that passes the tests.
const NEWEST: &str = "5.5.0.0";
/// The release of the paper's study.
const PAPERS: &str = "4.14.1.0";
/// SHA-256 of each one's wheels for Linux and macOS, each on x86-64 and on ARM.
const PINNED_WHEELS: [(&str, [&str; 4]); 2] = [
    (
        NEWEST,
        [
            "fd14a8733748c4e5a6f8aa458ab592753436c97ee0900a17bcfd6f618bc7d060",
            "c5b8e9128dc835a341ab603541e8439af2c8643ee90900f77dc37e8edd6442f4",
            "a48f023c77cbd15a9b1a91289e72a4cf186670478a06434e1bc77c98c76b2374",
            "e891d3a0e31f5899d3beed8345b4565787cb59d9e2bb205ec86a776674096e89",
        ],
    ),
    (
        PAPERS,
        [
            "dc8e48fa2855f6f7fa5fda450a5f7f042651f447835e5a2db531960658eb012d",
            "4bd2b1956c39e29902910ff3898b4999cd0613cf80eee4c58b1572cae3d33248",
            "86594ca6f25531d4bf1f42d23cbc463877ddd06c9d5c4df7160313e1dace898c",
            "cb58bc05a88889d5ba6246ebc9f0d2f6cf346002fe73df4a4d8b358ac012ab44",
        ],
    ),
];
/// What the `z3` crate needs.
const OLDEST_VERSION: [u32; 3] = [4, 13, 3];

#[derive(Default)]
pub struct Installation {
    pub version: String,
    pub headers: PathBuf,
    pub library: PathBuf,
    pub executable: PathBuf,
}

/// The Z3 that every preset uses.
pub fn standard() -> Result<Installation> {
    if let Some(prefix) = setting("EXPSMT_Z3_DIR") {
        return inspect(Path::new(&prefix));
    }
    let version = setting("EXPSMT_Z3_VERSION").unwrap_or_else(|| NEWEST.into());
    let version = if version.split('.').count() == 3 { version + ".0" } else { version };
    release(&version, setting("EXPSMT_Z3_SHA256"))
}

/// The Z3 of the paper's study, unless the user has ruled out downloads.
pub fn papers() -> Result<Option<Installation>> {
    match (setting("EXPSMT_PAPER_Z3_DIR"), setting("EXPSMT_Z3_DIR")) {
        (Some(prefix), _) => inspect(Path::new(&prefix)).map(Some),
        (None, Some(_)) => Ok(None),
        (None, None) => release(PAPERS, None).map(Some),
    }
}

fn release(version: &str, checksum: Option<String>) -> Result<Installation> {
    let prefix = cache()?.join(format!("z3-{version}"));
    if !prefix.exists() {
        install(version, checksum, &prefix)?;
    }
    inspect(&prefix)
}

fn cache() -> Result<PathBuf> {
    let root = setting("XDG_CACHE_HOME").map(PathBuf::from);
    let root = root.or_else(|| Some(std::env::home_dir()?.join(".cache")));
    Ok(root.ok_or("no home folder to keep Z3 in; set XDG_CACHE_HOME")?.join("expsmt"))
}

fn inspect(prefix: &Path) -> Result<Installation> {
    let missing = |what: &str| {
        format!(
            "{} holds no {what}. EXPSMT_Z3_DIR must name a folder with Z3's include/, lib/ and \
             bin/; a damaged download is fetched again once you delete it.",
            prefix.display()
        )
    };
    let prefix = prefix.canonicalize().map_err(|_| missing("Z3"))?;
    let find = |folders: &[&str], file: &str| {
        let mut paths = folders.iter().map(|folder| prefix.join(folder).join(file));
        paths.find(|path| path.is_file()).ok_or_else(|| missing(file))
    };
    let multiarch = format!("lib/{}-linux-gnu", std::env::consts::ARCH);
    let library = format!("{DLL_PREFIX}z3{DLL_SUFFIX}");
    let library = find(&["lib", "lib64", &multiarch, "bin"], &library)?;
    let headers = find(&["include", "include/z3"], "z3.h")?.with_file_name("");
    let executable = find(&["bin"], "z3")?;
    let banner = Command::new(&executable).arg("--version").output()?.stdout;
    let banner = String::from_utf8_lossy(&banner);
    let version = banner.split_whitespace().nth(2).unwrap_or_default().to_owned();
    let numbers: Vec<u32> = version.split('.').map_while(|part| part.parse().ok()).collect();
    if numbers.as_slice() < OLDEST_VERSION.as_slice() {
        let oldest = OLDEST_VERSION.map(|number| number.to_string()).join(".");
        let found = executable.display();
        return Err(format!("{found} is Z3 {version}, but {oldest} or later is needed").into());
    }
    Ok(Installation { version, headers, library, executable })
}

fn install(version: &str, checksum: Option<String>, prefix: &Path) -> Result<()> {
    // Builds may run side by side, so the folder appears in one step.
    let staging = prefix.with_file_name(format!("partial-{}", std::process::id()));
    fs::create_dir_all(&staging)
        .map_err(|error| format!("cannot create {}: {error}", staging.display()))?;
    let unpacked = staging.join("z3");
    let result = download(version, &staging).and_then(|wheel| {
        verify(version, checksum, &wheel)?;
        unpack(&wheel, &unpacked)?;
        match fs::rename(&unpacked, prefix) {
            Err(error) if !prefix.exists() => Err(error.into()),
            _ => Ok(()),
        }
    });
    fs::remove_dir_all(&staging)?;
    result
}

fn download(version: &str, folder: &Path) -> Result<Vec<u8>> {
    const ADVICE: &str = "or set EXPSMT_Z3_DIR to an installation of Z3";
    let pip = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]);
        command
    };
    let works = |words: &&[&str]| {
        pip(words).arg("--version").output().is_ok_and(|output| output.status.success())
    };
    let words = [&["python3", "-m", "pip"][..], &["pip3"], &["pip"]].into_iter().find(works);
    let words = words.ok_or(format!("Z3 is fetched with Python's pip. Install pip, {ADVICE}."))?;
    let output = pip(words)
        .args(["download", "--quiet", "--no-deps", "--only-binary", ":all:", "--dest"])
        .arg(folder)
        .arg(format!("z3-solver=={version}"))
        .output()?;
    if !output.status.success() {
        let cause = String::from_utf8_lossy(&output.stderr);
        let problem = format!("pip could not download z3-solver {version}:\n{cause}");
        return Err(format!("{problem}Check the version and the network, {ADVICE}.").into());
    }
    let wheel = fs::read_dir(folder)?.next().ok_or("pip downloaded nothing")??;
    Ok(fs::read(wheel.path())?)
}

fn verify(version: &str, checksum: Option<String>, wheel: &[u8]) -> Result<()> {
    let actual: String = Sha256::digest(wheel).iter().map(|byte| format!("{byte:02x}")).collect();
    let pinned = PINNED_WHEELS.iter().find(|(release, _)| *release == version);
    let trusted = match (checksum, pinned) {
        (Some(expected), _) => expected.eq_ignore_ascii_case(&actual),
        (None, Some((_, wheels))) => wheels.contains(&actual.as_str()),
        (None, None) => {
            println!("cargo::warning=Z3 {version} is unchecked; EXPSMT_Z3_SHA256={actual} pins it");
            true
        }
    };
    if trusted {
        return Ok(());
    }
    Err(format!("the wheel of z3-solver {version} has the unexpected SHA-256 {actual}").into())
}

fn unpack(wheel: &[u8], prefix: &Path) -> Result<()> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(wheel))?;
    let library = format!("lib/{DLL_PREFIX}z3{DLL_SUFFIX}");
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index)?;
        let Some(path) = entry.enclosed_name() else { continue };
        let target = if path.ends_with("bin/z3") {
            prefix.join("bin/z3")
        } else if path.ends_with(&library) || (path.starts_with("z3/include") && entry.is_file()) {
            prefix.join(path.strip_prefix("z3")?)
        } else {
            continue;
        };
        fs::create_dir_all(target.with_file_name(""))?;
        std::io::copy(&mut entry, &mut fs::File::create(&target)?)?;
        #[cfg(unix)]
        if let Some(mode) = entry.unix_mode() {
            fs::set_permissions(&target, std::os::unix::fs::PermissionsExt::from_mode(mode))?;
        }
    }
    Ok(())
}
