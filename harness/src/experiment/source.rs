//! One TOML file of an experiment, which can say where each of its values stands.

use crate::text;
use anyhow::{Context, Result};
use std::path::{self, Path, PathBuf};
use toml::Spanned;

#[derive(Default)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    /// Whether another file includes this one.
    pub is_included: bool,
    folder: PathBuf,
}

impl Source {
    pub fn read(path: &Path, is_included: bool) -> Result<Self> {
        let text = text::read(path)?;
        let folder =
            path::absolute(path)?.parent().context("a file has a folder")?.canonicalize()?;
        Ok(Self { path: path.to_owned(), text, is_included, folder })
    }

    /// A path in the file, made absolute.
    pub fn locate(&self, written: &str) -> PathBuf {
        let mut folder = self.folder.as_path();
        let mut rest = Path::new(written);
        while let (Ok(shorter), Some(parent)) = (rest.strip_prefix(".."), folder.parent()) {
            (rest, folder) = (shorter, parent);
        }
        folder.join(rest).components().collect()
    }

    /// The file and line of `value`, to put before an error.
    pub fn place<T>(&self, value: &Spanned<T>) -> String {
        let line = self.text[..value.span().start].split('\n').count();
        format!("{} line {line}", self.path.display())
    }
}
