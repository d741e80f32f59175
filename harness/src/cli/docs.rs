//! Man pages and shell completions, from the definition of the command line.

use anyhow::{Context, Result};
use clap::Command;
use clap_complete::Shell;
use std::{fs, io, path::Path};

/// Writes a man page per subcommand, and completions for bash, zsh and fish, into `dir`.
pub fn generate(mut command: Command, dir: &Path) -> Result<()> {
    let name = command.get_name().to_owned();
    let mut write = || -> io::Result<()> {
        fs::create_dir_all(dir)?;
        clap_mangen::generate_to(command.clone(), dir)?;
        for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
            clap_complete::generate_to(shell, &mut command, &name, dir)?;
        }
        Ok(())
    };
    write().with_context(|| format!("cannot write to {}", dir.display()))
}
