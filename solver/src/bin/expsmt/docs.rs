//! The man page and the shell completions, for the release archive.

use clap_complete::Shell;
use std::io;
use std::path::Path;

pub fn generate(mut command: clap::Command, folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
        clap_complete::generate_to(shell, &mut command, "expsmt", folder)?;
    }
    clap_mangen::generate_to(command, folder)
}
