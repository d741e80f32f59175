//! `--relative-paths`: a manifest that can be shared.

use crate::store::Manifest;
use anyhow::Result;
use std::{
    env, iter,
    path::{Path, PathBuf},
};

/// Takes the names of the user's folders out of `manifest`.
pub fn apply(manifest: &mut Manifest) -> Result<()> {
    let here = env::current_dir()?;
    let home = env::home_dir().filter(|home| home.parent().is_some());
    let shorten = |path: &Path| relative(path, &here, home.as_deref());
    manifest.experiment = shorten(&manifest.experiment);
    for suite in &mut manifest.suites {
        suite.path = shorten(&suite.path);
    }
    for config in &mut manifest.configs {
        config.prelude = config.prelude.as_deref().map(shorten);
        config.cwd = config.cwd.as_deref().map(shorten);
        for word in config.command.iter_mut().filter(|word| word.starts_with('/')) {
            *word = shorten(Path::new(word)).to_string_lossy().into_owned();
        }
    }
    Ok(())
}

fn relative(path: &Path, here: &Path, home: Option<&Path>) -> PathBuf {
    // The root is left out: `/usr/bin/cat` is best left as it is.
    let mut ancestors = here.ancestors().filter(|ancestor| ancestor.parent().is_some()).enumerate();
    let common = ancestors.find_map(|(up, ancestor)| Some((up, path.strip_prefix(ancestor).ok()?)));
    match (common, home.and_then(|home| path.strip_prefix(home).ok())) {
        (Some((0, rest)), _) => Path::new(".").join(rest),
        (_, Some(rest)) => Path::new("~").join(rest),
        (Some((up, rest)), None) => iter::repeat_n(Path::new(".."), up).chain([rest]).collect(),
        (None, None) => path.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relative_paths_name_no_folder_of_the_user() {
        for (path, expected) in [
            ("/srv/project/solver", "./solver"),
            ("/srv/suites/a", "../suites/a"),
            ("/home/u/.cache/z3", "~/.cache/z3"),
            ("/usr/bin/cat", "/usr/bin/cat"),
        ] {
            let found = relative(path.as_ref(), "/srv/project".as_ref(), Some("/home/u".as_ref()));
            assert_eq!(found.to_str(), Some(expected));
        }
    }
}
